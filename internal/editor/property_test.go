package editor

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/design"
	"github.com/revs-emu/revs/tracks"
)

const tables = `# Tables in place of lists.
version = 2
name = 'Tables'

# the main straight
[[road]]
straight = 500  # long

[[road]]
right = 180
radius = 80
kerbs = 'left'
[[road]]
  gradient = 1
  straight = 500

[[road]]
right = 180
radius = 80

[[signs]]
at = 400
shows = "right"`

const cramped = "version=2\nname=\"Café\"\u00A0# caf\xE9\n" +
	"road=[{straight=5_00},{Right=90,\"radius\"=7e1},{gradient=1,straight=200}, # one\n" +
	"{right=90,radius=70,fixed=true}\n,{straight=500},{\n right=90, # two\n radius=70,\n},{straight=200},\n" +
	"{right=90,radius=70}]\nsigns=[]\nrace.slowdown=1\n\x1A"

var samples = design.Options{Files: os.DirFS("../../testdata/source-v2")}

// sources returns track source of many kinds, by name.
func sources(tb testing.TB) map[string][]byte {
	tb.Helper()
	read := func(path string) []byte {
		data, err := os.ReadFile("../../testdata/" + path)
		require.NoError(tb, err)
		return data
	}
	example := string(design.Example("Example"))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(example)
	require.NoError(tb, err)
	drawn, err := FromLoop("Drawn", bean(300, 1))
	require.NoError(tb, err)
	return map[string][]byte{
		"corvane": tracks.Source("Corvane"), "high tor": tracks.Source("High Tor"),
		"larkfield": tracks.Source("Larkfield"), "drawn": drawn.Text(),
		"hook": read("source-v2/everything.toml"), "exact": read("source-v1/exact.toml"),
		"windows": []byte("\uFEFF" + strings.ReplaceAll(example, "\n", "\r\n")), "utf-16": []byte(wide),
		"tables": []byte(tables), "old mac": []byte(strings.ReplaceAll(tables, "\n", "\r")), "cramped": []byte(cramped),
	}
}

// bean returns some turns of a loop with a dent, in whole metres as if from a mouse.
func bean(size, turns float64) (points []Point) {
	for a := 0.0; a < 2*math.Pi*turns; a += 0.02 {
		r := size * (1 + 0.35*math.Cos(2*a) + 0.2*math.Sin(3*a))
		points = append(points, Point{math.Round(1000 + r*math.Cos(a)), math.Round(r * math.Sin(a))})
	}
	return points
}

func open(tb testing.TB, source []byte) *Editor {
	tb.Helper()
	e, err := Open("test.toml", source, samples)
	require.NoError(tb, err)
	return e
}

func apart(a, b Point) float64 { return cmplx.Abs(a.place() - b.place()) }

// dragBy drags a handle by an offset, and returns the limit that it met.
func dragBy(tb testing.TB, e *Editor, h Handle, x, y float64) *Limit {
	tb.Helper()
	from := e.Plan().Place(h)
	g, err := e.Begin(h, from)
	require.NoError(tb, err)
	defer g.End()
	return g.Move(Point{from.X + x, from.Y + y})
}

