package ways

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// These are the limits on a lap, in metres.
const (
	minLap = 150
	maxLap = 100_000
)

// These say what a lap loses from its score, which is roughly in metres of ordinary raceway.
const (
	// A mapper draws the main circuit as ways that follow on from one another, and the links between its parts as ways
	// that branch off them. So it costs something to leave or join a way in its middle.
	midWayCost = 150.0
	// Roads fork gently, so a sharp turn at a fork is the wrong way through it.
	gentleDegrees  = 25.0
	costPerDegree  = 4.0
	maxTurnDegrees = 110.0
	// againstCost is for each metre against the order of a way's points. It settles the direction of a two-way lap.
	againstCost = 0.01
)

// loop is a closed series of arcs.
type loop struct {
	arcs  []arc
	score float64
	// number counts the loops in the order in which they were found. It settles a tie.
	number int
}

// turn is a way to go on from the end of an arc.
type turn struct {
	onto arc
	cost float64
}

// search is a depth-first walk round the loops of a graph.
type search struct {
	*graph
	// best has the loop with the best score through each edge, or nil.
	best     []*loop
	found    int
	cutShort bool

	turns     [][]turn // by arc, with the most promising first
	isRemoved []bool   // by edge
	isVisited []bool   // by node
	trail     []arc
	maxLength float64
	stepsLeft int
}

func newSearch(g *graph) *search {
	s := &search{
		graph:     g,
		best:      make([]*loop, len(g.edges)),
		turns:     make([][]turn, len(g.arcs)),
		isVisited: make([]bool, len(g.nodes)),
	}
	for a := range s.turns {
		s.turns[a] = s.turnsFrom(arc(a))
	}
	return s
}

