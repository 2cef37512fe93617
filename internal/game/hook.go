package game

import (
	"fmt"
	"maps"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/trackfile"
)

// engineStart is the lowest address of the engine's code once it has unpacked itself.
const engineStart = 0x0B00

// Write is a byte that the hook has written, other than on the stack.
type Write struct {
	Address uint16 `json:"address"`
	Old     byte   `json:"old"`
	New     byte   `json:"new"`
}

// Patches says whether the write changes the engine's code or tables.
func (w Write) Patches() bool {
	return w.Old != w.New && w.Address >= engineStart && w.Address < bbc.RAMSize && !InTrack(w.Address)
}

// HookRun is what CallTrackHook does, from its first instruction through its last
// RTS, leaving interrupts out.
type HookRun struct {
	Instructions, Cycles int
	Writes               []Write // in order of address
	Before, After        []byte  // RAM
}

// Patches gives the writes that change the engine.
func (r *HookRun) Patches() []Write {
	return slices.DeleteFunc(slices.Clone(r.Writes), func(w Write) bool { return !w.Patches() })
}

// RunHook runs a new session to CallTrackHook and through it. The error is a [*Fault].
func RunHook(s *Session) (*HookRun, error) {
	s.SetBreakpoint(trackfile.HookAddress, true)
	err := runToBreakpoint(s, "call the track's hook", loopSeconds)
	if s.SetBreakpoint(trackfile.HookAddress, false); err != nil {
		return nil, err
	}
	run, writes := &HookRun{Before: s.Machine.RAM(), Writes: []Write{}}, map[uint16]Write{}
	var nesting probe.Nesting
	err = stepThroughHook(s, func() {
		step := probe.Before(s.Machine)
		s.Step()
		if step.After(s.Machine); nesting.Depth() == 0 {
			run.Instructions, run.Cycles = run.Instructions+1, run.Cycles+step.Cycles
			if step.Access&probe.Write != 0 {
				if earlier, again := writes[step.Address]; again {
					step.Old = earlier.Old
				}
				writes[step.Address] = Write{step.Address, step.Old, s.Machine.Peek(step.Address)}
			}
		}
		nesting.Follow(step)
	})
	for _, addr := range slices.Sorted(maps.Keys(writes)) {
		run.Writes = append(run.Writes, writes[addr])
	}
	run.After = s.Machine.RAM()
	return run, err
}

// stepThroughHook follows the hook's calls and returns. An RTS that matches no
// JSR may be a computed jump, so it is blamed only if the hook then goes wrong.
func stepThroughHook(s *Session, step func()) error {
	const addressSize = 2
	r := s.Machine.Registers()
	back, level, deadline := returnAddress(s.Machine), r.S, s.Cycles()+2*hangSeconds*bbc.ClockRate
	calls := []byte{level}
	var unbalanced *Fault
	for last := r.PC; s.fault == nil; r = s.Machine.Registers() {
		switch name := emu.Decode(s.Machine.Peek(r.PC)).Name; {
		case r.PC == back && r.S == level+addressSize:
			return nil
		case r.PC == back:
			s.fault = &Fault{FaultStack, last, "the hook returned from " + s.phase.describe(last) + " " + leftOver(level+addressSize, r.S)}
		case s.Cycles() > deadline:
			s.fault = &Fault{FaultHang, last, "hung: the hook does not return; it is at " + s.phase.describe(last)}
		case r.PC >= bbc.RAMSize: // the operating system has its own ways
		case stackPage+uint16(r.S) < stackFloor:
			s.fault = &Fault{FaultStack, last, overflowMessage + ", at " + s.phase.describe(last)}
		case name == "JSR":
			calls = append(calls, r.S-addressSize)
		case name == "RTS" && unbalanced == nil:
			// Calls into the operating system return unseen.
			for len(calls) > 1 && calls[len(calls)-1] < r.S {
				calls = calls[:len(calls)-1]
			}
			if want := calls[len(calls)-1]; want != r.S {
				unbalanced = &Fault{FaultStack, r.PC, "the hook came to the RTS at " + s.phase.describe(r.PC) + " " + leftOver(want, r.S)}
			}
		}
		if r.PC < bbc.RAMSize {
			last = r.PC
		}
		step()
	}
	if unbalanced != nil {
		s.fault = unbalanced
	}
	return s.fault
}

func leftOver(want, got byte) string {
	if extra := int(want) - int(got); extra > 0 {
		return fmt.Sprintf("having pushed %d more than it pulled", extra)
	}
	return fmt.Sprintf("having pulled %d more than it pushed", got-want)
}

// Trail is what stepping through the last of a run shows.
type Trail struct {
	// LastInTrack is the last of the track's instructions to have run, or 0.
	LastInTrack uint16
	// Overflow is the instruction that took the stack past its floor, or 0. One
	// of the track's is preferred to an interrupt's.
	Overflow uint16
}

// Follow runs to a cycle or a fault an instruction at a time.
func Follow(s *Session, until uint64) (t Trail) {
	const margin = uint16(len(Monitor{}.floor))
	for s.Cycles() < until && s.fault == nil {
		r := s.Machine.Registers()
		if s.Step(); InTrack(r.PC) {
			t.LastInTrack = r.PC
		}
		if now := s.Machine.Registers().S; now < r.S && stackPage+uint16(now)+1 < stackFloor+margin && (t.Overflow == 0 || !InTrack(t.Overflow) && InTrack(r.PC)) {
			t.Overflow = r.PC
		}
	}
	return t
}
