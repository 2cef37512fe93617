package play

import (
	"fmt"
	"strings"
	"time"
	"unicode"

	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// message is shown for a while.
type message struct {
	text  string
	bad   bool
	until time.Time // or zero, if it has not been shown yet
}

// say shows some words for a while, unless an error has yet to be seen.
func (f *Front) say(text string) {
	if !f.message.bad || !f.message.until.IsZero() {
		f.message = message{text: text}
	}
}

// Complain shows an error, which may be nil.
func (f *Front) Complain(err error) {
	if err != nil {
		f.message = message{text: err.Error(), bad: true}
		f.Warn(err.Error())
	}
}

func (f *Front) drawMessages() {
	const least, perLetter = 2 * time.Second, 45 * time.Millisecond
	m, now := &f.message, f.controls.Now
	if m.text != "" && m.until.IsZero() {
		m.until = now.Add(least + time.Duration(len(m.text))*perLetter)
	} else if now.After(m.until) {
		*m = message{}
	}
	top := 62.0
	notice := func(slot, text string, bad bool) {
		if text != "" {
			top += f.notice(slot, text, bad, top) + 6
		}
	}
	if f.screen == gameScreen {
		if fault := f.playing.status.Fault; fault != nil {
			notice("fault", "The game has stopped: "+fault.Message, true)
		}
		notice("standing", f.standing, true)
		notice("hint", f.hint(), false)
	} else {
		top = 6
	}
	notice("message", m.text, m.bad)
}

// notice shows words on a panel, and gives its height.
func (f *Front) notice(slot, text string, bad bool, top float64) float64 {
	const size, padding, mostLines, longest = 16, 12, 10, 1500
	widest := 720.0
	if f.overlay && f.screen == gameScreen && !bad {
		widest = 450
	}
	lines, width := wrap(printable(text[:min(len(text), longest)]), size, widest)
	lines = lines[:min(len(lines), mostLines)]
	box := Box{(PageWidth-width)/2 - padding, top, width + 2*padding, float64(len(lines))*size*leading + padding}
	f.layer(slot, text, box, func(c *canvas) {
		if c.box(shade, box); bad {
			c.box(danger, box)
		}
		for i, line := range lines {
			c.text(bright, size, box.at(padding, padding/2+size*(float64(i)*leading+1.05)), alignLeft, line)
		}
	})
	return box.Height
}

func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if c != '\n' && !unicode.IsPrint(c) {
			return '?'
		}
		return c
	}, text)
}

// hint says what is going on, or what a newcomer should do next.
func (f *Front) hint() string {
	const crawl = 3
	g, key := f.playing, f.controls.key
	car := g.status.Car
	switch {
	case g.guest:
		return ""
	case g.motion == realtime.Rewinding:
		return "◄◄  Rewinding"
	case g.motion == realtime.Fast:
		return "►►  Fast forward"
	case g.motion == realtime.Paused:
		return "Paused. " + key(settings.Pause) + " carries on."
	case g.status.Fault != nil:
		return "Hold " + key(settings.Rewind) + " to rewind, or press " + key(settings.Menu) + " for the menu."
	case g.status.Question.Wing && len(f.controls.Pads) > 0 && !g.status.Busy:
		return fmt.Sprintf("Wing: %d. Up and down change it, and pad %s takes it.", g.wing, f.controls.keyOn(settings.Accept, "pad"))
	case !f.Settings.Window.Hints || !g.status.OnTrack || g.status.Busy || car.Speed >= crawl:
		return ""
	case !car.Running && car.Gear > 0:
		return "Stalled. Tap " + key(settings.GearDown) + " until the gear shows N."
	case !car.Running && car.Gear < 0:
		return "Stalled. Tap " + key(settings.GearUp) + " until the gear shows N."
	case !car.Running:
		return "Hold " + key(settings.Starter) + " until the motor starts."
	case car.Gear == 0 && g.status.OnTheGrid:
		return "Hold " + key(settings.Throttle) + " for revs, and tap " + key(settings.GearUp) + " when the lights turn green."
	case car.Gear == 0:
		return "Hold " + key(settings.Throttle) + " for revs, and then tap " + key(settings.GearUp) + " for first gear."
	}
	return ""
}

// drawOverGame draws the map, with the cars on it and the gap to the best lap.
func (f *Front) drawOverGame() {
	const side, figures = 160, 46
	g := f.playing
	status := g.status
	if !f.overlay || !status.OnTrack || g.guest {
		return
	}
	box := Box{PageWidth - side - 12, 62, side, side + figures}
	if g.outline == nil {
		g.outline = newOutline(g.Session.Track, Box{box.X, box.Y, side, side}.inset(12))
	}
	f.layer("map", fmt.Sprintf("%p", g.outline), box, func(c *canvas) {
		c.box(shade, box)
		g.outline.draw(c, 2.5)
	})
	cars := []complex128{g.outline.at(laps.Index(g.Session.Track, status.Car.Place))}
	for _, rival := range status.Rivals {
		cars = append(cars, g.outline.at(laps.Index(g.Session.Track, rival.Place)))
	}
	gap, colour := "", gain
	if status.HasGap {
		gap = fmt.Sprintf("%+.1f", status.Gap.Round(time.Second/10).Seconds())
	}
	if status.Gap >= time.Second/20 {
		colour = alarm
	}
	f.layer("cars", fmt.Sprint(cars, gap, status.Best), box, func(c *canvas) {
		for _, at := range cars[1:] {
			c.disc(rival, at, 3)
		}
		c.disc(signal, cars[0], 5)
		c.text(dim, 12, box.at(12, side+14), alignLeft, "Your best")
		c.text(bright, 18, box.at(12, side+35), alignLeft, lapTime(status.Best))
		c.text(colour, 24, box.at(side-12, side+35), alignRight, gap)
	})
}
