package design

import (
	"math"
	"slices"
	"sort"

	"github.com/revs-emu/revs/trackfile"
)

// This file fits a closed road to the engine's grid. On the grid a piece has a whole number of
// segments and one of 256 headings, and every vector is made of whole numbers. Rounding leaves a
// gap, which the trims close: each piece may add -1, 0 or 1 to each coordinate of all its vectors.

const (
	segmentMetres  = trackfile.SegmentLength * trackfile.MetresPerUnit
	stepsPerRadian = trackfile.HeadingSteps / (2 * math.Pi)
	longestPiece   = trackfile.LongestSection
)

// grid is a road on the engine's grid.
type grid struct {
	*trackfile.Shape
	// given holds the piece of the design from which each of the shape's pieces was made.
	given []piece
}

// fitGrid fits a closed road to the grid, with no piece of over longest segments. It returns nil
// if that takes too many pieces, or if the lap cannot be closed exactly.
func (s *source) fitGrid(pieces []piece, longest float64) *grid {
	const attempts = 24
	parts := s.splitLongPieces(pieces, longest)
	if len(parts) > trackfile.MaxPieces {
		return nil
	}
	for range attempts {
		g := &grid{Shape: trackfile.NewShape(round(s.width() / trackfile.MetresPerUnit)), given: parts}
		if g.fitPlan(s) && g.fitHeights() {
			return g
		}
		if len(parts) == trackfile.MaxPieces {
			break
		}
		// A trim moves the road by its piece's length, so more varied lengths can close more gaps.
		parts = splitLongestUnevenly(parts)
	}
	return nil
}

// part returns a share of a piece.
func (p piece) part(share float64) piece {
	p.length *= share
	p.angle *= share
	return p
}

// splitLongPieces cuts each piece into equal parts of at most longest segments and 170 degrees.
// Short pieces make the distant road truer.
func (s *source) splitLongPieces(pieces []piece, longest float64) (parts []piece) {
	const (
		mostTurn = 170 * math.Pi / 180
		// Taking this off before rounding leaves a piece whole if it is only just at a limit.
		justOverHalf = 0.501
	)
	for _, p := range pieces {
		needed := max(s.vergeLength(p)/segmentMetres/longest, math.Abs(p.angle)/mostTurn)
		count := max(1+round(needed-justOverHalf), 1)
		for range count {
			parts = append(parts, p.part(1/float64(count)))
		}
	}
	return parts
}

// splitLongestUnevenly cuts the longest piece in two, in the golden ratio.
func splitLongestUnevenly(pieces []piece) []piece {
	const shorterShare = 0.382
	longest := 0
	for i, p := range pieces {
		if round(p.length) > round(pieces[longest].length) {
			longest = i
		}
	}
	p := pieces[longest]
	return slices.Replace(pieces, longest, longest+1, p.part(shorterShare), p.part(1-shorterShare))
}

// beamWidth is the number of candidates that are kept after each piece.
const beamWidth = 40

// candidate is one way of fitting the first few pieces to the grid.
type candidate struct {
	before  *candidate // before is the way that the earlier pieces are fitted, or nil at the start.
	last    trackfile.Piece
	end     trackfile.Point
	heading int // heading is that at the end, in steps. It does not wrap round.
	cost    int
}

// pieces returns the candidate's pieces, in order.
func (c *candidate) pieces() (pieces []trackfile.Piece) {
	for ; c.before != nil; c = c.before {
		pieces = append(pieces, c.last)
	}
	slices.Reverse(pieces)
	return pieces
}

