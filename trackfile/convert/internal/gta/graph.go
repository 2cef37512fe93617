package gta

import "math"

const (
	// noNode stands in place of a node's index where there is none.
	noNode = -1
	// anyLayer stands in place of a cube's z where the layer does not matter.
	anyLayer = -1
)

// node is a block of road that carries traffic.
type node struct {
	cube
	block
	links [directions]int // the index of the next node in each direction, or noNode
}

// height returns the height of the middle of one side, in heightUnits above the floor of the lowest layer.
func (n *node) height(side direction) int { return heightUnits*(layers-1-n.z) + n.edgeHeight(side) }

// graph is a city's network of roads.
type graph struct {
	*city
	nodes []node
	// nodesAt has the indexes of the nodes in each square. There are several where one road passes over another.
	nodesAt map[square][]int
	// stepsLeft is what remains of the budget for searching, which all the city's routes share.
	stepsLeft int
}

// newGraph links two blocks of road wherever traffic can go from one to the other without a step in height.
// The streets are closed for the race, so each link can be taken both ways.
func newGraph(c *city) *graph {
	const searchBudget = 1_500_000
	g := &graph{city: c, nodesAt: map[square][]int{}, stepsLeft: searchBudget}
	for y := range citySide {
		for x := range citySide {
			for z, b := range c.blocks[x][y] {
				if b.kind() == roadway && b.hasTraffic() {
					g.addNode(cube{square{x, y}, z}, b)
				}
			}
		}
	}
	for i := range g.nodes {
		g.link(i)
	}
	return g
}

func (g *graph) addNode(at cube, b block) {
	g.nodesAt[at.square] = append(g.nodesAt[at.square], len(g.nodes))
	g.nodes = append(g.nodes, node{cube: at, block: b, links: [directions]int{noNode, noNode, noNode, noNode}})
}

// link links node i with each neighbour to which its traffic goes.
func (g *graph) link(i int) {
	from := &g.nodes[i]
	for d := range directions {
		if !from.allows(d) {
			continue
		}
		for _, j := range g.nodesAt[from.neighbour(d)] {
			if to := &g.nodes[j]; to.height(d.opposite()) == from.height(d) {
				from.links[d] = j
				to.links[d.opposite()] = i
			}
		}
	}
}

// nearest returns the index of the node nearest to a cube, or noNode if none is within reach blocks of it.
func (g *graph) nearest(to cube, reach int) int {
	const layerWeight = 4 // A layer counts for as much as two blocks along the ground.
	best := noNode
	leastSquared := math.MaxInt
	for dy := -reach; dy <= reach; dy++ {
		for dx := -reach; dx <= reach; dx++ {
			for _, i := range g.nodesAt[square{to.x + dx, to.y + dy}] {
				dz := 0
				if to.z != anyLayer {
					dz = g.nodes[i].z - to.z
				}
				if squared := dx*dx + dy*dy + layerWeight*dz*dz; squared < leastSquared {
					best = i
					leastSquared = squared
				}
			}
		}
	}
	return best
}
