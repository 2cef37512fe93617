package stunts

import (
	"fmt"
	"maps"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// The search for laps stops at whichever of these comes first.
const mostLaps, mostSteps = 200, 200_000

// onward gives the ways that can follow one. A raised end jumps a cell that has nothing at its level.
func (t *track) onward(w way) []way {
	out := t.exit(w)
	next := t.entries[out.across(1)]
	level := slices.DeleteFunc(slices.Clone(next), func(n way) bool { return t.level(t.entry(n)) != t.level(out) })
	if len(level) > 0 {
		return level
	} else if beyond := t.entries[out.across(2)]; out.raised && len(beyond) > 0 {
		return beyond
	}
	return next
}

// stepsHome counts the ways from each to the start line. A dead end has no count.
func (t *track) stepsHome(onward [][]way) map[way]int {
	before := map[way][]way{}
	for w, nexts := range onward {
		for _, next := range nexts {
			before[next] = append(before[next], way(w))
		}
	}
	steps := map[way]int{t.starts[0]: 0}
	for queue := []way{t.starts[0]}; len(queue) > 0; queue = queue[1:] {
		for _, w := range before[queue[0]] {
			if _, seen := steps[w]; !seen {
				steps[w], queue = steps[queue[0]]+1, append(queue, w)
			}
		}
	}
	return steps
}

// laps finds the routes that use no road twice, from the shortest.
func (t *track) laps() (laps [][]way, err error) {
	start, onward := t.starts[0], make([][]way, 2*len(t.roads))
	for w := range onward {
		onward[w] = t.onward(way(w))
	}
	home, used, steps := t.stepsHome(onward), make([]bool, len(t.roads)), 0
	for w := range onward {
		onward[w] = slices.DeleteFunc(slices.Clone(onward[w]), func(next way) bool { _, leads := home[next]; return !leads })
		slices.SortStableFunc(onward[w], func(a, b way) int { return home[a] - home[b] })
	}
	var search func(lap []way)
	search = func(lap []way) {
		here := lap[len(lap)-1]
		used[here/2] = true
		for _, next := range onward[here] {
			if steps++; steps > mostSteps || len(laps) == mostLaps {
				break
			} else if next == start {
				laps = append(laps, slices.Clone(lap))
			} else if !used[next/2] {
				search(append(lap, next))
			}
		}
		used[here/2] = false
	}
	if search([]way{start}); len(laps) == 0 {
		last := start
		for n := 0; n < len(onward) && len(t.onward(last)) > 0; n++ {
			last = t.onward(last)[0]
		}
		e := t.exit(last)
		return nil, fmt.Errorf("no road leads back to the start line; one ends %d cells from the west and %d from the south", e.x, e.y)
	}
	slices.SortStableFunc(laps, func(a, b []way) int { return len(a) - len(b) })
	return laps, nil
}

// sensible chooses the shortest route that is no mere short cut, counted from 1.
func (t *track) sensible(laps [][]way) int {
	const share = 0.6
	return 1 + slices.IndexFunc(laps, func(lap []way) bool { return float64(len(lap)) >= share*float64(len(laps[len(laps)-1])) })
}

func unit(p complex128) complex128 { return cmplx.Rect(1, cmplx.Phase(p)) }

func outward(s side) complex128 {
	x, y := s.step()
	return foreign.Place(float64(x), float64(y))
}

// curve joins two ends with a Bézier curve, which for a corner is very nearly a quarter of a circle.
func (t *track) curve(from, to end) (points []foreign.Point) {
	const steps, handle = 12, 0.3905
	place := func(e end) complex128 {
		return (foreign.Place(float64(e.x), float64(e.y)) + (1+1i+outward(e.side))/2) * cellMetres
	}
	a, d := place(from), place(to)
	reach := complex(handle*cmplx.Abs(d-a), 0)
	b, c := a-outward(from.side)*reach, d-outward(to.side)*reach
	for n := range steps + 1 {
		share := float64(n) / steps
		u, v := complex(share, 0), complex(1-share, 0)
		points = append(points, foreign.Point{
			At: v*v*v*a + 3*v*v*u*b + 3*v*u*u*c + u*u*u*d, Width: roadWidth,
			Height: (float64(t.level(from))*(1-share) + float64(t.level(to))*share) * levelMetres / 2,
		})
	}
	return points
}

// drive follows a lap, from the middle of the start line's piece.
func (t *track) drive(lap []way, line *foreign.Line) {
	stunts, jumps, mismatches := map[string]int{}, 0, 0
	for i, w := range lap {
		line.Points = append(line.Points, t.curve(t.entry(w), t.exit(w))...)
		stunts[t.roads[w/2].stunt]++
		if out, in := t.exit(w), t.entry(lap[(i+1)%len(lap)]); in.edge != out.across(1) {
			jumps++
		} else if t.level(in) != t.level(out) {
			mismatches++
		}
	}
	middle := len(line.Points) / len(lap) / 2
	line.Points = slices.Concat(line.Points[middle:], line.Points[:middle])
	var flattened []string
	for _, stunt := range slices.Sorted(maps.Keys(stunts)) {
		if stunt != "" {
			flattened = append(flattened, foreign.Count(stunts[stunt], stunt))
		}
	}
	if flattened != nil {
		line.Notef("laid flat as plain road: %s", strings.Join(flattened, ", "))
	}
	if jumps > 0 {
		line.Notef("bridged %s", foreign.Count(jumps, "jump"))
	}
	if mismatches > 0 {
		line.Notef("smoothed %s where pieces meet at different heights", foreign.Count(mismatches, "step"))
	}
}
