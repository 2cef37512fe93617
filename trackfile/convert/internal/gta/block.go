package gta

import "github.com/revs-emu/revs/trackfile/convert/internal/foreign"

const (
	citySide = 256
	layers   = 6

	// blockMetres is the side of a block. The format has no scale, so this is the usual width of a lane.
	blockMetres = 4.0
	// heightUnits is the number of units of height in a block.
	heightUnits = 16
)

// square is a position on the map, in blocks. x grows to the east and y to the south.
type square struct{ x, y int }

func (s square) inCity() bool { return s.x >= 0 && s.x < citySide && s.y >= 0 && s.y < citySide }

// neighbour returns the next square in a direction.
func (s square) neighbour(d direction) square {
	switch d {
	case north:
		s.y--
	case south:
		s.y++
	case west:
		s.x--
	case east:
		s.x++
	}
	return s
}

// cube is the position of a block. z is its layer, counted downwards from the top.
type cube struct {
	square
	z int
}

// inMetres converts a position on the map, in blocks, to a position on the ground.
func inMetres(x, y float64) complex128 { return foreign.Place(x, -y) * blockMetres }

// direction is one of the four ways out of a square, in the order of their bits in a block.
type direction int

const (
	north direction = iota
	south
	west
	east
	directions // how many there are
)

func (d direction) opposite() direction { return d ^ 1 }

// kind says what fills a block.
type kind int

const (
	air kind = iota
	water
	roadway
	pavement
	field
	building
)

// block is the word that describes a block. Bits 0 to 3 are the directions in which
// traffic may leave it, bits 4 to 6 are its kind, and bits 8 to 13 are its slope.
type block int

func (b block) hasTraffic() bool        { return b&0x0F != 0 }
func (b block) allows(d direction) bool { return b>>d&1 != 0 }
func (b block) kind() kind              { return kind(b >> 4 & 0x07) }
func (b block) slopeCode() int          { return int(b >> 8 & 0x3F) }

// ramps lists the ranges of slope codes. A ramp climbs one block over a length of some blocks.
// Its codes number those blocks from the lowest, for a ramp that rises in each direction in turn.
var ramps = []struct{ firstCode, length int }{{1, 2}, {9, 8}, {41, 1}}

// edgeHeight returns the height of the road above the block's floor, in heightUnits, at the middle of one side.
func (b block) edgeHeight(side direction) int {
	for _, ramp := range ramps {
		n := b.slopeCode() - ramp.firstCode
		if n < 0 || n >= int(directions)*ramp.length {
			continue
		}
		uphill := direction(n / ramp.length)
		halfBlocks := 2*(n%ramp.length) + 1 // from the foot of the ramp to the middle of this block
		switch side {
		case uphill:
			halfBlocks++
		case uphill.opposite():
			halfBlocks--
		}
		return heightUnits / 2 * halfBlocks / ramp.length
	}
	return 0
}
