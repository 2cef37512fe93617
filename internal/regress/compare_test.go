package regress_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// writeBaseline writes a baseline for a track, and returns its path.
func writeBaseline(t *testing.T, track *trackfile.Track) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "baseline")
	r := run(t, regress.Job{Config: game.Config{Track: track}, Baseline: path, Update: true})
	require.True(t, r.OK && r.Updated, describe(r))
	return path
}

// onlyDifference tests a track against a baseline, and returns its one failure.
func onlyDifference(t *testing.T, track *trackfile.Track, path string) *regress.Failure {
	t.Helper()
	r := run(t, regress.Job{Config: game.Config{Track: track}, Baseline: path})
	t.Log(describe(r))
	require.Len(t, r.Failures, 1)
	assert.Equal(t, regress.BlameChange, r.Failures[0].Blame)
	assert.NotEmpty(t, r.Failures[0].Recording)
	return r.Failures[0]
}

func TestADifferenceNamesItsCauseAndThenItsEffect(t *testing.T) {
	t.Parallel()
	hook := atStart("LDA #52 : STA &4C61 : BNE out : INX\n.out RTS")
	path := writeBaseline(t, seeded(t, "Silverstone", hook))
	for _, c := range []struct {
		address int
		value   byte
		saying  string
	}{
		{0x5A1A, 60, `^race slowdown \(&5A1A\) is 60, and was 0\. Effect: .*median lap is \S+ in the Novice race`},
		{0x5A19, 1, `^timer adjustment \(&5A19\) is 1, and was 24\. Effect: .*the clock reads`},
		{0x535F, 80, `^section 11 speed \(&535F\) is 80, and was \d+\. Effect: `},
		{0x53C1, 51, `^the hook's .* at &53C1\. Effect: the hook writes something else to &4C61 \(after \w+\)`},
		{0x53C7, 0xC8, `^the hook's .* at &53C7 \(.* INY at &53C7: never ran\)\. No effect was seen on the road, `},
	} {
		t.Run(c.saying[:15], func(t *testing.T) {
			t.Parallel()
			f := onlyDifference(t, seeded(t, "Silverstone", all(hook, poke(c.address, c.value))), path)
			assert.Regexp(t, c.saying, f.Message)
			assert.Equal(t, new(uint16(c.address)), f.Address)
		})
	}
	t.Run("a fault is reported once", func(t *testing.T) {
		t.Parallel()
		track := seeded(t, "Silverstone", inSection(12, "BRK"))
		r := run(t, regress.Job{Config: game.Config{Track: track}, Baseline: path})
		assert.Equal(t, 1, strings.Count(describe(r), " brk: "), describe(r))
		assert.NotContains(t, strings.Join(r.Notes, "\n"), "has changed since")
	})
}

func TestANewRadiusIsPinnedAtItsCorner(t *testing.T) {
	t.Parallel()
	const source = `version = 1
name = "Square"
layout = "generated"
start = 100
road = [
  { straight = 400 }, { right = 90, radius = 80 }, { straight = 200 }, { right = 90, radius = 60 },
  { straight = 400 }, { right = 90, radius = 80 }, { straight = 200 }, { right = 90, radius = 61 },
]`
	path := writeBaseline(t, gametest.Build(t, source))
	track := gametest.Build(t, strings.Replace(source, "radius = 60", "radius = 50", 1))
	f := onlyDifference(t, track, path)
	assert.Regexp(t, `radius about (49|5[01]) m, and was .* (59|6[01]) m`, f.Message)
	const middleOfCorner = 300 + 126 + 200 + 39
	assert.InDelta(t, middleOfCorner, game.MetresFromLine(track, *f.Place), 30)
	assert.Nil(t, f.Address)
	assert.NotEmpty(t, f.Before)
	assert.NotEmpty(t, f.After)
}

const sampleVersion2 = "../../testdata/baseline-v2/Pinwheel.baseline"

func TestTheVersion2SampleStillMatches(t *testing.T) {
	t.Parallel()
	r := run(t, regress.Job{Config: game.Config{Track: gametest.Track(t, "Pinwheel")}, Baseline: sampleVersion2})
	require.True(t, r.OK, describe(r))
	assert.Equal(t, []string{"Matches the baseline " + sampleVersion2 + "."}, r.BaselineFacts())
}

func TestOtherLapsFromTheSameTrackDiffer(t *testing.T) {
	t.Parallel()
	data, err := os.ReadFile(sampleVersion2)
	require.NoError(t, err)
	data = regexp.MustCompile(`Amateur qualifying \S+`).ReplaceAll(data, []byte("Amateur qualifying 50"))
	path := filepath.Join(t.TempDir(), "baseline")
	require.NoError(t, os.WriteFile(path, data, 0o600))
	assert.Equal(t, "rivals", onlyDifference(t, gametest.Track(t, "Pinwheel"), path).Kind)
}

func TestABaselineThatCannotBeWrittenIsNotSaidToBe(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "no such folder", "baseline")
	r := run(t, regress.Job{Config: game.Config{Track: gametest.Track(t, "Pinwheel")}, Baseline: path, Update: true})
	assert.NotEmpty(t, r.Error)
	assert.False(t, r.Updated)
	assert.Empty(t, r.BaselineFacts())
}
