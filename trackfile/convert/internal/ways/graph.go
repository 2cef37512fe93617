package ways

import (
	"math"
	"math/cmplx"
	"slices"
)

// edge is a piece of road between two nodes. A node is where roads meet or where a way ends.
type edge struct {
	// points are those of the first way that runs along the edge. refs says where each is from.
	points []complex128
	refs   []Ref
	// ways are all those that run along the edge. A bridge over a gap has none.
	ways          []int
	length, worth float64
}

func (e *edge) isBridge() bool { return len(e.ways) == 0 }

// arc is an edge in one direction. Arc 2n goes forwards along edge n, and arc 2n+1 goes backwards.
type arc int

func (a arc) edge() int        { return int(a / 2) }
func (a arc) reverse() arc     { return a ^ 1 }
func (a arc) isBackward() bool { return a&1 == 1 }

// departure describes the start of an arc. The end of an arc is the departure of its reverse.
type departure struct {
	node    int
	heading complex128
	// isOpen is false if the arc goes the wrong way along a one-way road.
	isOpen bool
	// isDrawn is true if some way has its points in the arc's direction.
	isDrawn bool
	// isWayEnd is true if some way along the arc has an end here.
	isWayEnd bool
}

// node is a place where edges end.
type node struct {
	at  complex128
	out []arc
}

// graph is the roads of a map.
type graph struct {
	nodes []node
	edges []edge
	arcs  []departure
	// chains has the arcs of each closed way, in order.
	chains [][]arc

	nodeAt map[complex128]int
	// arcFrom finds an arc by its first two points, so that ways which overlap share an edge.
	arcFrom map[[2]complex128]arc
}

func newGraph(ways []Way) *graph {
	order := make([]int, len(ways))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return slices.CompareFunc(ways[a].Points, ways[b].Points, comparePositions)
	})
	g := &graph{nodeAt: map[complex128]int{}, arcFrom: map[[2]complex128]arc{}}
	isNode := findNodes(ways)
	for _, i := range order {
		g.addWay(i, ways[i], isNode)
	}
	g.bridgeGaps()
	return g
}

// findNodes returns the points at which a way ends or turns back, or from which more than two roads lead.
func findNodes(ways []Way) map[complex128]bool {
	isNode := map[complex128]bool{}
	neighbours := map[complex128][2]complex128{}
	for _, w := range ways {
		points := slices.Compact(slices.Clone(w.Points))
		isNode[points[0]] = true
		isNode[points[len(points)-1]] = true
		for i := 1; i < len(points)-1; i++ {
			before, after := points[i-1], points[i+1]
			known, isShared := neighbours[points[i]]
			isSameRoad := known == [2]complex128{before, after} || known == [2]complex128{after, before}
			if before == after || isShared && !isSameRoad {
				isNode[points[i]] = true
			}
			neighbours[points[i]] = [2]complex128{before, after}
		}
	}
	return isNode
}

// addWay cuts a way into edges.
func (g *graph) addWay(index int, w Way, isNode map[complex128]bool) {
	var chain []arc
	piece := edge{points: []complex128{w.Points[0]}, refs: []Ref{{index, 0}}}
	for i, at := range w.Points {
		if at == piece.points[len(piece.points)-1] {
			continue
		}
		piece.points = append(piece.points, at)
		piece.refs = append(piece.refs, Ref{index, i})
		if !isNode[at] {
			continue
		}
		a, exists := g.arcFrom[[2]complex128(piece.points)]
		if !exists {
			piece.worth = w.Worth
			a = g.addEdge(piece)
		}
		e := &g.edges[a.edge()]
		e.ways = append(e.ways, index)
		e.worth = max(e.worth, w.Worth)
		g.arcs[a].isOpen = true
		g.arcs[a].isDrawn = true
		if !w.OneWay {
			g.arcs[a.reverse()].isOpen = true
		}
		chain = append(chain, a)
		piece = edge{points: []complex128{at}, refs: []Ref{{index, i}}}
	}
	if len(chain) == 0 {
		return
	}
	g.arcs[chain[0]].isWayEnd = true
	g.arcs[chain[len(chain)-1].reverse()].isWayEnd = true
	if w.Points[0] == w.Points[len(w.Points)-1] {
		g.chains = append(g.chains, chain)
	}
}

