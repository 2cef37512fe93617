package trackfile

import (
	"fmt"
	"strings"
)

// These are the sizes of the tables.
const (
	// MaxPlainSections is the number of sections that the plain layout has room for.
	MaxPlainSections = 26
	// SignCount is the number of signs that every track has.
	SignCount = 16

	// sectionSize is the number of bytes that a section has in each of its two tables.
	sectionSize = 8
	// sectionSlots is the number of sections that the engine's one-byte offset can reach.
	sectionSlots = 256 / sectionSize
)

// These are the road's measurements.
const (
	// SegmentLength is the length of a segment, in the track's units.
	SegmentLength = 120
	// LongestSection is the most segments that a section can safely have.
	LongestSection = 206
	// MetresPerUnit is the size of a unit of x or z. It makes Silverstone's 1,024 segments
	// its real 4.72 km.
	MetresPerUnit = 0.0384
	// MetresPerHeight is the size of a unit of y. The engine divides heights by 8 to draw them.
	MetresPerHeight = MetresPerUnit / 8

	// acrossScale is the factor by which a vector's Across is reduced to fit in bytes.
	acrossScale = 4
)

// Flags are a section's flags.
type Flags byte

// These are the flags.
const (
	Curved       Flags = 0x01 // Each segment has its own vector. Otherwise one serves the whole section.
	RedLeft      Flags = 0x02 // The left verge is red and white, instead of black and white.
	RedRight     Flags = 0x04 // The right verge is red and white.
	MarkersRight Flags = 0x08 // There are corner markers on the right.
	MarkersLeft  Flags = 0x10 // There are corner markers on the left.
	RedMarkers   Flags = 0x20 // The corner markers are red.
	Generated    Flags = 0x40 // In the extra layout, the hook makes a vector for each segment.
	SpeedLimit   Flags = 0x80 // The other drivers keep to the Speed of the straight before.
)

// flagNames describes every flag but Curved, which has a word for being clear too.
var flagNames = []struct {
	flag Flags
	name string
}{
	{RedLeft, "red left verge"},
	{RedRight, "red right verge"},
	{MarkersRight, "markers on the right"},
	{MarkersLeft, "markers on the left"},
	{RedMarkers, "red markers"},
	{Generated, "generated"},
	{SpeedLimit, "speed limit"},
}

// String describes the flags, as in "curved, red left verge".
func (f Flags) String() string {
	names := []string{"straight"}
	if f&Curved != 0 {
		names[0] = "curved"
	}
	for _, entry := range flagNames {
		if f&entry.flag != 0 {
			names = append(names, entry.name)
		}
	}
	return strings.Join(names, ", ")
}

// Section is a straight or a curve. The "inner" verge is on the driver's
// right, whichever way the circuit turns.
type Section struct {
	Flags  Flags
	Length byte  // Length is the number of segments.
	Inner  Point // Inner is where the right verge starts. Each coordinate has 16 bits.
	Outer  Point // Outer is where the left verge starts. Its Y is not stored, and is that of Inner.
	Vector byte  // Vector is the index of the first segment's vector.
	Sign   byte  // Sign is the number of the sign that is shown from here, from 0 to 15.
	// ListSize holds, in its low three bits, the number of distant sections that are drawn.
	ListSize byte
	// Turn and Speed guide the other drivers. In a straight, Turn is the segment at which they
	// turn in, and Speed is their speed for the next section. In a curve, Turn is the number of
	// segments for which they steer, and Speed says when they steer out.
	Turn, Speed byte
}

// A section has an entry in each of two tables, called low and high. These are the offsets in
// both entries. A coordinate has its low byte in one entry and its high byte in the other.
const (
	offsetFlags  = 0 // The high entry has Sign and ListSize here.
	offsetInnerX = 1
	offsetInnerY = 2
	offsetInnerZ = 3
	offsetOuterX = 4
	offsetVector = 5 // The high entry has Turn here.
	offsetOuterZ = 6
	offsetLength = 7 // The high entry has Speed here.
)

