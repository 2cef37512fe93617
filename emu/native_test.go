package emu_test

import (
	"math/rand/v2"
	"runtime"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/emu/internal/execmem"
)

// useNative turns native code on, on the kind of host that has it.
func useNative(t testing.TB, core *emu.Core) {
	t.Helper()
	err := core.UseNative(true)
	require.Equal(t, execmem.Supported, err == nil, "%v", err)
}

// The random programs lie in these pages, and most of their addresses point there too. So they loop, and
// rewrite their own operands and opcodes all the time. The rig has a device at &8000 and a ROM at &8100.
var programPages = [][]byte{
	{0x02}, {0x02, 0x03}, {0x00, 0x01, 0x02}, {0x7F, 0x80, 0x81, 0x82}, {0xFF, 0x00}, {0x20, 0x21, 0x22, 0x23},
}

// writeRandomProgram fills some pages with documented instructions, and zero page with pointers to them.
func writeRandomProgram(random *rand.Rand, cpu *emu.CPU, pages []byte) {
	anyPage := func() byte {
		if random.IntN(4) == 0 {
			return byte(random.Uint32())
		}
		return pages[random.IntN(len(pages))]
	}
	for i := range cpu.Mem {
		cpu.Mem[i] = anyPage()
	}
	for _, page := range pages {
		for addr := int(page) << 8; addr < int(page)<<8+0xFE; {
			code := byte(random.Uint32())
			op := emu.Decode(code)
			isRare := !op.Documented || op.Name == "SED" || op.Name == "BRK" || op.Name == "RTI" || op.Name == "PLP"
			if op.Name == "JAM" || isRare && random.IntN(10) > 0 {
				continue
			}
			bytes := []byte{code, byte(random.Uint32()), anyPage()}
			if random.IntN(20) == 0 {
				bytes = []byte{code, deferredAddr & 0xFF, deferredAddr >> 8}
			}
			copy(cpu.Mem[addr:], bytes[:op.Mode.Size()])
			addr += op.Mode.Size()
		}
	}
}

// pair runs one program on two rigs: one by Run with native code, and the other by the stepper alone.
type pair struct {
	fast, slow  *rig
	breakpoints map[uint16]bool
	saved       emu.CPU
}

// disturb does something at random to both rigs, as a machine or a debugger might between two runs.
func (p *pair) disturb(random *rand.Rand, pages []byte) {
	addr := uint16(pages[random.IntN(len(pages))])<<8 | uint16(random.IntN(256))
	value := byte(random.Uint32())
	choice := random.IntN(40)
	isLost := emu.Decode(p.slow.cpu.Mem[p.slow.cpu.PC]).Name == "JAM"
	for _, r := range []*rig{p.fast, p.slow} {
		switch {
		case choice < 16 || isLost:
			r.cpu.PC = addr
			r.cpu.P = value &^ (emu.FlagD | 0x30) // Bits 4 and 5 are kept clear.
		case choice == 16:
			p.saved = r.cpu
		case choice < 20:
			r.cpu = p.saved
			r.core.MemoryChanged(0, 0xFFFF)
			r.core.WakeAt(r.cpu.Cycles + 1 + uint64(value))
		case choice == 20:
			r.cpu.Mem[addr] = value
			r.core.MemoryChanged(addr, addr)
		case choice == 21:
			r.core.SetBreakpoint(addr, true)
			p.breakpoints[addr] = true
		case choice == 22 && p.breakpoints[r.cpu.PC]:
			r.core.SetBreakpoint(r.cpu.PC, false)
			defer delete(p.breakpoints, r.cpu.PC)
		case choice == 23:
			r.cpu.NMI = true
		case choice == 24 && value < 60:
			r.core.SetPage(byte(addr>>8), []emu.Page{emu.RAM, emu.RAM, emu.RAM, emu.Guarded, emu.Device}[value%5])
		}
	}
}

