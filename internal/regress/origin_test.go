package regress_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/regress/report"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// ovalSource has its first straight on line 4, its first corner on line 5, and ends on line 8.
const ovalSource = `version = 1
name = "Oval"
road = [
  { straight = 500 },
  { right = 180, radius = 90 },
  { straight = 500 },
  { right = 180, radius = 90 },
]
`

// jobFromSource builds a source, with a hook beside it in hook.asm.
func jobFromSource(t *testing.T, source, hook string) regress.Job {
	t.Helper()
	path := filepath.Join(t.TempDir(), "oval.toml")
	require.NoError(t, os.WriteFile(path, []byte(source), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(filepath.Dir(path), "hook.asm"), []byte(hook), 0o666))
	track, err := library.BuildFile(path)
	require.NoError(t, err)
	return regress.Job{Config: game.Config{Track: track.Track}, Name: "Oval", From: path, Source: track.Source}
}

func runWithHook(t *testing.T, hook string) *regress.Result {
	t.Helper()
	return run(t, jobFromSource(t, ovalSource+`hook = "hook.asm"`, hook))
}

// callEachLoop is the first line of a hook. It has the engine call eachLoop in every driving loop.
const callEachLoop = "LDA #LO(eachLoop) : STA DrivingLoop+1 : LDA #HI(eachLoop) : STA DrivingLoop+2 : RTS\n"

func TestAJumpIntoAnInstructionFailsAtTheJump(t *testing.T) {
	for _, c := range []struct {
		name, hook, step, label string
		line                    int
	}{
		{"at start-up", ".begin LDA #1\nBNE wide+1\n.wide LDA &EAEA\nRTS", regress.StepStartUp, "begin+&2", 2},
		{
			// The garbage is LDA &20EA, which swallows the opcode of the JSR and overlaps its operand.
			"while driving",
			callEachLoop + ".eachLoop LDA playerSpeedHi : CMP #20\n.fast BCS wide+1\n.wide LDX &EAAD\n" +
				"JSR sub : JMP ProcessTime\n.sub RTS",
			regress.StepLap, "fast", 3,
		},
		{
			"into a routine that is read later",
			".begin JSR first : JSR second : RTS\n.first JMP second+1\n.second LDA #&60 : RTS",
			regress.StepStartUp, "first", 2,
		},
		{"into the engine", callEachLoop + ".eachLoop JMP DrivingLoop+1", regress.StepStartUp, "eachLoop", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			r := runWithHook(t, c.hook)
			require.Len(t, r.Failures, 1, describe(r))
			f := r.Failures[0]
			assert.Equal(t, "inside-instruction", f.Kind)
			assert.Equal(t, c.step, f.Step)
			require.NotNil(t, f.Code, describe(r))
			assert.Equal(t, c.label, f.Code.Label)
			assert.Equal(t, c.line, f.Code.Line)
			assert.Empty(t, r.Notes, "no other jump is blamed, and this one is not reported twice")
		})
	}
}

func TestGarbageIsNotCountedAsCode(t *testing.T) {
	t.Parallel()
	r := runWithHook(t, "LDA #0\nBNE wide+1\n.wide LDA &EAEA\nRTS")
	assert.True(t, r.OK, describe(r))
	assert.Equal(t, 4+1, r.Coverage.Instructions, "the hook's own, and the jump to it")
	require.Len(t, r.Notes, 1)
	assert.Contains(t, r.Notes[0], "hook.asm:2")
	require.Len(t, r.Coverage.Gaps, 1)
	assert.Equal(t, 2, r.Coverage.Gaps[0].Code.Line)
}

func TestIdiomsThatOverlapInstructionsPass(t *testing.T) {
	t.Parallel()
	r := runWithHook(t, `
	JSR one : JSR two : JSR three
	LDA value : BNE over
.value EQUB &AD
.over RTS
.one LDA #1 : EQUB &2C
.two LDA #2 : EQUB &24
.three CLC : RTS`)
	assert.True(t, r.OK, describe(r))
	assert.Empty(t, r.Notes)
}

func TestOverwrittenCodeNamesTheStore(t *testing.T) {
	t.Parallel()
	r := runWithHook(t, callEachLoop+`.frames SKIP 16
.eachLoop JSR count : JMP ProcessTime
.count LDX currentPlayer : LDA objTrackSection,X : CMP #16 : BNE done
TAX : LDA #2
.store STA frames,X
.done RTS`)
	require.Len(t, r.Failures, 1, describe(r))
	f := r.Failures[0]
	require.NotNil(t, f.Overwrite, describe(r))
	assert.Regexp(t, `^eachLoop, .*hook.asm:3$`, f.Code.String())
	assert.Regexp(t, `^eachLoop, .*hook.asm:3$`, f.Overwrite.Code.String())
	assert.Regexp(t, `^store, .*hook.asm:6$`, f.Overwrite.StoreCode.String())
	assert.Contains(t, report.Text(r, "", false), "was overwritten by STA")
}

