package trackfile

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// The limits on a road's shape, in units and degrees. Each warning's lies a
// little beyond the worst in the six released tracks.
const (
	gapWarning, gapError     = 24, SegmentLength / 2
	kinkWarning, kinkError   = 30, 45 // of heading, from one segment to the next
	crestWarning, crestError = 16, 48 // of a segment's rise, likewise
	shortestSegment          = 100
	longestSegment           = 150
	usualWidth               = 352
	narrowest, widest        = 200, 512
	mostSkew                 = 30 // between the line across the road and a right angle
	// carWidth is how near the engine lets a car come to a sign before they touch.
	carWidth = 37
)

func grade(value, warning, err float64) (Severity, bool) {
	if value > err {
		return Error, true
	}
	return Warning, value > warning
}

// turnBetween is the angle from one direction to another, clockwise in degrees.
func turnBetween(from, to Point) float64 {
	return -cmplx.Phase(to.plan()*cmplx.Conj(from.plan())) * 180 / math.Pi
}

// place is a segment and where its bytes are.
type place struct {
	Segment
	n int // within its section
}

func (p place) String() string { return fmt.Sprintf("section %d, segment %d", p.Section, p.n) }

// source gives the byte that most decides a segment's shape. table is one of
// the plain layout's vector tables.
func (c *checker) source(p place, table int) int {
	switch c.layout {
	case Plain:
		return table + int(c.vectorIndex(c.Section(p.Section), p.n))
	case GeneratedLayout:
		piece, _, _ := c.Shape().locate(c.Section(p.Section), p.n)
		if table == addrAlongY {
			return generatedRises + 2*piece
		}
		return generatedLengths + 2*piece + 1
	case Extra:
		if p.n == 0 {
			return extraHeadingHigh + p.Section
		}
		sub, count := int(c.at(extraFirstSub)[p.Section]>>2), max(min(c.subSectionCount(), maxSubSections), 1)
		for n := p.n; n > 0 && n >= int(c.at(extraSubLength)[sub%count]); sub++ {
			n -= max(int(c.at(extraSubLength)[sub%count]), 1)
		}
		if table == addrAlongY {
			return extraSlopeChange + sub%count
		}
		return extraTurnHigh + sub%count
	}
	low, _ := sectionAddresses(p.Section, offsetFlags)
	return low
}

func (c *checker) checkRoad(road Road) {
	// One fault spoils many segments, so each kind is reported once a section.
	type key struct {
		kind    string
		section int
	}
	reported := map[key]bool{}
	c.checkRange(road)
	var p place
	once := func(severity Severity, kind string, addr int, message, cure string) {
		if k := (key{kind, p.Section}); !reported[k] {
			reported[k] = true
			c.report(severity, kind, addr, message, cure)
		}
	}
	for i, segment := range road {
		before := road[(i+len(road)-1)%len(road)]
		if p.Segment, p.n = segment, p.n+1; i == 0 || before.Section != segment.Section {
			p.n = 0
		}
		if c.moveTo(p.Section, p.n); p.n == 0 {
			c.checkJoin(before, segment, i == 0)
		}
		if c.checkSegment(p, once) {
			c.checkBend(before, p, once)
		}
	}
}

// checkRange looks for coordinates that overflow. The engine uses only their
// differences, so a road may run off one end of their range and on at the other,
// as the Nürburgring does. It must not span more than the whole range.
func (c *checker) checkRange(road Road) {
	for axis, name := range [...]string{"x", "y", "z"} {
		lowest, highest, first := math.MaxInt, math.MinInt, -1
		for _, s := range road.Unwrapped() {
			for _, p := range [...]Point{s.Inner, s.Outer} {
				value := [...]int{p.X, p.Y, p.Z}[axis]
				lowest, highest = min(lowest, value), max(highest, value)
				if first < 0 && value != int(int16(value)) {
					first = s.Section
				}
			}
		}
		if first < 0 {
			continue
		}
		_, addr := sectionAddresses(first, offsetInnerX+axis)
		if highest-lowest > math.MaxUint16 {
			c.report(Error, "overflow", addr,
				fmt.Sprintf("the circuit spans %d units in %s, and coordinates overflow past 65535 (2.5 km)", highest-lowest, name), "shrink it")
		} else {
			c.report(Warning, "overflow", addr,
				fmt.Sprintf("in section %d the %s coordinate overflows 16 bits and wraps round; the engine copes, but other tools may not", first, name),
				fmt.Sprintf("add %d to every section's %s, to centre the circuit", -(lowest+highest)/2, name))
		}
	}
}

type reporter func(severity Severity, kind string, addr int, message, cure string)

