package realtime

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

var (
	throttle = Controls{Throttle: 1}
	brake    = Controls{Brake: 1}
)

// practise returns a player at the start of practice at Silverstone, which is on a long straight.
func practise(t *testing.T, engine string, set aids.Set) *rig {
	t.Helper()
	return newAidedRig(t, gametest.Start(t, engine, "Silverstone", nil).Practice(), set)
}

func (r *rig) car() game.Car { return r.session.Telemetry.Car() }

// keep holds some controls for some seconds.
func (r *rig) keep(c Controls, seconds float64) {
	for range int(seconds / frame.Seconds()) {
		r.frame(c)
	}
}

// until holds some controls until something is so, which must be within some seconds.
func (r *rig) until(t *testing.T, c Controls, seconds float64, done func() bool) {
	t.Helper()
	for frames := 0; !done(); frames++ {
		require.Less(t, float64(frames)*frame.Seconds(), seconds, "%+v", r.car())
		r.frame(c)
	}
}

func (r *rig) faster(kph float64) func() bool { return func() bool { return r.car().KPH() > kph } }

func (r *rig) memory() []byte {
	memory := make([]byte, bbc.RAMSize)
	for addr := range memory {
		memory[addr] = r.session.Machine.Peek(uint16(addr))
	}
	return memory
}

func TestThePedalsAloneGoStopAndReverse(t *testing.T) {
	for name, set := range map[string]aids.Set{"by joystick": aids.All, "by keys": aids.Starter | aids.Gears} {
		t.Run(name, func(t *testing.T) {
			r := practise(t, game.Acornsoft, set)
			r.until(t, throttle, 12, r.faster(120))
			assert.Greater(t, r.car().Gear, 1)
			assert.Equal(t, set.Has(aids.Steering), r.car().Joystick)

			r.until(t, brake, 8, func() bool {
				require.True(t, r.car().Running, "it does not stall")
				return r.car().KPH() < 1
			})
			r.keep(Controls{}, 2)
			assert.Zero(t, r.car().Gear)

			r.until(t, brake, 4, func() bool { return r.car().Forward < -10 })
			assert.Equal(t, -1, r.car().Gear)
			r.until(t, throttle, 5, func() bool {
				require.True(t, r.car().Running, "it does not stall")
				return r.car().Forward > 20
			})
		})
	}
}

func TestTheStarterLeavesFirstGearToThePlayer(t *testing.T) {
	r := practise(t, game.Superior, aids.Starter)
	r.until(t, Controls{}, 5, func() bool { return r.car().Running })
	r.frame(Controls{GearUp: true})
	r.until(t, Controls{}, 1, func() bool { return !r.car().Running }) // It stalls with no throttle.
	r.until(t, throttle, 8, func() bool { return r.car().Running })
	r.keep(throttle, 1)
	assert.Zero(t, r.car().Gear)
	r.frame(Controls{Throttle: 1, GearUp: true})
	r.until(t, throttle, 3, r.faster(30))
}

func TestTheGearboxKeepsThePlayersGearForAWhile(t *testing.T) {
	r := practise(t, game.Acornsoft, aids.All)
	r.until(t, throttle, 10, r.faster(40))
	r.frame(Controls{Throttle: 1, GearUp: true})
	r.keep(Controls{}, 2)
	assert.Equal(t, 2, r.car().Gear)
	r.keep(Controls{}, 2)
	assert.LessOrEqual(t, r.car().Gear, 1)
}

func TestASecondOnAKeyLeavesTheRoadOnlyWithoutTheSteeringAid(t *testing.T) {
	for _, set := range []aids.Set{aids.Starter | aids.Gears | aids.Steering, aids.Starter | aids.Gears} {
		for _, way := range []float64{-1, 1} {
			r := practise(t, game.Acornsoft, set)
			r.until(t, throttle, 12, r.faster(70))
			heading := r.car().Heading
			r.keep(Controls{Throttle: 1, Steer: way}, 0.4)
			assert.Positive(t, way*math.Remainder(r.car().Heading-heading, 2*math.Pi), "the car turns promptly")
			r.keep(Controls{Throttle: 1, Steer: way}, 0.6)
			offRoad := false
			for range 2 * time.Second / frame {
				r.frame(throttle)
				offRoad = offRoad || r.car().OnGrass
			}
			assert.Equal(t, !set.Has(aids.Steering), offRoad, "%v, steering %v", set, way)
		}
	}
}

func TestTheAidsDoNotDriveByThemselves(t *testing.T) {
	for _, track := range tenTracks {
		r := newAidedRig(t, gametest.Start(t, game.Superior, track, nil).Practice(), aids.All)
		o := r.drive(1, func(game.Telemetry) Controls { return throttle })
		assert.Less(t, o.share, 0.25, track)
		assert.True(t, o.crashed, track)
	}
}

