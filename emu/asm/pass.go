package asm

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// symbolKey identifies a symbol.
type symbolKey struct {
	scope int
	name  string
}

// pass is one trip through the source.
type pass struct {
	assembly

	symbols      map[symbolKey]value
	earlier      map[symbolKey]value // the previous pass's symbols, for forward references
	defined      []definition        // this pass's symbols, in the order of the source
	defining     bool                // whether the value of an assignment is being evaluated
	unknowns     int                 // counts the uses of symbols that have no value
	forwards     int                 // counts the uses of symbols that are defined later
	labels       []string            // the labels of the outermost scope
	locals       []Label             // the other labels
	latest       landmark
	macros       map[string]*statement
	scopes       []scope // the scopes that are open, outermost first
	scopesOpened int

	pc             int // the address of the next byte
	memory         *memory
	spans          []span
	snapshots      []snapshot
	characterCodes map[byte]byte // what MAPCHAR has set
	generator      generator
	printed        []string

	at        Position   // the statement being run
	call      *Call      // the innermost macro call under way, or nil
	callers   []Position // the macro calls and INCLUDEs under way, outermost first
	depth     int        // counts towards maxDepth
	executed  int        // counts towards maxStatements
	work      int        // counts towards maxWork
	errors    []error
	doubt     string // if not "", goes before the message of any error
	aborted   bool
	warnings  notes
	changes   notes // the lines whose reading has changed
	negatives notes // the lines with a negative immediate value, which BeebAsm rejects
}

// definition records where a symbol was defined.
type definition struct {
	key symbolKey
	at  Position
}

// newPass returns a pass that assembles into space, which it clears. It takes over the lists of the pass before.
func newPass(a assembly, space *memory, before *pass) *pass {
	clear(space[:])
	for _, addr := range a.options.Guards {
		space[addr].guarded = true
	}
	return &pass{
		assembly:       a,
		symbols:        make(map[symbolKey]value, len(before.symbols)),
		earlier:        before.symbols,
		defined:        before.defined[:0],
		spans:          before.spans[:0],
		macros:         map[string]*statement{},
		scopes:         []scope{{number: outermostScope}},
		pc:             int(a.options.Origin),
		memory:         space,
		characterCodes: map[byte]byte{},
	}
}

// fail records an error in the current statement. The error is reported only if
// this pass turns out to be the last, because a later pass may cure it.
func (p *pass) fail(message string) {
	var previous *Error
	if n := len(p.errors); n > 0 && errors.As(p.errors[n-1], &previous) && previous.Position == p.at {
		return // the rest of a line's errors follow from its first
	}
	if p.call != nil {
		outermost := p.call
		for outermost.Outer != nil {
			outermost = outermost.Outer
		}
		message += " (in the macro called at " + outermost.String() + ")"
	}
	if len(p.errors) < maxErrors {
		p.errors = append(p.errors, &Error{p.at, p.doubt + message})
	}
}

// abort ends the assembly at once, on an error that no later pass could cure.
func (p *pass) abort(err error) {
	if p.aborted {
		return
	}
	var located *Error
	if !errors.As(err, &located) {
		err = &Error{p.at, err.Error()}
	}
	p.errors = []error{err}
	p.aborted = true
}

func (p *pass) define(scope int, name string, v value) {
	key := symbolKey{scope, name}
	if _, taken := p.symbols[key]; taken {
		p.fail(name + " is already defined; rename it, or put it in its own { }")
		return
	}
	p.symbols[key] = v
	p.defined = append(p.defined, definition{key, p.at})
}

// lookup returns the value of a symbol. In an assignment, a symbol that is already defined is preferred
// to one that is defined later in an inner scope, so that "x = x + 1" works inside braces.
func (p *pass) lookup(name string) (value, bool) {
	v, later, found := p.search(name, p.earlier)
	if later && p.defining {
		outer, _, isDefined := p.search(name, nil)
		if isDefined && outer != v && !p.readsFormerly(changeShadow) {
			return outer, true
		}
	}
	if later {
		p.forwards++
	}
	if found {
		return v, true
	}
	predefined, found := p.options.Symbols[name]
	return intValue(int(predefined)), found
}

// search looks for a symbol from the innermost scope outwards. later reports that the symbol is not yet
// defined in this pass, but is among the forward ones.
func (p *pass) search(name string, forward map[symbolKey]value) (v value, later, found bool) {
	for _, s := range slices.Backward(p.scopes) {
		key := symbolKey{s.number, name}
		if v, ok := p.symbols[key]; ok {
			return v, false, true
		}
		if v, ok := forward[key]; ok {
			return v, true, true
		}
		if s.counter == name {
			return numberValue(s.count), false, true
		}
	}
	return value{}, false, false
}

// unsettledError returns an error that names the first symbol whose value changed in this pass.
func (p *pass) unsettledError() error {
	for _, d := range p.defined {
		if old, ok := p.earlier[d.key]; !ok || old != p.symbols[d.key] {
			return &Error{d.at, "the value of " + d.key.name + " never settles: it depends on itself"}
		}
	}
	return &Error{p.at, "the program's symbols never settle"}
}

// result returns the program that the pass made, or its errors.
func (p *pass) result() (*Program, error) {
	if len(p.errors) > 0 {
		return nil, errors.Join(p.errors...)
	}
	program := &Program{
		Symbols:   map[string]uint16{},
		Labels:    p.labels,
		Locals:    p.locals,
		Files:     p.src.names,
		Printed:   p.printed,
		Warnings:  p.warnings.list[:min(len(p.warnings.list), maxErrors)],
		spans:     p.spans,
		negatives: p.negatives.list,
	}
	for _, s := range p.snapshots {
		program.Saves = append(program.Saves, p.saved(s))
	}
	if len(program.Saves) > 0 {
		program.Origin, program.Code = program.Saves[0].Origin, program.Saves[0].Code
	} else {
		all := p.everything()
		program.Origin, program.Code = all.Origin, all.Code
	}
	for addr, c := range p.memory {
		if c.inProgram() {
			program.cells = append(program.cells, placedCell{c, uint16(addr)})
		}
	}
	for name, value := range p.options.Symbols {
		if _, overridden := p.symbols[symbolKey{outermostScope, name}]; !overridden {
			program.Symbols[name] = value
		}
	}
	for key, v := range p.symbols {
		if key.scope == outermostScope && !v.isText && v.number >= 0 && v.number < memorySize {
			program.Symbols[key.name] = uint16(v.number)
		}
	}
	return program, nil
}

// hex formats a number for an error message: in hexadecimal, unless it is negative.
func hex(n int) string {
	if n < 0 {
		return strconv.Itoa(n)
	}
	return "&" + strings.ToUpper(strconv.FormatInt(int64(n), 16))
}
