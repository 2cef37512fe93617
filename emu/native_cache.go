package emu

import (
	"encoding/binary"
	"slices"

	"github.com/revs-emu/revs/emu/internal/execmem"
	"github.com/revs-emu/revs/emu/internal/x86"
)

// This file keeps the translated blocks, joins them to each other, and forgets those that are out of date.

// The executable memory has three parts. Cold code handles the cases that seldom arise, so that the hot code
// is dense. The entries hold the offset of the block for each 6502 address, in four bytes, or 0 if there is none.
const (
	coldStart    = 0
	hotStart     = 2 << 20
	entriesStart = execmem.Size - 4<<16
	// roomForBlock is more than any block needs, of either kind of code.
	roomForBlock = 256 * maxInstructions
)

// maxVariants is the most opcodes for which there can be blocks at one address.
const maxVariants = 8

// translator holds one core's translations.
type translator struct {
	core      *Core
	memory    *execmem.Memory
	hot, cold x86.Assembler
	// entrance is the offset of the code that Go calls, and exit is that of the code that returns.
	entrance, exit int
	// credit is the number of cycles that have been run and not yet spent on translating.
	credit int
	// cyclesRun counts all the cycles that have been run. Unlike the CPU's count, it never goes back.
	cyclesRun uint64

	blocks [256][]span // by the page in which each starts
	links  []link
	waysIn []wayIn // those of the latest block
	// latestLink holds, for each 6502 address, one more than the index of the latest link that goes there.
	latestLink [1 << 16]int32
	// assumed holds the value that blocks have assumed for each byte that has trapCode. assumedIn says which
	// pages may have any.
	assumed   [1 << 16]byte
	assumedIn [256]bool
	// volatile marks the bytes that the program keeps writing. No block assumes their values again, so the
	// program can write them freely.
	volatile [1 << 16]bool
	// writtenLately marks the bytes whose writing has dropped a block, since cyclesRun was at latelySince.
	writtenLately [1 << 16]bool
	latelySince   uint64
}

// wayIn is an instruction at which a block can be entered, with the offset of its code.
type wayIn struct {
	pc     uint16
	offset int
}

// span is the 6502 code that a block was made from, starting at one of its ways in. It is shorter than a page.
type span struct{ first, last uint16 }

// link is a jump from a block to a 6502 address. It goes straight to that address's block while there is one,
// and otherwise to its fallback, which returns to Go.
type link struct {
	jump, fallback int32
	earlier        int32 // one more than the index of the link before it that goes to the same address
}

func newTranslator(core *Core, memory *execmem.Memory) *translator {
	// There is room for a program as large as Revs, so that running one allocates nothing.
	const usualLinks, usualBlocksInPage = 12_000, 96
	t := &translator{core: core, memory: memory, credit: mostCredit}
	t.links = make([]link, 0, usualLinks)
	t.waysIn = make([]wayIn, 0, maxInstructions)
	spans := new([256][usualBlocksInPage]span)
	for page := range t.blocks {
		t.blocks[page] = spans[page][:0]
	}
	clear(memory.Bytes[entriesStart:])
	t.forgetAll()
	return t
}

// entry returns the offset of the block for an address, or 0 if there is none.
func (t *translator) entry(pc uint16) int {
	return int(binary.LittleEndian.Uint32(t.memory.Bytes[entriesStart+4*int(pc):]))
}

// setEntry sends everything that goes to an address to a block, or back to Go if the offset is 0.
func (t *translator) setEntry(pc uint16, offset int) {
	binary.LittleEndian.PutUint32(t.memory.Bytes[entriesStart+4*int(pc):], uint32(offset))
	for n := t.latestLink[pc]; n != 0; n = t.links[n-1].earlier {
		l := t.links[n-1]
		t.credit -= cyclesPerTranslation / 16 // A program could make very many links to one place.
		if offset == 0 {
			t.hot.Aim(int(l.jump), int(l.fallback))
		} else {
			t.hot.Aim(int(l.jump), offset)
		}
	}
}

// translate makes a block for the code at an address, and reports whether it could.
func (t *translator) translate(pc uint16) bool {
	t.credit = min(t.credit, mostCredit)
	if t.credit < 0 || !t.canTranslate(pc) || t.countBlocksAt(pc) == maxVariants {
		return false
	}
	if t.cold.Next+roomForBlock > hotStart || t.hot.Next+roomForBlock > entriesStart {
		t.forgetAll()
	}
	last, instructions := t.writeBlock(pc)
	for _, way := range t.waysIn {
		page := way.pc >> 8
		t.blocks[page] = append(t.blocks[page], span{way.pc, last})
		t.setEntry(way.pc, way.offset)
	}
	t.credit -= instructions * cyclesPerTranslation
	return true
}

