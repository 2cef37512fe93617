package regress_test

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func TestAVersion1BaselineNamesTheFirstChange(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "baseline")
	config := game.Config{Track: gametest.Track(t, "Silverstone")}
	r := run(t, regress.Job{Config: config, Baseline: path, Update: true})
	require.True(t, r.OK && r.Updated, describe(r))
	makeVersion1(t, path)
	for _, c := range []struct {
		name, engine        string
		seed                seed
		kind, where, saying string
	}{
		{name: "nothing", seed: all()},
		{name: "a class time", seed: add(0x5A00, 1), saying: "in nothing that was compared"},
		{name: "the engine", engine: game.Superior, seed: all(), saying: "made with the engine acornsoft"},
		{
			name: "a vector", seed: add(0x5400+70, 2),
			kind: "road", where: "section 5, segment 15", saying: "moved by (2, 0, 0)",
		},
		{name: "a hook", seed: atStart("INC &4C61 : RTS"), kind: "patches", saying: "changes 1 bytes"},
		{
			name: "a verge's colour", seed: add(0x5900+14*8, 4),
			kind: "picture", where: "section 14, segment 0", saying: "the picture differs",
		},
		{name: "fifth gear", seed: add(0x5A13, 9), kind: "split", where: "section ", saying: "doing"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			job := regress.Job{Baseline: path}
			job.Engine = gametest.Engine(t, cmp.Or(c.engine, game.Acornsoft))
			job.Track = seeded(t, "Silverstone", c.seed)
			r := run(t, job)
			if c.kind == "" {
				require.True(t, r.OK, describe(r))
				if c.saying != "" {
					assert.Contains(t, r.Notes[0], c.saying)
				}
				return
			}
			require.NotEmpty(t, r.Failures)
			f := r.Failures[0]
			assert.Equal(t, regress.StepBaseline, f.Step, describe(r))
			assert.Equal(t, c.kind, f.Kind, describe(r))
			assert.Equal(t, regress.BlameChange, f.Blame, describe(r))
			assert.Contains(t, f.Where(), c.where)
			assert.Contains(t, f.Message, c.saying)
			requireEvidence(t, job.Config, f)
			if c.kind == "picture" {
				assert.NotEqual(t, f.Before, f.After)
			}
		})
	}
}

// makeVersion1 takes out of a baseline all that version 2 added.
func makeVersion1(t *testing.T, path string) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	data = regexp.MustCompile(`(?m)^(rivals|field|block|patch) .*\n`).ReplaceAll(data, nil)
	data = bytes.Replace(data, []byte("baseline 2"), []byte("baseline 1"), 1)
	require.NoError(t, os.WriteFile(path, data, 0o600))
}

const sample = "../../testdata/baseline-v1/Pinwheel.baseline"

// The sample's inputs are replayed as they stand, so this holds whatever becomes of the autopilot.
func TestTheSampleBaselineStillMatches(t *testing.T) {
	t.Parallel()
	r := run(t, regress.Job{Config: game.Config{Track: gametest.Track(t, "Pinwheel")}, Baseline: sample})
	require.True(t, r.OK, describe(r))
	assert.Equal(t, sample, r.Baseline)
	assert.Empty(t, r.Notes)
	assert.Contains(t, r.BaselineFacts()[1], "--update would make it stricter")
}

func TestAFileThatIsNotAWholeBaselineIsLeftAlone(t *testing.T) {
	good, err := os.ReadFile(sample)
	require.NoError(t, err)
	for want, data := range map[string][]byte{
		"is not a baseline":       []byte("my notes\n"),
		"upgrade revs":            bytes.Replace(good, []byte("baseline 1"), []byte("baseline 3"), 1),
		"is not a whole baseline": bytes.TrimSuffix(good, []byte("end\n")),
		`:10: this "steps" line`:  bytes.Replace(good, []byte("\nsection 0 "), []byte("\nsteps "), 1),
	} {
		path := filepath.Join(t.TempDir(), "baseline")
		require.NoError(t, os.WriteFile(path, data, 0o600))
		config := game.Config{Engine: game.Unrecognised(nil), Track: gametest.Track(t, "Pinwheel")}
		assert.Contains(t, run(t, regress.Job{Config: config, Baseline: path, Update: true}).Error, want)
		after, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, data, after)
	}
}

func TestNoBaselineIsWrittenForAFailureOrAnInterruptedTest(t *testing.T) {
	dir := t.TempDir()
	job := regress.Job{Baseline: filepath.Join(dir, "baseline"), Update: true}
	job.Engine = gametest.Engine(t, game.Acornsoft)
	job.Track = seeded(t, "Silverstone", atStart("BRK"))
	assert.False(t, run(t, job).Updated)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	job.Track = gametest.Track(t, "Silverstone")
	_, err := regress.Run(ctx, job)
	require.ErrorIs(t, err, context.Canceled)
	files, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Empty(t, files)
}
