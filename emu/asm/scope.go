package asm

import (
	"fmt"
	"strconv"
)

// outermostScope is the number of the scope of a file's top level. The other scopes are
// numbered from 1 in the order that a pass opens them.
const outermostScope = 0

// maxScopedName is the length of the longest name in [Program.Locals]. Longer ones are left out.
const maxScopedName = 255

// landmark is the latest label or scope, after which the next scope may be named.
type landmark struct {
	name    string // the full name, with a dot before each part
	address int
	number  int // how many scopes had been opened before the latest one that it is in
}

// scope is a pair of braces, a macro call, or one trip round a FOR.
type scope struct {
	number int
	start  landmark
	// counter is the name of a FOR's variable, or "". count is its value.
	counter string
	count   float64
}

// innermost returns the current scope.
func (p *pass) innermost() scope { return p.scopes[len(p.scopes)-1] }

// blockName returns the name of a pair of braces or a macro call that starts at the current
// address. It is that of the label before it, or else a number, as in BeebAsm's dumps.
func (p *pass) blockName() string {
	if p.latest.address == p.pc {
		return p.latest.name
	}
	return p.innermost().start.name + "._" + strconv.Itoa(p.scopesOpened-p.latest.number)
}

// tripName returns the name of one trip round a FOR, as in BeebAsm's dumps.
func (p *pass) tripName(variable string, value float64) string {
	return fmt.Sprintf("%s._%.*s_%.6g", p.latest.name, maxScopedName, variable, value)
}

// openScope opens a scope with the given name, and returns it.
func (p *pass) openScope(name string) *scope {
	p.latest = landmark{name: clipName(name), address: p.pc, number: p.scopesOpened}
	p.scopesOpened++
	p.scopes = append(p.scopes, scope{number: p.scopesOpened, start: p.latest})
	return &p.scopes[len(p.scopes)-1]
}

// runAndClose runs statements in the scope that has just been opened, and closes it.
func (p *pass) runAndClose(statements []statement) {
	at := p.at
	p.run(statements)
	p.scopes = p.scopes[:len(p.scopes)-1]
	p.latest = p.innermost().start
	p.at = at
}

// clipName shortens a name that is too long to be listed, so that it costs little to copy.
func clipName(name string) string { return name[:min(len(name), maxScopedName+len(".")+1)] }

// label defines a label at the current address. It goes in the outermost scope
// after ".*", in the enclosing scope after ".^", and otherwise in the current scope.
func (r *reader) label() {
	home := r.innermost()
	if r.accept("*") {
		home = r.scopes[0]
	} else if r.accept("^") {
		home = r.scopes[max(len(r.scopes)-2, 0)]
	}
	name := r.name()
	r.define(home.number, name, intValue(r.pc))
	r.latest.name = clipName(r.innermost().start.name + "." + clipName(name))
	r.latest.address = r.pc
	if r.pc >= memorySize {
		return
	}
	if home.number == outermostScope {
		r.labels = append(r.labels, name)
	} else if scoped := r.latest.name[1:]; len(scoped) <= maxScopedName {
		r.locals = append(r.locals, Label{Name: scoped, Address: uint16(r.pc)})
	}
}
