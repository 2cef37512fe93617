package game

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/trackfile"
)

const (
	// stackFloor is the lowest address that the stack may use. The cars' variables end below it.
	stackFloor = 0x1B8
	// trackEnd is where the engine's own code starts again, over the checksum.
	trackEnd = trackfile.HookAddress + 3
)

// engineData is where the engine has only variables and tables.
var engineData = [...]struct{ start, end uint16 }{{0x0000, 0x0B00}, {0x5E40, 0x6300}}

// Monitor watches a session for what a real machine would let pass, and notes
// which of the track's code runs. It only looks, so the run is the same without it.
type Monitor struct {
	*Coverage
	s       *Session
	watched [bbc.RAMSize]bool
	armed   bool
	// At the first driving loop: the stack pointer, and the stack's last bytes.
	level byte
	floor [4]byte
}

// NewMonitor starts a monitor, which must be before the engine calls the hook.
// Sessions of one track may share a coverage.
func NewMonitor(s *Session, coverage *Coverage) *Monitor {
	s.monitor = &Monitor{Coverage: coverage, s: s}
	return s.monitor
}

func (m *Monitor) watches(addr uint16) bool { return m != nil && addr < bbc.RAMSize && m.watched[addr] }

func (m *Monitor) watch(start, end uint16, on bool) {
	for addr := start; addr < end; addr++ {
		m.watched[addr] = on
		m.s.Machine.SetBreakpoint(addr, on || m.s.watches[addr] != 0)
	}
}

func (m *Monitor) notice(pc uint16, events event) *Fault {
	s := m.s
	if events&atHook != 0 { // the engine has unpacked itself
		m.armed = true
		m.watch(trackfile.Base, trackEnd, true)
		for _, data := range engineData {
			m.watch(data.start, data.end, true)
		}
	}
	if !m.armed {
		return nil
	}
	if fault := m.checkCode(pc); fault != nil {
		return fault
	}
	if m.watches(pc) && m.note(pc, s.Machine.Peek(pc), s.Machine.Registers().P) {
		m.watch(pc, pc+1, false)
	}
	if events&atLoop != 0 {
		return m.checkStack()
	}
	return nil
}

// checkCode looks at the instruction that is about to run.
func (m *Monitor) checkCode(pc uint16) *Fault {
	code := m.s.Machine.Peek(pc)
	switch {
	case m.watches(pc) && !InTrack(pc):
		return &Fault{FaultDataRun, pc, fmt.Sprintf("crashed: the engine's variables are being run as code at &%04X", pc)}
	case m.fields.Field(pc) != "":
		return &Fault{FaultDataRun, pc, fmt.Sprintf("crashed: the track's data (%s) is being run as code at &%04X", m.fields.Field(pc), pc)}
	}
	if op := emu.Decode(code); !op.Documented && op.Name != "JAM" {
		return &Fault{FaultUndocumented, pc, fmt.Sprintf("ran the undocumented opcode &%02X (%s) at %s", code, op.Name, m.s.phase.describe(pc))}
	}
	return nil
}

// TrackRange gives the first and last addresses that are the track's while the game runs.
func TrackRange() (first, last uint16) { return trackfile.Base, trackEnd - 1 }

// InTrack says whether an address is one of them.
func InTrack(addr uint16) bool { return addr >= trackfile.Base && addr < trackEnd }

func (m *Monitor) stackEnd() (end [4]byte) {
	for i := range end {
		end[i] = m.s.Machine.Peek(stackFloor + uint16(i))
	}
	return end
}

// Overflowed says whether the stack has been down to its last bytes since driving began.
func (m *Monitor) Overflowed() bool { return m.s.loops > 0 && m.stackEnd() != m.floor }

func (m *Monitor) checkStack() *Fault {
	r := m.s.Machine.Registers()
	switch {
	case m.s.loops == 1:
		m.level, m.floor = r.S, m.stackEnd()
	case m.Overflowed():
		return &Fault{FaultStack, r.PC, overflowMessage}
	case r.S != m.level:
		return &Fault{FaultStack, r.PC, fmt.Sprintf("the stack pointer is &%02X at the head of the driving loop, and was &%02X before", r.S, m.level)}
	}
	return nil
}

var overflowMessage = fmt.Sprintf("the stack overflowed into the cars' variables below &%04X", stackFloor)
