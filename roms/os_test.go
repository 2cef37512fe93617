package roms_test

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/game/typist"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/roms"
)

const (
	osrdch, oswrch, osword, osbyte = 0xFFE0, 0xFFEE, 0xFFF1, 0xFFF4

	caller = 0x2000 // a JSR to the call that is being tested
	idle   = 0x2003 // a loop, to which the call returns
	block  = 0x2100 // OSWORD's parameters

	opJSR, opJMP = 0x20, 0x4C
	centisecond  = bbc.ClockRate / 100
)

// host makes calls to an operating system.
type host struct {
	*bbc.Machine
	t *testing.T
}

// start starts an operating system, and leaves the machine in the idle loop.
func start(t *testing.T, os []byte) host {
	t.Helper()
	m, err := bbc.New(os, roms.Launcher().Code)
	require.NoError(t, err)
	m.Run(bbc.ClockRate) // by when the start-up beep is over
	h := host{m, t}
	h.runTo(roms.Launcher().Symbols["ready"])
	require.NoError(t, m.Load(idle, []byte{opJMP, idle & 0xFF, idle >> 8}))
	m.SetRegisters(emu.Registers{PC: idle, S: 0xFF})
	return h
}

// withBoth runs a test on our operating system, and on Acorn's, which shows that
// the test expects the right things.
func withBoth(t *testing.T, test func(t *testing.T, h host)) {
	t.Helper()
	t.Run("ours", func(t *testing.T) { test(t, start(t, roms.OS().Code)) })
	t.Run("OS 1.20", func(t *testing.T) { test(t, start(t, gametest.OS120(t))) })
}

func (h host) runTo(addr uint16) {
	h.t.Helper()
	h.SetBreakpoint(addr, true)
	if timedOut := h.Run(h.Cycles() + 5*bbc.ClockRate); timedOut {
		h.t.Fatalf("&%04X is never reached; the screen has %q", addr, h.Text())
	}
	h.SetBreakpoint(addr, false)
}

// begin sets up a call, and leaves the machine about to make it.
func (h host) begin(entry uint16, a, x, y byte) {
	h.t.Helper()
	h.runTo(idle)
	require.NoError(h.t, h.Load(caller, []byte{opJSR, byte(entry), byte(entry >> 8)}))
	h.SetRegisters(emu.Registers{PC: caller, A: a, X: x, Y: y, S: 0xFF})
}

// call makes a call, and returns the registers that it leaves.
func (h host) call(entry uint16, a, x, y byte) emu.Registers {
	h.t.Helper()
	h.begin(entry, a, x, y)
	h.runTo(idle)
	require.EqualValues(h.t, 0xFF, h.Registers().S, "the stack is balanced")
	return h.Registers()
}

// word makes an OSWORD call, and returns the memory that starts at its parameters.
func (h host) word(call byte, parameters ...byte) []byte {
	h.t.Helper()
	require.NoError(h.t, h.Load(block, parameters))
	h.call(osword, call, block&0xFF, block>>8)
	return h.RAM()[block:]
}

func (h host) print(text string) {
	h.t.Helper()
	for _, char := range []byte(text) {
		r := h.call(oswrch, char, 1, 2)
		require.Equal(h.t, []byte{char, 1, 2}, []byte{r.A, r.X, r.Y}, "OSWRCH keeps the registers")
	}
}

func (h host) wait(centiseconds uint64) { h.Run(h.Cycles() + centiseconds*centisecond) }

func (h host) typeText(text string) {
	var keys typist.Typist
	require.NoError(h.t, keys.Type(text))
	for keys.Waiting() > 0 {
		keys.Tick(h.Machine)
		h.wait(1)
	}
}

// drain reads what is in the keyboard buffer.
func (h host) drain() (text string) {
	for r := h.call(osbyte, 129, 0, 0); r.Y == 0; r = h.call(osbyte, 129, 0, 0) {
		text += string(rune(r.X))
	}
	return text
}

