package motion

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// watch shows the rest of a drive at some frames a second, and calls see with each frame that has the track.
func (d drive) watch(f *Follower, hertz float64, see func(*scene.Moment)) {
	var m scene.Moment
	for cycle := float64(d.Cycles()); cycle < float64(d.recording.End); cycle += bbc.ClockRate / hertz {
		d.Run(uint64(cycle))
		if f.Moment(d.world, cycle, &m) {
			see(&m)
		}
	}
}

// smoothness is the worst that a camera does from frame to frame.
type smoothness struct {
	repeats int
	// These are the largest changes in its speed, and in its rates of turning and pitching.
	speed, yaw, pitch float64
}

func measureSmoothness(d drive, hertz float64) map[scene.Camera]*smoothness {
	type rates struct{ speed, yaw, pitch float64 }
	worst := map[scene.Camera]*smoothness{scene.Cockpit: {}, scene.Chase: {}}
	var shots [2]scene.Shot
	var before [2]rates
	frames := 0
	d.watch(Follow(d.Session), hertz, func(m *scene.Moment) {
		for camera, w := range worst {
			shot, last := d.world.Shot(camera, m), shots[camera]
			now := rates{
				speed: shot.At.Sub(last.At).Length() * hertz,
				yaw:   turn(last.Yaw, shot.Yaw) * hertz,
				pitch: (shot.Pitch - last.Pitch) * hertz,
			}
			if frames > 2 && m.KPH > 5 {
				w.repeats += one(shot.At == last.At)
				w.speed = max(w.speed, math.Abs(now.speed-before[camera].speed))
				w.yaw = max(w.yaw, math.Abs(now.yaw-before[camera].yaw))
				w.pitch = max(w.pitch, math.Abs(now.pitch-before[camera].pitch))
			}
			shots[camera] = shot
			before[camera] = now
		}
		frames++
	})
	return worst
}

// The engine's loops differ in length by up to a seventh. Followed as they are, they would change the
// camera's speed by 8 m/s at once. A step of one scanline in pitch, within a frame, would be 0.23 rad/s at 60 Hz.
func TestTheCameraMovesSmoothlyAllRoundALap(t *testing.T) {
	for _, hertz := range []float64{60, 144} {
		for _, track := range []string{"Silverstone", "Oulton Park"} {
			t.Run(fmt.Sprint(track, " at ", hertz), func(t *testing.T) {
				t.Parallel()
				d := record(t, game.Acornsoft, track, practise(gametest.Track(t, track).Segments()))
				for camera, worst := range measureSmoothness(d, hertz) {
					t.Logf("%v: %+.3v", camera, *worst)
					assert.Zero(t, worst.repeats, camera)
					assert.Less(t, worst.speed, 100/hertz+0.2, "m/s, %v", camera)
					assert.Less(t, worst.yaw, 5/hertz, "rad/s, %v", camera)
					assert.Less(t, worst.pitch, 0.05, "rad/s, %v", camera)
				}
			})
		}
	}
}

func TestTheViewKeepsUpWithTheEngine(t *testing.T) {
	d := record(t, game.Superior, "Snetterton", practise(500))
	f := Follow(d.Session)
	var loopsBehind, frames float64
	d.watch(f, 60, func(m *scene.Moment) {
		// The latest frame is the one that the engine's own picture is showing.
		drawn := f.last()
		if speed := drawn.Car.Forward * trackfile.MetresPerUnit; speed > 2 {
			at := d.world.FromEngine(drawn.X, drawn.Z, d.world.Segment(drawn.Car.Section, drawn.Car.Segment))
			segments := math.Remainder(d.world.Along(at, m.Along)-m.Along, float64(d.world.Segments()))
			loopsBehind += segments * segmentMetres / speed
			frames++
		}
	})
	t.Logf("on average the smooth view is %.3f loops behind the engine's latest picture", loopsBehind/frames)
	assert.Less(t, loopsBehind/frames, 0.05)
}