// Sign and ListSize share a byte.
const (
	signShift    = 4
	listSizeMask = 0x0F
)

// SectionCount returns the number of sections that the track says it has.
func (t *Track) SectionCount() int {
	return (int(t.at(addrSectionBytes)[0]) + sectionSize - 1) / sectionSize
}

// Segments returns the sum of the sections' lengths.
func (t *Track) Segments() int {
	total := 0
	for i := range t.SectionCount() {
		total += int(t.Section(i).Length)
	}
	return total
}

// sectionAddresses returns the addresses of one offset in a section's low and high entries.
func sectionAddresses(section, offset int) (low, high int) {
	offset += section * sectionSize
	return addrSectionsLow + offset, addrSectionsHigh + offset
}

// sectionEntries returns the two entries of section i. The index wraps round, as in the engine.
func (t *Track) sectionEntries(i int) (low, high []byte) {
	lowAddr, highAddr := sectionAddresses(i&(sectionSlots-1), 0)
	return t.at(lowAddr), t.at(highAddr)
}

// Section returns section i, where i is from 0 to 31.
func (t *Track) Section(i int) Section {
	low, high := t.sectionEntries(i)
	coordinate := func(offset int) int { return int(int8(high[offset]))<<8 | int(low[offset]) }
	return Section{
		Flags:    Flags(low[offsetFlags]),
		Length:   low[offsetLength],
		Inner:    Point{coordinate(offsetInnerX), coordinate(offsetInnerY), coordinate(offsetInnerZ)},
		Outer:    Point{coordinate(offsetOuterX), coordinate(offsetInnerY), coordinate(offsetOuterZ)},
		Vector:   low[offsetVector],
		Sign:     high[offsetFlags] >> signShift,
		ListSize: high[offsetFlags] & listSizeMask,
		Turn:     high[offsetVector],
		Speed:    high[offsetLength],
	}
}

// SetSection stores section i.
func (t *Track) SetSection(i int, s Section) {
	low, high := t.sectionEntries(i)
	setCoordinate := func(offset, value int) {
		low[offset] = byte(value)
		high[offset] = byte(value >> 8)
	}
	setCoordinate(offsetInnerX, s.Inner.X)
	setCoordinate(offsetInnerY, s.Inner.Y)
	setCoordinate(offsetInnerZ, s.Inner.Z)
	setCoordinate(offsetOuterX, s.Outer.X)
	setCoordinate(offsetOuterZ, s.Outer.Z)
	low[offsetFlags] = byte(s.Flags)
	low[offsetVector] = s.Vector
	low[offsetLength] = s.Length
	high[offsetFlags] = s.Sign<<signShift | s.ListSize&listSizeMask
	high[offsetVector] = s.Turn
	high[offsetLength] = s.Speed
}

// Vector is the shape of one segment.
type Vector struct {
	// Along leads from the segment's start to its end, on the right verge. Each coordinate has 8 bits.
	Along Point
	// Across leads from that end to the left verge. Its X and Z are multiples of 4, and its Y is 0.
	Across Point
}

// Vector returns entry i of the plain layout's vector tables.
func (t *Track) Vector(i byte) Vector {
	entry := func(table int) int { return t.signedAt(table + int(i)) }
	return Vector{
		Along:  Point{entry(addrAlongX), entry(addrAlongY), entry(addrAlongZ)},
		Across: Point{X: entry(addrAcrossX), Z: entry(addrAcrossZ)}.Times(acrossScale),
	}
}

// SetVector stores entry i of the plain layout's vector tables.
func (t *Track) SetVector(i byte, v Vector) {
	t.at(addrAlongX)[i] = byte(v.Along.X)
	t.at(addrAlongY)[i] = byte(v.Along.Y)
	t.at(addrAlongZ)[i] = byte(v.Along.Z)
	t.at(addrAcrossX)[i] = byte(v.Across.X / acrossScale)
	t.at(addrAcrossZ)[i] = byte(v.Across.Z / acrossScale)
}

