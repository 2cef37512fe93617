package asm

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// joinableDirectives lists the directives that need no space after them, apart from those that open a
// block. SKIPTO must come before SKIP.
var joinableDirectives = strings.Fields("EQUB EQUS EQUW EQUD INCBIN INCLUDE ORG SKIPTO SKIP ALIGN GUARD CLEAR " +
	"COPYBLOCK SAVE ASSERT ERROR PRINT MAPCHAR CPU RANDOMIZE ASM")

// dataDirective runs a directive that produces bytes. It returns false for any other word.
func (r *reader) dataDirective(directive string) bool {
	switch directive {
	case "EQUB", "EQUS":
		r.list(r.emitByteOrString)
	case "EQUW":
		r.list(func() {
			n := r.within(math.MinInt32, math.MaxUint16, "two bytes")
			r.emit(byte(n), byte(n>>8))
		})
	case "EQUD":
		r.list(func() {
			n := r.asInt(r.value())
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
	name, ok := r.fileName()
	if !ok {
		return
	}
	data, err := r.src.read(name)
	if err != nil {
		r.abort(err)
		return
	}
	r.emit(data...)
}

// emitByteOrString assembles one item of an EQUB or EQUS.
func (r *reader) emitByteOrString() {
	v := r.value()
	if !v.isText {
		r.emit(byte(r.fit(v, math.MinInt32, math.MaxUint8, "a byte")))
		return
	}
	if !r.spend(0, len(v.text)) {
		return
	}
	if strings.ContainsFunc(v.text, func(c rune) bool { return c >= utf8.RuneSelf }) {
		r.fail(strconv.QuoteToASCII(v.text) + " is not all ASCII; write other codes as numbers")
	}
	codes := []byte(v.text)
	for i, c := range codes {
		if mapped, ok := r.characterCodes[c]; ok {
			codes[i] = mapped
		}
	}
	r.emit(codes...)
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
		r.memory[r.address()].guarded = true
	case "CLEAR":
		r.clearRange(r.addressRange())
	case "COPYBLOCK":
		start, end := r.addressRange()
		r.expect(",")
		r.copyRange(start, end, r.address())
	case "SAVE":
		r.save()
	case "ASSERT":
		r.list(func() {
			if !r.isTrue(r.value()) {
				r.fail("assertion failed")
			}
		})
	case "ERROR":
		r.fail(strconv.Quote(r.asText(r.value())))
	default:
		return false
	}
	return true
}

// otherDirective runs a directive whose name a macro may take. It returns false for any other word.
func (r *reader) otherDirective(directive string) bool {
	switch directive {
	case "PRINT":
		r.print()
	case "MAPCHAR":
		r.mapCharacters()
	case "RANDOMIZE":
		r.generator.seed(uint32(r.asInt(r.value())))
	case "ASM":
		r.assembleString()
	case "CPU":
		if r.within(0, 1, "CPU's range of 0 to 1") == 1 {
			r.leaveOut("CPU 1", "the BBC Micro's processor has no 65C02 instructions")
		}
	case "PUTFILE", "PUTTEXT", "PUTBASIC":
		r.leaveOut(directive, "it makes no disc images, so remove this line")
	case "SOURCELINE":
		r.leaveOut(directive, "errors always name the real file and line, so remove this line")
	default:
		return false
	}
	return true
}

// leaveOut fails on a feature of BeebAsm that the manual lists as left out.
func (p *pass) leaveOut(feature, advice string) {
	p.fail(feature + " is left out of this assembler; " + advice)
}

// align moves the current address on to a multiple of n.
func (r *reader) align(n int) {
	if n == 0 || n&(n-1) != 0 {
		r.fail("ALIGN takes a power of two")
		return
	}
	r.skipTo((r.pc + n - 1) &^ (n - 1))
}

// addressRange reads "start, end", where end is the address after the last byte.
func (r *reader) addressRange() (start, end int) { return r.rangeFrom(r.value()) }

// rangeFrom reads the rest of a range whose start has been read.
func (r *reader) rangeFrom(first value) (start, end int) {
	start = r.fit(first, 0, memorySize-1, "an address")
	r.expect(",")
	end = r.endAddress()
	if end < start {
		r.fail("the block ends at " + hex(end) + ", before it starts at " + hex(start))
		end = start
	}
	r.work += end - start
	return start, end
}

// save notes a range of memory. BeebAsm's execution and load addresses are accepted and ignored.
func (r *reader) save() {
	first := r.value()
	name := first.text
	if first.isText {
		r.expect(",")
		first = r.value()
	}
	start, end := r.rangeFrom(first)
	r.snapshots = append(r.snapshots, snapshot{r.at, name, start, r.memory.contents(start, end)})
	for r.accept(",") {
		r.number()
	}
}

// mapCharacters reads "character, code" or "first, last, code", and sets the codes that strings store.
func (r *reader) mapCharacters() {
	const printable = "the printable characters"
	first := r.within(' ', '~', printable)
	last := first
	r.expect(",")
	next := r.value()
	if r.accept(",") {
		last = r.fit(next, first, '~', printable+" from "+hex(first))
		next = r.value()
	}
	code := r.fit(next, 0, math.MaxUint8, "a byte")
	for c := first; c <= last; c++ {
		r.characterCodes[byte(c)] = byte(code + c - first)
	}
	r.work += max(last-first, 0)
}

// assembleString assembles the instruction in a string.
func (r *reader) assembleString() {
	text := trimSpace(r.asText(r.value()))
	r.work += len(text)
	tokens := lex(text)
	if len(tokens) > 0 && encodings()[tokens[0].word] == nil {
		tokens = lexJoined(text, documentedMnemonics())
	}
	inner := reader{r.pass, tokens}
	if !inner.instruction(inner.next().word) {
		r.fail(strconv.Quote(text) + " is not an instruction")
	}
	inner.end()
}

// print adds a line to the program's printed output.
func (r *reader) print() {
	var line strings.Builder
	for !r.atEnd() && r.spend(0, 0) {
		if r.accept(",") {
			continue
		}
		item := r.printItem()
		r.work += len(item)
		line.WriteString(item)
	}
	r.printed = append(r.printed, line.String())
}

// printItem reads one item of a PRINT, and returns its text. A number is followed by a space.
func (r *reader) printItem() string {
	switch {
	case r.accept("~"):
		return "&" + r.hexDigits(r.value()) + " "
	case r.accept("FILELINE$"):
		return r.at.String()
	case r.accept("CALLSTACK$"):
		var stack strings.Builder
		stack.WriteString(r.at.String())
		for _, at := range slices.Backward(r.callers) {
			fmt.Fprintf(&stack, "\n%v", at)
		}
		return stack.String()
	}
	v := r.value()
	if v.isText {
		return v.text
	}
	return v.String() + " "
}
