package play

import (
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/settings"
)

var (
	errNoGame   = errors.New("that needs Revs itself, which is not installed")
	errRecorded = errors.New("time cannot go back while it is being recorded")
)

// command is something that a key or the menu does to a game.
type command struct {
	label  string // in the menu, or "" if it is not there
	action settings.Action
	do     func() error
}

func onOff(label string, on bool) string {
	if on {
		return label + ": on"
	}
	return label + ": off"
}

func (f *Front) commands() []command {
	g, c := f.playing, &f.controls
	simply := func(do func()) func() error { return func() error { do(); return nil } }
	toggle := func(label string, action settings.Action, on *bool, shown bool) command {
		return command{onOff(label, *on == shown), action, simply(func() {
			*on = !*on
			if g.player.Mute(f.muted); f.screen == gameScreen {
				f.say(onOff(label, *on == shown))
			}
		})}
	}
	// The game's own commands are held down by their keys, so only the menu needs these.
	shifted := func(label string, action settings.Action, offered bool) command {
		if !offered {
			label = ""
		}
		return command{label, action, simply(func() { f.pressShifted(shiftedKeys[action]); f.resume() })}
	}
	all := []command{
		{"Carry on", "", simply(f.resume)},
		{"Help", settings.Help, simply(func() { f.show(helpScreen) })},
		{"Choose a track", "", simply(func() { f.show(pickerScreen) })},
		{"Start practice again", "", func() error { return f.Practise(g.Track) }},
		shifted("Return to the pits (stop first)", settings.Pits, g.status.OnTrack),
		shifted("Retire, or end qualifying", settings.Retire, g.status.OnTrack),
		shifted("Steering assistance on", settings.AssistOn, g.status.OnTrack && g.Session.Engine.Name == game.Superior),
		shifted("Steering assistance off", settings.AssistOff, g.status.OnTrack && g.Session.Engine.Name == game.Superior),
		{"Save state", settings.SaveState, f.saveState},
		{"Load state", settings.LoadState, f.loadState},
		{"Screenshot", settings.Screenshot, f.screenshot},
		toggle("Map and gap", settings.Overlay, &f.overlay, true),
		toggle("Mouse steering", settings.Mouse, &c.mouse, true),
		toggle("Sound", settings.Mute, &f.muted, false),
		{"Full screen", settings.FullScreen, simply(func() { f.out.ToggleFullScreen = true })},
		{"", settings.Pause, simply(func() { g.paused = !g.paused })},
		{"", settings.Menu, simply(func() { f.menuRow = 0; f.show(menuScreen) })},
		{"", settings.Rewind, g.mayGoBack},
	}
	if f.CanQuit {
		all = append(all, command{"Quit", "", simply(func() { f.out.Quit = true })})
	}
	return all
}

func (g *playing) mayGoBack() error {
	if g.Recorded {
		return errRecorded
	}
	return nil
}

func (f *Front) resume() {
	f.playing.paused = false
	f.show(gameScreen)
}

func (f *Front) reactInGame() {
	c := &f.controls
	if f.playing.guest || len(c.Held) == 0 {
		return
	}
	for _, command := range f.commands() {
		_, held := shiftedKeys[command.action]
		if !held && c.find(command.action, func(k settings.Key) bool { return c.fresh[k.Name] && !f.isTyping(k) }) {
			f.Complain(command.do())
			return
		}
	}
}

func (f *Front) menu() []command {
	return slices.DeleteFunc(f.commands(), func(c command) bool { return c.label == "" })
}

func (f *Front) reactInMenu() {
	c, menu := &f.controls, f.menu()
	f.menuRow = (f.menuRow + c.step(anyKey) + len(menu)) % len(menu)
	if c.pressed(settings.Back) || c.pressed(settings.Menu) {
		f.resume()
	} else if c.pressed(settings.Accept) {
		f.Complain(menu[f.menuRow].do())
	}
}

func (f *Front) drawMenu() {
	const width, pitch, border = 440, 32, 16
	menu := f.menu()
	height := float64(len(menu)*pitch + 2*border)
	panel := Box{(PageWidth - width) / 2, (PageHeight - height) / 2, width, height}
	row := func(i int) Box {
		return Box{panel.X + border, panel.Y + border + float64(i*pitch), width - 2*border, pitch}
	}
	key := fmt.Sprint(f.menuRow)
	for i, command := range menu {
		key += command.label
		f.regions = append(f.regions, region{row(i), func() { f.menuRow = i }, func() { f.Complain(command.do()) }})
	}
	f.layer("menu", key, panel, func(c *canvas) {
		c.box(night, panel)
		for i, command := range menu {
			if i == f.menuRow {
				c.box(chosen, row(i))
			}
			c.text(bright, 17, row(i).at(12, 22), alignLeft, command.label)
			c.text(dim, 14, row(i).at(row(i).Width-12, 22), alignRight, f.controls.keyOn(command.action, ""))
		}
	})
}
