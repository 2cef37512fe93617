package bbc_test

import (
	"bytes"
	"image"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu/asm"
)

const field = 40_000 // cycles

// prelude gives test programs a way to set up the screen as modes 4 and 7 do.
const prelude = `
MACRO POKE addr, value : LDA #value : STA addr : ENDMACRO
MACRO CRTC reg, value : POKE &FE00, reg : POKE &FE01, value : ENDMACRO
MACRO LATCH value : POKE &FE42, &0F : POKE &FE40, value : ENDMACRO
MACRO MODE4 interlace
	POKE &FE20, &88
	CRTC 9, 7 : CRTC 8, interlace : CRTC 7, 34 : CRTC 6, 32 : CRTC 4, 38 : CRTC 10, &20 : CRTC 12, &0B
	CRTC 3, &24 : CRTC 2, 49 : CRTC 1, 40 : CRTC 0, 63
	FOR n, 0, 15 : POKE &FE21, n * 16 + 7 * (1 - n DIV 8) : NEXT
ENDMACRO
MACRO MODE7
	POKE &FE20, &4B
	CRTC 9, 18 : CRTC 8, &93 : CRTC 7, 28 : CRTC 6, 25 : CRTC 5, 2 : CRTC 4, 30 : CRTC 10, &20 : CRTC 12, &28
	CRTC 3, &24 : CRTC 2, 51 : CRTC 1, 40 : CRTC 0, 63
ENDMACRO
MACRO VSYNC : LDA #2 : STA &FE4D : .wait BIT &FE4D : BEQ wait : ENDMACRO
ORG &C000
`

// boot makes a machine whose operating system is the source, followed by a
// loop at the symbol "done".
func boot(t *testing.T, source string, roms ...[]byte) (*bbc.Machine, map[string]uint16) {
	t.Helper()
	source = prelude + source + "\n.done JMP done : ORG &FFFC : EQUW &C000, done"
	program, err := asm.Assemble(fstest.MapFS{"test": {Data: []byte(source)}}, "test")
	require.NoError(t, err)
	m, err := bbc.New(program.Code, roms...)
	require.NoError(t, err)
	return m, program.Symbols
}

// arrive runs to an address, and returns the cycle count there.
func arrive(t *testing.T, m *bbc.Machine, addr uint16) uint64 {
	t.Helper()
	m.SetBreakpoint(addr, true)
	defer m.SetBreakpoint(addr, false)
	require.False(t, m.Run(m.Cycles()+10*bbc.ClockRate), "&%04X is never reached", addr)
	return m.Cycles()
}

// picture runs for some fields, and returns the last field with its corner at the origin.
func picture(m *bbc.Machine, fields uint64) *image.Paletted {
	var last image.Paletted
	m.OnField(func(p *image.Paletted) {
		last = *p
		last.Pix = bytes.Clone(p.Pix)
		last.Rect = p.Rect.Sub(p.Rect.Min)
	})
	m.Run(m.Cycles() + fields*field)
	m.OnField(nil)
	return &last
}

// cyclesBetween runs to one address and then to another, and returns the cycles between them.
func cyclesBetween(t *testing.T, m *bbc.Machine, from, to uint16) uint64 {
	t.Helper()
	start := arrive(t, m, from)
	return arrive(t, m, to) - start
}
