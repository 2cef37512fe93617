package asm

import (
	"fmt"
	"io/fs"
	"iter"
	"maps"
)

// The limits that turn runaway source into an error.
const (
	maxFileSize   = 4 << 20
	maxStatements = 1_000_000 // in one pass, counting each trip round a loop
	maxWork       = 8_000_000 // tokens read and bytes written, skipped or cleared, in one pass
	maxDepth      = 100       // of blocks, macros, includes or brackets
	maxPasses     = 10
	maxErrors     = 20
	maxString     = 65535 // bytes in a string that an expression makes
)

const memorySize = 1 << 16

// Position is a place in the source.
type Position struct {
	File string
	Line int
}

func (p Position) String() string { return fmt.Sprintf("%s:%d", p.File, p.Line) }

// Error is a fault in the source.
type Error struct {
	Position
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%v: %s", e.Position, e.Message) }

// GuardError is an [Error] for code that reaches a guarded address.
type GuardError struct {
	Address uint16
	fault   error
}

func (e *GuardError) Error() string { return e.fault.Error() }

// Unwrap returns the [*Error] that gives the line.
func (e *GuardError) Unwrap() error { return e.fault }

// Program is assembled code.
type Program struct {
	// Origin is the address of Code's first byte. Code runs from the lowest
	// byte assembled to the highest, with any that are skipped straight after it.
	// If the source has a SAVE, Code is what the first one saves.
	Origin uint16
	Code   []byte
	// Symbols holds each label and symbol of the outermost scope whose value
	// could be an address.
	Symbols map[string]uint16
	// Labels lists the labels among Symbols, in the order of the source.
	Labels []string
	// Locals lists the labels inside braces, macros and loops, in the order of the source. Each is
	// named as BeebAsm's -dd option names it, without the first dot. For example, the label loop in
	// the braces that follow the label start is "start.loop". Two may have the same name.
	Locals []Label
	// Files lists the files that were read, starting with the main one.
	Files []string
	// Saves lists what each SAVE saves.
	Saves []Saved
	// Printed holds the line that each PRINT makes.
	Printed []string
	// Warnings lists the lines that may not mean what their author expects, such as those for which
	// earlier versions of this package gave other bytes. Show them to the author.
	Warnings []*Error

	spans     []span
	cells     []placedCell
	negatives []*Error // the lines with a negative immediate value
}

// Saved is a range of bytes that a SAVE names.
type Saved struct {
	Name   string
	Origin uint16
	Code   []byte
}

// Label is a name for an address.
type Label struct {
	Name    string
	Address uint16
}

// Call is one use of a macro. The bytes of one use share one *Call, and no other use has it.
type Call struct {
	// Position is the line that calls the macro.
	Position
	// Outer is the use of the macro that holds that line, or nil if the line is in no macro.
	Outer *Call
}

// span is a range of addresses, with the bytes that one line of source put there.
type span struct {
	start, end int // end is the address after the last byte
	at         Position
	call       *Call
	bytes      []byte
}

// Byte is a byte as it was assembled, before any COPYBLOCK, and the line that produced it.
type Byte struct {
	Position
	Address uint16
	Value   byte
	// Call is the use of the macro that holds the line, or nil if the line is in no macro.
	Call *Call
}

// Bytes returns every byte that was assembled, in the order of the source.
func (p *Program) Bytes() iter.Seq[Byte] {
	return func(yield func(Byte) bool) {
		for _, s := range p.spans {
			for i, value := range s.bytes {
				if !yield(Byte{Position: s.at, Address: uint16(s.start + i), Value: value, Call: s.call}) {
					return
				}
			}
		}
	}
}

// Options holds what is set before the first line of source.
type Options struct {
	// Symbols holds predefined names. The source may define any of them again, and its own
	// definition then holds throughout.
	Symbols map[string]uint16
	// Origin is the address at which assembly starts.
	Origin uint16
	// Guards lists addresses that are guarded as if by GUARD.
	Guards []uint16
	// MemoryOnly says that the caller uses [Program.Memory] and not Code or Saves, so that no warning
	// about those is wanted.
	MemoryOnly bool
}

// Assemble assembles the named file from files. Included files are read from
// files too, relative to that file or to the one that names them. Faults in the source are
// returned as joined [*Error] values.
func Assemble(files fs.FS, name string) (*Program, error) {
	return Options{}.Assemble(files, name)
}

// Assemble is like the function [Assemble], but starts from the options.
func (o Options) Assemble(files fs.FS, name string) (*Program, error) {
	src := &sources{
		files:   files,
		main:    name,
		parsed:  map[string][]statement{},
		raw:     map[string][]byte{},
		missing: map[string]error{},
	}
	return assembleBothWays(assembly{src: src, options: o})
}

// assembly is what all the passes over a source share.
type assembly struct {
	src     *sources
	options Options
	former  bool // whether to read the source as earlier versions did; see former.go
}

// settle runs passes until no symbol changes. It also returns the lines whose reading has changed.
func (a assembly) settle() (program *Program, changes []*Error, err error) {
	statements, err := a.src.statements(a.src.main)
	if err != nil {
		return nil, nil, err
	}
	previous := new(pass)
	space := spareMemory.Get().(*memory)
	defer spareMemory.Put(space)
	for count := 1; ; count++ {
		p := newPass(a, space, previous)
		p.run(statements)
		if p.aborted || maps.Equal(p.symbols, previous.symbols) {
			program, err = p.result()
			return program, p.changes.list, err
		}
		if count == maxPasses {
			return nil, p.changes.list, p.unsettledError()
		}
		previous = p
	}
}
