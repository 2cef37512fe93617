package editor

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

// editPiece is like edit, for a change to one piece. It selects the piece.
func (e *Editor) editPiece(piece int, change func(d *draft) error) error {
	return e.edit(func(d *draft) error {
		if !d.plan.has(Handle{PieceHandle, piece}) {
			return errors.New("there is no such piece; select a straight or a corner first")
		}
		d.selected = Handle{PieceHandle, piece}
		return change(d)
	})
}

// checkRange returns an error unless a typed number is within a range.
func checkRange(what string, value, low, high float64, unit string) error {
	if value >= low && value <= high {
		return nil
	}
	cure := fmt.Sprintf("use from %s to %s %s", formatNumber(low, metrePlaces), formatNumber(high, metrePlaces), unit)
	return &Limit{Cause: fmt.Sprintf("%s cannot be %g", what, value), Cure: cure}
}

// SetLength gives a piece a length in metres. A corner keeps its angle, and changes its radius.
func (e *Editor) SetLength(piece int, metres float64) error {
	return e.editPiece(piece, func(d *draft) error {
		if p := d.plan.Pieces[piece]; p.IsCorner() {
			return d.setRadius(piece, metres/radians(math.Abs(p.Angle)), true)
		}
		if err := checkRange("the length", metres, shortestStraight, design.MaxSpan*math.Sqrt2, "m"); err != nil {
			return err
		}
		d.typed = &variable{piece, ofLength}
		before := d.road()
		return d.reach(before, newSolver(before, piece), ofLength, metres, dragStages)
	})
}

var errNotCorner = errors.New("a straight has no angle or radius; add a corner to it first")

// SetAngle gives a corner an angle in degrees, which is positive to the right.
func (e *Editor) SetAngle(piece int, angle float64) error {
	return e.editPiece(piece, func(d *draft) error {
		if !d.plan.Pieces[piece].IsCorner() {
			return errNotCorner
		}
		if err := checkRange("the angle", math.Abs(angle), 0.1, 360, "degrees"); err != nil {
			return err
		}
		d.typed = &variable{piece, ofAngle}
		before := d.road()
		return d.reach(before, newSolver(before, piece), ofAngle, radians(angle), dragStages)
	})
}

// SetRadius gives a corner a radius in metres.
func (e *Editor) SetRadius(piece int, metres float64) error {
	return e.editPiece(piece, func(d *draft) error { return d.setRadius(piece, metres, false) })
}

func (d *draft) setRadius(piece int, metres float64, keepAngle bool) error {
	if !d.plan.Pieces[piece].IsCorner() {
		return errNotCorner
	}
	if err := checkRange("the radius", metres, tightest(d.plan.Width), widestRadius, "m"); err != nil {
		return err
	}
	d.typed = &variable{piece, ofRadius}
	before := d.road()
	s := newSolver(before, piece)
	if keepAngle {
		s.held = []variable{{s.from, ofAngle}}
	}
	return d.reach(before, s, ofRadius, metres, radiusStages)
}

// reach gives a quantity of a solver's edited piece a value, and writes the road. It fails if the
// value cannot be met exactly.
func (d *draft) reach(before road, s *solver, q quantity, value float64, stages []stage) error {
	if limit := s.drive(q, value, slices.Concat(stages, widerStages)); limit != nil {
		return limit
	}
	d.writeSolution(before, s, s.result())
	return nil
}

// SetGradient gives a piece a gradient in per cent. The pieces after it make up the difference in height.
func (e *Editor) SetGradient(piece int, percent float64) error {
	return e.editPiece(piece, func(d *draft) error {
		if err := checkRange("the gradient", percent, -design.MaxGradient, design.MaxGradient, "per cent"); err != nil {
			return err
		}
		after, ok := regrade(d.plan.written, piece, percent)
		if !ok {
			return &Limit{Cause: "the rest of the lap cannot come back to the same height", Cure: "use a gentler slope"}
		}
		d.writePieces(after)
		d.height = after.height
		return nil
	})
}

// insertion cuts piece i of a road in two, at some metres from its start, and puts pieces between the parts.
type insertion func(d *draft, r road, i int, ahead float64) error

// insertAt makes one step out of an insertion at a distance, which adds some number of pieces.
func (e *Editor) insertAt(distance float64, added int, insert insertion) error {
	return e.edit(func(d *draft) error {
		if !isNumber(distance) {
			return errors.New("that place is not on the lap")
		}
		if len(d.plan.Pieces)+added > trackfile.MaxPieces {
			cause := fmt.Sprintf("the engine has room for only %d pieces", trackfile.MaxPieces)
			return &Limit{Cause: cause, Cure: "delete some first"}
		}
		m := d.plan.road.markAt(wrap(distance, d.plan.Length))
		r := d.road()
		d.selected = Handle{PieceHandle, m.piece + 1}
		return insert(d, r, m.piece, m.share*r.pieces[m.piece].length())
	})
}

