package asm

import (
	"bytes"
	"errors"
	"maps"
	"slices"
	"strings"
)

// Earlier versions of this assembler read a few things differently from BeebAsm. Each place that
// reads such a thing calls readsFormerly. If any does, the source is assembled in both ways, so that
// its author can be told of bytes that have changed, and so that source that used to assemble
// still does.

// The warnings for each thing whose reading has changed.
const (
	changeByteOperator = "< and > apply only to the value next to them, as in BeebAsm; " +
		"write LO(...) or HI(...) to say which you mean"
	changeCondition = "a condition between -1 and 1 is false, as in BeebAsm; compare it with 0 to say which you mean"
	changeShift     = "a shift by 32 or more gives 0, as in BeebAsm; shift by 31 to keep the sign"
	changeDivision  = "DIV, MOD and INT work on signed 32-bit numbers, as in BeebAsm; keep below &80000000"
	changeRounding  = "this function rounds its last bit as in BeebAsm; add 0.5 to get the nearest whole number"
	changeShadow    = "a definition uses the symbol that is already defined, not a later one of the same name, " +
		"as in BeebAsm; rename one of them"
	changeAddressSize = "an address that is defined later is first taken to be outside zero page, as in BeebAsm; " +
		"define it earlier"
	changeMacroName = "a macro hides the undocumented instruction of the same name, as in BeebAsm; rename the macro"
	changeFolder    = "a file is looked for beside the main source first, as in BeebAsm; rename one of the two files"
	changeLastSkip  = "bytes that are skipped at the end are part of the program, as in BeebAsm; " +
		"write them with EQUB, or end with a SAVE"
	changeSave = "SAVE takes the bytes as they are at that line, as in BeebAsm; move it to the end"
)

// readsFormerly notes that the current line holds something whose reading has changed, and reports
// whether this pass is to use the former reading.
func (p *pass) readsFormerly(change string) bool {
	p.changes.add(p.at, change)
	return p.former
}

// refuse fails on something that BeebAsm rejects, but that the former reading accepts.
func (p *pass) refuse(message string) {
	if !p.readsFormerly(message) {
		p.fail(message)
	}
}

// notes holds a message for each of some lines, in the order that they were added.
type notes struct {
	list []*Error
	seen map[Error]bool
}

func (n *notes) add(at Position, message string) {
	note := Error{at, message}
	if n.seen[note] {
		return
	}
	if n.seen == nil {
		n.seen = map[Error]bool{}
	}
	n.seen[note] = true
	n.list = append(n.list, &Error{at, message})
}

// assembleBothWays assembles source as BeebAsm reads it, or failing that as it was formerly read.
func assembleBothWays(a assembly) (*Program, error) {
	program, changes, err := a.settle()
	if len(changes) == 0 {
		return program, err
	}
	a.former = true
	former, _, formerErr := a.settle()
	if formerErr != nil {
		return program, err
	}
	if err == nil {
		err = newlyNegative(program, former)
	}
	var fault *Error
	switch {
	case err == nil:
		program.Warnings = append(program.Warnings, changesThatShow(changes, program, former)...)
		return program, nil
	case len(former.Code) > 0 && errors.As(err, &fault): // Source with no code has no bytes to keep.
		cause, _, _ := strings.Cut(fault.Message, "; ")
		former.Warnings = append(former.Warnings, &Error{fault.Position,
			"BeebAsm rejects this (" + cause + "), so the whole source is read as earlier versions of revs read it; " +
				"docs/assembler.md lists the differences"})
		return former, nil
	}
	return nil, err
}

// newlyNegative returns an error if BeebAsm's reading has changed an immediate value to a negative one.
// This assembler accepts such a value, but BeebAsm does not, so its reading is not what the author meant.
func newlyNegative(now, former *Program) error {
	made, madeFormerly := now.bytesByLine(), former.bytesByLine()
	for _, fault := range now.negatives {
		if !bytes.Equal(made[fault.Position], madeFormerly[fault.Position]) {
			return fault
		}
	}
	return nil
}

// changesThatShow returns warnings for the changes that may account for the differences between two
// programs. It leaves out each line that makes the same bytes in both.
func changesThatShow(changes []*Error, now, former *Program) []*Error {
	made, madeFormerly := now.bytesByLine(), former.bytesByLine()
	sameCode := now.Origin == former.Origin && bytes.Equal(now.Code, former.Code)
	if sameCode && maps.EqualFunc(made, madeFormerly, bytes.Equal) && maps.Equal(now.Symbols, former.Symbols) {
		return nil
	}
	shown := slices.DeleteFunc(slices.Clone(changes), func(change *Error) bool {
		at := change.Position
		return len(made[at]) > 0 && bytes.Equal(made[at], madeFormerly[at])
	})
	if len(shown) == 0 {
		shown = changes
	}
	shown = shown[:min(len(shown), maxErrors)]
	for _, warning := range shown {
		warning.Message = "earlier versions of revs gave other bytes: " + warning.Message
	}
	return shown
}

// bytesByLine returns all the bytes that each line makes.
func (p *Program) bytesByLine() map[Position][]byte {
	made := map[Position][]byte{}
	for _, s := range p.spans {
		made[s.at] = append(made[s.at], s.bytes...)
	}
	return made
}
