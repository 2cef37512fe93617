// Package history lets a session go backwards.
//
// A [History] runs a session, keeping a log of its inputs and taking a snapshot (a checkpoint) four times
// in each emulated second. The machine is deterministic, so [History.Seek] can reach any cycle by restoring
// the checkpoint before it and replaying the inputs from there. Start reading at Seek and then at catchUp,
// which does the bookkeeping each time that the session stops.
//
// Going back forgets nothing, so the session can go forwards again over the same ground. An edit or a new
// input changes the future, and so discards the checkpoints that follow it.
//
// A history reaches back 320 emulated seconds, which takes 95 MB.
package history

import (
	"math"
	"slices"
	"sort"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

const (
	// interval is the number of cycles between checkpoints.
	interval = bbc.ClockRate / 4
	// maxIntervals is how far back a history reaches. A checkpoint takes about 74 KB.
	maxIntervals = 1280
	// maxEdits is the room for the extra checkpoint that each edit makes.
	maxEdits = 256

	// never is the cycle of an input that does not come.
	never = math.MaxUint64
)

// checkpoint is the session on one cycle.
type checkpoint struct {
	cycle    uint64
	applied  int  // the number of inputs in the log that had been applied
	edited   bool // the machine was edited here, so replaying cannot reproduce the snapshot
	snapshot *game.Snapshot
}

// History runs a session, and remembers its past. All running and all changes must go through it.
type History struct {
	session     *game.Session
	checkpoints []checkpoint   // in order of cycle
	next        int            // the index of the first checkpoint after the present
	spare       *game.Snapshot // a forgotten checkpoint's snapshot, for reuse, or nil

	inputs  []replay.Event // the log, from the first checkpoint on
	applied int            // the number of inputs that are in the past
	source  replay.Source  // supplies the inputs that follow the log, or is nil
}

// New starts a history from the session's present cycle. source supplies the inputs to come, and may be nil.
func New(s *game.Session, source replay.Source) *History {
	h := &History{session: s, source: source}
	h.catchUp()
	return h
}

// Start returns the earliest cycle that can be reached.
func (h *History) Start() uint64 { return h.checkpoints[0].cycle }

// Before returns the cycle of the last checkpoint before a cycle, or Start if there is none. Seeking to a
// checkpoint is cheap.
func (h *History) Before(cycle uint64) uint64 {
	previous := max(cycle, 1) - 1
	return h.checkpoints[h.indexAt(previous)].cycle
}

// Replaying reports whether there are inputs to come.
func (h *History) Replaying() bool { return h.applied < len(h.inputs) || h.source != nil }

// Step runs one instruction.
func (h *History) Step() {
	h.session.Step()
	h.catchUp()
}

// Run runs towards a cycle. It stops short at a breakpoint, a fault, an input or a checkpoint, so call it
// in a loop. If the session is already at a breakpoint, Run steps past it.
func (h *History) Run(until uint64) {
	from := h.session.Cycles()
	reached := h.session.Run(min(until, h.nextInputCycle(), h.nextCheckpointCycle()))
	if !reached && h.session.Cycles() == from {
		h.session.Step()
	}
	h.catchUp()
}

// Seek goes to the first instruction that starts on or after a cycle. It goes no further back than Start,
// and no further forward than a fault.
func (h *History) Seek(cycle uint64) {
	i := h.indexAt(cycle)
	goingBack := cycle < h.session.Cycles()
	canSkipAhead := i >= h.next
	if goingBack || canSkipAhead {
		h.restore(i)
	}
	for h.session.Cycles() < cycle && h.session.Fault() == nil {
		h.Run(cycle)
	}
}

// Edit calls change, which may alter the machine. Later checkpoints are discarded, but later inputs are kept.
func (h *History) Edit(change func()) {
	change()
	h.session.RecheckFault()
	now := h.session.Cycles()
	h.checkpoints = slices.DeleteFunc(h.checkpoints, func(c checkpoint) bool { return c.cycle >= now })
	h.addCheckpoint(true)
}

// Input changes a key or a joystick now. If other inputs were to come, they are dropped, and every key is
// released first so that none is left stuck down.
func (h *History) Input(in replay.Input) {
	now := h.session.Cycles()
	if h.nextInputCycle() != never {
		h.inputs = h.inputs[:h.applied]
		h.source = nil
		for _, release := range replay.ReleaseAll() {
			h.inputs = append(h.inputs, replay.Event{Cycle: now, Input: release})
		}
	}
	h.inputs = append(h.inputs, replay.Event{Cycle: now, Input: in})
	h.checkpoints = slices.Delete(h.checkpoints, h.next, len(h.checkpoints))
	h.catchUp()

	// A checkpoint must include all the inputs on its own cycle.
	if last := &h.checkpoints[h.next-1]; last.cycle == now {
		h.session.Save(last.snapshot)
		last.applied = h.applied
	}
}

// catchUp does whatever is due before the next instruction: it applies inputs, and makes or passes a
// checkpoint.
func (h *History) catchUp() {
	now := h.session.Cycles()
	for h.nextInputCycle() <= now {
		h.session.Inputs.Apply(h.inputs[h.applied].Input)
		h.applied++
	}
	h.session.PrepareStep()
	if now < h.nextCheckpointCycle() {
		return
	}
	switch {
	case h.next == len(h.checkpoints):
		h.addCheckpoint(false)
	case h.checkpoints[h.next].edited:
		h.restore(h.next) // This makes the edit again.
	default:
		h.next++
	}
}

// nextInputCycle returns the cycle of the first input not yet applied, or never. When the log has run out,
// it adds the source's next input.
func (h *History) nextInputCycle() uint64 {
	if h.applied == len(h.inputs) && h.source != nil {
		if e, more := h.source(); more {
			h.inputs = append(h.inputs, e)
		} else {
			h.source = nil
		}
	}
	if h.applied == len(h.inputs) {
		return never
	}
	return h.inputs[h.applied].Cycle
}

// nextCheckpointCycle returns the cycle of the next checkpoint, whether that exists or is yet to be made.
func (h *History) nextCheckpointCycle() uint64 {
	switch {
	case h.next < len(h.checkpoints):
		return h.checkpoints[h.next].cycle
	case h.next > 0:
		return h.checkpoints[h.next-1].cycle + interval
	}
	return 0
}

// indexAt returns the index of the last checkpoint on or before a cycle, or 0 if there is none.
func (h *History) indexAt(cycle uint64) int {
	firstAfter := sort.Search(len(h.checkpoints), func(i int) bool { return h.checkpoints[i].cycle > cycle })
	return max(firstAfter-1, 0)
}

// addCheckpoint makes a checkpoint of the present, and forgets the oldest if it is no longer needed.
func (h *History) addCheckpoint(edited bool) {
	snapshot := h.spare
	h.spare = nil
	if snapshot == nil {
		snapshot = new(game.Snapshot)
	}
	h.session.Save(snapshot)
	now := h.session.Cycles()
	h.checkpoints = append(h.checkpoints, checkpoint{
		cycle:    now,
		applied:  h.applied,
		edited:   edited,
		snapshot: snapshot,
	})

	tooMany := len(h.checkpoints) > maxIntervals+maxEdits
	tooOld := len(h.checkpoints) > 1 && now-h.checkpoints[1].cycle >= maxIntervals*interval
	if tooMany || tooOld {
		h.forgetOldest()
	}
	h.next = len(h.checkpoints)
}

// forgetOldest drops the first checkpoint, and the inputs that lead from it to the second.
func (h *History) forgetOldest() {
	h.spare = h.checkpoints[0].snapshot
	h.checkpoints = slices.Delete(h.checkpoints, 0, 1)
	dropped := h.checkpoints[0].applied
	h.inputs = h.inputs[dropped:]
	h.applied -= dropped
	for i := range h.checkpoints {
		h.checkpoints[i].applied -= dropped
	}
}

// restore takes the session to checkpoint i.
func (h *History) restore(i int) {
	h.session.Restore(h.checkpoints[i].snapshot)
	h.applied = h.checkpoints[i].applied
	h.next = i + 1
}
