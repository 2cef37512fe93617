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
	src     *sources
	options Options

	symbols      map[symbolKey]float64
	earlier      map[symbolKey]float64 // the previous pass's symbols, for forward references
	defined      []definition          // this pass's symbols, in the order of the source
	labels       []string              // the labels of the outermost scope
	macros       map[string]*statement
	locals       []Label // the other labels
	latest       landmark
	scopes       []scope // the scopes that are open, outermost first
	scopesOpened int

	pc     int // the address of the next byte
	memory [memorySize]byte
	filled [memorySize]bool // the addresses that hold assembled bytes
	guards [memorySize]bool // the addresses given to GUARD
	spans  []span
	saved  *span // the range given to SAVE, or nil

	at       Position // the statement being run
	call     *Call    // the innermost macro call under way, or nil
	depth    int      // counts towards maxDepth
	executed int      // counts towards maxStatements
	work     int      // counts towards maxWork
	errors   []error
	aborted  bool
}

// definition records where a symbol was defined.
type definition struct {
	key symbolKey
	at  Position
}

func newPass(src *sources, options Options, earlier map[symbolKey]float64) *pass {
	p := &pass{
		options: options,
		pc:      int(options.Origin),
		src:     src,
		symbols: map[symbolKey]float64{},
		earlier: earlier,
		macros:  map[string]*statement{},
		scopes:  []scope{{number: outermostScope}},
	}
	for _, addr := range options.Guards {
		p.guards[addr] = true
	}
	return p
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
		p.errors = append(p.errors, &Error{p.at, message})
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

func (p *pass) define(scope int, name string, value float64) {
	key := symbolKey{scope, name}
	if _, taken := p.symbols[key]; taken {
		p.fail(name + " is already defined; rename it, or put it in its own { }")
		return
	}
	p.symbols[key] = value
	p.defined = append(p.defined, definition{key, p.at})
}

// lookup returns the value of a symbol, searching from the innermost scope outwards.
func (p *pass) lookup(name string) (float64, bool) {
	for i := len(p.scopes) - 1; i >= 0; i-- {
		key := symbolKey{p.scopes[i].number, name}
		if value, ok := p.symbols[key]; ok {
			return value, true
		}
		if value, ok := p.earlier[key]; ok {
			return value, true
		}
	}
	value, ok := p.options.Symbols[name]
	return float64(value), ok
}

// emit assembles bytes at the current address, and moves past them.
func (p *pass) emit(bytes ...byte) {
	if p.pc+len(bytes) > memorySize {
		p.fail("this runs past the end of memory at &FFFF")
		return
	}
	p.recordSpan(bytes)
	for _, b := range bytes {
		p.store(p.pc, b)
		p.pc++
	}
	p.work += len(bytes)
}

// recordSpan notes that the current line puts bytes at the current address. It
// extends the latest span if the bytes follow on from it.
func (p *pass) recordSpan(bytes []byte) {
	end := p.pc + len(bytes)
	if len(p.spans) > 0 {
		latest := &p.spans[len(p.spans)-1]
		if latest.at == p.at && latest.call == p.call && latest.end == p.pc {
			latest.end = end
			latest.bytes = append(latest.bytes, bytes...)
			return
		}
	}
	p.spans = append(p.spans, span{start: p.pc, end: end, at: p.at, call: p.call, bytes: slices.Clone(bytes)})
}

// store puts a byte in memory. It is an error if the address is guarded or already filled.
func (p *pass) store(addr int, b byte) {
	if p.guards[addr] {
		p.fail("this reaches the GUARD at " + hex(addr))
	} else if p.filled[addr] {
		p.fail(hex(addr) + " already holds code; move this, or CLEAR that first")
	}
	p.memory[addr] = b
	p.filled[addr] = true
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
		Origin:  uint16(start),
		Code:    append([]byte(nil), p.memory[start:end]...),
		Symbols: map[string]uint16{},
		Labels:  p.labels,
		Locals:  p.locals,
		Files:   p.src.names,
		spans:   p.spans,
	}
	for name, value := range p.options.Symbols {
		if _, overridden := p.symbols[symbolKey{outermostScope, name}]; !overridden {
			program.Symbols[name] = value
		}
	}
	for key, value := range p.symbols {
		if key.scope == outermostScope && value >= 0 && value < memorySize {
			program.Symbols[key.name] = uint16(value)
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
