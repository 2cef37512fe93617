package trackfile

import (
	"encoding/binary"
	"fmt"
)

// The sizes of the tables.
const (
	// MaxPlainSections is the room for sections in the plain layout.
	MaxPlainSections = 26
	// SignCount is the number of signs.
	SignCount = 16

	sectionSize = 8
	maxSections = 256 / sectionSize
)

// The road's measurements.
const (
	// SegmentLength is the length of a segment, in the track's units.
	SegmentLength = 120
	// LongestSection is the most segments that a section can safely have.
	LongestSection = 206
	// MetresPerUnit makes Silverstone's 1,024 segments its real 4.72 km.
	MetresPerUnit = 0.0384
	// MetresPerHeight is the size of a unit of y, which the engine divides by 8 to draw.
	MetresPerHeight = MetresPerUnit / 8
	// acrossScale is the road's width over a vector's Across.
	acrossScale = 4
)

// Point is a place or an offset: x east, y up, z north.
type Point struct{ X, Y, Z int }

// Add gives p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y, p.Z + q.Z} }

// Sub gives p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }

// Times gives p multiplied by n.
func (p Point) Times(n int) Point { return Point{p.X * n, p.Y * n, p.Z * n} }

// Flags are a section's flags.
type Flags byte

// The flags.
const (
	Curved       Flags = 0x01 // a vector for each segment, not one for the section
	RedLeft      Flags = 0x02 // the left verge is red and white, not black and white
	RedRight     Flags = 0x04
	MarkersRight Flags = 0x08
	MarkersLeft  Flags = 0x10
	RedMarkers   Flags = 0x20
	Generated    Flags = 0x40 // in the extra layout: the hook makes a vector for each segment
	SpeedLimit   Flags = 0x80 // the section before gives the other drivers a speed for this one
)

// Section is a straight or a curve. The "inner" verge is on the driver's
// right, whichever way the circuit turns.
type Section struct {
	Flags  Flags
	Length byte  // in segments
	Inner  Point // where the right verge starts; each coordinate has 16 bits
	Outer  Point // where the left verge starts; its Y is Inner's
	Vector byte  // the index of the first segment's vector
	Sign   byte  // 0 to 15: the sign that is shown from here
	// ListSize is how many sections ahead are drawn, in its low three bits.
	ListSize byte
	// Turn and Speed guide the other drivers. In a straight they are the
	// segment at which to turn in and the speed for the next section; in a
	// curve, the segments for which to steer and when to steer out.
	Turn, Speed byte
}

// The offsets in a section's two entries. A coordinate has a byte in each.
const (
	offsetFlags  = 0 // low; high has the sign and list size
	offsetInnerX = 1
	offsetInnerY = 2
	offsetInnerZ = 3
	offsetOuterX = 4
	offsetVector = 5 // low; high has Turn
	offsetOuterZ = 6
	offsetLength = 7 // low; high has Speed
)

// SectionCount is the number of sections that the track says it has.
func (t *Track) SectionCount() int {
	return (int(t.at(addrSettings)[0]) + sectionSize - 1) / sectionSize
}

// Segments is the sum of the sections' lengths.
func (t *Track) Segments() int {
	total := 0
	for i := range t.SectionCount() {
		total += int(t.Section(i).Length)
	}
	return total
}

func (t *Track) sectionEntries(i int) (low, high []byte) {
	offset := i & (maxSections - 1) * sectionSize
	return t.at(addrSectionsLow + offset), t.at(addrSectionsHigh + offset)
}

// Section gives a section, from 0 to 31.
func (t *Track) Section(i int) Section {
	low, high := t.sectionEntries(i)
	word := func(offset int) int { return int(int8(high[offset]))<<8 | int(low[offset]) }
	return Section{
		Flags: Flags(low[offsetFlags]), Length: low[offsetLength], Vector: low[offsetVector],
		Inner: Point{word(offsetInnerX), word(offsetInnerY), word(offsetInnerZ)},
		Outer: Point{word(offsetOuterX), word(offsetInnerY), word(offsetOuterZ)},
		Sign:  high[offsetFlags] >> 4, ListSize: high[offsetFlags] & 0x0F,
		Turn: high[offsetVector], Speed: high[offsetLength],
	}
}

// SetSection stores a section.
func (t *Track) SetSection(i int, s Section) {
	low, high := t.sectionEntries(i)
	for offset, word := range [sectionSize]int{
		offsetFlags:  int(s.Sign<<4|s.ListSize&0x0F)<<8 | int(s.Flags),
		offsetInnerX: s.Inner.X, offsetInnerY: s.Inner.Y, offsetInnerZ: s.Inner.Z,
		offsetOuterX: s.Outer.X, offsetOuterZ: s.Outer.Z,
		offsetVector: int(s.Turn)<<8 | int(s.Vector),
		offsetLength: int(s.Speed)<<8 | int(s.Length),
	} {
		low[offset], high[offset] = byte(word), byte(word>>8)
	}
}

