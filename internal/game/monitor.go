package game

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/trackfile"
)

const (
	// stackFloor is the lowest address that the stack may use. The cars' variables end just below it.
	stackFloor = 0x1B8
	// stackGuardSize is the number of bytes, from stackFloor up, that are watched for an overflow.
	stackGuardSize = 4
	// trackEnd is the address after the track's last while the game runs. The engine unpacks its own code
	// from there on, over the track's checksum.
	trackEnd = trackfile.HookAddress + 3
	// trackSize is the number of the track's bytes that are in memory while the game runs.
	trackSize = trackEnd - trackfile.Base
)

var overflowMessage = fmt.Sprintf("the stack overflowed into the cars' variables below &%04X", stackFloor)

// engineData lists the ranges in which the engine has only variables and tables.
var engineData = [...]struct{ start, end uint16 }{{0x0000, engineStart}, {0x5E40, 0x6300}}

// TrackRange returns the first and last addresses that are the track's while the game runs.
func TrackRange() (first, last uint16) { return trackfile.Base, trackEnd - 1 }

// InTrack reports whether an address is the track's while the game runs.
func InTrack(addr uint16) bool { return addr >= trackfile.Base && addr < trackEnd }

// Monitor watches a session for faults that a real machine would let pass: running data or an undocumented
// opcode, jumping into the middle of an instruction, and misusing the stack. It also notes which of the
// track's code runs.
//
// It sets a breakpoint on every address of the track and of the engine's data, and lifts each one when
// there is no more to learn there. It only looks, so the run is the same without it.
type Monitor struct {
	*Coverage
	session *Session
	watched [bbc.RAMSize]bool
	armed   bool // the breakpoints have been set

	// The stack pointer and the stack's last bytes, as they were at the first driving loop.
	firstS     byte
	firstGuard [stackGuardSize]byte
}

// NewMonitor starts to monitor a session. Call it before the engine calls the hook. Sessions of one track
// may share a coverage.
func NewMonitor(s *Session, coverage *Coverage) *Monitor {
	s.monitor = &Monitor{Coverage: coverage, session: s}
	return s.monitor
}

// Overflowed reports whether the stack has reached its last bytes since driving began.
func (m *Monitor) Overflowed() bool { return m.session.loops > 0 && m.stackGuard() != m.firstGuard }

// watches reports whether the monitor, which may be nil, has a breakpoint at an address.
func (m *Monitor) watches(addr uint16) bool { return m != nil && addr < bbc.RAMSize && m.watched[addr] }

// watch sets or lifts the monitor's breakpoints from start up to end. It leaves the session's own in place.
func (m *Monitor) watch(start, end uint16, on bool) {
	for addr := start; addr < end; addr++ {
		m.watched[addr] = on
		m.session.Machine.SetBreakpoint(addr, on || m.session.watches[addr] != 0)
	}
}

// notice looks at the instruction that is about to run. It returns a fault, or nil.
func (m *Monitor) notice(pc uint16, events event) *Fault {
	// Nothing is in its place until the engine has unpacked itself, which it has when it calls the hook.
	if events&atHook != 0 {
		m.armed = true
		m.watch(trackfile.Base, trackEnd, true)
		for _, data := range engineData {
			m.watch(data.start, data.end, true)
		}
		for addr := range m.strays {
			m.watch(addr, addr+1, true)
		}
	}
	if !m.armed {
		return nil
	}
	if fault := m.checkCode(pc); fault != nil {
		return fault
	}
	if fault := m.checkJump(pc); fault != nil {
		return fault
	}
	if m.watches(pc) && InTrack(pc) {
		machine := m.session.Machine
		fullyCovered := m.record(pc, machine.Peek(pc), machine.Registers().P)
		if fullyCovered && !m.isStray(pc) {
			m.watch(pc, pc+1, false)
		}
	}
	if events&atLoop != 0 {
		return m.checkStack()
	}
	return nil
}

// checkCode returns a fault if the instruction that is about to run is data or is undocumented.
func (m *Monitor) checkCode(pc uint16) *Fault {
	if m.watches(pc) && !InTrack(pc) && !m.isStray(pc) {
		return faultf(FaultDataRun, pc, "crashed: the engine's variables are being run as code at &%04X", pc)
	}
	if field := m.data.Field(pc); field != "" {
		return faultf(FaultDataRun, pc, "crashed: the track's data (%s) is being run as code at &%04X", field, pc)
	}
	opcode := m.session.Machine.Peek(pc)
	if op := emu.Decode(opcode); !op.Documented && op.Name != "JAM" {
		return faultf(FaultUndocumented, pc, "ran the undocumented opcode &%02X (%s) at %s",
			opcode, op.Name, m.session.phase.describe(pc))
	}
	return nil
}

// checkStack returns a fault if the stack, at the head of the driving loop, is not as it was the first time.
func (m *Monitor) checkStack() *Fault {
	r := m.session.Machine.Registers()
	switch {
	case m.session.loops == 1:
		m.firstS = r.S
		m.firstGuard = m.stackGuard()
	case m.Overflowed():
		return &Fault{FaultStack, r.PC, overflowMessage}
	case r.S != m.firstS:
		return faultf(FaultStack, r.PC,
			"the stack pointer is &%02X at the head of the driving loop, and was &%02X before", r.S, m.firstS)
	}
	return nil
}

// stackGuard returns the stack's last bytes.
func (m *Monitor) stackGuard() (guard [stackGuardSize]byte) {
	for i := range guard {
		guard[i] = m.session.Machine.Peek(stackFloor + uint16(i))
	}
	return guard
}
