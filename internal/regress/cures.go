package regress

import (
	"fmt"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
)

// explainFault describes a session's fault. If the stack had overflowed first, it blames that.
func (t *test) explainFault(f *Failure, fault *game.Fault) {
	f.Kind = string(fault.Kind)
	f.PC = &fault.Address
	if t.monitor.Overflowed() && fault.Kind != game.FaultStack {
		f.Kind = string(game.FaultStack)
		f.Message = "the stack overflowed, and then the game " + f.Message
	}
}

// explainMishap decides whether the track is broken, or only has a corner too hard for the autopilot.
func (t *test) explainMishap(f *Failure, mishap *autopilot.Mishap) {
	switch {
	case len(t.Failures) > 0:
		f.Kind = kindUndriven
		f.Cure = "mend the errors that the checks found"
	case mishap.What == autopilot.RoadLost:
		f.Kind = kindRoadLost
		f.Cure = "the engine can lose the road just before a corner that doubles back sharply; " +
			"open out the corner ahead"
	case mishap.What == autopilot.Stuck:
		f.Kind = kindStuck
		f.Cure = "look at the gears' ratios and powers, and at what the hook does here"
	default:
		var place game.Place
		if f.Place != nil {
			place = *f.Place
		}
		radius := t.Course.Radius(t.Course.Index(place))
		f.Kind = kindUndriven
		f.Blame = BlameDriver
		f.Message += fmt.Sprintf("; no fault was found in the track, whose tightest radius near here is %.0f m", radius)
		f.Cure = "drive it yourself; if it is too hard, open the corner out or flatten the crest before it"
	}
}
