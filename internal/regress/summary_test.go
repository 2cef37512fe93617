package regress_test

import (
	"encoding/json"
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
)

func TestASummaryCountsResults(t *testing.T) {
	summary := regress.NewSummary()
	text, err := json.Marshal(summary)
	require.NoError(t, err)
	assert.JSONEq(t, `{"ok": true, "passed": 0, "failed": 0, "errors": 0, "tracks": []}`, string(text))

	for _, r := range []*regress.Result{{}, {Error: "unreadable"}, {OK: true}} {
		summary.Add(r)
	}
	assert.False(t, summary.OK)
	assert.Equal(t, "3 tracks: 1 passed, 1 failed, 1 could not be tested", summary.String())
}

func TestASummaryLetsGoOfPicturesRecordingsAndTraces(t *testing.T) {
	r := run(t, regress.Job{Config: game.Config{Track: seeded(t, "Silverstone", inSection(1, "BRK"))}})
	require.Len(t, r.Failures, 1)
	f := r.Failures[0]
	f.Before, f.After = make([]byte, 100), make([]byte, 100)
	want, err := json.Marshal(r)
	require.NoError(t, err)
	road := weak.Make(&r.Road[0])
	course := weak.Make(r.Course)
	trace := weak.Make(&r.Trace[0])
	var evidence []weak.Pointer[byte]
	for _, data := range [][]byte{f.Picture, f.Recording, f.Before, f.After} {
		evidence = append(evidence, weak.Make(&data[0]))
	}

	summary := regress.NewSummary()
	summary.Add(r)
	assert.NotEmpty(t, f.Picture, "the result itself is left whole, for the web page")
	runtime.GC()

	assert.Nil(t, road.Value())
	assert.Nil(t, course.Value())
	assert.Nil(t, trace.Value())
	for _, pointer := range evidence {
		assert.Nil(t, pointer.Value())
	}
	got, err := json.Marshal(summary.Tracks[0])
	require.NoError(t, err)
	assert.JSONEq(t, string(want), string(got))
}
