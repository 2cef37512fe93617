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
	FaultStrayJump    FaultKind = "inside-instruction"
)

// Fault is something that has gone wrong inside the machine.
type Fault struct {
	Kind    FaultKind
	Address uint16 // of the instruction to blame
	Message string
}

func (f *Fault) Error() string { return f.Message }

// findFault returns the fault at the instruction that is about to run, or nil.
func findFault(s *Session, pc uint16, events event) *Fault {
	opcode := s.Machine.Peek(pc)
	name := emu.Decode(opcode).Name
	switch {
	case events&atRejected != 0 && !s.Track.ChecksumOK():
		stored, computed := s.Track.Checksums()
		return faultf(FaultChecksum, pc,
			"the engine rejected the track: its checksum is %v but the data gives %v", stored, computed)
	case events&atReset != 0:
		return faultf(FaultReset, pc, "crashed: the program jumped to the reset routine at &%04X", pc)
	case events&atMissingCall != 0:
		call := s.Machine.Text()[0] // Our operating system has printed the call's name.
		return faultf(FaultOSCall, pc,
			"the program called %s, which our operating system lacks; give a real one with --os FILE", call)
	case name == "BRK":
		return s.phase.blame(FaultBRK, pc, "crashed: BRK at "+s.phase.describe(pc))
	case name == "JAM":
		message := fmt.Sprintf("crashed: opcode &%02X jammed the processor at %s", opcode, s.phase.describe(pc))
		return s.phase.blame(FaultJam, pc, message)
	}
	return nil
}

// faultf returns a fault with a formatted message.
func faultf(kind FaultKind, pc uint16, format string, args ...any) *Fault {
	return &Fault{kind, pc, fmt.Sprintf(format, args...)}
}

// blame returns a fault. It blames the operating system if the engine has not yet been loaded.
func (p Phase) blame(kind FaultKind, pc uint16, message string) *Fault {
	if p == Booting {
		return faultf(FaultOSStart, pc,
			"the operating system ROM did not start (%s); is it a Model B's OS 1.20?", message)
	}
	return &Fault{kind, pc, message}
}

// describe formats an address for a message, adding whether it is in ROM or in the track.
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
