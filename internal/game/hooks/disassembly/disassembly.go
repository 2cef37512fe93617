// Package disassembly writes a track as source for our assembler, so that people can read and change its hook.
//
// Start reading at [Write]. The source covers the whole file, and assembles back to the same bytes.
//
// Code is told from data in two ways. [Observe] (observe.go) drives the track, and notes each instruction that
// runs. Package hooks then follows the code from those instructions, and from every place that the patched engine
// calls, down both sides of each branch. Bytes that neither way reaches are written as data.
//
// Addresses are written as names (names.go). The addresses that a hook patches into the engine are held in its
// tables and immediate operands as separate bytes, so origins.go traces each stored byte back to where it came
// from. The track's fields are written as tables and records (data.go).
//
// Code that is reached only through a pointer, and that the drive does not run, is written as data.
package disassembly

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/emu/disasm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/hooks"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/trackfile"
)

// Input is a track, and what is known about its code.
type Input struct {
	Track *trackfile.Track
	// Engine supplies the names of the engine's routines and variables.
	Engine *game.Engine
	// Programs are any programs that the track's code was assembled from. They supply labels.
	Programs []*asm.Program
	Observation
}

// Source is a disassembled track.
type Source struct {
	Text string
	// Instructions holds the address of each instruction in the text, in order.
	Instructions []uint16
	// Ran is the number of those instructions that were seen to run.
	Ran int
}

// writer builds a source.
type writer struct {
	Input
	data    []byte
	code    map[uint16]disasm.Instruction
	ran     map[uint16]bool
	fields  map[uint16]fieldByte
	halves  map[uint16]half
	callers map[uint16][]hooks.Patch // the patches that call each address in the track
	names   *names

	body   strings.Builder
	source Source
}

// Write returns the source of a track.
func Write(in Input) Source {
	w := &writer{
		Input:   in,
		data:    in.Track.Bytes(),
		ran:     map[uint16]bool{},
		fields:  fieldBytes(in.Track),
		callers: map[uint16][]hooks.Patch{},
	}
	for _, addr := range in.Ran {
		w.ran[addr] = true
	}
	var patches []hooks.Patch
	if in.Start != nil {
		patches = hooks.Explain(game.Config{Engine: in.Engine, Track: in.Track}, in.Start).Patches
		w.halves = findHalves(in.Start, patches)
	}
	for _, p := range patches {
		for _, addr := range p.Calls {
			w.callers[addr] = append(w.callers[addr], p)
		}
	}
	w.findCode()
	w.chooseLabels()
	w.writeBody()
	w.source.Text = w.heading() + w.names.definitions() + w.body.String()
	return w.source
}

// end returns the address after the track's last byte.
func (w *writer) end() uint16 { return trackfile.Base + uint16(len(w.data)) }

// bytes returns the track's bytes from one address up to another.
func (w *writer) bytes(start, end uint16) []byte {
	return w.data[start-trackfile.Base : end-trackfile.Base]
}

// findCode finds the track's instructions. One that has run is code, however unlikely it looks.
func (w *writer) findCode() {
	entries := slices.Concat([]uint16{trackfile.HookAddress}, slices.Sorted(maps.Keys(w.callers)), w.Ran)
	w.code = map[uint16]disasm.Instruction{}
	for _, in := range hooks.Code(w.Track, entries) {
		w.code[in.Addr] = in
	}
	for _, addr := range w.Ran {
		w.code[addr] = disasm.Decode(w.bytes(addr, w.end()), addr)
	}
}

// heading returns the comment that opens the source.
func (w *writer) heading() string {
	text := fmt.Sprintf("\\ The track %q, as source. The addresses are those that apply while the game runs.\n",
		w.Track.Name())
	if w.Start == nil {
		text += "\\ The hook was not run, so only the code that CallTrackHook leads to is written as code.\n"
	} else {
		text += "\\ Code that is marked \"not run\" can be reached, but did not run in a practice drive.\n"
	}
	return text + "\\ \"revs assemble FILE\" makes the track again. SKIPTO keeps each table where it must be.\n"
}

// line adds an indented statement to the body, with a comment unless that is empty.
func (w *writer) line(statement, comment string) {
	if comment == "" {
		fmt.Fprintf(&w.body, "    %s\n", statement)
		return
	}
	fmt.Fprintf(&w.body, "    %-35s \\ %s\n", statement, comment)
}

// paragraph starts a paragraph of the body, with some lines of comment.
func (w *writer) paragraph(comments ...string) {
	w.body.WriteString("\n")
	for _, comment := range comments {
		fmt.Fprintf(&w.body, "\\ %s\n", comment)
	}
}

// label adds the label of an address to the body, if it has one.
func (w *writer) label(addr uint16) {
	if name := w.names.labels[addr]; name != "" {
		fmt.Fprintf(&w.body, ".%s\n", name)
	}
}