// compareBackEnds runs a random program in random slices, and compares the whole state after each.
func compareBackEnds(t *testing.T, seed uint64, slices int) {
	random := rand.New(rand.NewPCG(seed, 3))
	pages := programPages[random.IntN(len(programPages))]
	p := &pair{breakpoints: map[uint16]bool{}}
	writeRandomProgram(random, &p.saved, pages)
	p.fast, p.slow = newRig(&p.saved), newRig(&p.saved)
	useNative(t, p.fast.core)
	for slice := range slices {
		p.disturb(random, pages)
		until := p.slow.cpu.Cycles + random.Uint64N(1<<random.IntN(11))
		finished := p.fast.core.Run(until)
		for p.slow.cpu.Cycles < until && !p.breakpoints[p.slow.cpu.PC] {
			p.slow.core.Step()
		}
		if p.fast.cpu != p.slow.cpu || p.fast.seen != p.slow.seen || finished != (p.slow.cpu.Cycles >= until) {
			t.Fatalf("seed %d, slice %d: native code gives %+v at cycle %d, and the stepper %+v at cycle %d",
				seed, slice, p.fast.cpu.Registers, p.fast.cpu.Cycles, p.slow.cpu.Registers, p.slow.cpu.Cycles)
		}
		if !finished {
			p.fast.core.Step()
			p.slow.core.Step()
		}
	}
}

func TestNativeCodeEqualsTheStepper(t *testing.T) {
	for seed := range uint64(300) {
		compareBackEnds(t, seed, 1000)
	}
}

func FuzzNativeCode(f *testing.F) {
	f.Add(uint64(1000), uint16(2000))
	f.Fuzz(func(t *testing.T, seed uint64, slices uint16) { compareBackEnds(t, seed, 500+int(slices)%4000) })
}

// rewriter is a program that never stops making new code. It copies a routine up through memory and calls each
// copy, so every address in turn is translated, overwritten, and given one opcode after another.
const rewriter = `
	ORG &200
.start
	LDA #4 : STA &71 : LDA #0 : STA &70
.next
	INC &72 : LDA &72 : AND #15 : TAX
	LDY #0
.fill
	LDA opcodes,X : STA (&70),Y : INY
	TYA : ADC &72 : STA (&70),Y : INY
	INX : CPY #40 : BNE fill
	LDA #&60 : STA (&70),Y
	JSR call
	CLC : LDA &70 : ADC #37 : STA &70 : BCC next
	INC &71 : BPL next
	JMP start
.call
	JMP (&70)
.opcodes
	FOR n, 0, 2
		EQUB &A9, &A2, &A0, &69, &E9, &29, &09, &49, &C9, &E0, &C0, &A5, &A6, &A4, &65, &25, &05
	NEXT`

func newRewriter(t testing.TB) *emu.CPU {
	t.Helper()
	program, err := asm.Assemble(fstest.MapFS{"rewriter": {Data: []byte(rewriter)}}, "rewriter")
	require.NoError(t, err)
	cpu := &emu.CPU{Registers: emu.Registers{PC: program.Origin, S: 0xFF}}
	copy(cpu.Mem[program.Origin:], program.Code)
	return cpu
}

// This runs for long enough to fill the memory for code, and to use up the credit for translating.
func TestAProgramThatRewritesItselfWithoutEnd(t *testing.T) {
	native, interpreted := newRewriter(t), newRewriter(t)
	core := emu.NewCore(native, nil)
	useNative(t, core)
	const cycles = 200_000_000
	core.Run(cycles)
	emu.NewCore(interpreted, nil).Run(cycles)
	require.True(t, *native == *interpreted)
}

func BenchmarkEndlessRewriting(b *testing.B) {
	const cycles = 100_000_000
	for _, way := range []string{"native", "interpreter"} {
		b.Run(way, func(b *testing.B) {
			cpu := newRewriter(b)
			core := emu.NewCore(cpu, nil)
			if way == "native" {
				useNative(b, core)
			}
			for b.Loop() {
				core.Run(cpu.Cycles + cycles)
			}
			b.ReportMetric(float64(b.N)*cycles/b.Elapsed().Seconds()/1e6, "MHz")
		})
	}
}

// An endless loop, with no device to wake, must let the collector stop the world while it runs.
func TestTheCollectorIsNotHeldUp(t *testing.T) {
	cpu := &emu.CPU{Registers: emu.Registers{PC: 0x2000}}
	copy(cpu.Mem[cpu.PC:], []byte{0x4C, 0x00, 0x20}) // JMP &2000
	core := emu.NewCore(cpu, nil)
	useNative(t, core)
	done := make(chan struct{})
	go func() {
		defer close(done)
		core.Run(4_000_000_000)
	}()
	collections := 0
	for isRunning := true; isRunning; collections++ {
		runtime.GC()
		select {
		case <-done:
			isRunning = false
		default:
		}
	}
	require.Greater(t, collections, 3)
}
