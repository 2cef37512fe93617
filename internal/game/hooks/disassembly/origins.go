package disassembly

import (
	"slices"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/hooks"
	"github.com/revs-emu/revs/internal/game/probe"
)

// half says what a byte of the track becomes when the hook runs. It is either half of an address, or an opcode.
type half struct {
	address uint16
	high    bool
	opcode  string // the opcode's mnemonic, or "" for half of an address
}

// unknown is the origin of a value that was computed, or that did not come from the track.
const unknown = 0

// tracer follows bytes from the track, through the registers and memory. A byte's origin is its address in the track.
type tracer struct {
	registers map[byte]uint16   // the origin of the value in A, X and Y, by the register's letter
	memory    map[uint16]uint16 // the origin of the value at each address that has been written
	halves    map[uint16]half
}

// findHalves returns the meaning of each byte of the track that the hook used in a pointer, or copied into an
// instruction of the engine.
func findHalves(run *game.HookRun, patches []hooks.Patch) map[uint16]half {
	t := tracer{registers: map[byte]uint16{}, memory: map[uint16]uint16{}, halves: map[uint16]half{}}
	for _, step := range run.Steps {
		t.follow(step, run.Before)
	}
	for _, p := range patches {
		if !p.IsCode {
			continue
		}
		for _, in := range decodeRun(run.After, p.Address, len(p.After)) {
			t.note(in.Addr, half{opcode: in.Name})
			if in.Mode.Size() == emu.Absolute.Size() {
				t.noteAddress(in.Addr+1, in.Operand)
			}
		}
	}
	// A hook that rewrites itself may have used a byte that the file does not hold.
	for origin, h := range t.halves {
		if h.opcode == "" && h.value() != run.Before[origin] {
			delete(t.halves, origin)
		}
	}
	return t.halves
}

// value returns the byte that half of an address stands for.
func (h half) value() byte {
	if h.high {
		return byte(h.address >> 8)
	}
	return byte(h.address)
}

// note gives a meaning to the origin of the byte at an address. An origin keeps the first meaning that it is given.
func (t *tracer) note(addr uint16, meaning half) {
	origin := t.memory[addr]
	if _, noted := t.halves[origin]; origin != unknown && !noted {
		t.halves[origin] = meaning
	}
}

// noteAddress notes that two bytes of memory hold an address.
func (t *tracer) noteAddress(at, address uint16) {
	t.note(at, half{address: address})
	t.note(at+1, half{address: address, high: true})
}

// follow updates the origins for one instruction. memory is a copy of RAM, from which its operand is read.
func (t *tracer) follow(step probe.Step, memory []byte) {
	op := emu.Decode(step.Code)
	last := op.Name[2] // For most instructions, this is the letter of the register that they use.
	if op.Mode == emu.IndirectY && game.InTrack(step.PC) {
		t.noteAddress(uint16(memory[step.PC+1]), step.Address-uint16(step.Y))
	}
	switch op.Name {
	case "LDA", "LDX", "LDY":
		t.registers[last] = t.originOfOperand(step, op)
	case "STA", "STX", "STY":
		t.memory[step.Address] = t.registers[last]
	case "TAX", "TAY", "TXA", "TYA":
		t.registers[last] = t.registers[op.Name[1]]
	case "INX", "INY", "DEX", "DEY", "TSX", "PLA":
		t.registers[last] = unknown
	default:
		if op.Mode == emu.Accumulator || slices.Contains([]string{"ADC", "SBC", "AND", "ORA", "EOR"}, op.Name) {
			t.registers['A'] = unknown
		}
		if step.Access&probe.Write != 0 {
			t.memory[step.Address] = unknown
		}
	}
}

// originOfOperand returns the origin of the value that an instruction loads.
func (t *tracer) originOfOperand(step probe.Step, op emu.Opcode) uint16 {
	addr := step.Address
	if op.Mode == emu.Immediate {
		addr = step.PC + 1
	}
	if origin, written := t.memory[addr]; written {
		return origin
	}
	if game.InTrack(addr) {
		return addr
	}
	return unknown
}