func TestScreen(t *testing.T) {
	withBoth(t, func(t *testing.T, h host) {
		h.print("gone\x16\x07one\r\ntwoo\x7F\x1F\x26\x02wrap\x1F\x63\x00!\x0B\x09^\x1E\x08\x0A")
		h.print("\x1F\x05\x05#_`\x08\x08\x08\x08<\x17\x00\x0A\x20\x00\x00\x00\x00\x00\x00\x07\x00\x1F\x00\x06\x81red")
		rows := strings.Join(h.Text(), "\n")
		assert.Contains(t, rows, "one\ntwo\n    ↑"+strings.Repeat(" ", 33)+"wr\nap!\n")
		assert.Contains(t, rows, "\n    <#_£\n red\n")
		h.print("\x0Ctop\r\nnext\x1F\x00\x18last\n!")
		text := h.Text()
		assert.Equal(t, []string{"next", "last", "    !"}, []string{text[0], text[23], text[24]}, "it scrolls")
	})
}

func TestTyping(t *testing.T) {
	withBoth(t, func(t *testing.T, h host) {
		assert.True(t, h.CapsLock())
		h.call(osbyte, 4, 1, 0)
		for _, text := range []string{
			"Quick brown fox,",
			"JUMPS over; lazy DOG.",
			"0123456789!\"#$%&'()",
			"-=^~\\|@[{_;+:*]}<>/?\t\x7F",
		} {
			h.typeText(text)
			assert.Equal(t, text, h.drain())
		}
		h.typeText("£\n")
		assert.EqualValues(t, 0x60, h.call(osrdch, 0, 0, 0).A)
		r := h.call(osrdch, 0, 5, 6)
		assert.Equal(t, []byte{'\r', 5, 6, 0}, []byte{r.A, r.X, r.Y, r.P & emu.FlagC})

		h.typeText("lost")
		h.call(osbyte, 21, 0, 0)
		h.SetKey(bbc.KeyCopy, true)
		h.wait(70)
		h.SetKey(bbc.KeyCopy, false)
		assert.Equal(t, strings.Repeat("\u0087", 4), h.drain(), "once, and again at 50, 58 and 66 centiseconds")
	})
}

func TestEscape(t *testing.T) {
	withBoth(t, func(t *testing.T, h host) {
		h.typeText("\x1B")
		r := h.call(osrdch, 0, 0, 0)
		assert.Equal(t, []byte{27, emu.FlagC}, []byte{r.A, r.P & emu.FlagC})
		assert.EqualValues(t, 0xFF, h.call(osbyte, 126, 0, 0).X)
		assert.EqualValues(t, 0, h.call(osbyte, 126, 0, 0).X)

		assert.EqualValues(t, 0, h.call(osbyte, 200, 3, 0).X)
		assert.EqualValues(t, 3, h.call(osbyte, 200, 0, 0xFF).X)
		h.typeText("\x1B")
		assert.Empty(t, h.drain())
		assert.EqualValues(t, 0, h.call(osbyte, 126, 0, 0).X)
	})
}

func TestKeyScanAndClock(t *testing.T) {
	withBoth(t, func(t *testing.T, h host) {
		held := map[byte]bool{0x00: true, 0x51: true, 0x56: true, 0x62: true, 0x79: true}
		for key := range held {
			h.SetKey(bbc.Key(key), true)
		}
		for key := range byte(0x7A) {
			r := h.call(osbyte, 129, ^key, 0xFF)
			want := [2]byte{0, 0}
			if held[key] {
				want = [2]byte{0xFF, 0xFF}
			}
			assert.Equal(t, want, [2]byte{r.X, r.Y}, "key &%02X", key)
			assert.EqualValues(t, 129, r.A)
			h.SetKey(bbc.Key(key), false)
		}
		h.call(osbyte, 15, 1, 0)
		before := binary.LittleEndian.Uint32(h.word(1))
		assert.EqualValues(t, 0xFF, h.call(osbyte, 129, 44, 1).Y, "nothing is typed in three seconds")
		assert.InDelta(t, 300, binary.LittleEndian.Uint32(h.word(1))-before, 1)

		h.call(osbyte, 19, 0, 0)
		synced := h.Cycles()
		h.call(osbyte, 19, 0, 0)
		assert.InDelta(t, 2*centisecond, h.Cycles()-synced, 1000)
	})
}

