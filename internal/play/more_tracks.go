package play

import (
	"context"
	"fmt"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play/ui"
)

// moreTracksScreen offers the ways of getting more tracks.
type moreTracksScreen struct {
	app    *App
	list   ui.List
	drafts []*document.Document
}

func (m *moreTracksScreen) update(page *ui.Page) {
	a := m.app
	var items []ui.Item
	if a.Server != "" {
		items = append(items, a.circuits.item())
	}
	if a.ChooseFile != nil {
		items = append(items, ui.Item{
			Label: "Open a file…",
			Help:  "It may be a track, a map, a drawing or the log of a drive.",
			Do:    a.ChooseFile,
		})
	}
	items = append(items, a.editorItems(m.drafts)...)
	content := listPage{title: "More tracks", items: items, back: a.showPicker, picture: a.paintPoster}
	if !page.Touch {
		content.words = "You can drop a track, a map, a drawing or the log of a drive on this window."
	}
	a.showList(page, &m.list, content)
}

// circuitFetcher downloads the real circuits in the background, and installs them.
type circuitFetcher struct {
	app *App
	ctx context.Context
	// progress says how far a download has got. It is "" while there is none.
	progress string
}

// item returns the row that starts the download, and shows its progress.
func (f *circuitFetcher) item() ui.Item {
	item := ui.Item{
		Label: "Download real circuits",
		Note:  fmt.Sprintf("Monza, Spa and %d more", library.CircuitCount()-2),
		Help:  library.CircuitsCredit,
		Do:    f.start,
	}
	if f.progress != "" {
		item.Label = "Downloading…"
		item.Note = f.progress
	}
	return item
}

func (f *circuitFetcher) start() {
	if f.progress != "" {
		return
	}
	a := f.app
	f.progress = "starting"
	go func() {
		found, err := library.DownloadCircuits(f.ctx, a.Server, func(number int, name string) {
			a.Post(func() { f.progress = fmt.Sprintf("%s, %d of %d", name, number, library.CircuitCount()) })
		})
		a.Post(func() { f.finish(found, err) })
	}()
}

// finish installs the circuits that have come, even if the download then failed.
func (f *circuitFetcher) finish(found *library.Found, downloadErr error) {
	a := f.app
	f.progress = ""
	before := len(a.Library.Tracks)
	installErr := a.Install(found)
	added := a.Library.Tracks[before:]
	if len(added) > 0 {
		chosen := a.tracks.chosen()
		a.tracks.refresh()
		a.tracks.row = max(a.tracks.rowOf(chosen), 0)
	}
	switch {
	case installErr != nil:
		a.Complain(installErr)
	case downloadErr != nil:
		text := fmt.Sprintf("The download failed after %s. Check your connection and try again.",
			words.Count(len(found.Tracks), "circuit"))
		a.Complain(plainError{text, downloadErr})
	case len(added) == 0:
		a.notices.say("You have all the real circuits already.")
	default:
		// A player who has gone on to something else is not taken away from it.
		if _, isWaiting := a.front.(*moreTracksScreen); isWaiting {
			a.tracks.row = a.tracks.rowOf(added[0])
			a.picker.list.Reveal()
			a.showPicker()
		}
		a.notices.say(fmt.Sprintf("Added %s to the list.", words.Count(len(added), "real circuit")))
	}
}
