package regress

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// heightUnits is the number of the road's units of height in one of its units of length.
const heightUnits = 8

// inPlan returns an offset in metres as seen from above, with east real and north imaginary.
func inPlan(p trackfile.Point) complex128 {
	return complex(float64(p.X), float64(p.Z)) * trackfile.MetresPerUnit
}

// heightOf returns the upward part of an offset, in metres.
func heightOf(p trackfile.Point) float64 { return float64(p.Y) * trackfile.MetresPerUnit / heightUnits }

// firstRoadChange describes the first difference between two roads that differ, and returns its place now.
func firstRoadChange(old, now []roadPoint) (string, game.Place) {
	i := 0
	for i < min(len(old), len(now)) && old[i] == now[i] {
		i++
	}
	was, is := old[min(i, len(old)-1)], now[min(i, len(now)-1)]
	moved := is.inner.Sub(was.inner).Wrapped()
	switch {
	case was.Place != is.Place || i >= min(len(old), len(now)):
		section := resizedSection(old, now, was, is)
		return describeLength(old, now, section), is.Place
	case moved != trackfile.Point{}:
		return fmt.Sprintf("the road moves by %.2f m", math.Hypot(cmplx.Abs(inPlan(moved)), heightOf(moved))), is.Place
	default:
		return fmt.Sprintf("the left verge moves by %.2f m", cmplx.Abs(inPlan(is.across.Sub(was.across)))), is.Place
	}
}

// describeLength compares a section's length in two roads.
func describeLength(old, now []roadPoint, section int) string {
	return fmt.Sprintf("section %d is %.0f m long, and was %.0f m", section,
		float64(sectionLength(now, section))*game.SegmentMetres,
		float64(sectionLength(old, section))*game.SegmentMetres)
}

// localShape is the shape of the road round one segment. It does not depend on where the road lies or which
// way it points, so the adjustments that close a lap hardly alter it.
type localShape struct {
	curvature float64 // of the middle of the road, per metre; left is positive
	middle    int     // the segment in the middle of the straight or arc that holds this one
	gradient  float64 // in percent
	width     float64 // in metres
}

// The least differences in shape that rounding the road to whole units and segments cannot explain.
const (
	curvatureNoise = 0.03 // as a share of the curvature
	gradientNoise  = 0.4
	widthNoise     = 0.4
	// straightCurvature is the curvature below which the road counts as straight.
	straightCurvature = 1.0 / 2000
)

// unlikeness returns how much two shapes differ beyond rounding, in each of their three measures.
func (s localShape) unlikeness(other localShape) (curvature, gradient, width float64) {
	const gentlest = 1.0 / 200 // A gentler curve is measured no more finely than this one.
	beyond := func(difference, noise float64) float64 { return max(math.Abs(difference)/noise-1, 0) }
	tighter := max(math.Abs(s.curvature), math.Abs(other.curvature), gentlest)
	return beyond(s.curvature-other.curvature, curvatureNoise*tighter),
		beyond(s.gradient-other.gradient, gradientNoise),
		beyond(s.width-other.width, widthNoise)
}

// cost returns how much two shapes differ in all.
func (s localShape) cost(other localShape) float64 {
	curvature, gradient, width := s.unlikeness(other)
	return curvature + gradient + width
}

// localShapes returns the shape round each segment of a road.
func localShapes(road []roadPoint) []localShape {
	const reach = 3 // the segments on each side over which the gradient is taken
	n := len(road)
	step := func(from, to int) trackfile.Point {
		return road[(to+reach*n)%n].inner.Sub(road[(from+reach*n)%n].inner).Wrapped()
	}
	shapes := make([]localShape, n)
	headings := make([]float64, n)
	for i, here := range road {
		if i > 0 {
			headings[i] = headings[i-1] + cmplx.Phase(inPlan(step(i, i+1))*cmplx.Conj(inPlan(step(i-1, i))))
		}
		shapes[i].gradient = 100 * heightOf(step(i-reach, i+reach)) / (2 * reach * game.SegmentMetres)
		shapes[i].width = cmplx.Abs(inPlan(here.across))
	}
	for _, a := range fitArcs(headings) {
		verge := 0.0
		for i := a.start; i < a.end; i++ {
			verge += cmplx.Abs(inPlan(step(i, i+1))) / float64(a.end-a.start)
		}
		for i := a.start; i < a.end; i++ {
			// The points are on the right verge, which is longer than the middle of the road in a left-hand bend.
			shapes[i].curvature = a.turn / max(verge-a.turn*shapes[i].width/2, 1)
			shapes[i].middle = (a.start + a.end) / 2
		}
	}
	return shapes
}

// arc is a run of segments that each turn by the same angle. A straight is an arc that does not turn.
type arc struct {
	start, end int
	turn       float64 // in radians a segment
}

