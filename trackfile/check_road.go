package trackfile

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// These are the limits on a road's shape. The limit for each warning lies a little beyond
// the worst case in the six released tracks.
const (
	// A gap is the distance from the end of a section to the start of the next, in units.
	gapWarning, gapError = 24, SegmentLength / 2
	// A kink is the change of heading from one segment to the next, in degrees.
	kinkWarning, kinkError = 30, 45
	// A crest is the change of rise from one segment to the next, in units.
	crestWarning, crestError = 16, 48
	// Skew is how far the line across the road is from a right angle, in degrees.
	skewWarning, skewError = 30, 60

	// A segment's length gets a warning outside this range, and is an error if it is
	// over lengthError from SegmentLength.
	shortestSegment, longestSegment = 100, 150
	lengthError                     = SegmentLength / 2

	// The road's width gets a warning outside this range, and is an error if it is
	// over widthError doublings or halvings from usualWidth.
	narrowest, widest = 200, 512
	usualWidth        = 352
	widthError        = 1.5

	// carWidth is how near the engine lets a car come to a sign before they touch.
	carWidth = 37
)

// errorAbove returns Error if a value is over a limit, and otherwise Warning.
func errorAbove(value, limit float64) Severity {
	if value > limit {
		return Error
	}
	return Warning
}

// turnBetween returns the angle from one direction to another, in degrees clockwise.
func turnBetween(from, to Point) float64 {
	return -cmplx.Phase(to.plan()*cmplx.Conj(from.plan())) * 180 / math.Pi
}

// place is a segment of the road, with its index in its section.
type place struct {
	Segment
	index int
}

func (p place) String() string { return fmt.Sprintf("section %d, segment %d", p.Section, p.index) }

// addressToBlame returns the address of the byte that most decides the shape of a segment.
// table is the plain layout's vector table for the coordinate in question. In the other layouts
// it only chooses between the segment's rise and its heading.
func (c *checker) addressToBlame(p place, table int) int {
	isRise := table == addrAlongY
	switch c.layout {
	case Plain:
		return table + int(c.vectorIndex(c.Section(p.Section), p.index))
	case GeneratedLayout:
		piece, _, _ := c.Shape().locate(c.Section(p.Section), p.index)
		if isRise {
			return generatedRises + pieceStride*piece
		}
		return generatedHeadings + pieceStride*piece
	case Extra:
		if p.index == 0 {
			return extraHeadingHigh + p.Section
		}
		sub := c.subSectionAt(p.Section, p.index)
		if isRise {
			return extraSlopeChange + sub
		}
		return extraTurnHigh + sub
	}
	low, _ := sectionAddresses(p.Section, offsetFlags)
	return low
}

// reportOnce adds a problem, unless the current section already has one of the same kind.
// One wrong byte can spoil many segments.
func (c *checker) reportOnce(severity Severity, kind string, addr int, message, cure string) {
	isRepeat := func(p Problem) bool { return p.Kind == kind && p.Section == c.section }
	if !slices.ContainsFunc(c.problems, isRepeat) {
		c.report(severity, kind, addr, message, cure)
	}
}

// checkRoad checks each segment, and how it joins the one before.
func (c *checker) checkRoad(road Road) {
	index := 0
	for i, segment := range road {
		before := road[(i+len(road)-1)%len(road)]
		if before.Section != segment.Section {
			index = 0
		}
		c.moveTo(segment.Section, index)
		if index == 0 {
			c.checkJoin(before, segment, i == 0)
		}
		p := place{segment, index}
		c.checkSegment(p)
		if hasDirection := p.Along.plan() != 0; hasDirection {
			c.checkBend(before, p)
		}
		index++
	}
}

// checkRange looks for coordinates that overflow. The engine uses only their
// differences, so a road may run off one end of their range and on at the other,
// as the Nürburgring does. It must not span more than the whole range.
func (c *checker) checkRange(road Road) {
	road = road.Unwrapped()
	c.checkAxis(road, "x", offsetInnerX, func(p Point) int { return p.X })
	c.checkAxis(road, "y", offsetInnerY, func(p Point) int { return p.Y })
	c.checkAxis(road, "z", offsetInnerZ, func(p Point) int { return p.Z })
}

