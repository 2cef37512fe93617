package game

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/wire"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/game/typist"
)

// Snapshot is a session at one moment. It leaves out what belongs to the
// caller: breakpoints, observers, and any source of inputs.
type Snapshot struct {
	machine  bbc.Snapshot
	cycle    uint64
	progress progress
	liveness liveness
	script   script
	held     Controls
	typist   typist.Typist
	watches  map[uint16]event
}

// Save copies the session into a snapshot.
func (s *Session) Save(into *Snapshot) {
	s.Machine.Save(&into.machine)
	into.cycle = s.Cycles()
	into.progress = s.progress
	into.liveness = s.Watchdog.liveness
	into.script = s.Menus.script
	into.held = s.Inputs.held
	into.typist = s.Inputs.Typist.Clone()
	into.watches = maps.Clone(s.watches)
}

// Restore takes the session to a snapshot of itself, or of another with the same engine and track.
func (s *Session) Restore(from *Snapshot) {
	s.Machine.Restore(&from.machine)
	s.progress = from.progress
	s.Watchdog.liveness = from.liveness
	s.Menus.script = from.script
	s.Inputs.held = from.held
	s.Inputs.Typist = from.typist.Clone()
	for addr := range s.watches {
		s.watch(addr, ^atUser, false)
	}
	for addr, events := range from.watches {
		s.watch(addr, events&^atUser, true)
	}
}

// Resume takes the session to the state that a recording starts from.
func (s *Session) Resume(r *replay.Recording) error {
	// The engine's code is in the state, so a later build of scout can take up an earlier one's.
	now := s.Setup()
	if !r.Track.Fits(now.Track) || r.Engine.Name != now.Engine.Name {
		return fmt.Errorf("its state is of %v in the engine %v, and this is %v in %v",
			r.Track, r.Engine, now.Track, now.Engine)
	}
	snapshot, err := DecodeSnapshot(r.State)
	if err != nil {
		return err
	}
	s.Restore(snapshot)
	return nil
}

// Recording returns a recording that starts from a snapshot of this session, and has no inputs yet.
func (s *Session) Recording(from *Snapshot) *replay.Recording {
	return &replay.Recording{Setup: s.Setup(), State: from.Encode(), From: from.Cycle(), End: from.Cycle()}
}

// stateVersion is the first byte of a stored state. Code that changes the format must still read every earlier one.
const stateVersion = 1

// Cycle returns the cycle on which the snapshot was taken.
func (s *Snapshot) Cycle() uint64 { return s.cycle }

// code writes or reads the stored fields, as the coder chooses. Their order is the file format. The menu
// script, the typist's queue and the held controls are not stored.
func (s *Snapshot) code(c *wire.Coder, machine *[]byte) {
	p := &s.progress
	c.Block(machine)
	wire.Numbers(c, &s.cycle, &p.noticed, &p.nextTick, &p.lastLoop, &p.loopCycles, &s.liveness.lastAlive)
	wire.Numbers(c, &p.loops, &p.crashes)
	wire.Numbers(c, &p.phase)
	c.Flags(&s.liveness.readingKey)
	c.Near(s.cycle, p.nextTick)
	s.codeWatches(c)
}

// codeWatches writes or reads a count, and then each watched address with its events.
func (s *Snapshot) codeWatches(c *wire.Coder) {
	addrs := slices.Sorted(maps.Keys(s.watches))
	count := len(addrs)
	wire.Numbers(c, &count)
	c.Require(count <= math.MaxUint16)
	for i := range min(count, math.MaxUint16) {
		var addr uint16
		if i < len(addrs) { // There are no addresses yet when reading.
			addr = addrs[i]
		}
		wire.Numbers(c, &addr)
		events := s.watches[addr]
		wire.Numbers(c, &events)
		s.watches[addr] = events
	}
}

// Encode returns the snapshot as it is stored: a version byte, and then the fields, compressed with gzip.
// It holds all of memory, including the operating system's ROM.
func (s *Snapshot) Encode() []byte {
	var c wire.Coder
	machine, _ := s.machine.MarshalBinary() // This cannot fail.
	s.code(&c, &machine)
	out := bytes.NewBuffer([]byte{stateVersion})
	packer := gzip.NewWriter(out)
	_, _ = packer.Write(c.Data()) // Writing to a buffer cannot fail.
	_ = packer.Close()
	return out.Bytes()
}

var errDamaged = errors.New("its saved state is damaged")

// DecodeSnapshot reads a stored state, for a session with the same engine and track.
func DecodeSnapshot(data []byte) (*Snapshot, error) {
	if len(data) == 0 || data[0] == 0 { // The versions start at 1.
		return nil, errDamaged
	}
	if version := data[0]; version > stateVersion {
		return nil, fmt.Errorf("its saved state is of version %d, and this revs reads up to %d; upgrade revs",
			version, stateVersion)
	}
	fields, err := unpackState(data[1:])
	if err != nil {
		return nil, errDamaged
	}
	s := &Snapshot{watches: map[uint16]event{}}
	c := wire.NewReader(fields)
	var machine []byte
	s.code(c, &machine)
	if !c.OK() {
		return nil, errDamaged
	}
	if err := s.machine.UnmarshalBinary(machine); err != nil {
		return nil, errDamaged
	}
	return s, nil
}

// unpackState decompresses a state's fields, stopping at a size that no true state reaches.
func unpackState(packed []byte) ([]byte, error) {
	const maxSize = 1 << 20
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, maxSize))
}
