package realtime

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
)

const (
	// offerCycles is how long after a crash it can be undone.
	offerCycles = 8 * bbc.ClockRate
	// runUpCycles is how long before the trouble began that the car is put back. It is time enough to brake.
	runUpCycles = 3 * bbc.ClockRate
	// mostMoments is the number of safe moments that are kept, which is about two minutes of them.
	mostMoments = 1200
)

// crashLog finds the moment to go back to after a crash.
type crashLog struct {
	count int // the crashes so far
	// safe holds the cycles of the driving loops since the last crash in which the car was under control.
	safe []uint64
	// The last crash was on the cycle at, or at is 0. before holds the safe moments that led up to it.
	at     uint64
	before []uint64
}

// noteLoop is called in each driving loop.
func (l *crashLog) noteLoop(s *game.Session) {
	l.noteCrash(s)
	l.safe = earlierThan(l.safe, s.Cycles())
	if underControl(s.Telemetry.Car()) {
		l.safe = append(l.safe[max(len(l.safe)-mostMoments, 0):], s.Cycles())
	}
}

// noteCrash notices a new crash, or that time has gone back to before the last one.
func (l *crashLog) noteCrash(s *game.Session) {
	count := s.Telemetry.Car().Crashes
	switch {
	case count > l.count:
		*l = crashLog{count: count, at: s.Cycles(), before: earlierThan(l.safe, s.Cycles())}
	case count < l.count:
		*l = crashLog{count: count, safe: l.before}
	}
}

// earlierThan returns those of some ascending cycles that come before another.
func earlierThan(cycles []uint64, end uint64) []uint64 {
	n, _ := slices.BinarySearch(cycles, end)
	return cycles[:n]
}

// underControl reports whether a car is on the road, facing the right way and not sliding.
func underControl(car game.Car) bool {
	const mostSlip, slow = 0.15, 20
	sliding := math.Abs(car.Sideways) > mostSlip*max(car.Forward, slow)
	return !sliding && !car.OnGrass && !car.AtFence && !car.Airborne && !car.Backwards
}

// safeCycle returns the cycle to go back to from the last crash. There must be a safe moment before it.
func (l *crashLog) safeCycle() uint64 {
	trouble := l.before[len(l.before)-1]
	early := earlierThan(l.before, trouble-min(trouble, runUpCycles))
	return l.before[max(len(early)-1, 0)]
}

// offersRewind reports whether the player has lately crashed, and could go back.
func (p *Player) offersRewind() bool {
	now := p.session.Cycles()
	l := &p.crashes
	recent := len(l.before) > 0 && now >= l.at && now < l.at+offerCycles
	return recent && !p.watching() && p.session.Fault() == nil
}

// RewindCrash goes back to a few seconds before the last crash, when the car was on the road and under
// control, and releases the keys. It returns false, and does nothing, unless [Status] says Crashed.
func (p *Player) RewindCrash() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.offersRewind() {
		return false
	}
	goal := p.crashes.safeCycle()
	p.seeking = true // This silences the sound.
	p.history.Seek(goal - min(goal, wholeField))
	p.history.Seek(goal)
	p.crashes.noteCrash(p.session)
	p.takeControls()
	return true
}
