package realtime

import (
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/history"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Skip runs unseen for some cycles, or only until a car is on the track if toTrack is set. Rewinding then
// goes back no further. It returns any fault.
func (p *Player) Skip(cycles uint64, toTrack bool) *game.Fault {
	const stride = bbc.ClockRate / 20
	const loopsToDraw = 2
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.session
	p.disconnect()
	end := s.Cycles() + cycles
	for s.Cycles() < end && s.Fault() == nil && (!toTrack || s.Loops() < loopsToDraw) {
		p.run(min(end, s.Cycles()+stride))
	}
	p.connect()
	p.beginHere()
	return s.Fault()
}

// SkipTo runs unseen to a cycle, up to which the inputs prepare the game. The game then begins there:
// rewinding goes back no further, and only inputs after that cycle count as a replay. It returns any fault.
func (p *Player) SkipTo(cycle uint64) *game.Fault {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.preparing = true
	p.disconnect()
	p.run(cycle - min(cycle, wholeField))
	p.connect()
	p.run(cycle)
	p.preparing = false
	p.beginHere()
	p.timer.Discount()
	p.crashes = crashLog{count: p.crashes.count}
	p.inherited = true
	return p.session.Fault()
}

// beginHere forgets the past, and keeps any inputs that are still to come.
func (p *Player) beginHere() {
	var rest replay.Source
	if p.history.Replaying() {
		rest = p.upcoming()
	}
	p.startHistory(rest)
	p.target = p.session.Cycles()
}

// startHistory starts a history from the present cycle. inputs may be nil.
func (p *Player) startHistory(inputs replay.Source) {
	// A history fetches one event before that is due, so the event is kept for any history that follows.
	var fetched replay.Event
	p.upcoming = func() replay.Source { return prepend(fetched, inputs) }
	if inputs == nil {
		p.history = history.New(p.session, nil)
		return
	}
	p.history = history.New(p.session, func() (event replay.Event, more bool) {
		fetched, more = inputs()
		return fetched, more
	})
}

// prepend returns a source of one event and then of all the events of another source.
func prepend(first replay.Event, rest replay.Source) replay.Source {
	taken := false
	return func() (replay.Event, bool) {
		if taken {
			return rest()
		}
		taken = true
		return first, true
	}
}

// waiting reports whether the game is showing PLEASE WAIT.
func (p *Player) waiting() bool { return p.session.Telemetry.PleaseWait() }

// hurryWait runs unseen and unheard through some of PLEASE WAIT, and then leaves the host time for its window.
func (p *Player) hurryWait() {
	const (
		longest = 12 * time.Millisecond
		stride  = bbc.ClockRate / 50
	)
	p.disconnect()
	start := time.Now()
	for p.waiting() && p.session.Fault() == nil && time.Since(start) < longest {
		p.run(p.session.Cycles() + stride)
	}
	p.connect()
	p.releaseKeys()
	p.target = p.session.Cycles()
}
