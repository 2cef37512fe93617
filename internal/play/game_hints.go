package play

import (
	"fmt"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// hint says what is going on in a game, or what a newcomer should do next. It may return "".
func hint(g *gameScreen) string {
	controls := g.app.controls
	key := controls.Name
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
	case g.status.Busy:
		return ""
	case g.status.Question.Wing && len(controls.Pads) > 0:
		return fmt.Sprintf("Wing: %d. Up and down change it, and pad %s takes it.",
			g.answers.wing, controls.PadName(settings.Accept))
	case g.status.OnTrack && g.app.Settings.Window.Hints:
		return startingHint(g.status, key)
	}
	return ""
}

// startingHint says how to get a standing car moving.
func startingHint(status realtime.Status, key func(settings.Action) string) string {
	const walkingPace = 3
	car := status.Car
	rev := "Hold " + key(settings.Throttle) + " for revs, and "
	switch {
	case car.Speed >= walkingPace:
		return ""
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
