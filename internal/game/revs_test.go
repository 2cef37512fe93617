package game_test

import (
	"crypto/sha256"
	"fmt"
	"image"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// forEachRelease runs a test on both engines, with our operating system.
func forEachRelease(t *testing.T, track string, test func(t *testing.T, g gametest.Game)) {
	t.Helper()
	for _, engine := range gametest.Engines {
		t.Run(track+"/"+engine, func(t *testing.T) {
			t.Parallel()
			test(t, gametest.Start(t, engine, track, nil))
		})
	}
}

func TestEveryTrackReachesAPracticeLap(t *testing.T) {
	for _, track := range append([]string{"Pinwheel"}, gametest.Tracks...) {
		forEachRelease(t, track, func(t *testing.T, g gametest.Game) {
			g.Practice().WaitLoops(19)
			if track == "Silverstone" { // as measured in jsbeeb with OS 1.20
				sum := sha256.Sum256(g.Machine.RAM()[0x6700:0x6E00])
				assert.Equal(t, "fe2c0d2b9743d024", fmt.Sprintf("%x", sum[:8]))
			}
			p := look(g)
			require.Equal(t, image.Rect(0, 0, 640, 416), p.Rect)
			sky := image.Rect(0, 48, 640, 150) // which hides the game's code
			assert.Equal(t, strings.Repeat("\x04", sky.Dx()*sky.Dy()), string(p.Pix[sky.Min.Y*640:sky.Max.Y*640]))
			assert.NotEmpty(t, extent(p, green, image.Rect(0, 150, 640, 260)))
			g.DriveOff()
			g.Wait(2)
			assert.Greater(t, g.Telemetry.Car().Speed, byte(15))
		})
	}
}

func TestOurCircuitCanBeLapped(t *testing.T) {
	const player, bestMinutes = 0x6F, 0x6D0
	forEachRelease(t, "Pinwheel", func(t *testing.T, g gametest.Game) {
		m := g.Practice().Machine
		for step := 0; m.Peek(bestMinutes+uint16(m.Peek(player))) > 2; step++ {
			require.Less(t, step, 16*600, "the game never times a lap")
			keys := gametest.Steer(m, step)
			for _, char := range gametest.SteerKeys {
				m.SetKey(game.KeyFor(char), keys[char])
			}
			g.Wait(1.0 / 16)
		}
	})
}

// answer waits for a prompt to show, and then types some text.
func answer(t *testing.T, g gametest.Game, prompt, text string) {
	t.Helper()
	g.WaitFor(prompt, 120, func() bool { return g.Inputs.Typist.Waiting() == 0 && g.Menus.Shows(prompt) })
	g.Wait(0.5)
	require.NoError(t, g.Inputs.Typist.Type(text))
}

func leavePits(t *testing.T, g gametest.Game) {
	t.Helper()
	answer(t, g, "rear", "20\n")
	answer(t, g, "front", "20\n")
	answer(t, g, "SPACE BAR", " ")
	g.WaitLoops(3)
}

// screen returns the screen's text. Revs prints the letter O for a zero, so each O is changed to a zero.
func screen(g gametest.Game) string {
	return strings.ReplaceAll(strings.Join(g.Machine.Text(), "\n"), "O", "0")
}

var lapTime = regexp.MustCompile(`\b1:\d\d\.\d`)

func TestACompetition(t *testing.T) {
	const carSpeeds, playerNumber, lights = 0x150, 0x6F, 0x6D
	forEachRelease(t, "Silverstone", func(t *testing.T, g gametest.Game) {
		answer(t, g, "COMPETITION", "2 ")
		answer(t, g, "CLASS OF", "1 ")
		answer(t, g, "DURATION OF", "1 ")
		answer(t, g, "NAME OF", "Testxy\x7F\x7F Car")
		answer(t, g, "Test Car", "\n")
		leavePits(t, g)

		// The qualifying session runs its five minutes, while the others set times.
		g.DriveOff()
		g.Wait(2)
		assert.Greater(t, g.Telemetry.Car().Speed, byte(15))
		g.Machine.SetKey(game.KeyFor('s'), false)
		g.Hold(3, game.KeyFor('a'))
		g.WaitFor("the end of qualifying", 600, g.Machine.Teletext)

		answer(t, g, "ANOTHER", "2 ")
		answer(t, g, "STANDARD OF", " ")
		answer(t, g, "GRID POSITIONS", "")
		assert.Len(t, lapTime.FindAllString(screen(g), -1), 19, screen(g))
		assert.Regexp(t, `20 +Test Car`, screen(g))
		answer(t, g, "SPACE BAR", " ")
		answer(t, g, "NUMBER OF LAPS", "1 ")
		answer(t, g, "Test Car", " ")
		leavePits(t, g)

		assert.NotEmpty(t, extent(look(g), white, image.Rect(340, 196, 540, 220)), "cars stand on the road ahead")
		movingRivals := func() (moving int) {
			for car := range uint16(20) {
				if car != uint16(g.Machine.Peek(playerNumber)) && g.Machine.Peek(carSpeeds+car) > 20 {
					moving++
				}
			}
			return moving
		}
		assert.Zero(t, movingRivals())
		g.StartMotor()
		g.WaitFor("the green light", 30, func() bool { return g.Machine.Peek(lights) < 0x80 })
		g.DriveOff()
		g.Wait(4)
		assert.Equal(t, 19, movingRivals(), "the others are away")
		assert.Greater(t, g.Telemetry.Car().Speed, byte(15))

		g.Machine.SetKey(game.KeyFor('s'), false)
		g.Hold(0.3, bbc.KeyShift, bbc.KeyF7) // retire
		answer(t, g, "POINTS", "")
		assert.Regexp(t, `(?s) 1 +\w+ \w+ +9\n.* 6 +\w+ \w+ +1\n.*20 +Test Car`, screen(g))
		answer(t, g, "SPACE BAR", " ")
		answer(t, g, "BEST LAP TIMES", "")
		assert.Len(t, lapTime.FindAllString(screen(g), -1), 19, screen(g))
		answer(t, g, "SPACE BAR", " ")
		answer(t, g, "ACCUMULATED", "")
		assert.True(t, g.Menus.Shows("Test Car"))
	})
}

func TestPitsAndPauseAndRestart(t *testing.T) {
	forEachRelease(t, "Brands Hatch", func(t *testing.T, g gametest.Game) {
		g.Practice().Hold(0.3, bbc.KeyShift, bbc.KeyF0)
		answer(t, g, "PITS", "")
		g.Wait(20) // waiting for a number is no hang
		leavePits(t, g)

		g.Hold(0.3, bbc.KeyShift, bbc.KeyCopy)
		paused := g.Loops()
		g.Wait(20) // nor is a pause
		assert.Equal(t, paused, g.Loops())
		g.Hold(0.3, bbc.KeyDelete)
		assert.Greater(t, g.Loops(), paused)

		g.Hold(0.3, bbc.KeyShift, bbc.KeyRight)
		answer(t, g, "COMPETITION", "")
	})
}

func TestTheJoystickDrives(t *testing.T) {
	const steeringHigh = 0x62A5
	forEachRelease(t, "Silverstone", func(t *testing.T, g gametest.Game) {
		g.Practice().StartMotor()
		g.Hold(0.3, bbc.KeyShift, bbc.KeyF2)
		g.Wait(2)
		idle := g.Telemetry.Car().Revs
		assert.Zero(t, g.Machine.Peek(steeringHigh))
		g.Machine.SetAnalogue(0, 0xF000)
		g.Machine.SetAnalogue(1, 0xFFFF)
		g.Wait(2)
		assert.Greater(t, g.Telemetry.Car().Revs, idle+50)
		assert.NotZero(t, g.Machine.Peek(steeringHigh))
		g.Machine.SetFire(0, true)
		g.Wait(0.3)
		assert.Equal(t, 1, g.Telemetry.Car().Gear)
	})
}

// Revs keeps its variables in the stack page up to &1B7.
func TestTheStackStaysClearOfTheGamesVariables(t *testing.T) {
	forEachRelease(t, "Brands Hatch", func(t *testing.T, g gametest.Game) {
		const first, mark = 0x1B8, 0xA5
		g.Practice()
		require.NoError(t, g.Machine.Load(first, []byte(strings.Repeat("\xA5", 0x30))))
		g.DriveOff()
		g.Hold(60, game.KeyFor('l'))
		unused := 0
		for g.Machine.Peek(first+uint16(unused)) == mark {
			unused++
		}
		assert.GreaterOrEqual(t, unused, 16)
		t.Log(unused, "bytes of stack were never used")
	})
}
