package game

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/trackfile"
)

// engineStart is the lowest address of the engine's code once it has unpacked itself.
const engineStart = 0x0B00

// Patch is a byte of the engine that the hook has changed.
type Patch struct {
	Address uint16
	Value   byte
}

// RunHook runs the session to CallTrackHook and through it, and gives what the
// hook did to the engine. The error is a [*Fault].
func (m *Monitor) RunHook() ([]Patch, error) {
	s := m.s
	s.SetBreakpoint(trackfile.HookAddress, true)
	err := s.runToBreakpoint("call the track's hook", loopSeconds)
	if s.SetBreakpoint(trackfile.HookAddress, false); err != nil {
		return nil, err
	}
	before := s.Machine.RAM()
	if err := s.stepThroughHook(); err != nil {
		return nil, err
	}
	var patches []Patch
	after := s.Machine.RAM()
	for addr := uint16(engineStart); addr < bbc.RAMSize; addr++ {
		if before[addr] == after[addr] || InTrack(addr) {
			continue
		}
		patches = append(patches, Patch{addr, after[addr]})
		for start := addr - 2; start <= addr; start++ {
			if in := disasm.Decode(after[start:], start); in.Mode == emu.Absolute && (in.Name == "JSR" || in.Name == "JMP") {
				m.entries = append(m.entries, in.Operand)
			}
		}
	}
	return patches, nil
}

// stepThroughHook follows the hook's calls and returns. An RTS that matches no
// JSR may be a computed jump, so it is blamed only if the hook then goes wrong.
func (s *Session) stepThroughHook() error {
	const addressSize = 2
	r := s.Machine.Registers()
	back, level, deadline := s.returnAddress(), r.S, s.Cycles()+2*hangSeconds*bbc.ClockRate
	calls := []byte{level}
	var unbalanced *Fault
	for last := r.PC; s.fault == nil; r = s.Machine.Registers() {
		switch name := emu.Decode(s.Machine.Peek(r.PC)).Name; {
		case r.PC == back && r.S == level+addressSize:
			return nil
		case r.PC == back:
			s.fault = &Fault{FaultStack, last, "the hook returned from " + s.describe(last) + " " + leftOver(level+addressSize, r.S)}
		case s.Cycles() > deadline:
			s.fault = &Fault{FaultHang, last, "hung: the hook does not return; it is at " + s.describe(last)}
		case r.PC >= bbc.RAMSize: // the operating system has its own ways
		case stackPage+uint16(r.S) < stackFloor:
			s.fault = &Fault{FaultStack, last, overflowMessage + ", at " + s.describe(last)}
		case name == "JSR":
			calls = append(calls, r.S-addressSize)
		case name == "RTS" && unbalanced == nil:
			// Calls into the operating system return unseen.
			for len(calls) > 1 && calls[len(calls)-1] < r.S {
				calls = calls[:len(calls)-1]
			}
			if want := calls[len(calls)-1]; want != r.S {
				unbalanced = &Fault{FaultStack, r.PC, "the hook came to the RTS at " + s.describe(r.PC) + " " + leftOver(want, r.S)}
			}
		}
		if r.PC < bbc.RAMSize {
			last = r.PC
		}
		s.Step()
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
func (s *Session) Follow(until uint64) (t Trail) {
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
