package editor

import (
	"math/cmplx"
	"slices"
)

// This file edits a source whose road does not meet its start.
//
// The builder closes such a lap by changing every piece a little, and an edit reshapes that closed road.
// Writing the result as it is would change every line. So the edit is first written with the builder's
// changes taken out again. The far pieces then keep their numbers, and the builder closes the lap much as
// it did before. If it does not, the edit is written again with the closed numbers of every piece.

// unnoticedShift is how many metres the road may be from where it was meant to be.
const unnoticedShift = 1.0

const (
	closedNote = "The road as written did not meet its start. To keep the rest of it still, every piece now has " +
		"the numbers that close the lap."
	typedNote = "The source has that number. Its road does not meet its start, so the build changes each piece " +
		"a little to close the lap."
)

// apply makes a change to a state, and returns the state that it leads to. change may be called twice.
func (e *Editor) apply(from state, change func(d *draft) error) (state, error) {
	d := newDraft(from)
	d.leaveUnclosed = true
	if err := change(d); err != nil {
		return state{}, err
	}
	next, err := e.finish(d)
	if d.meant == nil || err == nil && next.plan.road.follows(d.meant) {
		return next, err
	}
	d = newDraft(from)
	if err := change(d); err != nil {
		return state{}, err
	}
	return e.finish(d)
}

// follows reports whether each piece starts where the same piece of another road does.
func (r *road) follows(other *road) bool {
	isNear := func(a, b pose) bool { return cmplx.Abs(a.at-b.at) <= unnoticedShift }
	return slices.EqualFunc(r.poses, other.poses, isNear)
}

// closesAsWritten reports whether the builder's closing made no change that shows.
func (p *Plan) closesAsWritten() bool { return p.road.follows(&p.written) }

// road returns the road to reshape. That is the one in the text, unless closing it made a change that shows.
func (d *draft) road() road {
	if d.plan.closesAsWritten() {
		return d.plan.written.clone()
	}
	if !d.leaveUnclosed {
		d.notes = append(d.notes, closedNote)
	}
	return d.plan.road.clone()
}

// toWrite returns the numbers to write for a road that was reshaped from [draft.road].
func (d *draft) toWrite(shaped road) road {
	if !d.leaveUnclosed || d.plan.closesAsWritten() {
		return shaped
	}
	d.meant = new(shaped.clone())
	d.meant.survey()
	r := shaped.clone()
	for i, p := range shaped.pieces {
		closed, written := d.plan.road.pieces[p.source], d.plan.written.pieces[p.source]
		if p.radius == closed.radius {
			r.pieces[i].radius = written.radius
		} else if p.isCorner() && closed.isCorner() {
			r.pieces[i].radius += written.radius - closed.radius
		}
		// If a piece was cut, its first part takes the whole of the difference.
		if i == 0 || shaped.pieces[i-1].source != p.source {
			r.pieces[i].straight = written.straight + (p.straight - closed.straight)
			r.pieces[i].angle = written.angle + (p.angle - closed.angle)
		}
	}
	if d.typed != nil {
		*d.typed.in(&r) = *d.typed.in(&shaped)
		d.notes = append(d.notes, typedNote)
	}
	return r
}
