package stunts

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// Each fork can double the number of laps, so the search stops at whichever of these limits it reaches first.
const (
	maxLaps        = 200
	maxSearchSteps = 200_000
)

// findLaps returns the laps that use no road twice, shortest first. If there are none, its error says why.
func (t *track) findLaps() ([][]lane, error) {
	if len(t.starts) != 1 {
		return nil, fmt.Errorf("it has %s, and a lap needs one", foreign.Count(len(t.starts), "start line"))
	}
	start := t.starts[0]
	s := lapSearch{choices: t.choices(start), used: make([]bool, len(t.roads))}
	s.extend([]lane{start})
	if len(s.laps) == 0 {
		e := t.deadEnd(start)
		return nil, fmt.Errorf(
			"no road leads back to the start line; one ends %d cells from the west and %d from the south", e.x, e.y)
	}
	slices.SortStableFunc(s.laps, func(a, b []lane) int { return len(a) - len(b) })
	return s.laps, nil
}

// defaultLap returns the number, counted from 1, of the shortest lap that is not a mere short cut.
// The laps must be in order of length. If there are none, it returns 0.
func defaultLap(laps [][]lane) int {
	const minShareOfLongest = 0.6
	for i, lap := range laps {
		longest := laps[len(laps)-1]
		if float64(len(lap)) >= minShareOfLongest*float64(len(longest)) {
			return i + 1
		}
	}
	return 0
}

// lapSearch is the state of a depth-first search for laps.
type lapSearch struct {
	choices [][]lane // the lanes to try after each lane
	used    []bool   // whether each road is in the lap so far
	steps   int
	laps    [][]lane
}

// extend finds the laps that begin with some lanes.
func (s *lapSearch) extend(lap []lane) {
	last := lap[len(lap)-1]
	s.used[last.roadIndex()] = true
	for _, next := range s.choices[last] {
		s.steps++
		if s.steps > maxSearchSteps || len(s.laps) == maxLaps {
			break
		}
		if next == lap[0] {
			s.laps = append(s.laps, slices.Clone(lap))
		} else if !s.used[next.roadIndex()] {
			s.extend(append(lap, next))
		}
	}
	s.used[last.roadIndex()] = false
}

// successors returns the lanes that a car can take after a lane. It prefers those in the next cell that are
// at the same height. Failing those, a raised road jumps over that cell. The last resort is a step in the road.
func (t *track) successors(l lane) []lane {
	exit := t.exit(l)
	adjacent := t.entries[exit.facing(1)]
	var sameHeight []lane
	for _, next := range adjacent {
		if t.height(t.entry(next)) == t.height(exit) {
			sameHeight = append(sameHeight, next)
		}
	}
	if len(sameHeight) > 0 {
		return sameHeight
	}
	if beyond := t.entries[exit.facing(2)]; exit.raised && len(beyond) > 0 {
		return beyond
	}
	return adjacent
}

// choices returns, for each lane, those of its successors from which the start line can be reached.
// The nearest to the start line comes first, so that a search that is cut short has still found some laps.
func (t *track) choices(start lane) [][]lane {
	successors := make([][]lane, 2*len(t.roads))
	for l := range successors {
		successors[l] = t.successors(lane(l))
	}
	distances := distancesTo(start, successors)
	choices := make([][]lane, len(successors))
	for l := range choices {
		for _, next := range successors[l] {
			if _, reachesStart := distances[next]; reachesStart {
				choices[l] = append(choices[l], next)
			}
		}
		slices.SortStableFunc(choices[l], func(a, b lane) int { return distances[a] - distances[b] })
	}
	return choices
}

// distancesTo returns the number of steps from each lane to a goal. It leaves out lanes that cannot reach the goal.
func distancesTo(goal lane, successors [][]lane) map[lane]int {
	predecessors := map[lane][]lane{}
	for l := range successors {
		for _, next := range successors[l] {
			predecessors[next] = append(predecessors[next], lane(l))
		}
	}
	distances := map[lane]int{goal: 0}
	for queue := []lane{goal}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		for _, l := range predecessors[here] {
			if _, seen := distances[l]; !seen {
				distances[l] = distances[here] + 1
				queue = append(queue, l)
			}
		}
	}
	return distances
}

// deadEnd follows the road from a lane, taking the first way at each fork, and returns the end at which it stops.
// If the road goes round in a loop, the end is somewhere on that loop.
func (t *track) deadEnd(from lane) end {
	for range 2 * len(t.roads) {
		next := t.successors(from)
		if len(next) == 0 {
			break
		}
		from = next[0]
	}
	return t.exit(from)
}