// cut returns a road in which piece i is cut at some metres from its start, with other pieces in place
// of gap metres of it. The cut is moved if a part would be too short.
func cut(r road, i int, ahead, gap float64, between ...piece) (road, error) {
	whole := r.pieces[i]
	shortest := max(shortestStraight, 2*smallestAngle*whole.radius)
	spare := whole.length() - gap
	if spare < 2*shortest {
		cure := fmt.Sprintf("make it %.0f m long", gap+2*shortest+1)
		return r, &Limit{Cause: "this piece is too short for that", Cure: cure}
	}
	ahead = clamp(math.Round(ahead-gap/2), shortest, spare-shortest)
	part := func(metres float64) piece {
		p := whole
		p.straight *= metres / whole.length()
		p.angle *= metres / whole.length()
		return p
	}
	for n := range between {
		between[n].source, between[n].gradient, between[n].tilt = whole.source, whole.gradient, whole.tilt
	}
	r.pieces = slices.Concat(r.pieces[:i], []piece{part(ahead)}, between, []piece{part(spare - ahead)}, r.pieces[i+1:])
	r.survey()
	return r, nil
}

// Split cuts the piece at a distance in two, and selects the second part. The shape stays as it is,
// and the profile gains a handle there.
func (e *Editor) Split(distance float64) error {
	return e.insertAt(distance, 1, func(d *draft, before road, i int, ahead float64) error {
		after, err := cut(before, i, ahead, 0)
		if err == nil {
			d.writeRoad(before, after)
		}
		return err
	})
}

// Add adds a corner to the straight at a distance, or a straight to the corner there, and selects it.
// A new corner turns the same way as the lap, and can then be dragged to either side.
func (e *Editor) Add(distance float64) error {
	const newRadius, newAngle, newStraight = 100, 20 * math.Pi / 180, 40
	return e.insertAt(distance, 2, func(d *draft, before road, i int, ahead float64) error {
		// The piece starts with no size, which leaves the lap closed, and then grows.
		added, grows, size := piece{radius: newRadius}, ofAngle, newAngle
		if before.pieces[i].isCorner() {
			added, grows, size = piece{}, ofLength, newStraight
		} else if !d.plan.Clockwise {
			size = -size
		}
		after, err := cut(before, i, ahead, 0, added)
		if err != nil {
			return err
		}
		s := newSolver(after, i+1)
		s.lowest = new(0.0)
		return d.reach(before, s, grows, size, dragStages)
	})
}

// AddChicane adds three corners to the straight at a distance, and selects the middle one. They go
// out to the outside of the lap and back, so nothing else moves.
func (e *Editor) AddChicane(distance float64) error {
	const radius, usualAngle = 40, 40 * math.Pi / 180
	return e.insertAt(distance, 4, func(d *draft, before road, i int, ahead float64) error {
		if before.pieces[i].isCorner() {
			return errors.New("a chicane goes in a straight; choose one, or add one to this corner first")
		}
		angle := usualAngle
		if d.plan.Clockwise {
			angle = -angle
		}
		out, back := piece{radius: radius, angle: angle}, piece{radius: radius, angle: -2 * angle}
		after, err := cut(before, i, ahead, 4*radius*math.Sin(usualAngle), out, back, out)
		if err != nil {
			return err
		}
		d.selected.Index++
		level(&before, &after, 0)
		d.writeRoad(before, after)
		return nil
	})
}

// Delete removes a piece, and the pieces nearby close the gap. Two straights that then meet become one,
// unless their options differ.
func (e *Editor) Delete(index int) error {
	return e.editPiece(index, func(d *draft) error {
		d.selected = Handle{}
		before := d.road()
		after := before.clone()
		if joinWithNeighbour(&after, index) {
			level(&before, &after, 0)
			d.writeRoad(before, after)
			return nil
		}
		s := newSolver(before, index)
		s.lowest = new(0.0)
		shrinks := ofLength
		if before.pieces[index].isCorner() {
			shrinks = ofAngle
		}
		if limit := s.drive(shrinks, 0, slices.Concat(dragStages, widerStages)); limit != nil {
			return &Limit{Cause: "without this piece, " + limit.Cause, Cure: limit.Cure}
		}
		after = s.result()
		after.pieces = slices.Delete(after.pieces, index, index+1)
		if index > 0 && index < len(after.pieces) {
			a, b := after.pieces[index-1], after.pieces[index]
			if !a.isCorner() && !b.isCorner() && slices.Equal(d.optionsOf(a.source), d.optionsOf(b.source)) {
				joinWithNeighbour(&after, index)
			}
		}
		d.writeSolution(before, s, after)
		return nil
	})
}

// joinWithNeighbour gives a piece's road to a neighbour that continues the same line or circle, and
// reports whether there was one.
func joinWithNeighbour(r *road, i int) bool {
	p := r.pieces[i]
	for _, n := range []int{i - 1, i + 1} {
		if n < 0 || n == len(r.pieces) {
			continue
		}
		other := &r.pieces[n]
		// Closing a lap gives the two parts of a corner slightly different radii.
		const sameRadius = 0.05 // metres
		isSameCurve := math.Abs(other.radius-p.radius) <= sameRadius
		if !isSameCurve || other.angle*p.angle < 0 || math.Abs(other.angle+p.angle) > largestAngle {
			continue
		}
		if other.gradient != p.gradient {
			other.gradient = (other.gradient*other.length() + p.gradient*p.length()) / (other.length() + p.length())
		}
		other.straight += p.straight
		other.angle += p.angle
		r.pieces = slices.Delete(r.pieces, i, i+1)
		return true
	}
	return false
}
