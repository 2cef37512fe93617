package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/regress"
)

// The size of a plot. page.html has the same.
const plotWidth, plotHeight = 520, 56

// plot is one quantity drawn against the distance along the lap.
type plot struct {
	Title     string
	Points    string
	Low, High int // the ends of the vertical axis
	Sections  []label
}

// newPlots returns a result's plots, or nil if too little was driven.
func newPlots(r *regress.Result) []plot {
	trace := r.Trace
	if len(trace) < 2 {
		return nil
	}
	axis := newDistanceAxis(r.Course, trace)
	return []plot{
		axis.plot("Speed, km/h", func(i int) float64 { return trace[i].KPH() }),
		axis.plot("Throttle and brake, %", func(i int) float64 { return float64(trace[i].Controls.Pedal) }),
		axis.plot("Front wheels, degrees right", func(i int) float64 { return trace[i].Wheel * 180 / math.Pi }),
		axis.plot("Gear", func(i int) float64 { return float64(trace[i].Gear) }),
		axis.plot("Frames a second", func(i int) float64 { return frameRate(trace, i) }),
	}
}

// frameRate returns the frames a second over the five driving loops round sample i.
func frameRate(trace []autopilot.Sample, i int) float64 {
	from := max(i-2, 0)
	to := min(i+3, len(trace)-1)
	return float64(to-from) * bbc.ClockRate / float64(trace[to].Cycle-trace[from].Cycle)
}

// distanceAxis is the horizontal axis that a result's plots share.
type distanceAxis struct {
	xs       []float64 // the position of each sample
	sections []label   // the numbers of as many sections as there is room for
}

func newDistanceAxis(course *autopilot.Course, trace []autopilot.Sample) distanceAxis {
	travelled := make([]int, len(trace)) // in segments
	for i := 1; i < len(trace); i++ {
		step := course.SegmentsBetween(course.Index(trace[i-1].Place), course.Index(trace[i].Place))
		travelled[i] = travelled[i-1] + step
	}
	total := max(travelled[len(trace)-1], 1)
	var axis distanceAxis
	for i, sample := range trace {
		x := float64(travelled[i]) * plotWidth / float64(total)
		axis.xs = append(axis.xs, x)
		if i == 0 || sample.Section == trace[i-1].Section {
			continue
		}
		number := label{X: int(x), Text: strconv.Itoa(sample.Section)}
		if !slices.ContainsFunc(axis.sections, number.overlaps) {
			axis.sections = append(axis.sections, number)
		}
	}
	return axis
}

// plot returns the plot of a quantity, given its value at each sample.
func (a distanceAxis) plot(title string, value func(i int) float64) plot {
	values := make([]float64, len(a.xs))
	for i := range values {
		values[i] = value(i)
	}
	low := int(math.Floor(slices.Min(values)))
	high := max(int(math.Ceil(slices.Max(values))), low+1)
	var points strings.Builder
	for i, v := range values {
		y := (float64(high) - v) * plotHeight / float64(high-low)
		points.WriteString(svgPoint(a.xs[i], y))
	}
	return plot{Title: title, Points: points.String(), Low: low, High: high, Sections: a.sections}
}
