package realtime

import (
	"context"
	"image"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// NewGuest gives a player for a session that something else, such as a debugger,
// runs. The host uses the session only within [Player.Guard], and keys reach it through input.
func NewGuest(session *game.Session, speaker Speaker, input func(replay.Input)) *Player {
	return &Player{session: session, speaker: speaker, input: input, motion: Paused}
}

// Guard calls use with the session to itself.
func (p *Player) Guard(use func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	use()
}

// Show puts a picture in the window, from within Guard.
func (p *Player) Show(picture *image.Paletted) {
	p.field.Keep(picture)
	p.fresh = true
}

// Pace calls run in real time, with picture, sound and keys, until it returns
// false or ctx ends. It is called from within Guard, and lets the window in between calls.
func (p *Player) Pace(ctx context.Context, run func(until uint64) bool) {
	p.connect()
	p.motion, p.pacer, p.target = Normal, pacer{}, p.session.Cycles()
	for ctx.Err() == nil && p.catchUp(time.Now(), run) {
		p.mu.Unlock()
		time.Sleep(Slice)
		p.mu.Lock()
	}
	// The host may now go anywhere in time, so no key is left to be let go later.
	for i := range p.presses {
		p.presses[i].held, p.presses[i].until = false, 0
	}
	p.releaseKeys()
	p.motion = Paused
	p.session.Machine.OnField(nil)
	p.session.Machine.OnSound(nil)
}
