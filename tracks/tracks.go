// Package tracks holds the circuits that are built in. They are our own work.
package tracks

import (
	"math"

	"github.com/revs-emu/revs/trackfile"
)

// All builds every built-in circuit.
func All() []*trackfile.Track { return []*trackfile.Track{pinwheel()} }

// piece is a straight, or a curve through so many degrees to the right.
type piece struct {
	segments int
	degrees  float64
}

// pinwheel is a flat circuit of 2.9 km. Its second half is its first turned
// through 180 degrees, so it closes exactly.
func pinwheel() *trackfile.Track {
	half := []piece{{90, 0}, {30, 120}, {44, 0}, {22, -65}, {36, 0}, {24, 70}, {50, 0}, {20, 55}}
	b := builder{track: trackfile.New("Pinwheel"), at: trackfile.Point{X: -11000, Y: 3200, Z: -2000}}
	for _, b.mirror = range []int{1, -1} {
		b.heading = 0
		for i, p := range half {
			b.add(p, half[(i+1)%len(half)])
		}
	}
	b.track.SetSettings(trackfile.Settings{
		SectionBytes: byte(b.sections * 8), VectorCount: b.vectors,
		LapLength: uint16(b.segments), StartLine: uint16(b.segments - half[0].segments*3/4),
		ClassSeconds: [3]byte{0x10, 0x05, 0}, ClassMinutes: [3]byte{1, 1, 0},
		GearRatios: [7]byte{104, 0, 104, 70, 56, 48, 43}, GearPowers: [7]byte{162, 0, 162, 109, 87, 75, 67},
		BaseSpeeds: [3]byte{125, 136, 144}, StartPosition: 4, CarSpacing: 24, TimerAdjust: 24,
	})
	b.track.FixChecksum()
	return b.track
}

type builder struct {
	track              *trackfile.Track
	at                 trackfile.Point
	heading            float64 // degrees clockwise from north
	mirror             int     // -1 turns everything through 180 degrees
	sections, segments int
	vectors            byte
}

// toward is an offset at an angle to the heading, rounded to a multiple of unit.
func (b *builder) toward(degrees, length float64, unit int) trackfile.Point {
	sin, cos := math.Sincos((b.heading + degrees) * math.Pi / 180)
	round := func(x float64) int { return int(math.Round(x * length / float64(unit))) }
	return trackfile.Point{X: round(sin), Z: round(cos)}.Times(unit * b.mirror)
}

func (b *builder) across() trackfile.Point {
	const roadWidth = 352
	return b.toward(-90, roadWidth, 4)
}

func (b *builder) add(p, next piece) {
	s := trackfile.Section{
		Length: byte(p.segments), Inner: b.at, Outer: b.at.Add(b.across()),
		Vector: b.vectors, Sign: byte(b.sections), ListSize: 3,
	}
	b.track.SetSign(b.sections, b.sign(p, next))
	b.track.SetSteering(b.sections, guide(&s, p, next))
	b.track.SetSection(b.sections, s)
	step := p.degrees / float64(p.segments)
	for i := range p.segments {
		along := b.toward(step/2, trackfile.SegmentLength, 1)
		b.heading += step
		b.at = b.at.Add(along)
		if p.degrees != 0 || i == 0 {
			b.track.SetVector(b.vectors, trackfile.Vector{Along: along, Across: b.across()})
			b.vectors++
		}
	}
	b.sections++
	b.segments += p.segments
}

// sign warns of the next corner from beside a straight, and stands outside the
// middle of a corner.
func (b *builder) sign(p, next piece) trackfile.Sign {
	sign := trackfile.Sign{Object: trackfile.SignStraight, Section: byte(b.sections)}
	ahead, aside := float64(p.segments*trackfile.SegmentLength)/2, -800.0
	if p.degrees < 0 {
		aside = 450
	}
	if next.degrees > 0 {
		sign.Object = trackfile.SignRightTurn
	} else if next.degrees < 0 {
		sign.Object = trackfile.SignLeftTurn
	}
	sign.Offset = b.toward(0, ahead, 64).Add(b.toward(90, aside, 64)).Add(trackfile.Point{Y: 128})
	return sign
}

// guide sets a section's verges and markers and what the other drivers do in
// it, and gives their steering.
func guide(s *trackfile.Section, p, next piece) trackfile.Steering {
	const hold, right, left, cornerSpeed = 0x14, 0x33, 0x38, 128
	if p.degrees == 0 {
		s.Flags, s.Turn, s.Speed = trackfile.RedMarkers|trackfile.MarkersLeft, byte(p.segments-6), cornerSpeed
		if next.degrees < 0 {
			s.Flags ^= trackfile.MarkersLeft | trackfile.MarkersRight
			return hold | 1
		}
		return hold
	}
	s.Flags, s.Turn, s.Speed = trackfile.Curved|trackfile.SpeedLimit|trackfile.RedMarkers, byte(p.segments+14), byte(p.segments)
	if p.degrees < 0 {
		s.Flags |= trackfile.RedLeft | trackfile.MarkersLeft
		return left
	}
	s.Flags |= trackfile.RedRight | trackfile.MarkersRight
	return right
}
