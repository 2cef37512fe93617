package regress_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// The slower class time of each track, in seconds, from Mark Moxon's documentation.
var classTimes = map[string]float64{
	"Silverstone":    93,
	"Brands Hatch":   92,
	"Donington Park": 77,
	"Oulton Park":    82,
	"Snetterton":     69,
	"Nurburgring":    105,
}

func TestTheReleasedTracksPass(t *testing.T) {
	for _, track := range gametest.Tracks {
		for _, engine := range gametest.Engines {
			t.Run(track+"/"+engine, func(t *testing.T) {
				t.Parallel()
				config := game.Config{Engine: gametest.Engine(t, engine), Track: gametest.Track(t, track)}
				r := run(t, regress.Job{Config: config})
				require.True(t, r.OK, describe(r))
				for _, step := range r.Steps[:len(r.Steps)-1] {
					assert.Equal(t, regress.Passed, step.Status, step.Name)
				}
				percent := 100 * (r.Lap.Seconds/classTimes[track] - 1)
				t.Logf("%s, %+.1f%% on the class time, %d retries", r.Lap.Time, percent, r.Lap.Retries)
				assert.Less(t, r.Lap.Seconds, 1.15*classTimes[track])
				assert.InDelta(t, 9.7, r.Lap.SlowestFPS, 1)
				if track != "Silverstone" {
					assert.Greater(t, r.Coverage.InstructionsRun, 290)
				}
			})
		}
	}
}

func TestATrackPassesUnderAcornsOS(t *testing.T) {
	t.Parallel()
	r := run(t, regress.Job{Config: game.Config{Track: gametest.Track(t, "Snetterton"), OS: gametest.OS120(t)}})
	assert.True(t, r.OK, describe(r))
}

func TestTheAdvisedTimerAdjustmentMakesTheClockTrue(t *testing.T) {
	t.Parallel()
	const timerAdjust = 0x5A19
	lap := func(adjust byte) *regress.Lap {
		return run(t, regress.Job{Config: game.Config{Track: seeded(t, "Snetterton", poke(timerAdjust, adjust))}}).Lap
	}
	wrong := lap(3)
	assert.Greater(t, wrong.Seconds, wrong.RealSeconds+10)
	mended := lap(wrong.TrueTimerAdjust)
	assert.InDelta(t, mended.RealSeconds, mended.Seconds, 0.3)
}

func TestCoverageNamesWhatNeverRan(t *testing.T) {
	t.Parallel()
	track := seeded(t, "Silverstone", eachLoop("LDA #0 : BEQ on : INX\n.on BIT facing : BMI out : NOP\n.out RTS"))
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.True(t, r.OK, describe(r))
	// One instruction at CallTrackHook, five to patch the engine, and these seven.
	assert.Equal(t, &game.CoverageReport{Instructions: 13, InstructionsRun: 12, Ways: 4, WaysRun: 3, Gaps: []game.Gap{
		{Address: 0x53C2, Instruction: "BEQ &53C5", Why: "always taken"},
		{Address: 0x53C4, Instruction: "INX", Why: "never ran"},
	}}, r.Coverage)
}

func TestABadChecksumIsTheEnginesVerdictToo(t *testing.T) {
	track := gametest.Track(t, "Brands Hatch")
	settings := track.Settings()
	settings.CarSpacing++
	track.SetSettings(settings)
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.Len(t, r.Failures, 2, describe(r))
	assert.Equal(t, []string{regress.StepStartUp, "checksum"}, []string{r.Failures[1].Step, r.Failures[1].Kind})
}

// frontGrip is where the engine keeps the grip of the front tyres.
const frontGrip = "&4C61"

func TestACornerTooHardForTheDriverIsNotCalledABrokenTrack(t *testing.T) {
	t.Parallel()
	// Nothing is wrong with a hook that ices the road, but the chicane there is then too much.
	track := seeded(t, "Silverstone", inSection(1, "LDA #0 : STA "+frontGrip+" : RTS"))
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.Len(t, r.Failures, 1, describe(r))
	assert.Equal(t, regress.BlameDriver, r.Failures[0].Blame)
	assert.Contains(t, []int{1, 2, 3}, r.Failures[0].Place.Section, "the chicane")
	assert.Contains(t, r.Failures[0].Message, "no fault was found in the track")
}

func TestAHairpinThatTheEngineCannotFollowIsTheTracksFault(t *testing.T) {
	t.Parallel()
	track := gametest.Circuit(t, "Hairpin", []gametest.Piece{
		{Segments: 120}, {Segments: 12, Degrees: 170}, {Segments: 40}, {Segments: 6, Degrees: 10},
	})
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.Len(t, r.Failures, 1, describe(r))
	assert.Equal(t, "road-lost", r.Failures[0].Kind)
	assert.Equal(t, regress.BlameTrack, r.Failures[0].Blame)
}

func TestTheAutopilotLearnsASlipperyTrack(t *testing.T) {
	t.Parallel()
	track := seeded(t, "Silverstone", atStart("LDA #30 : STA "+frontGrip+" : RTS"))
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.True(t, r.OK, describe(r))
	assert.Positive(t, r.Lap.Retries)
}

func TestUnseenCircuitsPass(t *testing.T) {
	for name, half := range map[string][]gametest.Piece{
		"hairpins": {
			{Segments: 120}, {Segments: 24, Degrees: 150}, {Segments: 40},
			{Segments: 10, Degrees: -90}, {Segments: 30}, {Segments: 14, Degrees: 120},
		},
		"anticlockwise": {
			{Segments: 90}, {Segments: 40, Degrees: -120}, {Segments: 8, Degrees: 60},
			{Segments: 8, Degrees: -60}, {Segments: 50}, {Segments: 20, Degrees: -60},
		},
		"tight": {
			{Segments: 120}, {Segments: 4, Degrees: -112},
			{Segments: 60}, {Segments: 20, Degrees: -68},
		},
		"humps": {
			{Segments: 100}, {Segments: 24, Hump: 50}, {Segments: 20, Degrees: 90},
			{Segments: 40}, {Segments: 40, Degrees: 90, Hump: 70}, {Segments: 10},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := run(t, regress.Job{Config: game.Config{Track: gametest.Circuit(t, name, half)}})
			require.True(t, r.OK, describe(r))
		})
	}
}

func TestRunAllKeepsTheOrderAndGoesOnPastABadTrack(t *testing.T) {
	var jobs []regress.Job
	for i := range 50 {
		jobs = append(jobs, regress.Job{Name: fmt.Sprint(i), Err: errors.New("unreadable")})
	}
	jobs[7].Err = nil // With no engine or track, this one panics.
	seen := 0
	require.NoError(t, regress.RunAll(t.Context(), jobs, 3, func(r *regress.Result) error {
		assert.Equal(t, fmt.Sprint(seen), r.Name)
		assert.NotEmpty(t, r.Error)
		seen++
		return nil
	}))
	assert.Equal(t, len(jobs), seen)

	full := errors.New("the disc is full")
	err := regress.RunAll(t.Context(), jobs, 3, func(*regress.Result) error { return full })
	require.ErrorIs(t, err, full)

	ctx, cancel := context.WithCancel(t.Context())
	err = regress.RunAll(ctx, jobs, 3, func(*regress.Result) error {
		cancel()
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
}
