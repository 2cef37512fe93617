package bbc_test

import (
	"hash/crc32"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/roms"
)

// output records what a machine shows, as a checksum of each field, and what it plays.
type output struct {
	fields  []uint32
	samples []int16
}

func attach(m *bbc.Machine) *output {
	s := new(output)
	m.OnSound(func(samples []int16) { s.samples = append(s.samples, samples...) })
	m.OnField(func(p *image.Paletted) {
		sum := uint32(p.Rect.Min.X<<16 | p.Rect.Min.Y)
		for y := range p.Rect.Dy() {
			sum = crc32.Update(sum, crc32.IEEETable, p.Pix[y*p.Stride:][:p.Rect.Dx()])
		}
		s.fields = append(s.fields, sum)
	})
	return s
}

func save(m *bbc.Machine) *bbc.Snapshot {
	s := new(bbc.Snapshot)
	m.Save(s)
	return s
}

func restored(t *testing.T, from *bbc.Snapshot) *bbc.Machine {
	t.Helper()
	m, err := bbc.New(roms.OS().Code, roms.Launcher().Code)
	require.NoError(t, err)
	m.Restore(from)
	return m
}

// scenes returns snapshots of busy machines: scout as it starts in mode 7, as it
// changes mode and with its car driving, and then some random programs.
func scenes(t *testing.T, random *rand.Rand) (all []*bbc.Snapshot) {
	t.Helper()
	g := gametest.Start(t, game.Scout, "Pinwheel", nil)
	g.Menus.Practice()
	g.WaitFor("the verdict", 2, func() bool { return g.Menus.Shows("Checksum") })
	all = append(all, save(g.Machine))
	g.WaitFor("the plan", 2, func() bool { return !g.Machine.Teletext() })
	all = append(all, save(g.Machine))
	g.WaitLoops(1)
	g.Machine.SetKey(game.KeyFor('s'), true)
	driving := save(g.Machine)
	all = append(all, driving)
	for range 25 {
		m := restored(t, driving)
		require.NoError(t, m.Load(0x1000, randomProgram(random)))
		m.SetRegisters(emu.Registers{PC: 0x1000, S: 0xFF, P: emu.FlagI})
		all = append(all, save(m))
	}
	return all
}

// randomProgram returns a loop of random reads and writes of the chips and the screen.
func randomProgram(random *rand.Rand) (code []byte) {
	const ldaImmediate, lda, sta, inc, jmp = 0xA9, 0xAD, 0x8D, 0xEE, 0x4C
	chips := []byte{0x00, 0x20, 0x21, 0x21, 0x30, 0x40, 0x40, 0x40, 0x43, 0x4F, 0x4F, 0xC0}
	for range 4 + random.IntN(40) {
		value := byte(random.Uint32())
		via := 0x40 + byte(random.IntN(0x40))
		switch random.IntN(7) {
		case 0: // write a register of the CRTC
			code = append(code, ldaImmediate, byte(random.IntN(16)), sta, 0x00, 0xFE)
			code = append(code, ldaImmediate, value>>random.IntN(6), sta, 0x01, 0xFE)
		case 1:
			code = append(code, ldaImmediate, value, sta, via, 0xFE)
		case 2:
			code = append(code, lda, via, 0xFE, sta, value, 0x30)
		case 3:
			code = append(code, inc, value, 0x28+byte(random.IntN(0x28)))
		case 4:
			code = append(code, 0xA2, value, 0xCA, 0xD0, 0xFD) // count X down
		default:
			code = append(code, ldaImmediate, value, sta, chips[random.IntN(len(chips))], 0xFE)
		}
	}
	return append(code, jmp, 0x00, 0x10)
}

const span = 12 * field

func forEachScene(t *testing.T, check func(random *rand.Rand, start *bbc.Snapshot)) {
	t.Helper()
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for i, start := range scenes(t, random) {
		t.Log("scene", i)
		check(random, start)
	}
}

