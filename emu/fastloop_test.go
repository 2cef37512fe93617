package emu_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu"
)

// rig is a made-up machine, with a slow device, a ROM and a timer that
// interrupts. It keeps a hash of every access that it sees, and of its time.
type rig struct {
	cpu  emu.CPU
	core *emu.Core
	seen uint64
}

func (r *rig) note(value uint16) { r.seen = r.seen*1099511628211 ^ r.cpu.Cycles<<16 ^ uint64(value) }

// deferredAddr is the register whose writes may reach the rig late.
const deferredAddr = 0x8800

func (r *rig) Stretch(addr uint16) uint64 {
	if addr == deferredAddr {
		return 0
	}
	return r.cpu.Cycles & 1
}

func (r *rig) Read(addr uint16) byte {
	r.note(addr)
	r.cpu.IRQ = false
	return byte(r.seen >> 20)
}

// Write stores the byte below &8000, where a guarded page is RAM.
func (r *rig) Write(addr uint16, value byte) {
	r.note(addr ^ uint16(value))
	if addr < 0x8000 {
		r.cpu.Mem[addr] = value
	}
}

func (r *rig) Wake() {
	r.note(0)
	r.cpu.IRQ = r.seen>>30&3 == 0
	r.core.WakeAt(r.cpu.Cycles + 1 + r.seen>>32%300)
}

func newRig(cpu *emu.CPU) *rig {
	r := &rig{cpu: *cpu}
	r.core = emu.NewCore(&r.cpu, r)
	for page := 0x80; page < 0x100; page += 8 {
		r.core.SetPage(byte(page), emu.Device)
		r.core.SetPage(byte(page+1), emu.Guarded)
	}
	r.core.DeferWrites(deferredAddr)
	r.core.WakeAt(50)
	return r
}

func TestTheFastLoopEqualsTheStepper(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	start := new(emu.CPU)
	for round := range 150 {
		for i := range start.Mem {
			start.Mem[i] = byte(random.Uint32())
			if op := emu.Decode(start.Mem[i]); op.Name == "JAM" || !op.Documented && round%4 != 0 {
				start.Mem[i] = 0xD8 // CLD, so that the fast loop gets plenty to do
			}
		}
		fast, slow := newRig(start), newRig(start)
		for range 200 {
			r := random.Uint64()
			fast.cpu.Registers = emu.Registers{
				PC: uint16(r),
				A:  byte(r >> 16),
				X:  byte(r >> 24),
				Y:  byte(r >> 32),
				S:  byte(r >> 40),
				P:  byte(r>>48) & 0xCF, // bits 4 and 5 are kept clear
			}
			slow.cpu.Registers = fast.cpu.Registers
			until := fast.cpu.Cycles + random.Uint64N(200)
			fast.core.Run(until)
			for slow.cpu.Cycles < until {
				slow.core.Step()
			}
			require.Equal(t, slow.cpu.Registers, fast.cpu.Registers, "round %d", round)
			require.Equal(t, slow.cpu.Cycles, fast.cpu.Cycles, "round %d", round)
			require.Equal(t, slow.seen, fast.seen, "round %d: the bus saw something else", round)
		}
		require.True(t, fast.cpu == slow.cpu, "round %d: memory differs", round)
	}
}