// vectorCount returns the number of vectors. A stored count of 0 means 256.
func (t *Track) vectorCount() int {
	if count := t.at(addrVectorCount)[0]; count != 0 {
		return int(count)
	}
	return 256
}

// Object is the picture that a sign shows.
type Object byte

// These are the objects. A sign's three bits have room for two more, which the engine does not have.
const (
	SignStraight Object = iota
	SignStartFlag
	SignBlank
	SignChicane
	SignRightTurn
	SignLeftTurn
)

// String returns the object's name.
func (o Object) String() string {
	names := [...]string{"straight", "start flag", "blank", "chicane", "right turn", "left turn"}
	if int(o) < len(names) {
		return names[o]
	}
	return fmt.Sprintf("unknown object %d", byte(o))
}

// Sign is a road sign.
type Sign struct {
	Object Object
	// Section is the section from whose Inner point the sign's offset is measured.
	Section byte
	// Offset is stored as three signed bytes. X and Z are multiples of 64, and Y is a multiple of 16.
	Offset Point
}

const (
	signScaleXZ = 64
	signScaleY  = 16

	// A sign's object and section share a byte.
	objectMask       = 0x07
	signSectionShift = 3
)

// Sign returns sign i, where i is from 0 to 15.
func (t *Track) Sign(i int) Sign {
	i &= SignCount - 1
	tables := t.tables()
	data := t.at(tables.signData)[i]
	return Sign{
		Object:  Object(data & objectMask),
		Section: data >> signSectionShift,
		Offset: Point{
			X: t.signedAt(tables.signsX+i) * signScaleXZ,
			Y: t.signedAt(tables.signsY+i) * signScaleY,
			Z: t.signedAt(tables.signsZ+i) * signScaleXZ,
		},
	}
}

// SetSign stores sign i.
func (t *Track) SetSign(i int, s Sign) {
	i &= SignCount - 1
	tables := t.tables()
	t.at(tables.signData)[i] = s.Section<<signSectionShift | byte(s.Object)&objectMask
	t.at(tables.signsX)[i] = byte(s.Offset.X / signScaleXZ)
	t.at(tables.signsY)[i] = byte(s.Offset.Y / signScaleY)
	t.at(tables.signsZ)[i] = byte(s.Offset.Z / signScaleXZ)
}

// SignsShown returns the numbers of the signs that can be seen, in order. A section shows its
// own sign until the car has passed it, and then shows the next sign.
func (t *Track) SignsShown() (signs []int) {
	var shown [SignCount]bool
	for i := range t.SectionCount() {
		own := t.Section(i).Sign
		shown[own] = true
		shown[(own+1)%SignCount] = true
	}
	for i := range shown {
		if shown[i] {
			signs = append(signs, i)
		}
	}
	return signs
}

// Steering is the other drivers' line through a section. Bit 0 is set to steer right. Bit 1 is
// clear to scale the amount by their speed. The other six bits are the amount.
type Steering byte

const (
	steerRight       = 0x01
	steerUnscaled    = 0x02
	steerAmountShift = 2
)

// String describes the steering, as in "12 to the right".
func (s Steering) String() string {
	side := "left"
	if s&steerRight != 0 {
		side = "right"
	}
	text := fmt.Sprintf("%d to the %s", s>>steerAmountShift, side)
	if s&steerUnscaled == 0 {
		text += ", scaled by speed"
	}
	return text
}

// Steering returns the steering for a section.
func (t *Track) Steering(section int) Steering {
	return Steering(t.at(t.tables().steering)[section&(sectionSlots-1)])
}

// SetSteering stores the steering for a section.
func (t *Track) SetSteering(section int, s Steering) {
	t.at(t.tables().steering)[section&(sectionSlots-1)] = byte(s)
}
