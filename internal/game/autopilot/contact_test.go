package autopilot_test

import (
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

func TestEveryRivalFinishesWhereTheRoadLoopsOverItself(t *testing.T) {
	t.Parallel()
	source, err := os.ReadFile("testdata/loops.toml")
	require.NoError(t, err)
	track := gametest.Build(t, string(source))
	g := gametest.StartWith(t, game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: track})
	p := autopilot.New(t.Context(), g.Session, autopilot.NewCourse(track.Road()))
	hit := false
	p.Inspect = func(_, _ game.Car) error {
		hit = hit || g.Telemetry.RivalKnockedOut()
		return nil
	}
	require.NoError(t, p.JoinRace())
	onFirstLap := func(rival game.Rival) bool { return rival.Crossings < 2 }
	require.NoError(t, p.Race(func() bool { return !slices.ContainsFunc(g.Telemetry.Rivals(), onFirstLap) }))
	assert.True(t, hit, "the track should lead to a hit, which is then undone")
	assert.False(t, g.Telemetry.RivalKnockedOut())
}