// checkAxis checks the range of one coordinate of an unwrapped road.
func (c *checker) checkAxis(road Road, name string, offset int, coordinate func(Point) int) {
	lowest, highest := math.MaxInt, math.MinInt
	firstToOverflow := nowhere
	for _, s := range road {
		inner, outer := coordinate(s.Inner), coordinate(s.Outer)
		lowest = min(lowest, inner, outer)
		highest = max(highest, inner, outer)
		if firstToOverflow < 0 && (lowest < math.MinInt16 || highest > math.MaxInt16) {
			firstToOverflow = s.Section
		}
	}
	if firstToOverflow < 0 {
		return
	}
	_, addr := sectionAddresses(firstToOverflow, offset)
	if span := highest - lowest; span > math.MaxUint16 {
		c.report(Error, "overflow", addr,
			fmt.Sprintf("the circuit spans %d units in %s, and coordinates overflow past 65535 (2.5 km)", span, name),
			"shrink it")
		return
	}
	c.report(Warning, "overflow", addr,
		fmt.Sprintf("in section %d the %s coordinate overflows 16 bits and wraps round; "+
			"the engine copes, but other tools may not", firstToOverflow, name),
		fmt.Sprintf("add %d to every section's %s, to centre the circuit", -(lowest+highest)/2, name))
}

// checkJoin checks that the first segment of a section starts where the segment before it ends.
func (c *checker) checkJoin(before, first Segment, closesLap bool) {
	gap := first.Inner.Sub(before.End()).Wrapped()
	if gap.length() <= gapWarning {
		return
	}
	// The coordinate that is furthest out gets the blame.
	offset := offsetInnerX
	switch {
	case math.Abs(float64(gap.Y)) > cmplx.Abs(gap.plan()):
		offset = offsetInnerY
	case gap.Z*gap.Z > gap.X*gap.X:
		offset = offsetInnerZ
	}
	addr, _ := sectionAddresses(first.Section, offset)
	severity := errorAbove(gap.length(), gapError)
	message := fmt.Sprintf("section %d starts (%d, %d, %d) from the end of section %d, a gap of %.0f units",
		first.Section, gap.X, gap.Y, gap.Z, before.Section, gap.length())
	if closesLap {
		c.report(severity, "not-closed", addr,
			"the lap does not close: "+message,
			"change the lengths or turns of the sections until the last ends where the first starts")
		return
	}
	end := before.End().Wrapped()
	c.report(severity, "gap", addr, message,
		fmt.Sprintf("start it at (%d, %d, %d), or mend the shape or length of section %d",
			end.X, end.Y, end.Z, before.Section))
}

// checkSegment checks the length of a segment, and the line across the road at its start.
func (c *checker) checkSegment(p place) {
	length := cmplx.Abs(p.Along.plan())
	if length < shortestSegment || length > longestSegment {
		severity := errorAbove(math.Abs(length-SegmentLength), lengthError)
		c.reportOnce(severity, "segment-length", c.addressToBlame(p, addrAlongX),
			fmt.Sprintf("%v is %.0f units long", p, length),
			fmt.Sprintf("make its vector about %d long", SegmentLength))
		return
	}

	// The section stores its first segment's left verge. The others come from the vector before.
	// Finding its address is slow, so that waits until there is a problem.
	address := func() int {
		if p.index > 0 {
			return c.addressToBlame(place{p.Segment, p.index - 1}, addrAcrossX)
		}
		stored, _ := sectionAddresses(p.Section, offsetOuterX)
		return stored
	}
	width := p.across().length()
	skew := math.Abs(math.Remainder(turnBetween(p.across(), p.Along)-90, 360))
	switch {
	case skew > skewWarning && width > 0:
		c.reportOnce(errorAbove(skew, skewError), "across", address(),
			fmt.Sprintf("at %v the outer verge is %.0f degrees from square to the left of the road", p, skew),
			"the outer verge is always on the driver's left, whichever way the circuit turns")
	case width < narrowest || width > widest:
		doublings := math.Abs(math.Log2(width / usualWidth))
		c.reportOnce(errorAbove(doublings, widthError), "width", address(),
			fmt.Sprintf("at %v the road is %.0f units wide", p, width),
			"the released tracks are from 255 to 352 wide")
	}
}