func TestWatchingAndListeningChangeNothing(t *testing.T) {
	forEachScene(t, func(random *rand.Rand, start *bbc.Snapshot) {
		blind, watched, glanced := restored(t, start), restored(t, start), restored(t, start)
		end := blind.Cycles() + span
		attach(watched)
		blind.Run(end)
		watched.Run(end)
		for glanced.Cycles() < end {
			attach(glanced)
			glanced.Run(min(end, glanced.Cycles()+random.Uint64N(field)))
			glanced.OnField(nil)
			glanced.OnSound(nil)
			glanced.Run(min(end, glanced.Cycles()+random.Uint64N(field)))
		}
		require.True(t, save(blind).State == save(watched).State)
		require.True(t, save(blind).State == save(glanced).State)
	})
}

func TestSlicingChangesNothing(t *testing.T) {
	forEachScene(t, func(random *rand.Rand, start *bbc.Snapshot) {
		whole, sliced, stepped := restored(t, start), restored(t, start), restored(t, start)
		end := whole.Cycles() + span
		want, gotSliced, gotStepped := attach(whole), attach(sliced), attach(stepped)
		whole.Run(end)
		scratch := new(bbc.Snapshot)
		for sliced.Cycles() < end {
			sliced.Run(min(end, sliced.Cycles()+random.Uint64N(1<<random.IntN(14))+1))
			sliced.Save(scratch) // which makes every device catch up
		}
		for stepped.Cycles() < end {
			stepped.Step()
		}
		stepped.Run(end) // to deliver the sound
		require.True(t, *save(whole) == *save(sliced) && *save(whole) == *save(stepped))
		require.Equal(t, want, gotSliced)
		require.Equal(t, want, gotStepped)
	})
}

func TestARestoredMachineGoesOnAsAnUnbrokenOne(t *testing.T) {
	compared := 0
	defer func() { require.Greater(t, compared, 100, "fields") }()
	forEachScene(t, func(random *rand.Rand, start *bbc.Snapshot) {
		unbroken, first := restored(t, start), restored(t, start)
		end := unbroken.Cycles() + span
		want, before := attach(unbroken), attach(first)
		unbroken.Run(end)
		first.Run(first.Cycles() + random.Uint64N(span/2))

		second := restored(t, start) // which has been somewhere else, and is watched
		after := attach(second)
		second.Run(end - random.Uint64N(span))
		*after = output{}
		second.Restore(save(first))
		second.Run(end)

		require.True(t, *save(unbroken) == *save(second))
		require.Equal(t, want.samples, append(before.samples, after.samples...))
		// Only the field that was being drawn is missing.
		if len(want.fields) > 0 && len(after.fields) > 0 {
			require.Equal(t, want.fields[len(want.fields)-len(after.fields):], after.fields)
		}
		require.LessOrEqual(t, len(want.fields)-len(before.fields)-len(after.fields), 1)
		compared += len(after.fields)
	})
}

func TestRandomRAMRunAsCodeNeverPanics(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 4))
	os, ram := make([]byte, bbc.ROMSize), make([]byte, bbc.RAMSize)
	for range 60 {
		for _, memory := range [][]byte{os, ram} {
			for i := range memory { // with many more addresses of chips than chance would give
				choices := [...]byte{byte(random.Uint32()), byte(random.Uint32()), 0xFE, byte(random.IntN(2))}
				memory[i] = choices[random.IntN(len(choices))]
			}
		}
		m, err := bbc.New(os)
		require.NoError(t, err)
		require.NoError(t, m.Load(0, ram))
		attach(m)
		for range 500 { // start again often, because a jam comes soon
			m.SetRegisters(emu.Registers{
				PC: uint16(random.Uint32()),
				A:  byte(random.Uint32()),
				X:  byte(random.Uint32()),
			})
			until := m.Cycles() + 400
			require.True(t, m.Run(until))
			require.Less(t, m.Cycles(), until+50)
		}
		require.Contains(t, []int{0, 25}, len(m.Text()))
	}
}

func TestTheSteadyStateAllocatesNothing(t *testing.T) {
	g := gametest.Start(t, game.Scout, "Pinwheel", nil).Practice()
	g.Machine.OnField(func(*image.Paletted) {})
	g.Machine.OnSound(func([]int16) {})
	g.Machine.SetKey(game.KeyFor('s'), true)
	snapshot := new(bbc.Snapshot)
	require.Zero(t, testing.AllocsPerRun(1, func() {
		g.Run(g.Cycles() + 2*bbc.ClockRate)
		g.Machine.Save(snapshot)
		g.Machine.Restore(snapshot)
	}))
}
