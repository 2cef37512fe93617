package editor

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"
)

// Drag is a drag of a handle. Each move changes the editor's text and plan, and the whole drag is one step.
// Once it has ended or been cancelled, by its own methods or by another edit, its methods do nothing.
type Drag struct {
	editor *Editor
	handle Handle
	before state
	// from is where the pointer went down, and reached is the last place for which the track built.
	from, reached Point
	// last is the latest place that was asked for, and limit is what stopped the drag short of it.
	last  Point
	limit *Limit
	// stride is the furthest in metres that the next try may go. It shrinks whenever the builder refuses one.
	stride float64
	// pending gives the outcome of the try that is under way. It is nil if there is none.
	pending chan outcome
}

// outcome is the result of trying to move a handle to a place.
type outcome struct {
	to Point
	// next is nil if the track did not build. limit is what stopped the handle, if anything did.
	next  *state
	limit *Limit
}

// Begin selects a handle and starts to drag it. from is the place of the pointer, which need not be
// exactly that of the handle.
func (e *Editor) Begin(h Handle, from Point) (*Drag, error) {
	if err := e.ready(); err != nil {
		return nil, err
	}
	if !e.now.plan.has(h) || !isNumber(from.X, from.Y) {
		return nil, errors.New("there is nothing there to drag")
	}
	e.Select(h)
	e.drag = &Drag{editor: e, handle: h, before: e.now, from: from, reached: from, last: from, stride: math.Inf(1)}
	return e.drag, nil
}

// Dragging reports whether a drag is under way.
func (e *Editor) Dragging() bool { return e.drag != nil }

// finestStride is how near, in metres, a drag gets to a limit that only the builder knows.
const finestStride = 0.1

// Move follows the pointer as far as a track that builds can. It returns nil if the handle got all
// the way, and otherwise the limit that stopped it.
//
// The solver knows most limits, but only the builder knows some. Each call makes one try, so the drag
// nears those over several calls. Once it has settled, moving to the same place again costs nothing.
func (g *Drag) Move(to Point) *Limit {
	g.Wait()
	_ = g.Follow(to)
	g.Wait()
	return g.limit
}

// Follow is like [Drag.Move], but never waits for a track to build. It takes the result of the last try
// if that is ready, and starts the next in a goroutine. Call it in every frame, even if the pointer is still.
func (g *Drag) Follow(to Point) *Limit {
	if g.editor.drag != g || !isNumber(to.X, to.Y) {
		return g.limit
	}
	if len(g.pending) > 0 {
		g.Wait()
	}
	g.stride = max(g.stride, cmplx.Abs(to.place()-g.last.place()))
	g.last = to
	if g.pending != nil || g.settled() {
		return g.limit
	}
	way := to.place() - g.reached.place()
	if length := cmplx.Abs(way); length > g.stride {
		to = pointOf(g.reached.place() + way*complex(g.stride/length, 0))
	}
	pending, shown := make(chan outcome, 1), g.editor.now
	g.pending = pending
	go func() { pending <- g.try(to, shown) }()
	return g.limit
}

// Wait waits for any try that is under way, and takes its result.
func (g *Drag) Wait() {
	if g.pending == nil {
		return
	}
	result := <-g.pending
	g.pending = nil
	// A try that was cut short by the stride does not show that the rest of the way is clear.
	isClear := result.to == g.last || math.IsInf(g.stride, 1)
	if result.limit != nil || isClear {
		g.limit = result.limit
	}
	if result.next == nil {
		g.stride = cmplx.Abs(result.to.place()-g.reached.place()) / 2
		return
	}
	g.editor.now = *result.next
	g.reached = result.to
	g.stride *= 2
	if result.to == g.last {
		g.stride = math.Inf(1)
	}
}

// settled reports whether the handle is as near to the pointer as it will get.
func (g *Drag) settled() bool { return g.reached == g.last || g.stride < finestStride }

// try works out the result of moving the handle to a place. shown is the editor's present state.
// It changes nothing, and reads only what stays the same throughout a drag.
func (g *Drag) try(to Point, shown state) outcome {
	d := newDraft(g.before)
	var limit *Limit
	if to != g.from {
		limit = d.drag(g.handle, g.from, to)
	}
	// A handle that is held at a limit often gives the same text again.
	if bytes.Equal(d.doc.bytes(), shown.text) {
		return outcome{to, &shown, limit}
	}
	next, err := g.editor.finish(d)
	if err != nil {
		refusal, _ := errors.AsType[*Limit](err)
		return outcome{to, nil, cmp.Or(refusal, &Limit{Cause: err.Error()})}
	}
	return outcome{to, &next, limit}
}

// End keeps the result of the drag. A drag that changed nothing makes no step.
func (g *Drag) End() {
	const lastTries = 3 // These are for a drag that is let go before it has settled.
	e := g.editor
	if e.drag != g {
		return
	}
	for range lastTries {
		_ = g.Move(g.last)
	}
	result := e.now
	// A move has no time to check that a lap can be left unclosed, so it closes it. There is time now.
	if slices.Contains(result.notes, closedNote) {
		fewerLines, err := e.apply(g.before, func(d *draft) error {
			_ = d.drag(g.handle, g.from, g.reached)
			return nil
		})
		if err == nil {
			result = fewerLines
		}
	}
	g.Cancel()
	e.push(result)
}

// Cancel puts everything back as it was before the drag.
func (g *Drag) Cancel() {
	if e := g.editor; e.drag == g {
		g.Wait()
		e.now = g.before
		e.drag = nil
	}
}
