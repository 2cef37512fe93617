package random

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/design"
)

const degree = math.Pi / 180

// corner is a vertex of an outline. A place has north real and east imaginary, in metres.
type corner struct {
	at complex128
	// radius is what the corner would like. It gets less if its sides are too short for that.
	radius float64
}

// outline is a polygon whose corners are to be rounded. The side from its last corner to its first is the
// main straight.
type outline []corner

// get returns a corner, by an index that may go round the lap in either direction.
func (o outline) get(i int) corner { return o[(i+len(o))%len(o)] }

// side returns the vector from a corner to the next.
func (o outline) side(i int) complex128 { return o.get(i+1).at - o.get(i).at }

// turn returns the angle of a corner in radians, which is positive to the right.
func (o outline) turn(i int) float64 { return cmplx.Phase(o.side(i) / o.side(i-1)) }

// reaches returns how far each rounded corner reaches along its two sides. Two corners that would overlap
// share the side between them.
func (o outline) reaches() []float64 {
	wanted := make([]float64, len(o))
	for i, c := range o {
		wanted[i] = c.radius * math.Tan(math.Abs(o.turn(i))/2)
	}
	reaches := slices.Clone(wanted)
	for i := range o {
		next := (i + 1) % len(o)
		length := cmplx.Abs(o.side(i))
		if wanted[i]+wanted[next] <= length {
			continue
		}
		// A small corner keeps its size, and a large one takes what is left.
		own := min(wanted[i], max(length/2, length-wanted[next]))
		reaches[i] = min(reaches[i], own)
		reaches[next] = min(reaches[next], length-own)
	}
	return reaches
}

// pieces returns the road, starting with the main straight. It leaves out any straight that is too short to write.
func (o outline) pieces() []design.Piece {
	const shortestStraight = 5
	var road []design.Piece
	reaches := o.reaches()
	for i := range o {
		straight := cmplx.Abs(o.side(i-1)) - reaches[(i+len(o)-1)%len(o)] - reaches[i]
		if straight >= shortestStraight {
			road = append(road, design.Piece{Length: straight})
		}
		turn := o.turn(i)
		radius := reaches[i] / math.Tan(math.Abs(turn)/2)
		road = append(road, design.Piece{Length: radius * math.Abs(turn), Angle: turn / degree})
	}
	return road
}

func radiusOf(p design.Piece) float64 { return p.Length / math.Abs(p.Angle*degree) }

// spacing is the distance in metres between the points of a line.
const spacing = 20

// line returns evenly spaced points along some pieces.
func line(road []design.Piece) []complex128 {
	var points []complex128
	var at complex128
	heading, ahead := 0.0, 0.0
	for _, p := range road {
		after := func(metres float64) complex128 {
			half := p.Angle * degree * metres / p.Length / 2
			if half == 0 {
				return at + cmplx.Rect(metres, heading)
			}
			return at + cmplx.Rect(metres*math.Sin(half)/half, heading+half)
		}
		for ; ahead < p.Length; ahead += spacing {
			points = append(points, after(ahead))
		}
		ahead -= p.Length
		at = after(p.Length)
		heading += p.Angle * degree
	}
	return points
}

// isSound reports whether the outline makes a road that can be driven, and that keeps clear of itself.
func (o outline) isSound() bool {
	const (
		tightestRadius = 24
		slightestTurn  = 9
		sharpestTurn   = 160
		// Points that are further apart along the road than pointsApart must have this clearance, in metres.
		clearance   = 52
		pointsApart = 6
	)
	road := o.pieces()
	if road[0].Angle != 0 {
		return false
	}
	for _, p := range road {
		turn := math.Abs(p.Angle)
		if turn != 0 && (turn < slightestTurn || turn > sharpestTurn || radiusOf(p) < tightestRadius) {
			return false
		}
	}
	points := line(road)
	for i, p := range points {
		for j := i + pointsApart; j < min(len(points), len(points)+i-pointsApart); j++ {
			gap := cmplx.Abs(points[j] - p)
			if gap < clearance {
				return false
			}
			j += int((gap - clearance) / spacing) // The points that are skipped cannot be too near either.
		}
	}
	return true
}

// looksReal reports whether the outline has the proportions and the variety of a real circuit.
func (o outline) looksReal() bool {
	road := o.pieces()
	points := line(road)
	lap := float64(len(points)) * spacing
	area, span := 0.0, 0.0
	for i, p := range points {
		area += imag(cmplx.Conj(p)*points[(i+1)%len(points)]) / 2
		for _, q := range points[:i] {
			span = max(span, cmplx.Abs(p-q))
		}
	}
	// A circle has a roundness of 1, and a square has 0.79. Real circuits enclose far less ground for their length.
	roundness := 4 * math.Pi * area / (lap * lap)

	var slow, fast, lefts, straights int
	var longest, curved, turning float64
	for _, p := range road[1:] {
		if p.Angle == 0 {
			longest = max(longest, p.Length)
			straights += countIf(p.Length > 230)
			continue
		}
		curved += p.Length
		turning += math.Abs(p.Angle)
		slow += countIf(radiusOf(p) < 45 && math.Abs(p.Angle) > 60)
		fast += countIf(radiusOf(p) > 120 && math.Abs(p.Angle) > 35)
		lefts += countIf(p.Angle < -35)
	}
	hasSize := lap > 2800 && lap < 5600 && span < 2100 && len(o) >= 10 && len(o) <= 21
	hasStraights := road[0].Length > 480 && road[0].Length > 0.85*longest && straights >= 2
	hasVariety := slow >= 2 && fast >= 2 && lefts >= 3 && curved > 0.3*lap && curved < 0.55*lap
	hasShape := roundness > 0.15 && roundness < 0.4 && turning < 0.36*lap // More turning than that looks spiky.
	return hasSize && hasStraights && hasVariety && hasShape
}

func countIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
