package regress_test

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// colours counts the pixels of each colour in a PNG.
func colours(t *testing.T, data []byte) map[color.Color]int {
	t.Helper()
	decoded, err := png.Decode(bytes.NewReader(data))
	require.NoError(t, err)
	counts := map[color.Color]int{}
	for y := range decoded.Bounds().Dy() {
		for x := range decoded.Bounds().Dx() {
			counts[color.RGBAModel.Convert(decoded.At(x, y))]++
		}
	}
	return counts
}

// requirePictureOfTheScreen requires a failure to have a picture that shows something. It may have none
// only if a replay finds the screen blank at that moment.
func requirePictureOfTheScreen(t *testing.T, config game.Config, f *regress.Failure) {
	t.Helper()
	if f.Picture != nil {
		require.Greater(t, len(colours(t, f.Picture)), 1)
		return
	}
	recording, err := replay.Parse("evidence", f.Recording)
	require.NoError(t, err)
	s, err := game.Start(config)
	require.NoError(t, err)
	s.Inputs.Replay(recording.Source())
	still := picture.Blank()
	s.Machine.OnField(still.Keep)
	s.Run(f.Cycle)
	require.Equal(t, len(still.Pix), bytes.Count(still.Pix, still.Pix[:1]), "the screen showed something")
}

func TestAFailureBeforeTheFirstPictureHasARecordingAndNoScreenshot(t *testing.T) {
	t.Parallel()
	r := run(t, regress.Job{Config: game.Config{Track: seeded(t, "Silverstone", eachLoop("BRK"))}})
	require.Len(t, r.Failures, 1, describe(r))
	folder := t.TempDir()
	require.NoError(t, r.SaveEvidence(folder))
	assert.Nil(t, r.Failures[0].Picture)
	assert.Empty(t, r.Failures[0].ScreenshotFile)
	files, err := filepath.Glob(filepath.Join(folder, "*"))
	require.NoError(t, err)
	assert.Equal(t, []string{r.Failures[0].RecordingFile}, files)
}

func TestABaselineHasNoBlankViewAndAnOldBlankOneIsNotShown(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "baseline")
	job := regress.Job{Config: game.Config{Track: gametest.Track(t, "Pinwheel")}, Baseline: path, Update: true}
	r := run(t, job)
	require.True(t, r.OK, describe(r))
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	views := regexp.MustCompile(`(?m)^view (\d+) (.*)$`).FindAllSubmatch(text, -1)
	require.Equal(t, "0", string(views[0][1]))
	for _, view := range views {
		data, err := base64.StdEncoding.DecodeString(string(view[2]))
		require.NoError(t, err)
		assert.Greater(t, len(colours(t, data)), 3, "view %s", view[1])
	}

	// Make the first view black, as it used to be, and make its split differ.
	var black bytes.Buffer
	require.NoError(t, png.Encode(&black, image.NewGray(image.Rect(0, 0, 160, 96))))
	text = bytes.Replace(text, views[0][2], base64.StdEncoding.AppendEncode(nil, black.Bytes()), 1)
	text = regexp.MustCompile(`(?m)^(at 0 \d+ \d+ \S+) 0 `).ReplaceAll(text, []byte("$1 99 "))
	require.NoError(t, os.WriteFile(path, text, 0o666))
	job.Update = false
	r = run(t, job)
	require.Len(t, r.Failures, 1, describe(r))
	assert.Nil(t, r.Failures[0].Before)
	assert.Greater(t, len(colours(t, r.Failures[0].After)), 3)
}
