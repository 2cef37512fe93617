package asm

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// dataDirective runs a directive that produces bytes. It returns false for any other word.
func (r *reader) dataDirective(directive string) bool {
	switch directive {
	case "EQUB", "EQUS":
		r.list(r.emitByteOrString)
	case "EQUW":
		r.list(func() {
			n := r.within(math.MinInt16, math.MaxUint16, "two bytes")
			r.emit(byte(n), byte(n>>8))
		})
	case "EQUD":
		r.list(func() {
			n := whole(r.number())
			r.emit(byte(n), byte(n>>8), byte(n>>16), byte(n>>24))
		})
	case "INCBIN":
		r.includeBinary()
	default:
		return false
	}
	return true
}

// includeBinary assembles the bytes of the file that an INCBIN names.
func (r *reader) includeBinary() {
	data, err := r.src.read(r.fileName())
	if err != nil {
		r.abort(err)
		return
	}
	r.emit(data...)
}

// emitByteOrString assembles one item of an EQUB or EQUS.
func (r *reader) emitByteOrString() {
	if r.peek().kind != tokenString {
		r.emit(r.byteValue())
		return
	}
	text := r.next().text
	if strings.ContainsFunc(text, func(c rune) bool { return c >= utf8.RuneSelf }) {
		r.fail(strconv.QuoteToASCII(text) + " is not all ASCII; write other codes as numbers")
	}
	r.emit([]byte(text)...)
}

// layoutDirective runs a directive that places or checks code. It returns false for any other word.
func (r *reader) layoutDirective(directive string) bool {
	switch directive {
	case "ORG":
		r.pc = r.address()
	case "SKIP":
		r.skipTo(r.pc + r.endAddress())
	case "SKIPTO":
		r.skipTo(r.endAddress())
	case "ALIGN":
		r.align(r.endAddress())
	case "GUARD":
		r.guards[r.address()] = true
	case "CLEAR":
		start, end := r.addressRange()
		clear(r.memory[start:end])
		clear(r.filled[start:end])
		clear(r.guards[start:end])
	case "COPYBLOCK":
		r.copyBlock()
	case "SAVE":
		r.save()
	case "ASSERT":
		r.list(func() {
			if r.number() == 0 {
				r.fail("assertion failed")
			}
		})
	case "ERROR":
		r.fail(strconv.Quote(r.text(tokenString, "a message in quotes")))
	default:
		return false
	}
	return true
}

// align moves the current address on to a multiple of n.
func (r *reader) align(n int) {
	if n == 0 || n&(n-1) != 0 {
		r.fail("ALIGN takes a power of two")
		return
	}
	r.skipTo((r.pc + n - 1) &^ (n - 1))
}

// skipTo moves the current address on to addr, without assembling anything.
func (r *reader) skipTo(addr int) {
	if addr < r.pc || addr > memorySize {
		r.fail("cannot skip from " + hex(r.pc) + " to " + hex(addr))
		return
	}
	r.work += addr - r.pc
	for ; r.pc < addr; r.pc++ {
		if r.guards[r.pc] {
			r.fail("this reaches the GUARD at " + hex(r.pc))
		}
	}
}

// addressRange reads "start, end", where end is the address after the last byte.
func (r *reader) addressRange() (start, end int) {
	start = r.address()
	r.expect(",")
	end = r.endAddress()
	if end < start {
		r.fail("the block ends at " + hex(end) + ", before it starts at " + hex(start))
		end = start
	}
	r.work += end - start
	return start, end
}

// copyBlock reads "start, end, to" and copies the bytes. The two ranges may overlap.
func (r *reader) copyBlock() {
	start, end := r.addressRange()
	r.expect(",")
	to := r.address()
	if to+end-start > memorySize {
		r.fail("this runs past the end of memory at &FFFF")
		return
	}
	for i, b := range slices.Clone(r.memory[start:end]) {
		r.store(to+i, b)
	}
}

// save sets the range of the program. BeebAsm's file name and its execution and
// load addresses are accepted and ignored.
func (r *reader) save() {
	if r.peek().kind == tokenString {
		r.next()
		r.expect(",")
	}
	if r.saved != nil {
		r.fail("a program can have only one SAVE")
	}
	start, end := r.addressRange()
	r.saved = &span{start: start, end: end}
	for r.accept(",") {
		r.number()
	}
}
