package asm

import (
	"fmt"
	"math"
	"sync"

	"github.com/revs-emu/revs/emu"
)

// encodings gives each mnemonic's opcodes by addressing mode.
var encodings = sync.OnceValue(func() map[string]map[emu.Mode]byte {
	all := map[string]map[emu.Mode]byte{}
	for code := range 256 {
		op := emu.Decode(byte(code))
		if all[op.Name] == nil {
			all[op.Name] = map[emu.Mode]byte{}
		}
		all[op.Name][op.Mode], _ = emu.Encode(op.Name, op.Mode)
	}
	return all
})

var modeNames = map[emu.Mode]string{
	emu.Implied: "without an operand", emu.Accumulator: "with A", emu.Immediate: "with #value",
	emu.Absolute: "with an address", emu.AbsoluteX: "with address,X", emu.AbsoluteY: "with address,Y",
	emu.Indirect: "with (address)", emu.IndirectX: "with (address,X)", emu.IndirectY: "with (address),Y",
}

func (r *reader) instruction(name string) bool {
	forms := encodings()[name]
	if forms == nil {
		return false
	}
	has := func(mode emu.Mode) bool { _, ok := forms[mode]; return ok }
	mode, operand := r.operand(has(emu.Accumulator))
	if short, ok := mode.ZeroPage(); ok && has(short) && (operand <= math.MaxUint8 || !has(mode)) {
		mode = short
	}
	if mode == emu.Absolute && has(emu.Relative) {
		mode = emu.Relative
		operand = int(int16(operand - r.pc - mode.Size())) // addresses wrap round
		if operand != int(int8(operand)) {
			r.fail(fmt.Sprintf("the target is %d bytes away and a branch reaches from -128 to 127; branch round a JMP", operand))
		}
	} else if mode.Size() == 2 && operand > math.MaxUint8 {
		r.fail(name + " needs a zero-page address here, not " + hex(operand))
	}
	if !has(mode) {
		r.fail(name + " cannot be used " + modeNames[mode])
	}
	r.emit([]byte{forms[mode], byte(operand), byte(operand >> 8)}[:mode.Size()]...)
	return true
}

// operand reads an operand, giving an absolute mode where a zero-page one
// might also do.
func (r *reader) operand(accumulator bool) (emu.Mode, int) {
	switch {
	case accumulator && (len(r.tokens) == 0 || len(r.tokens) == 1 && r.accept("A")):
		return emu.Accumulator, 0
	case len(r.tokens) == 0:
		return emu.Implied, 0
	case r.accept("#"):
		return emu.Immediate, int(r.byteValue())
	case r.indirect():
		r.next()
		addr := r.address()
		if r.accept(",") {
			r.expect("X")
			r.expect(")")
			return emu.IndirectX, addr
		}
		r.expect(")")
		if r.accept(",") {
			r.expect("Y")
			return emu.IndirectY, addr
		}
		return emu.Indirect, addr
	}
	addr := r.address()
	switch {
	case !r.accept(","):
		return emu.Absolute, addr
	case r.accept("Y"):
		return emu.AbsoluteY, addr
	case !r.accept("X"):
		r.fail("expected X or Y but found " + r.peek().String())
	}
	return emu.AbsoluteX, addr
}

// indirect says whether the operand's opening bracket is the addressing
// mode's, and not the start of a sum like (a+b)*2.
func (r *reader) indirect() bool {
	open := 0
	for i, t := range r.tokens {
		switch t.word {
		case "(":
			open++
		case ")":
			open--
		}
		if open <= 0 {
			return i > 0 && (i+1 == len(r.tokens) || r.tokens[i+1].word == ",")
		}
	}
	return false
}
