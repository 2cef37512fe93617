package game

import (
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/replay"
	"github.com/revs-emu/revs/roms"
)

// Setup names what is run, for recordings and baselines.
func (c Config) Setup() replay.Setup {
	os := replay.Part{Name: "revs", Digest: replay.Digest(roms.OS().Code)}
	if c.OS != nil {
		os = replay.Part{Name: "other", Digest: replay.Digest(c.OS)}
	}
	return replay.Setup{
		Track:  replay.Part{Name: c.Track.Name(), Digest: replay.Digest(c.Track.Bytes())},
		Engine: replay.Part{Name: c.Engine.Name, Digest: replay.Digest(c.Engine.Code)},
		OS:     os,
	}
}

// Input changes a key or a joystick now. Whatever is to be recorded must come this way.
func (s *Session) Input(in replay.Input) {
	if in.Kind == replay.Type {
		_ = s.Typist.Type(string(rune(in.Value))) // a recording holds only what can be typed
		return
	}
	in.Apply(s.Machine)
	if s.OnInput != nil {
		s.OnInput(replay.Event{Cycle: s.Cycles(), Input: in})
	}
}

// SetKey presses or releases a key.
func (s *Session) SetKey(key bbc.Key, down bool) { s.Input(replay.Switch(replay.Key, byte(key), down)) }

// CapsLock says whether the caps lock light is on.
func (s *Session) CapsLock() bool { return s.Machine.CapsLock() }

// Replay has the session take inputs from a source, each on its cycle.
func (s *Session) Replay(source replay.Source) {
	s.source = source
	s.fetchInput()
	s.takeInputs()
}

// Replaying says whether there is more to come from that source.
func (s *Session) Replaying() bool { return s.source != nil }

// never is the cycle of an input that does not come.
const never = math.MaxUint64

func (s *Session) fetchInput() {
	var more bool
	if s.nextInput, more = s.source(); !more {
		s.source, s.nextInput.Cycle = nil, never
	}
}

func (s *Session) takeInputs() {
	for s.nextInput.Cycle <= s.Cycles() {
		s.Input(s.nextInput.Input)
		s.fetchInput()
	}
}
