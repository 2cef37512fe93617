package regress_test

import (
	"image/color"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// steepSource has a descent, in its third piece, on which everything below the sky goes black.
const steepSource = `version = 1
name = "ramp"
road = [
  { straight = 700, gradient = 10 },
  { right = 180, radius = 60 },
  { straight = 700, gradient = -10 },
  { right = 180, radius = 60 },
]`

var engineGreen = color.RGBA{G: 0xFF, A: 0xFF}

func TestASteepDescentThatGoesBlackFailsThePictureStep(t *testing.T) {
	t.Parallel()
	config := game.Config{Engine: gametest.Engine(t, game.Superior), Track: gametest.Build(t, steepSource)}
	r := run(t, regress.Job{Config: config})
	require.Len(t, r.Failures, 1, describe(r))
	f := r.Failures[0]
	assert.Equal(t, []string{regress.StepPicture, "misdrawn"}, []string{f.Step, f.Kind})
	assert.Equal(t, regress.BlameTrack, f.Blame)
	assert.Contains(t, f.Cure, "slope")
	const descentStart, descentEnd = 888, 1588 // metres from the start of the source's road
	metres := float64(r.Course.Index(*f.Place)) * game.SegmentMetres
	assert.True(t, metres > descentStart && metres < descentEnd, "%.0f m", metres)
	assert.Zero(t, colours(t, f.Picture)[engineGreen], "the screenshot is of a moment with no grass")
	assert.Contains(t, r.Steps, regress.Step{Name: regress.StepRace, Status: regress.Passed})
}

// skipDrawing has the engine leave out its call of DrawTrack whenever some code sets the zero flag. That
// call is the second after the one that eachLoop takes over, and it is turned from a JSR into a BIT.
func skipDrawing(condition string) seed {
	choose := "LDX #&20 : " + condition + " : BNE draw : LDX #&2C\n.draw JMP &5A1B"
	return all(eachLoop(choose), code(0x5A1B, "STX &171F : RTS"))
}

func TestARoadThatIsNotDrawnIsPlaced(t *testing.T) {
	for step, condition := range map[string]string{
		regress.StepPicture:  "LDA section : CMP #9 * 8",
		regress.StepWrongWay: "LDA facing : EOR #&80 : AND #&80",
	} {
		t.Run(step, func(t *testing.T) {
			t.Parallel()
			r := run(t, regress.Job{Config: game.Config{Track: seeded(t, "Silverstone", skipDrawing(condition))}})
			require.Len(t, r.Failures, 1, describe(r))
			f := r.Failures[0]
			assert.Equal(t, []string{step, "misdrawn"}, []string{f.Step, f.Kind})
			assert.Contains(t, f.Cure, "hook")
			if step == regress.StepPicture {
				assert.Equal(t, 9, f.Place.Section)
			}
		})
	}
}

func TestARoadThatFlickersAllRoundTheLapFails(t *testing.T) {
	t.Parallel()
	// The call is skipped only if it was made in the loop before, so no two pictures in a row are spoilt.
	track := seeded(t, "Silverstone", skipDrawing("CPX &171F"))
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.Len(t, r.Failures, 1, describe(r))
	assert.Equal(t, regress.StepPicture, r.Failures[0].Step)
}

func TestARoadThatIsInMemoryButNotOnTheScreenFails(t *testing.T) {
	t.Parallel()
	// The hook has the CRTC turn the display off, and leaves the timing as it was.
	hook := eachLoop("LDA #8 : STA &FE00 : LDA #&31 : STA &FE01 : RTS")
	r := run(t, regress.Job{Config: game.Config{Track: seeded(t, "Silverstone", hook)}})
	require.Len(t, r.Failures, 1, describe(r))
	assert.Equal(t, regress.StepPicture, r.Failures[0].Step)
	assert.Nil(t, r.Failures[0].Picture)
	assert.Empty(t, r.Views)
}

func TestSkyOverAClimbIsNotTakenForMissingGrass(t *testing.T) {
	t.Parallel()
	track := gametest.Build(t, `version = 2
name = "Climb"
heading = 196.3
start = 50
road = [
  { straight = 502.5, gradient = -1.8 }, { left = 74.13, radius = 25.5 },
  { straight = 449, gradient = -4.3 }, { left = 94.87, radius = 25.5 },
  { straight = 517.4, gradient = 10 }, { left = 88.52, radius = 25.5 },
  { straight = 543.4, gradient = -4.3 }, { left = 102.48, radius = 25.5 },
]`)
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	assert.True(t, r.OK, describe(r))
}

func TestTheStripGoesRoundTheLap(t *testing.T) {
	t.Parallel()
	track := gametest.Track(t, "High Tor")
	r := run(t, regress.Job{Config: game.Config{Track: track}})
	require.True(t, r.OK, describe(r))
	require.Len(t, r.Views, 12)
	const lapMetres = 2530
	for i, view := range r.Views {
		assert.InDelta(t, float64(i)*lapMetres/12, view.Metres, 15)
		assert.Positive(t, colours(t, view.Picture)[engineGreen])
	}
	summary := regress.NewSummary()
	summary.Add(r)
	assert.Nil(t, summary.Tracks[0].Views)
}
