package probe_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/game/probe"
)

// The probe must report a write to every byte that the processor changes.
func TestEveryWriteOfEveryOpcodeIsSeen(t *testing.T) {
	const start, filler = 0x2000, 0x35
	writers := map[string]bool{}
	for code := range 256 {
		m, err := bbc.New(make([]byte, bbc.ROMSize))
		require.NoError(t, err)
		require.NoError(t, m.Load(0, bytes.Repeat([]byte{filler}, bbc.RAMSize)))
		require.NoError(t, m.Load(start, []byte{byte(code), 0x70, 0x30}))
		m.SetRegisters(emu.Registers{PC: start, A: 0xC3, X: 1, Y: 2, S: 0xF0})
		name := emu.Decode(byte(code)).Name
		before := m.RAM()
		step := probe.Before(m)
		m.Step()
		step.After(m)
		for addr, now := range m.RAM() {
			if now != before[addr] {
				_, seen := step.Touches(uint16(addr), uint16(addr), probe.Write)
				assert.True(t, seen, "&%02X (%s) wrote to &%04X", code, name, addr)
				writers[name] = true
			}
		}
	}
	assert.Len(t, writers, 8+12+4, "the stores, those that modify, and those that push")
}
