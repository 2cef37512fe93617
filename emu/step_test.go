package emu_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu"
)

// spy is a bus that logs every access, and can pull an interrupt line.
type spy struct {
	cpu  emu.CPU
	core *emu.Core
	log  []string
	wake func()
}

const origin, irqHandler, nmiHandler = 0x0400, 0x9000, 0xA000

func newSpy(code ...byte) *spy {
	s := new(spy)
	s.core = emu.NewCore(&s.cpu, s)
	for page := range 256 {
		s.core.SetPage(byte(page), emu.Device)
	}
	s.cpu.PC, s.cpu.S = origin, 0xFF
	copy(s.cpu.Mem[origin:], code)
	s.cpu.Mem[0xFFFF], s.cpu.Mem[0xFFFB] = irqHandler>>8, nmiHandler>>8
	return s
}

func (s *spy) Stretch(uint16) uint64 { return 0 }
func (s *spy) Wake()                 { s.wake() }

func (s *spy) Read(addr uint16) byte {
	s.log = append(s.log, fmt.Sprintf("%04X", addr))
	return s.cpu.Mem[addr]
}

func (s *spy) Write(addr uint16, value byte) {
	s.log = append(s.log, fmt.Sprintf("%04X=%02X", addr, value))
	s.cpu.Mem[addr] = value
}

// The cycle counts published for the NMOS 6502, with no page crossed and no
// branch taken. A dash is a jam.
const publishedCycles = `
	76-8335532224466 25-8446624274477 66-8335542224466 25-8446624274477
	66-8335532223466 25-8446624274477 66-8335542225466 25-8446624274477
	2626333322224444 26-6444425255555 2626333322224444 25-5444424244444
	2628335522224466 25-8446624274477 2628335522224466 25-8446624274477`

func TestEveryOpcodeTakesItsPublishedTime(t *testing.T) {
	documented := 0
	for code, want := range strings.Join(strings.Fields(publishedCycles), "") {
		op := emu.Decode(byte(code))
		if op.Documented {
			documented++
		}
		s := newSpy(byte(code))
		if op.Mode == emu.Relative && code&0x20 == 0 {
			s.cpu.P = emu.FlagC | emu.FlagZ | emu.FlagV | emu.FlagN
		}
		s.core.Step()
		if want == '-' {
			assert.Equal(t, "JAM", op.Name)
			assert.EqualValues(t, origin, s.cpu.PC, "a jam goes nowhere")
			continue
		}
		assert.EqualValues(t, want-'0', s.cpu.Cycles, "%02X %s", code, op.Name)
		assert.Len(t, s.log, int(s.cpu.Cycles), "every cycle is an access")
	}
	assert.Equal(t, 151, documented)
}

// The patterns are those in appendix A of the MCS6500 hardware manual.
func TestBusAccesses(t *testing.T) {
	for name, c := range map[string]struct {
		code []byte
		want string
	}{
		"LDA abs,X in a page":     {[]byte{0xBD, 0x00, 0x20}, "0400 0401 0402 2002"},
		"LDA abs,X across a page": {[]byte{0xBD, 0xFF, 0x20}, "0400 0401 0402 2001 2101"},
		"STA abs,X":               {[]byte{0x9D, 0x00, 0x20}, "0400 0401 0402 2002 2002=77"},
		"INC abs,X":               {[]byte{0xFE, 0xFF, 0x20}, "0400 0401 0402 2001 2101 2101=00 2101=01"},
		"LDA zp,X wraps":          {[]byte{0xB5, 0xFF}, "0400 0401 00FF 0001"},
		"LDA (zp,X) wraps":        {[]byte{0xA1, 0xFD}, "0400 0401 00FD 00FF 0000 0000"},
		"JMP () stays in a page":  {[]byte{0x6C, 0xFF, 0x20}, "0400 0401 0402 20FF 2000"},
		"JSR":                     {[]byte{0x20, 0x00, 0x20}, "0400 0401 01FF 01FF=04 01FE=02 0402"},
		"RTS":                     {[]byte{0x60}, "0400 0401 01FF 0100 0101 0000"},
		"BRK":                     {[]byte{0x00}, "0400 0401 01FF=04 01FE=02 01FD=30 FFFE FFFF"},
		"BNE across a page":       {[]byte{0xD0, 0xF0}, "0400 0401 0402 04F2"},
	} {
		s := newSpy(c.code...)
		s.cpu.A, s.cpu.X = 0x77, 2
		s.core.Step()
		assert.Equal(t, c.want, strings.Join(s.log, " "), name)
	}
}