func TestJoysticks(t *testing.T) {
	withBoth(t, func(t *testing.T, h host) {
		for _, bits := range []byte{0, 0x20, 8} {
			h.call(osbyte, 190, bits, 0)
			h.wait(2)
			for axis := range 4 {
				h.SetAnalogue(axis, uint16(axis+1)<<12|uint16(bits)<<4)
			}
			if bits == 8 { // Only this asks for quick conversions.
				h.wait(2)
			} else {
				h.wait(5)
			}
			for channel := byte(1); channel <= 4; channel++ {
				r := h.call(osbyte, 128, channel, 0)
				assert.Equal(t, uint16(channel)<<12|uint16(bits)<<4, uint16(r.Y)<<8|uint16(r.X))
			}
		}
		h.SetFire(0, true)
		assert.EqualValues(t, 1, h.call(osbyte, 128, 0, 0).X&3)
	})
}

// The sound routines access port B, which can swallow the converter's interrupt.
func TestConversionsOutliveALostInterrupt(t *testing.T) {
	h := start(t, roms.OS().Code)
	require.NoError(t, h.Load(block, []byte{
		0x78,                                     // SEI
		0xA9, 0x10, 0x2C, 0x4D, 0xFE, 0xF0, 0xFB, // Wait for the converter's flag.
		0x8D, 0x4D, 0xFE, // Clear it.
		0x58, 0x60, // CLI : RTS
	}))
	h.call(block, 0, 0, 0)
	h.SetAnalogue(0, 0x1200)
	h.wait(9)
	assert.EqualValues(t, 0x12, h.call(osbyte, 128, 1, 0).Y)
}

func TestGlyphs(t *testing.T) {
	h := start(t, roms.OS().Code)
	assert.Equal(t, []byte{'L', 0x60, 0x60, 0x60, 0x60, 0x60, 0x60, 0x7F, 0}, h.word(10, 'L')[:9])
	seen := map[string]bool{}
	for char := byte(' '); char <= 127; char++ {
		seen[string(h.word(10, char)[1:9])] = true
	}
	assert.Len(t, seen, 96, "every glyph is different")
	assert.Equal(t, make([]byte, 8), h.word(10, 200)[1:9])
}

func TestMissingCallsAreNamed(t *testing.T) {
	// Each call is its entry point, A and X.
	for want, call := range map[string][3]int{
		"OSBYTE 133": {osbyte, 133},
		"OSBYTE 0":   {osbyte, 0},
		"OSBYTE 2":   {osbyte, 2, 1},
		"OSWORD 100": {osword, 100},
		"VDU 25":     {oswrch, 25},
		"OSCLI":      {0xFFF7},
		"OSFILE":     {0xFFDD},
		"OSFIND":     {0xFFCE},
		"GSINIT":     {0xFFC2},
	} {
		h := start(t, roms.OS().Code)
		h.begin(uint16(call[0]), byte(call[1]), byte(call[2]), 0)
		h.runTo(roms.OS().Symbols["missingReported"])
		assert.Equal(t, want, h.Text()[0])
	}
}

func TestAnErrorIsShown(t *testing.T) {
	h := start(t, roms.OS().Code)
	require.NoError(t, h.Load(block, []byte("\x00\x01Oops\x00")))
	h.begin(block, 0, 0, 0)
	h.wait(5)
	assert.Contains(t, h.Text(), "Oops")
}
