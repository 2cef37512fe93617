package gta

import (
	"container/heap"
	"slices"
)

// These are the costs of moving on by one block. All but the first are added to it where they apply.
const (
	stepCost           = 2
	turnCost           = 6
	againstTrafficCost = 1
	reuseCost          = 12
)

// state is a node, and the direction of the move that reached it. The direction matters because turns have a cost.
type state struct {
	node    int
	heading direction
}

// candidate is a state that is waiting to be explored, with the cost of reaching it.
type candidate struct {
	state
	cost int
}

// frontier is a heap of candidates, with the cheapest first.
type frontier []candidate

func (f *frontier) add(c candidate) {
	*f = append(*f, c)
	heap.Fix(f, len(*f)-1)
}

func (f *frontier) takeCheapest() candidate {
	cheapest := (*f)[0]
	heap.Pop(f)
	return cheapest
}

// These methods implement [heap.Interface].

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].cost < (*f)[j].cost }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(c any)         { *f = append(*f, c.(candidate)) }

// Pop drops the last candidate. It returns nil, to save an allocation, since takeCheapest already has the value.
func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}

// search finds the cheapest way between two nodes, by Dijkstra's algorithm. It avoids turns, oncoming traffic and
// the squares that are already used. It returns the nodes after from, or nil if there is no way or the budget runs out.
func (g *graph) search(from, to int, used map[square]bool) []int {
	costs := map[state]int{}
	previous := map[state]state{}
	var open frontier
	for d := range directions {
		start := state{from, d}
		costs[start] = 0
		open.add(candidate{start, 0})
	}
	for ; len(open) > 0 && g.stepsLeft > 0; g.stepsLeft-- {
		here := open.takeCheapest()
		if here.cost > costs[here.state] {
			continue // A cheaper way to this state was found after this one was added.
		}
		if here.node == to {
			return wayTo(here.state, previous)
		}
		for d := range directions {
			link := g.nodes[here.node].links[d]
			if link == noNode {
				continue
			}
			next := candidate{state{link, d}, here.cost + g.moveCost(here.state, d, used)}
			if known, seen := costs[next.state]; !seen || next.cost < known {
				costs[next.state] = next.cost
				previous[next.state] = here.state
				open.add(next)
			}
		}
	}
	return nil
}

// moveCost returns the cost of leaving a state in a direction.
func (g *graph) moveCost(from state, d direction, used map[square]bool) int {
	n := &g.nodes[from.node]
	cost := stepCost
	if d != from.heading {
		cost += turnCost
	}
	if !n.allows(d) {
		cost += againstTrafficCost
	}
	if used[n.neighbour(d)] {
		cost += reuseCost
	}
	return cost
}

// wayTo returns the nodes that a search passed through to reach a state, leaving out the one at which it started.
func wayTo(s state, previous map[state]state) []int {
	var nodes []int
	for {
		before, ok := previous[s]
		if !ok {
			break
		}
		nodes = append(nodes, s.node)
		s = before
	}
	slices.Reverse(nodes)
	return nodes
}
