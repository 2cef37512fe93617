package play

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// drive gives the game the time and the controls that it should have now.
func (f *Front) drive() {
	g, c := f.playing, &f.controls
	if g.ends != 0 && g.status.Cycles >= g.ends {
		f.running.Store(nil)
		f.playing, f.screen = nil, pickerScreen
		return
	}
	switch g.motion = realtime.Normal; {
	case f.screen != gameScreen:
		g.motion = realtime.Paused
	case f.holds(settings.Rewind) && !g.Recorded:
		g.motion = realtime.Rewinding
	case f.holds(settings.FastForward):
		g.motion = realtime.Fast
	case g.paused:
		g.motion = realtime.Paused
	}
	g.player.SetMotion(g.motion)
	if lap := g.player.TakeBestLap(); lap != nil {
		f.keepBestLap(g.Track, lap)
	}
	if f.screen != gameScreen {
		return
	}
	controls := c.driving()
	for action, key := range shiftedKeys {
		if f.holds(action) {
			f.pressShifted(key)
		}
	}
	if g.status.Cycles < g.shiftedUntil && g.shiftedUntil-g.status.Cycles <= shiftedCycles {
		controls.Shifted = []bbc.Key{g.shifted}
	}
	if g.player.Drive(controls); g.status.InMenus {
		f.answer()
	}
}

// shiftedKeys are the game's own commands.
var shiftedKeys = map[settings.Action]bbc.Key{
	settings.Pits: bbc.KeyF0, settings.Retire: bbc.KeyF7, settings.FirstMenu: bbc.KeyRight,
	settings.AssistOff: bbc.KeyF3, settings.AssistOn: bbc.KeyF6, settings.VolumeDown: bbc.KeyF4, settings.VolumeUp: bbc.KeyF5,
}

// shiftedCycles is long enough for two driving loops, since the game looks for some of them only in every other.
const shiftedCycles = bbc.ClockRate / 4

func (f *Front) pressShifted(key bbc.Key) {
	f.playing.shifted, f.playing.shiftedUntil = key, f.playing.status.Cycles+shiftedCycles
}

// isTyping says whether a key is wanted for what it types in the game's menus.
func (f *Front) isTyping(k settings.Key) bool {
	status := f.playing.status
	return status.InMenus && len(k.Name) == 1 && (k.Modifier == "" || k.Modifier == "shift") &&
		(status.Question.Name || k.Name[0] >= '0' && k.Name[0] <= '9')
}

// holds says whether a command's key is down.
func (f *Front) holds(action settings.Action) bool {
	return f.controls.find(action, func(k settings.Key) bool { return !f.isTyping(k) })
}

// answer types in the game's menus, for the keyboard or for a pad.
func (f *Front) answer() {
	const rubOut, mostWing = 0x7F, 40
	g, c := f.playing, &f.controls
	text, q := string(c.Typed), g.status.Question
	if c.fresh["enter"] && c.held["enter"] == "" && !c.swallowed["enter"] {
		text += "\n"
	} else if c.fresh["backspace"] || c.fresh["delete"] {
		text += string(rune(rubOut))
	}
	step := c.step(anyKey)
	accepted := !g.status.Busy && c.find(settings.Accept, func(k settings.Key) bool {
		return c.fresh[k.Name] && (k.Device() != "" || k.Name == "enter" && !q.Wing && !q.Name)
	})
	switch {
	case q.Wing && accepted:
		text = fmt.Sprintln(g.wing)
	case q.Wing:
		g.wing = max(0, min(g.wing-step, mostWing))
	case q.Name && accepted:
		text = "Driver\n"
	case q.Choices > 1 && accepted:
		text = " "
		if !q.Chosen {
			text = "1 "
		}
	case q.Choices > 1 && step != 0:
		if !q.Chosen {
			g.choice, step = 0, 1
		}
		g.choice = max(1, min(g.choice+step, q.Choices))
		text = fmt.Sprint(g.choice)
	case accepted:
		text = " "
	}
	for _, char := range text {
		g.player.Type(char)
	}
}
