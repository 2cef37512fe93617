package game

import (
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/trackfile"
)

// FaultKind names a kind of fault. The names appear in JSON.
type FaultKind string

// The kinds of fault.
const (
	FaultChecksum FaultKind = "checksum"
	FaultBRK      FaultKind = "brk"
	FaultJam      FaultKind = "jam"
	FaultReset    FaultKind = "reset"
	FaultHang     FaultKind = "hang"
	FaultOSCall   FaultKind = "os-call"
	FaultOSStart  FaultKind = "os-start"

	// Only a [Monitor] finds these.
	FaultUndocumented FaultKind = "undocumented-opcode"
	FaultDataRun      FaultKind = "data-as-code"
	FaultStack        FaultKind = "stack"
)

// Fault is something that has gone wrong inside the machine.
type Fault struct {
	Kind    FaultKind
	Address uint16
	Message string
}

func (f *Fault) Error() string { return f.Message }

// hangSeconds is how long a program may go without a sign of life. Revs' longest
// silence is the two seconds after the car hits the fence.
const hangSeconds = 5

// Silent says whether the program may be on its way to being declared hung.
func (s *Session) Silent() bool { return !s.readingKey && s.Cycles()-s.lastAlive > bbc.ClockRate*3/2 }

// findFault looks at the instruction that is about to run.
func (s *Session) findFault(pc uint16, events event) *Fault {
	m := s.Machine
	code := m.Peek(pc)
	switch name := emu.Decode(code).Name; {
	case events&atRejected != 0 && !s.Track.ChecksumOK():
		stored, computed := s.Track.Checksums()
		return &Fault{FaultChecksum, pc, fmt.Sprintf(
			"the engine rejected the track: its checksum is %v but the data gives %v", stored, computed)}
	case events&atReset != 0:
		return &Fault{FaultReset, pc, fmt.Sprintf("crashed: the program jumped to the reset routine at &%04X", pc)}
	case events&atMissingCall != 0:
		return &Fault{FaultOSCall, pc, fmt.Sprintf(
			"the program called %s, which our operating system lacks; give a real one with --os FILE", m.Text()[0])}
	case name == "BRK":
		return s.stopped(FaultBRK, pc, "crashed: BRK at "+s.describe(pc))
	case name == "JAM":
		return s.stopped(FaultJam, pc, fmt.Sprintf("crashed: opcode &%02X jammed the processor at %s", code, s.describe(pc)))
	}
	return nil
}

// stopped blames the operating system if the engine has not yet been loaded.
func (s *Session) stopped(kind FaultKind, pc uint16, message string) *Fault {
	if s.phase == Booting {
		return &Fault{FaultOSStart, pc, "the operating system ROM did not start (" + message + "); is it a Model B's OS 1.20?"}
	}
	return &Fault{kind, pc, message}
}

func (s *Session) describe(addr uint16) string {
	text := fmt.Sprintf("&%04X", addr)
	switch {
	case addr >= bbc.RAMSize:
		return text + ", in ROM"
	case s.phase != Booting && addr >= trackfile.Base && addr < trackfile.Base+trackfile.MinSize:
		return text + fmt.Sprintf(", in the track (offset &%03X of its file)", addr-trackfile.Base)
	}
	return text
}

// checkAlive declares a hang if for too long the program has not come round the
// driving loop, called OSBYTE (as it does to read a key) or OSWORD, or waited
// for a character. Menus make those calls all the time, so they are watched for
// only after a quiet second.
func (s *Session) checkAlive() {
	quiet := s.Cycles() - s.lastAlive
	switch {
	case s.readingKey || quiet < bbc.ClockRate:
	case quiet >= hangSeconds*bbc.ClockRate:
		pc := s.findStuckAddress()
		s.fault = s.stopped(FaultHang, pc, fmt.Sprintf("hung: looping for %d seconds at %s", hangSeconds, s.describe(pc)))
	case s.phase != Booting:
		s.watch(addrOSBYTE, atOSCall, true)
		s.watch(addrOSWORD, atOSCall, true)
	}
}

// findStuckAddress runs on a little, and stops at the instruction that ran
// most, preferring the program's to the operating system's.
func (s *Session) findStuckAddress() uint16 {
	const steps = 20_000
	m := s.Machine
	counts := map[uint16]int{}
	for range steps {
		pc := m.Registers().PC
		if counts[pc]++; pc < bbc.RAMSize && counts[pc] == 1 {
			counts[pc] += steps
		}
		m.Step()
	}
	stuck := m.Registers().PC
	for pc, count := range counts {
		if count > counts[stuck] || count == counts[stuck] && pc < stuck {
			stuck = pc
		}
	}
	for i := 0; i < steps && m.Registers().PC != stuck; i++ {
		m.Step()
	}
	return stuck
}
