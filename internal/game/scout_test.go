package game_test

import (
	"bytes"
	"image"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/tracks"
)

const black, red, green, yellow, blue, white = 0, 1, 2, 3, 4, 7

// look runs for a little over two fields, and returns the last picture.
func look(g gametest.Game) *picture.Still {
	still := new(picture.Still)
	g.Machine.OnField(still.Keep)
	g.Wait(0.045)
	g.Machine.OnField(nil)
	return still
}

// extent returns the bounds of a colour within part of a picture.
func extent(p *picture.Still, colour byte, within image.Rectangle) (bounds image.Rectangle) {
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for x := within.Min.X; x < within.Max.X; x++ {
			if p.ColorIndexAt(x, y) == colour {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

var scoutTitle, scoutPlan = image.Rect(0, 0, 640, 64), image.Rect(0, 64, 640, 512)

func TestScoutsCarDrives(t *testing.T) {
	test := func(t *testing.T, os []byte) {
		g := gametest.Start(t, game.Scout, "Pinwheel", os)
		g.Wait(1)
		assert.True(t, g.Menus.Shows("This is not Revs") && g.Menus.Shows("Pinwheel") && g.Menus.Shows("good"))
		p := look(g.Practice())
		assert.NotEmpty(t, extent(p, yellow, scoutTitle))
		assert.Empty(t, extent(p, green, scoutTitle))
		assert.Empty(t, extent(p, yellow, scoutPlan))
		start := extent(p, red, scoutPlan)

		g.Hold(2, game.KeyFor('s'))
		car := extent(look(g), red, scoutPlan)
		assert.Equal(t, start.Min.X, car.Min.X, "it goes straight up the first straight")
		assert.Less(t, car.Min.Y, start.Min.Y-40)
		assert.Greater(t, g.Telemetry.Car().Speed, byte(200))

		g.Hold(1, game.KeyFor('s'), game.KeyFor(';'))
		assert.Greater(t, extent(look(g), white, scoutPlan).Max.X, start.Max.X+8, "it is on the grass to the right")
		assert.Less(t, g.Telemetry.Car().Speed, byte(80))
		g.Hold(0.5, game.KeyFor('a'))
		assert.Zero(t, g.Telemetry.Car().Speed)
	}
	t.Run("our OS", func(t *testing.T) { test(t, nil) })
	t.Run("OS 1.20", func(t *testing.T) { test(t, gametest.OS120(t)) })
}

func TestScoutDrawsAGeneratedRoadAsItDoesThePlain(t *testing.T) {
	var plans []*picture.Still
	for _, layout := range []string{"plain", "generated"} {
		track := gametest.Build(t, strings.Replace(string(tracks.Source("Larkfield")), `"plain"`, `"`+layout+`"`, 1))
		g := gametest.StartWith(t, game.Config{Engine: game.ScoutEngine(), Track: track})
		plans = append(plans, look(g.Practice()))
	}
	assert.Greater(t, extent(plans[1], black, scoutPlan).Dy(), 360)
	assert.True(t, bytes.Equal(plans[0].Pix, plans[1].Pix))
}

func TestScoutDrawsEveryReleasedTrack(t *testing.T) {
	for _, name := range gametest.Tracks {
		g := gametest.Start(t, game.Scout, name, nil)
		g.Wait(1)
		require.True(t, g.Menus.Shows(name))
		road := extent(look(g.Practice()), black, scoutPlan)
		assert.True(t, road.In(scoutPlan.Inset(8)), "%s fits: %v", name, road)
		assert.True(t, road.Dx() > 500 || road.Dy() > 360, "%s fills the screen: %v", name, road)
	}
}

func TestScoutMarksTheStartLine(t *testing.T) {
	for _, name := range []string{"Pinwheel", "Corvane"} { // One is plain, and the other is generated.
		g := gametest.Start(t, game.Scout, name, nil)
		g.Wait(1)
		p := look(g.Practice())
		mark, car, road := extent(p, white, scoutPlan), extent(p, red, scoutPlan), extent(p, black, scoutPlan)

		// Both circuits run north from section 0, where the car starts, to the line.
		segments := g.Track.Road().Unwrapped()
		south, north := math.MaxInt, math.MinInt
		for _, s := range segments {
			south, north = min(south, s.Inner.Z), max(north, s.Inner.Z)
		}
		share := float64(segments[g.Track.StartSegment()].Inner.Z-segments[0].Inner.Z) / float64(north-south)
		assert.InDelta(t, share*float64(road.Dy()), car.Max.Y-mark.Max.Y, 8, name)
		assert.InDelta(t, car.Min.X, mark.Min.X, 4, name)
	}
}