// editAtRandom tries one edit, and returns its name.
func editAtRandom(tb testing.TB, e *Editor, random *rand.Rand) (string, error) {
	tb.Helper()
	p := e.Plan()
	piece, distance := random.IntN(len(p.Pieces)), random.Float64()*p.Length
	sign := random.IntN(len(p.Signs) + 1)
	side := []string{"", "left", "right", "both", "none"}[random.IntN(5)]
	between := func(low, high float64) float64 { return math.Round(low + random.Float64()*(high-low)) }
	drag := func(h Handle, most float64) func() error {
		return func() error {
			if p.has(h) {
				_ = dragBy(tb, e, h, between(-most, most), between(-most, most))
			}
			return nil
		}
	}
	edits := []struct {
		name string
		do   func() error
	}{
		{"move", drag(Handle{PieceHandle, piece}, 80)},
		{"move far", drag(Handle{PieceHandle, piece}, 2000)},
		{"drag radius", drag(Handle{RadiusHandle, piece}, 100)},
		{"raise", drag(Handle{HeightHandle, piece}, 30)},
		{"drag start", drag(Handle{Kind: StartHandle}, 300)},
		{"drag sign", drag(Handle{SignHandle, sign}, 100)},
		{"length", func() error { return e.SetLength(piece, between(5, 500)) }},
		{"angle", func() error { return e.SetAngle(piece, between(-180, 180)) }},
		{"radius", func() error { return e.SetRadius(piece, between(15, 200)) }},
		{"gradient", func() error { return e.SetGradient(piece, between(-6, 6)) }},
		{"add", func() error { return e.Add(distance) }},
		{"chicane", func() error { return e.AddChicane(distance) }},
		{"split", func() error { return e.Split(distance) }},
		{"delete", func() error { return e.Delete(piece) }},
		{"width", func() error { return e.SetWidth(between(8, 16)) }},
		{"name", func() error { return e.SetName(fmt.Sprintf(`A "%d" \ #`, piece)) }},
		{"kerbs", func() error { return e.SetKerbs(piece, side) }},
		{"markers", func() error { return e.SetMarkers(piece, side) }},
		{"fixed", func() error { return e.SetFixed(piece, !p.Pieces[piece].Fixed) }},
		{"reverse", e.Reverse},
		{"reset start", e.ResetStart},
		{"add sign", func() error { return e.AddSign(Sign{Distance: distance, Shows: "blank"}) }},
		{"remove sign", func() error { return e.RemoveSign(sign) }},
		{"reset signs", e.ResetSigns},
	}
	chosen := edits[random.IntN(len(edits))]
	return chosen.name, chosen.do()
}

var comment = regexp.MustCompile(`(?m)# .*$`)

func comments(text []byte) []string {
	return slices.Sorted(slices.Values(comment.FindAllString(textfile.Decode(text), -1)))
}

func TestAnyEditsBuildAndUndo(t *testing.T) {
	const steps = 24
	for name, source := range sources(t) {
		t.Run(name, func(t *testing.T) {
			e := open(t, source)
			random := rand.New(rand.NewPCG(uint64(len(source)), 1))
			for range steps {
				before := e.Text()
				edit, err := editAtRandom(t, e, random)
				if err != nil {
					t.Logf("%s: %v", edit, err)
					require.Equal(t, before, e.Text(), "%s failed, so it must change nothing", edit)
					// A refusal is never for text that the editor wrote badly.
					require.NotRegexp(t, `(?i)toml|expected|twice|comma|bracket|too far to close`, err.Error())
				}
				require.Equal(t, comments(before), comments(e.Text()), edit)
			}
			edited := e.Text()
			built, err := design.Build("test.toml", edited, samples)
			require.NoError(t, err)
			require.Equal(t, built.Track, e.Plan().Built.Track)
			if name == "windows" {
				require.Equal(t, strings.Count(string(edited), "\n"), strings.Count(string(edited), "\r\n"))
				require.True(t, strings.HasPrefix(string(edited), "\uFEFF#"))
			}
			for e.Undo() {
			}
			require.Equal(t, source, e.Text())
			for e.Redo() {
			}
			require.Equal(t, edited, e.Text())
		})
	}
}

func TestDragFollowsThePointerAndLeavesFarPiecesAlone(t *testing.T) {
	const farPieces = 7
	for _, name := range []string{"Corvane", "Larkfield"} {
		e := open(t, tracks.Source(name))
		random := rand.New(rand.NewPCG(1, 2))
		for piece := range e.Plan().Pieces {
			h := Handle{PieceHandle, piece}
			before, lines := e.Plan(), strings.Split(string(e.Text()), "\n")
			offset := pointOf(cmplx.Rect(15, random.Float64()*2*math.Pi))
			limit := dragBy(t, e, h, offset.X, offset.Y)
			after := e.Plan()
			require.Nil(t, limit, "%s, piece %d", name, piece)
			require.Less(t, apart(after.Place(h), pointOf(before.Place(h).place()+offset.place())), 0.7)
			require.Empty(t, e.Notes())
			for i, p := range before.Pieces {
				if away := before.road.index(i - piece); min(away, len(before.Pieces)-away) < farPieces {
					continue
				}
				was, is := before.At(p.Distance), after.At(after.Pieces[i].Distance)
				require.Less(t, apart(was.At, is.At), 0.2, "%s: piece %d moved with %d", name, i, piece)
				require.InDelta(t, was.Height, is.Height, 0.3)
				require.Equal(t, lines[p.Line-1], strings.Split(string(e.Text()), "\n")[after.Pieces[i].Line-1])
			}
		}
	}
}
