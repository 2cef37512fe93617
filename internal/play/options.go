package play

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene"
)

// command is something that a key, a button or a row of the menu does.
type command struct {
	label  string          // or "" if it is not to be shown
	action settings.Action // or "" if it has no key
	do     func()
}

// doPressed does the first command whose key has been pressed, and reports whether there was one.
func doPressed(commands []command, pressed func(settings.Action) bool) bool {
	i := slices.IndexFunc(commands, func(c command) bool { return c.action != "" && pressed(c.action) })
	if i >= 0 {
		commands[i].do()
	}
	return i >= 0
}

// option is a setting that can be changed in the window, by stepping through its values.
type option struct {
	app         *App
	label, help string
	action      settings.Action // or "" if it has no key
	// values are the names of its values. now is the index of the one in force, and choose sets another.
	values []string
	now    int
	choose func(index int)
}

func (o option) after(by int) int { return (o.now + by + len(o.values)) % len(o.values) }

// item returns the option as a row of a list.
func (o option) item() ui.Item {
	help := o.help
	if key := o.app.controls.KeyboardNames(o.action, 1); key != "" && !o.app.controls.Touch {
		help += " Its key is " + key + "."
	}
	return ui.Item{Label: o.label, Value: o.values[o.now], Help: help, Step: func(by int) { o.choose(o.after(by)) }}
}

// command returns what the option's key does, which is to go to the next value and say so.
func (o option) command() command {
	return command{action: o.action, do: func() {
		o.choose(o.after(1))
		o.app.notices.say(o.label + ": " + o.values[o.after(1)])
	}}
}

// with returns the option with a key, and a sentence of help.
func (o option) with(action settings.Action, help string) option {
	o.action = action
	o.help = help
	return o
}

// then returns the option with something more to do after each change.
func (o option) then(do func()) option {
	choose := o.choose
	o.choose = func(index int) {
		choose(index)
		do()
	}
	return o
}

// set turns on or off an option that [switchOption] made.
func (o option) set(on bool) { o.choose(slices.Index(offAndOn, on)) }

// remember keeps some changes in the settings file.
func (a *App) remember(changes ...settings.Change) {
	for _, change := range changes {
		if err := a.SaveSetting(change); err != nil {
			a.Complain(fmt.Errorf("that choice will not be remembered: %w", err))
			return
		}
	}
}

// choiceOption returns an option for a setting that has one of some values. The file has the setting under
// a table and a key.
func choiceOption[T bool | int | float64 | string](
	a *App, label, table, key string, setting *T, values []T, name func(T) string,
) option {
	if !slices.Contains(values, *setting) { // Scout, for one, is not among the installed engines.
		values = append([]T{*setting}, values...)
	}
	o := option{app: a, label: label, now: slices.Index(values, *setting)}
	for _, value := range values {
		o.values = append(o.values, name(value))
	}
	o.choose = func(index int) {
		*setting = values[index]
		a.remember(settings.Change{Table: table, Key: key, Value: settings.Literal(*setting)})
		a.applySettings()
	}
	return o
}

var offAndOn = []bool{false, true}

func onOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func asItIs(name string) string { return name }

func switchOption(a *App, label, table, key string, setting *bool) option {
	return choiceOption(a, label, table, key, setting, offAndOn, onOrOff)
}

// applySettings passes the settings on to any game that is under way.
func (a *App) applySettings() {
	if a.game != nil {
		a.game.player.Mute(a.Settings.Window.Mute)
		a.Complain(a.game.player.SetAids(a.aids()))
	}
}

// aids returns the driving aids that are on.
func (a *App) aids() (set aids.Set) {
	chosen := a.Settings.Aids
	for aid, on := range map[aids.Set]bool{
		aids.Starter:  chosen.Starter,
		aids.Gears:    chosen.Gears,
		aids.Brakes:   chosen.Brakes,
		aids.Steering: chosen.Steering,
	} {
		if on {
			set |= aid
		}
	}
	return set
}

// lapKind returns the kind of lap that the player would drive with the aids as they are.
func (a *App) lapKind() lapKind {
	if a.aids() == aids.None {
		return plainLap
	}
	return aidedLap
}

