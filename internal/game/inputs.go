package game

import (
	"fmt"
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/replay"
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

// Resume takes the session to the state that a recording starts from.
func (s *Session) Resume(r *replay.Recording) error {
	// The engine's code is in the state, so a later build of scout can take up an earlier's.
	if now := s.Setup(); !r.Track.Fits(now.Track) || r.Engine.Name != now.Engine.Name {
		return fmt.Errorf("its state is of %v in the engine %v, and this is %v in %v", r.Track, r.Engine, now.Track, now.Engine)
	}
	snapshot, err := DecodeSnapshot(r.State)
	if err == nil {
		s.Restore(snapshot)
	}
	return err
}

// Recording gives one that starts from a snapshot of this session, and has no inputs yet.
func (s *Session) Recording(from *Snapshot) *replay.Recording {
	return &replay.Recording{Setup: s.Setup(), State: from.Encode(), From: from.Cycle(), End: from.Cycle()}
}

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