// addEdge adds an edge, with both of its arcs closed, and returns the forward arc.
func (g *graph) addEdge(e edge) arc {
	for i := 1; i < len(e.points); i++ {
		e.length += cmplx.Abs(e.points[i] - e.points[i-1])
	}
	g.edges = append(g.edges, e)
	forward := arc(len(g.arcs))
	last := len(e.points) - 1
	g.addArc(e.points[0], e.points[1])
	g.addArc(e.points[last], e.points[last-1])
	return forward
}

// addArc adds an arc, given its first two points.
func (g *graph) addArc(first, second complex128) {
	n, exists := g.nodeAt[first]
	if !exists {
		n = len(g.nodes)
		g.nodeAt[first] = n
		g.nodes = append(g.nodes, node{at: first})
	}
	a := arc(len(g.arcs))
	g.nodes[n].out = append(g.nodes[n].out, a)
	g.arcFrom[[2]complex128{first, second}] = a
	g.arcs = append(g.arcs, departure{node: n, heading: second - first})
}

// end returns the node to which an arc leads.
func (g *graph) end(a arc) int { return g.arcs[a.reverse()].node }

// bridgeGaps joins each loose end to the nearest other, if the two are close and each is the other's nearest.
func (g *graph) bridgeGaps() {
	const (
		maxGap      = 60.0 // metres
		maxCompared = 200  // This bounds the work for a heap of loose ends.
		bridgeWorth = -3
	)
	var ends []node
	for _, n := range g.nodes {
		if len(n.out) == 1 {
			ends = append(ends, n)
		}
	}
	slices.SortFunc(ends, func(a, b node) int { return comparePositions(a.at, b.at) })
	nearest := slices.Repeat([]int{-1}, len(ends))
	gaps := slices.Repeat([]float64{maxGap}, len(ends))
	for i := range ends {
		for j := i + 1; j < min(len(ends), i+maxCompared) && real(ends[j].at-ends[i].at) < maxGap; j++ {
			gap := cmplx.Abs(ends[j].at - ends[i].at)
			if ends[i].out[0] == ends[j].out[0].reverse() && g.edges[ends[i].out[0].edge()].length < 4*gap {
				continue // These are the ends of one short road.
			}
			if gap < gaps[i] {
				nearest[i], gaps[i] = j, gap
			}
			if gap < gaps[j] {
				nearest[j], gaps[j] = i, gap
			}
		}
	}
	for i, j := range nearest {
		if j > i && nearest[j] == i {
			g.addBridge(ends[i], ends[j], bridgeWorth)
		}
	}
}

// addBridge adds an edge between two loose ends.
func (g *graph) addBridge(from, to node, worth float64) {
	// Across a tiny gap the direction means nothing, since ends that were drawn by hand may overlap.
	const tinyGap = 10.0 // metres
	a := g.addEdge(edge{
		points: []complex128{from.at, to.at},
		refs:   []Ref{g.firstRef(from.out[0]), g.firstRef(to.out[0])},
		worth:  worth,
	})
	for across, road := range map[arc]arc{a: from.out[0], a.reverse(): to.out[0]} {
		g.arcs[across].isOpen = true
		g.arcs[across].isDrawn = true
		g.arcs[across].isWayEnd = true
		if cmplx.Abs(to.at-from.at) < tinyGap {
			g.arcs[across].heading = -g.arcs[road].heading
		}
	}
}

// firstRef returns the first point of an arc.
func (g *graph) firstRef(a arc) Ref {
	refs := g.edges[a.edge()].refs
	if a.isBackward() {
		return refs[len(refs)-1]
	}
	return refs[0]
}

// degreesBetween returns the angle between two headings, from 0 to 180.
func degreesBetween(a, b complex128) float64 {
	return math.Abs(cmplx.Phase(a*cmplx.Conj(b))) * 180 / math.Pi
}