// fitArcs recovers the straights and corners that a road was made from, given each segment's heading. It
// finds the straight lines through the headings that have the least squared error, with a price on each line.
func fitArcs(headings []float64) []arc {
	const (
		arcPrice = 0.002 // in square radians; rounding the headings never makes another arc worth this
		shortest = 3     // segments
	)
	n := len(headings)
	costs := make([]float64, n+1) // costs[end] is the least cost of the segments before end,
	last := make([]arc, n+1)      // and last[end] is the last arc of that fit.
	for end := 1; end <= n; end++ {
		costs[end] = math.Inf(1)
		var sumY, sumXY, sumYY float64 // x counts segments back from the end.
		for start := end - 1; start >= 0; start-- {
			x, y := float64(end-1-start), headings[start]-headings[end-1]
			sumY += y
			sumXY += x * y
			sumYY += y * y
			if end-start < shortest && start > 0 {
				continue
			}
			count := x + 1
			covariance := sumXY - sumY*x/2
			slope := covariance / max(count*(count*count-1)/12, 0.5)
			squaredError := sumYY - sumY*sumY/count - slope*covariance
			if cost := costs[start] + squaredError + arcPrice; cost < costs[end] {
				costs[end] = cost
				last[end] = arc{start: start, end: end, turn: -slope}
			}
		}
	}
	var arcs []arc
	for end := n; end > 0; end = last[end].start {
		arcs = append(arcs, last[end])
	}
	return arcs
}

// pairing is a segment of the old road, and the segment of the new road that stands for it.
type pairing struct{ old, now int }

// align pairs the segments of two roads, in order, so that their shapes differ least. This is dynamic time
// warping. A straight or a corner that has only grown longer costs next to nothing.
func align(old, now []localShape) []pairing {
	const stretchCost = 0.01 // keeps the roads in step where their shapes do not
	// Each cell of back holds the step to the best pairing before it.
	type step struct{ old, now int8 }
	back := make([][]step, len(old))
	previous := slices.Repeat([]float64{math.Inf(1)}, len(now)+1)
	previous[0] = 0
	for i := range old {
		back[i] = make([]step, len(now))
		totals := make([]float64, len(now)+1) // totals[j+1] is the least cost as far as segment j.
		totals[0] = math.Inf(1)
		for j := range now {
			best := previous[j]
			back[i][j] = step{old: 1, now: 1}
			if total := previous[j+1] + stretchCost; total < best {
				best = total
				back[i][j] = step{old: 1}
			}
			if total := totals[j] + stretchCost; total < best {
				best = total
				back[i][j] = step{now: 1}
			}
			totals[j+1] = best + old[i].cost(now[j])
		}
		previous = totals
	}
	var pairs []pairing
	for p := (pairing{len(old) - 1, len(now) - 1}); p.old >= 0 && p.now >= 0; {
		pairs = append(pairs, p)
		s := back[p.old][p.now]
		p = pairing{p.old - int(s.old), p.now - int(s.now)}
	}
	slices.Reverse(pairs)
	return pairs
}

// reshaping is the place where a road's shape has changed most, and a description of the change.
type reshaping struct {
	pairing
	text    string
	widened bool // the change is of the width
}

// findReshaping finds the change that an author made to a road. Closing the lap again moves nearly all of
// the road a little, so the first point that has moved says nothing. This looks instead for the stretch
// whose curvature, gradient or width is most unlike anything that the old road had there.
func findReshaping(old, now []roadPoint) reshaping {
	const leastCost = 2 // of a stretch that is more than rounding
	was, is := localShapes(old), localShapes(now)
	pairs := align(was, is)

	var worst []pairing
	var worstCost, cost float64
	start := 0
	for i, p := range pairs {
		here := was[p.old].cost(is[p.now])
		if here == 0 {
			start = i + 1
			cost = 0
		}
		cost += here
		if cost > worstCost {
			worst = pairs[start : i+1]
			worstCost = cost
		}
	}
	if worstCost < leastCost {
		return findResizing(old, now)
	}
	at := worst[len(worst)/2]
	curvature, gradient, width := was[at.old].unlikeness(is[at.now])
	switch max(curvature, gradient, width) {
	case curvature:
		text := fmt.Sprintf("it is %s, and was %s", is[at.now].bend(), was[at.old].bend())
		return reshaping{pairing: pairing{old: was[at.old].middle, now: is[at.now].middle}, text: text}
	case gradient:
		text := fmt.Sprintf("its gradient is about %.1f%%, and was %.1f%%", is[at.now].gradient, was[at.old].gradient)
		return reshaping{pairing: at, text: text}
	default:
		text := fmt.Sprintf("it is %.1f m wide, and was %.1f m", is[at.now].width, was[at.old].width)
		return reshaping{pairing: at, text: text, widened: true}
	}
}

// bend describes the shape's curvature.
func (s localShape) bend() string {
	switch {
	case s.curvature > straightCurvature:
		return fmt.Sprintf("a left-hand bend of radius about %.0f m", 1/s.curvature)
	case s.curvature < -straightCurvature:
		return fmt.Sprintf("a right-hand bend of radius about %.0f m", -1/s.curvature)
	default:
		return "straight"
	}
}

// findResizing describes a road whose bends and slopes are as they were. It names the section whose length
// has changed most or, if none has changed, the first point that has moved.
func findResizing(old, now []roadPoint) reshaping {
	resized, most := 0, 0
	for i, p := range now {
		if p.Segment > 0 {
			continue
		}
		growth := sectionLength(now, p.Section) - sectionLength(old, p.Section)
		if size := max(growth, -growth); size > most {
			resized, most = i, size
		}
	}
	text := describeLength(old, now, now[resized].Section)
	place := now[resized].Place
	if most == 0 {
		text, place = firstRoadChange(old, now)
	}
	isThere := func(p roadPoint) bool { return p.Place == place }
	at := pairing{old: max(slices.IndexFunc(old, isThere), 0), now: slices.IndexFunc(now, isThere)}
	return reshaping{pairing: at, text: text}
}