// turnsFrom returns the turns that can be taken at the end of an arc.
func (s *search) turnsFrom(from arc) []turn {
	const maxRoads = 12 // No real junction has more.
	out := s.nodes[s.end(from)].out
	if len(out) > maxRoads {
		s.cutShort = true
		return nil
	}
	var turns []turn
	for _, onto := range out {
		if onto == from.reverse() || !s.arcs[onto].isOpen {
			continue
		}
		if cost, ok := s.turnCost(from, onto); ok {
			turns = append(turns, turn{onto, cost})
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int {
		return cmp.Or(cmp.Compare(s.edges[b.onto.edge()].worth, s.edges[a.onto.edge()].worth),
			cmp.Compare(a.cost, b.cost))
	})
	return turns
}

// turnCost returns what a lap loses by going from one arc onto another. It returns false if no car would do so.
func (g *graph) turnCost(from, onto arc) (cost float64, ok bool) {
	const maxOverlaps = 8 // This bounds the work for a heap of copies of one way.
	arriving, leaving := g.arcs[from.reverse()], g.arcs[onto]
	if len(g.nodes[leaving.node].out) == 2 {
		isBridge := g.edges[from.edge()].isBridge() || g.edges[onto.edge()].isBridge()
		return 0, !isBridge || degreesBetween(-arriving.heading, leaving.heading) < maxTurnDegrees
	}
	before, after := g.edges[from.edge()].ways, g.edges[onto.edge()].ways
	for _, way := range before[:min(len(before), maxOverlaps)] {
		if slices.Contains(after[:min(len(after), maxOverlaps)], way) {
			return 0, true
		}
	}
	degrees := degreesBetween(-arriving.heading, leaving.heading)
	cost = costPerDegree * max(0, degrees-gentleDegrees)
	if !arriving.isWayEnd {
		cost += midWayCost
	}
	if !leaving.isWayEnd {
		cost += midWayCost
	}
	return cost, degrees < maxTurnDegrees
}

// gain returns what an arc adds to a lap's score.
func (g *graph) gain(a arc) float64 {
	e := &g.edges[a.edge()]
	if g.arcs[a].isDrawn {
		return e.length * e.worth
	}
	return e.length * (e.worth - againstCost)
}

// run fills in s.best.
func (s *search) run() {
	// A closed way is a lap even if it touches itself, which the walk does not allow.
	for _, chain := range s.chains {
		score, length := 0.0, 0.0
		for _, a := range chain {
			score += s.gain(a)
			length += s.edges[a.edge()].length
		}
		if length >= minLap {
			s.record(chain, score)
		}
	}
	// In a dense map a long walk loses its way, so it is followed by walks that must stay nearer home.
	for _, maxLength := range []float64{maxLap, 8000, 4000, 1500} {
		s.maxLength = maxLength
		if s.walkAll() {
			return
		}
		s.cutShort = true
	}
}

// walkAll walks the loops through each edge in turn, and then removes that edge, so that no loop is walked twice.
// It returns false if it had to leave some out.
func (s *search) walkAll() (isWhole bool) {
	const (
		maxSteps      = 8_000_000
		minStepsAnArc = 20_000
	)
	s.isRemoved = make([]bool, len(s.edges))
	for n := range s.nodes {
		s.removeDeadEnd(n)
	}
	roots := make([]arc, len(s.edges))
	for i := range roots {
		roots[i] = arc(2 * i)
	}
	slices.SortStableFunc(roots, func(a, b arc) int { return cmp.Compare(s.gain(b), s.gain(a)) })

	isWhole = true
	remaining := maxSteps
	for _, root := range roots {
		if s.isRemoved[root.edge()] {
			continue
		}
		if remaining <= 0 {
			return false
		}
		for _, a := range []arc{root, root.reverse()} {
			allowed := max(remaining/4, minStepsAnArc)
			s.stepsLeft = allowed
			if s.arcs[a].isOpen {
				s.walk(a, 0, 0)
			}
			isWhole = isWhole && s.stepsLeft > 0
			remaining -= allowed - s.stepsLeft
		}
		s.isRemoved[root.edge()] = true
		s.removeDeadEnd(s.end(root))
		s.removeDeadEnd(s.end(root.reverse()))
	}
	return isWhole
}

// removeDeadEnd removes the road that leads to a node, back to the last fork, if no other road leads on from it.
func (s *search) removeDeadEnd(n int) {
	for {
		count := 0
		var only arc
		for _, a := range s.nodes[n].out {
			if !s.isRemoved[a.edge()] {
				count++
				only = a
			}
			if count > 1 {
				return
			}
		}
		if count == 0 {
			return
		}
		s.isRemoved[only.edge()] = true
		n = s.end(only)
	}
}

// walk adds an arc to the trail, and records each loop that goes on from there. The score and length are the trail's.
func (s *search) walk(a arc, score, length float64) {
	s.stepsLeft--
	s.trail = append(s.trail, a)
	score += s.gain(a)
	length += s.edges[a.edge()].length
	home, here := s.arcs[s.trail[0]].node, s.end(a)

	switch {
	case here == home:
		closing := slices.IndexFunc(s.turns[a], func(t turn) bool { return t.onto == s.trail[0] })
		if closing >= 0 && length >= minLap {
			s.record(s.trail, score-s.turns[a][closing].cost)
		}
	case length+cmplx.Abs(s.nodes[here].at-s.nodes[home].at) < s.maxLength:
		s.isVisited[here] = true
		for _, t := range s.turns[a] {
			if s.stepsLeft > 0 && !s.isRemoved[t.onto.edge()] && !s.isVisited[s.end(t.onto)] {
				s.walk(t.onto, score-t.cost, length)
			}
		}
		s.isVisited[here] = false
	}
	s.trail = s.trail[:len(s.trail)-1]
}

// record keeps a loop for each of its edges that has no better one.
func (s *search) record(arcs []arc, score float64) {
	const arcsPerStep = 8 // Looking at an arc here is much less work than a step of the walk.
	s.stepsLeft -= len(arcs) / arcsPerStep
	s.found++
	score = math.Round(score*1000) / 1000 // The order of a sum must not settle a tie.
	var kept *loop
	for _, a := range arcs {
		if best := s.best[a.edge()]; best != nil && best.score >= score {
			continue
		}
		if kept == nil {
			kept = &loop{arcs: slices.Clone(arcs), score: score, number: s.found}
		}
		s.best[a.edge()] = kept
	}
}