func TestTheCureNamesTheGearAtFault(t *testing.T) {
	for _, c := range []struct {
		powers, cure string
		address      uint16
	}{
		{"[255, 0, 255, 255, 255, 255, 255]", "lower the power of first gear", 0x5A0F},
		{"[0, 0, 162, 109, 87, 75, 67]", "raise the power of reverse gear", 0x5A0D},
	} {
		t.Run(c.cure, func(t *testing.T) {
			t.Parallel()
			gears := "[gears]\nratios = [104, 0, 90, 60, 40, 28, 20]\npowers = " + c.powers
			r := run(t, jobFromSource(t, ovalSource+gears, ""))
			require.Len(t, r.Failures, 1, describe(r))
			f := r.Failures[0]
			assert.Equal(t, regress.BlameTrack, f.Blame)
			assert.Contains(t, f.Cure, c.cure)
			require.NotNil(t, f.Address, describe(r))
			assert.Equal(t, c.address, *f.Address)
			assert.Equal(t, "gears.powers", f.Source.Setting)
			assert.Equal(t, 11, f.Source.SettingLine)
			assert.Contains(t, []int{4, 5, 6, 7}, f.Source.Line)
			assert.Contains(t, f.Where(), "m round the lap")
		})
	}
}

func TestABuildWarningIsGivenOnceAndFirst(t *testing.T) {
	t.Parallel()
	source := ovalSource + "hook = 'hook.asm'\n[gears]\npowers = [162, 0, 162, 109, 87, 75, 0]"
	r := run(t, jobFromSource(t, source, "BRK"))
	require.Len(t, r.Notes, 1)
	assert.Regexp(t, `oval.toml:\d+: powers: gear 5 has no power`, r.Notes[0])
	text := report.Text(r, "", false)
	assert.Equal(t, 1, strings.Count(text, "has no power"))
	assert.Contains(t, strings.Split(text, "\n")[1], "WARNING")
}

func TestATrackWithNoSourceGetsMetres(t *testing.T) {
	t.Parallel()
	track := seeded(t, "Silverstone", inSection(1, "BRK"))
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.Len(t, r.Failures, 1, describe(r))
	f := r.Failures[0]
	assert.InDelta(t, game.MetresFromLine(track, *f.Place), *f.Metres, 0.5)
	assert.Nil(t, f.Source)
	assert.Nil(t, f.Overwrite)
}

func TestRealTimeIsInJUnitAndNotInJSON(t *testing.T) {
	t.Parallel()
	job := jobFromSource(t, ovalSource+`hook = "hook.asm"`, "BRK")
	first, second := run(t, job), run(t, job)
	var xml strings.Builder
	require.NoError(t, report.JUnit(&xml, []*regress.Result{first}))
	assert.Regexp(t, `<testsuite [^>]* time="\d+\.\d{3}"`, xml.String())
	assert.Regexp(t, `<testcase [^>]*name="start-up" time="\d+\.\d{3}"`, xml.String())
	assert.Positive(t, first.StepTimes[regress.StepStartUp])

	firstJSON, err := json.Marshal(first)
	require.NoError(t, err)
	secondJSON, err := json.Marshal(second)
	require.NoError(t, err)
	assert.JSONEq(t, string(firstJSON), string(secondJSON))
}

func TestTheCarCanTurnRoundOnASteepHairpin(t *testing.T) {
	t.Parallel()
	source, err := os.ReadFile("testdata/hairpins.toml")
	require.NoError(t, err)
	config := game.Config{Engine: gametest.Engine(t, game.Superior), Track: gametest.Build(t, string(source))}
	r := run(t, regress.Job{Config: config})
	assert.True(t, r.OK, describe(r))
}

func TestOneEditOfASourceIsOneDifference(t *testing.T) {
	t.Parallel()
	const source = "width = 13.5\n" + ovalSource + "[gears]\npowers = [162, 0, 162, 109, 87, 75, 67]\n"
	original := jobFromSource(t, source, "")
	original.Baseline = filepath.Join(t.TempDir(), "baseline")
	original.Update = true
	require.True(t, run(t, original).Updated)
	for _, edit := range []struct {
		was, is string
		line    int
	}{
		{"width = 13.5", "width = 12", 1},
		{"radius = 90 }", "radius = 90, speed = 80 }", 6},
		{"109", "60", 11},
	} {
		job := jobFromSource(t, strings.Replace(source, edit.was, edit.is, 1), "")
		job.Baseline = original.Baseline
		r := run(t, job)
		require.Len(t, r.Failures, 1, describe(r))
		assert.Equal(t, edit.line, r.Failures[0].Source.Line, describe(r))
	}
}