// writeBody writes every byte of the track.
func (w *writer) writeBody() {
	fmt.Fprintf(&w.body, "\nORG &%04X\n", trackfile.Base)
	inPlace := true // whether the bytes so far have a size that cannot be changed
	for addr := uint16(trackfile.Base); addr < w.end(); {
		_, isField := w.fields[addr]
		if !inPlace && (isField || addr == trackfile.HookAddress) {
			fmt.Fprintf(&w.body, "\nSKIPTO &%04X\n", addr)
		}
		inPlace = isField
		switch {
		case w.isCode(addr):
			inPlace = false
			addr = w.writeCode(addr)
		case isField:
			addr = w.writeFields(addr)
		default:
			addr, inPlace = w.writeSpare(addr)
		}
	}
	fmt.Fprintf(&w.body, "\nSAVE \"track.bin\", &%04X, P%%, &%04X, &%04X\n",
		trackfile.Base, trackfile.LoadAddress, trackfile.LoadAddress)
}

func (w *writer) isCode(addr uint16) bool {
	_, found := w.code[addr]
	return found
}

// size returns the number of an instruction's bytes that come before the next instruction. It is less than the
// instruction's size if the operand is itself code.
func (w *writer) size(in disasm.Instruction) uint16 {
	size := uint16(1)
	for int(size) < len(in.Bytes) && !w.isCode(in.Addr+size) {
		size++
	}
	return size
}

// writeCode writes instructions until one does not lead on to the next, or a routine starts. It returns the
// address that follows them.
func (w *writer) writeCode(addr uint16) uint16 {
	w.paragraph(w.describeEntry(addr)...)
	for {
		in := w.code[addr]
		w.label(addr)
		w.writeInstruction(in)
		addr += w.size(in)
		if !w.isCode(addr) || !probe.FallsThrough(in) || len(w.describeEntry(addr)) > 0 {
			return addr
		}
	}
}

// describeEntry returns the comments that say how the engine comes to an address, if it does.
func (w *writer) describeEntry(addr uint16) []string {
	if addr == trackfile.HookAddress {
		return []string{"The engine calls this once, as the game starts."}
	}
	var lines []string
	for _, p := range w.callers[addr] {
		lines = append(lines, fmt.Sprintf("The patched engine comes here from %s, which was: %s",
			w.names.quietly(p.Address), w.describeOldCode(p)))
	}
	return lines
}

// describeOldCode returns the engine's instructions that a patch replaced, with names for their addresses.
func (w *writer) describeOldCode(p hooks.Patch) string {
	var texts []string
	for _, in := range decodeRun(w.Start.Before, p.Address, len(p.Before)) {
		texts = append(texts, withOperand(in, w.names.quietly(in.Operand)))
	}
	return strings.Join(texts, " : ")
}

func (w *writer) writeInstruction(in disasm.Instruction) {
	w.source.Instructions = append(w.source.Instructions, in.Addr)
	var notes []string
	if w.ran[in.Addr] {
		w.source.Ran++
	} else if w.Start != nil {
		notes = append(notes, "not run")
	}

	statement := in.String()
	plain, isData := strings.CutPrefix(statement, "EQUB ")
	size := w.size(in)
	stored, isStored := w.halves[in.Addr+1]
	switch {
	case isData || !in.Documented || int(size) < len(in.Bytes):
		// The assembler would choose other bytes, or BeebAsm has no such instruction, or the operand is code too.
		if _, meaning, hasMeaning := strings.Cut(plain, ` \ `); hasMeaning {
			plain = meaning
		}
		notes = append(notes, plain)
		statement = "EQUB " + strings.Join(w.values(in.Addr, in.Addr+size), ", ")
	case in.Mode == emu.Immediate && isStored && stored.opcode != "":
		notes = append(notes, "the opcode of "+stored.opcode)
	case in.Mode == emu.Immediate && isStored:
		statement = in.Name + " #" + w.values(in.Addr+1, in.Addr+2)[0]
	case hasAddress(in):
		statement = withOperand(in, w.operand(in))
	}
	w.line(statement, strings.Join(notes, "; "))
}

// hasAddress reports whether an instruction's operand is an address.
func hasAddress(in disasm.Instruction) bool { return len(in.Bytes) > 1 && in.Mode != emu.Immediate }

// withOperand returns an instruction as source, with some text in place of any address.
func withOperand(in disasm.Instruction, text string) string {
	switch in.Mode {
	case emu.ZeroPage, emu.Absolute, emu.Relative:
		return in.Name + " " + text
	case emu.ZeroPageX, emu.AbsoluteX:
		return in.Name + " " + text + ",X"
	case emu.ZeroPageY, emu.AbsoluteY:
		return in.Name + " " + text + ",Y"
	case emu.Indirect:
		return in.Name + " (" + text + ")"
	case emu.IndirectX:
		return in.Name + " (" + text + ",X)"
	case emu.IndirectY:
		return in.Name + " (" + text + "),Y"
	default:
		return in.String()
	}
}

// decodeRun returns some instructions in a row, from a copy of RAM.
func decodeRun(memory []byte, addr uint16, count int) []disasm.Instruction {
	var run []disasm.Instruction
	for range count {
		in := disasm.Decode(memory[min(int(addr), len(memory)):], addr)
		run = append(run, in)
		addr += uint16(len(in.Bytes))
	}
	return run
}
