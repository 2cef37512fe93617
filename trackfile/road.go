package trackfile

import (
	"math"
	"math/cmplx"
	"slices"
)

// Point is a place or an offset. X is east, Y is up and Z is north.
type Point struct{ X, Y, Z int }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y, p.Z + q.Z} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y, p.Z - q.Z} }

// Times returns p multiplied by n.
func (p Point) Times(n int) Point { return Point{p.X * n, p.Y * n, p.Z * n} }

// Wrapped returns p with each coordinate wrapped to 16 signed bits, as in the engine's arithmetic.
func (p Point) Wrapped() Point { return Point{int(int16(p.X)), int(int16(p.Y)), int(int16(p.Z))} }

// length returns the length of an offset, in all three dimensions.
func (p Point) length() float64 { return math.Hypot(cmplx.Abs(p.plan()), float64(p.Y)) }

// plan returns the point as seen from above, with east real and north imaginary.
func (p Point) plan() complex128 { return complex(float64(p.X), float64(p.Z)) }

// Segment is one step of the road.
type Segment struct {
	// Section is the index of the section that holds the segment.
	Section int
	// Inner and Outer are where the segment's right and left verges start.
	Inner, Outer Point
	// Along leads from Inner to where the right verge ends.
	Along Point
}

// End returns where the segment's right verge ends. After a section's last segment the engine
// ignores this point, and goes to where the next section says that it starts.
func (s Segment) End() Point { return s.Inner.Add(s.Along) }

// across returns the offset from the segment's right verge to its left verge.
func (s Segment) across() Point { return s.Outer.Sub(s.Inner).Wrapped() }

// Road is the segments of a lap, from the start of section 0.
type Road []Segment

// Unwrapped returns the road in one piece. Where the engine's coordinates wrap round, those of
// the result go on past 16 bits.
func (r Road) Unwrapped() Road {
	road := slices.Clone(r)
	for i := range road {
		s := &road[i]
		across := s.across()
		if i > 0 {
			previous := road[i-1].Inner
			s.Inner = previous.Add(s.Inner.Sub(previous).Wrapped())
		}
		s.Outer = s.Inner.Add(across)
	}
	return road
}

// Road returns the road of a track in the plain or generated layout, by following its vectors as
// the engine does. It returns nil for any other layout, whose road can be found only by running
// the track's hook in the engine.
func (t *Track) Road() (road Road) {
	if layout := t.Layout(); layout != Plain && layout != GeneratedLayout {
		return nil
	}
	for i := range t.SectionCount() {
		road = append(road, t.sectionSegments(i)...)
	}
	return road
}

// sectionSegments returns the segments of section i, in the plain or generated layout.
func (t *Track) sectionSegments(i int) []Segment {
	section := t.Section(i)
	shape := t.Shape()
	segments := make([]Segment, section.Length)
	inner, outer := section.Inner, section.Outer
	for n := range segments {
		var v Vector
		if shape != nil {
			v = shape.sectionVector(section, n)
		} else {
			v = t.Vector(t.vectorIndex(section, n))
		}
		segments[n] = Segment{Section: i, Inner: inner, Outer: outer, Along: v.Along}
		inner = inner.Add(v.Along).Wrapped()
		outer = inner.Add(v.Across).Wrapped()
	}
	return segments
}

// vectorIndex returns the index of the vector for segment n of a section, in the plain layout.
// It counts as the engine does, so an index that starts beyond the count wraps only at 256.
func (t *Track) vectorIndex(s Section, n int) byte {
	index := s.Vector
	if s.Flags&Curved == 0 {
		return index
	}
	count := t.at(addrVectorCount)[0]
	for range n {
		index++
		if index == count {
			index = 0
		}
	}
	return index
}

// Sketch estimates the road of any layout from its sections alone, by joining their
// starts with smooth curves.
func (t *Track) Sketch() (road Road) {
	for i := range t.SectionCount() {
		road = append(road, t.sketchSection(i)...)
	}
	return road
}

// sketchSection returns segments that follow a cubic Hermite spline from the start of section i
// to the start of the next. At each end, the spline is square to the line across the road.
func (t *Track) sketchSection(i int) []Segment {
	from := t.Section(i)
	to := t.Section((i + 1) % t.SectionCount())
	fromAcross := from.Outer.Sub(from.Inner).Wrapped().plan()
	toAcross := to.Outer.Sub(to.Inner).Wrapped().plan()
	chord := to.Inner.Sub(from.Inner).Wrapped()
	width := cmplx.Abs(fromAcross)
	length := float64(from.Length) * SegmentLength
	fromTangent := cmplx.Rect(length, cmplx.Phase(fromAcross)-math.Pi/2)
	toTangent := cmplx.Rect(length, cmplx.Phase(toAcross)-math.Pi/2)

	startOf := func(n int) Point {
		share := float64(n) / float64(from.Length)
		u := complex(share, 0)
		p := from.Inner.plan() + u*u*(3-2*u)*chord.plan() + u*(u-1)*((u-1)*fromTangent+u*toTangent)
		height := from.Inner.Y + int(share*float64(chord.Y))
		return Point{int(real(p)), height, int(imag(p))}
	}
	segments := make([]Segment, from.Length)
	for n := range segments {
		inner := startOf(n)
		along := startOf(n + 1).Sub(inner)
		across := cmplx.Rect(width, cmplx.Phase(along.plan())+math.Pi/2)
		outer := inner.Add(Point{X: int(real(across)), Z: int(imag(across))})
		segments[n] = Segment{Section: i, Inner: inner, Outer: outer, Along: along}
	}
	return segments
}

// kerbsOnStraight is the number of segments for which a straight shows a red verge.
const kerbsOnStraight = 10

// Kerbs returns which verges are red and white at segment n of a section, as [RedLeft] and [RedRight].
func (t *Track) Kerbs(section, n int) Flags {
	s := t.Section(section)
	var kerbs Flags
	if s.Flags&Curved != 0 || n < kerbsOnStraight {
		kerbs = s.Flags & (RedLeft | RedRight)
	}
	shape := t.Shape()
	if shape == nil {
		return kerbs
	}
	piece, step, found := shape.locate(s, n)
	if found && (shape.Turn(piece) != 0 || step < kerbsOnStraight) {
		kerbs |= shape.Pieces[piece].Kerbs
	}
	return kerbs
}

// StartSegment returns the index of the segment that begins at the start line.
func (t *Track) StartSegment() int {
	s := t.Settings()
	if s.StartLine == 0 || s.StartLine > s.LapLength {
		return 0
	}
	return int(s.LapLength - s.StartLine)
}

// Kilometres returns the length of a lap.
func (t *Track) Kilometres() float64 {
	return float64(t.Segments()) * SegmentLength * MetresPerUnit / 1000
}
