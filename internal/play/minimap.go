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
	outline *outline
	box     ui.Box // that the outline was made for
}

// draw draws the map on the left of a box, away from the original picture's start lights, and takes that
// room from the box.
func (m *minimap) draw(page *ui.Page, from *ui.Box, track *trackfile.Track, status realtime.Status) {
	const figuresHeight, margin = 42, 10
	side, figureSize := 150.0, 18.0
	if page.Small() {
		side, figureSize = 104, 14
	}
	box := from.TakeLeft(side, 6)
	box.Height = side + figuresHeight
	if m.box != box {
		m.box = box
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
	best := "Your best"
	if status.Aided {
		best = "Best with aids"
	}
	page.AddLayer("cars", fmt.Sprint(player, rivals, gap, status.Best, best), box, func(c *ui.Canvas) {
		for _, at := range rivals {
			c.Disc(ui.Blue, at, 3)
		}
		c.Disc(ui.Yellow, player, 5)
		c.Text(ui.Dim, 12, box.At(margin, side+12), ui.Left, best)
		c.Text(ui.Bright, figureSize, box.At(margin, side+33), ui.Left, lapTime(status.Best))
		c.Text(gapColour, figureSize, box.At(side-margin/2, side+33), ui.Right, gap)
	})
}
