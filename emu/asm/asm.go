// Package asm is a 6502 assembler for a subset of BeebAsm's syntax.
// docs/assembler.md is the reference.
//
// It repeats its pass over the source until no symbol changes, so anything
// may be used before it is defined, a zero-page address included.
package asm

import (
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// The limits that turn runaway source into an error.
const (
	maxFileSize   = 4 << 20
	maxStatements = 1_000_000 // in one pass, counting each trip round a loop
	maxTokens     = 8_000_000 // likewise
	maxDepth      = 100       // of blocks, macros, includes or brackets
	maxPasses     = 10
	maxErrors     = 20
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

// Program is assembled code.
type Program struct {
	// Origin is the address of Code's first byte. Code runs from the lowest
	// byte assembled to the highest, or over the range given to SAVE.
	Origin uint16
	Code   []byte
	// Symbols holds each label and symbol of the outermost scope whose value
	// could be an address.
	Symbols map[string]uint16
	// Labels lists those of them that are labels, in the source's order.
	Labels []string

	spans []span
}

// span is the bytes that one statement produced.
type span struct {
	start, end int
	at         Position
	bytes      []byte
}

// Byte is a byte as it was assembled, before any COPYBLOCK, and the line that produced it.
type Byte struct {
	Position
	Address uint16
	Value   byte
}

// Bytes gives every one, in the source's order.
func (p *Program) Bytes() iter.Seq[Byte] {
	return func(yield func(Byte) bool) {
		for _, s := range p.spans {
			for i, value := range s.bytes {
				if !yield(Byte{s.at, uint16(s.start + i), value}) {
					return
				}
			}
		}
	}
}

// Assemble assembles the named file. Included files are found in files too,
// beside the file that names them. Faults in the source are returned as joined
// [*Error] values.
func Assemble(files fs.FS, name string) (*Program, error) {
	src := &sources{files: files, parsed: map[string][]statement{}, raw: map[string][]byte{}}
	top, err := src.statements(name)
	if err != nil {
		return nil, err
	}
	var last map[symbolKey]float64
	for count := 1; ; count++ {
		p := newPass(src, last)
		p.run(top)
		if p.abandoned || maps.Equal(p.symbols, last) {
			return p.result()
		}
		if count == maxPasses {
			return nil, p.unsettled()
		}
		last = p.symbols
	}
}

// symbolKey names a symbol. Scopes are numbered in the order that a pass opens
// them, the outermost being 0.
type symbolKey struct {
	scope int
	name  string
}

// pass is one trip through the source.
type pass struct {
	src     *sources
	symbols map[symbolKey]float64
	earlier map[symbolKey]float64 // the previous pass's, for forward references
	defined []definition
	labels  []string // of the outermost scope
	macros  map[string]*statement
	scopes  []int
	opened  int

	pc     int
	memory [memorySize]byte
	filled [memorySize]bool
	guards [memorySize]bool
	spans  []span
	saved  *span

	at        Position
	caller    *Position // of the outermost macro call under way
	depth     int
	executed  int
	read      int
	errors    []error
	abandoned bool
}

type definition struct {
	key symbolKey
	at  Position
}

func newPass(src *sources, earlier map[symbolKey]float64) *pass {
	return &pass{
		src: src, earlier: earlier, scopes: []int{0},
		symbols: map[symbolKey]float64{}, macros: map[string]*statement{},
	}
}

// fail notes an error, which counts only if this pass turns out to be the last.
func (p *pass) fail(message string) {
	var previous *Error
	if n := len(p.errors); n > 0 && errors.As(p.errors[n-1], &previous) && previous.Position == p.at {
		return // the rest of a line's errors follow from its first
	}
	if p.caller != nil {
		message += " (in the macro called at " + p.caller.String() + ")"
	}
	if len(p.errors) < maxErrors {
		p.errors = append(p.errors, &Error{p.at, message})
	}
}

// abandon gives up at once, on an error that no later pass could cure.
func (p *pass) abandon(err error) {
	if p.abandoned {
		return
	}
	if located := new(Error); !errors.As(err, &located) {
		err = &Error{p.at, err.Error()}
	}
	p.errors, p.abandoned = []error{err}, true
}

func (p *pass) define(scope int, name string, value float64) {
	key := symbolKey{scope, name}
	if _, taken := p.symbols[key]; taken {
		p.fail(name + " is already defined; rename it, or put it in its own { }")
		return
	}
	p.symbols[key] = value
	p.defined = append(p.defined, definition{key, p.at})
}

func (p *pass) lookup(name string) (float64, bool) {
	for i := len(p.scopes) - 1; i >= 0; i-- {
		key := symbolKey{p.scopes[i], name}
		if value, ok := p.symbols[key]; ok {
			return value, true
		}
		if value, ok := p.earlier[key]; ok {
			return value, true
		}
	}
	return 0, false
}

func (p *pass) emit(bytes ...byte) {
	if p.pc+len(bytes) > memorySize {
		p.fail("this runs past the end of memory at &FFFF")
		return
	}
	if n := len(p.spans) - 1; n >= 0 && p.spans[n].at == p.at && p.spans[n].end == p.pc {
		p.spans[n].end, p.spans[n].bytes = p.pc+len(bytes), append(p.spans[n].bytes, bytes...)
	} else {
		p.spans = append(p.spans, span{p.pc, p.pc + len(bytes), p.at, slices.Clone(bytes)})
	}
	for _, b := range bytes {
		p.store(p.pc, b)
		p.pc++
	}
	p.read += len(bytes)
}

func (p *pass) store(addr int, b byte) {
	if p.guards[addr] {
		p.fail("this reaches the GUARD at " + hex(addr))
	} else if p.filled[addr] {
		p.fail(hex(addr) + " already holds code; move this, or CLEAR that first")
	}
	p.memory[addr], p.filled[addr] = b, true
}

func (p *pass) unsettled() error {
	for _, d := range p.defined {
		if old, ok := p.earlier[d.key]; !ok || old != p.symbols[d.key] {
			return &Error{d.at, "the value of " + d.key.name + " never settles: it depends on itself"}
		}
	}
	return &Error{p.at, "the program's symbols never settle"}
}

func (p *pass) result() (*Program, error) {
	if len(p.errors) > 0 {
		return nil, errors.Join(p.errors...)
	}
	start, end := 0, memorySize
	for end > 0 && !p.filled[end-1] {
		end--
	}
	for start < end && !p.filled[start] {
		start++
	}
	if p.saved != nil {
		start, end = p.saved.start, p.saved.end
	}
	program := &Program{
		Origin: uint16(start), Code: append([]byte(nil), p.memory[start:end]...),
		Symbols: map[string]uint16{}, Labels: p.labels, spans: p.spans,
	}
	for key, value := range p.symbols {
		if key.scope == 0 && value >= 0 && value < memorySize {
			program.Symbols[key.name] = uint16(value)
		}
	}
	return program, nil
}

func hex(n int) string {
	if n < 0 {
		return strconv.Itoa(n)
	}
	return "&" + strings.ToUpper(strconv.FormatInt(int64(n), 16))
}
