// Package regresstest lets other packages' tests put a track through the real game.
package regresstest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// Pass fails the test unless "revs test" would pass the track in the named engine. It returns the result.
func Pass(t testing.TB, engine string, track *trackfile.Track) *regress.Result {
	t.Helper()
	config := game.Config{Engine: gametest.Engine(t, engine), Track: track}
	r, err := regress.Run(t.Context(), regress.Job{Config: config, Name: track.Name()})
	require.NoError(t, err)
	for _, f := range r.Failures {
		t.Errorf("%s: %s: %s", track.Name(), f.Step, f.Message)
	}
	require.True(t, r.OK)
	return r
}
