package scene

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// figureOfEight returns a world whose second straight crosses the middle of its first. The loop between
// them climbs for 518 m at some gradient.
func figureOfEight(t *testing.T, gradient float64) *World {
	t.Helper()
	return worldOf(t, gametest.Build(t, fmt.Sprintf(`version = 1
name = "Eight"
road = [
  { straight = 220, gradient = 0 }, { right = 270, radius = 110, gradient = %g },
  { straight = 220, gradient = 0 }, { left = 270, radius = 110, gradient = %g },
]`, gradient, -gradient)))
}

// terraces has straights that are side by side at very different heights.
const terraces = `version = 1
name = "Terraces"
road = [
  { straight = 800, gradient = 4 }, { right = 180, radius = 22, gradient = 0 },
  { straight = 400, gradient = 0 }, { straight = 400, gradient = -8 }, { right = 180, radius = 22, gradient = 0 },
]`

// narrowOval has straights that are level, and too close together for a fence between them.
const narrowOval = `version = 1
name = "Narrow"
width = 8
road = [{ straight = 645 }, { right = 180, radius = 15 }, { straight = 645 }, { right = 180, radius = 15 }]`

func TestAHigherRoadDoesNotHideALowerOne(t *testing.T) {
	const crossing = 23 // segments along the lower straight
	for _, gradient := range []float64{0.6, 1.5, 6} {
		w := figureOfEight(t, gradient)
		for _, back := range []float64{14, 8, 3} {
			rival := withRival(w, crossing-back, crossing+8, 0.5)
			assert.False(t, rival.Empty(), "gradient %g, from %g segments before the bridge", gradient, back)
		}
	}
}

func TestABridgeHidesTheCarsOnItFromBelow(t *testing.T) {
	w := figureOfEight(t, 1.5)
	const crossing = 23
	above := w.Along(w.OnRoad(crossing, 0.5), float64(w.Segments())/2+crossing)
	require.InDelta(t, 0, w.OnRoad(above, 0.5).Sub(w.OnRoad(crossing, 0.5)).level().Length(), 6)
	assert.True(t, withRival(w, crossing-7, above, 0.5).Empty())
	assert.False(t, withRival(w, above-7, above, 0.5).Empty(), "from the same road")
}

func TestTracksideCamerasSeeTheCar(t *testing.T) {
	worlds := []*World{figureOfEight(t, 1), figureOfEight(t, 6), worldOf(t, gametest.Build(t, terraces))}
	for i, w := range worlds {
		var list flat.List
		r := NewRenderer(w)
		for along := 0.0; along < float64(w.Segments()); along += 5 {
			r.Draw(&list, 160, 90, momentAt(w, along), Trackside)
			assert.True(t, hasRed(list.Paint(), image.Rect(65, 32, 95, 52)), "world %d, segment %g", i, along)
		}
	}
}

func hasRed(view *image.RGBA, within image.Rectangle) bool {
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for x := within.Min.X; x < within.Max.X; x++ {
			if c := view.RGBAAt(x, y); int(c.R) > int(c.G)+60 {
				return true
			}
		}
	}
	return false
}

func TestEveryFenceStandsOnTheGround(t *testing.T) {
	worlds := []*World{figureOfEight(t, 3), worldOf(t, gametest.Build(t, terraces))}
	for n, w := range worlds {
		all := w.stationsNear(Vec{}, 0, len(w.stations))
		posts := 0
		for i, s := range w.stations {
			for _, side := range s.sides {
				if !side.fenced {
					continue
				}
				posts++
				post := side.beyondVerge(fenceDistance - 0.01)
				require.True(t, w.buried(post.raised(-0.6), all), "world %d: station %d's is in the air", n, i)
				// The edge of a bank is known only to within a station or so.
				inFront := side.beyondVerge(fenceDistance - 3)
				require.False(t, w.buried(inFront.raised(1), all), "world %d: station %d's is in a bank", n, i)
			}
		}
		assert.GreaterOrEqual(t, posts, len(w.stations), "the outside is fenced")
	}
}

func TestTheLimitShowsWhereThereIsNoRoomForAFence(t *testing.T) {
	const along = 70
	w := worldOf(t, gametest.Build(t, narrowOval))
	inside := &w.station(along * stationsPerSegment).sides[rightSide]
	require.False(t, inside.fenced)

	// The car faces the limit, and the band should be just below the horizon, well to one side of the car.
	limitShows := func(beyondVerge float64) bool {
		m := momentAt(w, along)
		m.Player.Pose = w.Stand(inside.beyondVerge(beyondVerge), inside.out.Yaw(), along)
		m.Trailing = m.Player.Pose
		return hasRed(picture(w, m, Chase), image.Rect(0, 154, 220, 260))
	}
	assert.False(t, limitShows(-1), "from the road")
	assert.True(t, limitShows(8), "from the grass")
	assert.True(t, limitShows(crashDistance), "at the crash")
}

func TestAGeneratedRoadHasRedKerbs(t *testing.T) {
	track := gametest.Track(t, "Corvane")
	require.NotNil(t, track.Shape())
	w := worldOf(t, track)
	first := slices.IndexFunc(w.stations, func(s station) bool { return s.sides[rightSide].redKerb })
	require.GreaterOrEqual(t, first, 0)
	view := picture(w, momentAt(w, float64(first)/stationsPerSegment+2), Chase)
	assert.True(t, hasRed(view, image.Rect(400, 170, 640, 280)))
}