// aidSwitches returns the options for the aids. Changing any of them answers the first start's question.
func aidSwitches(a *App) []option {
	chosen := &a.Settings.Aids
	aid := func(label, key string, setting *bool, help string) option {
		return switchOption(a, label, "aids", key, setting).with("", help).then(func() {
			if !chosen.Asked {
				switchOption(a, "", "aids", "asked", &chosen.Asked).set(true)
			}
		})
	}
	return []option{
		aid("Starter", "starter", &chosen.Starter, "The motor starts by itself, and starts again after a stall."),
		aid("Automatic gears", "gears", &chosen.Gears,
			"The gears change by themselves. Hold the brake at rest to reverse."),
		aid("Braking", "brakes", &chosen.Brakes, "The car slows down for corners, even if you hold the throttle."),
		aid("Steering help", "steering", &chosen.Steering, "The wheels turn only as far as the tyres can hold."),
		aid("Racing line", "line", &chosen.Line,
			"The smooth view shows the best line. It turns red where you need to be slower than you are."),
	}
}

func viewOption(a *App) option {
	views := []string{settings.SmoothView, settings.OriginalView}
	return choiceOption(a, "View", "picture", "view", &a.Settings.Picture.View, views, asItIs).
		with(settings.View, "The game is the same in both. The original is the BBC Micro's own picture.")
}

func cameraOption(a *App) option {
	cameras := []string{scene.Cockpit.String(), scene.Chase.String(), scene.Trackside.String()}
	return choiceOption(a, "Camera", "picture", "camera", &a.Settings.Picture.Camera, cameras, asItIs).
		with(settings.Camera, "This is where the smooth view looks from.")
}

func ghostOption(a *App) option {
	return switchOption(a, "Ghost", "picture", "ghost", &a.Settings.Picture.Ghost).
		with(settings.Ghost, "Your best lap runs beside you, in the smooth view.")
}

func scanlinesOption(a *App) option {
	return switchOption(a, "Scanlines", "picture", "scanlines", &a.Settings.Picture.Scanlines).
		with("", "These make the original picture look more like a television's.")
}

func mapOption(a *App) option {
	return switchOption(a, "Map and gap", "window", "overlay", &a.Settings.Window.Overlay).
		with(settings.Overlay, "This shows the cars on a map, and how far you are ahead of your best lap.")
}

func hintsOption(a *App) option {
	return switchOption(a, "Hints", "window", "hints", &a.Settings.Window.Hints).
		with("", "These say how to get the car moving.")
}

// fullScreenOption shows how the window is now. The setting is how it will next open.
func fullScreenOption(a *App) option {
	isFull := a.in.FullScreen
	return switchOption(a, "Full screen", "window", "full_screen", &isFull).
		with(settings.FullScreen, "").
		then(func() { a.out.ToggleFullScreen = true })
}

func soundOption(a *App) option {
	heard := func(muted bool) string { return onOrOff(!muted) }
	return choiceOption(a, "Sound", "window", "mute", &a.Settings.Window.Mute, offAndOn, heard).with(settings.Mute, "")
}

// engineOption chooses among the installed engines.
func engineOption(a *App) option {
	now := a.starter.engine().Name
	var names []string
	for _, e := range a.Library.Engines {
		names = append(names, e.Name)
	}
	return choiceOption(a, "Engine", "game", "engine", &now, names, asItIs).
		with(settings.Engine, "Acornsoft's is the original, and Superior's came later. It applies to the next game.").
		then(func() {
			a.Settings.Game.Engine = now
			a.starter.chosen = nil
		})
}

func mouseOption(a *App) option {
	return switchOption(a, "Mouse steering", "steering", "mouse", &a.Settings.Steering.Mouse).
		with(settings.Mouse, "The mouse's buttons are then the pedals, and its wheel changes gear.")
}

func percent(share float64) string { return strconv.FormatFloat(100*share, 'f', 0, 64) + "%" }

// sortedWith puts a number from the file in its place among those that are offered.
func sortedWith(now float64, offered ...float64) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(append(offered, now))))
}

func sensitivityOption(a *App) option {
	setting := &a.Settings.Steering.Sensitivity
	offered := sortedWith(*setting, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4)
	return choiceOption(a, "Sensitivity", "steering", "sensitivity", setting, offered, percent).
		with("", "This is how strongly a stick, a wheel or the mouse steers.")
}

func deadZoneOption(a *App) option {
	offered := sortedWith(a.Settings.Steering.DeadZone, 0, 0.04, 0.08, 0.12, 0.2, 0.3)
	return choiceOption(a, "Dead zone", "steering", "dead_zone", &a.Settings.Steering.DeadZone, offered, percent).
		with("", "This much of a stick's travel does nothing. Raise it if the car pulls to one side.")
}
