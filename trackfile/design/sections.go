package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// course is a road on the grid. Its segments' Section is their piece.
type course struct {
	*grid
	road                trackfile.Road
	span                trackfile.Point
	starts              []int // each piece's first segment, and then the lap's length
	right, left, middle racing.Ring
	line                racing.Ring
	limits              []int // the other drivers' speed at each segment
}

func newCourse(g *grid) *course {
	const usualDaring = 108
	c := &course{grid: g, starts: []int{0}}
	c.road, c.span = g.road()
	for i, p := range g.Pieces {
		c.starts = append(c.starts, c.starts[i]+int(p.Length))
	}
	c.right, c.left, c.middle = racing.Verges(c.road)
	c.line = racing.Line(c.right, c.left)
	c.findLimits(usualDaring)
	c.layKerbs()
	return c
}

// vector gives a segment's.
func (c *course) vector(segment int) trackfile.Vector {
	piece := c.road[segment].Section
	return c.Vector(piece, segment-c.starts[piece])
}

// section is a run of segments.
type section struct {
	start, end int
	// curved is the flag of that name: in the plain layout, that the vectors vary.
	curved bool
}

func (s section) length() int { return s.end - s.start }

// pieces gives the first piece that a section is in, and one more than the last.
func (c *course) pieces(s section) (first, end int) {
	return c.road[s.start].Section, c.road[s.end-1].Section + 1
}

// plainSections makes one of each piece, and of the start of any straight where the slope is changing.
func (c *course) plainSections() (sections []section, vectors int) {
	for i := range c.Pieces {
		start, end := c.starts[i], c.starts[i+1]
		steady := end
		for c.Turn(i) == 0 && steady > start && c.vector(steady-1) == c.vector(end-1) {
			steady--
		}
		if steady > start {
			sections, vectors = append(sections, section{start, steady, true}), vectors+steady-start
		}
		if steady < end {
			sections, vectors = append(sections, section{steady, end, false}), vectors+1
		}
	}
	return sections, vectors
}

// generatedSections makes one of each piece, and then joins the pairs that lose
// least by it until there is room. It gives nil if there never is.
func (c *course) generatedSections() (sections []section) {
	for i := range c.Pieces {
		sections = append(sections, section{start: c.starts[i], end: c.starts[i+1]})
	}
	for len(sections) > trackfile.MaxGeneratedSections {
		best, least := -1, math.MaxInt
		for i, a := range sections[:len(sections)-1] {
			b := sections[i+1]
			both := section{start: a.start, end: b.end}
			if loss := whole(c.loss(both) - c.loss(a) - c.loss(b)); both.length() <= longestPiece && loss < least {
				best, least = i, loss
			}
		}
		if best < 0 {
			return nil
		}
		sections = slices.Replace(sections, best, best+2, section{start: sections[best].start, end: sections[best+1].end})
	}
	return sections
}

// loss is what a section costs. The other drivers take all of it at the speed of
// its slowest part, and from afar it is drawn as a straight line.
func (c *course) loss(s section) float64 {
	const perLoop, perUnitAside, perUnitUp = 1000, 0.02, 0.03
	from, to := c.road[s.start].Inner, c.road[s.end-1].End()
	slowest, loss := float64(c.limit(s)), 0.0
	for i := s.start; i < s.end; i++ {
		share := float64(i-s.start) / float64(s.length())
		loss += perLoop * segmentsAtSpeed * (1/min(slowest, flatOut) - 1/float64(min(c.limits[i], flatOut)))
		loss += perUnitAside * distance(c.right[i], racing.Plan(from)+racing.Plan(to.Sub(from))*complex(share, 0))
		loss += perUnitUp * math.Abs(float64(c.road[i].Inner.Y-from.Y)-share*float64(to.Y-from.Y))
	}
	return loss
}

// bend is -1 or 1 for a piece that is a real corner to the left or right, and otherwise 0.
func (c *course) bend(piece int) int {
	const gentlest, least = 400, 8 * math.Pi / 180
	p := c.from[(piece+len(c.from))%len(c.from)]
	if whole(1000*math.Abs(p.angle)) < whole(1000*least) || whole(p.radius()) > gentlest {
		return 0
	}
	return int(math.Copysign(1, p.angle))
}

