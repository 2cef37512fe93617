package game

import (
	"maps"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/typist"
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
	into.progress, into.typist, into.watches = s.progress, s.Typist.Clone(), maps.Clone(s.watches)
}

// Restore takes the session back to a snapshot of itself.
func (s *Session) Restore(from *Snapshot) {
	s.Machine.Restore(&from.machine)
	s.progress, s.Typist = from.progress, from.typist.Clone()
	for addr := range s.watches { // from which no address is ever removed
		s.watch(addr, ^atUser, false)
		s.watch(addr, from.watches[addr]&^atUser, true)
	}
}
