package play

import (
	"slices"

	"github.com/revs-emu/revs/internal/play/ui"
)

// listPage is the content of a screen that has a title, perhaps some words, and a list.
type listPage struct {
	title, words string
	items        []ui.Item
	// back is what the back button does, or nil if there is none.
	back func()
	// picture, if it is set, fills any room that a short list leaves beneath it.
	picture func(*ui.Canvas, ui.Box)
}

// listWidth is the widest that such a screen is drawn. One that is over the game is narrower.
const listWidth, overGameWidth = 620, 420

// showList runs such a screen. The selected item's help is shown at the bottom.
func (a *App) showList(page *ui.Page, list *ui.List, content listPage) {
	const leastPicture = 120
	width := float64(listWidth)
	if page.OverGame {
		width = overGameWidth
	}
	room, _ := page.Frame(content.title, width, content.back)
	showHelp := func(string) {}
	if a.notices.message != "" || slices.ContainsFunc(content.items, func(i ui.Item) bool { return i.Help != "" }) {
		showHelp = a.notices.footer(page, &room)
	}
	if content.words != "" {
		page.Paragraph("words", &room, content.words)
	}
	spare := room.Height - float64(len(content.items))*max(list.RowHeight, page.RowHeight()) - 12
	if content.picture != nil && spare >= leastPicture {
		box := room.TakeBottom(spare, 0)
		page.AddLayer("picture", content.title, box, func(c *ui.Canvas) { content.picture(c, box) })
	}
	showHelp(list.Show(page, "list", room, content.items))
}

// confirmScreen asks before something is done that would end a race or qualifying.
type confirmScreen struct {
	app   *App
	label string
	do    func()
	list  ui.List
}

func (*confirmScreen) coversGame() {}

func (c *confirmScreen) update(page *ui.Page) {
	resume := c.app.game.resume
	c.app.showList(page, &c.list, listPage{
		title: "Give up this session?",
		items: []ui.Item{{Label: "No, carry on", Do: resume}, {Label: c.label, Do: func() {
			resume()
			c.do()
		}}},
		back: resume,
	})
}
