package launch_test

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

func choose(t testing.TB, engine, track string) launch.Choice {
	t.Helper()
	return launch.Choice{
		Engine: gametest.Engine(t, engine),
		Track:  library.Track{Name: track, Track: gametest.Track(t, track)},
	}
}

// start starts a plan, and gives its session the inputs.
func start(t testing.TB, plan launch.Plan) *launch.Game {
	t.Helper()
	launcher := &launch.Launcher{Warn: func(warnings ...string) { t.Error(warnings) }}
	g, err := launcher.Start(t.Context(), plan)
	require.NoError(t, err)
	g.Session.Inputs.Replay(g.Inputs)
	return g
}

func runToReady(t testing.TB, plan launch.Plan) *launch.Game {
	t.Helper()
	g := start(t, plan)
	require.True(t, g.Session.Run(g.Ready), g.Session.Fault())
	return g
}

// runFor runs a game for some emulated time.
func runFor(g *launch.Game, d time.Duration) {
	g.Session.Run(g.Session.Cycles() + uint64(d.Seconds()*bbc.ClockRate))
}

func changeSettings(track *trackfile.Track, change func(*trackfile.Settings)) {
	settings := track.Settings()
	change(&settings)
	track.SetSettings(settings)
	track.FixChecksum()
}

// The game's own screens are the witness of what was obtained.
func TestTheGameAnnouncesTheRaceThatWasAskedFor(t *testing.T) {
	for _, c := range []struct {
		engine, track string
		race          launch.Race
	}{
		{game.Acornsoft, "Silverstone", launch.DefaultRace()},
		{game.Superior, "Brands Hatch", launch.Race{Class: game.Professional, Laps: 20, Grid: 1}},
		{game.Acornsoft, "Pinwheel", launch.Race{Class: game.Amateur, Laps: 10, Grid: 20}},
		{game.Acornsoft, "Snetterton", launch.Race{Class: game.Novice, Laps: 5, Grid: 17}},
		// The class is lost here by a lap that is a tenth of a second too slow.
		{game.Superior, "High Tor", launch.Race{Class: game.Amateur, Laps: 5, Grid: 20}},
	} {
		t.Run(c.track, func(t *testing.T) {
			t.Parallel()
			g := start(t, launch.Plan{Choice: choose(t, c.engine, c.track), Race: &c.race})
			assert.Equal(t, c.race, g.Granted)
			assert.Empty(t, g.Shortfall)

			s := g.Session
			var standard, grid string
			askedForAnother := false
			for s.Cycles() < g.Ready {
				require.True(t, s.Run(min(g.Ready, s.Cycles()+bbc.ClockRate/50)))
				screen := strings.Join(s.Machine.Text(), "\n")
				switch {
				case strings.Contains(screen, "STANDARD OF") && strings.Contains(screen, "SPACE"):
					standard = cmp.Or(standard, screen)
				case strings.Contains(screen, "GRID POSITIONS") && strings.Contains(screen, "SPACE"):
					grid = cmp.Or(grid, screen)
				case s.Menus.Question().AnotherDriver:
					askedForAnother = true
					assert.Contains(t, screen, "ENTER ANOTHER DRIVER")
				}
			}
			assert.True(t, askedForAnother)
			assert.Contains(t, standard, c.race.Class.String())
			drivers := regexp.MustCompile(`(?m)^.*:..\..$`).FindAllString(grid, -1)
			require.Len(t, drivers, game.Cars, grid)
			assert.Contains(t, drivers[c.race.Grid-1], "You")
			const numberOfLaps = 0x6E
			assert.EqualValues(t, c.race.Laps, s.Machine.Peek(numberOfLaps))

			runFor(g, 2*time.Second)
			assert.True(t, s.Telemetry.Racing() && s.Telemetry.OnTheGrid() && s.Telemetry.OnTrack())
			assert.False(t, s.Telemetry.Car().Joystick)
			_, more := g.Inputs()
			assert.False(t, more)
		})
	}
}

func TestACarThatCannotQualifyStartsLastInNovice(t *testing.T) {
	t.Parallel()
	choice := choose(t, game.Acornsoft, "Pinwheel")
	changeSettings(choice.Track.Track, func(s *trackfile.Settings) { s.GearPowers = [7]byte{} })
	g := runToReady(t, launch.Plan{Choice: choice, Race: &launch.Race{Class: game.Amateur, Laps: 5, Grid: 3}})
	assert.Equal(t, launch.DefaultRace(), g.Granted)
	assert.Contains(t, g.Shortfall, "could not qualify for Amateur")
	assert.Equal(t, game.Novice, g.Session.Telemetry.Class())
}

func TestTheClassMattersMoreThanTheLastPlace(t *testing.T) {
	t.Parallel()
	choice := choose(t, game.Acornsoft, "High Tor")
	changeSettings(choice.Track.Track, func(s *trackfile.Settings) { s.ClassSeconds[game.Amateur] = 0x30 })
	g := runToReady(t, launch.Plan{Choice: choice, Race: &launch.Race{Class: game.Professional, Laps: 5, Grid: 20}})
	assert.Equal(t, launch.Race{Class: game.Professional, Laps: 5, Grid: 19}, g.Granted)
	assert.Contains(t, g.Shortfall, "position 19")
}

