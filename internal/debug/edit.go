package debug

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/memfs"
	"github.com/revs-emu/revs/internal/game/history"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// Editor changes the machine. Each change becomes part of the history, so that going back undoes it
// and going forwards makes it again.
type Editor struct {
	machine   *bbc.Machine
	symbols   *symbols.Table
	history   *history.History
	evaluator *Evaluator // takes the assembler's warnings as notes
}

// Poke writes bytes to RAM.
func (e *Editor) Poke(addr uint16, data []byte) error {
	return e.PokeAll(map[uint16][]byte{addr: data})
}

// PokeAll writes to several places in RAM. If any of them is not RAM, it changes nothing.
func (e *Editor) PokeAll(changes map[uint16][]byte) error {
	for addr, data := range changes {
		if int(addr)+len(data) > bbc.RAMSize {
			return fmt.Errorf("&%04X is not in RAM, which ends at &7FFF", max(addr, bbc.RAMSize))
		}
	}
	e.history.Edit(func() {
		for addr, data := range changes {
			_ = e.machine.Load(addr, data) // The range has been checked.
		}
	})
	e.symbols.Refresh()
	return nil
}

// Assemble puts instructions, separated by colons, into memory. It returns the address after them.
func (e *Editor) Assemble(addr uint16, text string) (end uint16, err error) {
	const file = "line"
	source := fmt.Sprintf("ORG %d : %s\n", addr, text) + e.definitions(text)
	program, err := asm.Assemble(memfs.FS{file: []byte(source)}, file)
	if located, ok := errors.AsType[*asm.Error](err); ok {
		return 0, errors.New(located.Message) // The file and line would mean nothing to the user.
	}
	if err != nil {
		return 0, err
	}
	for _, warning := range program.Warnings {
		e.evaluator.Note("%s", warning.Message)
	}
	if len(program.Code) == 0 {
		return 0, errors.New("that makes no bytes")
	}
	if err := e.Poke(program.Origin, program.Code); err != nil {
		return 0, err
	}
	return program.Origin + uint16(len(program.Code)), nil
}

var identifier = regexp.MustCompile(`\b[A-Za-z_]\w*`)

// definitions returns assembler source that defines each of the debugger's symbols that text uses.
func (e *Editor) definitions(text string) string {
	words := identifier.FindAllString(text, -1)
	slices.Sort(words)
	var source strings.Builder
	for _, word := range slices.Compact(words) {
		// Lookup ignores case, but the assembler does not.
		if symbol, ok := e.symbols.Lookup(word); ok && symbol.Name == word {
			fmt.Fprintf(&source, "%s = %d\n", word, symbol.Start)
		}
	}
	return source.String()
}

// SetRegister changes a register or a flag.
func (e *Editor) SetRegister(name string, value int) error {
	const realFlags = emu.FlagN | emu.FlagV | emu.FlagD | emu.FlagI | emu.FlagZ | emu.FlagC
	name = registerName(name)
	r := e.machine.Registers()
	byteRegisters := map[string]*byte{"a": &r.A, "x": &r.X, "y": &r.Y, "s": &r.S, "p": &r.P}
	register, isByte := byteRegisters[name]
	flag, isFlag := flagBits[name]
	var largest int
	switch {
	case name == "pc":
		largest = 0xFFFF
		r.PC = uint16(value)
	case isByte:
		largest = 0xFF
		*register = byte(value)
		r.P &= realFlags
	case isFlag:
		largest = 1
		r.P &^= flag
		if value != 0 {
			r.P |= flag
		}
	default:
		return fmt.Errorf("%s is not a register or a flag; change memory with: set *%[1]s = VALUE", name)
	}
	if value < 0 || value > largest {
		return fmt.Errorf("%s holds from 0 to %d, not %d", name, largest, value)
	}
	e.history.Edit(func() { e.machine.SetRegisters(r) })
	return nil
}

// Input changes a key or a joystick. Any inputs that were still to come are dropped.
func (e *Editor) Input(in replay.Input) { e.history.Input(in) }
