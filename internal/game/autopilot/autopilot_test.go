package autopilot_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// The test's session gets nothing from the pilot but keys and joystick movements.
func TestItsInputsAloneLapEveryTrackCleanly(t *testing.T) {
	for _, track := range gametest.Tracks {
		for _, engine := range gametest.Engines {
			t.Run(track+"/"+engine, func(t *testing.T) {
				t.Parallel()
				g := gametest.Start(t, engine, track, nil)
				gaveUp := func(m *autopilot.Mishap, at game.Place) { t.Error(m, at) }
				source, err := autopilot.Drive(t.Context(), g.Config, gaveUp)
				require.NoError(t, err)
				g.Inputs.Replay(source)
				for g.Telemetry.BestLap() == 0 {
					require.NoError(t, game.RunToNextLoop(g.Session))
					car := g.Telemetry.Car()
					spun := car.Backwards || math.Abs(car.Sideways) > 15
					require.False(t, car.Crashes > 0 || spun, "crashed or spun at %v", car.Place)
					require.Less(t, g.Loops(), 2000)
				}
			})
		}
	}
}

func TestGoingBackLeavesNoTraceInTheInputs(t *testing.T) {
	g := gametest.Start(t, game.Acornsoft, "Brands Hatch", nil)
	road, err := game.FindRoad(g.Config)
	require.NoError(t, err)
	p := autopilot.New(t.Context(), g.Session, autopilot.NewCourse(road))
	require.NoError(t, p.Practise())
	require.NoError(t, p.DriveGently(20))
	checkpoint := p.Checkpoint()
	require.NoError(t, autopilot.InOrder(p.PitStop, p.Crash))
	p.Rewind(checkpoint)
	require.NoError(t, p.DriveGently(20))
	assert.Zero(t, p.Car().Crashes)

	again := gametest.Start(t, game.Acornsoft, "Brands Hatch", nil)
	again.Inputs.Replay((&replay.Recording{Events: p.Events}).Source())
	again.Run(g.Cycles())
	assert.Equal(t, g.Machine.RAM(), again.Machine.RAM())
	assert.Equal(t, g.Loops(), again.Loops())
}

func TestItSaysWhenItGivesUp(t *testing.T) {
	track := gametest.Track(t, "Pinwheel")
	settings := track.Settings()
	settings.GearPowers = [7]byte{}
	track.SetSettings(settings)
	track.FixChecksum()
	g := gametest.StartWith(t, game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: track})
	what := ""
	source, err := autopilot.Drive(t.Context(), g.Config, func(m *autopilot.Mishap, _ game.Place) { what = m.What })
	require.NoError(t, err)
	g.Inputs.Replay(source)
	g.WaitFor("the inputs to end", 120, func() bool { return what != "" })
	assert.Equal(t, autopilot.Stuck, what)
}
