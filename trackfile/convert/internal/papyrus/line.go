package papyrus

import (
	"math"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// centreLine returns the line along the middle of the paving. It checks each section as it comes to it.
func (t *track) centreLine() (*foreign.Line, error) {
	const (
		maxSpacing   = 4 / metresPerUnit
		notedBanking = 2 // degrees
	)
	line := new(foreign.Line)
	steepestBanking := 0.0
	for i, s := range t.sections {
		next := t.sections[(i+1)%len(t.sections)]
		if err := t.checkHeightLines(i, s, next); err != nil {
			return nil, err
		}
		if err := t.checkPlan(i, s, next); err != nil {
			return nil, err
		}
		steps := 1 + int(float64(s.length)/maxSpacing)
		for n := range steps {
			point, banking := t.crossSection(s, next, float64(n)/float64(steps))
			line.Points = append(line.Points, point)
			steepestBanking = max(steepestBanking, banking)
		}
	}
	if steepestBanking > notedBanking {
		line.Notef("banking of up to %.0f degrees was laid flat", steepestBanking)
	}
	line.Notef("this format has been read from a description, and is unconfirmed on real files; check the preview")
	return line, nil
}

// crossSection returns the middle of the paving a share of the way along a section, and its banking in degrees.
func (t *track) crossSection(s, next section, share float64) (point foreign.Point, banking float64) {
	right, left := t.paving(s, share)
	middle := (right + left) / 2
	at, heading := t.reference(s, next, share)
	at = (at + leftOf(heading, middle)) * metresPerUnit
	point = foreign.Point{
		At:     foreign.Place(real(at), imag(at)),
		Height: t.height(s, share, middle) * metresPerUnit,
		Width:  (left - right) * metresPerUnit,
	}
	rise := math.Abs(t.height(s, share, left) - t.height(s, share, right))
	return point, math.Atan2(rise, left-right) * 180 / math.Pi
}

// paving returns the offsets of the edges of the racing surface. Pit lanes are paved too, so it takes the unbroken
// run of paved strips that is nearest to the reference line, and cuts that at any wall. With no paving, both are 0.
func (t *track) paving(s section, share float64) (right, left float64) {
	nearest := math.Inf(1)
	first := 0
	for end := 0; end <= s.stripCount; end++ {
		if end < s.stripCount && t.isPaved(s, end) {
			continue
		}
		// The strips from first up to end are a run of paving, which may be empty.
		runRight, runLeft := t.stripEdge(s, first, share), t.stripEdge(s, end, share)
		if distance := max(runRight, -runLeft, 0); end > first && runLeft > runRight && distance < nearest {
			right, left = runRight, runLeft
			nearest = distance
		}
		first = end + 1
	}

	onRoad := max(right, min(0, left)) // the offset on the paving that is nearest to the reference line
	for n := range s.wallCount {
		if wall := t.wallOffset(s, n, share); wall > onRoad && wall < left {
			left = wall
		} else if wall < onRoad && wall > right {
			right = wall
		}
	}
	return right, left
}

// isPaved reports whether a strip is concrete, asphalt or paint.
func (t *track) isPaved(s section, strip int) bool {
	const (
		codesPerMaterial         = 8
		concrete, asphalt, paint = 4, 5, 6
	)
	material := t.I32(s.surfaceRecord(strip)+surfaceMaterial) / codesPerMaterial
	return material == concrete || material == asphalt || material == paint
}

// stripEdge returns the offset of a strip's right edge, which is also the left edge of the strip before it.
// The last strip ends at the leftmost wall or, if there are no walls, at the leftmost height line.
func (t *track) stripEdge(s section, strip int, share float64) float64 {
	switch {
	case strip < s.stripCount:
		return t.interpolate(s.surfaceRecord(strip)+surfaceOffsets, share)
	case s.wallCount > 0:
		return t.wallOffset(s, s.wallCount-1, share)
	}
	return float64(t.lineOffset(t.lineCount - 1))
}

func (t *track) wallOffset(s section, wall int, share float64) float64 {
	return t.interpolate(s.wallRecord(wall)+wallOffsets, share)
}

// interpolate returns the value that is a share of the way from the word at an offset to the word after it.
func (t *track) interpolate(at int, share float64) float64 {
	return float64(t.I32(at))*(1-share) + float64(t.I32(at+wordSize))*share
}
