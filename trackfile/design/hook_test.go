package design_test

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/trackfile/design"
)

func TestAHookGivesItsBytesAndItsWarnings(t *testing.T) {
	for _, c := range []struct{ code, bytes, warning string }{
		{"\\ Note: gear1Power = the power\nINC gear1Power : RTS", "\xEE\x0F\x5A\x60", ""},
		{"INCLUDE \"inc/zp.asm\"\nLDA T : LDA T : RTS", "\xA5\x74\xA5\x74\x60", ""},
		{"IF 0\nT = 1\nENDIF\nLDA T : LDA T : RTS", "\xA5\x12\xA5\x12\x60", ""},
		{"ORG &900 : .a JMP a : COPYBLOCK a, P%, room1", "\x4C\x00\x09", ""},
		{"RTS\nLDA #>&5734+1", "\x60\xA9\x58", "dir/h.asm:2: earlier versions of revs gave other bytes"},
		{"RTS : NOP\nCOPYBLOCK room1, P%, P%", "\x60\xEA\x60\xEA", "dir/h.asm:2: earlier versions"},
		{"RTS : NOP\nCOPYBLOCK room1, P%, &900", "\x60\xEA", "dir/h.asm:2: this copies bytes to addresses"},
	} {
		r, err := design.Build("dir/x.toml", []byte("hook = \"h.asm\"\n"+oval), design.Options{
			Files:   fstest.MapFS{"h.asm": {Data: []byte(c.code)}, "inc/zp.asm": {Data: []byte("T = &74")}},
			Symbols: map[string]uint16{"T": 0x12},
		})
		require.NoError(t, err, c.code)
		assert.Contains(t, string(r.Track.Bytes()), c.bytes, c.code)
		if c.warning == "" {
			assert.Empty(t, r.Warnings, c.code)
		} else if assert.Len(t, r.Warnings, 1, c.code) {
			assert.Contains(t, r.Warnings[0], c.warning)
		}
	}
}
