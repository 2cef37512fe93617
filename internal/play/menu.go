package play

import (
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// menuScreen is the list of commands that opens over a game, and pauses it.
type menuScreen struct {
	app  *App
	list ui.List
}

func (*menuScreen) coversGame() {}

func (m *menuScreen) update(page *ui.Page) {
	a := m.app
	var items []ui.Item
	for _, c := range gameCommands(a.game) {
		item := ui.Item{Label: c.label, Do: c.do}
		if !page.Touch && c.action != settings.Options {
			item.Note = a.controls.KeyboardNames(c.action, 1)
		}
		if c.label != "" {
			items = append(items, item)
		}
	}
	page.Back = page.Back || a.controls.Pressed(settings.Menu)
	a.showList(page, &m.list, listPage{title: a.game.Track.Name, items: items, back: a.game.resume})
}
