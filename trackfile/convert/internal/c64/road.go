package c64

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// A track that has code does not store the direction of each segment. Its code generates them from two groups of
// tables. These are the tables' offsets in a BBC Micro track, and a Revs+ track has them at or near the same offsets.
const (
	// The first group describes sub-sections, which are runs of segments that bend at a steady rate.
	turnsHighAt    = 0x128
	turnsLowAt     = 0x228
	slopeChangesAt = 0x328
	subLengthsAt   = 0x428

	// The second group says how each section starts.
	slopesAt       = 0x528
	headingsLowAt  = 0x546
	headingsHighAt = 0x564
	configsAt      = 0x582
)

// A section's configuration byte has some flags, and above them the number of its first sub-section.
const (
	configStraight = 1 << 0
	configSubShift = 2
	maxSubSections = 64
)

// tableShifts says how many bytes each group of tables is from its usual offset.
type tableShifts struct{ subSections, sections int }

// generatedRoad returns the road that a track's code would generate.
// It guesses any section that the tables do not explain from that section's ends, and returns how many it guessed.
func (m trackImage) generatedRoad(t *trackfile.Track) (road trackfile.Road, guessed int) {
	shifts := m.findTables(t)
	sketch := t.Sketch()
	for i := range t.SectionCount() {
		segments := m.generateSection(t, i, shifts)
		if segments == nil {
			segments = sketch[len(road):][:t.Section(i).Length]
			guessed++
		}
		road = append(road, segments...)
	}
	return road, guessed
}

// findTables returns the shifts with which the most sections lead to the start of the next.
func (m trackImage) findTables(t *trackfile.Track) tableShifts {
	const maxShift = 24
	// The first of equally good shifts is taken, so no shift at all is tried first.
	var candidates []int
	for shift := 0; shift <= maxShift; shift++ {
		candidates = append(candidates, shift)
	}
	for shift := -maxShift; shift < 0; shift++ {
		candidates = append(candidates, shift)
	}

	var best tableShifts
	mostFits := 0
	for _, sectionShift := range candidates {
		for _, subSectionShift := range candidates {
			shifts := tableShifts{subSections: subSectionShift, sections: sectionShift}
			if fits := m.countFits(t, shifts); fits > mostFits {
				best = shifts
				mostFits = fits
			}
			if mostFits == t.SectionCount() {
				return best
			}
		}
	}
	return best
}

// countFits counts the sections that lead to the start of the next, if the tables have some shifts.
// Most shifts are hopeless, so it gives up once the misses are a few more than the fits.
func (m trackImage) countFits(t *trackfile.Track, shifts tableShifts) int {
	const maxExtraMisses = 3
	fits, misses := 0, 0
	for i := 0; i < t.SectionCount() && misses < fits+maxExtraMisses; i++ {
		if m.generateSection(t, i, shifts) != nil {
			fits++
		} else {
			misses++
		}
	}
	return fits
}

// generateSection returns the segments of section i, or nil unless they end near the start of the next section.
// What little they miss by is shared out along the section.
func (m trackImage) generateSection(t *trackfile.Track, i int, shifts tableShifts) trackfile.Road {
	// The miss that is allowed, in the track's units, has a fixed part and a part for each segment.
	const planTolerance, heightTolerance, tolerancePerSegment = 40, 100, 2
	s := t.Section(i)
	length := int(s.Length)
	if length == 0 {
		return nil
	}
	joints := m.traceSection(s, i, shifts)
	end := joints[length]
	toNext := t.Section((i + 1) % t.SectionCount()).Inner.Sub(s.Inner).Wrapped()
	planMiss := racing.Plan(toNext) - end.at
	heightMiss := toNext.Y - end.height
	if cmplx.Abs(planMiss) > float64(planTolerance+tolerancePerSegment*length) ||
		max(heightMiss, -heightMiss) > heightTolerance+tolerancePerSegment*length {
		return nil
	}

	var road trackfile.Road
	for n, j := range joints[:length] {
		at := j.at + planMiss*complex(float64(n)/float64(length), 0)
		inner := s.Inner.Add(trackPoint(at, j.height+heightMiss*n/length))
		road = append(road, trackfile.Segment{Section: i, Inner: inner, Outer: inner.Add(trackPoint(j.across, 0))})
	}
	return road
}

// trackPoint converts a position in plan and a height, both in the track's units, to a point.
func trackPoint(at complex128, height int) trackfile.Point {
	return trackfile.Point{X: int(imag(at)), Y: height, Z: int(real(at))}
}

// joint is where one segment ends and the next begins, relative to the start of their section.
type joint struct {
	at     complex128 // on the inner verge
	across complex128 // from there to the outer verge
	height int
}

// traceSection follows the tables for s, which is section i. It returns the start of each segment, and then the end.
func (m trackImage) traceSection(s trackfile.Section, i int, shifts tableShifts) []joint {
	const fullTurn = 1 << 16
	row := shifts.sections + i
	heading := int(m[headingsHighAt+row])<<8 | int(m[headingsLowAt+row])
	slope := int8(m[slopesAt+row])
	config := m[configsAt+row]
	subSection := int(config >> configSubShift)
	segmentsDone := 0 // in the current sub-section

	across := racing.Plan(s.Outer.Sub(s.Inner).Wrapped())
	width := cmplx.Abs(across)
	joints := []joint{{across: across}}
	for n := range int(s.Length) {
		// Unless the section is generated throughout, only its first segment takes a step through the tables.
		if config&configStraight == 0 && (n == 0 || s.Flags&trackfile.Generated != 0) {
			subRow := shifts.subSections + subSection%maxSubSections
			heading += int(m[turnsHighAt+subRow])<<8 | int(m[turnsLowAt+subRow])
			slope += int8(m[slopeChangesAt+subRow])
			segmentsDone++
			if segmentsDone >= int(m[subLengthsAt+subRow]) {
				subSection++
				segmentsDone = 0
			}
		}
		ahead := cmplx.Rect(1, 2*math.Pi*float64(heading)/fullTurn)
		joints = append(joints, joint{
			at:     joints[n].at + ahead*trackfile.SegmentLength,
			across: ahead * complex(0, -width),
			height: joints[n].height + int(slope),
		})
	}
	return joints
}
