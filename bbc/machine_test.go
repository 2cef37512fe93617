package bbc_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
)

func TestMemoryMap(t *testing.T) {
	small := append([]byte{0x14}, make([]byte, bbc.ROMSize/2-1)...)
	m, at := boot(t, `
		POKE &7FFF, 1
		POKE &FE30, 15 : POKE &8000, 9 : LDA &8000 : STA 0
		POKE &FE30, 14 : LDA &A000 : STA 1
		POKE &FE30, 3 : LDA &8000 : STA 2
		POKE &C000, 9 : LDA &C000 : STA 3
		LDA &FD00 : STA 4 : LDA &FE80 : STA 5`, bytes.Repeat([]byte{0x15}, bbc.ROMSize), small)
	arrive(t, m, at["done"])
	assert.Equal(t, []byte{0x15, 0x14, 0xFF, 0xA9, 0xFF, 0xFE}, m.RAM()[:6])
	assert.EqualValues(t, 1, m.Peek(0x7FFF))
	assert.ErrorContains(t, m.Load(0x7FFF, []byte{1, 2}), "past the end of RAM")
}

func TestROMsOfTheWrongSizeAreRefused(t *testing.T) {
	rom := make([]byte, bbc.ROMSize)
	_, err := bbc.New(rom[1:])
	assert.ErrorContains(t, err, "16383")
	_, err = bbc.New(rom, make([]byte, bbc.ROMSize+1))
	assert.ErrorContains(t, err, "16385")
	_, err = bbc.New(rom, make([][]byte, 17)...)
	assert.ErrorContains(t, err, "16 slots")
}

// The Advanced User Guide lists which devices are on the 1 MHz clock. An access
// to one takes one extra cycle or two, by where in that clock it starts.
func TestSlowDevicesStretchTheClock(t *testing.T) {
	for addr, slow := range map[int]bool{
		0xFC00: true, 0xFDFF: true, 0xFE00: true, 0xFE08: true, 0xFE10: true, 0xFE20: false, 0xFE30: false,
		0xFE42: true, 0xFE62: true, 0xFE80: false, 0xFEA0: false, 0xFEC0: true, 0xFEE0: false, 0xFF00: false,
	} {
		m, at := boot(t, fmt.Sprintf("BIT &FE62 : .even LDA %d : .evenEnd BIT &FE62 : BIT 0 : .odd LDA %[1]d", addr))
		even := cyclesBetween(t, m, at["even"], at["evenEnd"])
		odd := cyclesBetween(t, m, at["odd"], at["done"])
		want := []uint64{4, 4}
		if slow {
			want = []uint64{6, 5}
		}
		assert.Equal(t, want, []uint64{even, odd}, "&%04X", addr)
	}
}

func TestVerticalSyncTicksWithNobodyWatching(t *testing.T) {
	for mode, want := range map[string]uint64{"MODE4 1": 40_000, "MODE4 0": 39_936, "MODE7": 40_000} {
		m, at := boot(t, mode+": .loop VSYNC : JMP loop")
		m.Run(10 * field)
		start := arrive(t, m, at["loop"])
		for range 1000 {
			m.Step()
			arrive(t, m, at["loop"])
		}
		assert.InDelta(t, 1000*want, m.Cycles()-start, 10, mode) // the polling loop's length
	}
}

func TestKeyboard(t *testing.T) {
	m, at := boot(t, `
		POKE &FE4C, 4 : LATCH 11 : POKE &FE4D, &7F
		.wait LDA &FE4D : LSR A : BCC wait
		LATCH 3 : POKE &FE43, &7F
		LDX #&7F : .scan STX &FE4F : LDA &FE4F : AND #&80 : STA 0,X : DEX : BPL scan`)
	m.SetKey(bbc.KeyShift, true)
	m.SetBreakpoint(at["done"], true)
	require.True(t, m.Run(field), "SHIFT raises no interrupt")
	s, _, _ := bbc.KeyFor('s')
	m.SetKey(s, true)
	arrive(t, m, at["done"])
	want := make([]byte, 0x80)
	want[0x00], want[0x51] = 0x80, 0x80
	assert.Equal(t, want, m.RAM()[:0x80])
}

// The numbers are the negative INKEY codes of the User Guide.
func TestKeyFor(t *testing.T) {
	for char, inkey := range map[rune]int{
		'a': -66, 'q': -17, ' ': -99, ';': -88, '\n': -74, '0': -40, '\\': -121, '\t': -97,
	} {
		key, shift, ok := bbc.KeyFor(char)
		assert.True(t, ok && !shift)
		assert.EqualValues(t, -1-inkey, key, "%q", char)
	}
	for char := ' '; char <= '~'; char++ {
		_, _, ok := bbc.KeyFor(char)
		assert.Equal(t, char != '`', ok, "%q", char)
	}
	_, _, ok := bbc.KeyFor('·')
	assert.False(t, ok)
}

func TestJoysticks(t *testing.T) {
	for control, cycles := range map[int]uint64{0x09: 20_000, 0x01: 8_000} {
		m, at := boot(t, fmt.Sprintf(`
			POKE &FEC0, %d : .started
			.wait LDA &FE4D : AND #&10 : BEQ wait
			.ended LDA &FEC1 : STA 0 : LDA &FEC2 : STA 1 : LDA &FE40 : STA 2`, control))
		m.SetAnalogue(1, 0x1234)
		m.SetFire(1, true)
		assert.InDelta(t, cycles, cyclesBetween(t, m, at["started"], at["ended"]), 20)
		arrive(t, m, at["done"])
		assert.Equal(t, []byte{0x12, 0x30, 0xDF}, m.RAM()[:3])
	}
}

func TestPeekDisturbsNothing(t *testing.T) {
	m, _ := boot(t, "MODE7 : POKE &FE64, 9 : POKE &FE65, 0 : POKE &FE68, 9 : POKE &FE69, 0")
	m.Run(3 * field)
	var before, after bbc.Snapshot
	m.Save(&before)
	for addr := range 1 << 16 {
		m.Peek(uint16(addr))
	}
	m.Save(&after)
	assert.True(t, before == after)
	assert.EqualValues(t, 0x60, m.Peek(0xFE6D), "both timers' flags are still set")
}
