package convert

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/design"
)

// drawingLength is the length in metres that is given to a lap with no units, unless the options give another.
const drawingLength = 4000

// These are the limits on the options, beyond which a value is surely a mistake.
const (
	minScale, maxScale   = 1e-6, 1e6
	minLength, maxLength = 100, 100_000 // metres
)

// check returns an error if an option is out of range, or conflicts with another.
func (o Options) check() error {
	scaleInRange := o.Scale >= minScale && o.Scale <= maxScale
	lengthInRange := o.Length >= minLength && o.Length <= maxLength
	switch {
	case o.Scale != 0 && o.Length != 0:
		return errors.New("--scale and --length both set the size; give one")
	case o.Scale != 0 && !scaleInRange:
		return fmt.Errorf("--scale must be from a millionth to a million, not %g", o.Scale)
	case o.Length != 0 && !lengthInRange:
		return fmt.Errorf("--length must be from %d m to %d km, not %g m; for other units, write 5.8km or 3.6mi",
			minLength, maxLength/1000, o.Length)
	}
	return nil
}

// adjust returns a copy of a line with the size and direction that the options ask for, and notes that say so.
// It also returns the copy's size as a share of the original's, which is 1 if the original has no units.
func (o Options) adjust(original *foreign.Line) (line *foreign.Line, scale float64) {
	line = original.Clone()
	lap := foreign.Length(line.Points)
	scale = 1
	switch {
	case lap == 0: // The fitter refuses such a line.
	case o.Length != 0:
		scale = o.Length / lap
		line.Notef("made %.0f m long, as --length asks", o.Length)
	case o.Scale != 0:
		scale = o.Scale
		line.Notef("multiplied its size by %g, as --scale asks, which makes it %.0f m long", scale, scale*lap)
	case line.Unitless:
		scale = drawingLength / lap
		line.Warnf("a drawing has no scale, so the lap was made %d m long; "+
			`give its real length with "revs track import --length"`, drawingLength)
	case line.SizeWarning != "":
		line.Warnf("%s", line.SizeWarning)
	}
	if scale != 1 {
		resize(line, scale)
	}
	if o.Reverse {
		reverse(line.Points)
		line.Notef("reversed its direction, as --reverse asks")
	}
	if line.Unitless {
		return line, 1
	}
	return line, scale
}

// resize multiplies the size of a line and its scenery by a factor.
func resize(line *foreign.Line, factor float64) {
	for i := range line.Points {
		p := &line.Points[i]
		p.At *= complex(factor, 0)
		p.Height *= factor
		p.Speed *= math.Sqrt(factor) // With the same grip, speed goes as the root of a corner's radius.
		// A width that was in the wrong units is corrected. A smaller copy of a circuit keeps its road.
		if p.Width > 0 && oddness(p.Width*factor) < oddness(p.Width) {
			p.Width *= factor
		}
	}
	if !line.Unitless {
		line.Slack *= factor
	}
	for _, shape := range line.Scenery {
		for i := range shape.Corners {
			shape.Corners[i] *= complex(factor, 0)
		}
	}
}

// oddness returns how many times too wide or too narrow a road is, or 1 if its width is allowed.
func oddness(width float64) float64 {
	return max(1, width/design.MaxWidth, design.MinWidth/width)
}

// reverse turns a lap round. Its first point, which is the start line, stays first.
func reverse(points []foreign.Point) {
	if len(points) > 0 {
		slices.Reverse(points[1:])
	}
}
