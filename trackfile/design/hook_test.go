package design_test

import (
	"fmt"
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
		{"NOP : RTS : .count SKIP 2", "\xEA\x60\x00\x00", ""},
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

// A hook's SKIP stores zeros, where earlier versions stored nothing. That needs no warning as long as
// the rooms hold only zeros.
func TestSkippingTheRoomsChangesNoByte(t *testing.T) {
	for layout, rooms := range map[string]int{"plain": 5, "generated": 2} {
		build := func(code string) []byte {
			source := `layout = "` + layout + "\"\nhook = \"h.asm\"\n" + oval
			r, err := design.Build("x.toml", []byte(source), hookOptions(code, nil))
			require.NoError(t, err)
			return r.Track.Bytes()
		}
		each := fmt.Sprintf(`FOR n, 1, %d : room = "room" + STR$(n) : ORG EVAL(room) : RTS`, rooms)
		assert.Equal(t, build(each+" : NEXT"), build(each+` : SKIPTO EVAL(room + "End") : NEXT`), layout)
	}
}
