package play

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// replayBar shows how far a recording has got, and lets the mouse or a finger drag that to and fro.
type replayBar struct {
	from, to uint64 // the recording's first and last cycles; they are equal if there is nothing to watch
	track    ui.Box // where the bar was last drawn
	dragging bool
	sought   uint64 // the cycle that the drag last asked for
}

func newReplayBar(r *launch.Recording) replayBar {
	if r == nil || len(r.Events) == 0 {
		return replayBar{}
	}
	return replayBar{from: r.From, to: max(r.End, r.Events[len(r.Events)-1].Cycle)}
}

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

// drag follows the pointer while it is down on the bar. It stops short of the end, where watching would.
func (b *replayBar) drag(g *gameScreen) {
	const shortOfEnd, reach = bbc.ClockRate / 10, 24
	pointer := g.app.controls.Pointer
	b.dragging = pointer.Down && b.track.Inset(-reach).Contains(pointer.From) && g.app.front == g && b.shownFor(g)
	if !b.dragging {
		b.sought = 0
		return
	}
	share := max(0, min((real(pointer.At)-b.track.X)/b.track.Width, 1))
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

// show draws the bar at the top of a box, and takes that room from it.
func (b *replayBar) show(page *ui.Page, from *ui.Box, g *gameScreen) {
	const widest, margin, keysSize = 540, 12, 12
	name := func(action settings.Action) string { return g.app.controls.KeyboardNames(action, 1) }
	keys := fmt.Sprintf("%s pause    %s rewind    %s forward    %s slower    %s faster    %s take over    %s race it",
		name(settings.Pause), name(settings.Rewind), name(settings.FastForward),
		name(settings.Down), name(settings.Up), name(settings.Starter), name(settings.Accept))
	height := 58.0
	if page.Touch || ui.TextWidth(keys, keysSize) > min(from.Width, widest) {
		keys, height = "", 44
	}
	panel := from.TakeTop(height, 4).Narrowed(widest)
	track := ui.Rect(panel.X+margin, panel.Y+29, panel.Width-2*margin, 5)
	b.track = track

	// xOf returns where a cycle is along the bar, in whole units so that the layer seldom needs painting.
	xOf := func(cycle uint64) float64 {
		share := float64(min(max(cycle, b.from), b.to)-b.from) / float64(b.to-b.from)
		return float64(int(share * track.Width))
	}
	earliest, now := xOf(g.status.Earliest), xOf(g.status.Cycles)
	elapsed := min(max(g.status.Cycles, b.from), b.to) - b.from
	times := minutesAndSeconds(elapsed) + " / " + minutesAndSeconds(b.to-b.from)
	title := "Replay" + speedNames[g.status.Slowness]

	page.AddLayer("replay", fmt.Sprint(title, " ", times, " ", earliest, now), panel, func(c *ui.Canvas) {
		c.Box(ui.Shade, panel)
		c.Text(ui.Bright, 15, panel.At(margin, 20), ui.Left, title)
		c.Text(ui.Bright, 15, panel.At(panel.Width-margin, 20), ui.Right, times)
		// The part that is too long ago to go back to is left dark.
		c.Box(ui.Panel, track)
		c.Box(ui.Dim, ui.Rect(track.X+now, track.Y, track.Width-now, track.Height))
		c.Box(ui.Yellow, ui.Rect(track.X+earliest, track.Y, now-earliest, track.Height))
		c.Disc(ui.Yellow, track.At(now, track.Height/2), 6)
		c.Text(ui.Dim, keysSize, panel.At(panel.Width/2, 52), ui.Centre, keys)
	})
}
