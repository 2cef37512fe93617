package play

import (
	"fmt"

	"github.com/revs-emu/revs/internal/game"

	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// hint says what is going on in a game, or what a newcomer should do next. It may return "".
func hint(g *gameScreen) string {
	key := g.app.keyNamer()
	switch {
	case g.guest:
		return ""
	case g.motion == realtime.Rewinding:
		return "◄◄  Rewinding"
	case g.motion == realtime.Fast:
		return "►►  Fast forward"
	case g.motion == realtime.Paused:
		return pausedHint(g)
	case g.status.Fault != nil:
		return "Hold " + key(settings.Rewind) + " to rewind, or press " + key(settings.Menu) + " for the menu."
	case g.status.Watching:
		return watchingHint(g)
	case g.status.Busy:
		return ""
	case g.status.Crashed && !g.Recorded:
		return "Press " + key(settings.Rewind) + " to go back to before the crash."
	case g.status.Waiting:
		return "Hurrying the other cars to the end…"
	case g.status.InMenus && g.Engine.Name != game.Scout:
		return g.answers.hint(g.status.Question, key)
	case g.Engine.Name == game.Scout && !g.hasDriven && g.app.Settings.Window.Hints:
		return scoutHint(key)
	case g.status.OnTrack && g.app.Settings.Window.Hints:
		return startingHint(g.status, g.app.aids(), key)
	}
	return ""
}

// keyNamer returns what names keys in hints. Someone who has no gears to work is told of the arrows, and
// anyone else of the keys that the game has always had.
func (a *App) keyNamer() func(settings.Action) string {
	if a.Settings.Aids.Gears || a.starter.engine().Name == game.Scout {
		return a.controls.ArrowName
	}
	return a.controls.Name
}

func pausedHint(g *gameScreen) string {
	key := g.app.keyNamer()
	switch {
	case g.replay.dragging:
		return ""
	case !g.paused:
		return "Paused until you come back to this window."
	case g.status.OnTrack && !g.status.Watching || g.app.controls.Touch:
		return "Paused. " + key(settings.Throttle) + " carries on."
	}
	return "Paused. " + key(settings.Pause) + " carries on."
}

// watchingHint says who has the car. A replay's bar says so for itself.
func watchingHint(g *gameScreen) string {
	driver := "Autopilot"
	if g.Tour {
		driver = "Tour"
	}
	switch {
	case g.replay.shownFor(g):
		return ""
	case g.app.controls.Touch:
		return driver
	}
	return fmt.Sprintf("%s. %s takes over.", driver, g.app.controls.Name(settings.Starter))
}

func scoutHint(key func(settings.Action) string) string {
	return "This is scout, not Revs. Tap " + key(settings.Throttle) + " for speed, and steer with " +
		key(settings.SteerLeft) + " and " + key(settings.SteerRight) + "."
}

// startingHint says how to get a standing car moving.
func startingHint(status realtime.Status, on aids.Set, key func(settings.Action) string) string {
	const walkingPace = 3
	car := status.Car
	rev := "Hold " + key(settings.Throttle) + " for revs, and "
	selfStarting := on.Has(aids.Starter)
	switch {
	case car.Speed >= walkingPace:
		return ""
	case on.Has(aids.Gears) && (car.Running || selfStarting):
		steer := " Steer with " + key(settings.SteerLeft) + " and " + key(settings.SteerRight) + "."
		if status.OnTheGrid {
			return "Hold " + key(settings.Throttle) + " to set off when the lights turn green." + steer
		}
		return "Hold " + key(settings.Throttle) + " to drive off." + steer
	case !car.Running && selfStarting:
		return "The motor is starting."
	case !car.Running && car.Gear > 0:
		return "Stalled. Tap " + key(settings.GearDown) + " until the gear shows N."
	case !car.Running && car.Gear < 0:
		return "Stalled. Tap " + key(settings.GearUp) + " until the gear shows N."
	case !car.Running:
		return "Hold " + key(settings.Starter) + " until the motor starts."
	case car.Gear == 0 && status.OnTheGrid:
		return rev + "tap " + key(settings.GearUp) + " when the lights turn green."
	case car.Gear == 0:
		return rev + "then tap " + key(settings.GearUp) + " for first gear."
	}
	return ""
}
