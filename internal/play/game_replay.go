package play

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// replayBar shows how far a recording has got, and lets the mouse drag that to and fro.
type replayBar struct {
	from, to uint64 // the recording's first and last cycles; they are equal if there is nothing to watch
	dragging bool
	sought   uint64 // the cycle that the drag last asked for
}

func newReplayBar(r *launch.Recording) replayBar {
	if r == nil || len(r.Events) == 0 {
		return replayBar{}
	}
	return replayBar{from: r.From, to: max(r.End, r.Events[len(r.Events)-1].Cycle)}
}

var (
	replayPanel = ui.Rect((ui.PageWidth-450)/2, 62, 450, 58)
	replayTrack = ui.Rect(replayPanel.X+12, replayPanel.Y+29, replayPanel.Width-24, 5)
)

var speedNames = [...]string{"", "  ·  1/2 speed", "  ·  1/4 speed", "  ·  1/8 speed"}

// shownFor reports whether a game is a recording that is being watched.
func (b *replayBar) shownFor(g *gameScreen) bool { return b.to > b.from && g.status.Watching }

// react does what the controls ask of a recording or of the autopilot. The keys that would work the car
// work time instead.
func (b *replayBar) react(g *gameScreen) {
	c := g.app.controls
	notMouse := func(k settings.Key) bool { return k.Device() != "mouse" }
	switch {
	case c.PressedWith(settings.Brake, notMouse) || c.PressedWith(settings.Down, notMouse):
		g.player.Slow(1)
	case c.PressedWith(settings.Throttle, notMouse) || c.PressedWith(settings.Up, notMouse):
		g.player.Slow(-1)
	case c.Pressed(settings.Accept) && b.shownFor(g):
		g.app.Complain(g.app.ghosts.raceAgainst(g))
	}
}

// drag follows the mouse while its button stays down. It stops short of the end, where watching would.
func (b *replayBar) drag(g *gameScreen) {
	const shortOfEnd = bbc.ClockRate / 10
	c := g.app.controls
	b.dragging = b.dragging && c.MouseDown() && g.app.front == g
	if !b.dragging {
		b.sought = 0
		return
	}
	share := max(0, min((real(c.Cursor)-replayTrack.X)/replayTrack.Width, 1))
	cycle := b.from + uint64(share*max(float64(b.to-b.from)-shortOfEnd, 0))
	if cycle != b.sought || cycle == 0 {
		b.sought = cycle
		g.player.Seek(cycle)
	}
}

func minutesAndSeconds(cycles uint64) string {
	seconds := cycles / bbc.ClockRate
	return fmt.Sprintf("%d:%02d", seconds/60, seconds%60)
}

func (b *replayBar) draw(page *ui.Page, g *gameScreen) {
	// xOf returns where a cycle is along the bar, in whole units so that the layer seldom needs painting.
	xOf := func(cycle uint64) float64 {
		share := float64(min(max(cycle, b.from), b.to)-b.from) / float64(b.to-b.from)
		return float64(int(share * replayTrack.Width))
	}
	earliest, now := xOf(g.status.Earliest), xOf(g.status.Cycles)
	times := minutesAndSeconds(max(g.status.Cycles, b.from)-b.from) + " / " + minutesAndSeconds(b.to-b.from)
	title := "Replay" + speedNames[g.status.Slowness]
	name := func(action settings.Action) string { return g.app.controls.KeyboardNames(action, 1) }
	keys := fmt.Sprintf("%s pause    %s %s back, on    %s %s slower, faster    %s race against it",
		name(settings.Pause), name(settings.Rewind), name(settings.FastForward),
		name(settings.Down), name(settings.Up), name(settings.Accept))

	page.AddRegion(ui.Region{Box: replayPanel, Click: func() { b.dragging = true }})
	page.AddLayer("replay", fmt.Sprint(title, " ", times, " ", earliest, now), replayPanel, func(c *ui.Canvas) {
		c.Box(ui.Shade, replayPanel)
		c.Text(ui.Bright, 15, replayPanel.At(12, 20), ui.Left, title)
		c.Text(ui.Bright, 15, replayPanel.At(replayPanel.Width-12, 20), ui.Right, times)
		// The part that is too long ago to go back to is left dark.
		c.Box(ui.Panel, replayTrack)
		c.Box(ui.Dim, ui.Rect(replayTrack.X+now, replayTrack.Y, replayTrack.Width-now, replayTrack.Height))
		c.Box(ui.Yellow, ui.Rect(replayTrack.X+earliest, replayTrack.Y, now-earliest, replayTrack.Height))
		c.Disc(ui.Yellow, replayTrack.At(now, replayTrack.Height/2), 6)
		c.Text(ui.Dim, 12, replayPanel.At(replayPanel.Width/2, 52), ui.Centre, keys)
	})
}
