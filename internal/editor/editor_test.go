package editor

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
	"github.com/revs-emu/revs/tracks"
)

// box closes exactly. Its straights run north, east, south and west from the origin.
const box = `version = 2
name = "Box"
start = 300
road = [
  { straight = 600 },  # main
  { right = 90, radius = 50 },
  # the top
  { straight = 300, gradient = 1, kerbs = "left" },
  { right = 90, radius = 50 },
  { straight = 600 },
  { right = 90, radius = 50 },
  { straight = 300, gradient = -1 },
  { right = 90, radius = 50 }
]
signs = [ { at = 1500, shows = "right" } ]
`

func TestEditsChangeOnlyWhatTheyMust(t *testing.T) {
	for name, c := range map[string]struct {
		edit    func(e *Editor) error
		changes []string
	}{
		"name":  {func(e *Editor) error { return e.SetName("B") }, []string{`"Box"`, `"B"`}},
		"width": {func(e *Editor) error { return e.SetWidth(9) }, []string{"300\n", "300\nwidth = 9\n"}},
		"kerbs": {func(e *Editor) error { return e.SetKerbs(2, "") }, []string{`, kerbs = "left"`, ""}},
		"start": {(*Editor).ResetStart, []string{"start = 300\n", ""}},
		"signs": {(*Editor).ResetSigns, []string{"signs = [ { at = 1500, shows = \"right\" } ]\n", ""}},
		"split": {
			func(e *Editor) error { return e.Split(200) },
			[]string{"600 },  # main", "200 },  # main\n  { straight = 400 },"},
		},
		// A right angle that is 20 m wider takes 20 m from each straight, and is 31.4 m longer.
		"radius": {
			func(e *Editor) error { return e.SetRadius(5, 70) },
			[]string{
				"600 },\n  { right = 90, radius = 50 },\n  { straight = 300, gradient = -1",
				"580 },\n  { right = 90, radius = 70 },\n  { straight = 280, gradient = -1.071",
			},
		},
	} {
		e := open(t, []byte(box))
		require.NoError(t, c.edit(e), name)
		require.Equal(t, strings.NewReplacer(c.changes...).Replace(box), string(e.Text()), name)
	}
}

func TestTypedNumbersAreExact(t *testing.T) {
	e := open(t, tracks.Source("Corvane"))
	require.NoError(t, e.SetLength(7, 250))
	require.Contains(t, string(e.Text()), "{ straight = 250")
	require.NoError(t, e.SetAngle(13, 100))
	require.Contains(t, string(e.Text()), "{ right = 100, ")
	require.NoError(t, e.SetRadius(9, 33))
	require.Contains(t, string(e.Text()), "radius = 33")
	require.NoError(t, e.SetGradient(0, 3))
	require.InDelta(t, 3, e.Plan().Pieces[0].Gradient, 0)
	require.ErrorContains(t, e.SetRadius(9, 3), "use from 16.25")
	require.Error(t, e.SetLength(7, math.NaN()))
	require.Error(t, e.SetAngle(99, 10))
}

func TestAddingThenDeletingRestoresTheShape(t *testing.T) {
	for _, distance := range []float64{300, 640} {
		e := open(t, []byte(box))
		length := e.Plan().Length
		require.NoError(t, e.Add(distance))
		require.Len(t, e.Plan().Pieces, 10)
		require.NoError(t, e.Delete(e.Selected().Index))
		require.InDelta(t, length, e.Plan().Length, 25)
	}
}

func TestDragStopsAtALimitAndSlidesAlongIt(t *testing.T) {
	e := open(t, []byte(box))
	corner := Handle{PieceHandle, 1}
	from := e.Plan().Place(corner)
	require.Equal(t, spanLimit, dragBy(t, e, corner, 400, 2400))
	require.InDelta(t, design.MaxSpan, e.Plan().Max.Y-e.Plan().Min.Y, 30)
	require.InDelta(t, from.X+400, e.Plan().Place(corner).X, 30)

	e.Undo()
	require.ErrorContains(t, dragBy(t, e, Handle{RadiusHandle, 1}, -100, 100), "16.75 m")
	require.InDelta(t, 16.75, e.Plan().Pieces[1].Radius, 0.01)

	e.Undo()
	require.Equal(t, gradientLimit, dragBy(t, e, Handle{HeightHandle, 1}, 0, 500))
	e.Undo()
	require.Nil(t, dragBy(t, e, Handle{HeightHandle, 1}, 0, 8))
	require.InDelta(t, 8, e.Plan().Place(Handle{HeightHandle, 1}).Y, 0.02)
	require.InDelta(t, 3, e.Plan().Place(Handle{HeightHandle, 5}).Y, 0.02)
}

