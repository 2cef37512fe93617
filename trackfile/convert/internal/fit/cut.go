package fit

import (
	"math"
	"math/cmplx"
	"slices"
)

// minArcSteps is the fewest steps, from one point to the next, that an arc of the first chain may cover.
const minArcSteps = 3

// cut makes a first chain, from as few arcs as will keep near the line.
// It returns nil if the line turns too much to be covered by maxArcs arcs.
func (t *Target) cut(maxArcs int) *chain {
	const maxPenalty = 1e12
	headings := t.headings()
	costs := t.arcCosts(headings)
	penalty := 25 + 150*t.slack*t.slack

	// The search must begin at a cut, and the start line is seldom a good place for one.
	// So a trial search finds a cut half a lap away, and the real search begins there.
	trial := cheapestCuts(costs, 0, penalty)
	first := trial[len(trial)/2] % len(t.Points)
	for {
		cuts := cheapestCuts(costs, first, penalty)
		if len(cuts)-1 <= maxArcs {
			return t.newChain(cuts, headings)
		}
		penalty *= 1.25
		if penalty > maxPenalty {
			return nil
		}
	}
}

// newChain returns a chain that has an arc from each cut to the next.
func (t *Target) newChain(cuts []int, headings []float64) *chain {
	const maxMarks = 700
	count := len(t.Points)
	c := &chain{Target: t, start: pose{t.Points[cuts[0]].At, headings[cuts[0]]}}
	stations := make([]station, count)
	for n, from := range cuts[:len(cuts)-1] {
		to := cuts[n+1]
		c.arcs = append(c.arcs, arc{length: float64(to-from) * t.spacing, angle: headings[to] - headings[from]})
		for i := from; i < to; i++ {
			stations[i%count] = station(float64(n) + float64(i-from)/float64(to-from))
		}
	}
	for i := 0; i < count; i += 1 + count/maxMarks {
		c.marks = append(c.marks, mark{point: i, along: stations[i]})
	}
	return c
}

// headings returns the heading at each point. The headings do not wrap at a full turn, and they run on
// for two laps and one point more, so that an arc may cross the start line.
func (t *Target) headings() []float64 {
	heading, turns := t.turns()
	headings := make([]float64, 2*len(turns)+1)
	for i := range headings {
		turn := turns[i%len(turns)]
		headings[i] = heading + turn/2
		heading += turn
	}
	return headings
}

// turns returns the heading on the way into the first point, and the turn at each point.
// The line is smoothed first, and any turn that is too tight is spread among its neighbours.
func (t *Target) turns() (firstHeading float64, turns []float64) {
	positions := t.smoothPositions(t.positions(), 3+2*t.slack)
	stepInto := func(i int) complex128 {
		return positions[wrap(i, len(positions))] - positions[wrap(i-1, len(positions))]
	}
	for i := range positions {
		turn := cmplx.Phase(stepInto(i+1)) - cmplx.Phase(stepInto(i))
		turns = append(turns, math.Remainder(turn, 2*math.Pi))
	}
	spreadExcess(turns, t.spacing/t.minRadius())

	// Spreading may have changed the heading at the first point, so every step of the lap has a say in it.
	var sum complex128
	turned := 0.0
	for i, turn := range turns {
		turned += turn
		sum += stepInto(i+1) * cmplx.Rect(1, -turned)
	}
	return cmplx.Phase(sum), turns
}

// arcCosts returns a table in which costs[i][n] is the cost of using one arc for the n steps from point i.
// That arc has the line's heading at both its ends. Its cost is the integral of its squared distance from the line.
func (t *Target) arcCosts(headings []float64) [][]float32 {
	const (
		maxLength = 1800 // metres
		// A miss at the end of an arc displaces the next arc too, so it counts as if it lasted this many metres.
		endWeight = 60
	)
	maxSteps := min(int(maxLength/t.spacing), len(t.Points)/3)
	costs := make([][]float32, len(t.Points))
	for i := range costs {
		costs[i] = make([]float32, maxSteps+1)
		// At a distance s, the line has gone y to the side and the arc has gone bend*s*s, if angles are small.
		// Expanding (y - bend*s*s)² lets three running sums serve for every value of bend.
		var y, sumYY, sumYSS, sumSSSS float64
		for n := 1; n <= maxSteps; n++ {
			s := float64(n) * t.spacing
			y += ((headings[i+n]+headings[i+n-1])/2 - headings[i]) * t.spacing
			sumYY += y * y
			sumYSS += y * s * s
			sumSSSS += s * s * s * s

			turn := headings[i+n] - headings[i]
			bend := turn / (2 * s)
			endMiss := y - bend*s*s
			costs[i][n] = float32((sumYY-2*bend*sumYSS+bend*bend*sumSSSS)*t.spacing + endWeight*endMiss*endMiss)
			if math.Abs(turn) > maxArcAngle && n >= 2*minArcSteps {
				costs[i] = costs[i][:n+1]
				break
			}
		}
	}
	return costs
}

// cheapestCuts returns the points at which to cut one lap, from point first, so that the sum of the arcs' costs is
// least when a penalty is added for each arc. The list starts with first, and ends with that point a lap later.
func cheapestCuts(costs [][]float32, first int, penalty float64) []int {
	count := len(costs)
	// best[i] is the least cost of covering i steps, and lastCut[i] is where the last arc then starts.
	best := slices.Repeat([]float64{math.Inf(1)}, count+1)
	lastCut := make([]int, count+1)
	best[0] = 0
	for i := range count {
		fromHere := costs[(first+i)%count]
		for n := minArcSteps; n < len(fromHere) && i+n <= count; n++ {
			if cost := best[i] + float64(fromHere[n]) + penalty; cost < best[i+n] {
				best[i+n] = cost
				lastCut[i+n] = i
			}
		}
	}
	var cuts []int
	for i := count; i > 0; i = lastCut[i] {
		cuts = append(cuts, first+i)
	}
	cuts = append(cuts, first)
	slices.Reverse(cuts)
	return cuts
}
