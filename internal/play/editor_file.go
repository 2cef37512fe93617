package play

// This file has all that the editor asks and says about a circuit's file.

import (
	"errors"
	"time"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/play/ui"
)

// follow shows what other programs have done to the circuit's files.
func (e *editing) follow() {
	const interval = 80 * time.Millisecond
	a := e.app
	// A drag's text has not yet reached the document, which could then be taken for unedited.
	if a.in.Now.Before(e.nextLook) || a.controls.Pointer.Down {
		return
	}
	e.nextLook = a.in.Now.Add(interval)
	switch e.doc.Follow() {
	case document.Reloaded:
		e.load()
		e.listSaved()
		a.notices.say(e.doc.Name() + " has changed, and this is what it has now.")
	case document.HookChanged:
		e.load()
		a.notices.say("The hook has changed, and has been assembled again.")
	case document.Conflict:
		e.askWhichToKeep(func() {})
	case document.Removed:
		a.notices.say(e.doc.Name() + " has been moved or deleted. Saving writes it again.")
	case document.NoChange:
	}
	e.keepDraft() // Another editor may have offered this draft to the player, and removed it.
}

func (e *editing) keepDraft() {
	err := e.doc.KeepDraft()
	if err != nil && !e.draftFails {
		e.app.Complain(plainError{"Your unsaved work cannot be kept safe from a crash. Save it often.", err})
	}
	e.draftFails = err != nil
}

// Save saves the circuit.
func (e *editing) Save() { e.saveThen(func() {}) }

// saveThen saves the circuit, and does something next if that works.
func (e *editing) saveThen(next func()) {
	if len(e.doc.Text) == 0 {
		e.app.notices.say("There is no circuit to save yet.")
		return
	}
	err := e.doc.Save()
	switch {
	case errors.Is(err, document.ErrConflict):
		e.askWhichToKeep(next)
	case err != nil:
		e.app.Warn(err.Error())
		e.ask("The circuit was not saved", forPlayers(err.Error()),
			ui.Button{Label: "Save a copy in the library", Do: func() { e.saveCopy(next) }},
			ui.Button{Label: "Go back"})
	default:
		e.listSaved()
		next()
		e.app.notices.say("Saved as " + e.doc.Where() + ".")
	}
}

// saveCopy saves the circuit in the library, and goes on with that copy.
func (e *editing) saveCopy(next func()) {
	copied := e.doc.Copy()
	if err := copied.Save(); err != nil {
		e.app.Complain(err)
		return
	}
	e.doc.DropDraft()
	*e.doc = *copied // The screen reads the hook by way of this document.
	e.saveThen(next)
}

// listSaved puts the circuit in the picker, in place of any earlier build from its file.
func (e *editing) listSaved() {
	if t, err := e.doc.Build(); err == nil {
		e.app.tracks.replace(t)
	}
}

// askWhichToKeep asks what to do about a file that has changed here and elsewhere, and then does next.
func (e *editing) askWhichToKeep(next func()) {
	answer := func(label string, resolve func() (string, error), loser string) ui.Button {
		return ui.Button{Label: label, Do: func() {
			before := string(e.doc.Text)
			copyName, err := resolve()
			if err != nil {
				e.app.Complain(err)
				return
			}
			if string(e.doc.Text) != before {
				e.load()
			}
			e.listSaved()
			next()
			e.app.notices.say(loser + " is kept as " + copyName + ".")
		}}
	}
	e.ask(e.doc.Name()+" has changed on both sides",
		"Something else has changed the file, and you have unsaved edits here. "+
			"Whichever you choose, the other is kept as a copy beside the file.",
		answer("Save my edits", e.doc.KeepMine, "What the file had"),
		answer("Use the file", e.doc.TakeTheirs, "What you had here"),
		ui.Button{Label: "Decide later"})
}

// onceSafe does something that closes the document. If that would lose work, it asks first.
func (e *editing) onceSafe(do func()) {
	if !e.doc.Edited() {
		do()
		return
	}
	e.ask("Save this circuit first?", "It has edits that are not saved.",
		ui.Button{Label: "Save", Do: func() { e.saveThen(do) }},
		ui.Button{Label: "Discard the edits", Do: func() {
			e.doc.DropDraft()
			do()
		}},
		ui.Button{Label: "Go back"})
}

// offerDraft offers the latest unsaved work on the document's file. For a blank document that has no file,
// it offers the latest of any.
func (e *editing) offerDraft() {
	blank := e.doc.Where() == "" && len(e.doc.Text) == 0
	if e.doc.Edited() {
		return
	}
	for _, draft := range e.app.drafts() {
		if blank || draft.Where() != "" && draft.Where() == e.doc.Where() {
			e.ask("Carry on with "+draft.Stem()+document.Extension+"?",
				"It had unsaved work when the editor last closed.",
				ui.Button{Label: "Carry on with it", Do: func() { e.app.recoverDraft(draft) }},
				ui.Button{Label: "Discard that work", Do: draft.DropDraft},
				ui.Button{Label: "Not now"})
			return
		}
	}
}

// drafts returns the work that was never saved, the newest first.
func (a *App) drafts() []*document.Document {
	drafts, problems := document.Drafts(a.Designs)
	for _, problem := range problems {
		a.Complain(problem)
	}
	return drafts
}

func (a *App) recoverDraft(draft *document.Document) {
	a.Complain(draft.Adopt())
	a.Edit(draft)
}

// mentionDrafts tells a player in the picker about any work that was never saved.
func (a *App) mentionDrafts() {
	drafts, _ := document.Drafts(a.Designs) // The editor reports any that cannot be read.
	if len(drafts) > 0 && a.front == a.picker {
		a.notices.say("You have unsaved work on a circuit. It is under More tracks.")
	}
}

// UnsavedWork returns a sentence about any edits that have not been saved, or "". It is for when the window
// has closed.
func (a *App) UnsavedWork() string {
	e := a.editing
	switch {
	case e == nil || !e.doc.Edited():
		return ""
	case e.doc.KeepDraft() != nil:
		return "your edits were not saved, and no draft could be kept; this is the source:\n" + string(e.doc.Text)
	}
	return `your edits were not saved, but they are kept; "revs edit" offers them again`
}
