package asm

import (
	"iter"
	"slices"
	"sync"
)

const pastTheEnd = "this runs past the end of memory at &FFFF"

// cell is what is known of one address during a pass.
type cell struct {
	content
	padding bool // whether it was skipped over, straight after assembled bytes
	guarded bool
	copied  bool // whether COPYBLOCK has copied it elsewhere
	// span is the index in the pass's spans of the line that made the byte, if it is filled.
	span int32
}

// content is the part of a cell that a SAVE keeps.
type content struct {
	value   byte
	filled  bool // whether it holds an assembled byte
	touched bool // whether it has been filled, skipped or cleared
}

// memory is the address space that is being assembled.
type memory [memorySize]cell

// spareMemory holds address spaces that can be used again. Three programs are assembled to start a game, and
// fresh memory for each would slow that noticeably.
var spareMemory = sync.Pool{New: func() any { return new(memory) }}

// contents returns a copy of what a range holds.
func (m *memory) contents(start, end int) []content {
	contents := make([]content, end-start)
	for i := range contents {
		contents[i] = m[start+i].content
	}
	return contents
}

// emit assembles bytes at the current address, and moves past them.
func (p *pass) emit(bytes ...byte) {
	if p.pc+len(bytes) > memorySize {
		p.fail(pastTheEnd)
		return
	}
	p.recordSpan(bytes)
	for _, b := range bytes {
		old := p.memory[p.pc]
		switch {
		case old.guarded:
			p.failAtGuard(p.pc)
		case old.filled:
			p.fail(hex(p.pc) + " already holds code; move this, or CLEAR that first")
		case old.copied && !old.touched:
			p.warnings.add(p.at, "an earlier COPYBLOCK copied zeros from here, where BeebAsm would copy this "+
				"line's bytes; move the COPYBLOCK after it")
		}
		assembled := content{value: b, filled: true, touched: true}
		p.memory[p.pc] = cell{content: assembled, guarded: old.guarded, span: p.latestSpan()}
		p.pc++
	}
	p.work += len(bytes)
}

func (p *pass) failAtGuard(addr int) {
	before := len(p.errors)
	p.fail("this reaches the GUARD at " + hex(addr))
	if len(p.errors) > before {
		p.errors[before] = &GuardError{Address: uint16(addr), fault: p.errors[before]}
	}
}

func (p *pass) latestSpan() int32 { return int32(len(p.spans) - 1) }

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

// skipTo moves the current address on to addr, without assembling anything.
func (p *pass) skipTo(addr int) {
	if addr < p.pc || addr > memorySize {
		p.fail("cannot skip from " + hex(p.pc) + " to " + hex(addr))
		return
	}
	p.work += addr - p.pc
	p.recordSpan(nil)
	for ; p.pc < addr; p.pc++ {
		c := &p.memory[p.pc]
		if c.guarded {
			p.failAtGuard(p.pc)
		}
		c.touched = true
		if !c.filled && p.pc > 0 && p.memory[p.pc-1].inProgram() {
			c.padding = true
			c.span = p.latestSpan()
		}
	}
}

func (c cell) inProgram() bool { return c.filled || c.padding }

// clearRange erases the bytes and the guards from start up to end.
func (p *pass) clearRange(start, end int) {
	for addr := start; addr < end; addr++ {
		p.memory[addr] = cell{content: content{touched: true}}
	}
}

// copyRange copies the bytes from start up to end over those at to. The two ranges may overlap.
func (p *pass) copyRange(start, end, to int) {
	if to+end-start > memorySize {
		p.fail(pastTheEnd)
		return
	}
	p.recordSpan(nil)
	source := slices.Clone(p.memory[start:end])
	for addr := start; addr < end; addr++ {
		p.memory[addr].copied = true
	}
	for i, c := range source {
		guarded := p.memory[to+i].guarded
		if guarded {
			p.failAtGuard(to + i)
		}
		p.memory[to+i] = cell{
			content: content{value: c.value, filled: c.filled, touched: true},
			padding: !c.filled,
			guarded: guarded,
			span:    p.latestSpan(),
		}
	}
}

// snapshot is a range of memory, as it was at a SAVE.
type snapshot struct {
	at    Position
	name  string
	start int
	cells []content
}

// saved returns the bytes of a SAVE. An address that the source had not yet come to gives its last byte.
func (p *pass) saved(s snapshot) Saved {
	p.at = s.at
	var code []byte
	for i, c := range s.cells {
		last := p.memory[s.start+i]
		changedLater := c.value != last.value && !p.options.MemoryOnly
		if !c.touched || changedLater && p.readsFormerly(changeSave) {
			c = last.content
		}
		code = append(code, c.value)
	}
	return Saved{Name: s.name, Origin: uint16(s.start), Code: code}
}

// everything returns all that was assembled, for source that has no SAVE.
func (p *pass) everything() Saved {
	start, end := 0, memorySize
	for end > 0 && !p.memory[end-1].inProgram() {
		end--
	}
	for start < end && !p.memory[start].inProgram() {
		start++
	}
	if start < end && p.memory[end-1].padding && !p.options.MemoryOnly {
		p.at = p.spans[p.memory[end-1].span].at
		for p.readsFormerly(changeLastSkip) && start < end && !p.memory[end-1].filled {
			end--
		}
	}
	return p.saved(snapshot{start: start, cells: p.memory.contents(start, end)})
}

// Placed is a byte that memory holds when the assembly ends.
type Placed struct {
	Byte
	// Copied reports whether COPYBLOCK copied the byte to another address.
	Copied bool
}

// placedCell is a cell that is part of the program, with its address.
type placedCell struct {
	cell
	address uint16
}

// Memory returns the bytes that memory holds when the assembly ends, in order of address. Unlike
// [Program.Bytes], it shows the work of COPYBLOCK and CLEAR, and has a zero for each address that was
// skipped straight after assembled bytes.
func (p *Program) Memory() iter.Seq[Placed] {
	return func(yield func(Placed) bool) {
		for _, c := range p.cells {
			s := p.spans[c.span]
			if !yield(Placed{Byte{Position: s.at, Address: c.address, Value: c.value, Call: s.call}, c.copied}) {
				return
			}
		}
	}
}
