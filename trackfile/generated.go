package trackfile

import (
	"bytes"
	"math"
	"slices"
)

// This file models the generated layout. It must agree with the hook in roms/hook.

// These are the addresses of the generated layout's tables. The hook's code fills the gaps
// between them.
const (
	generatedSines = 0x5628
	generatedScale = 0x5A1F

	// These four tables are interleaved in pairs, so that a piece's entries are at pieceStride
	// times its index. The first piece's heading is repeated after the last piece, and the last
	// piece's rise before the first, so that the hook need not wrap its index round.
	generatedLengths     = 0x5766
	generatedHeadings    = generatedLengths + 1
	generatedRises       = 0x5868
	generatedTrims       = generatedRises + 1
	generatedOpeningRise = generatedRises - pieceStride
	pieceStride          = 2
)

// A byte of generatedTrims has four fields of two bits. Each trim is stored plus one.
const (
	trimShiftX = 0
	trimShiftZ = 2
	trimShiftY = 4
	kerbsShift = 6
	trimMask   = 0x03
)

const (
	// generatedSignature is the layout's name and version, which are stored at addrSpare.
	generatedSignature = "GEN\x01"
	// riseBias is added to a rise when it is stored.
	riseBias = 128

	quarterTurn = HeadingSteps / 4
	halfTurn    = HeadingSteps / 2
)

// These are the generated layout's limits and measures.
const (
	// MaxPieces is the number of pieces that there is room for.
	MaxPieces = 76
	// MaxGeneratedSections is the number of sections that there is room for.
	MaxGeneratedSections = sectionSlots - 1
	// HeadingSteps is the number of steps of a piece's heading in a full turn.
	HeadingSteps = 256
	// RiseStep is the most that the rise changes from one segment to the next.
	RiseStep = 4
)

var generatedTables = movableTables{
	signData: 0x5728,
	signsX:   0x56D0,
	signsY:   0x56F0,
	signsZ:   0x56E0,
	steering: 0x5738,
}

// Piece is a straight or an even curve, in the generated layout. It turns from
// its own heading to the next piece's, by the shorter way.
type Piece struct {
	// Length is the number of segments.
	Length byte
	// Heading is the direction at the piece's start, in steps clockwise from north.
	Heading byte
	// Rise is the height that each segment gains. The first few segments ease towards it
	// from the rise of the piece before, by [RiseStep] each.
	Rise int8
	// Trim is added to each segment's vector, so that the lap can close exactly.
	// Each coordinate is from -1 to 1.
	Trim Point
	// Kerbs holds [RedLeft], [RedRight], both or neither.
	Kerbs Flags
}

// Shape is the road of the generated layout.
type Shape struct {
	Pieces []Piece
	// sines has a pair of bytes for each heading in a quarter of a turn. The first is the sine
	// scaled for a vector's Along, and the second is the sine scaled for its Across.
	sines [2 * (quarterTurn + 1)]byte
}

// NewShape returns a shape with no pieces, for a road whose width is given in the track's units.
func NewShape(width int) *Shape {
	s := new(Shape)
	for i := range quarterTurn + 1 {
		sine := math.Sin(2 * math.Pi * float64(i) / HeadingSteps)
		s.sines[2*i] = byte(math.Round(sine * SegmentLength))
		s.sines[2*i+1] = byte(math.Round(sine * float64(width) / acrossScale))
	}
	return s
}

// Width returns the width of the road, in the track's units.
func (s *Shape) Width() int { return int(s.sines[len(s.sines)-1]) * acrossScale }

// sine returns the sine of a heading, scaled to a segment's length and to the road's width.
func (s *Shape) sine(heading byte) (along, across int) {
	i := int(heading) % halfTurn
	i = min(i, halfTurn-i)
	along = int(int8(s.sines[2*i]))
	across = int(int8(s.sines[2*i+1])) * acrossScale
	if heading >= halfTurn {
		return -along, -across
	}
	return along, across
}

// Turn returns how far a piece turns to the right, in steps of heading.
func (s *Shape) Turn(piece int) int {
	next := (piece + 1) % len(s.Pieces)
	return int(int8(s.Pieces[next].Heading - s.Pieces[piece].Heading))
}

