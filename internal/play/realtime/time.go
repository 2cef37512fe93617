package realtime

import (
	"time"

	"github.com/revs-emu/revs/bbc"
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
	// mostSlowness is how many times a replay's speed can be halved.
	mostSlowness = 3
	// wholeField is a number of cycles that is sure to have a whole field in it.
	wholeField = bbc.ClockRate * 45 / 1000
)

// clock is a player's time.
type clock struct {
	motion   Motion
	slowness int
	pacer    pacer
	// target is the cycle that the game should be at, as of the last Advance. rate is the cycles by which
	// that was changing in a second.
	target uint64
	rate   float64

	rewound time.Duration // how long rewinding has gone on
	shown   uint64        // the last checkpoint that rewinding has shown

	seeking bool
	goal    uint64
	// replayEnd is the cycle until which a recording has the controls, even after its last input.
	replayEnd uint64
	// preparing says that SkipTo is under way.
	preparing bool
	// upcoming returns the inputs that the history has yet to apply. Call it only while there are some.
	upcoming func() replay.Source
}

// watching reports whether a recording or the autopilot has the controls.
func (p *Player) watching() bool {
	return p.history != nil && (p.history.Replaying() || p.session.Cycles() < p.replayEnd && !p.byHand)
}

// WatchUntil leaves the controls as the inputs leave them until a cycle, which is the end of their recording.
func (p *Player) WatchUntil(cycle uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.replayEnd = cycle
}

// SetMotion changes how time goes. It does nothing to a guest.
func (p *Player) SetMotion(m Motion) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if m == p.motion || p.history == nil {
		return
	}
	wasRewinding := p.motion == Rewinding
	if wasRewinding {
		p.run(p.target) // Rewinding has left the machine at the checkpoint before this.
	}
	if m == Rewinding {
		p.rewound = 0
		p.shown = p.session.Cycles()
	}
	if m == Rewinding || m == Fast {
		p.timer.Discount()
	}
	p.motion = m
	p.pacer = pacer{last: p.pacer.last}
	p.target = p.session.Cycles()
	p.rate = 0
	// What a recording or the autopilot did is done again after rewinding, but what a person did is not.
	if wasRewinding && p.byHand {
		p.letGo()
	}
}

// Slow halves a replay's speed some number of times, or doubles it again if that is negative.
func (p *Player) Slow(times int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.watching() {
		p.slowness = max(0, min(p.slowness+times, mostSlowness))
	}
}

// hurry runs faster than real time.
func (p *Player) hurry(elapsed time.Duration) {
	const longest = 20 * time.Millisecond // A host that cannot go so fast must still have time for its window.
	p.rate = fastSpeed * bbc.ClockRate
	p.target += uint64(min(elapsed, longest).Seconds() * p.rate)
	p.run(p.target)
	p.releaseKeys()
}

// rewind goes back from checkpoint to checkpoint, and shows the field after each.
func (p *Player) rewind(elapsed time.Duration) {
	p.rewound += elapsed
	speed := float64(rewindSpeed * bbc.ClockRate)
	if p.rewound > longRewind {
		speed = longRewindSpeed * bbc.ClockRate
	}
	left := p.target - min(p.history.Start(), p.target)
	back := uint64(elapsed.Seconds() * speed)
	if back < left {
		p.rate = -speed
	}
	p.target -= min(back, left)
	if checkpoint := p.history.Before(p.target); checkpoint < p.shown {
		p.shown = checkpoint
		p.history.Seek(checkpoint)
		p.history.Seek(checkpoint + wholeField)
	}
}

// Seek has a replay go to a cycle, or as far back as it can. A long way forwards takes several Advances.
func (p *Player) Seek(cycle uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.watching() {
		p.seeking = true
		p.goal = max(cycle, p.history.Start()+wholeField)
	}
}

// seek takes one stride towards the goal. It draws only the last of the way.
func (p *Player) seek() {
	const stride = bbc.ClockRate
	s := p.session
	drawFrom := p.goal - wholeField
	p.disconnect()
	if p.goal < s.Cycles() {
		p.history.Seek(drawFrom)
	}
	p.run(min(drawFrom, s.Cycles()+stride))
	p.connect()
	if s.Cycles() >= drawFrom || s.Fault() != nil {
		p.run(p.goal)
		p.seeking = false
	}
	p.target = s.Cycles()
}
