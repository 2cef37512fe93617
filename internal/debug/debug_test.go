package debug_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// open returns a debugger that has stopped at a place, or at the hook, on the way to a practice lap.
func open(t testing.TB, engine, track, where string) *debug.Debugger {
	t.Helper()
	g := gametest.Start(t, engine, track, nil)
	g.Menus.Practice()
	d := debug.New(g.Session, nil)
	stop, err := d.RunToStart(context.Background(), where, 0)
	require.NoError(t, err)
	require.Equal(t, debug.Done, stop.Reason, stop.Message)
	return d
}

// onBoth runs a test in scout's driving loop and in the game's, which changes its own code.
func onBoth(t *testing.T, test func(t *testing.T, d *debug.Debugger)) {
	t.Helper()
	for engine, track := range map[string]string{game.Scout: "Pinwheel", game.Acornsoft: "Brands Hatch"} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			test(t, open(t, engine, track, "DrivingLoop"))
		})
	}
}

func state(d *debug.Debugger) *bbc.State {
	var s bbc.Snapshot
	d.Session.Machine.Save(&s)
	return &s.State
}

// add sets a breakpoint like b at a place.
func add(t *testing.T, d *debug.Debugger, where string, b debug.Breakpoint) *debug.Breakpoint {
	t.Helper()
	var err error
	b.Place, err = d.Eval.Locate(where)
	require.NoError(t, err)
	require.NoError(t, d.Breakpoints.Add(&b))
	return &b
}

func TestSteppingBackRetracesEveryStep(t *testing.T) {
	for _, into := range []bool{false, true} {
		t.Run(fmt.Sprint("into interrupts ", into), func(t *testing.T) {
			onBoth(t, func(t *testing.T, d *debug.Debugger) {
				// Start just before an interrupt.
				handler, err := d.Eval.Locate("interrupt")
				require.NoError(t, err)
				d.RunTo(t.Context(), handler)
				d.GoTo(t.Context(), d.Session.Cycles()-60)
				d.IntoInterrupts = into
				var states []*bbc.State
				entered := false
				for range 150 {
					states = append(states, state(d))
					d.Step(t.Context(), debug.StepKind{Instruction: true})
					entered = entered || d.PC() == handler.Low
				}
				assert.Equal(t, into, entered)
				for i := len(states) - 1; i >= 0; i-- {
					d.StepBack(t.Context(), debug.StepKind{Instruction: true})
					require.True(t, *states[i] == *state(d), "step %d", i)
				}
			})
		})
	}
}

func TestNextAndItsReverseGoOverSubroutines(t *testing.T) {
	d := open(t, game.Acornsoft, "Brands Hatch", "DrivingLoop")
	var cycles []uint64
	for i := range uint16(20) { // the loop starts with a row of JSRs
		if i < 13 {
			require.Equal(t, 0x1701+3*i, d.PC())
		}
		cycles = append(cycles, d.Session.Cycles())
		d.Step(t.Context(), debug.StepKind{Over: true})
	}
	for i := len(cycles) - 1; i >= 0; i-- {
		d.StepBack(t.Context(), debug.StepKind{Over: true})
		require.Equal(t, cycles[i], d.Session.Cycles())
	}
}

func TestLookingAndWanderingDisturbNothing(t *testing.T) {
	onBoth(t, func(t *testing.T, d *debug.Debugger) {
		ctx := t.Context()
		random := rand.New(rand.NewPCG(1, 2))
		plain := gametest.StartWith(t, d.Session.Config)
		plain.Menus.Practice()
		plain.Run(d.Session.Cycles())
		d.Edit.Input(replay.Switch(replay.Key, byte(game.KeyFor('s')), true))
		plain.Inputs.SetKey(game.KeyFor('s'), true)
		start := d.Session.Cycles()
		for range 30 {
			d.GoTo(ctx, start+random.Uint64N(bbc.ClockRate))
			d.Screenshot()
			d.Backtrace()
			d.Session.Machine.Chips()
			d.Inspect.Lines(0xFE40, 5, 40)
			d.StepBack(ctx, debug.StepKind{})
			d.NextField(ctx)
		}
		d.GoTo(ctx, start+2*bbc.ClockRate)
		plain.Run(d.Session.Cycles())
		var want bbc.Snapshot
		plain.Machine.Save(&want)
		assert.True(t, want.State == *state(d))
		assert.Equal(t, plain.Loops(), d.Session.Loops())
	})
}

func TestContinuingBackMeetsTheSameHits(t *testing.T) {
	onBoth(t, func(t *testing.T, d *debug.Debugger) {
		b := add(t, d, "DrivingLoop", debug.Breakpoint{Condition: "loops % 7 == 0"})
		var cycles []uint64
		for i := 1; i <= 6; i++ {
			require.Equal(t, b, d.Continue(t.Context()).Breakpoint)
			require.Equal(t, 7*i, d.Session.Loops())
			cycles = append(cycles, d.Session.Cycles())
		}
		for i := 4; i >= 0; i-- {
			require.Equal(t, b, d.ContinueBack(t.Context()).Breakpoint)
			require.Equal(t, cycles[i], d.Session.Cycles())
		}
		assert.Equal(t, debug.Limited, d.ContinueBack(t.Context()).Reason)
		assert.Equal(t, 6, b.Hits)
	})
}

