package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// This file groups the segments into the engine's sections, and decides what each section shows.

// section is the run of segments from start up to, but not including, end.
type section struct {
	start, end int
	// curved becomes the section's Curved flag. In the plain layout it means that each segment has
	// its own vector. For the generated layout, see markCorners.
	curved bool
}

func (s section) length() int { return s.end - s.start }

// pieceSection returns the section that covers exactly one piece.
func (c *course) pieceSection(piece int) section {
	return section{start: c.starts[piece], end: c.starts[piece+1]}
}

// piecesIn returns the index of the first piece in a section, and one more than that of the last.
func (c *course) piecesIn(s section) (first, end int) {
	return c.pieceAt(s.start), c.pieceAt(s.end-1) + 1
}

// plainSections returns the sections for the plain layout, and the number of vectors that they
// need. Each piece becomes a section, except that a straight becomes two if its slope changes at
// the start. The first of those needs a vector for each segment, and the second needs only one.
func (c *course) plainSections() (sections []section, vectors int) {
	for i := range c.Pieces {
		start, end := c.starts[i], c.starts[i+1]
		// The segments from steady to the end all have the same vector.
		steady := end
		for c.Turn(i) == 0 && steady > start && c.vector(steady-1) == c.vector(end-1) {
			steady--
		}
		if steady > start {
			sections = append(sections, section{start: start, end: steady, curved: true})
			vectors += steady - start
		}
		if steady < end {
			sections = append(sections, section{start: steady, end: end})
			vectors++
		}
	}
	return sections, vectors
}

// generatedSections returns the sections for the generated layout. Each piece becomes a section,
// and then neighbours are joined until there are few enough. It returns nil if that cannot be done.
func (c *course) generatedSections() (sections []section) {
	for i := range c.Pieces {
		sections = append(sections, c.pieceSection(i))
	}
	for len(sections) > trackfile.MaxGeneratedSections {
		i, found := c.cheapestJoin(sections)
		if !found {
			return nil
		}
		sections[i].end = sections[i+1].end
		sections = slices.Delete(sections, i+1, i+2)
	}
	return sections
}

// cheapestJoin returns the index of the section that costs least to join to the next. found is
// false if every join would make too long a section.
func (c *course) cheapestJoin(sections []section) (best int, found bool) {
	least := math.MaxInt
	for i := range len(sections) - 1 {
		a, b := sections[i], sections[i+1]
		joined := section{start: a.start, end: b.end}
		extra := round(c.cost(joined) - c.cost(a) - c.cost(b))
		if joined.length() <= longestPiece && extra < least {
			best, least = i, extra
			found = true
		}
	}
	return best, found
}

// cost measures the harm of making a run of segments one section. The other drivers take all of a
// section at the speed of its slowest part, and from afar it is drawn as a straight line.
func (c *course) cost(s section) float64 {
	const (
		perLoopLost  = 1000
		perUnitAside = 0.02
		perUnitUp    = 0.03
	)
	from := c.road[s.start].Inner
	chord := c.road[s.end-1].End().Sub(from)
	sectionSpeed := float64(min(c.limit(s), flatOut))
	cost := 0.0
	for i := s.start; i < s.end; i++ {
		ownSpeed := float64(min(c.limits[i], flatOut))
		cost += perLoopLost * speedScale * (1/sectionSpeed - 1/ownSpeed)

		share := float64(i-s.start) / float64(s.length())
		onChord := racing.Plan(from) + racing.Plan(chord)*complex(share, 0)
		cost += perUnitAside * distance(c.right[i], onChord)

		aboveChord := float64(c.road[i].Inner.Y-from.Y) - share*float64(chord.Y)
		cost += perUnitUp * math.Abs(aboveChord)
	}
	return cost
}

// firstBend returns the way that the first corner in a section turns, or neither if it has none.
func (c *course) firstBend(s section) side {
	first, end := c.piecesIn(s)
	for piece := first; piece < end; piece++ {
		if bend := c.bend(piece); bend != neither {
			return bend
		}
	}
	return neither
}

// sectionChoices holds the settings of a piece that the engine keeps only for a whole section.
type sectionChoices struct {
	markers, line string
	view          *int
}

// choices returns the author's settings for a section. Each comes from the first piece that has it.
func (c *course) choices(s section) (chosen sectionChoices) {
	first, end := c.piecesIn(s)
	for _, p := range c.given[first:end] {
		chosen.markers = cmp.Or(chosen.markers, p.Markers)
		chosen.line = cmp.Or(chosen.line, p.Line)
		chosen.view = cmp.Or(chosen.view, p.View)
	}
	return chosen
}

// plainKerbs returns the kerb flags for a section in the plain layout. A straight shows its kerbs
// only at its start, so the second section of a piece has none.
func (c *course) plainKerbs(s section) trackfile.Flags {
	if piece := c.pieceAt(s.start); s.start == c.starts[piece] {
		return c.Pieces[piece].Kerbs
	}
	return 0
}

// markers returns the marker flags for a section. By default, markers stand at a corner's apex,
// and count down to the corner on the outside of the straight before it.
func (c *course) markers(s, next section) trackfile.Flags {
	byDefault := c.firstBend(s)
	if !s.curved {
		byDefault = c.firstBend(next).opposite()
	}
	word := cmp.Or(c.choices(s).markers, byDefault.String())
	flags := flagsForSides(word, trackfile.MarkersLeft, trackfile.MarkersRight)
	if flags != 0 {
		flags |= trackfile.RedMarkers
	}
	return flags
}

// viewAhead is the number of segments ahead of the car that the engine draws one by one.
const viewAhead = 32

// view returns how many distant sections the engine draws beyond section i. It draws their starts
// from the far to the near, so the default stops at the first that is not clearly further off
// than the one before.
func (c *course) view(sections []section, i int) int {
	const mostByDefault, sectionSlots = 4, 32
	s := sections[i]
	startOf := func(ahead int) complex128 { return c.right[sections[(i+ahead)%len(sections)].start] }
	// These are where the car is while the section is at the far end of the segments in view.
	firstEye, lastEye := c.right.At(s.start-viewAhead), c.right.At(s.end-viewAhead)
	count := 1
	for count < mostByDefault {
		near, far := startOf(count), startOf(count+1)
		if !recedes(firstEye, near, far) || !recedes(lastEye, near, far) {
			break
		}
		count++
	}
	count = valueOr(c.choices(s).view, count)
	// The engine's index of a section, times 8, must fit in a byte before it is wrapped round the lap.
	return min(count, sectionSlots-1-i)
}

// recedes reports whether the way from near to far leads clearly away from an eye, and stays
// within sight of it.
func recedes(eye, near, far complex128) bool {
	const furthest = 24000
	gained := distance(eye, far) - distance(eye, near)
	return distance(eye, far) < furthest && gained > distance(near, far)/4
}
