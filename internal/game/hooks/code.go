package hooks

import (
	"maps"
	"slices"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/trackfile"
)

// maxOperandSize is the number of bytes in the longest operand.
const maxOperandSize = 2

// Code returns the instructions of a track, as its file has them, that can be reached from some entries.
// They are in order of address.
func Code(track *trackfile.Track, entries []uint16) []disasm.Instruction {
	memory := append(make([]byte, trackfile.Base), track.Bytes()...)
	return readCode(memory, game.NewDataMap(track), entries).sorted()
}

// listing holds instructions by their addresses.
type listing map[uint16]disasm.Instruction

func (l listing) sorted() []disasm.Instruction {
	return slices.SortedFunc(maps.Values(l), byAddress)
}

func byAddress(a, b disasm.Instruction) int { return int(a.Addr) - int(b.Addr) }

// around returns the instruction whose operand is at an address, and whether there is one.
func (l listing) around(addr uint16) (disasm.Instruction, bool) {
	for back := uint16(maxOperandSize); back > 0; back-- {
		if in, found := l[addr-back]; found && end(in) > addr && !skipsTo(in, addr) {
			return in, true
		}
	}
	return disasm.Instruction{}, false
}

// skipsTo reports whether an instruction is a BIT whose operand starts at an address. By a common idiom,
// such an operand is itself code, which the BIT serves to skip.
func skipsTo(in disasm.Instruction, addr uint16) bool { return in.Name == "BIT" && addr == in.Addr+1 }

// reader finds the instructions that a track's author meant.
type reader struct {
	memory []byte
	data   *game.DataMap
	// variables holds the addresses that the code reads as data.
	variables map[uint16]bool
	// garbage holds the addresses that are known to be inside an instruction.
	garbage map[uint16]bool
}

// readCode returns the track's instructions that can be reached from some entries. It leaves out the
// garbage that follows a jump into the middle of an instruction.
//
// A reading can decode a jump's target before it meets the instruction that the target is inside, and can
// decode a variable before it meets the instruction that reads it. So the code is read again with what was learnt.
func readCode(memory []byte, data *game.DataMap, entries []uint16) listing {
	r := reader{memory: memory, data: data, variables: map[uint16]bool{}, garbage: map[uint16]bool{}}
	for _, in := range r.read(entries) {
		if readsMemory(in) {
			r.variables[in.Operand] = true
		}
	}
	code := r.read(entries)
	for addr := range code {
		if _, inside := code.around(addr); inside {
			r.garbage[addr] = true
		}
	}
	// Garbage can overlap the true instruction that follows it, which must not be dropped for that.
	for _, in := range code.sorted() {
		if !r.garbage[in.Addr] && probe.FallsThrough(in) {
			delete(r.garbage, end(in))
		}
	}
	return r.read(entries)
}

// readsMemory reports whether an instruction loads or compares a byte at a full address. BIT is left out,
// since its operand may be code.
func readsMemory(in disasm.Instruction) bool {
	readers := []string{"LDA", "LDX", "LDY", "ADC", "SBC", "AND", "ORA", "EOR", "CMP", "CPX", "CPY"}
	return len(in.Bytes) > maxOperandSize && slices.Contains(readers, in.Name)
}

// read decodes from each entry, and from the target of each jump that it meets. It finishes a straight run
// of code before it takes up any target, so that a target inside that run is known for what it is.
func (r *reader) read(entries []uint16) listing {
	code := listing{}
	starts := slices.Clone(entries)
	for i := 0; i < len(starts); i++ {
		if _, inside := code.around(starts[i]); !inside && !r.garbage[starts[i]] {
			starts = append(starts, r.readRun(code, starts[i])...)
		}
	}
	return code
}

// readRun adds a straight run of instructions to a listing, and returns the targets of its jumps.
func (r *reader) readRun(code listing, addr uint16) (targets []uint16) {
	for game.InTrack(addr) && r.data.Field(addr) == "" {
		in := decode(r.memory, addr)
		if _, seen := code[addr]; seen || !in.Documented || in.Name == "BRK" {
			break
		}
		code[addr] = in
		if probe.HasTarget(in) {
			targets = append(targets, in.Operand)
		}
		addr = end(in)
		// A branch that is followed by a variable is one that is always taken.
		if !probe.FallsThrough(in) || in.Mode == emu.Relative && r.variables[addr] {
			break
		}
	}
	return targets
}
