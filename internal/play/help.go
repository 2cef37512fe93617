package play

import (
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// helpScreen says how to drive off, and lists the keys.
type helpScreen struct {
	app  *App
	back func()
	list ui.List
}

func helpCommand(a *App) command {
	return command{"Help", settings.Help, func() { a.show(&helpScreen{app: a, back: a.comingBack()}) }}
}

func (h *helpScreen) update(page *ui.Page) {
	a := h.app
	content := listPage{title: "Help", words: h.steps(), back: h.back}
	for _, action := range settings.GameActions() {
		item := actionItem(a, action)
		item.Help = "Settings changes these keys. In the game's own menus, use up, down and " +
			a.controls.Name(settings.Accept) + ", or type."
		if action == settings.Screenshot {
			item.Help = "Screenshots go to " + a.Store.Where(ScreenshotsFolder) + "."
		}
		if !page.Touch {
			content.items = append(content.items, item)
		}
	}
	if page.Touch {
		content.words += "\n\n" + a.controls.Name(settings.Menu) + " pauses the game, and has the other views, " +
			"the settings and saving. The buttons go beside the picture if you turn your phone on its side."
	}
	page.Back = page.Back || page.Accept || a.controls.Pressed(settings.Help)
	a.showList(page, &h.list, content)
}

// steps says how to drive off with the aids that are on, and what to do after a crash.
func (h *helpScreen) steps() string {
	key := h.app.keyNamer()
	chosen := h.app.Settings.Aids
	if h.app.starter.engine().Name == game.Scout {
		return scoutHint(key) + " It has no gears, and no fence to stop it."
	}
	var steps string
	if !chosen.Starter {
		steps = "Hold " + key(settings.Starter) + " until the motor starts. "
	}
	if chosen.Gears {
		steps += "Hold " + key(settings.Throttle) + " to drive off. "
	} else {
		steps += "Hold " + key(settings.Throttle) + " for revs, and tap " + key(settings.GearUp) +
			" for first gear. Change up as the needle passes 5. After a stall, change down to N. "
	}
	return steps + "Steer with short taps. After a mistake, hold " + key(settings.Rewind) + " to go back."
}