func TestTheAutopilotRacesToTheResults(t *testing.T) {
	t.Parallel()
	race := launch.Race{Class: game.Novice, Laps: 5, Grid: 1}
	g := runToReady(t, launch.Plan{Choice: choose(t, game.Superior, "High Tor"), Race: &race, Autopilot: true})
	results := runToResults(t, g)
	for i, r := range results {
		assert.True(t, r.Finished, r)
		assert.Equal(t, r.Name == "You", r.Player)
		assert.InDelta(t, 5*r.BestLap.Seconds(), r.RaceTime.Seconds(), 45)
		assert.GreaterOrEqual(t, r.RaceTime, results[max(i-1, 0)].RaceTime)
	}
	rows := g.Session.Machine.Text()
	for _, r := range results[:6] { // The game's table of points lists these.
		row := regexp.MustCompile(fmt.Sprintf(`\b%d\W+%s`, r.Position, r.Name))
		assert.Regexp(t, row, strings.Join(rows, "\n"))
	}
}

func TestAPlayerWhoRetiresComesLast(t *testing.T) {
	t.Parallel()
	race := launch.DefaultRace()
	g := runToReady(t, launch.Plan{Choice: choose(t, game.Acornsoft, "High Tor"), Race: &race})
	g.Session.Inputs.Hold(game.Controls{Buttons: game.Retire})
	results := runToResults(t, g)
	assert.Equal(t, game.Result{Position: game.Cars, Name: "You", Player: true}, results[game.Cars-1])
}

// runToResults runs a race until there are results, and checks that the game waited for the other cars.
func runToResults(t *testing.T, g *launch.Game) []game.Result {
	t.Helper()
	s := g.Session
	waited := false
	for {
		loops := s.Loops()
		waiting := s.Telemetry.PleaseWait()
		waited = waited || waiting
		runFor(g, time.Second/5)
		require.False(t, waiting && s.Loops() > loops, "the driving loop came round during PLEASE WAIT")
		require.Nil(t, s.Fault())
		require.Less(t, s.Cycles(), g.Ready+600*bbc.ClockRate)
		if _, over := s.Telemetry.Results(); over {
			break
		}
	}
	assert.True(t, waited)
	runFor(g, time.Second)
	assert.False(t, s.Telemetry.PleaseWait())
	results, _ := s.Telemetry.Results()
	require.Len(t, results, game.Cars)
	return results
}

func TestTheCarIsLeftReadyToDriveAtItsPlace(t *testing.T) {
	for track, metres := range map[string]float64{"Silverstone": 0, "Brands Hatch": 450, "High Tor": 2300} {
		t.Run(track, func(t *testing.T) {
			t.Parallel()
			choice := choose(t, game.Acornsoft, track)
			g := runToReady(t, launch.Plan{Choice: choice, At: &metres})
			assert.Empty(t, g.Shortfall)
			runFor(g, 5*time.Second)
			car := g.Session.Telemetry.Car()
			assert.InDelta(t, metres, game.MetresFromLine(choice.Track.Track, car.Place), 5)
			assert.True(t, car.Running)
			assert.Zero(t, car.Gear)
			assert.Less(t, car.KPH(), 1.0)
			assert.False(t, car.OnGrass || car.Backwards || car.Joystick)

			// The engine keeps its own count of the segments from the start line.
			const objectSegmentLo, objectSegmentHi = 0x08D0, 0x08E8
			peek := g.Session.Machine.Peek
			segments := int(peek(objectSegmentHi))<<8 | int(peek(objectSegmentLo))
			assert.InDelta(t, metres, float64(segments)*game.SegmentMetres, 5)
		})
	}
}

func TestACarThatCannotReachItsPlaceSaysSo(t *testing.T) {
	t.Parallel()
	choice := choose(t, game.Acornsoft, "Pinwheel")
	changeSettings(choice.Track.Track, func(s *trackfile.Settings) { s.GearPowers = [7]byte{} })
	metres := 500.0
	g := runToReady(t, launch.Plan{Choice: choice, At: &metres})
	assert.Contains(t, g.Shortfall, "short of 500 m")
	assert.True(t, g.Session.Telemetry.Car().Running)
}

func TestTheSearchPausesAndCanBeCancelled(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	const cancelAt = 300
	pauses := 0
	plan := launch.Plan{Choice: choose(t, game.Acornsoft, "Corvane"), Race: &launch.Race{Laps: 5, Grid: 10}}
	plan.Pause = func() {
		pauses++
		if pauses == cancelAt {
			cancel()
		}
	}
	_, err := new(launch.Launcher).Start(ctx, plan)
	require.ErrorIs(t, err, context.Canceled)
	assert.InDelta(t, cancelAt, pauses, 2)
}
