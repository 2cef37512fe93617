package asm_test

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
)

func TestEachByteKnowsItsMacroCalls(t *testing.T) {
	program, err := assemble("MACRO A\nNOP\nENDMACRO\nMACRO B\nA : A\nENDMACRO\nB\nRTS")
	require.NoError(t, err)
	bytes := slices.Collect(program.Bytes())
	require.Len(t, bytes, 3)
	assert.Equal(t, []int{2, 5, 7}, []int{bytes[0].Line, bytes[0].Call.Line, bytes[0].Call.Outer.Line})
	assert.NotSame(t, bytes[0].Call, bytes[1].Call)
	assert.Same(t, bytes[0].Call.Outer, bytes[1].Call.Outer)
	assert.Nil(t, bytes[2].Call)
}

func TestLocalsAreNamedAsInBeebAsmsDumps(t *testing.T) {
	program, err := assemble("ORG 16\nMACRO M\n.m NOP\nENDMACRO\n" +
		".a { .b NOP : { .c NOP } }\nM\n.d\nFOR i,1,2 : .e NOP : NEXT")
	require.NoError(t, err)
	assert.Equal(t, []asm.Label{
		{Name: "a.b", Address: 16},
		{Name: "a._1.c", Address: 17},
		{Name: "_2.m", Address: 18},
		{Name: "d._i_1.e", Address: 19},
		{Name: "_i_2.e", Address: 20},
	}, program.Locals)
}

func TestSourceMayOverridePredefinedNames(t *testing.T) {
	options := asm.Options{Symbols: map[string]uint16{"a": 1, "b": 2}, Origin: 0x900}
	files := fstest.MapFS{
		"main.asm": {Data: []byte("EQUB a, b \\ a = 5\nINCLUDE \"b.asm\"")},
		"b.asm":    {Data: []byte("b = 7")},
	}
	program, err := options.Assemble(files, "main.asm")
	require.NoError(t, err)
	assert.Equal(t, []byte{1, 7}, program.Code)
	assert.EqualValues(t, 0x900, program.Origin)
	assert.Equal(t, map[string]uint16{"a": 1, "b": 7}, program.Symbols)
	assert.Equal(t, []string{"main.asm", "b.asm"}, program.Files)
}
