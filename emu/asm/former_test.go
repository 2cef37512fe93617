package asm_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
)

func TestChangedBytesComeWithAWarning(t *testing.T) {
	const changed, kept = "a.asm:2: earlier versions of revs gave other bytes", "a.asm:2: BeebAsm rejects this"
	for _, c := range []struct{ source, bytes, warning string }{
		// These are BeebAsm's bytes.
		{"LDA #>T+1", "A958", changed},
		{"x = >T+1\nEQUB x", "58", changed},
		{"IF 0.5 : NOP : ENDIF : RTS", "60", changed},
		{"NOP : SKIP 2", "EA0000", changed},
		{"EQUB -1 >> 32", "00", changed},
		{"EQUB &FFFFFFFF MOD 10", "FF", changed},
		{"EQUB 8^(1/3)", "02", changed},
		{"{ y = T : EQUW y : .T }", "3457", changed},
		{"ORG &2000 : .a LDA b-a+253 : .b", "AD0001", changed},
		{"MACRO LAX n : EQUB n : ENDMACRO : LAX 3", "03", changed},
		{"NOP : SAVE 0, 1 : CLEAR 0, 1", "EA", changed},
		// These are the bytes of earlier versions.
		{"LDA #<&12FF+1 : LDA #>&12FF+1", "A900A913", kept},
		{"LDA #>T-100", "A956", kept},
		{"ASSERT 0.5 : NOP", "EA", kept},
		{"EQUB %1__0", "02", kept},
		{"EQUD 2^32+1", "01000000", kept},
		// The two readings agree on these.
		{"LDA #<T+1 : LDA #>T : LDA #-1", "A935A957A9FF", ""},
		{"NOP : ORG &70 : SKIP 2", "EA", ""},
		{"NOP : SKIP 1 : SAVE 0, P%", "EA00", ""},
	} {
		program, err := assemble("T = &5734\n" + c.source)
		require.NoError(t, err, c.source)
		assert.Equal(t, c.bytes, fmt.Sprintf("%X", program.Code), c.source)
		if c.warning == "" {
			assert.Empty(t, program.Warnings, c.source)
		} else if assert.Len(t, program.Warnings, 1, c.source) {
			assert.ErrorContains(t, program.Warnings[0], c.warning, c.source)
		}
	}
}

func TestAnIncludedFileIsLookedForBesideTheMainOneFirst(t *testing.T) {
	program, err := asm.Assemble(fstest.MapFS{
		"src/main.asm":  {Data: []byte(`INCLUDE "lib/a.asm"`)},
		"src/lib/a.asm": {Data: []byte(`INCBIN "lib/one" : INCBIN "two"`)},
		"src/lib/one":   {Data: []byte{1}},
		"src/lib/two":   {Data: []byte{2}},
	}, "src/main.asm")
	require.NoError(t, err)
	assert.Equal(t, []byte{1, 2}, program.Code)
	assert.Empty(t, program.Warnings)
}