func TestACrashEndsAtTheFenceAndIsFollowedByACut(t *testing.T) {
	d := record(t, game.Acornsoft, "Silverstone", func(p *autopilot.Pilot) error {
		return autopilot.InOrder(func() error { return practise(120)(p) }, p.Crash)
	})
	d.recording.End += 4 * bbc.ClockRate
	var last, stopped scene.Moment
	var jumps []float64
	d.watch(Follow(d.Session), 60, func(m *scene.Moment) {
		if moved := m.Player.At.Sub(last.Player.At).Length(); last.HasMotor && moved > 1.5 {
			jumps = append(jumps, moved)
			stopped = last
		}
		last = *m
	})
	require.Len(t, jumps, 1, "the car is put back on the track within one frame")
	assert.Greater(t, jumps[0], 100.0)
	assert.Equal(t, "Into the fence", stopped.Board.Message)
	assert.Empty(t, last.Board.Message)
	const halfRoad, fence = 176 * trackfile.MetresPerUnit, 512 * trackfile.MetresPerUnit
	_, fromMiddle := d.world.Nearest(stopped.Player.At)
	assert.InDelta(t, halfRoad+fence, fromMiddle, 0.6)
}

// A screenshot, or a change of view, first looks at the game when a crash is already under way.
func TestACrashIsHeldWheneverItIsFirstSeen(t *testing.T) {
	d := record(t, game.Superior, "Nurburgring", func(p *autopilot.Pilot) error {
		return autopilot.InOrder(func() error { return practise(60)(p) }, p.Crash)
	})
	f := Follow(d.Session)
	for d.Telemetry.Car().Crashes == 0 {
		d.Wait(0.02)
	}
	d.Wait(0.3)
	var held []scene.Moment
	for loop := d.Loops(); d.Loops() == loop; d.Wait(0.05) {
		f.future = future{}
		var m scene.Moment
		if f.Moment(d.world, float64(d.Cycles()), &m) && !f.future.putsCarBack() {
			held = append(held, m)
		}
	}
	require.Greater(t, len(held), 5)
	for _, m := range held {
		require.Equal(t, "Into the fence", m.Board.Message)
		require.Equal(t, held[0].Player, m.Player)
		require.Zero(t, m.KPH)
		require.Equal(t, f.samples[len(f.samples)-2].Car.Gear, m.Gear)
	}
}

func (f *future) putsCarBack() bool { return len(f.samples) > 0 && f.samples[0].cut }

func TestTheBestTimeGoesFromDashesToTheFirstLap(t *testing.T) {
	d := record(t, game.Acornsoft, "Pinwheel", practise(1000))
	var shown []string
	d.watch(Follow(d.Session), 10, func(m *scene.Moment) {
		for _, figure := range m.Board.Figures {
			if figure.Label == "Best Time" {
				shown = slices.Compact(append(shown, figure.Value))
			}
		}
	})
	require.GreaterOrEqual(t, len(shown), 2)
	assert.Equal(t, "-:--.-", shown[0])
	assert.NotContains(t, shown, "10:00.0")
	var header game.HeaderReader
	written := readBoard(header.Read(d.Session)).Figures
	assert.Contains(t, written, scene.Figure{Label: "Best Time", Value: shown[len(shown)-1]})
}

func TestFollowingLeavesTheMachineAsItWas(t *testing.T) {
	followed := record(t, game.Acornsoft, "Brands Hatch", practise(200))
	followed.watch(Follow(followed.Session), 60, func(*scene.Moment) {})
	plain := gametest.StartWith(t, followed.Config)
	plain.Inputs.Replay(followed.recording.Source())
	plain.Run(followed.Cycles())

	var want, got game.Snapshot
	plain.Save(&want)
	followed.Save(&got)
	assert.Equal(t, want.Encode(), got.Encode())
}

func TestAGhostOfALapRunsWhereThatLapDid(t *testing.T) {
	d := record(t, game.Acornsoft, "Pinwheel", practise(1000))
	ghost, err := TraceGhost(t.Context(), gametest.StartWith(t, d.Config).Session, d.recording, nil)
	require.NoError(t, err)

	f := Follow(d.Session)
	f.Ghost = ghost
	together := 0
	d.watch(f, 20, func(m *scene.Moment) {
		if f.last().LapTime < 0 {
			require.False(t, m.HasGhost, "there is none before the start line")
		} else if m.HasGhost && d.Telemetry.BestLap() == 0 {
			require.Less(t, m.Ghost.At.Sub(m.Player.At).Length(), 0.01)
			together++
		}
	})
	assert.Equal(t, game.LapTime(d.Telemetry.BestLap()), game.LapTime(ghost.Time))
	assert.InEpsilon(t, 20*ghost.Time.Seconds(), together, 0.1)
	assert.Equal(t, ghost.Time, f.LastLap().Time)

	d.recording.End = 30 * bbc.ClockRate
	_, err = TraceGhost(t.Context(), gametest.StartWith(t, d.Config).Session, d.recording, nil)
	require.ErrorContains(t, err, "no whole lap")
	d.recording.End = uint64(time.Hour.Seconds()) * bbc.ClockRate
	_, err = TraceGhost(t.Context(), gametest.StartWith(t, d.Config).Session, d.recording, nil)
	require.ErrorContains(t, err, "too long")
}

