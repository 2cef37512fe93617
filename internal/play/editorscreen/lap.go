package editorscreen

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/editor"
)

// lap is a plan of the document, with its places as complex numbers.
type lap struct {
	*editor.Plan
	// serial tells one lap from another in the keys of layers.
	serial int
	// points goes once round the lap, and ends with its first point again.
	points   []point
	problems []Pin
}

// point is a place on the middle of the road.
type point struct {
	editor.Sample
	// ahead is the road's direction on the ground, and has a length of 1.
	place, ahead complex128
}

func placeOf(p editor.Point) complex128 { return complex(p.X, p.Y) }

func pointOf(place complex128) editor.Point { return editor.Point{X: real(place), Y: imag(place)} }

func newPoint(s editor.Sample) point {
	return point{Sample: s, place: placeOf(s.At), ahead: cmplx.Rect(1, math.Pi/2-s.Heading)}
}

func newLap(plan *editor.Plan, serial int) *lap {
	l := &lap{Plan: plan, serial: serial, points: make([]point, 0, len(plan.Samples)+1)}
	for _, sample := range plan.Samples {
		l.points = append(l.points, newPoint(sample))
	}
	l.points = append(l.points, l.points[0])
	for _, problem := range plan.Problems {
		pin := Pin{At: -1, Words: problem.Cause, Cure: problem.Cure}
		if problem.OnRoad {
			pin.At = problem.Distance
		}
		l.problems = append(l.problems, pin)
	}
	return l
}

func (l *lap) wrap(along float64) float64 { return along - l.Length*math.Floor(along/l.Length) }

func (l *lap) at(along float64) point { return newPoint(l.At(along)) }

func (l *lap) pieceAt(along float64) int { return l.At(along).Piece }

// middleOf returns the distance round the lap to the middle of a piece.
func (l *lap) middleOf(piece int) float64 { return l.Pieces[piece].Distance + l.Pieces[piece].Length/2 }

// pointsOf returns points along a piece, from one end to the other.
func (l *lap) pointsOf(index int) []point {
	const degreesPerStep = 4
	piece := l.Pieces[min(index, len(l.Pieces)-1)]
	steps := int(math.Abs(piece.Angle)/degreesPerStep) + 1
	points := make([]point, steps+1)
	for i := range points {
		points[i] = l.at(piece.Distance + piece.Length*float64(i)/float64(steps))
	}
	return points
}

// heights returns the lowest and the highest height of the road.
func (l *lap) heights() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, sample := range l.Samples {
		low, high = min(low, sample.Height), max(high, sample.Height)
	}
	return low, high
}

// describe returns a few words for a piece.
func describe(p editor.Piece) string {
	if !p.IsCorner() {
		return fmt.Sprintf("A straight of %.0f m", p.Length)
	}
	return fmt.Sprintf("A %s turn of %.0f°, radius %.0f m", sideOf(p), math.Abs(p.Angle), p.Radius)
}

func sideOf(corner editor.Piece) string {
	if corner.Angle > 0 {
		return "right"
	}
	return "left"
}
