package scene

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

var allCameras = []Camera{Cockpit, Chase, Trackside}

func worldOf(t testing.TB, track *trackfile.Track) *World {
	t.Helper()
	w, err := NewWorld(track, track.Road())
	require.NoError(t, err)
	return w
}

func carAt(w *World, along, across float64) Car {
	at := w.OnRoad(along, across)
	return Car{Pose: w.Stand(at, w.OnRoad(along+1, across).Sub(at).Yaw(), along)}
}

// momentAt returns a moment with the player some segments round the lap, and nobody else.
func momentAt(w *World, along float64) *Moment {
	m := &Moment{Player: carAt(w, along, 0.5), Along: along, HasMotor: true, RPM: 5200, KPH: 188, Gear: 4}
	m.Trailing = m.Player.Pose
	return m
}

// packedGrid returns the busiest moment that there is: the back of the grid, with all the other cars,
// the stands and the gantry in sight.
func packedGrid(w *World) *Moment {
	back := float64(w.startLine)/stationsPerSegment - 20
	m := momentAt(w, back)
	m.RivalCount = MostRivals
	for i := range m.Rivals {
		m.Rivals[i] = carAt(w, back+float64(i+1), 0.3+0.4*float64(i%2))
		m.Rivals[i].Driver = i
	}
	m.Lights = LightsBlue
	m.Board.Figures = []Figure{{"Position", "20"}, {"Laps to go", "5"}, {"Lap Time", "0:00.0"}}
	m.Board.Neighbours = []Figure{{"In front", "A driver"}, {"Behind", "Another one"}}
	return m
}

func picture(w *World, m *Moment, camera Camera) *image.RGBA {
	var list flat.List
	NewRenderer(w).Draw(&list, 640, 360, m, camera)
	return list.Paint()
}

// changed returns the bounds of the pixels that differ between two pictures.
func changed(a, b *image.RGBA) (bounds image.Rectangle) {
	for y := range a.Rect.Dy() {
		for x := range a.Rect.Dx() {
			if a.RGBAAt(x, y) != b.RGBAAt(x, y) {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

// withRival returns where a rival shows, in the cockpit view from some way round the lap.
func withRival(w *World, player, rival, across float64) image.Rectangle {
	m := momentAt(w, player)
	alone := picture(w, m, Cockpit)
	m.Rivals[0] = carAt(w, rival, across)
	m.RivalCount = 1
	return changed(alone, picture(w, m, Cockpit))
}

// hump is a straight of 600 m with a crest 150 m along it, and three more straights to close it.
const hump = `version = 1
name = "Hump"
road = [
  { straight = 150, gradient = 5 }, { straight = 150, gradient = -5 }, { straight = 300, gradient = 0 },
  { right = 180, radius = 60 }, { straight = 600 }, { right = 180, radius = 60 },
]`

func TestACrestHidesWhatIsBehindIt(t *testing.T) {
	w := worldOf(t, gametest.Build(t, hump))
	top := 0.0
	for along := range 60 {
		if w.OnRoad(float64(along), 0.5).Y > w.OnRoad(top, 0.5).Y {
			top = float64(along)
		}
	}
	assert.False(t, withRival(w, top-16, top-4, 0.5).Empty(), "before the crest")
	assert.True(t, withRival(w, top-16, top+16, 0.5).Empty(), "behind it")
	assert.False(t, withRival(w, top, top+16, 0.5).Empty(), "from the top")
}

func TestCarsCanBeSeenFarBeyondTheEnginesThirtyTwoSegments(t *testing.T) {
	w := worldOf(t, gametest.Build(t, hump))
	backStraight := float64(w.Segments()) - 160
	assert.False(t, withRival(w, backStraight, backStraight+100, 0.5).Empty())
}

func TestEachMirrorShowsItsOwnSide(t *testing.T) {
	w := worldOf(t, gametest.Build(t, hump))
	onLeft, onRight := withRival(w, 100, 98, 0.85), withRival(w, 100, 98, 0.15)
	require.False(t, onLeft.Empty() || onRight.Empty())
	assert.True(t, onLeft.In(image.Rect(0, 280, 130, 360)), "%v", onLeft)
	assert.True(t, onRight.In(image.Rect(510, 280, 640, 360)), "%v", onRight)
}

func isSky(c color.RGBA) bool { return c.B > c.G && c.G > c.R && int(c.B) > int(c.R)+40 && c.B > 200 }

func TestTheSkyNeverShowsThroughTheGround(t *testing.T) {
	w := worldOf(t, gametest.Track(t, "High Tor"))
	for along := 0.0; along < float64(w.Segments()); along += 37 {
		view := picture(w, momentAt(w, along), Chase)
		for y := 230; y < 300; y++ {
			for x := range 640 {
				require.False(t, isSky(view.RGBAAt(x, y)), "at %d,%d on segment %g", x, y, along)
			}
		}
	}
}

func TestNoLandComesThroughTheRoad(t *testing.T) {
	for _, name := range []string{"High Tor", "Corvane"} {
		w := worldOf(t, gametest.Track(t, name))
		for along := 0.0; along < float64(w.Segments()); along += 0.3 {
			for _, across := range []float64{0, 0.5, 1} {
				p := w.OnRoad(along, across)
				require.Less(t, w.land.height(p), p.Y, "%s, segment %g", name, along)
			}
		}
	}
}

func TestAFrameAllocatesNothing(t *testing.T) {
	w := worldOf(t, gametest.Track(t, "Larkfield"))
	m := packedGrid(w)
	m.Board.Message = "Finished"
	m.Ghost = m.Rivals[3]
	m.HasGhost = true
	r := NewRenderer(w)
	var list flat.List
	for _, camera := range allCameras {
		assert.Zero(t, testing.AllocsPerRun(3, func() { r.Draw(&list, 960, 540, m, camera) }), camera)
	}
}

// A track that fails its checks may still run, so whatever is in it must be drawn without a crash.
func TestADamagedTrackIsDrawnAtAnySize(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	sizes := []image.Point{{1, 1}, {16, 4000}, {4000, 16}, {390, 750}, {7680, 4320}}
	var list flat.List
	for trial := range 25 {
		data := gametest.Track(t, "Pinwheel").Bytes()
		for range 1 + trial*trial {
			data[random.IntN(0x6FA)] = byte(random.Uint32())
		}
		track, err := trackfile.Parse(data)
		require.NoError(t, err)
		w := worldOf(t, track)
		size := sizes[trial%len(sizes)]
		NewRenderer(w).Draw(&list, size.X, size.Y, packedGrid(w), allCameras[trial%len(allCameras)])
		for _, v := range list.Vertices {
			if !(math.Abs(float64(v.X))+math.Abs(float64(v.Y)) < 1e5 && v.A >= 0 && v.A <= 1) {
				t.Fatalf("trial %d has the vertex %v", trial, v)
			}
		}
	}
}

func BenchmarkFrameWithTwentyCars(b *testing.B) {
	w := worldOf(b, gametest.Track(b, "Larkfield"))
	m := packedGrid(w)
	for _, camera := range allCameras {
		b.Run(camera.String(), func(b *testing.B) {
			r := NewRenderer(w)
			var list flat.List
			r.Draw(&list, 960, 540, m, camera)
			b.ReportAllocs()
			for b.Loop() {
				r.Draw(&list, 960, 540, m, camera)
			}
			b.ReportMetric(float64(len(list.Indices)/3), "triangles")
		})
	}
}