// checkBend checks how much a segment's heading and rise differ from those of the segment before.
func (c *checker) checkBend(before Segment, p place) {
	if turn := math.Abs(turnBetween(before.Along, p.Along)); turn > kinkWarning {
		c.reportOnce(errorAbove(turn, kinkError), "kink", c.addressToBlame(p, addrAlongX),
			fmt.Sprintf("at %v the road turns %.0f degrees at once", p, turn),
			fmt.Sprintf("spread the turn over more segments, at most %d degrees to each", kinkWarning))
	}
	if change := math.Abs(float64(p.Along.Y - before.Along.Y)); change > crestWarning {
		c.reportOnce(errorAbove(change, crestError), "crest", c.addressToBlame(p, addrAlongY),
			fmt.Sprintf("at %v the rise changes by %.0f units from one segment to the next", p, change),
			"spread the change over more segments")
	}
}

// checkSigns checks each sign that can be seen.
func (c *checker) checkSigns(road Road) {
	tables := c.tables()
	blanks := map[Sign]bool{} // A sign may be repeated to fill the table, and is reported only once.
	for _, i := range c.SignsShown() {
		sign := c.Sign(i)
		c.moveTo(nowhere, nowhere)
		if sign.Object > SignLeftTurn {
			c.report(Error, "sign-object", tables.signData+i,
				fmt.Sprintf("sign %d is object %d, which the engine does not have", i, sign.Object),
				"use 0 to 5 in the low three bits")
		}
		if sign.Object == SignBlank && !blanks[sign] {
			blanks[sign] = true
			// The engine draws the blank board, and then the sign's own picture, until that is not the board.
			c.report(Warning, "sign-blank", tables.signData+i,
				fmt.Sprintf("sign %d is blank, and the engine hangs when it draws the front of a blank sign", i),
				"make it show something else")
		}
		if count := c.SectionCount(); int(sign.Section) >= count {
			c.report(Error, "sign-section", tables.signData+i,
				fmt.Sprintf("sign %d is placed from section %d, and there are only %d", i, sign.Section, count),
				"store eight times a section's number, plus the object")
			continue
		}
		at := c.Section(int(sign.Section)).Inner.Add(sign.Offset)
		under := slices.IndexFunc(road, func(s Segment) bool { return s.covers(at) })
		if under < 0 {
			continue
		}
		section := road[under].Section
		sectionStart := slices.IndexFunc(road, func(s Segment) bool { return s.Section == section })
		c.moveTo(section, under-sectionStart)
		c.report(Error, "sign-on-road", tables.signsX+i,
			fmt.Sprintf("sign %d stands on the road in section %d, where cars will hit it", i, section),
			fmt.Sprintf("move it aside with its x at &%04X or its z at &%04X; a step is 2.5 m",
				tables.signsX+i, tables.signsZ+i))
	}
}

// covers reports whether a point is on the segment, as seen from above. The segment is
// lengthened a little, so that the wedges between segments on the outside of a curve count as road.
func (s Segment) covers(point Point) bool {
	along := s.Along.plan()
	if along == 0 {
		return false
	}
	// After this rotation, the real axis runs along the segment and the imaginary axis across it.
	length := cmplx.Abs(along)
	rotation := cmplx.Conj(along) / complex(length, 0)
	p := point.Sub(s.Inner).Wrapped().plan() * rotation
	width := imag(s.across().plan() * rotation)
	return real(p) > -carWidth && real(p) < length+carWidth && imag(p) > 0 && imag(p) < width
}
