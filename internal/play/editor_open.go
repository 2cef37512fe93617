package play

// This file has the ways into the editor.

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/editor/random"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play/editorscreen"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/trackfile/design"
)

// Editing returns the source that is open in the editor, and reports whether the editor is in front.
func (a *App) Editing() (source []byte, inFront bool) {
	if a.editing == nil {
		return nil, false
	}
	return a.editing.doc.Text, a.front == a.editing
}

// OfferLink is like [App.Offer], for the track in a link. A source that does not build opens in the editor.
func (a *App) OfferLink(link string) {
	doc, err := document.OfLink(a.Designs, link)
	if err != nil {
		a.Complain(err)
		return
	}
	t, err := doc.Build()
	if err != nil {
		a.Edit(doc)
		return
	}
	a.linked = doc
	a.tracks.choose(t)
	if len(a.Library.Engines) > 0 && a.Settings.Aids.Asked {
		a.Complain(a.starter.practise(t))
	}
}

func (a *App) drawCircuit() { a.Edit(document.New(a.Designs, nil)) }

func (a *App) makeUpCircuit() {
	const seeds = 1_000_000 // A seed is then short enough to tell someone.
	seed := rand.Uint64N(seeds)
	a.Edit(document.New(a.Designs, random.Source(seed, "")))
	a.notices.say(fmt.Sprintf("This is %s, from seed %d.", random.Name(seed), seed))
}

func (a *App) editTrack(t library.Track) error {
	doc, err := a.documentOf(t)
	if err == nil {
		a.Edit(doc)
	}
	return err
}

// documentOf returns the document in which a track can be edited.
func (a *App) documentOf(t library.Track) (*document.Document, error) {
	if a.linked != nil && t.Source != nil && t.Source.Dir == "" && bytes.Equal(t.Source.Text, a.linked.Text) {
		return a.linked.Copy(), nil
	}
	launcher := *a.starter.launcher
	launcher.Note = func(text string) {
		text = strings.TrimPrefix(strings.TrimSpace(text), "revs: ")
		a.notices.say(forPlayers(text))
	}
	return document.OfTrack(a.Designs, &launcher, a.starter.choice(t))
}

// editorItems returns the rows of a list that lead to the editor.
func (a *App) editorItems(drafts []*document.Document) []ui.Item {
	chosen := a.tracks.chosen()
	items := []ui.Item{
		{Label: "Draw a circuit", Do: a.drawCircuit, Help: "Draw a loop, shape it, and drive it."},
		{Label: "Edit " + chosen.Name, Do: a.attempt(func() error { return a.editTrack(chosen) }),
			Help: "A source of yours is edited in its own file. Any other track is edited as a copy."},
		{Label: "Make up a random circuit", Do: a.makeUpCircuit, Help: "It opens in the editor, ready to drive."},
	}
	for _, draft := range drafts {
		items = append(items, ui.Item{
			Label: "Carry on with " + draft.Stem() + document.Extension,
			Note:  "unsaved",
			Help:  "This work was not saved when the editor last closed.",
			Do:    func() { a.recoverDraft(draft) },
		})
	}
	return items
}

// open takes a file that has been dropped on the editor, or chosen in it.
func (e *editing) open(file launch.File) error {
	a := e.app
	if file.Err != nil {
		return file.Err
	}
	data := file.Data
	if data == nil {
		data, _ = media.ReadFile(file.Name) // It may be a folder. Identify reports any other error.
	}
	e.comeBack()
	if editorscreen.IsPicture(data) {
		return e.screen.Trace(filepath.Base(file.Name), data)
	}
	var doc *document.Document
	var err error
	switch {
	case file.Data == nil && document.IsSource(file.Name):
		doc, err = document.Open(a.Designs, file.Name)
	case design.Recognise(data):
		doc = document.New(a.Designs, data)
	default:
		doc, err = e.identify(file)
	}
	if doc != nil && doc.Where() != "" && doc.Where() == e.doc.Where() {
		return refusal(doc.Name() + " is open already.")
	}
	if doc != nil {
		e.onceSafe(func() { a.Edit(doc) })
	}
	return err
}

// identify returns the document for a file that is not source. If the file has the game, it installs that
// and returns no document.
func (e *editing) identify(file launch.File) (*document.Document, error) {
	a := e.app
	content, err := launch.Identify(file)
	switch {
	case err != nil:
		return nil, err
	case content.Recording != nil:
		return nil, refusal("That is a recording. Leave the editor to play it.")
	case content.Game != nil:
		return nil, a.opener.install(content.Game)
	case len(content.Tracks) > 1:
		a.opener.list(content.Tracks)
		return nil, refusal("That has several tracks. They are now in the picker, where you can choose one to edit.")
	}
	doc, err := a.documentOf(content.Tracks[0])
	if err == nil && file.Data == nil {
		doc.SaveBeside(file.Name)
	}
	return doc, err
}
