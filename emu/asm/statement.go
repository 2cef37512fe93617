package asm

import (
	"fmt"
	"path"
	"strings"
)

var errTooLong = fmt.Errorf(
	"assembly takes more than the limit of %d statements; does a loop run away?", maxStatements)

// descend enters one more level of nesting, and reports whether the pass may go
// on. If it may, the caller must call ascend on leaving the level.
func (p *pass) descend() bool {
	if p.depth >= maxDepth {
		p.abort(errTooDeep)
	}
	if p.aborted {
		return false
	}
	p.depth++
	return true
}

func (p *pass) ascend() { p.depth-- }

// countStatement counts a statement against the limits, and reports whether the pass may go on.
func (p *pass) countStatement(tokens int) bool {
	p.executed++
	p.work += tokens
	if p.executed > maxStatements || p.work > maxWork {
		p.abort(errTooLong)
	}
	return !p.aborted
}

// run executes statements in order, in the current scope.
func (p *pass) run(statements []statement) {
	if !p.descend() {
		return
	}
	defer p.ascend()
	for i := range statements {
		s := &statements[i]
		p.at = s.at
		if !p.countStatement(len(s.tokens)) {
			return
		}
		r := reader{p, s.tokens}
		r.execute(s)
		r.end()
	}
}

// execute executes one statement, whose tokens r holds.
func (r *reader) execute(s *statement) {
	first := r.next()
	if first.kind == tokenName && r.accept("=") {
		r.define(r.innermost().number, first.text, r.number())
		return
	}
	switch first.word {
	case ".":
		r.label()
	case "{":
		r.runScoped(r.blockName(), s.body, nil, nil)
	case "IF":
		r.tokens = nil // runIf reads the condition for itself
		r.runIf(s)
	case "FOR":
		r.runFor(s.body)
	case "MACRO":
		r.defineMacro(s)
	case "INCLUDE":
		r.include()
	default:
		// Each of these does nothing, and returns false, unless the word is one of its own.
		known := r.dataDirective(first.word) ||
			r.layoutDirective(first.word) ||
			r.instruction(first.word) ||
			r.callMacro(first.text)
		if !known {
			r.fail(first.String() + " is not an instruction, a directive or a macro; a label starts with a dot")
		}
	}
}

// include runs the file that an INCLUDE names.
func (r *reader) include() {
	included, err := r.src.statements(r.fileName())
	if err != nil {
		r.abort(err)
		return
	}
	r.end()
	r.run(included)
}

// runIf runs the first branch of an IF, ELIF and ELSE chain whose condition holds.
func (p *pass) runIf(s *statement) {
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

// runFor reads "name, first, last[, step]" and runs the body once for each value.
func (r *reader) runFor(body []statement) {
	name := r.name()
	r.expect(",")
	first := r.number()
	r.expect(",")
	last := r.number()
	step := 1.0
	if r.accept(",") {
		step = r.number()
	}
	if step == 0 {
		r.fail("the step of a FOR cannot be zero")
		return
	}
	// As in BBC BASIC, the body runs at least once.
	value := first
	for r.countStatement(1) {
		r.runScoped(r.tripName(name, value), body, []string{name}, []float64{value})
		value += step
		if (value-last)*step > 0 { // past the last value, in the direction of the step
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

// macroHead reads the name and the parameters that follow MACRO.
func (r *reader) macroHead() (name string, parameters []string) {
	name = r.name()
	if !r.atEnd() {
		r.list(func() { parameters = append(parameters, r.name()) })
	}
	return name, parameters
}

// callMacro reads a macro's arguments and runs its body. It returns false if there is no such macro.
func (r *reader) callMacro(name string) bool {
	macro := r.macros[name]
	if macro == nil {
		return false
	}
	head := reader{r.pass, macro.tokens[1:]}
	_, parameters := head.macroHead()
	var arguments []float64
	if !r.atEnd() {
		r.list(func() { arguments = append(arguments, r.number()) })
	}
	if len(arguments) != len(parameters) {
		r.fail(fmt.Sprintf("%s takes %d values but was given %d", name, len(parameters), len(arguments)))
		return true
	}
	r.call = &Call{Position: r.at, Outer: r.call}
	r.runScoped(r.blockName(), macro.body, parameters, arguments)
	r.call = r.call.Outer
	return true
}

// fileName reads a quoted file name, and returns its path from the root of the file system.
func (r *reader) fileName() string {
	name := r.text(tokenString, "a file name in quotes")
	return path.Join(path.Dir(r.at.File), strings.ReplaceAll(name, `\`, "/"))
}
