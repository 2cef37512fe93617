package ways

import (
	"math"
	"slices"
)

// choose returns the laps that are worth offering, given loops with the best first.
// A loop is left out if all of its road is on, or just beside, the laps before it.
// A small track beside the circuit is offered in only its best layout.
func (g *graph) choose(loops []*loop, maxLaps int) []Lap {
	const maxTried = 400 // This bounds the work for a dense map.
	var laps []Lap
	isUsed := make([]bool, len(g.edges))
	isOnSmallLap := make([]bool, len(g.edges))
	covered := ground{}
	for _, l := range loops[:min(len(loops), maxTried)] {
		if len(laps) == maxLaps {
			break
		}
		addsRoad := slices.ContainsFunc(l.arcs, func(a arc) bool {
			return !isUsed[a.edge()] && !covered.has(g.edges[a.edge()].points)
		})
		if !addsRoad {
			continue
		}
		lap := g.lap(l, isUsed)
		isSmall := len(laps) > 0 && lap.Length < laps[0].Length/3
		if isSmall && slices.ContainsFunc(l.arcs, func(a arc) bool { return isOnSmallLap[a.edge()] }) {
			continue
		}
		laps = append(laps, lap)
		for _, a := range l.arcs {
			isUsed[a.edge()] = true
			isOnSmallLap[a.edge()] = isOnSmallLap[a.edge()] || isSmall
			covered.add(g.edges[a.edge()].points)
		}
	}
	return laps
}

// forks reports whether any later loop shares some road with the first.
func (g *graph) forks(loops []*loop) bool {
	isOnFirst := make([]bool, len(g.edges))
	for i, l := range loops {
		for _, a := range l.arcs {
			if i == 0 {
				isOnFirst[a.edge()] = true
			} else if isOnFirst[a.edge()] {
				return true
			}
		}
	}
	return false
}

// lap describes a loop. isUsed says which edges the laps before it have used.
func (g *graph) lap(l *loop, isUsed []bool) Lap {
	lap := Lap{Along: map[int]float64{}, Own: map[int]float64{}}
	for _, a := range l.arcs {
		e := &g.edges[a.edge()]
		refs := slices.Clone(e.refs)
		if a.isBackward() {
			slices.Reverse(refs)
		}
		lap.Points = append(lap.Points, refs[:len(refs)-1]...)
		lap.Length += e.length
		if e.isBridge() {
			lap.Bridged += e.length
		}
		if !g.arcs[a].isDrawn {
			lap.Against += e.length
		}
		for _, way := range e.ways {
			lap.Along[way] += e.length
			if !isUsed[a.edge()] {
				lap.Own[way] += e.length
			}
		}
	}
	return lap
}

// ground is the squares of a grid that some roads pass through or next to.
type ground map[[2]int]bool

// squareSide is in metres. A road is taken for the twin of another if it keeps within one or two squares of it.
const squareSide = 8.0

// add marks the ground under and beside a road.
func (g ground) add(points []complex128) {
	for _, square := range squaresUnder(points) {
		for i := range 9 {
			g[[2]int{square[0] + i%3 - 1, square[1] + i/3 - 1}] = true
		}
	}
}

// has reports whether all the ground under a road is marked.
func (g ground) has(points []complex128) bool {
	return !slices.ContainsFunc(squaresUnder(points), func(square [2]int) bool { return !g[square] })
}

// squaresUnder returns the squares that a road passes through. It stops at the length of the longest lap.
func squaresUnder(points []complex128) [][2]int {
	const maxSquares = maxLap / squareSide
	var squares [][2]int
	for i := 1; i < len(points); i++ {
		step := points[i] - points[i-1]
		count := math.Ceil(max(math.Abs(real(step)), math.Abs(imag(step))) / squareSide)
		for n := 0.0; n < count && len(squares) < maxSquares; n++ {
			at := points[i-1] + step*complex(n/count, 0)
			north, east := math.Floor(real(at)/squareSide), math.Floor(imag(at)/squareSide)
			squares = append(squares, [2]int{int(north), int(east)})
		}
	}
	return squares
}
