package realtime

import (
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Revs reads the keys once a driving loop, about ten times a second, so a brisk
// tap could fall between two looks. Every press is made to last a loop.
const (
	shortestPress = bbc.ClockRate / 25
	longestPress  = bbc.ClockRate / 5
)

// mostTypedAhead bounds the characters waiting to be typed.
const mostTypedAhead = 40

type press struct {
	key   bbc.Key
	until uint64 // the cycle before which it is not released
	held  bool
}

// listening says whether the player's controls do anything now.
func (p *Player) listening() bool {
	return (p.motion == Normal || p.motion == Fast) && (p.history == nil || !p.history.Replaying())
}

func (p *Player) pressCycles() uint64 {
	return min(max(p.session.Telemetry.LoopCycles()*9/8, shortestPress), longestPress)
}

// hold says which keys are to be down; every other is released.
func (p *Player) hold(keys []bbc.Key) {
	for i := range p.presses {
		p.presses[i].held = slices.Contains(keys, p.presses[i].key)
	}
	for _, key := range keys {
		if !slices.ContainsFunc(p.presses, func(down press) bool { return down.key == key }) {
			p.input(replay.Switch(replay.Key, byte(key), true))
			p.presses = append(p.presses, press{key, p.session.Cycles() + p.pressCycles(), true})
		}
	}
}

func (p *Player) releaseKeys() {
	p.presses = slices.DeleteFunc(p.presses, func(down press) bool {
		over := !down.held && p.session.Cycles() >= down.until
		if over {
			p.input(replay.Switch(replay.Key, byte(down.key), false))
		}
		return over
	})
}

// Type types a character, if the BBC Micro has it. The repeats of a held key
// are dropped when they come faster than they can be typed.
func (p *Player) Type(char rune) {
	const repeatsAhead = 12 // enough to rub out a whole name
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.listening() {
		return
	}
	if char != p.lastTyped {
		p.repeats = 0
	}
	p.lastTyped = char
	waiting := p.session.Inputs.Typist.Waiting()
	if p.repeats++; waiting >= mostTypedAhead || p.repeats > repeatsAhead && waiting > 0 {
		return
	}
	if _, _, ok := bbc.KeyFor(char); ok {
		p.input(replay.Input{Kind: replay.Type, Value: uint16(char)})
	}
}
