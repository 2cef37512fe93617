package papyrus

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// This file works in the game's own frame. A position has east as its real part and north as its imaginary part,
// headings go anticlockwise from east, and lengths are in the game's units. A share is a fraction of a section.

// metresPerUnit is the game's unit of length, which is 1/500 of an inch.
const metresPerUnit = 0.0254 / 500

// leftOf returns the vector that goes some distance to the left of a heading.
func leftOf(heading, distance float64) complex128 { return cmplx.Rect(distance, heading+math.Pi/2) }

// position returns the x and y that are stored at an offset.
func (t *track) position(at int) complex128 {
	return complex(float64(t.I32(at)), float64(t.I32(at+wordSize)))
}

// turn returns a section's change of heading, which is positive to the left.
func (t *track) turn(s section) float64 {
	if s.kind == straight {
		return 0
	}
	turn := 2 * radians(t.I32(s.at+sectionHalfTurn))
	// A difference of headings wraps round at 180 degrees, so it is the radius that says which way a curve goes.
	if radius := t.radius(s, 0); turn*radius < 0 {
		turn += math.Copysign(2*math.Pi, radius)
	}
	return turn
}

// radius returns the radius of a curve's reference line, according to one of its height lines.
// The radius is negative in a right turn.
func (t *track) radius(s section, line int) float64 {
	return float64(t.I32(s.heightRecord(line)+heightPlace)) + float64(t.lineOffset(line))
}

// straightStart returns where a straight's reference line starts, according to one of its height lines.
func (t *track) straightStart(s section, line int) complex128 {
	return t.position(s.heightRecord(line)+heightPlace) - leftOf(s.heading, float64(t.lineOffset(line)))
}

// onCurve returns the point on a curve's reference line at which that line has a given heading.
func (t *track) onCurve(s section, heading float64) complex128 {
	return t.position(s.at+sectionCentre) - leftOf(heading, t.radius(s, 0))
}

// start returns where a section's reference line starts.
func (t *track) start(s section) complex128 {
	if s.kind == curve {
		return t.onCurve(s, s.heading)
	}
	return t.straightStart(s, 0)
}

// reference returns a point on a section's reference line, and the heading there.
// A straight does not record its length in plan, so it is taken to end where the next section starts.
func (t *track) reference(s, next section, share float64) (at complex128, heading float64) {
	heading = s.heading + t.turn(s)*share
	if s.kind == curve {
		return t.onCurve(s, heading), heading
	}
	return t.start(s) + (t.start(next)-t.start(s))*complex(share, 0), heading
}

// lineHeight returns the height of a height line, by evaluating its cubic.
func (t *track) lineHeight(s section, line int, share float64) float64 {
	height := 0.0
	for n := range 4 {
		coefficient := t.I32(s.heightRecord(line) + heightCubic + n*wordSize)
		height = height*share + float64(coefficient)
	}
	return height
}

// height returns the height at an offset from the reference line. It interpolates between the
// height lines on either side. Beyond the outermost line, the ground is level with that line.
func (t *track) height(s section, share, offset float64) float64 {
	left := 1
	for left < t.lineCount-1 && float64(t.lineOffset(left)) < offset {
		left++
	}
	right := left - 1
	apart := max(float64(t.lineOffset(left)-t.lineOffset(right)), 1)
	across := (offset - float64(t.lineOffset(right))) / apart
	across = max(0, min(across, 1))
	return t.lineHeight(s, right, share)*(1-across) + t.lineHeight(s, left, share)*across
}

// planTolerance is how far apart two positions may be that the description says are the same.
const planTolerance = 1 / metresPerUnit

// checkHeightLines checks that the height lines of section i meet those of the next section,
// and that they all put the reference line in the same place.
func (t *track) checkHeightLines(i int, s, next section) error {
	const heightTolerance = 0.1 / metresPerUnit
	for line := range t.lineCount {
		if step := t.lineHeight(s, line, 1) - t.lineHeight(next, line, 0); math.Abs(step) > heightTolerance {
			return foreign.Errorf(s.heightRecord(line),
				"height line %d of section %d misses the next section's by %.2f m", line, i, step*metresPerUnit)
		}
		if t.disagreement(s, line) > planTolerance {
			return foreign.Errorf(s.heightRecord(line)+heightPlace,
				"the height lines of section %d disagree about where it is", i)
		}
	}
	return nil
}

// disagreement returns the distance between the reference lines that one height line and the first imply.
func (t *track) disagreement(s section, line int) float64 {
	if s.kind == curve {
		return math.Abs(t.radius(s, line) - t.radius(s, 0))
	}
	return cmplx.Abs(t.straightStart(s, line) - t.straightStart(s, 0))
}

// checkPlan checks that section i, seen from above, leads to the next section and is as long as it says.
func (t *track) checkPlan(i int, s, next section) error {
	const (
		headingTolerance = 2 * math.Pi / 180
		// The stated length is measured over the hills, so the length in plan may be as little as this share of it.
		minPlanShare = 0.9
	)
	end, heading := t.reference(s, next, 1)
	var length float64
	if s.kind == curve {
		length = t.radius(s, 0) * t.turn(s)
	} else {
		// A straight is followed along its own heading, to the point that is level with the next section's start.
		start := t.start(s)
		length = real((end - start) * cmplx.Rect(1, -heading))
		end = start + cmplx.Rect(length, heading)
	}
	gap := cmplx.Abs(t.start(next) - end)
	stated := float64(s.length)
	switch {
	case math.Abs(math.Remainder(next.heading-heading, 2*math.Pi)) > headingTolerance:
		return foreign.Errorf(s.at+sectionHeading, "section %d does not end on the next section's heading", i)
	case gap > planTolerance+math.Abs(length)/100:
		return foreign.Errorf(s.at, "section %d ends %.1f m from where the next starts", i, gap*metresPerUnit)
	case length > stated+planTolerance || length < minPlanShare*stated-planTolerance:
		return foreign.Errorf(s.at+sectionLength, "section %d is said to be %.1f m long, but is %.1f m in plan",
			i, stated*metresPerUnit, length*metresPerUnit)
	}
	return nil
}