// firstBend is that of a section's first real corner.
func (c *course) firstBend(s section) (bend int) {
	for piece, end := c.pieces(s); piece < end && bend == 0; piece++ {
		bend = c.bend(piece)
	}
	return bend
}

// layKerbs puts them on the inside of each corner, and on the outside just after it.
func (c *course) layKerbs() {
	inside := map[int]string{-1: "left", 0: "none", 1: "right"}
	for i, p := range c.from {
		side := inside[c.bend(i)]
		if p.angle == 0 {
			side = inside[-c.bend(i-1)]
		}
		c.Pieces[i].Kerbs = sides(cmp.Or(p.Kerbs, side), trackfile.RedLeft, trackfile.RedRight)
	}
}

func sides(word string, left, right trackfile.Flags) trackfile.Flags {
	return map[string]trackfile.Flags{"left": left, "right": right, "both": left | right}[word]
}

// given gathers what the author has said about a section's pieces.
func (c *course) given(s section) (e pieceEntry) {
	for piece, end := c.pieces(s); piece < end; piece++ {
		p := c.from[piece]
		e.Markers, e.Line, e.View = cmp.Or(e.Markers, p.Markers), cmp.Or(e.Line, p.Line), cmp.Or(e.View, p.View)
	}
	return e
}

// markers stand at a corner's apex, and count down to it on the outside of the straight before.
func (c *course) markers(s, next section) trackfile.Flags {
	side := map[int]string{-1: "left", 1: "right"}
	word := side[c.firstBend(s)]
	if !s.curved {
		word = side[-c.firstBend(next)]
	}
	if flags := sides(cmp.Or(c.given(s).Markers, word), trackfile.MarkersLeft, trackfile.MarkersRight); flags != 0 {
		return flags | trackfile.RedMarkers
	}
	return 0
}

// viewAhead is the segments that the engine draws one by one.
const viewAhead = 32

// view says how many sections' starts are drawn beyond the segments. They are
// drawn from the far to the near, so each must be further off than the last.
func (c *course) view(sections []section, i int) int {
	const most, furthest, sectionSlots = 4, 24000, 32
	s, count := sections[i], 1
	for ; count < most; count++ {
		near, far := c.right[sections[(i+count)%len(sections)].start], c.right[sections[(i+count+1)%len(sections)].start]
		recedes := func(eye complex128) bool {
			return distance(eye, far) < furthest && distance(eye, far)-distance(eye, near) > distance(near, far)/4
		}
		if !recedes(c.right.At(s.start-viewAhead)) || !recedes(c.right.At(s.end-viewAhead)) {
			break
		}
	}
	// The engine's index of a section, times 8, must fit in a byte before it wraps round.
	return min(or(c.given(s).View, count), sectionSlots-1-i)
}

// doublesBack finds where the unpatched engine might lose the road. It looks along
// a verge from the far to the near, and gives up once the points stop getting nearer.
func (c *course) doublesBack() (segment int, found bool) {
	const margin = 0.95 // its distances are only roughly right
	looks := [...]int{viewAhead, 19, 13, 10}
	for i := range c.road {
		for _, way := range []struct {
			direction int
			verge     racing.Ring
		}{{1, c.right}, {-1, c.left}} {
			for _, car := range [...]complex128{c.right[i], c.left[i]} {
				for n, ahead := range looks[1:] {
					if distance(car, way.verge.At(i+way.direction*ahead)) > margin*distance(car, way.verge.At(i+way.direction*looks[n])) {
						return (i + way.direction*ahead + len(c.road)) % len(c.road), true
					}
				}
			}
		}
	}
	return 0, false
}

// touches lists the pairs of pieces where the road runs over itself.
func (c *course) touches() (pairs [][2]int) {
	const apart = 12 // segments, which is more than half of the tightest hairpin
	width := float64(c.Width())
	for i := range c.middle {
		for j := i + apart; j < min(len(c.middle), len(c.middle)+i-apart); j++ {
			gap := distance(c.middle[i], c.middle[j])
			if gap >= width {
				j += int((gap - width) / (3 * trackfile.SegmentLength))
			} else if pair := [2]int{c.road[i].Section, c.road[j].Section}; !slices.ContainsFunc(pairs, func(known [2]int) bool {
				return abs(known[0]-pair[0]) <= 1 && abs(known[1]-pair[1]) <= 1
			}) {
				pairs = append(pairs, pair)
			}
		}
	}
	return pairs
}