// Whatever changes a byte of RAM, in any addressing mode or on the stack, must be seen as a write.
func TestEveryChangeToMemoryIsAWrite(t *testing.T) {
	onBoth(t, func(t *testing.T, d *debug.Debugger) {
		m := d.Session.Machine
		before := m.RAM()
		for interrupts := 0; interrupts < 3; {
			step := probe.Before(m)
			m.Step()
			step.After(m)
			if step.Interrupted {
				interrupts++
			}
			after := m.RAM()
			for addr := range uint16(bbc.RAMSize) {
				if before[addr] != after[addr] {
					_, seen := step.Touches(addr, addr, probe.Write)
					require.True(t, seen, "&%04X changed &%04X", step.PC, addr)
				}
			}
			before = after
		}
	})
}

func TestWatchpoints(t *testing.T) {
	d := open(t, game.Scout, "Pinwheel", "")
	ctx := t.Context()
	_, err := d.Edit.Assemble(0x5A22, "JMP &2F00")
	require.NoError(t, err)
	_, err = d.Edit.Assemble(0x2F00, "LDA #&2E : STA &71 : LDY #0 : STY &70 : "+
		"LDY #5 : STA (&70),Y : LDX &2E05 : INC &2E05 : RTS")
	require.NoError(t, err)
	written := add(t, d, "&2E00..&2EFF", debug.Breakpoint{Access: probe.Write})
	read := add(t, d, "&2E05", debug.Breakpoint{Access: probe.Read})
	pointer := add(t, d, "&71", debug.Breakpoint{Access: probe.Read})
	assert.Equal(t, "Watchpoint 1: &2F0A wrote &2E to &2E05, which held &00.", d.Continue(ctx).Message)
	assert.Equal(t, "Read watchpoint 2: &2F0C read &2E from &2E05.", d.Continue(ctx).Message)
	d.Continue(ctx)
	assert.Equal(t, []int{2, 2, 1}, []int{written.Hits, read.Hits, pointer.Hits})

	assert.Regexp(t, `^&2F02 wrote &2E to &0071.*, 26 ago: STA `, d.LastWrite(ctx, debug.At(0x71, 0x71)))
	assert.Contains(t, d.LastWrite(ctx, debug.At(0xC000, 0xC000)), "No instruction")
	assert.Equal(t, uint16(0x2F12), d.PC())
	d.ContinueBack(ctx)
	assert.Equal(t, []int{0x2F0F, 0x2E}, []int{int(d.PC()), int(d.Inspect.Peek(0x2E05))})
}

func TestAnEditIsPartOfTheHistory(t *testing.T) {
	d := open(t, game.Scout, "Pinwheel", "DrivingLoop")
	ctx := t.Context()
	const spare = 0x2F00
	at := d.Session.Cycles()
	old := d.Inspect.Peek(spare)
	d.NextLoop(ctx)
	require.NoError(t, d.Edit.Poke(spare, []byte{^old}))
	require.NoError(t, d.Edit.SetRegister("x", 9))
	d.GoTo(ctx, at+bbc.ClockRate)
	later := state(d)
	d.GoTo(ctx, at)
	assert.Equal(t, old, d.Inspect.Peek(spare))
	d.GoTo(ctx, at+bbc.ClockRate)
	assert.True(t, *later == *state(d))
	assert.Equal(t, ^old, d.Inspect.Peek(spare))
}

func TestTheHistoryHoldsFiveMinutesAndNoMoreThanItsBound(t *testing.T) {
	t.Parallel()
	d := open(t, game.Scout, "Pinwheel", "DrivingLoop")
	d.Limit = 100
	d.Continue(t.Context())
	then := state(d)
	cycle := d.Session.Cycles()
	d.Limit = 305
	assert.Equal(t, debug.Limited, d.Continue(t.Context()).Reason)
	assert.InDelta(t, 320, d.HistorySeconds(), 1)
	d.GoTo(t.Context(), cycle)
	assert.True(t, *then == *state(d))
	d.Limit = 1
	assert.Equal(t, debug.Limited, d.GoTo(t.Context(), 1<<60).Reason)
}

func TestTheCallStackGoesThroughAnInterrupt(t *testing.T) {
	d := open(t, game.Acornsoft, "Silverstone", "DrivingLoop")
	d.IntoInterrupts = true
	handler, err := d.Eval.Locate("ScreenHandler")
	require.NoError(t, err)
	d.RunTo(t.Context(), handler)
	frames := d.Backtrace()
	require.True(t, frames[1].Interrupted)
	assert.Contains(t, d.Inspect.Label(frames[len(frames)-1].PC), "MainLoop")
	_, err = d.Finish(t.Context())
	require.NoError(t, err)
	assert.Equal(t, frames[1].PC, d.PC())
}