// fitPlan chooses each piece's length, heading and trims in x and z, and reports whether the lap
// then closes exactly. It is a beam search, which adds one piece at a time and keeps the candidates
// whose pieces end nearest to where the design has them.
func (g *grid) fitPlan(s *source) bool {
	ideal := pose{heading: radians(s.Heading)}
	firstHeading := round(ideal.heading * stepsPerRadian)
	end, _ := follow(g.given)
	lastHeading := firstHeading + trackfile.HeadingSteps*round(end.heading/(2*math.Pi))
	lastCorner := 0
	for i, p := range g.given {
		if !p.isStraight() {
			lastCorner = i
		}
	}

	beam := []*candidate{{heading: firstHeading}}
	for i, p := range g.given {
		ideal = ideal.after(s.vergeLength(p)/trackfile.MetresPerUnit, p.angle)
		search := pieceSearch{scratch: g, offsets: map[curve]trackfile.Point{}}
		search.found = make([]candidate, 0, beamWidth+1)
		// The last piece's goal is the start, which is the origin.
		if i < len(g.given)-1 {
			search.goal = trackfile.Point{X: round(imag(ideal.at)), Z: round(real(ideal.at))}
		}
		length := round(s.vergeLength(p) / segmentMetres)
		nearest := round(ideal.heading * stepsPerRadian)
		for _, c := range beam {
			switch {
			case p.isStraight():
				search.extend(c, c.heading, length)
			case i == lastCorner:
				search.extend(c, lastHeading, length)
			default:
				search.extend(c, nearest, length)
				search.extend(c, nearest-1, length)
				search.extend(c, nearest+1, length)
			}
		}
		beam = search.cheapest()
	}
	g.Pieces = closeCheapest(beam)
	return g.Pieces != nil
}

// closeCheapest changes the trims of the first few candidates that can be closed exactly, and
// returns the pieces of whichever then costs least. It returns nil if none can be closed.
func closeCheapest(beam []*candidate) (best []trackfile.Piece) {
	const enough = 6
	least := math.MaxInt
	closed := 0
	for _, c := range beam {
		// The beam is in order of cost, and closing only adds to that.
		if c.cost >= least {
			break
		}
		pieces := c.pieces()
		movedX, okX := retrim(pieces, c.end.X, func(p *trackfile.Piece) *int { return &p.Trim.X })
		movedZ, okZ := retrim(pieces, c.end.Z, func(p *trackfile.Piece) *int { return &p.Trim.Z })
		if !okX || !okZ {
			continue
		}
		if cost := c.cost + movedX*movedX + movedZ*movedZ; cost < least {
			best, least = pieces, cost
		}
		closed++
		if closed == enough {
			break
		}
	}
	return best
}

// curve is what decides the plan of a piece that has no trims.
type curve struct{ fromHeading, toHeading, length int }

// pieceSearch collects the ways of adding one more piece to the candidates of a beam.
type pieceSearch struct {
	scratch *grid // scratch has its pieces overwritten, to measure curves.
	goal    trackfile.Point
	offsets map[curve]trackfile.Point // offsets caches the results of offset.
	found   []candidate
}

// trims holds the values of a trim, in the order that they are preferred.
var trims = [...]int{0, 1, -1}

// extend adds the candidates that follow another with a piece that turns to a heading. They have
// every trim, and every length within one segment of the length given.
func (s *pieceSearch) extend(before *candidate, heading, length int) {
	const (
		sharpest = 19  // The heading changes by at most this many steps in a segment.
		trimCost = 400 // A trim costs as much as a miss of this many square units.
	)
	turn := abs(heading - before.heading)
	shortest := max((turn+sharpest-1)/sharpest, 1)
	length = max(length, shortest)
	for n := max(length-1, shortest); n <= min(length+1, longestPiece); n++ {
		untrimmedEnd := before.end.Add(s.offset(curve{before.heading, heading, n}))
		for _, z := range trims {
			for _, x := range trims {
				trim := trackfile.Point{X: x, Z: z}
				end := untrimmedEnd.Add(trim.Times(n))
				miss := end.Sub(s.goal)
				cost := before.cost + miss.X*miss.X + miss.Z*miss.Z + trimCost*(abs(x)+abs(z))
				if s.isTooDear(cost) {
					continue
				}
				s.keep(candidate{
					before:  before,
					last:    trackfile.Piece{Length: byte(n), Heading: byte(before.heading), Trim: trim},
					end:     end,
					heading: heading,
					cost:    cost,
				})
			}
		}
	}
}