func TestWhenAnInterruptIsTaken(t *testing.T) {
	const nop, cli, sei, bne = 0xEA, 0x58, 0x78, 0xD0
	for name, c := range map[string]struct {
		code     []byte
		p        byte
		raisedIn uint64 // the cycle
		returnTo uint16
	}{
		"raised in the last cycle but one":   {[]byte{0xAD, 0, 0, nop, nop}, 0, 3, origin + 3},
		"raised in the last cycle":           {[]byte{0xAD, 0, 0, nop, nop}, 0, 4, origin + 4},
		"CLI lets one more instruction run":  {[]byte{cli, nop, nop}, emu.FlagI, 1, origin + 2},
		"SEI is too late to stop it":         {[]byte{sei, nop}, 0, 1, origin + 1},
		"a short branch looks only at first": {[]byte{bne, 0, nop, nop}, 0, 2, origin + 3},
		"and sees it then":                   {[]byte{bne, 0, nop, nop}, 0, 1, origin + 2},
		"a long branch looks again":          {[]byte{bne, 0xFC}, 0, 3, origin - 2},
	} {
		s := newSpy(c.code...)
		s.cpu.P = c.p
		s.wake = func() { s.cpu.IRQ = true }
		s.core.WakeAt(c.raisedIn)
		s.core.SetBreakpoint(irqHandler, true)
		require.False(t, s.core.Run(30), name)
		assert.Equal(t, c.returnTo, uint16(s.cpu.Mem[0x1FF])<<8|uint16(s.cpu.Mem[0x1FE]), name)
		assert.Zero(t, s.cpu.Mem[0x1FD]&0x10, "B is pushed clear")
	}
}

func TestNMITakesOverABRK(t *testing.T) {
	for raisedIn, want := range map[uint64]uint16{4: nmiHandler, 5: irqHandler} {
		s := newSpy(0x00)
		s.wake = func() { s.cpu.NMI = true }
		s.core.WakeAt(raisedIn)
		s.core.Step()
		assert.Equal(t, want, s.cpu.PC, "raised in cycle %d", raisedIn)
		assert.Equal(t, want == irqHandler, s.cpu.NMI, "still waiting")
	}
}

func TestDecimalModeDoesDecimalArithmetic(t *testing.T) {
	const adcImmediate, sbcImmediate = 0x69, 0xE9
	bcd := func(n int) byte { return byte(n/10<<4 | n%10) }
	cpu := new(emu.CPU)
	core := emu.NewCore(cpu, nil)
	run := func(opcode byte, a, b, carry int) (byte, bool) {
		cpu.Registers = emu.Registers{A: bcd(a), P: emu.FlagD | byte(carry)}
		cpu.Mem[0], cpu.Mem[1] = opcode, bcd(b)
		core.Step()
		return cpu.A, cpu.P&emu.FlagC != 0
	}
	for i := range 100 * 100 * 2 {
		a, b, carry := i/200, i/2%100, i%2
		got, carried := run(adcImmediate, a, b, carry)
		if got != bcd((a+b+carry)%100) || carried != (a+b+carry > 99) {
			t.Fatalf("%d + %d + %d gives %02X, carry %v", a, b, carry, got, carried)
		}
		got, carried = run(sbcImmediate, a, b, carry)
		if got != bcd((a-b+carry+99)%100) || carried != (a-b+carry > 0) {
			t.Fatalf("%d - %d with carry %d gives %02X, carry %v", a, b, carry, got, carried)
		}
	}
}

func TestRunStopsBeforeBreakpointsAndOddOpcodes(t *testing.T) {
	cpu := new(emu.CPU)
	core := emu.NewCore(cpu, nil)
	copy(cpu.Mem[:], []byte{0xE8, 0xE8, 0xE8, 0x1A, 0x00}) // INX three times, an undocumented NOP, BRK
	core.SetBreakpoint(2, true)
	core.StopAtOddOpcodes(true)
	for _, want := range []uint16{2, 3, 4} {
		require.False(t, core.Run(100))
		require.False(t, core.Run(100), "and stays there")
		assert.Equal(t, want, cpu.PC)
		core.Step()
	}
	assert.EqualValues(t, 3, cpu.X)
}
