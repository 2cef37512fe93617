package gta

import (
	"container/heap"
	"math"
	"slices"
)

// node is a block of road.
type node struct {
	cube
	block
	links [4]int // the node in each direction, or none
}

const none = -1

// height is that of the middle of a side, in sixteenths of a block.
func (n *node) height(direction int) int { return 16*(layers-1-n.z) + n.edgeHeight(direction) }

type graph struct {
	*city
	nodes []node
	at    map[[2]int][]int
	// effort is the steps of searching that are left, for all routes together.
	effort int
}

// newGraph links the roads wherever they meet at one height. The streets are closed
// for the race, so a link may be taken against the traffic.
func newGraph(c *city) *graph {
	g := &graph{city: c, at: map[[2]int][]int{}, effort: 1_500_000}
	for square := range size * size {
		x, y := square%size, square/size
		for z, b := range c.blocks[x][y] {
			if b.kind() == roadway && b&15 != 0 {
				g.at[[2]int{x, y}] = append(g.at[[2]int{x, y}], len(g.nodes))
				g.nodes = append(g.nodes, node{cube{x, y, z}, b, [4]int{none, none, none, none}})
			}
		}
	}
	for i := range g.nodes {
		for direction, step := range steps {
			n := &g.nodes[i]
			for _, j := range g.at[[2]int{n.x + step.x, n.y + step.y}] {
				if m := &g.nodes[j]; n.leads(direction) && m.height(opposite(direction)) == n.height(direction) {
					n.links[direction], m.links[opposite(direction)] = j, i
				}
			}
		}
	}
	return g
}

// nearest finds a node within some blocks, or none. Any layer will do if z is negative.
func (g *graph) nearest(to cube, reach int) (best int) {
	best, least := none, math.MaxInt
	for square := range (2*reach + 1) * (2*reach + 1) {
		dx, dy := square%(2*reach+1)-reach, square/(2*reach+1)-reach
		for _, i := range g.at[[2]int{to.x + dx, to.y + dy}] {
			dz := g.nodes[i].z - to.z
			if to.z < 0 {
				dz = 0
			}
			if gap := dx*dx + dy*dy + 4*dz*dz; gap < least {
				best, least = i, gap
			}
		}
	}
	return best
}

// state is a node, times 4, and the direction in which it was entered.
type state int

type reached struct {
	state
	cost int
}

type frontier []reached

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].cost < (*f)[j].cost }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }

// Push and Pop only move the end, since the items are put and taken by their type.
func (f *frontier) Push(any) {}
func (f *frontier) Pop() any { *f = (*f)[:len(*f)-1]; return nil }

// search is Dijkstra's. It shuns turns, oncoming traffic and
// squares that have been used, and gives the nodes after the first, or nil.
func (g *graph) search(from, to int, used map[[2]int]bool) (nodes []int) {
	const turning, againstTraffic, reusing = 6, 1, 12
	costs, before, open := map[state]int{}, map[state]state{}, frontier{}
	for direction := range steps {
		s := state(4*from + direction)
		costs[s], before[s], open = 0, none, append(open, reached{s, 0})
	}
	for ; len(open) > 0 && g.effort > 0; g.effort-- {
		here := open[0]
		if heap.Pop(&open); here.cost > costs[here.state] {
			continue
		} else if int(here.state/4) == to {
			for s := here.state; before[s] != none; s = before[s] {
				nodes = append(nodes, int(s/4))
			}
			slices.Reverse(nodes)
			return nodes
		}
		n := &g.nodes[here.state/4]
		for direction, link := range n.links {
			if link == none {
				continue
			}
			next := reached{state(4*link + direction), here.cost + 2}
			if direction != int(here.state%4) {
				next.cost += turning
			}
			if !n.leads(direction) {
				next.cost += againstTraffic
			}
			if used[[2]int{g.nodes[link].x, g.nodes[link].y}] {
				next.cost += reusing
			}
			if old, seen := costs[next.state]; !seen || next.cost < old {
				costs[next.state], before[next.state], open = next.cost, here.state, append(open, next)
				heap.Push(&open, nil)
			}
		}
	}
	return nil
}