// Vector returns the vector for segment n of a piece, exactly as the hook makes it.
func (s *Shape) Vector(piece, n int) Vector {
	const half = 0x80 // This is in 256ths, as share is.
	p := s.Pieces[piece]

	// The segment takes the heading that the curve has at the segment's middle.
	share := (n<<8 + half) / max(int(p.Length), 1)
	heading := p.Heading + byte((s.Turn(piece)*share+half)>>8)
	x, acrossZ := s.sine(heading)
	z, acrossX := s.sine(heading + quarterTurn)

	previous := (piece + len(s.Pieces) - 1) % len(s.Pieces)
	riseBefore := int(s.Pieces[previous].Rise)
	mostChange := RiseStep * (n + 1)
	rise := max(riseBefore-mostChange, min(int(p.Rise), riseBefore+mostChange))

	return Vector{
		Along:  Point{x, rise, z}.Add(p.Trim),
		Across: Point{X: -acrossX, Z: acrossZ},
	}
}

// locate returns the piece that holds segment n of a section, and the segment's index in that piece.
func (s *Shape) locate(section Section, n int) (piece, step int, found bool) {
	for piece = int(section.Vector) / pieceStride; piece < len(s.Pieces); piece++ {
		length := int(s.Pieces[piece].Length)
		if n < length {
			return piece, n, true
		}
		n -= length
	}
	return 0, 0, false
}

// sectionVector returns the vector for segment n of a section. It returns the zero vector if
// the section runs on past the last piece.
func (s *Shape) sectionVector(section Section, n int) Vector {
	piece, step, found := s.locate(section, n)
	if !found {
		return Vector{}
	}
	return s.Vector(piece, step)
}

func (t *Track) isGenerated() bool {
	return t.HasHook() && bytes.HasPrefix(t.at(addrSpare), []byte(generatedSignature))
}

// Shape returns the road of a track in the generated layout. It returns nil for any other layout.
func (t *Track) Shape() *Shape {
	if !t.isGenerated() {
		return nil
	}
	s := new(Shape)
	copy(s.sines[:], t.at(generatedSines))
	count := min(int(t.Settings().VectorCount)/pieceStride, MaxPieces)
	s.Pieces = slices.Grow(s.Pieces, count)
	for i := range count {
		s.Pieces = append(s.Pieces, t.piece(i))
	}
	return s
}

// SetShape stores a shape of from 1 to [MaxPieces] pieces, in a track that has the generated
// layout's hook. The caller must set each section's Vector to twice the index of its first piece.
func (t *Track) SetShape(s *Shape) {
	// The engine sizes cars and signs by the road's width on the screen. carSize is the width
	// of the road for which that needs no scaling.
	const carSize = 204
	copy(t.at(generatedSines), s.sines[:])
	scale := (carSize << 8) / max(s.Width(), 1)
	t.at(generatedScale)[0] = byte(min(scale, math.MaxUint8))

	pieces := s.Pieces[:min(len(s.Pieces), MaxPieces)]
	for i, p := range pieces {
		t.setPiece(i, p)
	}
	if len(pieces) > 0 {
		t.at(generatedOpeningRise)[0] = byte(pieces[len(pieces)-1].Rise) + riseBias
		t.at(generatedHeadings)[pieceStride*len(pieces)] = pieces[0].Heading
	}
	t.at(addrVectorCount)[0] = byte(pieceStride * len(pieces))
}

// piece returns piece i of the generated layout.
func (t *Track) piece(i int) Piece {
	offset := pieceStride * i
	trims := t.at(generatedTrims)[offset]
	trim := func(shift int) int { return int((trims>>shift)&trimMask) - 1 }
	return Piece{
		Length:  t.at(generatedLengths)[offset],
		Heading: t.at(generatedHeadings)[offset],
		Rise:    int8(t.at(generatedRises)[offset] - riseBias),
		Trim:    Point{X: trim(trimShiftX), Y: trim(trimShiftY), Z: trim(trimShiftZ)},
		Kerbs:   Flags(trims>>kerbsShift) * RedLeft,
	}
}

// setPiece stores piece i of the generated layout.
func (t *Track) setPiece(i int, p Piece) {
	trims := (p.Trim.X + 1) << trimShiftX
	trims |= (p.Trim.Y + 1) << trimShiftY
	trims |= (p.Trim.Z + 1) << trimShiftZ
	trims |= int(p.Kerbs/RedLeft) << kerbsShift

	offset := pieceStride * i
	t.at(generatedLengths)[offset] = p.Length
	t.at(generatedHeadings)[offset] = p.Heading
	t.at(generatedRises)[offset] = byte(p.Rise) + riseBias
	t.at(generatedTrims)[offset] = byte(trims)
}