// Vector is the shape of one segment.
type Vector struct {
	Along  Point // from its start to its end on the right verge; 8 bits each
	Across Point // from its end to the left verge; multiples of 4, with no Y
}

// Vector gives an entry of the plain layout's vector tables.
func (t *Track) Vector(i byte) Vector {
	get := func(table int) int { return int(int8(t.at(table)[i])) }
	return Vector{
		Along:  Point{get(addrAlongX), get(addrAlongY), get(addrAlongZ)},
		Across: Point{X: get(addrAcrossX), Z: get(addrAcrossZ)}.Times(acrossScale),
	}
}

// SetVector stores one.
func (t *Track) SetVector(i byte, v Vector) {
	t.at(addrAlongX)[i], t.at(addrAlongY)[i], t.at(addrAlongZ)[i] = byte(v.Along.X), byte(v.Along.Y), byte(v.Along.Z)
	t.at(addrAcrossX)[i], t.at(addrAcrossZ)[i] = byte(v.Across.X/acrossScale), byte(v.Across.Z/acrossScale)
}

// Object is what a sign shows.
type Object byte

// The objects. The field has room for two more, which the engine does not have.
const (
	SignStraight Object = iota
	SignStartFlag
	SignBlank
	SignChicane
	SignRightTurn
	SignLeftTurn
)

func (o Object) String() string {
	names := [...]string{"straight", "start flag", "blank", "chicane", "right turn", "left turn"}
	if int(o) < len(names) {
		return names[o]
	}
	return fmt.Sprintf("unknown object %d", byte(o))
}

// Sign is a road sign.
type Sign struct {
	Object  Object
	Section byte  // the section from whose Inner it is placed
	Offset  Point // X and Z are multiples of 64 and Y of 16; 8 bits each
}

const signScaleXZ, signScaleY = 64, 16

// Sign gives a sign, from 0 to 15.
func (t *Track) Sign(i int) Sign {
	p, i := t.places(), i&(SignCount-1)
	get := func(table int) int { return int(int8(t.at(table)[i])) }
	data := t.at(p.signData)[i]
	return Sign{
		Object(data % sectionSize), data / sectionSize,
		Point{get(p.signsX) * signScaleXZ, get(p.signsY) * signScaleY, get(p.signsZ) * signScaleXZ},
	}
}

// SetSign stores one.
func (t *Track) SetSign(i int, s Sign) {
	p, i := t.places(), i&(SignCount-1)
	t.at(p.signData)[i] = s.Section*sectionSize | byte(s.Object)%sectionSize
	t.at(p.signsX)[i] = byte(s.Offset.X / signScaleXZ)
	t.at(p.signsY)[i] = byte(s.Offset.Y / signScaleY)
	t.at(p.signsZ)[i] = byte(s.Offset.Z / signScaleXZ)
}

// Steering is the other drivers' line through a section. Bit 0 is set to steer
// right; bit 1 is clear to scale the amount by their speed; the rest is the amount.
type Steering byte

// Steering gives a section's steering.
func (t *Track) Steering(section int) Steering {
	return Steering(t.at(t.places().steering)[section&(maxSections-1)])
}

// SetSteering stores it.
func (t *Track) SetSteering(section int, s Steering) {
	t.at(t.places().steering)[section&(maxSections-1)] = byte(s)
}

// Settings are the values at the end of a track, in the file's order. Arrays
// of three go by class: Novice, Amateur, Professional. Arrays of seven go by
// gear: reverse, neutral, first to fifth.
type Settings struct {
	SectionBytes byte   // the number of sections, times 8
	VectorCount  byte   // vector indices wrap round at this; 0 is 256
	LapLength    uint16 // in segments
	StartLine    uint16 // the lap's length, less the start line's distance from section 0
	// A driver who qualifies faster than a class's time moves up from it. BCD.
	ClassSeconds, ClassMinutes [3]byte
	GearRatios, GearPowers     [7]byte
	BaseSpeeds                 [3]byte // of the other drivers
	StartPosition              byte    // the player's place in the field for qualifying
	CarSpacing                 byte    // in qualifying
	TimerAdjust                byte    // every so many loops the clock jumps; 255 is never
	RaceSlowdown               byte    // taken off the other drivers' speed in a race
}

// Settings gives the track's settings.
func (t *Track) Settings() (s Settings) {
	_, _ = binary.Decode(t.at(addrSettings), binary.LittleEndian, &s) // no track is too short
	return s
}

// SetSettings stores them.
func (t *Track) SetSettings(s Settings) {
	_, _ = binary.Encode(t.at(addrSettings), binary.LittleEndian, &s) // no track is too short
}
