package realtime

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// onTheGrid returns a player with all the aids, at the back of the grid.
func onTheGrid(t *testing.T, track string, class game.Class) *rig {
	t.Helper()
	g := gametest.Start(t, game.Acornsoft, track, nil)
	entry := autopilot.Entry{Class: class, Laps: 5, Grid: game.Cars}
	opening, granted, err := autopilot.ReachGrid(t.Context(), g.Config, entry)
	require.NoError(t, err)
	require.Equal(t, class, granted.Class)
	r := &rig{device: &device{}, now: time.Unix(1, 0)}
	r.Player = New(g.Session, r.device, opening.Inputs(), nil)
	require.NoError(t, r.SetAids(aids.All))
	require.Nil(t, r.SkipTo(opening.Ready))
	return r
}

func TestARaceStartsAtTheGreenLight(t *testing.T) {
	r := onTheGrid(t, "Silverstone", game.Novice)
	status := r.Status()
	assert.False(t, status.Watching)
	assert.Equal(t, status.Cycles, status.Earliest)
	require.True(t, status.OnTheGrid)

	r.until(t, throttle, 30, func() bool {
		require.Zero(t, r.car().Gear)
		return !r.Status().OnTheGrid
	})
	r.until(t, throttle, 2, r.faster(15))
	r.disconnect()
	assert.True(t, r.drive(1, newClumsy(1, aids.All).controls).lapped())
}

func TestACrashThatEndsARaceCanBeUndoneOrHurriedPast(t *testing.T) {
	r := onTheGrid(t, "Silverstone", game.Amateur)
	assert.False(t, r.RewindCrash())
	r.until(t, throttle, 90, func() bool { return r.Status().Crashed })
	crash := r.Status().Cycles
	r.until(t, Controls{}, 4, func() bool { return r.Status().Waiting })
	r.keep(Controls{}, 1)
	require.True(t, r.RewindCrash())

	status := r.Status()
	assert.Less(t, status.Cycles, crash-3*bbc.ClockRate)
	assert.False(t, status.Crashed || status.Waiting || status.Watching || status.Car.OnGrass)
	assert.Zero(t, status.Car.Crashes)
	assert.False(t, r.drive(0.1, newClumsy(1, aids.All).controls).crashed, "the corner can be taken this time")

	r.until(t, throttle, 90, func() bool { return r.Status().Crashed })
	r.keep(Controls{}, 7.5)
	assert.True(t, r.Status().Crashed)
	r.keep(Controls{}, 0.6)
	assert.False(t, r.RewindCrash())
	r.until(t, Controls{}, 60, func() bool { return r.Status().Results != nil })
	assert.Len(t, r.Status().Results, game.Cars)
}

func TestTakingOverFromTheAutopilot(t *testing.T) {
	g := gametest.Start(t, game.Acornsoft, "Pinwheel", nil)
	inputs, err := autopilot.Drive(t.Context(), g.Config, func(*autopilot.Mishap, game.Place) {})
	require.NoError(t, err)
	r := &rig{device: &device{}, now: time.Unix(1, 0)}
	r.Player = New(g.Session, r.device, inputs, nil)
	require.Nil(t, r.SkipTo(10*bbc.ClockRate))
	r.until(t, brake, 30, func() bool { return r.car().KPH() > 80 && r.car().Wheel > 0.03 })
	assert.True(t, r.Status().Watching, "the inputs after the skip still count")

	before := r.car()
	r.TakeOver()
	assert.False(t, r.Status().Watching)
	r.keep(Controls{}, 0.1)
	assert.InEpsilon(t, before.Wheel, r.car().Wheel, 0.6)
	r.keep(brake, 1)
	assert.False(t, r.car().Joystick)
	assert.Less(t, r.car().KPH(), before.KPH()-10)
}
