package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/trackfile"
)

// The sizes of the drawings, as page.html has them too.
const (
	chartSize, chartMargin = 480, 36
	plotWidth, plotHeight  = 520, 56
)

type spot struct {
	X, Y  int
	Label string
}

// crowds says whether two labels would touch.
func (s spot) crowds(other spot) bool {
	const width, height = 16, 10
	return max(s.X-other.X, other.X-s.X) < width && max(s.Y-other.Y, other.Y-s.Y) < height
}

type stroke struct{ Colour, Points string }

// chart is a plan of the road, coloured by speed.
type chart struct {
	Road             string
	Strokes          []stroke
	Sections, Pins   []spot
	Scale            []string
	Slowest, Fastest int
}

// speedColours run from slow to fast, growing lighter so as to read in any vision.
var speedColours = []string{"#440154", "#46327e", "#365c8d", "#277f8e", "#1fa187", "#4ac16d", "#a0da39", "#fde725"}

// projection gives the middle of each segment on the chart.
func projection(road trackfile.Road) func(segment int) (x, y float64) {
	var xs, ys []float64
	for _, s := range road.Unwrapped() {
		xs, ys = append(xs, float64(s.Inner.X+s.Outer.X)), append(ys, -float64(s.Inner.Z+s.Outer.Z))
	}
	left, right, top, foot := slices.Min(xs), slices.Max(xs), slices.Min(ys), slices.Max(ys)
	scale := (chartSize - 2*chartMargin) / max(right-left, foot-top, 1)
	return func(i int) (x, y float64) {
		i %= len(road)
		return chartSize/2 + (xs[i]-(left+right)/2)*scale, chartSize/2 + (ys[i]-(top+foot)/2)*scale
	}
}

func newChart(r *regress.Result) *chart {
	if len(r.Road) < 2 {
		return nil
	}
	c, at := &chart{Scale: speedColours}, projection(r.Road)
	pair := func(i int) string { x, y := at(i); return fmt.Sprintf("%.1f,%.1f ", x, y) }
	var outline strings.Builder
	for i, s := range r.Road {
		outline.WriteString(pair(i))
		if x, y := at(i); i == 0 || s.Section != r.Road[i-1].Section {
			const aside = 15
			nextX, nextY := at(i + 1)
			sin, cos := math.Sincos(math.Atan2(nextY-y, nextX-x))
			if label := (spot{int(x + aside*sin), int(y - aside*cos), fmt.Sprint(s.Section)}); !slices.ContainsFunc(c.Sections, label.crowds) {
				c.Sections = append(c.Sections, label)
			}
		}
	}
	c.Road = outline.String()
	for n, f := range r.Failures {
		if f.Place != nil {
			x, y := at(r.Course.Index(*f.Place))
			c.Pins = append(c.Pins, spot{int(x), int(y), fmt.Sprint(n + 1)})
		}
	}
	slices.Reverse(c.Pins) // the first on top
	if len(r.Trace) == 0 {
		return c
	}
	speeds := measure(r.Trace, func(i int) float64 { return r.Trace[i].KPH() })
	c.Slowest, c.Fastest = int(slices.Min(speeds)), int(slices.Max(speeds))+1
	last := pair(r.Course.Index(r.Trace[0].Place))
	for i, sample := range r.Trace {
		colour := speedColours[(int(speeds[i])-c.Slowest)*len(speedColours)/(c.Fastest-c.Slowest)]
		if n := len(c.Strokes); n == 0 || c.Strokes[n-1].Colour != colour {
			c.Strokes = append(c.Strokes, stroke{colour, last})
		}
		last = pair(r.Course.Index(sample.Place))
		c.Strokes[len(c.Strokes)-1].Points += last
	}
	return c
}

func measure(trace []autopilot.Sample, value func(i int) float64) []float64 {
	values := make([]float64, len(trace))
	for i := range values {
		values[i] = value(i)
	}
	return values
}

// plot is one quantity against distance.
type plot struct {
	Title, Points string
	Low, High     int
	Sections      []spot
}

func newPlots(r *regress.Result) (plots []plot) {
	trace := r.Trace
	if len(trace) < 2 {
		return nil
	}
	gone := 0
	distances := measure(trace, func(i int) float64 {
		gone += r.Course.SegmentsBetween(r.Course.Index(trace[max(i-1, 0)].Place), r.Course.Index(trace[i].Place))
		return float64(gone)
	})
	x := func(i int) float64 { return distances[i] * plotWidth / float64(max(gone, 1)) }
	var sections []spot
	for i := 1; i < len(trace); i++ {
		label := spot{X: int(x(i)), Label: fmt.Sprint(trace[i].Section)}
		if trace[i].Section != trace[i-1].Section && !slices.ContainsFunc(sections, label.crowds) {
			sections = append(sections, label)
		}
	}
	for _, quantity := range []struct {
		title string
		value func(i int) float64
	}{
		{"Speed, km/h", func(i int) float64 { return trace[i].KPH() }},
		{"Throttle and brake, %", func(i int) float64 { return float64(trace[i].Controls.Pedal) }},
		{"Front wheels, degrees right", func(i int) float64 { return trace[i].Wheel * 180 / math.Pi }},
		{"Gear", func(i int) float64 { return float64(trace[i].Gear) }},
		{"Frames a second", func(i int) float64 {
			from, to := max(i-2, 0), min(i+3, len(trace)-1)
			return float64(to-from) * bbc.ClockRate / float64(trace[to].Cycle-trace[from].Cycle)
		}},
	} {
		values := measure(trace, quantity.value)
		p := plot{Title: quantity.title, Low: int(math.Floor(slices.Min(values))), Sections: sections}
		p.High = max(int(math.Ceil(slices.Max(values))), p.Low+1)
		var points strings.Builder
		for i, value := range values {
			fmt.Fprintf(&points, "%.1f,%.1f ", x(i), (float64(p.High)-value)*plotHeight/float64(p.High-p.Low))
		}
		p.Points = points.String()
		plots = append(plots, p)
	}
	return plots
}
