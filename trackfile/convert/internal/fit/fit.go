// Package fit turns a centre line into straights and corners within Revs' limits.
//
// It cuts the line where its curvature changes (cut.go), moves the cuts and bends
// the pieces until they lie on the line and close (refine.go), and then lays the
// heights along them (heights.go).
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

// Frame is how a line has been moved to fit.
type Frame struct {
	Scale float64
	Turn  float64 // clockwise, in radians
}

// Apply moves a place.
func (f Frame) Apply(at complex128) complex128 { return at * cmplx.Rect(f.Scale, f.Turn) }

// Target is a line that is ready to be fitted.
type Target struct {
	Frame
	// Points are evenly spaced, and in the frame.
	Points []foreign.Point
	// Width is the road's, and Natural what it was before it was brought within the limits.
	Width, Natural float64

	step, slack float64
}

const usualWidth = 12.0

// Prepare scales and turns a line, only if it must.
func Prepare(line *foreign.Line) (*Target, error) {
	const furthest, step, mostPoints, smallest, largest = 1e8, 4.0, 2400, 0.05, 20
	var widths []float64
	for _, p := range line.Points {
		if !(cmplx.Abs(p.At) < furthest && math.Abs(p.Height) < furthest && math.Abs(p.Width) < furthest) {
			return nil, errors.New("one of its points is absurdly far away")
		} else if p.Width > 0 {
			widths = append(widths, p.Width)
		}
	}
	lap := foreign.Length(line.Points)
	if len(line.Points) < 3 || lap == 0 {
		return nil, errors.New("a lap needs at least three different points")
	}
	t := &Target{Frame: chooseFrame(line.Points), Natural: usualWidth}
	if t.Scale < smallest || t.Scale > largest {
		return nil, fmt.Errorf("the lap is %.4g m long, and would have to be scaled by %.2g; are its units metres?", lap, t.Scale)
	} else if lap*t.Scale > design.MaxLap {
		return nil, errors.New("no design within Revs' limits fits it: it is a tangle; are its points in the order in which they are driven?")
	}
	if len(widths) > 0 {
		t.Natural = median(widths)
	}
	t.Width = math.Round(max(design.MinWidth, min(t.Natural, design.MaxWidth))*10) / 10
	t.Points = Resample(line.Points, min(int(lap*t.Scale/step), mostPoints))
	for i, p := range t.Points {
		t.Points[i].At, t.Points[i].Height, t.Points[i].Speed = t.Apply(p.At), p.Height*t.Scale, p.Speed*math.Sqrt(t.Scale)
	}
	t.step = lap * t.Scale / float64(len(t.Points))
	t.slack = max(line.Slack*t.Scale, t.noise())
	return t, nil
}

// chooseFrame leaves some room within the limits, for the verges and for corners being cut.
func chooseFrame(points []foreign.Point) Frame {
	const widest, shortest, longest = design.MaxSpan - 50, design.MinLap + 100, design.MaxLap - 300
	const coarse, fine = 50, 2400 // points. The coarse line cuts more off the corners than a fit will.
	lap, cut := foreign.Length(points), foreign.Length(Resample(points, coarse))
	points = Resample(points, fine)
	span := func(turn float64) float64 {
		var norths, easts []float64
		for _, p := range points {
			at := p.At * cmplx.Rect(1, turn)
			norths, easts = append(norths, real(at)), append(easts, imag(at))
		}
		return max(slices.Max(norths)-slices.Min(norths), slices.Max(easts)-slices.Min(easts))
	}
	f := Frame{Scale: max(shortest/cut, min(1, longest/lap))}
	least := span(0)
	for degrees := 1; degrees <= 45 && least*f.Scale > widest; degrees++ {
		for _, turn := range []float64{float64(degrees) * math.Pi / 180, -float64(degrees) * math.Pi / 180} {
			if now := span(turn); now < least {
				least, f.Turn = now, turn
			}
		}
	}
	f.Scale = min(f.Scale, widest/least)
	return f
}

// noise measures the jitter of a line, such as a satellite receiver's. A corner is
// not noise, so it looks at what is left after the curve that smoothing loses is put back.
func (t *Target) noise() float64 {
	const reach, weight = 10, 6 // metres; from the median to the whole
	once := t.smoothPlaces(t.places(), reach)
	twice := t.smoothPlaces(once, reach)
	var gaps []float64
	for i, p := range t.Points {
		ahead := cmplx.Rect(1, -cmplx.Phase(once[(i+1)%len(once)]-once[i]))
		gaps = append(gaps, math.Abs(imag((p.At-2*once[i]+twice[i])*ahead)))
	}
	return weight * median(gaps)
}

// tightest is the least radius of the road's middle.
func (t *Target) tightest() float64 { return design.MinInsideRadius + t.Width/2 + 0.5 }

// Result is a fitted circuit.
type Result struct {
	design.Circuit
	// Origin is where its first piece starts, in the target's frame.
	Origin complex128
	// Opened counts the corners that were too tight.
	Opened int
	// Steepest is the line's steepest gradient in per cent, if it has had to be eased, or else 0.
	Steepest float64
}

// Fit makes a circuit of at most some pieces, or gives nil.
func (t *Target) Fit(pieces int) *Result {
	const forHills = 6 // one piece in so many is kept back
	r := &Result{Circuit: design.Circuit{Width: t.Width}}
	heights, planPieces := t.heights(r), pieces
	if slices.Max(heights)-slices.Min(heights) > 2*closeEnough {
		planPieces -= pieces / forHills
	}
	c := t.cut(planPieces)
	if c == nil {
		return nil
	}
	c.refine()
	for c.tidy() {
		c.refine()
	}
	r.Opened = c.opened()
	c.layHeights(heights, pieces)

	first := int(c.marks[0].along)
	c.follow()
	r.Origin, r.Heading = c.poses[first].at, c.poses[first].heading*180/math.Pi
	r.Start = (c.marks[0].along - float64(first)) * c.arcs[first].length
	r.Start = max(min(r.Start, c.arcs[first].length-1), 0)
	speeds := c.speeds()
	for i := range c.arcs {
		at := (first + i) % len(c.arcs)
		a := c.arcs[at]
		r.Road = append(r.Road, design.Piece{Length: a.length, Angle: a.angle * 180 / math.Pi, Gradient: a.gradient, Speed: speeds[at]})
	}
	return r
}

// speeds gives each corner the other drivers' speed, if most of it has one.
func (c *chain) speeds() []float64 {
	const slowest, fastest = 30, 250
	all, speeds := make([][]float64, len(c.arcs)), make([]float64, len(c.arcs))
	for _, m := range c.marks {
		all[int(m.along)] = append(all[int(m.along)], c.Points[m.point].Speed)
	}
	for i, a := range c.arcs {
		if speed := median(all[i]); !a.straight && speed >= slowest && speed <= fastest {
			speeds[i] = speed
		}
	}
	return speeds
}
