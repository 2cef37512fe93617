package fit

import (
	"math"
	"math/cmplx"
	"slices"
)

// shortest is the least length of a piece, in metres.
const shortest = 10.0

// fewestSteps is the least in an arc of the first chain.
const fewestSteps = 3

// turns gives the heading into the first point, and the turn at each point, with none too tight.
func (t *Target) turns() (heading float64, turns []float64) {
	places := t.smoothPlaces(t.places(), 3+2*t.slack)
	into := func(i int) complex128 { return places[wrap(i, len(places))] - places[wrap(i-1, len(places))] }
	for i := range places {
		turns = append(turns, math.Remainder(cmplx.Phase(into(i+1))-cmplx.Phase(into(i)), 2*math.Pi))
	}
	limit(turns, t.step/t.tightest())
	// The first heading is whichever best points the whole line the right way.
	var agreement complex128
	for i, turn := range turns {
		heading += turn
		agreement += into(i+1) * cmplx.Rect(1, -heading)
	}
	return cmplx.Phase(agreement), turns
}

// cut makes a first chain, of as few arcs as keep near to the line. It gives nil if the line turns too much for so many.
func (t *Target) cut(most int) *chain {
	const dearest = 1e12
	count := len(t.Points)
	heading, turns := t.turns()
	// headings is at each point, for two laps and a point more.
	headings := make([]float64, 2*count+1)
	for i := range headings {
		headings[i] = heading + turns[i%count]/2
		heading += turns[i%count]
	}
	costs := t.arcCosts(headings)
	// The start line is no place for a cut, so it starts from one that it has chosen freely.
	price := 25 + 150*t.slack*t.slack
	cuts := cheapestCuts(costs, 0, price)
	first := cuts[len(cuts)/2] % count
	for cuts = cheapestCuts(costs, first, price); len(cuts)-1 > most; cuts = cheapestCuts(costs, first, price) {
		if price *= 1.25; price > dearest {
			return nil
		}
	}

	c := &chain{Target: t, start: pose{t.Points[first].At, headings[first]}}
	along := make([]float64, count)
	for n, from := range cuts[:len(cuts)-1] {
		to := cuts[n+1]
		c.arcs = append(c.arcs, arc{length: float64(to-from) * t.step, angle: headings[to] - headings[from]})
		for i := from; i < to; i++ {
			along[i%count] = float64(n) + float64(i-from)/float64(to-from)
		}
	}
	const mostMarks = 700
	for i := 0; i < count; i += 1 + count/mostMarks {
		c.marks = append(c.marks, mark{i, along[i]})
	}
	return c
}

// arcCosts gives, for each point and each number of steps from it, the integral of
// the squared distance from the line to the arc that has its headings at both ends.
func (t *Target) arcCosts(headings []float64) [][]float32 {
	const longest, carried, mostTurn = 1800, 60, 1.5 * math.Pi // metres; metres for which a miss at the end matters
	costs := make([][]float32, len(t.Points))
	for i := range costs {
		costs[i] = make([]float32, min(int(longest/t.step), len(costs)/3)+1)
		// y is the line's distance to the side at s, and the arc's is bend * s * s.
		var y, yy, yss, ssss float64
		for n := 1; n < len(costs[i]); n++ {
			s, turn := float64(n)*t.step, headings[i+n]-headings[i]
			y += ((headings[i+n]+headings[i+n-1])/2 - headings[i]) * t.step
			yy, yss, ssss = yy+y*y, yss+y*s*s, ssss+s*s*s*s
			bend := turn / (2 * s)
			miss := y - bend*s*s
			costs[i][n] = float32((yy-2*bend*yss+bend*bend*ssss)*t.step + carried*miss*miss)
			if math.Abs(turn) > mostTurn && n >= 2*fewestSteps {
				costs[i] = costs[i][:n+1]
			}
		}
	}
	return costs
}

// cheapestCuts goes once round from a point, paying a price for each arc. It gives both ends too.
func cheapestCuts(costs [][]float32, first int, price float64) (cuts []int) {
	count := len(costs)
	total, before := slices.Repeat([]float64{math.Inf(1)}, count+1), make([]int, count+1)
	total[0] = 0
	for i := range count {
		from := costs[(first+i)%count]
		for n := fewestSteps; n < len(from) && i+n <= count; n++ {
			if cost := total[i] + float64(from[n]) + price; cost < total[i+n] {
				total[i+n], before[i+n] = cost, i
			}
		}
	}
	for i := count; i > 0; i = before[i] {
		cuts = append(cuts, first+i)
	}
	cuts = append(cuts, first)
	slices.Reverse(cuts)
	return cuts
}
