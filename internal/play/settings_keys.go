package play

import (
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// actionLabels names the game's actions for players.
var actionLabels = map[settings.Action]string{
	settings.SteerLeft:   "Steer left",
	settings.SteerRight:  "Steer right",
	settings.SteerHarder: "Steer harder",
	settings.Throttle:    "Throttle",
	settings.Brake:       "Brake",
	settings.GearUp:      "Gear up",
	settings.GearDown:    "Gear down",
	settings.Starter:     "Starter",
	settings.Pits:        "Pits (stop first)",
	settings.Retire:      "Retire",
	settings.FirstMenu:   "The game's first menu",
	settings.AssistOff:   "Assistance off",
	settings.AssistOn:    "Assistance on",
	settings.VolumeDown:  "Volume down",
	settings.VolumeUp:    "Volume up",
	settings.Menu:        "Menu",
	settings.Help:        "Help",
	settings.Pause:       "Pause",
	settings.Rewind:      "Rewind (hold)",
	settings.FastForward: "Fast forward (hold)",
	settings.SaveState:   "Save state",
	settings.LoadState:   "Load the latest state",
	settings.Screenshot:  "Screenshot",
	settings.FullScreen:  "Full screen",
	settings.Mute:        "Sound on or off",
	settings.Overlay:     "Map and gap",
	settings.Mouse:       "Mouse steering",
	settings.View:        "Smooth or original view",
	settings.Camera:      "Next camera",
	settings.Ghost:       "Ghost",
	settings.Edit:        "Back to the editor",
}

// actionItem returns a row that shows an action's keys, or warns that it has none.
func actionItem(a *App, action settings.Action) ui.Item {
	item := ui.Item{Label: actionLabels[action], Value: a.controls.AllNames(action)}
	if slices.Contains(a.Settings.Unbound(), action) {
		item.Value = strings.TrimSuffix("no key; "+item.Value, "; ")
		item.Warning = true
	}
	return item
}

// unboundWarning returns a sentence that names the actions that have no key, or "".
func unboundWarning(s *settings.Settings) string {
	var labels []string
	for _, action := range s.Unbound() {
		labels = append(labels, `"`+actionLabels[action]+`"`)
	}
	if len(labels) == 0 {
		return ""
	}
	return "There is no key for " + strings.Join(labels, " or ") + "."
}

// keysScreen lists the game's actions, and binds one to whatever is pressed next.
type keysScreen struct {
	app  *App
	back func()
	list ui.List
	// binding is the action that is waiting for a key, or "".
	binding settings.Action
}

func (k *keysScreen) update(page *ui.Page) {
	a := k.app
	if k.binding != "" {
		k.capture(page)
		return
	}
	help := "Choose one, and then press its new key or button. " + unboundWarning(a.Settings)
	var items []ui.Item
	for _, action := range settings.GameActions() {
		item := actionItem(a, action)
		item.Help = help
		item.Do = func() { k.await(action) }
		items = append(items, item)
	}
	items = append(items, ui.Item{Label: "Go back to the usual keys", Do: func() {
		a.remember(a.Settings.ResetKeys()...)
		a.notices.say("Every action has its usual keys again.")
	}})
	a.showList(page, &k.list, listPage{title: "Keys and buttons", items: items, back: k.back})
}

func (k *keysScreen) await(action settings.Action) {
	k.binding = action
	k.app.show(k)
	k.app.controls.Capturing = action != ""
}

func (k *keysScreen) capture(page *ui.Page) {
	a := k.app
	action := k.binding
	// Any other key that means "back" may be the one that is wanted.
	page.Back = a.controls.KeyPressed("escape")
	a.showList(page, &k.list, listPage{
		title: actionLabels[action],
		words: "Press a key, or a button on a pad, a wheel or the mouse. Escape leaves it as it is.",
		back:  func() { k.await("") },
	})
	key, found := a.controls.CaptureKey()
	if page.Pointer.Tapped && !page.Touch {
		key, found = settings.Key{Name: "mouse:left"}, true
	}
	if !found {
		return
	}
	if !key.Known() {
		a.notices.say("That key cannot be used. Press another.")
		return
	}
	k.await("")
	unbound := len(a.Settings.Unbound())
	a.remember(a.Settings.Bind(action, key)...)
	if len(a.Settings.Unbound()) > unbound {
		a.notices.set(unboundWarning(a.Settings), true)
	}
}
