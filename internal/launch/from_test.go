package launch_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

func TestPracticeStartsFromAnyPlace(t *testing.T) {
	var found library.Found
	for _, disc := range []string{"revs-acornsoft.ssd", "revs-plus.ssd"} {
		require.NoError(t, found.SearchData(disc, outside.File(t, disc)))
	}
	launcher := &launch.Launcher{}
	for i, track := range append(library.BuiltIn(), found.Tracks[0]) {
		before := track.Bytes()
		engine := found.Engines[i%len(found.Engines)].Engine
		lap := track.Segments()
		for _, segment := range []int{0, 1, 97, lap / 2, lap - 131, lap - 1} {
			metres := float64(segment) * game.SegmentMetres
			plan := launch.Plan{Choice: launch.Choice{Track: track, Engine: engine}, Practice: true, From: &metres}
			g, err := launcher.Start(t.Context(), plan)
			require.NoError(t, err)
			s := g.Session
			for s.Loops() < 3 {
				require.True(t, s.Run(s.Cycles()+bbc.ClockRate/10), "%v", s.Fault())
				require.Less(t, s.Cycles(), uint64(30*bbc.ClockRate))
			}
			reached := game.MetresFromLine(track.Track, s.Telemetry.Car().Place)
			assert.Equal(t, segment, int(math.Round(reached/game.SegmentMetres)), "%s", track.Name)
		}
		assert.Equal(t, before, track.Bytes())
	}
}
