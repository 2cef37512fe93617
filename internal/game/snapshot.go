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
	"github.com/revs-emu/revs/internal/game/typist"
)

// Snapshot is a session at one moment. It leaves out what belongs to the
// caller: breakpoints, observers, and any source of inputs.
type Snapshot struct {
	machine  bbc.Snapshot
	progress progress
	typist   typist.Typist
	watches  map[uint16]event
}

// Save copies the session into a snapshot.
func (s *Session) Save(into *Snapshot) {
	s.Machine.Save(&into.machine)
	s.saved = s.Cycles()
	into.progress, into.typist, into.watches = s.progress, s.Typist.Clone(), maps.Clone(s.watches)
}

// Restore takes the session to a snapshot of itself, or of another with the same engine and track.
func (s *Session) Restore(from *Snapshot) {
	s.Machine.Restore(&from.machine)
	s.progress, s.Typist = from.progress, from.typist.Clone()
	for addr := range s.watches {
		s.watch(addr, ^atUser, false)
	}
	for addr, events := range from.watches {
		s.watch(addr, events&^atUser, true)
	}
}

// stateVersion is the first byte of a stored state. Code that changes the format must still read every earlier one.
const stateVersion = 1

// Cycle is when the snapshot was taken.
func (s *Snapshot) Cycle() uint64 { return s.progress.saved }

// code lists what is stored. Whatever the session was about to type is left out.
func (s *Snapshot) code(c *wire.Coder, machine *[]byte) {
	p := &s.progress
	c.Block(machine)
	wire.Numbers(c, &p.saved, &p.noticed, &p.nextTick, &p.lastLoop, &p.loopCycles, &p.lastAlive)
	wire.Numbers(c, &p.loops, &p.crashes)
	wire.Numbers(c, &p.phase)
	c.Flags(&p.readingKey)
	c.Near(p.saved, p.nextTick)
	addrs := slices.Sorted(maps.Keys(s.watches))
	count := len(addrs)
	wire.Numbers(c, &count)
	c.Require(count <= math.MaxUint16)
	for i := range min(count, math.MaxUint16) {
		addrs = append(addrs, 0)
		wire.Numbers(c, &addrs[i])
		events := s.watches[addrs[i]]
		wire.Numbers(c, &events)
		s.watches[addrs[i]] = events
	}
}

// Encode gives the snapshot as it is stored. It holds all of memory, the operating system's ROM included.
func (s *Snapshot) Encode() []byte {
	var c wire.Coder
	machine, _ := s.machine.MarshalBinary() // which cannot fail
	s.code(&c, &machine)
	out := bytes.NewBuffer([]byte{stateVersion})
	packer := gzip.NewWriter(out)
	_, _ = packer.Write(c.Data()) // a buffer takes any write
	_ = packer.Close()
	return out.Bytes()
}

var errDamaged = errors.New("its saved state is damaged")

// DecodeSnapshot reads a stored state, for a session with the same engine and track.
func DecodeSnapshot(data []byte) (*Snapshot, error) {
	const largest = 1 << 20
	if len(data) == 0 {
		return nil, errDamaged
	} else if data[0] > stateVersion {
		return nil, fmt.Errorf("its saved state is of version %d, and this revs reads up to %d; upgrade revs", data[0], stateVersion)
	}
	packed, err := gzip.NewReader(bytes.NewReader(data[1:]))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(packed, largest))
	}
	if err != nil {
		return nil, errDamaged
	}
	s, c := &Snapshot{watches: map[uint16]event{}}, wire.NewReader(data)
	var machine []byte
	if s.code(c, &machine); !c.OK() || s.machine.UnmarshalBinary(machine) != nil {
		return nil, errDamaged
	}
	return s, nil
}