func TestTrackEntriesAreThoseThatTheHookPatchedIn(t *testing.T) {
	d := open(t, game.Superior, "Brands Hatch", "DrivingLoop")
	require.NoError(t, d.Breakpoints.Add(debug.TrackEntry()))
	for range 300 {
		require.Equal(t, debug.Hit, d.Continue(t.Context()).Reason)
		entry := d.PC()
		d.StepBack(t.Context(), debug.StepKind{Instruction: true})
		require.False(t, game.InTrack(d.PC()))
		require.NotEqual(t, "RTS", d.Inspect.Line(d.PC()).Text)
		d.Step(t.Context(), debug.StepKind{Instruction: true})
		require.Equal(t, entry, d.PC())
	}
}

func TestNamesFollowThePhase(t *testing.T) {
	for engine, setUp := range map[string]int{game.Acornsoft: 0x63BD, game.Superior: 0x3850} {
		d := open(t, engine, "Silverstone", "Entry")
		value := func(text string) int {
			n, err := d.Eval.Evaluate(text)
			require.NoError(t, err)
			return n
		}
		assert.Equal(t, 0x70DB+0x6FC, value("lapLength"))
		assert.Equal(t, 1024, value("word(lapLength)"))
		assert.Equal(t, setUp, value("SetupGame"))
		assert.Equal(t, "Entry", d.Symbols.Name(0x1200))
		assert.Empty(t, d.Symbols.Name(0x1579))

		d.NextLoop(t.Context())
		assert.Equal(t, 0x59FC, value("lapLength"))
		assert.Equal(t, 1024, value("word(lapLength)"))
		assert.Equal(t, "BuildPlayerCar+&32", d.Symbols.Name(0x1200))
		assert.Equal(t, "ProcessDrivingKeys", d.Symbols.Name(0x1579))
	}
}

func TestAListingOfManyTracksResolvesToTheOneInMemory(t *testing.T) {
	path := filepath.Join(t.TempDir(), "listing")
	require.NoError(t, os.WriteFile(path, outside.File(t, "compile.txt"), 0o600))
	for track, want := range map[string]uint16{
		"Brands Hatch":   0x59E9,
		"Donington Park": 0x59C9,
		"Oulton Park":    0x59E7,
		"Snetterton":     0x59C7,
		"Nurburgring":    0x57AD,
	} {
		d := open(t, game.Acornsoft, track, "Entry")
		_, err := d.Symbols.Load(path)
		require.NoError(t, err)
		add(t, d, "HookSlopeJump", debug.Breakpoint{})
		require.Equal(t, debug.Hit, d.Continue(t.Context()).Reason)
		assert.Equal(t, fmt.Sprintf("&%04X <HookSlopeJump>", want), d.Inspect.Label(d.PC()))
	}
}

func TestExpressions(t *testing.T) {
	d := open(t, game.Scout, "Pinwheel", "")
	require.NoError(t, d.Edit.Poke(0x70, []byte{0x34, 0xF2}))
	require.NoError(t, d.Edit.SetRegister("A", 6))
	require.NoError(t, d.Edit.SetRegister("c", 1))
	for text, want := range map[string]int{
		"&1F + $10 + 0x1 + 010":     58,
		"a & 3 == 2":                1,
		"a & &F0":                   0,
		"a&3":                       2,
		"$pc == CallTrackHook && c": 1,
		"!c || 1/0":                 0,
		"'A' % 60 << 1":             10,
		"word(&70)":                 0xF234,
		"*&70 - peek($70)":          0,
		"signed(*(&70 + 1))":        -14,
		"hi(&1234) * -lo(2)":        -36,
		"calltrackhook[0]":          0x60,
		"$0070":                     0x70,
	} {
		got, err := d.Eval.Evaluate(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	malformed := []string{"", "a +", "5A22", "nothing", "1.5", `"a"`, "f(1)", "peek()", "a &^ 1", "func() {}", "<-a"}
	for _, text := range malformed {
		_, err := d.Eval.Compile(text)
		assert.Error(t, err, text)
	}
}

func BenchmarkStepBack(b *testing.B) {
	d := open(b, game.Acornsoft, "Brands Hatch", "DrivingLoop")
	ctx := b.Context()
	d.Limit = 330
	d.Continue(ctx)
	end := d.Session.Cycles()
	// The worst place is just before a snapshot, so every place between two is tried.
	var worst time.Duration
	for i := uint64(0); b.Loop(); i++ {
		b.StopTimer()
		d.GoTo(ctx, end-i*10_007%bbc.ClockRate)
		b.StartTimer()
		start := time.Now()
		d.StepBack(ctx, debug.StepKind{Instruction: true})
		worst = max(worst, time.Since(start))
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
	b.ReportMetric(float64(memory.HeapAlloc)/1e6, "heap-MB")
	b.ReportMetric(d.HistorySeconds(), "history-s")
}