func TestAnAidedDriveReplaysWithNoAids(t *testing.T) {
	g := gametest.Start(t, game.Superior, "Brands Hatch", nil).Practice()
	var start game.Snapshot
	g.Save(&start)
	recording := g.Recording(&start)
	g.Inputs.OnInput = func(e replay.Event) { recording.Events = append(recording.Events, e) }
	r := newAidedRig(t, g, aids.All)
	require.False(t, r.drive(0.2, newClumsy(1, aids.All).controls).crashed)

	again := gametest.Start(t, game.Superior, "Brands Hatch", nil)
	require.NoError(t, again.Resume(recording))
	again.Inputs.Replay(recording.Source())
	again.Run(g.Cycles())
	assert.Equal(t, r.memory(), newRig(again, 0).memory())
}

func TestTheAidsDoNotDependOnTheFrameRate(t *testing.T) {
	var cars []game.Car
	for _, interval := range []time.Duration{Slice, time.Second / 15} {
		r := practise(t, game.Acornsoft, aids.All)
		earlier := r.session.OnLoop
		r.session.OnLoop = func() {
			earlier()
			if r.session.Loops() == 100 {
				cars = append(cars, r.car())
			}
		}
		r.Drive(Controls{Throttle: 1, Steer: 1})
		r.play(12*time.Second, interval)
	}
	require.Len(t, cars, 2)
	assert.Greater(t, cars[0].KPH(), 20.0)
	assert.Equal(t, cars[0], cars[1])
}

func TestAidsComeAndGoWhileDriving(t *testing.T) {
	r := practise(t, game.Superior, aids.All)
	r.until(t, throttle, 10, r.faster(40))

	require.NoError(t, r.SetAids(aids.None))
	r.keep(throttle, 0.5)
	assert.False(t, r.car().Joystick)
	speed := r.car().KPH()
	r.keep(Controls{}, 0.5)
	r.keep(brake, 0.5)
	assert.Less(t, r.car().KPH(), speed, "the throttle is not stuck")

	require.NoError(t, r.SetAids(aids.All))
	r.until(t, throttle, 8, r.faster(100))
}

func TestTheAidsPressNothingInThePits(t *testing.T) {
	r := practise(t, game.Acornsoft, aids.All)
	r.keep(Controls{}, 2)
	r.until(t, Controls{Shifted: []bbc.Key{bbc.KeyF0}}, 2, func() bool { return r.Status().InMenus })
	r.keep(Controls{}, 1)
	screen := r.session.Machine.Text()
	r.keep(throttle, 2)
	assert.Equal(t, screen, r.session.Machine.Text())

	r.session.Menus.LeavePits()
	r.until(t, throttle, 15, r.faster(50))
}

func TestScoutHasNoAids(t *testing.T) {
	r := newAidedRig(t, scout(t), aids.All)
	r.keep(throttle, 1)
	assert.Greater(t, r.car().Speed, byte(100))
	assert.False(t, r.Status().Aided)
}

func TestAidedLapsHaveABestOfTheirOwn(t *testing.T) {
	r := newAidedRig(t, gametest.Start(t, game.Acornsoft, "Pinwheel", nil).Practice(), aids.All)
	plain := &replay.Recording{Splits: []time.Duration{0, time.Second}}
	r.timer.Best = plain
	assert.Zero(t, r.Status().Best)
	driver := newClumsy(1, aids.All)
	var lap *replay.Recording
	for tries := 0; lap == nil; tries++ {
		require.Less(t, tries, 50)
		require.False(t, r.drive(0.05, driver.controls).crashed)
		lap = r.TakeAidedBestLap()
	}
	assert.Nil(t, r.TakeBestLap())
	assert.InDelta(t, r.session.Telemetry.BestLap(), laps.Time(lap), float64(time.Second/10))

	require.NoError(t, r.SetAids(aids.None))
	r.keep(brake, 1)
	status := r.Status()
	assert.True(t, status.Aided, "the lap has had help")
	assert.Equal(t, laps.Time(lap), status.Best)
}

func TestTheEnginesOwnAssistanceCountsAsAnAid(t *testing.T) {
	r := practise(t, game.Superior, aids.None)
	assert.False(t, r.Status().Aided)
	r.keep(Controls{Shifted: []bbc.Key{bbc.KeyF6}}, 0.3)
	assert.True(t, r.Status().Aided)

	// The steering aid gives way to it, and leaves the steering keys to the game.
	require.NoError(t, r.SetAids(aids.All))
	r.until(t, throttle, 10, r.faster(40))
	assert.False(t, r.car().Joystick)
}
