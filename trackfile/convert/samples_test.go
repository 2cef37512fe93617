package convert_test

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/internal/testkit/regresstest"
	"github.com/revs-emu/revs/trackfile/convert"
)

// realSample is a route in one of the outside files.
type realSample struct{ file, route string }

// realSamples lists every real circuit, every Stunts track that has one start line, and Liberty City's patrols.
func realSamples() []realSample {
	const patrols = 23
	var samples []realSample
	for _, e := range outside.Manifest() {
		if strings.Contains(e.Name, "NEWTRACK") || strings.Contains(e.Name, "PALETTE") {
			continue
		}
		switch path.Dir(e.Name) {
		case "gta":
			for route := 1; route <= patrols; route++ {
				samples = append(samples, realSample{e.Name, strconv.Itoa(route)})
			}
		case "csv", "geojson", "stunts":
			samples = append(samples, realSample{file: e.Name})
		}
	}
	return samples
}

// TestRealSamples imports every eighth sample and drives it in the engine. With REVS_ALL_SAMPLES=1 it does them all.
func TestRealSamples(t *testing.T) {
	for i, sample := range realSamples() {
		if i%8 != 0 && os.Getenv("REVS_ALL_SAMPLES") != "1" {
			continue
		}
		t.Run(sample.file+sample.route, func(t *testing.T) {
			t.Parallel()
			r := mustImport(t, outside.File(t, sample.file), sample.route)
			t.Logf("scale %g, deviation %g m", r.Scale, r.Deviation)
			assert.Less(t, r.Deviation, r.Width)
			regresstest.Pass(t, game.Acornsoft, r.Built.Track)
		})
	}
}

// The directions and lengths are the circuits' published ones.
func TestRealCircuitsAreNeitherMirroredNorStretched(t *testing.T) {
	for name, want := range map[string]struct{ turn, kilometres float64 }{
		"csv/Monza.csv":           {360, 5.793},
		"csv/SaoPaulo.csv":        {-360, 4.309},
		"csv/Suzuka.csv":          {0, 5.807},
		"geojson/mc-1929.geojson": {360, 3.337},
		"geojson/us-2012.geojson": {-360, 5.513},
		"geojson/au-1953.geojson": {360, 5.278},
	} {
		r := mustImport(t, outside.File(t, name), "")
		_, turn, _ := measure(r.Built.Track)
		assert.InDelta(t, want.turn, turn, 1, name)
		assert.InEpsilon(t, want.kilometres, r.Kilometres, 0.02, name)
		assert.Equal(t, want.turn == 0, strings.Contains(notes(r), "crosses itself in 1 place"), name)
	}
}

func TestAStuntsTrackNeedsOneStartLine(t *testing.T) {
	for name, count := range map[string]int{"NEWTRACK": 0, "PALETTE": 13} {
		_, err := tryImport(outside.File(t, "stunts/"+name+".TRK"), convert.Options{})
		require.ErrorContains(t, err, fmt.Sprintf("it has %d start lines", count))
	}
}

func TestLibertyCityIsReadWhole(t *testing.T) {
	file, err := convert.Open("NYC.CMP", outside.File(t, "gta/NYC.CMP"))
	require.NoError(t, err)
	const want = "It has 18492 blocks of road, 3015 objects, 23 patrols, 29 lists of roadblocks, " +
		"18 service locations and 21 areas."
	assert.Equal(t, want, file.List().About)
}

func BenchmarkImport(b *testing.B) {
	for _, name := range []string{"csv/Spa.csv", "geojson/sa-2021.geojson", "stunts/CYDONIA.TRK", "gta/NYC.CMP"} {
		b.Run(name, func(b *testing.B) {
			data := outside.File(b, name)
			for b.Loop() {
				_, err := tryImport(data, convert.Options{})
				require.NoError(b, err)
			}
		})
	}
}

// fuzz checks that no input causes a panic, and that any track that is imported passes the static checks.
func fuzz(f *testing.F, seeds ...[]byte) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := convert.Open("sample", data)
		if err != nil {
			return
		}
		file.List()
		if r, err := file.Import(convert.Options{Route: "1"}); err == nil {
			for _, problem := range r.Built.Track.Check(r.Built.Track.Road()) {
				require.NotEqual(t, "error", string(problem.Severity), problem.Message)
			}
		}
	})
}

func FuzzCSV(f *testing.F) { fuzz(f, []byte("x;y;z;w\n0;0;1,5;9\n500;0;;9\n500;400;3;9\n0;400;2;9\n")) }

func FuzzGeoJSON(f *testing.F) {
	fuzz(f, []byte(`{"features":[{"properties":{"name":"a"},`+
		`"geometry":{"type":"Polygon","coordinates":[[[0,0,1],[0.005,0],[0,0.005],[0,0]]]}}]}`))
}

func FuzzGPX(f *testing.F) {
	fuzz(f, []byte(`<gpx><rte><name>a</name><rtept lat="0" lon="0"><ele>1</ele></rtept>`+
		`<rtept lat="0.005" lon="0"/><rtept lat="0" lon="0.005"/></rte></gpx>`))
}

func FuzzStunts(f *testing.F)  { fuzz(f, append(stuntsTrack(), "smdf\x00\x00\x00\x00Titl\x01\x00a"...)) }
func FuzzPapyrus(f *testing.F) { fuzz(f, papyrusTrack(1), papyrusArchive()) }
func FuzzGTA(f *testing.F)     { fuzz(f, city()) }

func FuzzC64(f *testing.F) {
	image := forC64(f, gametest.Track(f, "Larkfield"))
	hooked := slices.Clone(image)
	hooked[c64HookAt] = opJMP
	// This G64 has one track, which holds only a sync and a header block.
	const g64 = "GCR-1541\x00\x02\x20\x00" + "\x14\x00\x00\x00\x00\x00\x00\x00" +
		"\x0C\x00\xFF\xFF\x52\x54\xB5\x29\x4B\x7A\x5E\x95\x55\x55"
	fuzz(f, tape(image), tape(hooked), d64(image)[:0x16800], []byte(g64))
}
