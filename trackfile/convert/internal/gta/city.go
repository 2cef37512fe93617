// Package gta reads the cities of Grand Theft Auto (1997), and makes street circuits in them.
package gta

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	version      = 331
	size, layers = 256, 6

	headerSize, gridSize, locationsSize    = 28, 4 * size * size, 108
	blockSize, objectSize, areaSize        = 8, 14, 35
	unitsInBlock, firstParked, firstPatrol = 64, 128, 254
	mostBlocks, mostObjects, mostRoutes    = 1 << 16, 20_000, 256

	// blockMetres is a lane's width. The format gives none.
	blockMetres = 4.0
)

// cube is a block's place: x grows east, y south and z down.
type cube struct{ x, y, z int }

// place gives one in blocks as it is from above.
func place(x, y float64) complex128 { return foreign.Place(x, -y) * blockMetres }

// block is a type word.
type block int

// The kinds of block.
const (
	air = iota
	water
	roadway
	pavement
	field
	building
)

func (b block) kind() int { return int(b >> 4 & 7) }

// The directions, in the order of their bits.
var steps = [4]cube{{y: -1}, {y: 1}, {x: -1}, {x: 1}}

func opposite(direction int) int { return direction ^ 1 }

func (b block) leads(direction int) bool { return b>>direction&1 != 0 }

// edgeHeight gives the height of the middle of a side above the block's floor, in sixteenths.
func (b block) edgeHeight(direction int) int {
	code, blocks := int(b>>8&63), 0
	switch {
	case code == 0 || code > 44:
		return 0
	case code <= 8:
		code, blocks = code-1, 2
	case code <= 40:
		code, blocks = code-9, 8
	default:
		code, blocks = code-41, 1
	}
	halves := 2*(code%blocks) + 1
	if rises := code / blocks; direction == rises {
		halves++
	} else if direction == opposite(rises) {
		halves--
	}
	return 8 * halves / blocks
}

type area struct {
	name                string
	x, y, width, height int
}

type object struct {
	x, y   float64 // in blocks
	parked bool
}

type location struct {
	cube
	name string
}

type city struct {
	blocks     [size][size][layers]block
	objects    []object
	patrols    [][]cube
	roadblocks int
	locations  []location
	areas      []area
}

// Is says whether some data is a city.
func Is(data []byte) bool {
	return len(data) >= 8 && foreign.Bytes(data).I32(0) == version && data[7] == 0
}

// Read reads a city, whose police patrols are its routes.
func Read(data []byte) (*foreign.File, error) {
	c, err := readCity(data)
	if err != nil {
		return nil, err
	}
	g := newGraph(c)
	file := &foreign.File{Format: "a Grand Theft Auto city", Via: g.via}
	file.About = fmt.Sprintf("It has %d blocks of road, %d objects, %d patrols, %d lists of roadblocks, %d service locations and %d areas.",
		len(g.nodes), len(c.objects), len(c.patrols), c.roadblocks, len(c.locations), len(c.areas))
	longest := 0
	for i, patrol := range c.patrols {
		file.Routes = append(file.Routes, foreign.Route{Name: c.district(patrol), Line: func() (*foreign.Line, error) { return g.circuit(patrol) }})
		if area := enclosed(patrol); area > longest {
			file.Default, longest = i+1, area
		}
	}
	if len(c.patrols) == 0 {
		file.Lacks = errNoPatrol
	}
	return file, nil
}

// enclosed is twice the area within a loop.
func enclosed(loop []cube) (area int) {
	for i, a := range loop {
		b := loop[(i+1)%len(loop)]
		area += a.x*b.y - a.y*b.x
	}
	return max(area, -area)
}

