package editor

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/trackfile/design"
)

// Editor holds a track's source, its history and the selection.
type Editor struct {
	file    string
	options design.Options

	now          state
	undos, redos []state
	drag         *Drag
}

// state is the document at one moment.
type state struct {
	text []byte
	// plan is that of the text or, if the text has a fault, of the last text that built.
	plan     *Plan
	fault    error
	selected Handle
	notes    []string
}

// Open starts editing some track source, which must build. file names it in errors.
func Open(file string, source []byte, o design.Options) (*Editor, error) {
	e := &Editor{file: file, options: o}
	source = slices.Clone(source)
	plan, err := e.build(source, 0, 0)
	if err != nil {
		return nil, err
	}
	e.now = state{text: source, plan: plan}
	return e, nil
}

// SetFile changes the name of the source in errors, and where its hook is found, for later builds.
func (e *Editor) SetFile(file string, o design.Options) {
	if e.drag != nil {
		e.drag.Wait()
	}
	e.file = file
	e.options = o
}

// Text returns the source as it would be saved. The caller must not change it.
func (e *Editor) Text() []byte { return e.now.text }

// Plan returns the plan of the text or, while [Editor.Err] is not nil, of the last text that built.
func (e *Editor) Plan() *Plan { return e.now.plan }

// Err returns why the text does not build, or nil. Only [Editor.SetText] can bring that about.
// Until the text is mended or that step is undone, other edits are refused.
func (e *Editor) Err() error { return e.now.fault }

// Notes returns sentences about anything that the latest step did beyond what was asked.
func (e *Editor) Notes() []string { return e.now.notes }

// Selected returns the selection, which is the zero Handle if there is none.
func (e *Editor) Selected() Handle { return e.now.selected }

// Select changes the selection. That is not a step to undo, but undoing restores the selection.
func (e *Editor) Select(h Handle) {
	if !e.now.plan.has(h) {
		h = Handle{}
	}
	e.now.selected = h
}

// SetText replaces the text, as one step, and cancels any drag. If the new text does not build, it is
// still the document: the plan stays as it was, and the error is returned here and by [Editor.Err].
// The same text again makes no step, but is built afresh, since its hook may have changed.
func (e *Editor) SetText(source []byte) error {
	e.cancelDrag()
	old := e.now.plan
	next := state{text: slices.Clone(source), plan: old, selected: e.now.selected}
	plan, err := e.build(next.text, old.road.origin.at, old.road.height)
	if err == nil {
		next.plan = plan
	}
	next.fault = err
	e.push(next)
	return err
}

// CanUndo reports whether there is a step to undo.
func (e *Editor) CanUndo() bool { return len(e.undos) > 0 }

// CanRedo reports whether there is a step to redo.
func (e *Editor) CanRedo() bool { return len(e.redos) > 0 }

// Undo goes back a step, and reports whether there was one. During a drag it only cancels the drag.
func (e *Editor) Undo() bool {
	if e.drag != nil {
		e.cancelDrag()
		return true
	}
	return e.travel(&e.undos, &e.redos)
}

// Redo repeats a step that was undone, and reports whether there was one. It cancels any drag.
func (e *Editor) Redo() bool {
	e.cancelDrag()
	return e.travel(&e.redos, &e.undos)
}

// travel moves to the last state of one stack, and puts the present state on the other.
func (e *Editor) travel(from, to *[]state) bool {
	last := len(*from) - 1
	if last < 0 {
		return false
	}
	*to = append(*to, e.now)
	e.now = (*from)[last]
	*from = (*from)[:last]
	return true
}

// push makes a state the present one. That is a step to undo if the text has changed.
func (e *Editor) push(next state) {
	if !bytes.Equal(next.text, e.now.text) {
		e.undos = append(e.undos, e.now)
		e.redos = nil
	}
	e.now = next
	e.Select(next.selected)
}

func (e *Editor) cancelDrag() {
	if e.drag != nil {
		e.drag.Cancel()
	}
}

// ready ends any drag, and returns an error if the text cannot be edited.
func (e *Editor) ready() error {
	if e.drag != nil {
		e.drag.End()
	}
	if e.now.fault != nil {
		return fmt.Errorf("the source must be mended first, or its last change undone: %w", e.now.fault)
	}
	return nil
}

// edit makes one step out of whatever a function does to a draft.
func (e *Editor) edit(change func(d *draft) error) error {
	if err := e.ready(); err != nil {
		return err
	}
	next, err := e.apply(e.now, change)
	if err != nil {
		return err
	}
	e.push(next)
	return nil
}

// finish builds a draft, and returns the state that it leads to.
func (e *Editor) finish(d *draft) (state, error) {
	text := d.doc.bytes()
	next := state{text: text, plan: d.plan, selected: d.selected, notes: d.notes}
	if bytes.Equal(text, d.plan.text) {
		return next, nil
	}
	plan, err := e.build(text, d.origin, d.height)
	if fault, ok := errors.AsType[*design.Error](err); ok {
		// The fault's line is in a text that the user will never see.
		return state{}, &Limit{Cause: fault.Cause, Cure: fault.Cure}
	}
	if err != nil {
		return state{}, err
	}
	if d.plan.Exact && !plan.Exact {
		next.notes = append(next.notes,
			"The track is now built from its straights and corners, and its [exact] tables are no longer used.")
	}
	next.plan = plan
	return next, nil
}

// Limit is the error of an edit that the engine or the shape of the lap does not allow.
type Limit struct {
	// Cause says what stands in the way. Cure says what to do about it, and may be "".
	Cause, Cure string
}

// Error returns the cause and the cure.
func (l *Limit) Error() string {
	if l.Cure == "" {
		return l.Cause
	}
	return l.Cause + "; " + l.Cure
}
