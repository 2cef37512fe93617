// Package gametest helps tests to run the real game.
//
// Start reading at [Start], which returns a [Game]: a session with methods that wait, hold keys and drive
// off, and that fail the test on any fault. [Circuit] and [WithCode] make tracks to order, [Steer] is a
// driver that shares no code with the autopilot, and [Pitch] measures sound.
//
// The game and Acorn's operating system are outside files. A helper that needs one skips the test if the
// file is absent, or fails it if REVS_REQUIRE_TESTDATA is set.
package gametest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
	"github.com/revs-emu/revs/tracks"
)

// Tracks names the released tracks.
var Tracks = []string{"Silverstone", "Brands Hatch", "Donington Park", "Oulton Park", "Snetterton", "Nurburgring"}

// Engines names the released engines.
var Engines = []string{game.Acornsoft, game.Superior}

// onDisc returns the engines and tracks on one of the game's discs.
func onDisc(t testing.TB, disc string) *library.Found {
	t.Helper()
	found := new(library.Found)
	require.NoError(t, found.SearchData(disc, outside.File(t, disc)))
	return found
}

// Engine returns an engine by name.
func Engine(t testing.TB, name string) *game.Engine {
	t.Helper()
	switch name {
	case game.Scout:
		return game.ScoutEngine()
	case game.Acornsoft:
		return onDisc(t, "revs-acornsoft.ssd").Engine(name).Engine
	default:
		return onDisc(t, "revs-plus.ssd").Engine(name).Engine
	}
}

// Track returns a built-in or released track by name.
func Track(t testing.TB, name string) *trackfile.Track {
	t.Helper()
	if source := tracks.Source(name); source != nil {
		return Build(t, string(source))
	}
	for _, track := range onDisc(t, "revs-plus.ssd").Tracks {
		if track.Name == name {
			return track.Track
		}
	}
	t.Fatalf("there is no track called %s", name)
	return nil
}

// Build returns the track that some source builds.
func Build(t testing.TB, source string) *trackfile.Track {
	t.Helper()
	built, err := design.Build("track.toml", []byte(source), design.Options{})
	require.NoError(t, err, source)
	return built.Track
}

// OS120 returns Acorn's operating system.
func OS120(t testing.TB) []byte {
	t.Helper()
	return outside.File(t, "os.rom")
}

// Game is a session that fails its test on any fault.
type Game struct {
	*game.Session
	t testing.TB
}

// Start starts a session with a named engine and track. os is the operating system ROM, or nil for ours.
func Start(t testing.TB, engine, track string, os []byte) Game {
	t.Helper()
	return StartWith(t, game.Config{Engine: Engine(t, engine), Track: Track(t, track), OS: os})
}

// StartWith starts a session with any configuration.
func StartWith(t testing.TB, c game.Config) Game {
	t.Helper()
	s, err := game.Start(c)
	require.NoError(t, err)
	return Game{s, t}
}

// Wait runs for some emulated seconds.
func (g Game) Wait(seconds float64) {
	g.t.Helper()
	g.Run(g.Cycles() + uint64(seconds*bbc.ClockRate))
	require.Nil(g.t, g.Fault())
}

// WaitFor runs until done, looking a hundred times a second. After some emulated seconds it fails the test,
// saying what it was waiting for.
func (g Game) WaitFor(what string, seconds int, done func() bool) {
	g.t.Helper()
	for i := 0; !done(); i++ {
		if i == seconds*100 {
			g.t.Fatalf("waited %d s for %s; the screen has %q", seconds, what, g.Machine.Text())
		}
		g.Wait(0.01)
	}
}

// WaitLoops runs to the nth arrival at the driving loop from now.
func (g Game) WaitLoops(n int) {
	g.t.Helper()
	loop := g.Engine.Symbols()["DrivingLoop"]
	g.SetBreakpoint(loop, true)
	defer g.SetBreakpoint(loop, false)
	last := g.Loops() + n
	for g.Loops() < last {
		g.Step()
		require.False(g.t, g.Run(g.Cycles()+20*bbc.ClockRate), "the driving loop does not come round")
		require.Nil(g.t, g.Fault())
	}
}

// Practice runs to the first driving loop of a practice lap.
func (g Game) Practice() Game {
	g.t.Helper()
	g.Menus.Practice()
	g.WaitLoops(1)
	return g
}

// Hold holds some keys down for some seconds.
func (g Game) Hold(seconds float64, keys ...bbc.Key) {
	g.t.Helper()
	for _, key := range keys {
		g.Machine.SetKey(key, true)
	}
	g.Wait(seconds)
	for _, key := range keys {
		g.Machine.SetKey(key, false)
	}
}

// StartMotor holds the starter until the motor catches.
func (g Game) StartMotor() {
	g.t.Helper()
	g.Machine.SetKey(game.KeyFor('t'), true)
	g.WaitFor("the motor to start", 30, func() bool { return g.Telemetry.Car().Running })
	g.Machine.SetKey(game.KeyFor('t'), false)
}

// DriveOff starts the motor and takes first gear, and leaves the throttle open.
func (g Game) DriveOff() {
	g.t.Helper()
	g.StartMotor()
	g.Machine.SetKey(game.KeyFor('s'), true)
	g.Wait(1)
	g.Hold(0.25, game.KeyFor('q'))
}