func readCity(data foreign.Bytes) (*city, error) {
	if err := data.Need(0, headerSize, "the header"); err != nil {
		return nil, err
	}
	// The header has the sizes in another order than the file has the parts.
	type part struct {
		name             string
		size, unit, most int
		at               int
	}
	grid, columns := &part{"the grid", gridSize, 4, gridSize, 0}, &part{"the columns", data.I32(16), 2, gridSize * layers, 0}
	blocks, objects := &part{"the blocks", data.I32(20), blockSize, mostBlocks, 0}, &part{"the objects", data.I32(12), objectSize, mostObjects, 0}
	routes, locations := &part{"the routes", data.I32(8), 1, 1 << 18, 0}, &part{"the service locations", locationsSize, 3, locationsSize, 0}
	areas := &part{"the areas", data.I32(24), areaSize, 1000, 0}
	at := headerSize
	for _, p := range []*part{grid, columns, blocks, objects, routes, locations, areas} {
		if err := data.Need(at, p.size, p.name); err != nil {
			return nil, err
		} else if p.size%p.unit != 0 || p.size/p.unit > p.most {
			return nil, foreign.Errorf(at, "%s take %d bytes, which is not up to %d records of %d", p.name, p.size, p.most, p.unit)
		}
		p.at, at = at, at+p.size
	}
	c := new(city)
	if err := c.readBlocks(data, columns.at, blocks.at, objects.at); err != nil {
		return nil, err
	}
	for o := range slices.Chunk(data[objects.at:routes.at], objectSize) {
		c.objects = append(c.objects, object{float64(o.U16(0)) / unitsInBlock, float64(o.U16(2)) / unitsInBlock, o[7] >= firstParked})
	}
	for i := range locationsSize / 3 {
		name := [...]string{"Police", "Hospital", "", "", "Fire station", ""}[i/6]
		if l := readCube(data[locations.at+3*i:]); name != "" && l != (cube{}) {
			c.locations = append(c.locations, location{l, name})
		}
	}
	for a := range slices.Chunk(data[areas.at:at], areaSize) {
		if a[2] != 0 {
			c.areas = append(c.areas, area{a.Name(5, areaSize-5), int(a[0]), int(a[1]), int(a[2]), int(a[3])})
		}
	}
	return c, c.readRoutes(data[:locations.at], routes.at)
}

func readCube(b []byte) cube { return cube{int(b[0]), int(b[1]), int(b[2])} }

func (c *city) readBlocks(data foreign.Bytes, columns, blocks, end int) error {
	for square := range size * size {
		entry := headerSize + 4*square
		offset := data.I32(entry)
		if offset < 0 || offset > blocks-columns-2 {
			return foreign.Errorf(entry, "the square at %d, %d has a column outside the table", square%size, square/size)
		}
		column := columns + offset
		top := data.U16(column)
		if top > layers || column+2*(1+layers-top) > blocks {
			return foreign.Errorf(column, "a column starts at layer %d, or runs off the end of the table", top)
		}
		for z := top; z < layers; z++ {
			number := column + 2*(1+z-top)
			at := blocks + data.U16(number)*blockSize
			if at >= end {
				return foreign.Errorf(number, "a column has block %d, and there are only %d", data.U16(number), (end-blocks)/blockSize)
			}
			c.blocks[square%size][square/size][z] = block(data.U16(at))
		}
	}
	return nil
}

func (c *city) readRoutes(data foreign.Bytes, at int) error {
	for ; at < len(data); at += 2 + 3*int(data[at]) {
		switch {
		case at+2+3*int(data[at]) > len(data):
			return foreign.Errorf(at, "a route of %d vertices runs past the end of the routes", data[at])
		case len(c.patrols) == mostRoutes:
			return foreign.Errorf(at, "there are more than %d patrols", mostRoutes)
		case data[at+1] < firstPatrol:
			c.roadblocks++
			continue
		}
		var patrol []cube
		for vertex := range slices.Chunk(data[at+2:][:3*int(data[at])], 3) {
			if readCube(vertex) != (cube{}) {
				patrol = append(patrol, readCube(vertex))
			}
		}
		c.patrols = append(c.patrols, slices.Compact(patrol))
	}
	return nil
}

// district names the area that has most of some places. Where areas overlap, the smaller has them.
func (c *city) district(places []cube) (name string) {
	counts := map[string]int{}
	for _, p := range places {
		here := area{width: size, height: size}
		for _, a := range c.areas {
			if p.x >= a.x && p.x < a.x+a.width && p.y >= a.y && p.y < a.y+a.height && a.width*a.height < here.width*here.height {
				here = a
			}
		}
		if counts[here.name]++; here.name != "" && (name == "" || counts[here.name] > counts[name]) {
			name = here.name
		}
	}
	return name
}
