package realtime

import (
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/replay"
)

// SetAids chooses the driving aids. If they need the road and it cannot be found, it returns an error and
// changes nothing. It does nothing to a guest, or in scout.
func (p *Player) SetAids(set aids.Set) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.assistant == nil {
		return nil
	}
	wasAssisting := p.assisting()
	if err := p.assistant.Use(set); err != nil {
		return err
	}
	p.timer.Aids = p.assistant.Set() != aids.None
	if p.assisting() == wasAssisting {
		return nil
	}
	for _, addr := range aids.Stops() {
		p.session.SetBreakpoint(addr, true)
	}
	// The controls are changing hands, so whatever is held must be released before they are next used.
	p.inherited = true
	return nil
}

// assisting reports whether the player's controls go through the aids.
func (p *Player) assisting() bool { return p.assistant != nil && p.assistant.Active() }

// assist lets the aids act, if the session has come to a place where they do.
func (p *Player) assist() {
	if !p.assisting() || !p.listening() {
		return
	}
	if p.inherited {
		p.letGo()
	}
	p.assistant.Act()
}

// driveWithAids tells the aids what the player wants. Only the keys that go with SHIFT are pressed at once,
// since they must also work while the driving loop is paused.
func (p *Player) driveWithAids(c Controls) {
	p.assistant.Want(aids.Controls{
		Analogue: c.Analogue,
		Steer:    c.Steer,
		Throttle: c.Throttle,
		Brake:    c.Brake,
		Harder:   c.Harder,
		Starter:  c.Starter,
		GearUp:   c.GearUp,
		GearDown: c.GearDown,
	})
	keys := slices.Clone(c.Shifted)
	if len(keys) > 0 {
		keys = append(keys, bbc.KeyShift)
	}
	p.hold(keys)
}

// assistantInput applies an input from the aids. A key that the player has pressed too is shared: SHIFT
// stays down for the player, and any other key passes to the aids.
func (p *Player) assistantInput(in replay.Input) {
	i := slices.IndexFunc(p.presses, func(down press) bool { return byte(down.key) == in.Which })
	if in.Kind == replay.Key && i >= 0 {
		if bbc.Key(in.Which) == bbc.KeyShift {
			return
		}
		p.presses = slices.Delete(p.presses, i, i+1)
	}
	p.input(in)
}

// steadyWheel keeps the front wheels where they are, after the keys have been released from a car that the
// joystick was steering. Releasing SPACE alone would take away three quarters of the steering.
func (p *Player) steadyWheel() {
	s := p.session
	car := s.Telemetry.Car()
	if !car.Joystick || !s.Telemetry.OnTrack() {
		return
	}
	p.input(game.Steer(aids.SteadyTravel(car)))
	p.hold([]bbc.Key{game.KeyFor(' ')})
	p.hold(nil)
}

// TakeOver ends any recording or autopilot, and gives the player the controls at once.
func (p *Player) TakeOver() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.watching() {
		return
	}
	if p.motion == Rewinding {
		p.run(p.target) // Rewinding has left the machine at the checkpoint before this.
	}
	p.takeControls()
}

// takeControls drops any inputs that were to come, and lets the player drive on from the present cycle.
func (p *Player) takeControls() {
	p.seeking = false
	p.slowness = 0
	p.replayEnd = 0
	p.target = p.session.Cycles()
	p.timer.Discount()
	p.letGo()
}
