package game_test

import (
	"bytes"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// forEachEngine runs a test on scout and on both releases.
func forEachEngine(t *testing.T, test func(t *testing.T, engine *game.Engine)) {
	t.Helper()
	for _, name := range append([]string{game.Scout}, gametest.Engines...) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, gametest.Engine(t, name))
		})
	}
}

// hooked returns our circuit with some hook code at &58D0, past its vectors.
func hooked(t *testing.T, source string) *trackfile.Track {
	t.Helper()
	program, err := asm.Assemble(fstest.MapFS{"hook": {Data: []byte("ORG &58D0 : " + source)}}, "hook")
	require.NoError(t, err)
	data := gametest.Track(t, "Pinwheel").Bytes()
	copy(data[program.Origin-trackfile.Base:], program.Code)
	copy(data[trackfile.HookAddress-trackfile.Base:], []byte{0x4C, 0xD0, 0x58}) // JMP &58D0
	track, err := trackfile.Parse(data)
	require.NoError(t, err)
	track.FixChecksum()
	return track
}

func TestTheEngineSwapsTheTrackAndCallsItsHook(t *testing.T) {
	forEachEngine(t, func(t *testing.T, engine *game.Engine) {
		track := hooked(t, "INC &8F : RTS")
		g := gametest.StartWith(t, game.Config{Engine: engine, Track: track})
		g.SetBreakpoint(game.EngineAddress, true)
		require.False(t, g.Run(bbc.ClockRate))
		loaded := g.Machine.RAM()
		assert.True(t, bytes.HasPrefix(loaded[trackfile.LoadAddress:], track.Bytes()))
		assert.True(t, bytes.HasPrefix(loaded[game.EngineAddress:], engine.Code))

		g.Step()
		g.SetBreakpoint(trackfile.HookAddress, true)
		require.False(t, g.Run(2*bbc.ClockRate))
		ram := g.Machine.RAM()
		assert.Equal(t, track.Bytes()[:0x725], ram[trackfile.Base:][:0x725])
		assert.Equal(t, make([]byte, 4), ram[0x7800:0x7804], "the checksum has been counted down")
		g.Step()
		g.Wait(0.001)
		assert.Equal(t, ram[0x8F]+1, g.Machine.Peek(0x8F))
	})
}

func TestFaultsAreNamed(t *testing.T) {
	forEachEngine(t, func(t *testing.T, engine *game.Engine) {
		for source, want := range map[string]game.Fault{
			"NOP : BRK":             {game.FaultBRK, 0x58D1, "BRK at &58D1, in the track (offset &5D1 of its file)"},
			"LAX 0 : EQUB &12":      {game.FaultJam, 0x58D2, "opcode &12 jammed the processor at &58D2"},
			"NOP : .l DEX : JMP l":  {game.FaultHang, 0x58D1, "looping for 5 seconds at &58D1"},
			"SEI : .l BNE l: BEQ l": {game.FaultHang, 0, "looping for 5 seconds at &58D"},
			"JMP (&FFFC)":           {game.FaultReset, 0, "reset"},
			"LDA #133 : JMP &FFF4":  {game.FaultOSCall, 0, "called OSBYTE 133"},
		} {
			g := gametest.StartWith(t, game.Config{Engine: engine, Track: hooked(t, source)})
			require.False(t, g.Run(10*bbc.ClockRate), source)
			fault := g.Fault()
			assert.Equal(t, want.Kind, fault.Kind, source)
			assert.Contains(t, fault.Message, want.Message)
			assert.Equal(t, fault.Address, g.Machine.Registers().PC, source)
			if want.Address != 0 {
				assert.Equal(t, want.Address, fault.Address, source)
			}
			stopped := g.Cycles()
			g.Step()
			assert.False(t, g.Run(20*bbc.ClockRate))
			assert.Equal(t, stopped, g.Cycles(), "a fault is final")
		}
	})
}

func TestABadChecksumIsNamed(t *testing.T) {
	forEachEngine(t, func(t *testing.T, engine *game.Engine) {
		data := hooked(t, "BRK").Bytes()
		data[0x100]++
		track, err := trackfile.Parse(data)
		require.NoError(t, err)
		g := gametest.StartWith(t, game.Config{Engine: engine, Track: track})
		require.False(t, g.Run(3*bbc.ClockRate))
		assert.Equal(t, game.FaultChecksum, g.Fault().Kind)
		assert.Regexp(t, `checksum is (\w\w ){4}but the data gives`, g.Fault().Message)
		if engine.Name == game.Scout {
			assert.True(t, g.Menus.Shows("WRONG"))
		} else {
			assert.EqualValues(t, 0x795D, g.Fault().Address)
		}
	})
}

func TestWaitingForThePlayerIsNoHang(t *testing.T) {
	forEachEngine(t, func(t *testing.T, engine *game.Engine) {
		g := gametest.StartWith(t, game.Config{Engine: engine, Track: hooked(t, "JMP &FFE0")})
		g.Wait(12)
		require.NoError(t, g.Inputs.Typist.Type("x"))
		g.Wait(12)
		assert.True(t, g.Menus.Shows("PRESS"))
	})
}

func TestAROMThatIsNoOperatingSystem(t *testing.T) {
	for _, filler := range []byte{0x00, 0xFF, 0x02} {
		g := gametest.Start(t, game.Scout, "Pinwheel", bytes.Repeat([]byte{filler}, bbc.ROMSize))
		require.False(t, g.Run(10*bbc.ClockRate))
		assert.Equal(t, game.FaultOSStart, g.Fault().Kind)
	}
}

func TestASessionDoesNotDependOnItsSlices(t *testing.T) {
	forEachEngine(t, func(t *testing.T, engine *game.Engine) {
		const end = 5 * bbc.ClockRate
		var states [3]bbc.Snapshot
		var loops [3]int
		for i, slice := range []uint64{end, 997, 1} {
			g := gametest.StartWith(t, game.Config{Engine: engine, Track: gametest.Track(t, "Pinwheel")})
			g.Menus.Practice()
			for g.Cycles() < end {
				if slice == 1 {
					g.Step()
				} else {
					g.Run(min(end, g.Cycles()+slice))
				}
			}
			g.Machine.Save(&states[i])
			loops[i] = g.Loops()
		}
		assert.True(t, states[0] == states[1])
		assert.True(t, states[0] == states[2])
		assert.Equal(t, [3]int{loops[0], loops[0], loops[0]}, loops)
		assert.Positive(t, loops[0])
	})
}

func TestResolve(t *testing.T) {
	symbols := game.ScoutEngine().Symbols()
	for _, where := range []string{"0x5A22", "&5a22", "$5A22", "CallTrackHook", "calltrackhook"} {
		addr, err := symbols.Resolve(where)
		require.NoError(t, err)
		assert.EqualValues(t, 0x5A22, addr)
	}
	for _, where := range []string{"", "5A22", "&", "0x10000", "&-1", "nowhere"} {
		_, err := symbols.Resolve(where)
		assert.Error(t, err, where)
	}
}

func TestIdentify(t *testing.T) {
	assert.Nil(t, game.Identify(make([]byte, 24064)))
	assert.Nil(t, game.Identify(nil))
	code := gametest.Engine(t, game.Acornsoft).Code
	assert.Equal(t, game.Acornsoft, game.Identify(append(bytes.Clone(code), make([]byte, 128)...)).Name)
	changed := bytes.Clone(code)
	changed[9000]++
	assert.Equal(t, game.Other, game.Identify(changed).Name)
}
