package trackfile

import (
	"math"
	"math/cmplx"
	"slices"
)

// Segment is one step of the road.
type Segment struct {
	Section      int
	Inner, Outer Point // where its right and left verges start
	Along        Point // from Inner to where the right verge ends
}

// End is where the right verge ends. At a section's end the engine ignores it,
// and goes to where the next section says that it starts.
func (s Segment) End() Point { return s.Inner.Add(s.Along) }

// Road is a lap's segments, from the start of section 0.
type Road []Segment

// Wrapped gives a point as the engine's 16-bit arithmetic has it.
func (p Point) Wrapped() Point { return Point{int(int16(p.X)), int(int16(p.Y)), int(int16(p.Z))} }

func (p Point) size() float64 { return math.Hypot(cmplx.Abs(p.plan()), float64(p.Y)) }

// plan gives a point from above, with north imaginary.
func (p Point) plan() complex128 { return complex(float64(p.X), float64(p.Z)) }

// Unwrapped gives the road in one piece, with coordinates that go on past 16
// bits where the engine's wrap round.
func (r Road) Unwrapped() Road {
	whole := slices.Clone(r)
	for i := range whole {
		s := &whole[i]
		across := s.Outer.Sub(s.Inner).Wrapped()
		if i > 0 {
			s.Inner = whole[i-1].Inner.Add(s.Inner.Sub(whole[i-1].Inner).Wrapped())
		}
		s.Outer = s.Inner.Add(across)
	}
	return whole
}

// Road follows the vectors of the plain or generated layout, as the engine does.
// Any other layout gives nil: its road is known only by running its hook in the engine.
func (t *Track) Road() (road Road) {
	if layout := t.Layout(); layout != Plain && layout != GeneratedLayout {
		return nil
	}
	for i := range t.SectionCount() {
		road = append(road, t.sectionSegments(i)...)
	}
	return road
}

// vectorIndex gives the vector of a section's nth segment.
func (t *Track) vectorIndex(s Section, n int) byte {
	index, count := s.Vector, t.at(addrSettings)[1]
	for ; n > 0 && s.Flags&Curved != 0; n-- {
		if index++; index == count {
			index = 0
		}
	}
	return index
}

func (t *Track) sectionSegments(i int) []Segment {
	s := t.Section(i)
	segments := make([]Segment, s.Length)
	inner, outer, vector := s.Inner, s.Outer, t.vectors()
	for n := range segments {
		v := vector(s, n)
		segments[n] = Segment{i, inner, outer, v.Along}
		inner = inner.Add(v.Along).Wrapped()
		outer = inner.Add(v.Across).Wrapped()
	}
	return segments
}

// Sketch guesses the road of any layout from its sections alone, joining their
// starts with smooth curves.
func (t *Track) Sketch() (road Road) {
	for i := range t.SectionCount() {
		from, to := t.Section(i), t.Section((i+1)%t.SectionCount())
		fromAcross, toAcross := from.Outer.Sub(from.Inner).Wrapped().plan(), to.Outer.Sub(to.Inner).Wrapped().plan()
		chord := to.Inner.Sub(from.Inner).Wrapped()
		width, length := cmplx.Abs(fromAcross), float64(from.Length)*SegmentLength
		ahead := func(across complex128) complex128 { return cmplx.Rect(length, cmplx.Phase(across)-math.Pi/2) }
		at := func(n int) Point { // a cubic Hermite spline
			share := float64(n) / float64(from.Length)
			u := complex(share, 0)
			p := from.Inner.plan() + u*u*(3-2*u)*chord.plan() + u*(u-1)*((u-1)*ahead(fromAcross)+u*ahead(toAcross))
			return Point{int(real(p)), from.Inner.Y + int(share*float64(chord.Y)), int(imag(p))}
		}
		for n := range int(from.Length) {
			inner, along := at(n), at(n+1).Sub(at(n))
			across := cmplx.Rect(width, cmplx.Phase(along.plan())+math.Pi/2)
			road = append(road, Segment{i, inner, inner.Add(Point{X: int(real(across)), Z: int(imag(across))}), along})
		}
	}
	return road
}

// SignsShown gives the signs that can be seen, in order. A section shows its
// own sign until the car has passed it, and then the next.
func (t *Track) SignsShown() (signs []int) {
	var shown [SignCount]bool
	for i := range t.SectionCount() {
		sign := t.Section(i).Sign
		shown[sign], shown[(sign+1)%SignCount] = true, true
	}
	for i, is := range shown {
		if is {
			signs = append(signs, i)
		}
	}
	return signs
}

// StartSegment gives the segment that the start line is at the start of.
func (t *Track) StartSegment() int {
	s := t.Settings()
	if s.StartLine == 0 || s.StartLine > s.LapLength {
		return 0
	}
	return int(s.LapLength - s.StartLine)
}

// Kilometres gives the length of a lap.
func (t *Track) Kilometres() float64 {
	return float64(t.Segments()) * SegmentLength * MetresPerUnit / 1000
}
