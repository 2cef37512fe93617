package asm

import (
	"fmt"
	"math"
	"path"
	"strconv"
	"strings"
	"unicode/utf8"
)

var errTooLong = fmt.Errorf("assembly takes more than the limit of %d statements; does a loop run away?", maxStatements)

func (p *pass) descend() bool {
	if p.depth >= maxDepth {
		p.abandon(errTooDeep)
	}
	if p.abandoned {
		return false
	}
	p.depth++
	return true
}

func (p *pass) ascend() { p.depth-- }

// spend counts a statement's work against the limits.
func (p *pass) spend(tokens int) bool {
	p.executed++
	p.read += tokens
	if p.executed > maxStatements || p.read > maxTokens {
		p.abandon(errTooLong)
	}
	return !p.abandoned
}

func (p *pass) run(statements []statement) {
	if !p.descend() {
		return
	}
	defer p.ascend()
	for i := range statements {
		s := &statements[i]
		p.at = s.at
		if !p.spend(len(s.tokens)) {
			return
		}
		r := reader{p, s.tokens}
		r.execute(s)
		r.end()
	}
}

func (p *pass) innermost() int { return p.scopes[len(p.scopes)-1] }

// runScoped runs statements in a new scope that starts with the given symbols.
func (p *pass) runScoped(statements []statement, names []string, values []float64) {
	at := p.at
	p.opened++
	p.scopes = append(p.scopes, p.opened)
	for i, name := range names {
		p.define(p.opened, name, values[i])
	}
	p.run(statements)
	p.scopes, p.at = p.scopes[:len(p.scopes)-1], at
}

func (r *reader) execute(s *statement) {
	first := r.next()
	if first.kind == tokenName && r.accept("=") {
		r.define(r.innermost(), first.text, r.number())
		return
	}
	switch first.word {
	case ".":
		r.label()
	case "{":
		r.runScoped(s.body, nil, nil)
	case "IF":
		r.tokens = nil
		r.choose(s)
	case "FOR":
		r.loop(s.body)
	case "MACRO":
		r.defineMacro(s)
	case "INCLUDE":
		if included, err := r.src.statements(r.fileName()); err != nil {
			r.abandon(err)
		} else {
			r.end()
			r.run(included)
		}
	default:
		if !r.data(first.word) && !r.layout(first.word) && !r.instruction(first.word) && !r.callMacro(first.text) {
			r.fail(first.String() + " is not an instruction, a directive or a macro; a label starts with a dot")
		}
	}
}

// label defines a label: in the outermost scope after .*, in the enclosing one
// after .^, and otherwise here.
func (r *reader) label() {
	scope := r.innermost()
	if r.accept("*") {
		scope = 0
	} else if r.accept("^") {
		scope = r.scopes[max(len(r.scopes)-2, 0)]
	}
	name := r.name()
	if r.define(scope, name, float64(r.pc)); scope == 0 && r.pc < memorySize {
		r.labels = append(r.labels, name)
	}
}

func (p *pass) choose(s *statement) {
	for ; s != nil; s = s.otherwise {
		p.at = s.at
		r := reader{p, s.tokens[1:]}
		chosen := s.keyword() == "ELSE" || r.number() != 0
		r.end()
		if chosen {
			p.run(s.body)
			return
		}
	}
}

func (r *reader) loop(body []statement) {
	name := r.name()
	r.expect(",")
	first := r.number()
	r.expect(",")
	last, step := r.number(), 1.0
	if r.accept(",") {
		step = r.number()
	}
	if step == 0 {
		r.fail("the step of a FOR cannot be zero")
		return
	}
	// As in BBC BASIC, the body runs at least once.
	for value := first; r.spend(1); {
		r.runScoped(body, []string{name}, []float64{value})
		if value += step; (value-last)*step > 0 {
			return
		}
	}
}

func (r *reader) defineMacro(s *statement) {
	name, _ := r.macroHead()
	if r.macros[name] != nil {
		r.fail("there is already a macro called " + name)
	}
	r.macros[name] = s
}

func (r *reader) macroHead() (name string, parameters []string) {
	name = r.name()
	for more := r.peek().kind != tokenEnd; more; more = r.accept(",") {
		parameters = append(parameters, r.name())
	}
	return name, parameters
}

