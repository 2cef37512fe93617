package realtime

import (
	"errors"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Motion is how the game's time goes.
type Motion int

// The motions.
const (
	Normal Motion = iota
	Paused
	Fast
	Rewinding
)

const (
	fastSpeed = 5
	// Rewinding goes faster once it has been held for a while.
	rewindSpeed, longRewindSpeed, longRewind = 3, 20, 4 * time.Second
	// wholeField is sure to have one in it.
	wholeField = bbc.ClockRate * 45 / 1000
)

// SetMotion changes how time goes. It does nothing to a guest.
func (p *Player) SetMotion(m Motion) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if m == p.motion || p.history == nil {
		return
	}
	if m == Rewinding {
		p.rewound, p.shown = 0, p.session.Cycles()
	}
	if m == Rewinding || m == Fast {
		p.timer.Discount()
	}
	was := p.motion
	p.motion, p.pacer, p.target = m, pacer{last: p.pacer.last}, p.session.Cycles()
	// What a person did is not done again, as what a recording or the autopilot did is.
	if was == Rewinding && p.byHand {
		p.letGo()
	}
}

// letGo releases whatever the machine has held, since the player may no longer be holding it.
func (p *Player) letGo() {
	for _, in := range replay.ReleaseAll() {
		p.input(in)
	}
	p.presses, p.stick, p.inherited = nil, stick{}, false
}

// rewind goes back from snapshot to snapshot, and shows the field after each.
func (p *Player) rewind(elapsed time.Duration) {
	speed := rewindSpeed
	if p.rewound += elapsed; p.rewound > longRewind {
		speed = longRewindSpeed
	}
	p.target -= min(uint64(elapsed.Seconds()*float64(speed)*bbc.ClockRate), p.target)
	if moment := p.history.Before(p.target); moment < p.shown {
		p.shown = moment
		p.history.Seek(moment)
		p.history.Seek(moment + wholeField)
	}
}

// Skip runs unseen for some cycles, or until a car is on the track if that is wanted. It gives any fault.
func (p *Player) Skip(cycles uint64, toTrack bool) *game.Fault {
	const stride, drawn = bbc.ClockRate / 20, 2 // loops
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.session
	s.Machine.OnField(nil)
	s.Machine.OnSound(nil)
	for end := s.Cycles() + cycles; s.Cycles() < end && s.Fault() == nil && (!toTrack || s.Loops() < drawn); {
		p.run(min(end, s.Cycles()+stride))
	}
	p.connect()
	p.target = s.Cycles()
	return s.Fault()
}

// State gives the game as it is now, as a recording with no inputs.
func (p *Player) State() (*replay.Recording, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.session.Fault() != nil || p.session.Phase() != game.Running {
		return nil, errors.New("the game is not running")
	}
	var now game.Snapshot
	p.session.Save(&now)
	return p.session.Recording(&now), nil
}
