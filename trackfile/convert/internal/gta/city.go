package gta

import (
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// The header has the size in bytes of each table whose size can vary.
const (
	routesSizeAt  = 8
	objectsSizeAt = 12
	columnsSizeAt = 16
	blocksSizeAt  = 20
	areasSizeAt   = 24
	headerSize    = 28
)

// These are the sizes of records, and of the two tables that do not vary.
const (
	gridEntrySize = 4
	wordSize      = 2
	blockSize     = 8
	objectSize    = 14
	cubeSize      = 3
	areaSize      = 35

	gridSize     = gridEntrySize * citySide * citySide
	servicesSize = 108
)

const (
	maxBlocks     = 1 << 16
	maxObjects    = 20_000
	maxRouteBytes = 1 << 18
	maxPatrols    = 256
	maxAreas      = 1000
)

// city is the contents of a city's file.
type city struct {
	blocks         [citySide][citySide][layers]block // by x, y and z
	objects        []object
	patrols        [][]cube
	roadblockLists int
	services       []service
	areas          []area
}

// object is something that stands in the city.
type object struct {
	x, y        float64 // in blocks
	isParkedCar bool
}

// service is a police station, a hospital or a fire station.
type service struct {
	cube
	name string
}

// area is a named rectangle of the map. Its x and y are those of its north-west corner.
type area struct {
	name                string
	x, y, width, height int
}

func (a area) centre() square { return square{a.x + a.width/2, a.y + a.height/2} }

func (a area) contains(s square) bool {
	return s.x >= a.x && s.x < a.x+a.width && s.y >= a.y && s.y < a.y+a.height
}

// table is one part of the file.
type table struct {
	name       string
	size       int
	recordSize int
	maxRecords int
	at         int // set by locate
}

func (t table) end() int { return t.at + t.size }

// locate places tables one after another, following the header, and checks their sizes.
func locate(data foreign.Bytes, tables ...*table) error {
	at := headerSize
	for _, t := range tables {
		if err := data.Need(at, t.size, t.name); err != nil {
			return err
		}
		if t.size%t.recordSize != 0 || t.size/t.recordSize > t.maxRecords {
			return foreign.Errorf(at, "%s take %d bytes, which is not up to %d records of %d",
				t.name, t.size, t.maxRecords, t.recordSize)
		}
		t.at = at
		at += t.size
	}
	return nil
}

func readCity(data foreign.Bytes) (*city, error) {
	if err := data.Need(0, headerSize, "the header"); err != nil {
		return nil, err
	}
	newTable := func(name string, size, recordSize, maxRecords int) table {
		return table{name: name, size: size, recordSize: recordSize, maxRecords: maxRecords}
	}
	grid := newTable("the grid", gridSize, gridEntrySize, gridSize)
	columns := newTable("the columns", data.I32(columnsSizeAt), wordSize, gridSize*layers)
	blocks := newTable("the blocks", data.I32(blocksSizeAt), blockSize, maxBlocks)
	objects := newTable("the objects", data.I32(objectsSizeAt), objectSize, maxObjects)
	routes := newTable("the routes", data.I32(routesSizeAt), 1, maxRouteBytes)
	services := newTable("the service locations", servicesSize, cubeSize, servicesSize)
	areas := newTable("the areas", data.I32(areasSizeAt), areaSize, maxAreas)
	if err := locate(data, &grid, &columns, &blocks, &objects, &routes, &services, &areas); err != nil {
		return nil, err
	}

	c := &city{
		objects:  readObjects(data[objects.at:objects.end()]),
		services: readServices(data[services.at:services.end()]),
		areas:    readAreas(data[areas.at:areas.end()]),
	}
	if err := c.readBlocks(data, columns, blocks); err != nil {
		return nil, err
	}
	if err := c.readRoutes(data, routes); err != nil {
		return nil, err
	}
	return c, nil
}

func readCube(b []byte) cube { return cube{square{int(b[0]), int(b[1])}, int(b[2])} }

// readBlocks unpacks the map. For each square, the grid has the offset of a column.
// A column has the layer of its highest block, and then the number of each block from there down.
func (c *city) readBlocks(data foreign.Bytes, columns, blocks table) error {
	for i := range citySide * citySide {
		x, y := i%citySide, i/citySide
		entryAt := headerSize + gridEntrySize*i
		offset := data.I32(entryAt)
		if offset < 0 || offset > columns.size-wordSize {
			return foreign.Errorf(entryAt, "the square at %d, %d has a column outside the table", x, y)
		}
		columnAt := columns.at + offset
		top := data.U16(columnAt)
		if top > layers || columnAt+wordSize*(1+layers-top) > columns.end() {
			return foreign.Errorf(columnAt, "a column starts at layer %d, or runs off the end of the table", top)
		}
		for z := top; z < layers; z++ {
			numberAt := columnAt + wordSize*(1+z-top)
			number := data.U16(numberAt)
			if count := blocks.size / blockSize; number >= count {
				return foreign.Errorf(numberAt, "a column has block %d, and there are only %d", number, count)
			}
			c.blocks[x][y][z] = block(data.U16(blocks.at + number*blockSize))
		}
	}
	return nil
}

// readRoutes reads the police patrols, and counts the other routes, which are lists of places for roadblocks.
// A route has a count of vertices, a byte for its kind, and then the vertices.
func (c *city) readRoutes(data foreign.Bytes, routes table) error {
	const kindAt, verticesAt, firstPatrolKind = 1, 2, 254
	for at := routes.at; at < routes.end(); {
		count := int(data[at])
		end := at + verticesAt + cubeSize*count
		if end > routes.end() {
			return foreign.Errorf(at, "a route of %d vertices runs past the end of the routes", count)
		}
		if len(c.patrols) == maxPatrols {
			return foreign.Errorf(at, "there are more than %d patrols", maxPatrols)
		}
		if data[at+kindAt] >= firstPatrolKind {
			c.patrols = append(c.patrols, readPatrol(data[at+verticesAt:end]))
		} else {
			c.roadblockLists++
		}
		at = end
	}
	return nil
}

// readPatrol returns a patrol's vertices, without the zeros that end it or any that repeat the one before.
func readPatrol(vertices []byte) []cube {
	var patrol []cube
	for record := range slices.Chunk(vertices, cubeSize) {
		if vertex := readCube(record); vertex != (cube{}) {
			patrol = append(patrol, vertex)
		}
	}
	return slices.Compact(patrol)
}

func readObjects(records foreign.Bytes) []object {
	const (
		xAt, yAt, paletteAt = 0, 2, 7
		unitsPerBlock       = 64
		firstCarPalette     = 128
	)
	var objects []object
	for record := range slices.Chunk(records, objectSize) {
		objects = append(objects, object{
			x:           float64(record.U16(xAt)) / unitsPerBlock,
			y:           float64(record.U16(yAt)) / unitsPerBlock,
			isParkedCar: record[paletteAt] >= firstCarPalette,
		})
	}
	return objects
}

// serviceNames has the name of each group of slots in the table of services. The groups with no name are unused.
var serviceNames = [...]string{"Police", "Hospital", "", "", "Fire station", ""}

func readServices(records foreign.Bytes) []service {
	const slotsPerGroup = 6
	var services []service
	for slot := range len(records) / cubeSize {
		s := service{cube: readCube(records[slot*cubeSize:]), name: serviceNames[slot/slotsPerGroup]}
		if s.name != "" && s.cube != (cube{}) {
			services = append(services, s)
		}
	}
	return services
}

func readAreas(records foreign.Bytes) []area {
	const xAt, yAt, widthAt, heightAt, nameAt = 0, 1, 2, 3, 5
	var areas []area
	for record := range slices.Chunk(records, areaSize) {
		if record[widthAt] == 0 {
			continue // The record is unused.
		}
		areas = append(areas, area{
			name:   record.Name(nameAt, areaSize-nameAt),
			x:      int(record[xAt]),
			y:      int(record[yAt]),
			width:  int(record[widthAt]),
			height: int(record[heightAt]),
		})
	}
	return areas
}

// district returns the name of the area that holds the most of some places, or "" if none holds any.
func (c *city) district(places []cube) string {
	best := ""
	counts := map[string]int{}
	for _, p := range places {
		name := c.areaName(p.square)
		if name == "" {
			continue
		}
		counts[name]++
		if counts[name] > counts[best] {
			best = name
		}
	}
	return best
}

// areaName returns the name of the smallest area that contains a square, or "" if there is none.
func (c *city) areaName(s square) string {
	smallest := area{width: citySide, height: citySide}
	for _, a := range c.areas {
		if a.contains(s) && a.width*a.height < smallest.width*smallest.height {
			smallest = a
		}
	}
	return smallest.name
}
