package gta

import (
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// In this file, a lap is a list of the indexes of nodes.

// streetWidth is the distance, in blocks, within which two lanes are taken to be in the same street.
const streetWidth = 6

// circuit returns a line that goes by road through some places in order, and back to the first.
func (g *graph) circuit(places []cube) (*foreign.Line, error) {
	const minLapBlocks = 40
	whole, err := g.joinPlaces(places)
	if err != nil {
		return nil, err
	}
	lap := g.withoutSpurs(whole)
	if len(lap) < minLapBlocks {
		return nil, errors.New("the route only goes up a street and back, so it makes no circuit")
	}
	line := &foreign.Line{Slack: blockMetres / 4, Scenery: g.scenery()}
	if dropped := len(whole) - len(lap); dropped > 2*streetWidth {
		line.Notef("left out %.0f m where the route goes up a street and back", float64(dropped)*blockMetres)
	}
	start := g.chooseStart(lap)
	var cubes []cube
	for _, i := range slices.Concat(lap[start:], lap[:start]) {
		n := &g.nodes[i]
		cubes = append(cubes, n.cube)
		line.Points = append(line.Points, foreign.Point{
			At:     inMetres(float64(n.x)+0.5, float64(n.y)+0.5),
			Height: float64(n.height(north)+n.height(south)) / (2 * heightUnits) * blockMetres,
			Width:  float64(g.lanes(n.cube)) * blockMetres,
		})
	}
	line.Name = g.district(cubes)
	return line, nil
}

// joinPlaces returns a lap through some places, skipping any that is not near a road.
// Each leg avoids the streets that the earlier legs have used.
func (g *graph) joinPlaces(places []cube) ([]int, error) {
	const reach, maxLapBlocks = 4, 10_000
	var stops []int
	for _, p := range places {
		if i := g.nearest(p, reach); i != noNode {
			stops = append(stops, i)
		}
	}
	var lap []int
	used := map[square]bool{}
	marked := 0
	for i, from := range stops {
		to := stops[(i+1)%len(stops)]
		leg := g.search(from, to, used)
		if g.stepsLeft == 0 || len(lap)+len(leg) > maxLapBlocks {
			return nil, errors.New(
				"the route wanders too far to be followed; give fewer waypoints, or put them in order")
		}
		if leg == nil && from != to {
			a, b := g.nodes[from], g.nodes[to]
			return nil, fmt.Errorf("no road leads from %d,%d to %d,%d", a.x, a.y, b.x, b.y)
		}
		lap = append(lap, leg...)
		// The last few blocks stay unmarked for now, since the next leg has to start among them.
		for ; marked < len(lap)-2*streetWidth; marked++ {
			markStreet(used, g.nodes[lap[marked]].square)
		}
	}
	return lap, nil
}

// markStreet marks as used every square within half a street's width of a square.
func markStreet(used map[square]bool, centre square) {
	const reach = streetWidth / 2
	for dy := -reach; dy <= reach; dy++ {
		for dx := -reach; dx <= reach; dx++ {
			used[square{centre.x + dx, centre.y + dy}] = true
		}
	}
}

// withoutSpurs cuts out of a lap every part that goes up a street and comes back down it.
func (g *graph) withoutSpurs(lap []int) []int {
	for {
		from, to, found := g.findSpur(lap)
		if !found {
			return lap
		}
		// What remains runs from the end of the spur round to its beginning.
		twoLaps := slices.Concat(lap, lap)
		remaining := len(lap) - (to - from) + 1
		lap = twoLaps[to%len(lap):][:remaining]
	}
}

// findSpur returns the indexes in a lap at which its first spur begins and ends.
// If the spur spans the start of the lap, one of them is beyond the lap's bounds.
func (g *graph) findSpur(lap []int) (from, to int, found bool) {
	// A block is the tip of a spur if the blocks this far before and after it are in the same street.
	const minSpur = streetWidth + 3
	if len(lap) <= 4*minSpur {
		return 0, 0, false
	}
	for tip := range lap {
		if g.gap(lap, tip-minSpur, tip+minSpur) <= streetWidth {
			from, to = g.growSpur(lap, tip-minSpur, tip+minSpur)
			return from, to, true
		}
	}
	return 0, 0, false
}

// growSpur follows the two sides of a spur away from its tip, for as long as they share a street.
// At a corner the outer side has further to go, so one side may move while the other waits.
func (g *graph) growSpur(lap []int, from, to int) (newFrom, newTo int) {
	for to-from < len(lap)-2 {
		ifFromMoves := g.gap(lap, from-1, to)
		ifToMoves := g.gap(lap, from, to+1)
		ifBothMove := g.gap(lap, from-1, to+1)
		ifOneMoves := min(ifFromMoves, ifToMoves)
		switch {
		case min(ifOneMoves, ifBothMove) > streetWidth:
			return from, to
		case ifBothMove <= ifOneMoves+1 && ifBothMove <= streetWidth:
			from--
			to++
		case ifFromMoves == ifOneMoves:
			from--
		default:
			to++
		}
	}
	return from, to
}

// gap returns the Manhattan distance between blocks i and j of a lap. The index i may be as much as
// a lap before the start, and j may be beyond the end.
func (g *graph) gap(lap []int, i, j int) int {
	a := g.nodes[lap[(i+len(lap))%len(lap)]]
	b := g.nodes[lap[j%len(lap)]]
	return abs(a.x-b.x) + abs(a.y-b.y)
}

// chooseStart returns the index in a lap for the start line, which is two thirds of the way along the longest straight.
func (g *graph) chooseStart(lap []int) int {
	start, longest := 0, 0
	for i := range lap {
		if length := g.straightLength(lap, i); length > longest {
			longest = length
			start = (i + 2*length/3) % len(lap)
		}
	}
	return start
}

// straightLength returns how many blocks a lap goes on without turning, from index i.
func (g *graph) straightLength(lap []int, i int) int {
	first := g.nodes[lap[i]]
	for length := 1; length < len(lap); length++ {
		n := g.nodes[lap[(i+length)%len(lap)]]
		if max(abs(n.x-first.x), abs(n.y-first.y)) != length {
			return length
		}
	}
	return len(lap)
}

// lanes returns the width in blocks of the road at a place. The road is measured from
// north to south and from west to east, and the shorter measure is taken to be across it.
func (c *city) lanes(at cube) int {
	northSouth := c.roadBeyond(at, north) + c.roadBeyond(at, south)
	westEast := c.roadBeyond(at, west) + c.roadBeyond(at, east)
	return 1 + min(northSouth, westEast, streetWidth)
}

// roadBeyond counts the unbroken blocks of road in one direction from a place, up to streetWidth of them.
func (c *city) roadBeyond(from cube, d direction) int {
	s := from.square
	for count := range streetWidth {
		s = s.neighbour(d)
		if !s.inCity() || c.blocks[s.x][s.y][from.z].kind() != roadway {
			return count
		}
	}
	return streetWidth
}