func TestReverseKeepsTheRoadAndItsComments(t *testing.T) {
	e := open(t, []byte(box))
	before := e.Plan()
	require.NoError(t, e.Reverse())
	after := e.Plan()
	require.False(t, after.Clockwise)
	for distance := 0.0; distance < before.Length; distance += 50 {
		was, is := before.At(before.Start+distance), after.At(after.Start-distance)
		require.Less(t, apart(was.At, is.At), 0.1)
		require.InDelta(t, was.Height, is.Height, 0.05)
	}
	require.Contains(t, string(e.Text()), "  # the top\n  { straight = 300, gradient = -1, kerbs = \"right\" },\n")
	require.Contains(t, string(e.Text()), "  { straight = 600 }  # main\n]")
	require.Equal(t, "left", after.Signs[0].Shows)
}

func TestTextThatDoesNotBuildKeepsThePlan(t *testing.T) {
	e := open(t, []byte(box))
	plan := e.Plan()
	require.Error(t, e.SetText([]byte("road = [")))
	require.Same(t, plan, e.Plan())
	require.ErrorContains(t, e.SetName("B"), "mended")
	require.True(t, e.Undo())
	require.NoError(t, e.Err())
	require.Equal(t, box, string(e.Text()))
}

func TestProblemsHaveAPlaceAndACure(t *testing.T) {
	e := open(t, []byte(`version = 2
name = "Eight"
road = [{ straight = 400 }, { right = 270, radius = 200 }, { straight = 400 }, { left = 270, radius = 200 }]`))
	problem := e.Plan().Problems[0]
	require.Less(t, apart(problem.At, Point{0, 200}), 15.0)
	require.Contains(t, problem.Cure, "apart")

	e = open(t, []byte(box))
	require.NoError(t, e.AddSign(Sign{Distance: 100, Shows: "blank"}))
	require.Equal(t, e.Plan().Signs[1].At, e.Plan().Problems[0].At)
}

func TestSamplesHaveTheBuiltTracksKerbs(t *testing.T) {
	plan := open(t, tracks.Source("Corvane")).Plan()
	track, i := plan.Built.Track, 0
	for section := range track.SectionCount() {
		for n := range int(track.Section(section).Length) {
			require.Equal(t, track.Kerbs(section, n)&trackfile.RedLeft != 0, plan.Samples[i].LeftKerb)
			require.Equal(t, track.Kerbs(section, n)&trackfile.RedRight != 0, plan.Samples[i].RightKerb)
			i++
		}
	}
	require.Len(t, plan.Samples, i)
}

func TestFromLoop(t *testing.T) {
	for _, turns := range []float64{0.93, 1, 1.2} {
		e, err := FromLoop("Bean", bean(300, turns))
		require.NoError(t, err)
		require.Empty(t, e.Plan().Problems)
		for _, point := range bean(300, 0.9) {
			_, metres := e.Plan().Nearest(point)
			require.Less(t, metres, 15.0)
		}
	}
	for _, size := range []float64{60, 9000} {
		e, err := FromLoop("Bean", bean(size, 1))
		require.NoError(t, err)
		require.Contains(t, e.Notes()[0], "scaled")
	}
	for _, points := range [][]Point{nil, {{0, 0}, {1, 1}, {500, 500}}, {{0, 0}, {1, 0}, {math.NaN(), 0}}} {
		_, err := FromLoop("Line", points)
		require.Error(t, err)
	}
}

func TestDeletingKeepsComments(t *testing.T) {
	e := open(t, []byte(box))
	require.NoError(t, e.Split(200))
	require.NoError(t, e.Delete(0))
	require.Equal(t, strings.Replace(box, "{ straight = 600 },  # main", "# main\n  { straight = 600 },", 1),
		string(e.Text()))

	road, _, _ := strings.Cut(box, "signs")
	for _, signs := range []string{
		"signs = [ # a\n  { at = 1500, shows = 'right' }, # b\n] # c\n",
		"signs = [{ at = 1500, # a\n shows = 'right' }, { at = 400, shows = 'right' }] # b",
		"[[signs]] # a\nat = 1500 # b\n# c\nshows = 'right' # d",
	} {
		e := open(t, []byte(road+signs))
		want, count := comments(e.Text()), len(e.Plan().Signs)
		require.NoError(t, e.RemoveSign(0), signs)
		require.Len(t, e.Plan().Signs, count-1)
		require.Equal(t, want, comments(e.Text()))
		e.Undo()
		require.NoError(t, e.ResetSigns(), signs)
		require.True(t, e.Plan().AutomaticSigns)
		require.Equal(t, want, comments(e.Text()))
	}
}

