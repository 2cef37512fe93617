package emu

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// These tests look at what the translator keeps, since a wrong choice there only makes it slower.

const testOrigin = 0x2000

// newNativeCore returns a core that is about to run some code as native code.
func newNativeCore(t *testing.T, code ...byte) *Core {
	t.Helper()
	cpu := &CPU{Registers: Registers{PC: testOrigin}}
	copy(cpu.Mem[testOrigin:], code)
	core := NewCore(cpu, nil)
	require.NoError(t, core.UseNative(true))
	return core
}

// Revs swaps its drawing code in and out of screen memory at every visit to the menus.
func TestOnlyAByteThatIsOftenWrittenBecomesVolatile(t *testing.T) {
	const operand, writer = testOrigin + 1, testOrigin + 5
	for _, c := range []struct {
		cyclesBetweenWrites uint64
		isVolatile          bool
	}{
		{200_000, true},
		{20_000_000, false},
	} {
		core := newNativeCore(t,
			0xA9, 0x00, // LDA #0
			0x4C, 0x00, 0x20, // JMP &2000
			0xEE, 0x01, 0x20, // INC &2001
			0x4C, 0x00, 0x20, // JMP &2000
		)
		const writes = 5
		for range writes {
			core.cpu.PC = writer
			core.Run(core.cpu.Cycles + c.cyclesBetweenWrites)
		}
		assert.EqualValues(t, writes, core.cpu.A)
		assert.Equal(t, c.isVolatile, core.native.volatile[operand], "every %d cycles", c.cyclesBetweenWrites)
	}
}

func TestABlockServesTheBranchesWithinIt(t *testing.T) {
	const skipped, target = testOrigin + 3, testOrigin + 4
	core := newNativeCore(t,
		0xE8,       // INX
		0x30, 0x01, // BMI &2004
		0xC8,             // INY
		0x4C, 0x00, 0x20, // JMP &2000
	)
	require.True(t, core.native.translate(testOrigin))
	assert.NotZero(t, core.native.entry(target))
	assert.Zero(t, core.native.entry(skipped))

	// A breakpoint drops every way in that leads to it, and no other.
	core.SetBreakpoint(skipped, true)
	assert.Zero(t, core.native.entry(testOrigin))
	assert.NotZero(t, core.native.entry(target))
}
