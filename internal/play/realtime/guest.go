package realtime

import (
	"context"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// NewGuest returns a player for a session that something else runs, such as the debugger. That host must
// use the session only within [Player.Guard]. The player's keys reach it through input.
func NewGuest(session *game.Session, speaker Speaker, input func(replay.Input)) *Player {
	p := &Player{session: session, speaker: speaker}
	p.input = input
	p.motion = Paused
	return p
}

// Guard calls use while nothing else is using the session.
func (p *Player) Guard(use func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	use()
}

// Pace calls run in real time, with picture, sound and keys, until run returns false or ctx ends.
// It must be called from within Guard, and it lets the window use the session between calls.
func (p *Player) Pace(ctx context.Context, run func(until uint64) bool) {
	p.connect()
	p.clock = clock{motion: Normal, target: p.session.Cycles()}
	for ctx.Err() == nil && p.catchUp(time.Now(), run) {
		p.mu.Unlock()
		time.Sleep(Slice)
		p.mu.Lock()
	}
	// The host may now go anywhere in time, so no key is left to be let go later.
	for i := range p.presses {
		p.presses[i].held = false
		p.presses[i].until = 0
	}
	p.releaseKeys()
	p.motion = Paused
	p.disconnect()
}
