// Package ways finds the closed laps in a map, which stores its roads as many short lines called ways.
//
// Start reading at [Find]. It cuts the ways into the edges of a graph wherever they meet (graph.go), and walks every
// loop of that graph, giving each a score (search.go). A big circuit has thousands of loops, so only the best loop
// through each edge is kept, and of those only the ones that add some road of their own are offered (choose.go).
// [StartNear] and its neighbours in start.go help to place a start line.
//
// The package knows nothing of tags or names: its caller says what each way is worth. Positions are in metres, as
// complex numbers. Ways meet only where they have exactly the same point, or where two loose ends nearly touch.
// The result does not depend on the order of the ways, unless two of them have the same points.
package ways

import (
	"cmp"
	"slices"
)

// Way is a line on a map.
type Way struct {
	// Points has at least two positions.
	Points []complex128
	// OneWay is true if the way may be driven only in the order of its points.
	OneWay bool
	// Worth is what each metre of the way adds to the score of a lap. An ordinary raceway is worth about 1,
	// and a way that the main circuit is unlikely to use is worth less than 0.
	Worth float64
}

// Ref identifies a point of a way, by the index of each.
type Ref struct{ Way, Point int }

// Lap is a closed route along some ways.
type Lap struct {
	// Points are in the order in which they are driven. The last leads back to the first.
	Points []Ref
	// Length is in metres, as are all the lengths below.
	Length float64
	// Along has the length that the lap follows of each way, by the way's index.
	Along map[int]float64
	// Own is like Along, but has only the road that no better lap uses.
	Own map[int]float64
	// Bridged is the length of the gaps between ways that the lap crosses.
	Bridged float64
	// Against is the length that is driven against the order of its way's points.
	Against float64
}

// Result is what a search has found.
type Result struct {
	// Laps has the likeliest main circuit first.
	Laps []Lap
	// Forks is true if the first lap could have gone another way, even if that way is too similar to be in Laps.
	Forks bool
	// Length is the length of all the road, and Loose is the length that is on no lap, whether offered or not.
	Length, Loose float64
	// CutShort is true if the map has too many loops for the search to try them all.
	CutShort bool
}

// Find searches some ways for laps, and returns at most maxLaps of them.
func Find(ways []Way, maxLaps int) Result {
	g := newGraph(ways)
	s := newSearch(g)
	s.run()

	result := Result{CutShort: s.cutShort}
	var loops []*loop
	for i, e := range g.edges {
		if e.isBridge() {
			continue
		}
		result.Length += e.length
		if s.best[i] == nil {
			result.Loose += e.length
		} else {
			loops = append(loops, s.best[i])
		}
	}
	slices.SortFunc(loops, func(a, b *loop) int {
		return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.number, b.number))
	})
	loops = slices.Compact(loops)
	result.Laps = g.choose(loops, maxLaps)
	result.Forks = g.forks(loops)
	return result
}

// comparePositions puts positions in an arbitrary but fixed order.
func comparePositions(a, b complex128) int {
	return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
}
