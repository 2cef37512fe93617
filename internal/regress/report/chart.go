package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/trackfile"
)

// The size of a chart. page.html has the same.
const chartSize, chartMargin = 480, 36

// label is some text at a point in a drawing.
type label struct {
	X, Y int
	Text string
}

// overlaps reports whether two labels would touch.
func (l label) overlaps(other label) bool {
	const width, height = 16, 10
	return abs(l.X-other.X) < width && abs(l.Y-other.Y) < height
}

func abs(n int) int { return max(n, -n) }

// svgPoint returns one item of an SVG list of points.
func svgPoint(x, y float64) string { return fmt.Sprintf("%.1f,%.1f ", x, y) }

// stroke is a stretch of the lap that has one colour.
type stroke struct{ Colour, Points string }

// chart is a plan of the road, coloured by speed.
type chart struct {
	Road     string // the points of the middle of the road
	Strokes  []stroke
	Sections []label // the sections' numbers
	Pins     []label // the failures' numbers
	// Scale holds the colours of the speeds from Slowest to Fastest, in km/h.
	Scale            []string
	Slowest, Fastest int

	plan plan
}

// speedColours run from slow to fast. They grow steadily lighter, so they need no colour vision.
var speedColours = []string{"#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725"}

// plan holds the position on the chart of the middle of the road, at each segment.
type plan struct{ xs, ys []float64 }

// newPlan scales a road to fill the chart, with north at the top.
func newPlan(road trackfile.Road) plan {
	var p plan
	for _, s := range road.Unwrapped() {
		// The sum of the verges is twice the middle, which the scaling takes care of.
		p.xs = append(p.xs, float64(s.Inner.X+s.Outer.X))
		p.ys = append(p.ys, -float64(s.Inner.Z+s.Outer.Z))
	}
	left, right := slices.Min(p.xs), slices.Max(p.xs)
	top, bottom := slices.Min(p.ys), slices.Max(p.ys)
	scale := (chartSize - 2*chartMargin) / max(right-left, bottom-top, 1)
	for i := range p.xs {
		p.xs[i] = chartSize/2 + (p.xs[i]-(left+right)/2)*scale
		p.ys[i] = chartSize/2 + (p.ys[i]-(top+bottom)/2)*scale
	}
	return p
}

// newChart returns a result's chart, or nil if the result has no road to draw.
func newChart(r *regress.Result) *chart {
	if len(r.Road) < 2 {
		return nil
	}
	c := &chart{Scale: speedColours, plan: newPlan(r.Road)}
	c.drawRoad(r.Road)
	c.pinFailures(r)
	if len(r.Trace) > 0 {
		c.drawSpeeds(r)
	}
	return c
}

// at returns the position of a segment on the chart.
func (c *chart) at(segment int) (x, y float64) { return c.plan.xs[segment], c.plan.ys[segment] }

// drawRoad draws the road, and puts each section's number beside its start if there is room.
func (c *chart) drawRoad(road trackfile.Road) {
	const offset = 15 // from the road to a number
	var points strings.Builder
	for i, s := range road {
		x, y := c.at(i)
		points.WriteString(svgPoint(x, y))
		if i > 0 && s.Section == road[i-1].Section {
			continue
		}
		nextX, nextY := c.at((i + 1) % len(road))
		sin, cos := math.Sincos(math.Atan2(nextY-y, nextX-x))
		number := label{X: int(x + offset*sin), Y: int(y - offset*cos), Text: strconv.Itoa(s.Section)}
		if !slices.ContainsFunc(c.Sections, number.overlaps) {
			c.Sections = append(c.Sections, number)
		}
	}
	c.Road = points.String()
}

// pinFailures marks each failure that has a place. The first is drawn last, so that it lies on top.
func (c *chart) pinFailures(r *regress.Result) {
	for i, f := range slices.Backward(r.Failures) {
		if f.Place != nil {
			x, y := c.at(r.Course.Index(*f.Place))
			c.Pins = append(c.Pins, label{X: int(x), Y: int(y), Text: strconv.Itoa(i + 1)})
		}
	}
}

// drawSpeeds draws the lap, starting a new stroke wherever the speed takes another colour.
func (c *chart) drawSpeeds(r *regress.Result) {
	speeds := make([]int, len(r.Trace))
	for i, sample := range r.Trace {
		speeds[i] = int(sample.KPH())
	}
	c.Slowest = slices.Min(speeds)
	c.Fastest = slices.Max(speeds) + 1
	point := svgPoint(c.at(r.Course.Index(r.Trace[0].Place)))
	for i, sample := range r.Trace {
		colour := speedColours[(speeds[i]-c.Slowest)*len(speedColours)/(c.Fastest-c.Slowest)]
		if i == 0 || c.Strokes[len(c.Strokes)-1].Colour != colour {
			c.Strokes = append(c.Strokes, stroke{Colour: colour, Points: point})
		}
		point = svgPoint(c.at(r.Course.Index(sample.Place)))
		c.Strokes[len(c.Strokes)-1].Points += point
	}
}
