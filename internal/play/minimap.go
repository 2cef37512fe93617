package play

import (
	"fmt"
	"time"

	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/trackfile"
)

// minimap is the map over a game, with the cars on it and the gap to the best lap beneath.
type minimap struct {
	outline *outline // made when it is first drawn
}

func (m *minimap) draw(page *ui.Page, track *trackfile.Track, status realtime.Status) {
	const side, figuresHeight, margin = 160, 46, 12
	box := ui.Rect(ui.PageWidth-side-margin, 62, side, side+figuresHeight)
	if m.outline == nil {
		m.outline = newOutline(track, ui.Rect(box.X, box.Y, side, side).Inset(margin))
	}
	page.AddLayer("map", fmt.Sprintf("%p", m.outline), box, func(c *ui.Canvas) {
		c.Box(ui.Shade, box)
		m.outline.paint(c, 2.5)
	})

	player := m.outline.at(laps.Index(track, status.Car.Place))
	var rivals []complex128
	for _, rival := range status.Rivals {
		rivals = append(rivals, m.outline.at(laps.Index(track, rival.Place)))
	}
	gap := ""
	if status.HasGap {
		gap = fmt.Sprintf("%+.1f", status.Gap.Round(time.Second/10).Seconds())
	}
	gapColour := ui.Green
	if status.Gap >= time.Second/20 {
		gapColour = ui.Red
	}
	page.AddLayer("cars", fmt.Sprint(player, rivals, gap, status.Best), box, func(c *ui.Canvas) {
		for _, at := range rivals {
			c.Disc(ui.Blue, at, 3)
		}
		c.Disc(ui.Yellow, player, 5)
		c.Text(ui.Dim, 12, box.At(margin, side+14), ui.Left, "Your best")
		c.Text(ui.Bright, 18, box.At(margin, side+35), ui.Left, lapTime(status.Best))
		c.Text(gapColour, 24, box.At(side-margin, side+35), ui.Right, gap)
	})
}
