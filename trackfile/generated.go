package trackfile

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
)

// The generated layout's tables. The hook's code fills the gaps between them.
const (
	generatedSines     = 0x5628
	generatedLengths   = 0x5766 // and headings, a pair to each piece
	generatedRises     = 0x5868 // and trims
	generatedScale     = 0x5A1F
	generatedSignature = "GEN\x01" // at addrSpare

	quarterTurn = HeadingSteps / 4
	riseBias    = 128
	// kerbsOnStraight is the segments for which a straight shows a red verge.
	kerbsOnStraight = 10
)

// The generated layout's limits and measures.
const (
	// MaxPieces is the room for pieces.
	MaxPieces = 76
	// MaxGeneratedSections is the room for sections.
	MaxGeneratedSections = maxSections - 1
	// HeadingSteps is the steps of a piece's heading in a full turn.
	HeadingSteps = 256
	// RiseStep is the most that the rise changes from one segment to the next.
	RiseStep = 4
)

var generatedPlaces = places{0x5728, 0x56D0, 0x56F0, 0x56E0, 0x5738}

// Piece is a straight or an even curve, in the generated layout. It turns from
// its own heading to the next piece's, by the shorter way.
type Piece struct {
	Length  byte // in segments
	Heading byte // at its start, clockwise from north
	// Rise is each segment's, once it has been reached from the last piece's.
	Rise  int8
	Trim  Point // added to each vector; from -1 to 1
	Kerbs Flags // RedLeft and RedRight
}

// Shape is the road of the generated layout.
type Shape struct {
	Pieces []Piece
	// sines is a quarter of a turn, in pairs: for Along, and for Across.
	sines [2 * (quarterTurn + 1)]byte
}

// NewShape gives a shape with no pieces, for a road of some width.
func NewShape(width int) *Shape {
	s := new(Shape)
	for i := range quarterTurn + 1 {
		sine := math.Sin(2 * math.Pi * float64(i) / HeadingSteps)
		s.sines[2*i], s.sines[2*i+1] = byte(math.Round(sine*SegmentLength)), byte(math.Round(sine*float64(width)/acrossScale))
	}
	return s
}

// Width is the road's.
func (s *Shape) Width() int { return int(s.sines[len(s.sines)-1]) * acrossScale }

func (s *Shape) sine(heading byte) (along, across int) {
	i := int(heading) % (2 * quarterTurn)
	i = 2 * min(i, 2*quarterTurn-i)
	along, across = int(int8(s.sines[i])), int(int8(s.sines[i+1]))*acrossScale
	if heading >= 2*quarterTurn {
		return -along, -across
	}
	return along, across
}

// Turn gives a piece's turn to the right, in steps.
func (s *Shape) Turn(piece int) int {
	return int(int8(s.Pieces[(piece+1)%len(s.Pieces)].Heading - s.Pieces[piece].Heading))
}

// Vector gives that of a piece's nth segment, exactly as the hook makes it.
func (s *Shape) Vector(piece, n int) Vector {
	p, before := s.Pieces[piece], int(s.Pieces[(piece+len(s.Pieces)-1)%len(s.Pieces)].Rise)
	share := (n<<8 + 0x80) / max(int(p.Length), 1)
	heading := p.Heading + byte((s.Turn(piece)*share+0x80)>>8)
	x, acrossZ := s.sine(heading)
	z, acrossX := s.sine(heading + quarterTurn)
	reach := RiseStep * (n + 1)
	rise := max(before-reach, min(int(p.Rise), before+reach))
	return Vector{Point{x, rise, z}.Add(p.Trim), Point{X: -acrossX, Z: acrossZ}}
}

func (t *Track) isGenerated() bool {
	return t.HasHook() && bytes.HasPrefix(t.at(addrSpare), []byte(generatedSignature))
}

func (t *Track) pieceCount() int { return min(int(t.Settings().VectorCount)/2, MaxPieces) }

// Shape gives the road of a track in the generated layout, or nil.
func (t *Track) Shape() *Shape {
	if !t.isGenerated() {
		return nil
	}
	s := new(Shape)
	copy(s.sines[:], t.at(generatedSines))
	for i := range t.pieceCount() {
		plan, height := t.at(generatedLengths+2*i), t.at(generatedRises+2*i)
		trim := func(shift int) int { return int(height[1]>>shift&3) - 1 }
		s.Pieces = append(s.Pieces, Piece{
			Length: plan[0], Heading: plan[1], Rise: int8(height[0] - riseBias),
			Trim: Point{X: trim(0), Z: trim(2), Y: trim(4)}, Kerbs: Flags(height[1]>>6) * RedLeft,
		})
	}
	return s
}