func TestAnEditToAnUnclosedLapChangesFewLines(t *testing.T) {
	source := tracks.Source("Corvane")
	for name, edit := range map[string]func(e *Editor) error{
		"length":  func(e *Editor) error { return e.SetLength(7, 220) },
		"radius":  func(e *Editor) error { return e.SetRadius(9, 33) },
		"angle":   func(e *Editor) error { return e.SetAngle(13, 110) },
		"split":   func(e *Editor) error { return e.Split(200) },
		"chicane": func(e *Editor) error { return e.AddChicane(200) },
		"add":     func(e *Editor) error { return e.Add(200) },
		"delete":  func(e *Editor) error { return e.Delete(8) },
	} {
		e := open(t, source)
		require.False(t, e.Plan().closesAsWritten())
		require.NoError(t, edit(e), name)
		var changed []string
		for line := range strings.Lines(string(source)) {
			if !strings.Contains(string(e.Text()), line) {
				changed = append(changed, line)
			}
		}
		assert.Less(t, len(changed), 10, name)
	}
}

func TestAnEditThatUpsetsTheClosingSaysSoAndLeavesTheRestStill(t *testing.T) {
	e := open(t, []byte(strings.Replace(box, "600 },  # main", "660 },", 1)))
	before := e.Plan()
	require.NoError(t, e.SetFixed(0, true))
	require.Equal(t, []string{closedNote}, e.Notes())
	require.True(t, e.Plan().road.follows(&before.road))
}

// Only the builder knows when the plain layout has run out of vectors.
func TestADragNearsALimitOfTheBuilderOverSeveralMoves(t *testing.T) {
	const vectors = 255
	e := open(t, []byte(`version = 2
name = "Oval"
layout = "plain"
road = [{ straight = 600 }, { right = 180, radius = 120 }, { straight = 600 }, { right = 180, radius = 120 }]`))
	h := Handle{RadiusHandle, 1}
	from := e.Plan().Place(h)
	g, err := e.Begin(h, from)
	require.NoError(t, err)
	to := Point{from.X, from.Y - 1500}
	require.ErrorContains(t, g.Move(to), "no room")
	for moves := 0; !g.settled(); moves++ {
		require.Less(t, moves, 60)
		require.NotNil(t, g.Follow(to))
		g.Wait()
	}
	require.InDelta(t, vectors, e.Plan().Budgets[1].Used, 5)

	require.Nil(t, g.Move(Point{from.X, from.Y - 10}), "the handle comes back at once")
	require.InDelta(t, 125, e.Plan().Pieces[1].Radius, 1)
	_ = g.Follow(to)
	g.Cancel()
	require.InDelta(t, 120, e.Plan().Pieces[1].Radius, 0.01)
}

// BenchmarkDrag times one move of a drag on Corvane, with the whole plan and the built track. Each piece
// in turn is dragged for some moves, either nearby or far beyond what the engine allows.
func BenchmarkDrag(b *testing.B) {
	const movesPerDrag = 10
	for name, reach := range map[string]float64{"near": 40, "at a limit": 3000} {
		b.Run(name, func(b *testing.B) {
			e := open(b, tracks.Source("Corvane"))
			plan := e.Plan()
			var times []time.Duration
			var g *Drag
			for n := 0; b.Loop(); n++ {
				drags, moves := n/movesPerDrag, n%movesPerDrag
				h := Handle{PieceHandle, drags % len(plan.Pieces)}
				if moves == 0 {
					e.cancelDrag()
					g, _ = e.Begin(h, plan.Place(h))
				}
				offset := cmplx.Rect(reach+float64(moves), float64(drags))
				began := time.Now()
				_ = g.Move(pointOf(plan.Place(h).place() + offset))
				times = append(times, time.Since(began))
			}
			slices.Sort(times)
			b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
			b.ReportMetric(times[len(times)-1].Seconds()*1000, "worst-ms")
		})
	}
}
