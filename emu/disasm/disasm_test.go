package disasm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/emu/disasm"
)

func TestText(t *testing.T) {
	for code, want := range map[string]string{
		"\xB1\x70": "LDA (&70),Y", "\x0A": "ASL A", "\xD0\xFE": "BNE &2000", "\xB9\x70\x00": "LDA &0070,Y",
		"\xAD\x70\x00": `EQUB &AD, &70, &00 \ LDA &0070`, "\xEB\x01": `EQUB &EB, &01 \ SBC #&01`,
		"\x20\x00": "EQUB &20, &00", "": "",
	} {
		assert.Equal(t, want, disasm.Decode([]byte(code), 0x2000).String())
	}
}

func TestAssemblingTheTextGivesTheBytes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		code := make([]byte, 1+random.IntN(1500))
		for i := range code {
			code[i] = byte(random.Uint32())
			if random.IntN(4) == 0 {
				code[i] = 0 // zeros make addresses that could be shorter
			}
		}
		origins := []int{0, 1<<16 - len(code), random.IntN(1 << 15)} // branches wrap at both ends of memory
		origin := origins[round%len(origins)]
		var source strings.Builder
		fmt.Fprintf(&source, "ORG %d\n", origin)
		for at := 0; at < len(code); {
			in := disasm.Decode(code[at:], uint16(origin+at))
			fmt.Fprintln(&source, in)
			at += len(in.Bytes)
		}
		program, err := asm.Assemble(fstest.MapFS{"a": {Data: []byte(source.String())}}, "a")
		require.NoError(t, err)
		require.Equal(t, code, program.Code)
	}
}
