package play

import (
	"slices"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene"
)

// welcomeScreen asks the one question of the first start.
type welcomeScreen struct {
	app  *App
	list ui.List
	// next is what follows the answer.
	next func()
}

func (w *welcomeScreen) update(page *ui.Page) {
	w.list.RowHeight = 52
	w.app.showList(page, &w.list, listPage{
		title: "Welcome to Revs",
		words: "Revs is a true simulation of a Formula 3 car, and it is hard. How would you like to drive?",
		items: []ui.Item{{
			Label: "I am new to Revs",
			Help: "The car starts itself, changes gear, brakes for corners and helps you to steer. " +
				"You can turn off each aid in Settings.",
			Do: func() { w.answer(true) },
		}, {
			Label: "As in 1985",
			Help:  "Everything is up to you, from starting the motor. You can turn on aids in Settings.",
			Do:    func() { w.answer(false) },
		}},
		picture: w.app.paintPoster,
	})
}

// paintPoster fills a box with a race on one of our own circuits.
func (a *App) paintPoster(c *ui.Canvas, box ui.Box) {
	const pixelsToUnit = 1.5
	tracks := a.tracks.tracks()
	track := tracks[slices.IndexFunc(tracks, func(t library.Track) bool { return t.BuiltIn })].Track
	if world, err := scene.NewWorld(track, track.Road()); err == nil {
		c.Picture(box, world.Poster(int(box.Width*pixelsToUnit), int(box.Height*pixelsToUnit)))
	}
}

func (w *welcomeScreen) answer(isNew bool) {
	a := w.app
	for _, aid := range aidSwitches(a) {
		aid.set(isNew)
	}
	w.next()
}

// getGameScreen says how to get Revs, and does it.
type getGameScreen struct {
	app  *App
	list ui.List
}

func (g *getGameScreen) update(page *ui.Page) {
	a := g.app
	var items []ui.Item
	if a.Download != nil {
		download := ui.Item{Label: "Download it", Note: "70 KB", Do: a.opener.download}
		download.Help = "It comes from github.com/" + library.Discs()[0].Repository + "."
		if a.opener.downloading {
			download.Label = "Downloading…"
		}
		items = append(items, download)
	}
	if a.ChooseFile != nil {
		items = append(items, ui.Item{
			Label: "Choose a disc image…",
			Help:  "It stays on this device, and is kept for next time.",
			Do:    a.ChooseFile,
		})
	}
	items = append(items, ui.Item{
		Label: "Look round without it",
		Help:  "Scout is a small program of ours that drives on any track. It is not Revs.",
		Do:    a.attempt(func() error { return a.starter.practise(a.tracks.chosen()) }),
	})
	words := "The game is not ours to ship, so it has to be installed once."
	if !page.Touch {
		words += " If you have a disc image of it, you can drop that on this window."
	}
	a.showList(page, &g.list, listPage{
		title: "Get Revs", words: words, items: items, back: a.showPicker,
		picture: a.paintPoster,
	})
}