func TestTheBoardHasWhatTheGameWritesInARace(t *testing.T) {
	for _, acorn := range []bool{false, true} {
		var os []byte
		if acorn {
			os = gametest.OS120(t)
		}
		g := gametest.Start(t, game.Superior, "Silverstone", os)
		world, err := NewWorld(g.Config)
		require.NoError(t, err)
		f := Follow(g.Session)
		pilot := autopilot.New(t.Context(), g.Session, autopilot.NewCourse(g.Track.Road()))
		require.NoError(t, pilot.JoinRace())

		var m scene.Moment
		var lights []scene.Lights
		require.NoError(t, pilot.Race(func() bool {
			if f.Moment(world, float64(g.Cycles()), &m) && (len(lights) == 0 || m.Lights != lights[len(lights)-1]) {
				lights = append(lights, m.Lights)
			}
			return m.Lights == scene.NoLights && len(lights) > 0
		}))
		assert.Equal(t, []scene.Lights{scene.LightsOff, scene.LightsBlue, scene.LightsGreen, scene.NoLights}, lights)
		assert.Equal(t, []scene.Figure{{Label: "Position", Value: "20"}, {Label: "Laps to go", Value: "5"}},
			m.Board.Figures[:2])
		require.Len(t, m.Board.Neighbours, 2)
		assert.Regexp(t, `^[A-Z]\w+ [A-Z]\w+$`, m.Board.Neighbours[0].Value)
		assert.Empty(t, m.Board.Message)
		assert.Equal(t, 19, m.RivalCount)
	}
}

func TestTextWithNoLabelIsAMessage(t *testing.T) {
	board := readBoard([2]string{"Lap Time  1:O5      Best Time 1:3O.2", "ONE  MINUTE"})
	assert.Equal(t, scene.Board{
		Figures: []scene.Figure{{Label: "Lap Time", Value: "1:05"}, {Label: "Best Time", Value: "1:30.2"}},
		Message: "ONE MINUTE",
	}, board)
}

func TestATourKeepsScoutsCarOnTheRoadForALap(t *testing.T) {
	for _, track := range []string{"Pinwheel", "High Tor"} {
		g := gametest.Start(t, game.Scout, track, nil)
		world, err := NewWorld(g.Config)
		require.NoError(t, err)
		tour, err := autopilot.Tour(g.Config)
		require.NoError(t, err)
		g.Inputs.Replay(tour)
		d := drive{Game: g, world: world, recording: &replay.Recording{End: 130 * bbc.ClockRate}}
		visited := map[int]bool{}
		d.watch(Follow(g.Session), 12, func(m *scene.Moment) {
			segment, fromMiddle := world.Nearest(m.Player.At)
			require.Less(t, fromMiddle, 6.7, "%s, segment %d", track, segment)
			visited[segment/4] = true
		})
		assert.Len(t, visited, (world.Segments()+3)/4, track)
	}
}

func TestScoutsCarStartsOnTheRoadAndFollowsIt(t *testing.T) {
	for _, track := range []string{"Pinwheel", "Larkfield", "High Tor", "Corvane"} {
		g := gametest.Start(t, game.Scout, track, nil)
		world, err := NewWorld(g.Config)
		require.NoError(t, err)
		f := Follow(g.Session)
		g.Practice().Wait(0.2)

		var start, later scene.Moment
		require.True(t, f.Moment(world, float64(g.Cycles()), &start))
		assert.Less(t, start.Player.At.Sub(world.OnRoad(0, 0.5)).Length(), 0.5, track)
		assert.Equal(t, "This is not Revs", start.Board.Figures[0].Value)

		g.Hold(0.9, game.KeyFor('s'))
		require.True(t, f.Moment(world, float64(g.Cycles()), &later))
		gone := later.Player.At.Sub(start.Player.At)
		assert.Greater(t, gone.Length(), 10.0, track)
		assert.InDelta(t, 0, turn(gone.Yaw(), world.OnRoad(1, 0.5).Sub(world.OnRoad(0, 0.5)).Yaw()), 0.08, track)

		g.Hold(0.5, game.KeyFor('l'))
		g.Hold(3, game.KeyFor('s'))
		require.True(t, f.Moment(world, float64(g.Cycles()), &later))
		assert.Regexp(t, "^The road is", later.Board.Message, track)
	}
}
