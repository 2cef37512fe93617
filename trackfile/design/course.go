package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// course is a road on the grid, with the facts about each segment that the later steps need.
type course struct {
	*grid
	// road has the segments. There are no sections yet, so a segment's Section is its piece.
	road trackfile.Road
	// span is the size of the box that holds the road.
	span trackfile.Point
	// starts holds each piece's first segment, and then the length of the lap.
	starts []int
	// right and left are the verges, middle is midway between them, and line is the racing line.
	right, left, middle, line racing.Ring
	// cornerSpeeds and unitsPerSegment hold the speed that the line allows at each segment, and its length there.
	cornerSpeeds, unitsPerSegment []float64
	// limits holds the other drivers' highest speed at each segment.
	limits []int
}

func newCourse(g *grid) *course {
	// This serves for choosing sections and signs. matchPace settles on the final value.
	const provisionalCornerPercent = 108
	c := &course{grid: g, starts: []int{0}}
	c.road, c.span = g.centredRoad()
	for i, p := range g.Pieces {
		c.starts = append(c.starts, c.starts[i]+int(p.Length))
	}
	c.right, c.left, c.middle = racing.Verges(c.road)
	c.line = racing.Line(c.right, c.left)
	for i := range c.line {
		c.cornerSpeeds = append(c.cornerSpeeds, racing.CornerSpeed(c.line.Curvature(i)))
		c.unitsPerSegment = append(c.unitsPerSegment, (c.line.Step(i-1)+c.line.Step(i)+c.line.Step(i+1))/3)
	}
	c.findLimits(provisionalCornerPercent)
	c.layKerbs()
	return c
}

// centredRoad returns the segments of the pieces, and the size of the box that holds them. The
// middle of the box is at the origin, and at a height from which the plain layout can go
// 19 m up or down.
func (g *grid) centredRoad() (road trackfile.Road, span trackfile.Point) {
	const middleHeight = 4096
	var inner, low, high trackfile.Point
	include := func(p trackfile.Point) {
		low = trackfile.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
		high = trackfile.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
	}
	// A segment's left verge comes from the vector before it, so the first takes the lap's last.
	last := len(g.Pieces) - 1
	across := g.Vector(last, int(g.Pieces[last].Length)-1).Across
	for i, p := range g.Pieces {
		for n := range int(p.Length) {
			v := g.Vector(i, n)
			outer := inner.Add(across)
			road = append(road, trackfile.Segment{Section: i, Inner: inner, Outer: outer, Along: v.Along})
			include(inner)
			include(outer)
			inner = inner.Add(v.Along)
			across = v.Across
		}
	}
	middle := trackfile.Point{X: (low.X + high.X) / 2, Y: (low.Y+high.Y)/2 - middleHeight, Z: (low.Z + high.Z) / 2}
	for i, s := range road {
		road[i].Inner = s.Inner.Sub(middle)
		road[i].Outer = s.Outer.Sub(middle)
	}
	return road, high.Sub(low)
}

// pieceAt returns the index of the piece that holds a segment.
func (c *course) pieceAt(segment int) int { return c.road[segment].Section }

// vector returns the vector of a segment.
func (c *course) vector(segment int) trackfile.Vector {
	piece := c.pieceAt(segment)
	return c.Vector(piece, segment-c.starts[piece])
}

// side is a side of the road, or the way that a corner turns.
type side int

const (
	left    side = -1
	neither side = 0
	right   side = 1
)

func (s side) opposite() side { return -s }

// String returns the word for the side in track source.
func (s side) String() string {
	switch s {
	case left:
		return "left"
	case right:
		return "right"
	}
	return "none"
}

// parseSide returns the side for a word in track source, or byDefault if there is no word.
func parseSide(word string, byDefault side) side {
	switch word {
	case "":
		return byDefault
	case "left":
		return left
	case "right":
		return right
	}
	return neither
}

// flagsForSides returns the flags for a word in track source that names one side, both or none.
func flagsForSides(word string, onLeft, onRight trackfile.Flags) trackfile.Flags {
	switch word {
	case "left":
		return onLeft
	case "right":
		return onRight
	case "both":
		return onLeft | onRight
	}
	return 0
}

// bend returns the way that a piece turns, or neither if it is too slight to count as a corner.
// The index may go round the lap in either direction.
func (c *course) bend(piece int) side {
	const (
		widestRadius  = 400
		smallestAngle = 8 * math.Pi / 180
	)
	p := c.given[(piece+len(c.given))%len(c.given)]
	switch {
	case round(1000*math.Abs(p.angle)) < round(1000*smallestAngle) || round(p.radius()) > widestRadius:
		return neither
	case p.angle < 0:
		return left
	}
	return right
}

// layKerbs puts kerbs where the author has asked for them. By default they go on the inside of each
// corner, and on the outside of a straight that follows it.
func (c *course) layKerbs() {
	for i, p := range c.given {
		byDefault := c.bend(i)
		if p.isStraight() {
			byDefault = c.bend(i - 1).opposite()
		}
		word := cmp.Or(p.Kerbs, byDefault.String())
		c.Pieces[i].Kerbs = flagsForSides(word, trackfile.RedLeft, trackfile.RedRight)
	}
}

// overlap is a pair of pieces whose roads run over each other.
type overlap struct {
	earlier, later int
	segment        int // segment is where the earlier piece first meets the later.
}

// overlaps returns the places where the road runs over itself. It leaves out a pair of pieces
// that are next to those of a pair already found.
func (c *course) overlaps() (found []overlap) {
	const (
		// Segments nearer together than this are not compared. It is over half of the tightest hairpin.
		apart = 12
		// The middle of the road moves by less than this in a segment, even on the outside of a corner.
		longestStep = 3 * trackfile.SegmentLength
	)
	width := float64(c.Width())
	lap := len(c.middle)
	for i := range lap {
		for j := i + apart; j < min(lap, lap+i-apart); j++ {
			if gap := distance(c.middle[i], c.middle[j]); gap >= width {
				// Skip the segments that cannot be near enough either.
				j += int((gap - width) / longestStep)
				continue
			}
			o := overlap{c.pieceAt(i), c.pieceAt(j), i}
			if !slices.ContainsFunc(found, o.isNextTo) {
				found = append(found, o)
			}
		}
	}
	return found
}

func (o overlap) isNextTo(other overlap) bool {
	return abs(o.earlier-other.earlier) <= 1 && abs(o.later-other.later) <= 1
}
