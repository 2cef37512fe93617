package play

import (
	"cmp"
	"context"
	"time"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/play/editorscreen"
	"github.com/revs-emu/revs/internal/play/ui"
)

// editing is a circuit that is open in the editor. It joins the editor's screen to the circuit's file and to
// the rest of the app, and lasts while the circuit is being driven.
type editing struct {
	app    *App
	screen *editorscreen.Screen
	doc    *document.Document
	opened bool // the screen has been given the document, with the way to its hook

	// fault is why the document does not build, or nil. While there is one, it is shown in place of the plan,
	// so that no edit can be made to an older text. question is then shown here too.
	fault    error
	question *editorscreen.Question
	list     ui.List

	nextLook   time.Time // when the files are next to be looked at
	draftFails bool      // the player has been told that no draft can be kept
	stopTest   context.CancelFunc
}

// Edit opens a document in the editor, in place of any other. It first offers any unsaved work on that file.
func (a *App) Edit(doc *document.Document) {
	if a.editing != nil {
		a.editing.endTest()
	}
	if a.game != nil {
		a.game.end(a.picker)
	}
	e := &editing{app: a, doc: doc}
	e.screen = editorscreen.New(e)
	a.editing = e
	e.load()
	e.comeBack()
	e.offerDraft()
}

// load gives the document's text to the screen.
func (e *editing) load() {
	e.endTest()
	e.question = nil
	if len(e.doc.Text) == 0 {
		e.screen.Clear()
		return
	}
	// The screen is given only what builds, so that undoing never leads back to a fault.
	_, e.fault = e.doc.Build()
	switch {
	case e.fault != nil:
		e.app.Warn(e.fault.Error())
	case e.opened:
		e.fault = e.screen.Replace(e.doc.Text)
	default:
		e.fault = e.screen.Open(cmp.Or(e.doc.Name(), "The source"), e.doc.Text, e.doc.Options())
		e.opened = e.fault == nil
	}
}

func (e *editing) update(page *ui.Page) {
	e.follow()
	if e.fault == nil {
		e.screen.Update(page)
		return
	}
	content := listPage{title: "This source does not build", words: forPlayers(e.fault.Error()), back: e.Close}
	if where := e.doc.Where(); where != "" {
		content.words += "\n\nMend " + where + " in a text editor. The circuit shows here as soon as it builds."
	} else {
		content.items = append(content.items, ui.Item{Label: "Save it, to mend in a text editor", Do: e.Save})
	}
	content.items = append(content.items, ui.Item{Label: "Leave the editor", Do: e.Close})
	if q := e.question; q != nil {
		content = e.questionPage(q)
	}
	e.app.showList(page, &e.list, content)
}

// questionPage returns a question as a list of its answers.
func (e *editing) questionPage(q *editorscreen.Question) listPage {
	content := listPage{title: q.Title, words: q.Words}
	for _, answer := range q.Answers {
		content.back = func() {
			e.question = nil
			if answer.Do != nil {
				answer.Do()
			}
		}
		content.items = append(content.items, ui.Item{Label: answer.Label, Do: content.back})
	}
	return content
}

// ask shows a question. Its last answer must lose nothing.
func (e *editing) ask(title, words string, answers ...ui.Button) {
	q := editorscreen.Question{Title: title, Words: words, Answers: answers}
	if e.fault == nil {
		e.screen.Ask(q)
		return
	}
	e.question = &q
	e.list = ui.List{}
}

// title returns the window's title.
func (e *editing) title() string {
	name := cmp.Or(e.doc.Name(), "New circuit")
	if e.doc.Unsaved() {
		name += " (unsaved)"
	}
	return name + " - Revs editor"
}

// Changed takes the screen's text after an edit.
func (e *editing) Changed() {
	e.doc.Text = e.screen.Source()
	e.app.notices.dismissSeen() // "Saved" is no longer true, and would hide what the edit has to say.
	e.endTest()
	e.keepDraft()
}

// New starts another circuit.
func (e *editing) New() { e.onceSafe(e.app.drawCircuit) }

// Close goes back to the picker.
func (e *editing) Close() {
	e.onceSafe(func() {
		e.endTest()
		e.app.editing = nil
		e.app.showPicker()
	})
}

// ChooseFile asks for a track or a picture.
func (e *editing) ChooseFile() {
	if e.app.ChooseFile == nil {
		e.app.notices.say("Drop a track, a file to import, or a picture to trace on this window.")
		return
	}
	e.app.ChooseFile()
}

// File returns the state of the document's file.
func (e *editing) File() editorscreen.File {
	return editorscreen.File{Name: e.doc.Name(), Unsaved: e.doc.Unsaved()}
}

// Message returns the app's latest message.
func (e *editing) Message(page *ui.Page) ui.Text { return e.app.notices.text(page) }

// AskText asks for some text, if the host can.
func (e *editing) AskText(prompt, initial string) (text string, handled bool) {
	if e.app.AskText == nil {
		return initial, false
	}
	if text, given := e.app.AskText(prompt, initial); given {
		return text, true
	}
	return initial, true
}
