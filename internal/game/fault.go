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

// findFault looks at the instruction that is about to run.
func findFault(s *Session, pc uint16, events event) *Fault {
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
		return s.phase.blame(FaultBRK, pc, "crashed: BRK at "+s.phase.describe(pc))
	case name == "JAM":
		return s.phase.blame(FaultJam, pc, fmt.Sprintf("crashed: opcode &%02X jammed the processor at %s", code, s.phase.describe(pc)))
	}
	return nil
}

// blame returns a fault. It blames the operating system if the engine has not yet been loaded.
func (p Phase) blame(kind FaultKind, pc uint16, message string) *Fault {
	if p == Booting {
		return &Fault{FaultOSStart, pc, "the operating system ROM did not start (" + message + "); is it a Model B's OS 1.20?"}
	}
	return &Fault{kind, pc, message}
}

func (p Phase) describe(addr uint16) string {
	text := fmt.Sprintf("&%04X", addr)
	switch {
	case addr >= bbc.RAMSize:
		return text + ", in ROM"
	case p != Booting && addr >= trackfile.Base && addr < trackfile.Base+trackfile.MinSize:
		return text + fmt.Sprintf(", in the track (offset &%03X of its file)", addr-trackfile.Base)
	}
	return text
}