func (c *checker) checkJoin(before, first Segment, closesLap bool) {
	gap := first.Inner.Sub(before.End()).Wrapped()
	severity, bad := grade(gap.size(), gapWarning, gapError)
	if !bad {
		return
	}
	offset := offsetInnerX
	if math.Abs(float64(gap.Y)) > cmplx.Abs(gap.plan()) {
		offset = offsetInnerY
	} else if gap.Z*gap.Z > gap.X*gap.X {
		offset = offsetInnerZ
	}
	addr, _ := sectionAddresses(first.Section, offset)
	end := before.End().Wrapped()
	kind, message := "gap", fmt.Sprintf("section %d starts", first.Section)
	cure := fmt.Sprintf("start it at (%d, %d, %d), or mend the shape or length of section %d", end.X, end.Y, end.Z, before.Section)
	if closesLap {
		kind, message, cure = "not-closed", "the lap does not close: "+message, "change the lengths or turns of the sections until the last ends where the first starts"
	}
	c.report(severity, kind, addr, fmt.Sprintf("%s (%d, %d, %d) from the end of section %d, a gap of %.0f units",
		message, gap.X, gap.Y, gap.Z, before.Section, gap.size()), cure)
}

// checkSegment looks at a segment alone, and says whether it has a direction.
func (c *checker) checkSegment(p place, report reporter) bool {
	across := p.Outer.Sub(p.Inner).Wrapped()
	length := cmplx.Abs(p.Along.plan())
	if length < shortestSegment || length > longestSegment {
		severity, _ := grade(math.Abs(length-SegmentLength), 0, SegmentLength/2)
		report(severity, "segment-length", c.source(p, addrAlongX),
			fmt.Sprintf("%v is %.0f units long", p, length), fmt.Sprintf("make its vector about %d long", SegmentLength))
		return length > 0
	}
	// The first segment's left verge is the section's; the others' come from the vector before.
	addr, _ := sectionAddresses(p.Section, offsetOuterX)
	if p.n > 0 {
		addr = c.source(place{p.Segment, p.n - 1}, addrAcrossX)
	}
	width, skew := across.size(), math.Abs(math.Remainder(turnBetween(across, p.Along)-90, 360))
	if severity, _ := grade(skew, 0, 2*mostSkew); skew > mostSkew && width > 0 {
		report(severity, "across", addr, fmt.Sprintf("at %v the outer verge is %.0f degrees from square to the left of the road", p, skew),
			"the outer verge is always on the driver's left, whichever way the circuit turns")
	} else if severity, _ := grade(math.Abs(math.Log2(width/usualWidth)), 0, 1.5); width < narrowest || width > widest {
		report(severity, "width", addr, fmt.Sprintf("at %v the road is %.0f units wide", p, width), "the released tracks are from 255 to 352 wide")
	}
	return true
}

func (c *checker) checkBend(before Segment, p place, report reporter) {
	turn := math.Abs(turnBetween(before.Along, p.Along))
	if severity, bad := grade(turn, kinkWarning, kinkError); bad {
		report(severity, "kink", c.source(p, addrAlongX), fmt.Sprintf("at %v the road turns %.0f degrees at once", p, turn),
			fmt.Sprintf("spread the turn over more segments, at most %d degrees to each", kinkWarning))
	}
	change := math.Abs(float64(p.Along.Y - before.Along.Y))
	if severity, bad := grade(change, crestWarning, crestError); bad {
		report(severity, "crest", c.source(p, addrAlongY), fmt.Sprintf("at %v the rise changes by %.0f units from one segment to the next", p, change),
			"spread the change over more segments")
	}
}

func (c *checker) checkSigns(road Road) {
	p := c.places()
	for _, i := range c.SignsShown() {
		sign := c.Sign(i)
		c.moveTo(nowhere, nowhere)
		at := c.Section(int(sign.Section)).Inner.Add(sign.Offset)
		if sign.Object > SignLeftTurn {
			c.report(Error, "sign-object", p.signData+i, fmt.Sprintf("sign %d is object %d, which the engine does not have", i, sign.Object),
				"use 0 to 5 in the low three bits")
		}
		if int(sign.Section) >= c.SectionCount() {
			c.report(Error, "sign-section", p.signData+i,
				fmt.Sprintf("sign %d is placed from section %d, and there are only %d", i, sign.Section, c.SectionCount()),
				"store eight times a section's number, plus the object")
		} else if n := slices.IndexFunc(road, func(s Segment) bool { return s.covers(at) }); n >= 0 {
			c.moveTo(road[n].Section, n-slices.IndexFunc(road, func(s Segment) bool { return s.Section == road[n].Section }))
			c.report(Error, "sign-on-road", p.signsX+i, fmt.Sprintf("sign %d stands on the road in section %d, where cars will hit it", i, road[n].Section),
				fmt.Sprintf("move it aside with its x at &%04X or its z at &%04X; a step is 2.5 m", p.signsX+i, p.signsZ+i))
		}
	}
}

// covers says whether a point is on a segment, seen from above. The wedges left
// between segments on the outside of a curve count as road.
func (s Segment) covers(point Point) bool {
	along := s.Along.plan()
	if along == 0 {
		return false
	}
	ahead := cmplx.Conj(along) / complex(cmplx.Abs(along), 0)
	p, width := point.Sub(s.Inner).Wrapped().plan()*ahead, imag(s.Outer.Sub(s.Inner).Wrapped().plan()*ahead)
	return real(p) > -carWidth && real(p) < cmplx.Abs(along)+carWidth && imag(p) > 0 && imag(p) < width
}