// offset returns the offset from the start of a curve to its end.
func (s *pieceSearch) offset(c curve) trackfile.Point {
	offset, known := s.offsets[c]
	if !known {
		s.scratch.Pieces = []trackfile.Piece{
			{Length: byte(c.length), Heading: byte(c.fromHeading)},
			{Heading: byte(c.toHeading)},
		}
		offset = s.scratch.pieceOffset(0)
		s.offsets[c] = offset
	}
	return offset
}

// keep adds a candidate to those found, if it is among the cheapest. They stay in order of cost, and no
// two end in the same pose. Of two that cost the same, it prefers the one that was found first.
func (s *pieceSearch) keep(c candidate) {
	for i := range s.found {
		if other := &s.found[i]; c.end == other.end && c.heading == other.heading {
			if other.cost <= c.cost {
				return
			}
			s.found = slices.Delete(s.found, i, i+1)
			break
		}
	}
	at := sort.Search(len(s.found), func(i int) bool { return s.found[i].cost > c.cost })
	s.found = slices.Insert(s.found, at, c)
	s.found = s.found[:min(len(s.found), beamWidth)]
}

// isTooDear reports whether a candidate of some cost would not be among the cheapest.
func (s *pieceSearch) isTooDear(cost int) bool {
	return len(s.found) == beamWidth && cost >= s.found[beamWidth-1].cost
}

// cheapest returns the candidates that were kept.
func (s *pieceSearch) cheapest() []*candidate {
	beam := make([]*candidate, len(s.found))
	for i := range s.found {
		beam[i] = &s.found[i]
	}
	return beam
}

// pieceOffset returns the offset from the start of a piece to its end.
func (g *grid) pieceOffset(piece int) (offset trackfile.Point) {
	for n := range int(g.Pieces[piece].Length) {
		offset = offset.Add(g.Vector(piece, n).Along)
	}
	return offset
}

// retrim changes the pieces' trims on one axis so as to close a gap exactly, while moving the road
// as little as possible. It returns the total movement, and whether the gap could be closed.
// trim selects the axis. The method is dynamic programming, over the size of the gap.
func retrim(pieces []trackfile.Piece, gap int, trim func(*trackfile.Piece) *int) (moved int, ok bool) {
	const (
		widestGap  = 400
		gapCount   = 2*widestGap + 1
		noGap      = widestGap // The tables are indexed by the gap plus widestGap.
		impossible = math.MaxInt32
	)
	if gap == 0 {
		return 0, true
	}
	if abs(gap) > widestGap {
		return 0, false
	}
	// shift returns how far the road's end moves if piece i gets a new trim.
	shift := func(i, newTrim int) int { return (newTrim - *trim(&pieces[i])) * int(pieces[i].Length) }

	// costs holds the least movement that leaves each gap, using the pieces so far.
	// chosen holds the trim that each piece has in the cheapest way to each gap.
	costs := slices.Repeat([]int{impossible}, gapCount)
	costs[noGap+gap] = 0
	chosen := make([][gapCount]int8, len(pieces))
	next := make([]int, gapCount)
	for i := range pieces {
		for g := range next {
			next[g] = impossible
		}
		for newTrim := -1; newTrim <= 1; newTrim++ {
			by := shift(i, newTrim)
			from := costs[max(0, -by):min(gapCount, gapCount-by)]
			to, choices := next[max(0, by):][:len(from)], chosen[i][max(0, by):][:len(from)]
			movement := abs(by)
			for g, cost := range from {
				if cost+movement < to[g] {
					to[g] = cost + movement
					choices[g] = int8(newTrim)
				}
			}
		}
		costs, next = next, costs
	}
	if costs[noGap] >= impossible {
		return 0, false
	}

	g := noGap
	for i := len(pieces) - 1; i >= 0; i-- {
		newTrim := int(chosen[i][g])
		g -= shift(i, newTrim)
		*trim(&pieces[i]) = newTrim
	}
	return costs[noGap], true
}
