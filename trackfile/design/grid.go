package design

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

// This file puts a closed road on the engine's grid: whole segments, 256 headings
// and whole vectors, whose sum round the lap is exactly nothing.

const (
	segmentMetres  = trackfile.SegmentLength * trackfile.MetresPerUnit
	risePerPercent = segmentMetres / trackfile.MetresPerHeight / 100
	stepsPerRadian = trackfile.HeadingSteps / (2 * math.Pi)
	longestPiece   = trackfile.LongestSection
)

// whole rounds a number. The halves that tidy designs give are pushed clear of the
// edge, since processors differ in the last bits of floating-point arithmetic.
func whole(x float64) int { return int(math.Floor(x + 0.5 + 1e-4)) }

func abs(n int) int { return max(n, -n) }

// grid is a shape, and the source of each of its pieces.
type grid struct {
	*trackfile.Shape
	from []piece
}

// split cuts pieces down to some segments each, and then cuts the longest few
// unevenly. Short pieces make the distant road truer, and unequal ones are
// what lets the trims close a lap exactly.
func (s *source) split(pieces []piece, longest float64, uneven int) (parts []piece) {
	const mostTurn, golden = 170 * math.Pi / 180, 0.382
	part := func(p piece, share float64) piece {
		p.length, p.angle = p.length*share, p.angle*share
		return p
	}
	for _, p := range pieces {
		count := 1 + whole(max(s.verge(p)/segmentMetres/longest, math.Abs(p.angle)/mostTurn)-0.501)
		parts = append(parts, slices.Repeat([]piece{part(p, 1/float64(max(count, 1)))}, max(count, 1))...)
	}
	for ; uneven > 0 && len(parts) < trackfile.MaxPieces; uneven-- {
		i := 0
		for j, p := range parts {
			if whole(p.length) > whole(parts[i].length) {
				i = j
			}
		}
		parts = slices.Replace(parts, i, i+1, part(parts[i], golden), part(parts[i], 1-golden))
	}
	return parts
}

// fitGrid gives nil if there are too many pieces, or if it cannot close the lap.
func (s *source) fitGrid(pieces []piece, longest float64) *grid {
	const attempts = 24
	for uneven := range attempts {
		g := &grid{trackfile.NewShape(whole(s.width() / trackfile.MetresPerUnit)), s.split(pieces, longest, uneven)}
		if len(g.from) > trackfile.MaxPieces {
			break
		}
		if g.fitPlan(s) && g.fitHeights() {
			return g
		}
	}
	return nil
}

// attempt is a way of making the first few pieces.
type attempt struct {
	before  *attempt
	last    trackfile.Piece
	at      trackfile.Point
	heading int
	cost    int
}

func (a *attempt) pieces() (pieces []trackfile.Piece) {
	for ; a.before != nil; a = a.before {
		pieces = append(pieces, a.last)
	}
	slices.Reverse(pieces)
	return pieces
}

// fitPlan is a beam search for the lengths, headings and trims that keep the ends
// of the pieces nearest to where they should be.
func (g *grid) fitPlan(s *source) bool {
	const beamWidth, enough = 40, 6
	ideal := pose{heading: s.Heading * math.Pi / 180}
	beam := []*attempt{{heading: whole(ideal.heading * stepsPerRadian)}}
	end, _ := follow(g.from)
	home, lastCorner := beam[0].heading+trackfile.HeadingSteps*whole(end.heading/(2*math.Pi)), 0
	for i, p := range g.from {
		if p.angle != 0 {
			lastCorner = i
		}
	}
	for i, p := range g.from {
		ideal = ideal.after(s.verge(p)/trackfile.MetresPerUnit, p.angle)
		search := search{grid: g, goal: trackfile.Point{X: whole(imag(ideal.at)), Z: whole(real(ideal.at))}, sums: map[[3]int]trackfile.Point{}}
		if i == len(g.from)-1 {
			search.goal = trackfile.Point{}
		}
		nearest := whole(ideal.heading * stepsPerRadian)
		for _, a := range beam {
			headings := []int{nearest, nearest - 1, nearest + 1}
			if p.angle == 0 {
				headings = []int{a.heading}
			} else if i == lastCorner {
				headings = []int{home}
			}
			for _, heading := range headings {
				search.extend(a, heading, whole(s.verge(p)/segmentMetres))
			}
		}
		beam = search.best(beamWidth)
	}
	g.Pieces = nil
	least, found := math.MaxInt, 0
	for _, a := range beam {
		pieces := a.pieces()
		x, okX := retrim(pieces, a.at.X, func(p *trackfile.Piece) *int { return &p.Trim.X })
		z, okZ := retrim(pieces, a.at.Z, func(p *trackfile.Piece) *int { return &p.Trim.Z })
		if !okX || !okZ {
			continue
		}
		if cost := a.cost + x*x + z*z; cost < least {
			g.Pieces, least = pieces, cost
		}
		if found++; found == enough {
			break
		}
	}
	return found > 0
}

// search is the ways of making one more piece.
type search struct {
	*grid
	goal  trackfile.Point
	sums  map[[3]int]trackfile.Point
	found []attempt
}