// SetShape stores one, of from 1 to [MaxPieces] pieces, in a track that has the
// generated layout's hook. A section's Vector is twice the number of its first piece.
func (t *Track) SetShape(s *Shape) {
	// carSize is the width of a road that is as wide on the screen as a car's size says.
	const carSize = 204
	copy(t.at(generatedSines), s.sines[:])
	t.at(generatedScale)[0] = byte(min(carSize<<8/max(s.Width(), 1), math.MaxUint8))
	pieces := s.Pieces[:min(len(s.Pieces), MaxPieces)]
	for i, p := range pieces {
		trims := (p.Trim.X + 1) | (p.Trim.Z+1)<<2 | (p.Trim.Y+1)<<4 | int(p.Kerbs/RedLeft)<<6
		copy(t.at(generatedLengths+2*i), []byte{p.Length, p.Heading})
		copy(t.at(generatedRises+2*i), []byte{byte(p.Rise) + riseBias, byte(trims)})
		t.at(generatedRises - 2)[0] = byte(p.Rise) + riseBias
		t.at(generatedLengths + 2*len(pieces))[1] = pieces[0].Heading
	}
	t.at(addrVectorCount)[0] = byte(2 * len(pieces))
}

// locate finds a section's nth segment among the pieces.
func (s *Shape) locate(section Section, n int) (piece, step int, found bool) {
	for piece = int(section.Vector) / 2; piece < len(s.Pieces); piece++ {
		if n < int(s.Pieces[piece].Length) {
			return piece, n, true
		}
		n -= int(s.Pieces[piece].Length)
	}
	return 0, 0, false
}

// vectors gives a function for the vectors of the plain or generated layout.
func (t *Track) vectors() func(s Section, n int) Vector {
	shape := t.Shape()
	return func(s Section, n int) Vector {
		if shape == nil {
			return t.Vector(t.vectorIndex(s, n))
		} else if piece, step, found := shape.locate(s, n); found {
			return shape.Vector(piece, step)
		}
		return Vector{}
	}
}

// Kerbs says which verges of a section's nth segment are red and white.
func (t *Track) Kerbs(section, n int) Flags {
	s := t.Section(section)
	kerbs := s.Flags & (RedLeft | RedRight)
	if s.Flags&Curved == 0 && n >= kerbsOnStraight {
		kerbs = 0
	}
	if shape := t.Shape(); shape != nil {
		if piece, step, found := shape.locate(s, n); found && (step < kerbsOnStraight || shape.Turn(piece) != 0) {
			kerbs |= shape.Pieces[piece].Kerbs
		}
	}
	return kerbs
}

func (l *fieldList) addGeneratedTables() {
	shape := l.Shape()
	l.add("layout", "generated, version 1", span(addrSpare, len(generatedSignature))...)
	l.unsigned("object scale", generatedScale)
	for i := range quarterTurn + 1 {
		l.unsigned(fmt.Sprintf("sine %d along", i), generatedSines+2*i)
		l.signed(fmt.Sprintf("sine %d across", i), generatedSines+2*i+1, acrossScale)
	}
	heading := func(name string, addr int) { l.add(name, degrees(int(l.at(addr)[0])<<8), addr) }
	rise := func(name string, addr int) { l.add(name, strconv.Itoa(int(l.at(addr)[0])-riseBias), addr) }
	for i, p := range shape.Pieces {
		name := fmt.Sprintf("piece %d ", i)
		l.add(name+"length", fmt.Sprintf("%d segments", p.Length), generatedLengths+2*i)
		heading(name+"heading", generatedLengths+2*i+1)
		rise(name+"rise", generatedRises+2*i)
		kerbs := [...]string{"no kerbs", "left kerb", "right kerb", "both kerbs"}[p.Kerbs/RedLeft]
		l.add(name+"trims", fmt.Sprintf("(%d, %d, %d), %s", p.Trim.X, p.Trim.Y, p.Trim.Z, kerbs), generatedRises+2*i+1)
	}
	heading("closing heading", generatedLengths+2*len(shape.Pieces)+1)
	rise("opening rise", generatedRises-2)
}

// checkPieces makes sure that the sections share out the pieces.
func (c *checker) checkPieces() {
	const cure = "build the track again from its source"
	pieces, next := c.Shape().Pieces, 0
	if size := int(c.Settings().VectorCount); size != 2*len(pieces) || size == 0 {
		c.report(Error, "sub-section", addrVectorCount, fmt.Sprintf("the piece count's byte is %d, and not twice a number from 1 to %d", size, MaxPieces), cure)
		return
	}
	last := len(pieces) - 1
	if addr := generatedLengths + 2*len(pieces) + 1; c.at(addr)[0] != pieces[0].Heading {
		c.report(Error, "sub-section", addr, "the closing heading is not that of the first piece", cure)
	}
	if addr := generatedRises - 2; int8(c.at(addr)[0]-riseBias) != pieces[last].Rise {
		c.report(Error, "sub-section", addr, "the opening rise is not that of the last piece", cure)
	}
	for i := range c.SectionCount() {
		s, first, segments := c.Section(i), next, 0
		for ; next <= last && segments < int(s.Length) && pieces[next].Length > 0; next++ {
			segments += int(pieces[next].Length)
		}
		if int(s.Vector) != 2*first || segments != int(s.Length) || i == c.SectionCount()-1 && next <= last {
			addr, _ := sectionAddresses(i, offsetVector)
			c.moveTo(i, 0)
			c.report(Error, "sub-section", addr, fmt.Sprintf("section %d does not start at piece %d and end where a piece does", i, first), cure)
			return
		}
	}
}