func (r *reader) callMacro(name string) bool {
	macro := r.macros[name]
	if macro == nil {
		return false
	}
	_, parameters := (&reader{r.pass, macro.tokens[1:]}).macroHead()
	var arguments []float64
	for more := r.peek().kind != tokenEnd; more; more = r.accept(",") {
		arguments = append(arguments, r.number())
	}
	if len(arguments) != len(parameters) {
		r.fail(fmt.Sprintf("%s takes %d values but was given %d", name, len(parameters), len(arguments)))
		return true
	}
	if at := r.at; r.caller == nil {
		r.caller = &at
		defer func() { r.caller = nil }()
	}
	r.runScoped(macro.body, parameters, arguments)
	return true
}

func (r *reader) fileName() string {
	name := r.text(tokenString, "a file name in quotes")
	return path.Join(path.Dir(r.at.File), strings.ReplaceAll(name, `\`, "/"))
}

// data runs the directives that produce bytes.
func (r *reader) data(directive string) bool {
	switch directive {
	case "EQUB", "EQUS":
		for more := true; more; more = r.accept(",") {
			if r.peek().kind == tokenString {
				r.emitString(r.next().text)
			} else {
				r.emit(r.byteValue())
			}
		}
	case "EQUW":
		for more := true; more; more = r.accept(",") {
			n := r.within(math.MinInt16, math.MaxUint16, "two bytes")
			r.emit(byte(n), byte(n>>8))
		}
	case "EQUD":
		for more := true; more; more = r.accept(",") {
			n := whole(r.number())
			r.emit(byte(n), byte(n>>8), byte(n>>16), byte(n>>24))
		}
	case "INCBIN":
		if data, err := r.src.read(r.fileName()); err != nil {
			r.abandon(err)
		} else {
			r.emit(data...)
		}
	default:
		return false
	}
	return true
}

func (r *reader) byteValue() byte { return byte(r.within(math.MinInt8, math.MaxUint8, "a byte")) }

func (r *reader) emitString(text string) {
	if strings.ContainsFunc(text, func(c rune) bool { return c >= utf8.RuneSelf }) {
		r.fail(strconv.QuoteToASCII(text) + " is not all ASCII; write other codes as numbers")
	}
	r.emit([]byte(text)...)
}

// layout runs the directives that place and check code.
func (r *reader) layout(directive string) bool {
	switch directive {
	case "ORG":
		r.pc = r.address()
	case "SKIP":
		r.skipTo(r.pc + r.limit())
	case "SKIPTO":
		r.skipTo(r.limit())
	case "ALIGN":
		if n := r.limit(); n == 0 || n&(n-1) != 0 {
			r.fail("ALIGN takes a power of two")
		} else {
			r.skipTo((r.pc + n - 1) &^ (n - 1))
		}
	case "GUARD":
		r.guards[r.address()] = true
	case "CLEAR":
		start, end := r.block()
		clear(r.memory[start:end])
		clear(r.filled[start:end])
		clear(r.guards[start:end])
	case "COPYBLOCK":
		r.copyBlock()
	case "SAVE":
		r.save()
	case "ASSERT":
		for more := true; more; more = r.accept(",") {
			if r.number() == 0 {
				r.fail("assertion failed")
			}
		}
	case "ERROR":
		r.fail(strconv.Quote(r.text(tokenString, "a message in quotes")))
	default:
		return false
	}
	return true
}

func (r *reader) skipTo(addr int) {
	if addr < r.pc || addr > memorySize {
		r.fail("cannot skip from " + hex(r.pc) + " to " + hex(addr))
		return
	}
	r.read += addr - r.pc
	for ; r.pc < addr; r.pc++ {
		if r.guards[r.pc] {
			r.fail("this reaches the GUARD at " + hex(r.pc))
		}
	}
}

// block reads "start, end".
func (r *reader) block() (start, end int) {
	start = r.address()
	r.expect(",")
	if end = r.limit(); end < start {
		r.fail("the block ends at " + hex(end) + ", before it starts at " + hex(start))
		end = start
	}
	r.read += end - start
	return start, end
}

func (r *reader) copyBlock() {
	start, end := r.block()
	r.expect(",")
	to := r.address()
	if to+end-start > memorySize {
		r.fail("this runs past the end of memory at &FFFF")
		return
	}
	for i, b := range append([]byte(nil), r.memory[start:end]...) {
		r.store(to+i, b)
	}
}

// save chooses the program's range. The file name and the execution and load
// addresses are read and not used.
func (r *reader) save() {
	if r.peek().kind == tokenString {
		r.next()
		r.expect(",")
	}
	if r.saved != nil {
		r.fail("a program can have only one SAVE")
	}
	start, end := r.block()
	r.saved = &span{start: start, end: end}
	for r.accept(",") {
		r.number()
	}
}