func (s *search) extend(a *attempt, heading, length int) {
	const sharpest, trimCost = 19, 400 // steps in a segment; square units
	shortest := max((abs(heading-a.heading)+sharpest-1)/sharpest, 1)
	length = max(length, shortest)
	for n := max(length-1, shortest); n <= min(length+1, longestPiece); n++ {
		p, key := trackfile.Piece{Length: byte(n), Heading: byte(a.heading)}, [3]int{a.heading, heading, n}
		if _, known := s.sums[key]; !known {
			s.Pieces = []trackfile.Piece{p, {Heading: byte(heading)}}
			s.sums[key] = s.sum(0)
		}
		for trim := range 9 {
			p.Trim = trackfile.Point{X: (trim+1)%3 - 1, Z: (trim/3+1)%3 - 1}
			at := a.at.Add(s.sums[key]).Add(p.Trim.Times(n))
			miss := at.Sub(s.goal)
			s.found = append(s.found, attempt{a, p, at, heading, a.cost + miss.X*miss.X + miss.Z*miss.Z + trimCost*(abs(p.Trim.X)+abs(p.Trim.Z))})
		}
	}
}

// best gives the cheapest attempts that differ.
func (s *search) best(count int) (beam []*attempt) {
	order := make([]int, len(s.found))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(s.found[i].cost-s.found[j].cost, i-j) })
	for _, i := range order {
		a := s.found[i]
		if !slices.ContainsFunc(beam, func(b *attempt) bool { return a.at == b.at && a.heading == b.heading }) {
			if beam = append(beam, &a); len(beam) == count {
				break
			}
		}
	}
	return beam
}

// sum is the way from a piece's start to its end.
func (g *grid) sum(piece int) (sum trackfile.Point) {
	for n := range int(g.Pieces[piece].Length) {
		sum = sum.Add(g.Vector(piece, n).Along)
	}
	return sum
}

// retrim changes the trims on one axis so as to take away a gap exactly, and gives
// the total by which they move the road, which is the least that will do.
func retrim(pieces []trackfile.Piece, gap int, trim func(*trackfile.Piece) *int) (moved int, ok bool) {
	const reach, impossible = 400, math.MaxInt32
	if gap == 0 || abs(gap) > reach {
		return 0, gap == 0
	}
	// costs[reach+g] is the least that leaves a gap of g, with the pieces so far.
	costs, chosen := slices.Repeat([]int{impossible}, 2*reach+1), make([][2*reach + 1]int8, len(pieces))
	costs[reach+gap] = 0
	for i := range pieces {
		next := slices.Repeat([]int{impossible}, len(costs))
		for to := -1; to <= 1; to++ {
			shift := (to - *trim(&pieces[i])) * int(pieces[i].Length)
			for g := max(0, -shift); g < min(len(costs), len(costs)-shift); g++ {
				if cost := costs[g] + abs(shift); cost < next[g+shift] {
					next[g+shift], chosen[i][g+shift] = cost, int8(to)
				}
			}
		}
		costs = next
	}
	if costs[reach] >= impossible {
		return 0, false
	}
	for i, g := len(pieces)-1, reach; i >= 0; i-- {
		to := int(chosen[i][g])
		g -= (to - *trim(&pieces[i])) * int(pieces[i].Length)
		*trim(&pieces[i]) = to
	}
	return costs[reach], true
}

// fitHeights gives each piece its rise. The easing from one to the next gains or
// loses a little height, which is shared out, first among the slopes.
func (g *grid) fitHeights() bool {
	const steepest = int(MaxGradient*risePerPercent) + 2
	count := len(g.Pieces)
	wanted := make([]int, count)
	for i, p := range g.from {
		wanted[i] = whole(p.gradient * risePerPercent)
	}
	gap := func() (gap int) {
		for i := range 3 * count { // round until the first piece has seen the last
			before, reach := int(g.Pieces[(i+count-1)%count].Rise), trackfile.RiseStep*int(g.Pieces[i%count].Length)
			g.Pieces[i%count].Rise = int8(max(before-reach, -steepest, min(wanted[i%count], before+reach, steepest)))
		}
		for i := range count {
			gap += g.sum(i).Y
		}
		return gap
	}
	left := gap()
	for _, level := range []bool{false, true} {
		for improved := true; improved; {
			improved = false
			for i, p := range g.from {
				if length := int(g.Pieces[i].Length); abs(left) > length/2 && (level || wanted[i] != 0 && !p.Fixed) {
					change := -left / abs(left)
					wanted[i] += change
					if now := gap(); abs(now) < abs(left) {
						left, improved = now, true
					} else {
						wanted[i] -= change
					}
				}
			}
		}
	}
	_, ok := retrim(g.Pieces, gap(), func(p *trackfile.Piece) *int { return &p.Trim.Y })
	return ok
}

// road follows the pieces. It puts the middle of the circuit at the origin, and at
// a height from which the plain layout can go 19 m up or down.
func (g *grid) road() (road trackfile.Road, span trackfile.Point) {
	const middleHeight = 4096
	last := len(g.Pieces) - 1
	var at, low, high trackfile.Point
	across := g.Vector(last, int(g.Pieces[last].Length)-1).Across
	for i, p := range g.Pieces {
		for n := range int(p.Length) {
			v := g.Vector(i, n)
			road = append(road, trackfile.Segment{Section: i, Inner: at, Outer: at.Add(across), Along: v.Along})
			for _, q := range [...]trackfile.Point{at, at.Add(across)} {
				low = trackfile.Point{X: min(low.X, q.X), Y: min(low.Y, q.Y), Z: min(low.Z, q.Z)}
				high = trackfile.Point{X: max(high.X, q.X), Y: max(high.Y, q.Y), Z: max(high.Z, q.Z)}
			}
			at, across = at.Add(v.Along), v.Across
		}
	}
	middle := trackfile.Point{X: (low.X + high.X) / 2, Y: (low.Y+high.Y)/2 - middleHeight, Z: (low.Z + high.Z) / 2}
	for i, s := range road {
		road[i].Inner, road[i].Outer = s.Inner.Sub(middle), s.Outer.Sub(middle)
	}
	return road, high.Sub(low)
}

func distance(a, b complex128) float64 { return cmplx.Abs(a - b) }
