package play

import (
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// menuScreen is the list of commands that opens over a game, and pauses it.
type menuScreen struct {
	app *App
	row int
}

// rows returns the game's commands that have a label.
func (m *menuScreen) rows() []command {
	return slices.DeleteFunc(gameCommands(m.app.game), func(c command) bool { return c.label == "" })
}

func (m *menuScreen) react() {
	a := m.app
	rows := m.rows()
	m.row = (m.row + a.controls.ListStep() + len(rows)) % len(rows)
	if a.controls.Pressed(settings.Back) || a.controls.Pressed(settings.Menu) {
		a.game.resume()
	} else if a.controls.Pressed(settings.Accept) {
		a.Complain(rows[m.row].do())
	}
}

func (m *menuScreen) draw(page *ui.Page) {
	const width, tallestRow, border, indent = 440, 32, 16, 12
	rows := m.rows()
	rowHeight := float64(min(tallestRow, (ui.PageHeight-3*border)/len(rows)))
	baseline := rowHeight/2 + 6
	height := float64(len(rows))*rowHeight + 2*border
	panel := ui.Rect((ui.PageWidth-width)/2, (ui.PageHeight-height)/2, width, height)
	rowBox := func(i int) ui.Box {
		return ui.Rect(panel.X+border, panel.Y+border+float64(i)*rowHeight, width-2*border, rowHeight)
	}
	key := fmt.Sprint(m.row)
	for i, row := range rows {
		key += row.label
		page.AddRegion(ui.Region{
			Box:   rowBox(i),
			Hover: func() { m.row = i },
			Click: func() { m.app.Complain(row.do()) },
		})
	}
	page.AddLayer("menu", key, panel, func(c *ui.Canvas) {
		c.Box(ui.Background, panel)
		for i, row := range rows {
			box := rowBox(i)
			if i == m.row {
				c.Box(ui.Selected, box)
			}
			shortcut := m.app.controls.KeyboardNames(row.action, 1)
			c.Text(ui.Bright, 17, box.At(indent, baseline), ui.Left, row.label)
			c.Text(ui.Dim, 14, box.At(box.Width-indent, baseline), ui.Right, shortcut)
		}
	})
}
