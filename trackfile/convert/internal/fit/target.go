package fit

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/design"
)

// Frame is the scaling and rotation that bring a line within the engine's limits.
type Frame struct {
	Scale float64
	Turn  float64 // clockwise, in radians
}

// Apply returns the position in the frame of a position on the original line.
func (f Frame) Apply(at complex128) complex128 { return at * cmplx.Rect(f.Scale, f.Turn) }

// Target is a line that is ready to be fitted.
type Target struct {
	Frame
	// Points are evenly spaced, and have been moved into the frame.
	Points []foreign.Point
	// Width is the width that the road will have.
	Width float64
	// OriginalWidth is the road's width before it was brought within the limits.
	OriginalWidth float64

	spacing float64 // the distance from each point to the next
	slack   float64 // how far the line wanders without meaning to, which the fit need not follow
}

// Prepare makes a target from a line. It scales and turns the line only if the engine's limits demand it.
func Prepare(line *foreign.Line) (*Target, error) {
	const (
		minScale, maxScale = 0.05, 20
		idealSpacing       = 4.0 // metres
		maxPoints          = 2400
	)
	if slices.ContainsFunc(line.Points, isAbsurd) {
		return nil, errors.New("one of its points is absurdly far away")
	}
	lap := foreign.Length(line.Points)
	if len(line.Points) < 3 || lap == 0 {
		return nil, errors.New("a lap needs at least three different points")
	}
	t := &Target{Frame: chooseFrame(line.Points), OriginalWidth: medianWidth(line.Points)}
	if t.Scale < minScale || t.Scale > maxScale {
		return nil, fmt.Errorf("the lap is %.4g m long, and would have to be scaled by %.2g; are its units metres?",
			lap, t.Scale)
	}
	scaledLap := lap * t.Scale
	if scaledLap > design.MaxLap {
		return nil, errors.New("no design within Revs' limits fits it: it is a tangle; " +
			"are its points in the order in which they are driven?")
	}
	t.Width = math.Round(clamp(t.OriginalWidth, design.MinWidth, design.MaxWidth)*10) / 10

	t.Points = resample(line.Points, min(int(scaledLap/idealSpacing), maxPoints))
	for i := range t.Points {
		p := &t.Points[i]
		p.At = t.Apply(p.At)
		p.Height *= t.Scale
		p.Speed *= math.Sqrt(t.Scale) // With the same grip, speed goes as the root of a corner's radius.
	}
	t.spacing = scaledLap / float64(len(t.Points))
	t.slack = max(line.Slack*t.Scale, t.noise())
	return t, nil
}

// isAbsurd reports whether a point has a measurement that is enormous or is not a number.
func isAbsurd(p foreign.Point) bool {
	const limit = 1e8 // metres
	sensible := cmplx.Abs(p.At) < limit && math.Abs(p.Height) < limit && math.Abs(p.Width) < limit
	return !sensible
}

// medianWidth returns the median of the widths that are known, or a usual width if none is.
func medianWidth(points []foreign.Point) float64 {
	const usualWidth = 12.0
	var widths []float64
	for _, p := range points {
		if p.Width > 0 {
			widths = append(widths, p.Width)
		}
	}
	if len(widths) == 0 {
		return usualWidth
	}
	return median(widths)
}

// chooseFrame scales a lap to a length that the engine allows. If the lap is then too wide, chooseFrame
// turns it, and shrinks it only if turning is not enough.
func chooseFrame(points []foreign.Point) Frame {
	const (
		// The margins leave room for the verges, and for the fit to cut corners.
		maxSpan = design.MaxSpan - 50
		minLap  = design.MinLap + 100
		maxLap  = design.MaxLap - 300

		coarsePoints, finePoints = 50, 2400
		maxDegrees               = 45
	)
	// A coarse copy of the line cuts more off the corners than a fit will, so the fitted lap is no shorter than it.
	coarseLap := foreign.Length(resample(points, coarsePoints))
	lap := foreign.Length(points)
	f := Frame{Scale: max(minLap/coarseLap, min(1, maxLap/lap))}

	points = resample(points, finePoints)
	narrowest := span(points, 0)
	for degrees := 1; degrees <= maxDegrees && narrowest*f.Scale > maxSpan; degrees++ {
		angle := float64(degrees) * math.Pi / 180
		for _, turn := range []float64{angle, -angle} {
			if turned := span(points, turn); turned < narrowest {
				narrowest = turned
				f.Turn = turn
			}
		}
	}
	f.Scale = min(f.Scale, maxSpan/narrowest)
	return f
}

// span returns the longer side of the box that holds some points, once they have been turned by an angle.
func span(points []foreign.Point, turn float64) float64 {
	var norths, easts []float64
	for _, p := range points {
		at := p.At * cmplx.Rect(1, turn)
		norths = append(norths, real(at))
		easts = append(easts, imag(at))
	}
	return max(extent(norths), extent(easts))
}

// noise estimates the sideways jitter of the line, such as a satellite receiver adds.
//
// Smoothing removes jitter, but it also pulls corners inwards. Smoothing again pulls them in by about as much
// again, so that pull can be measured and discounted.
func (t *Target) noise() float64 {
	const (
		deviation    = 10 // metres of smoothing
		medianToPeak = 6
	)
	once := t.smoothPositions(t.positions(), deviation)
	twice := t.smoothPositions(once, deviation)
	var sideways []float64
	for i, p := range t.Points {
		heading := cmplx.Phase(once[(i+1)%len(once)] - once[i])
		jitter := p.At - 2*once[i] + twice[i]
		sideways = append(sideways, math.Abs(imag(jitter*cmplx.Rect(1, -heading))))
	}
	return medianToPeak * median(sideways)
}

// minRadius returns the least radius that the middle of the road may have.
func (t *Target) minRadius() float64 {
	const margin = 0.5 // metres
	return design.MinInsideRadius + t.Width/2 + margin
}

// positions returns the position of each point.
func (t *Target) positions() []complex128 {
	positions := make([]complex128, len(t.Points))
	for i, p := range t.Points {
		positions[i] = p.At
	}
	return positions
}