// canTranslate reports whether the instruction at an address may be in a block. Code in zero page and the
// stack is never translated, so that writes there need no check. Nor is code that might wrap round memory.
func (t *translator) canTranslate(pc uint16) bool {
	return pc >= firstTranslated && pc < 0xFFFD && t.core.stops[pc] == 0
}

const firstTranslated = stackPage + 0x100

func (t *translator) countBlocksAt(pc uint16) (count int) {
	for _, s := range t.blocks[pc>>8] {
		if s.first == pc {
			count++
		}
	}
	return count
}

// assume returns the byte at an address, and sets a trap to learn if it is written.
func (t *translator) assume(addr uint16) byte {
	t.core.traps[addr] |= trapCode
	t.assumed[addr] = t.core.cpu.Mem[addr]
	t.assumedIn[addr>>8] = true
	return t.assumed[addr]
}

// forget drops every block that was made from the byte at an address, and reports whether there was any.
// Their code stays in memory, out of reach, until the memory is full.
func (t *translator) forget(addr uint16) (found bool) {
	t.core.traps[addr] &^= trapCode
	holdsByte := func(s span) bool { return s.first <= addr && addr <= s.last }
	for _, page := range [...]byte{byte(addr >> 8), byte(addr>>8) - 1} {
		for {
			at := slices.IndexFunc(t.blocks[page], holdsByte)
			if at < 0 {
				break
			}
			// The blocks for different opcodes at one address are chained together, so they all go.
			first := t.blocks[page][at].first
			t.blocks[page] = slices.DeleteFunc(t.blocks[page], func(s span) bool { return s.first == first })
			t.setEntry(first, 0)
			found = true
		}
	}
	return found
}

// written deals with the program's write to a byte that has trapCode. The byte becomes volatile only if that
// happens twice in a short time. Otherwise code that is swapped in and out now and then would get ever slower.
func (t *translator) written(addr uint16) {
	const shortTime = 4_000_000 // in cycles
	if !t.forget(addr) {
		return
	}
	if t.cyclesRun-t.latelySince > shortTime {
		clear(t.writtenLately[:])
		t.latelySince = t.cyclesRun
	}
	t.volatile[addr] = t.writtenLately[addr]
	t.writtenLately[addr] = true
}

// everyByte has the lowest bit of each of eight bytes set.
const everyByte = 0x0101010101010101

// recheck drops the blocks that have assumed anything, in the pages of a range, that is no longer so.
func (t *translator) recheck(first, last uint16) {
	for page := int(first >> 8); page <= int(last>>8); page++ {
		if !t.assumedIn[page] {
			continue
		}
		memory := (*[256]byte)(t.core.cpu.Mem[page<<8:])
		assumed := (*[256]byte)(t.assumed[page<<8:])
		if *memory == *assumed {
			continue
		}
		traps := (*[256]byte)(t.core.traps[page<<8:])
		for i := 0; i < len(memory); i += 8 {
			differences := binary.LittleEndian.Uint64(memory[i:]) ^ binary.LittleEndian.Uint64(assumed[i:])
			isCode := binary.LittleEndian.Uint64(traps[i:]) & (trapCode * everyByte) / trapCode
			if differences&(isCode*0xFF) == 0 {
				continue
			}
			for j := i; j < i+8; j++ {
				if traps[j]&trapCode != 0 && memory[j] != assumed[j] {
					t.forget(uint16(page<<8 + j))
				}
			}
		}
		*assumed = *memory // Then the first comparison is enough next time, if the page holds only code.
	}
}

// forgetAll drops every block, and starts to fill the memory again.
func (t *translator) forgetAll() {
	t.links = t.links[:0]
	clear(t.latestLink[:])
	for page := range t.blocks {
		for _, s := range t.blocks[page] {
			t.setEntry(s.first, 0)
		}
		t.blocks[page] = t.blocks[page][:0]
		if t.assumedIn[page] {
			t.core.setTraps(byte(page), trapCode, false)
			t.assumedIn[page] = false
		}
	}
	t.cold = x86.Assembler{Code: t.memory.Bytes, Next: coldStart}
	t.hot = x86.Assembler{Code: t.memory.Bytes, Next: hotStart}
	t.writeDoors()
}
