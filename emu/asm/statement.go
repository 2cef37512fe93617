package asm

import (
	"fmt"
	"path"
	"slices"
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

// spend counts statements and other work against the limits, and reports whether the pass may go on.
func (p *pass) spend(statements, work int) bool {
	p.executed += statements
	p.work += work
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
		if !p.spend(1, len(s.tokens)) {
			return
		}
		p.execute(s)
	}
}

// execute executes one statement.
func (p *pass) execute(s *statement) {
	r := reader{p, s.tokens}
	first := r.next()
	switch s.keyword() {
	case "=":
		r.assign(first.text)
	case ".":
		r.label()
	case "{":
		r.openScope(r.blockName())
		r.runAndClose(s.body)
	case "IF":
		r.tokens = nil // runIf reads the condition for itself
		r.runIf(s)
	case "FOR":
		r.runFor(s.body)
	case "MACRO":
		r.defineMacro(s)
	default:
		if !r.command(first) {
			p.executeJoined(s)
			return
		}
	}
	r.end()
}

// command runs a directive, an instruction or a macro. It returns false if the word is none of those.
func (r *reader) command(word token) bool {
	if word.word == "INCLUDE" {
		r.include()
		return true
	}
	hidesInstruction := r.macros[word.text] != nil && encodings()[word.word] != nil &&
		!slices.Contains(documentedMnemonics(), word.word)
	if hidesInstruction && !r.readsFormerly(changeMacroName) {
		return r.callMacro(word.text)
	}
	// Each of these does nothing, and returns false, unless the word is one of its own.
	return r.dataDirective(word.word) ||
		r.layoutDirective(word.word) ||
		r.instruction(word.word) ||
		r.callMacro(word.text) ||
		r.otherDirective(word.word)
}

// executeJoined executes a statement whose first word is unknown. That word may be a keyword with no
// space after it, as in LDAcount.
func (p *pass) executeJoined(s *statement) {
	const unknown = " is not an instruction, a directive or a macro; a label starts with a dot"
	p.work += len(s.text)
	tokens := lexJoined(s.text, joinableDirectives)
	if tokens == nil {
		tokens = lexJoined(s.text, documentedMnemonics())
	}
	if tokens == nil {
		p.fail(s.tokens[0].String() + unknown)
		return
	}
	if tokens[0].word != "INCLUDE" {
		p.doubt = s.tokens[0].String() + unknown + ". Read as " + tokens[0].word + " and its operand, "
	}
	r := reader{p, tokens}
	r.command(r.next())
	r.end()
	p.doubt = ""
}

// assign reads "= value" or "=? value". The second form leaves alone a name that this scope already has.
func (r *reader) assign(name string) {
	isDefault := r.next().word == "=?"
	r.defining = true
	v := r.value()
	r.defining = false
	home := r.innermost().number
	_, taken := r.symbols[symbolKey{home, name}]
	_, predefined := r.options.Symbols[name]
	if isDefault && (taken || predefined && home == outermostScope) {
		return
	}
	r.define(home, name, v)
}

// include runs the file that an INCLUDE names.
func (r *reader) include() {
	name, ok := r.fileName()
	if !ok {
		return
	}
	included, err := r.src.statements(name)
	if err != nil {
		r.abort(err)
		return
	}
	r.end()
	r.callers = append(r.callers, r.at)
	r.run(included)
	r.callers = r.callers[:len(r.callers)-1]
}

// runIf runs the first branch of an IF, ELIF and ELSE chain whose condition holds.
func (p *pass) runIf(s *statement) {
	for ; s != nil; s = s.otherwise {
		p.at = s.at
		r := reader{p, s.tokens[1:]}
		chosen := s.keyword() == "ELSE" || r.isTrue(r.value())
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
	for r.spend(1, 1) {
		trip := r.openScope(r.tripName(name, value))
		trip.counter, trip.count = name, value
		r.runAndClose(body)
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
	var arguments []value
	if !r.atEnd() {
		r.list(func() { arguments = append(arguments, r.value()) })
	}
	if len(arguments) != len(parameters) {
		r.fail(fmt.Sprintf("%s takes %d values but was given %d", name, len(parameters), len(arguments)))
		return true
	}
	r.call = &Call{Position: r.at, Outer: r.call}
	r.callers = append(r.callers, r.at)
	inner := r.openScope(r.blockName())
	for i, parameter := range parameters {
		r.define(inner.number, parameter, arguments[i])
	}
	r.runAndClose(macro.body)
	r.callers = r.callers[:len(r.callers)-1]
	r.call = r.call.Outer
	return true
}

// fileName reads the name of a file, and returns its path from the root of the file system. BeebAsm
// looks in the folder that it is run in, which is taken to be that of the main file. If the file is not
// there, it is looked for beside the file that names it. ok is false if the name is not yet known.
func (r *reader) fileName() (file string, ok bool) {
	unknowns := r.unknowns
	v := r.value()
	name := strings.ReplaceAll(r.asText(v), `\`, "/")
	if !v.isText || r.unknowns > unknowns {
		return "", false
	}
	besideMain := path.Join(path.Dir(r.src.main), name)
	besideThis := path.Join(path.Dir(r.at.File), name)
	if besideMain == besideThis || !r.src.exists(besideMain) {
		return besideThis, true
	}
	if r.src.exists(besideThis) && r.readsFormerly(changeFolder) {
		return besideThis, true
	}
	return besideMain, true
}
