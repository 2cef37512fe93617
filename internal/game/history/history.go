// Package history lets a session go backwards. It keeps snapshots and a log of
// inputs, and reaches any moment by replaying from the snapshot before it.
package history

import (
	"math"
	"slices"
	"sort"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// A snapshot of about 74 KB is taken every interval, and the latest are kept:
// 95 MB for 320 emulated seconds. Edits have snapshots of their own besides.
const (
	interval  = bbc.ClockRate / 4
	kept      = 1280
	mostEdits = 256
)

type moment struct {
	cycle    uint64
	applied  int  // inputs
	edited   bool // it is not what replaying the moment before gives
	snapshot *game.Snapshot
}

// History runs a session. All running and all changes must go through it.
type History struct {
	s       *game.Session
	moments []moment
	next    int // the first moment after now
	spare   *game.Snapshot

	inputs  []replay.Event
	applied int
	source  replay.Source // of more inputs, or nil
}

// New starts a history from now. source gives the inputs to come, and may be nil.
func New(s *game.Session, source replay.Source) *History {
	h := &History{s: s, source: source}
	h.arrive()
	return h
}

// Start is the earliest cycle that can be reached.
func (h *History) Start() uint64 { return h.moments[0].cycle }

// Before gives the cycle of the last snapshot before a cycle, which is cheap to seek to.
func (h *History) Before(cycle uint64) uint64 { return h.moments[h.at(max(cycle, 1)-1)].cycle }

// at finds the last moment on or before a cycle, or the first.
func (h *History) at(cycle uint64) int {
	return max(sort.Search(len(h.moments), func(i int) bool { return h.moments[i].cycle > cycle })-1, 0)
}

// nextInput is the cycle of the first input not yet applied.
func (h *History) nextInput() uint64 {
	if h.applied == len(h.inputs) && h.source != nil {
		if e, more := h.source(); more {
			h.inputs = append(h.inputs, e)
		} else {
			h.source = nil
		}
	}
	if h.applied == len(h.inputs) {
		return math.MaxUint64
	}
	return h.inputs[h.applied].Cycle
}

func (h *History) nextMoment() uint64 {
	switch {
	case h.next < len(h.moments):
		return h.moments[h.next].cycle
	case h.next > 0:
		return h.moments[h.next-1].cycle + interval
	}
	return 0
}

// arrive does what is due between two instructions.
func (h *History) arrive() {
	now := h.s.Cycles()
	for ; h.nextInput() <= now; h.applied++ {
		h.s.Inputs.Apply(h.inputs[h.applied].Input)
	}
	h.s.PrepareStep()
	switch {
	case now < h.nextMoment():
	case h.next == len(h.moments):
		h.keep(false)
	case h.moments[h.next].edited:
		h.restore(h.next)
	default:
		h.next++
	}
}

func (h *History) keep(edited bool) {
	m := moment{h.s.Cycles(), h.applied, edited, h.spare}
	if h.spare = nil; m.snapshot == nil {
		m.snapshot = new(game.Snapshot)
	}
	h.s.Save(m.snapshot)
	h.moments = append(h.moments, m)
	if len(h.moments) > kept+mostEdits || len(h.moments) > 1 && m.cycle-h.moments[1].cycle >= kept*interval {
		h.forgetOldest()
	}
	h.next = len(h.moments)
}

func (h *History) forgetOldest() {
	h.spare, h.moments = h.moments[0].snapshot, slices.Delete(h.moments, 0, 1)
	gone := h.moments[0].applied
	h.inputs, h.applied = h.inputs[gone:], h.applied-gone
	for i := range h.moments {
		h.moments[i].applied -= gone
	}
}

func (h *History) restore(i int) {
	h.s.Restore(h.moments[i].snapshot)
	h.applied, h.next = h.moments[i].applied, i+1
}

// Step runs one instruction.
func (h *History) Step() {
	h.s.Step()
	h.arrive()
}

// Run runs towards a cycle. It may stop short, and always does at a breakpoint of
// the session's, or a fault. From a breakpoint, it goes on.
func (h *History) Run(until uint64) {
	from := h.s.Cycles()
	if !h.s.Run(min(until, h.nextInput(), h.nextMoment())) && h.s.Cycles() == from {
		h.s.Step()
	}
	h.arrive()
}

// Seek goes to the first instruction that starts on or after a cycle, as far as
// the history reaches back, or to a fault that comes first.
func (h *History) Seek(cycle uint64) {
	if i := h.at(cycle); h.s.Cycles() > cycle || i >= h.next {
		h.restore(i)
	}
	for h.s.Cycles() < cycle && h.s.Fault() == nil {
		h.Run(cycle)
	}
}

// Edit changes the machine now. What had come after is forgotten, but for its inputs.
func (h *History) Edit(change func()) {
	change()
	h.s.RecheckFault()
	h.moments = slices.DeleteFunc(h.moments, func(m moment) bool { return m.cycle >= h.s.Cycles() })
	h.keep(true)
}

// Replaying says whether there are inputs to come.
func (h *History) Replaying() bool { return h.applied < len(h.inputs) || h.source != nil }

// Input changes a key or a joystick now. If other inputs were to come, they are
// dropped, and every key is first let go.
func (h *History) Input(in replay.Input) {
	now := h.s.Cycles()
	inputs := []replay.Input{in}
	if h.nextInput() != math.MaxUint64 {
		h.inputs, h.source, inputs = h.inputs[:h.applied], nil, append(replay.ReleaseAll(), in)
	}
	for _, in := range inputs {
		h.inputs = append(h.inputs, replay.Event{Cycle: now, Input: in})
	}
	h.moments = slices.Delete(h.moments, h.next, len(h.moments))
	h.arrive()
	if last := &h.moments[h.next-1]; last.cycle == now {
		h.s.Save(last.snapshot)
		last.applied = h.applied
	}
}
