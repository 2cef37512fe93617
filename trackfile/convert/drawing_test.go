package convert_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/internal/testkit/regresstest"
	"github.com/revs-emu/revs/trackfile/convert"
	"github.com/revs-emu/revs/trackfile/trackmap"
)

// stadiumSVG is the stadium in units of 10 m. It starts up the page, and turns right.
const stadiumSVG = `<svg><title>Oval</title>
<path fill="none" stroke="red" d="M0 0v-30a10 10 0 0 1 20 0v60a10 10 0 0 1-20 0z"/></svg>`

func TestADrawingIsGivenASize(t *testing.T) {
	for kilometres, o := range map[float64]convert.Options{4: {}, 2.5: {Length: 2500}, stadiumKilometres: {Scale: 10}} {
		r, err := tryImport([]byte(stadiumSVG), o)
		require.NoError(t, err)
		heading, turn, _ := measure(r.Built.Track)
		assert.InDelta(t, 0, heading, 2)
		assert.InDelta(t, 360, turn, 1)
		assert.InEpsilon(t, kilometres, r.Kilometres, 0.03)
		assert.Equal(t, "Oval", r.Name)
		if kilometres != 4 {
			assert.Empty(t, r.Warnings)
			continue
		}
		require.Len(t, r.Warnings, 1)
		assert.Contains(t, r.Warnings[0], "--length")
		assert.Contains(t, string(r.Source), "# Warning: "+r.Warnings[0])
	}
}

func TestScaleAndReverse(t *testing.T) {
	file, err := convert.Open("sample", []byte(stadiumCSV()))
	require.NoError(t, err)
	r, err := file.Import(convert.Options{Scale: 2, Reverse: true})
	require.NoError(t, err)
	heading, turn, climb := measure(r.Built.Track)
	assert.InDelta(t, 180, math.Abs(heading), 2, "the start line is still on the west straight")
	assert.InDelta(t, -360, turn, 1)
	assert.InDelta(t, 40, climb, 2)
	assert.InDelta(t, 2, r.Scale, 0.001)
	assert.InEpsilon(t, 2*stadiumKilometres, r.Kilometres, 0.02)
	assert.Contains(t, notes(r), "reversed")

	again, err := file.Import(convert.Options{})
	require.NoError(t, err)
	assert.Equal(t, mustImport(t, []byte(stadiumCSV()), "").Source, again.Source, "the file is as it was")

	for _, o := range []convert.Options{{Scale: -1}, {Scale: math.NaN()}, {Length: 5.8}, {Scale: 1, Length: 999}} {
		_, err := file.Import(o)
		require.ErrorContains(t, err, "--", o)
	}
}

func TestHillsThatAreScaledDownAreNoted(t *testing.T) {
	text := rows(300, 1, func(x, y, z float64) string { return fmt.Sprintf("%.2f,%.2f,%.2f\n", 8*x, 3*y, 12.5*z) })
	r := mustImport(t, []byte(text), "")
	assert.Regexp(t, `scaled down hills of 2[345]\d m from bottom to top to 225 m`, notes(r))
}

func TestOurOwnMapIsReadBack(t *testing.T) {
	for _, name := range []string{"Larkfield", "Pinwheel"} {
		track := gametest.Track(t, name)
		m, err := trackmap.New(name, "", track, track.Road())
		require.NoError(t, err)
		r := mustImport(t, m.SVG(), "")
		_, wantTurn, _ := measure(track)
		_, turn, _ := measure(r.Built.Track)
		assert.InDelta(t, wantTurn, turn, 1)
		assert.Equal(t, name, r.Name)
		assert.Equal(t, 1, r.Routes)
	}
}

// The lengths are the circuits' published ones. One is driven in the engine, or all with REVS_ALL_SAMPLES=1.
func TestRealDrawings(t *testing.T) {
	for name, metres := range map[string]float64{
		"svg/monza.svg": 5793, "svg/suzuka.svg": 5807, "svg/interlagos.svg": 4309, "svg/belgium.svg": 7004,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, err := tryImport(outside.File(t, name), convert.Options{Length: metres})
			require.NoError(t, err)
			assert.Equal(t, 1, r.Routes)
			assert.Empty(t, r.Warnings)
			assert.Less(t, r.Deviation, r.Width)
			assert.InEpsilon(t, metres/1000, r.Kilometres, 0.03)
			if name == "svg/suzuka.svg" || os.Getenv("REVS_ALL_SAMPLES") == "1" {
				regresstest.Pass(t, game.Acornsoft, r.Built.Track)
			}
		})
	}
}

func TestFormatsThatAreNotReadAreNamed(t *testing.T) {
	var workbook bytes.Buffer
	archive := zip.NewWriter(&workbook)
	_, err := archive.Create("xl/workbook.xml")
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	for _, c := range []struct{ name, data, want string }{
		{"a", "\x0E\x10\x00\x00\x00\x00\x00\x00.FIT", "FIT activity; export it as GPX"},
		{"a", "<?xml version='1.0'?>\n<TrainingCenterDatabase\n xmlns='a'>", "TCX"},
		{"a", "\x00\x00\x00\x0D\x0A\x09OSMHeader", "osmium"},
		{"a", `{"type": "Topology", "arcs": [[[0,0],[1,1]]]}`, "TopoJSON"},
		{"a", workbook.String(), "Excel workbook; save the sheet as CSV"},
		{"a", "999\r\nby hand\r\n  0\r\nSECTION\r\n", "DXF"},
		{"a.ai", "%PDF-1.5\n1 0 0\n2 0 0\n3 0 0\n", "Illustrator"},
		{"a", "\x00\x00\x00\x14ftypmp41", "GoPro"},
		{"fast_lane.ai", "\x07\x00\x00\x00", "Assetto Corsa"},
		{"A.LD", "\x40\x00\x00\x00", "MoTeC"},
		{"a.fit", "<!DOCTYPE html>", "a web page"},
	} {
		assert.False(t, convert.Recognise([]byte(c.data)), c.want)
		_, err := convert.Open(c.name, []byte(c.data))
		require.ErrorContains(t, err, c.want)
	}
}
