package stunts

// side is one side of a cell.
type side int

const (
	north side = iota
	east
	south
	west
)

func (s side) clockwise() side { return (s + 1) % 4 }
func (s side) opposite() side  { return (s + 2) % 4 }

// step returns the move, in cells east and north, that goes out through a side.
func (s side) step() (x, y int) {
	switch s {
	case north:
		return 0, 1
	case east:
		return 1, 0
	case south:
		return 0, -1
	default:
		return -1, 0
	}
}

// edge is a side of a particular cell. Cells are counted east and north from the south-west corner.
type edge struct {
	x, y int
	side side
}

// facing returns the edge that faces e from some cells away. At a distance of 1 the two edges touch.
func (e edge) facing(distance int) edge {
	x, y := e.side.step()
	return edge{e.x + x*distance, e.y + y*distance, e.side.opposite()}
}

// end is the place where a road leaves its piece.
type end struct {
	edge
	raised bool // whether the road is one level above the ground
}

// road is one way through a piece. A crossroads or a fork has two.
type road struct {
	ends [2]end
	// stunt names the feature that Revs cannot have, such as "loop", or is "".
	stunt string
	// start is true for a start line, which is driven from the first end to the second.
	start bool
}

// lane is a road, driven in one direction. Road i has lanes 2i and 2i+1, which enter at its first and second ends.
type lane int

func newLane(roadIndex, entryEnd int) lane { return lane(2*roadIndex + entryEnd) }
func (l lane) roadIndex() int              { return int(l) / 2 }
func (l lane) entryEnd() int               { return int(l) % 2 }

// track is a track file, with its pieces' roads laid out on the grid.
type track struct {
	data    [trackSize]byte
	roads   []road
	starts  []lane
	entries map[edge][]lane // the lanes that can be entered at each edge
}

// newTrack lays out a track. If the data has been cut short, the missing terrain is flat.
func newTrack(data []byte) *track {
	t := &track{entries: map[edge][]lane{}}
	copy(t.data[:], data)
	for cell, code := range t.data[:gridSize] {
		for _, r := range roadsOf(code) {
			index := len(t.roads)
			if r.start {
				t.starts = append(t.starts, newLane(index, 0))
			}
			for i := range r.ends {
				e := &r.ends[i]
				e.x += cell % gridSide
				e.y += cell / gridSide
				t.entries[e.edge] = append(t.entries[e.edge], newLane(index, i))
			}
			t.roads = append(t.roads, r)
		}
	}
	return t
}

func (t *track) entry(l lane) end { return t.roads[l.roadIndex()].ends[l.entryEnd()] }
func (t *track) exit(l lane) end  { return t.roads[l.roadIndex()].ends[1-l.entryEnd()] }

// terrain returns the code for a cell's terrain. Beyond the grid, the ground is flat.
func (t *track) terrain(x, y int) byte {
	if x < 0 || x >= gridSide || y < 0 || y >= gridSide {
		return flatGround
	}
	row := gridSide - 1 - y // The terrain's rows run from the north, though the pieces' rows run from the south.
	return t.data[terrainAt+gridSide*row+x]
}

// height returns the height of an end, in half levels. A hill and a raised road are each one level high.
func (t *track) height(e end) int {
	// An end is in the middle of its side, so each high corner of that side lifts it by half a level.
	corners := highCorners[t.terrain(e.x, e.y)]
	height := corners>>e.side&1 + corners>>e.side.clockwise()&1
	if e.raised {
		height += 2
	}
	return height
}

// These are codes for terrain. Those that are neither flat ground nor in highCorners are water or coast.
const (
	flatGround  = 0x00
	lastTerrain = 0x12
)

// The corners of a cell are bits, in clockwise order. So side s runs from corner s to the next corner.
const (
	northWest = 1 << iota
	northEast
	southEast
	southWest
	allCorners = northWest | northEast | southEast | southWest
)

// highCorners has, for each code of terrain, the corners that are at the height of a hill.
var highCorners = [256]int{
	0x06: allCorners,
	0x07: northWest | northEast,
	0x08: northWest | southWest,
	0x09: southWest | southEast,
	0x0A: northEast | southEast,
	0x0B: northWest,
	0x0C: southWest,
	0x0D: southEast,
	0x0E: northEast,
	0x0F: allCorners &^ southEast,
	0x10: allCorners &^ northEast,
	0x11: allCorners &^ northWest,
	0x12: allCorners &^ southWest,
}
