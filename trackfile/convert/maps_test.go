package convert_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/internal/testkit/regresstest"
	"github.com/revs-emu/revs/trackfile/convert"
)

// mapSample returns one of the small maps. Each has an anticlockwise lap of 3.2 km, shaped like a bean.
func mapSample(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "maps", name))
	require.NoError(t, err)
	return string(data)
}

// zipOf returns a zip archive, given the name and then the content of each file.
func zipOf(t testing.TB, files ...string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for file := range slices.Chunk(files, 2) {
		w, err := archive.Create(file[0])
		require.NoError(t, err)
		_, err = w.Write([]byte(file[1]))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return data.String()
}

func listMap(t testing.TB, text string) convert.Listing {
	t.Helper()
	file, err := convert.Open("sample", []byte(text))
	require.NoError(t, err)
	return file.List()
}

// said returns a route's warnings and notes.
func said(r convert.Route) string { return strings.Join(slices.Concat(r.Warnings, r.Notes), "\n") }

func TestEachKindOfMapGivesItsLap(t *testing.T) {
	kml, osm := mapSample(t, "bean.kml"), mapSample(t, "bean.osm")
	joined := mapSample(t, "reversed-way.geojson")
	for name, c := range map[string]struct{ text, says string }{
		"skid pad":       {mapSample(t, "circuit-and-skidpad.geojson"), "left out 1 smaller track"},
		"pit lane":       {mapSample(t, "pit-lane-by-tag.geojson"), ""},
		"short cut":      {mapSample(t, "short-cut-first.geojson"), "guessed to be the main circuit"},
		"reversed way":   {joined, "point in different directions"},
		"foreign member": {strings.ReplaceAll(joined, `"geometry"`, `"Type": 1, "Geometry": "x", "geometry"`), ""},
		"capitals":       {strings.NewReplacer(`"type"`, `"Type"`, `"features"`, `"FEATURES"`).Replace(joined), ""},
		"Overpass":       {mapSample(t, "overpass.json"), "which way the lap is driven"},
		"OSM":            {osm, "on the longest straight"},
		"XML 1.1":        {strings.Replace(osm, `"1.0"?>`, `"1.1"?><!--`+strings.Repeat(" ", 5000)+"-->", 1), ""},
		"KML":            {kml, ""},
		"loose KML":      {strings.NewReplacer(",", ", ", "Bean", "B & B").Replace(kml), ""},
		"KMZ":            {zipOf(t, "files/pin.png", "x", "Bean.kml", kml), ""},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := mustImport(t, []byte(c.text), "")
			_, turn, _ := measure(r.Built.Track)
			assert.InDelta(t, -360, turn, 1)
			assert.InEpsilon(t, 3.2, r.Kilometres, 0.02)
			assert.NotEqual(t, "Turn 1", r.Name)
			assert.Contains(t, strings.Join(r.Warnings, "\n")+notes(r), c.says)
			isOSM := strings.Contains(c.text, "raceway\"") && strings.Contains(c.text, "highway")
			assert.Equal(t, isOSM, strings.Contains(string(r.Source), "OpenStreetMap's contributors"))
		})
	}
}

func TestAMapsNamesAreReadInTheEncodingThatItDeclares(t *testing.T) {
	for _, c := range []struct{ encoding, name, want string }{
		{"windows-1251", "\xD1\xEE\xF7\xE8", "Сочи"},
		{"ISO-8859-2", "Pozna\xF1", "Poznań"},
		{"UTF-8", "N\xFCrburg", "Nürburg"},
		{"UTF-8", "Portimão é \xFF", "Portimão é \uFFFD"},
	} {
		text := strings.NewReplacer(`"1.0"`, `"1.0" encoding="`+c.encoding+`"`, "Bean", c.name).
			Replace(mapSample(t, "bean.kml"))
		assert.Equal(t, c.want, listMap(t, text).Routes[0].Name)
	}
}

// way returns a way in Overpass JSON, given its tags and then the metres east and north of each of its points.
func way(tags string, metres ...float64) string {
	var points []string
	for p := range slices.Chunk(metres, 2) {
		points = append(points, fmt.Sprintf(`{"lon":%.7f,"lat":%.7f}`, longitude(p[0]), latitude(p[1])))
	}
	return fmt.Sprintf(`{"type":"way","tags":{%s},"geometry":[%s]}`, tags, strings.Join(points, ","))
}

func overpass(elements ...string) string { return `{"elements":[` + strings.Join(elements, ",") + "]}" }

const (
	twoWay = `"highway":"raceway"`
	oneWay = twoWay + `,"oneway":"yes"`
)

// These make a clockwise rectangle of 1,000 by 500 m.
func northHalf(tags string) string { return way(tags, 0, 0, 0, 100, 0, 400, 0, 500, 1000, 500) }
func southHalf(tags string) string { return way(tags, 1000, 500, 1000, 0, 0, 0) }

func TestAMapsTagsChooseTheLap(t *testing.T) {
	north, south := northHalf(oneWay), southHalf(oneWay)
	beside := func(tags string) string { return way(oneWay+","+tags, 0, 100, -30, 150, -30, 350, 0, 400) }
	kart := way(oneWay+`,"sport":"karting"`, 2000, 0, 2000, 200, 2200, 200, 2200, 0, 2000, 0)
	venue := northHalf(oneWay + `,"name":"Lark Raceway - Turn 1"`)
	grounds := way(`"leisure":"sports_centre","sport":"motor","name":"Lark"`, -99, -99, -99, 999, 2999, 0, -99, -99)
	for name, c := range map[string]struct {
		text       string
		kilometres []float64
		says, name string
	}{
		"pit name":     {overpass(north, south, beside(`"name":"Boxengasse"`)), []float64{3}, "beside the pit", ""},
		"pit tag":      {overpass(north, south, beside(`"raceway":"pitlane"`)), []float64{3}, "beside the pit", ""},
		"pit straight": {overpass(northHalf(oneWay+`,"name":"Pit Straight"`), south), []float64{3}, "", ""},
		"layout":       {overpass(north, south, beside(`"name":"Bike loop"`)), []float64{3, 3.017}, "--route", ""},
		"wrong way":    {overpass(north, south, way(oneWay, 0, 400, -30, 350, -30, 150, 0, 100)), []float64{3}, "", ""},
		"mistagged":    {overpass(north, southHalf(twoWay+`,"oneway":"-1"`)), []float64{3}, "one-way tags", ""},
		"gap":          {overpass(north, way(oneWay, 1000, 500, 1000, 0, 20, 0)), []float64{3}, "bridged 20 m", ""},
		"kart track":   {overpass(kart, north, south), []float64{3, 0.8}, "1 smaller track", ""},
		"scrap":        {overpass(kart, north), []float64{0.8}, "only a scrap", ""},
		"street":       {overpass(north, southHalf(`"highway":"primary"`)), []float64{3}, "public roads", ""},
		"grounds":      {overpass(north, south, grounds), []float64{3}, "", "Lark"},
		"venue":        {overpass(venue, south), []float64{3}, "", "Lark Raceway"},
	} {
		t.Run(name, func(t *testing.T) {
			routes := listMap(t, c.text).Routes
			require.Len(t, routes, len(c.kilometres))
			for i, want := range c.kilometres {
				assert.InEpsilon(t, want, routes[i].Kilometres, 0.004)
			}
			assert.True(t, routes[0].Default)
			assert.Contains(t, said(routes[0]), c.says)
			if c.name != "" {
				assert.Equal(t, c.name, routes[0].Name)
			}
		})
	}
}

func TestAMapSaysWhereTheLapStartsAndWhichWayItGoes(t *testing.T) {
	marker := fmt.Sprintf(`{"type":"node","lon":%f,"lat":%f,"tags":{"raceway":"start-finish"}}`,
		longitude(0), latitude(250))
	for tags, want := range map[string]float64{oneWay: 360, twoWay + `,"oneway":"-1"`: -360} {
		r := mustImport(t, []byte(overpass(northHalf(tags), southHalf(tags), marker)), "")
		heading, turn, _ := measure(r.Built.Track)
		assert.InDelta(t, want, turn, 1)
		assert.InDelta(t, 90-want/4, max(heading, -heading), 3, "it starts on the west side")
		assert.NotContains(t, notes(r), "start line")
		assert.Empty(t, r.Warnings)
	}
}

func TestAKMLLogGivesOneLapWithItsHeights(t *testing.T) {
	positions := rows(150, 3.4, func(x, y, z float64) string {
		return fmt.Sprintf("<gx:coord>%.7f %.7f %.1f</gx:coord>", longitude(x), latitude(y), z+100)
	})
	text := `<kml xmlns:gx="g"><Placemark><gx:MultiTrack><gx:Track><gx:coord/>` + positions +
		"</gx:Track></gx:MultiTrack></Placemark></kml>"
	r := mustImport(t, []byte(text), "")
	_, _, climb := measure(r.Built.Track)
	assert.InDelta(t, stadiumKilometres, r.Kilometres, 0.06)
	assert.InDelta(t, 20, climb, 2)
}

func TestAKMLLineStartsAtItsMarkAndGoesRoundOnce(t *testing.T) {
	mark := func(share float64) string {
		x, y, _ := stadium(share)
		return fmt.Sprintf("<Placemark><name>Start/Finish</name>"+
			"<Point><coordinates>%f,%f</coordinates></Point></Placemark>", longitude(x), latitude(y))
	}
	for _, laps := range []float64{1, 3} {
		positions := rows(150, laps, func(x, y, _ float64) string {
			return fmt.Sprintf("%.7f,%.7f ", longitude(x), latitude(y))
		})
		line := "<Placemark><LineString><coordinates>" + positions + "</coordinates></LineString></Placemark>"
		r := mustImport(t, []byte("<kml>"+mark(0.6)+line+"</kml>"), "")
		assert.InDelta(t, stadiumKilometres, r.Kilometres, 0.06)
		if heading, _, _ := measure(r.Built.Track); laps == 1 {
			assert.InDelta(t, 180, max(heading, -heading), 2)
		}
	}
}

// cityGrid returns a map of square blocks, with a way along each side of each block.
func cityGrid(blocks int, tags string) string {
	var ways []string
	for i := range blocks * (blocks + 1) {
		along, across := float64(i%blocks*100), float64(i/blocks*100)
		ways = append(ways, way(tags, along, across, along+100, across), way(tags, across, along, across, along+100))
	}
	return overpass(ways...)
}

func TestTheSearchOfADenseMapIsCutShort(t *testing.T) {
	t.Parallel()
	listing := listMap(t, cityGrid(50, `"highway":"residential"`))
	assert.Contains(t, listing.About, "cut short")
	assert.NotEmpty(t, listing.Routes)
	assert.LessOrEqual(t, len(listing.Routes), 14)
	assert.False(t, slices.ContainsFunc(listing.Routes, func(r convert.Route) bool { return r.Default }))
}

func BenchmarkDenseMap(b *testing.B) {
	text := cityGrid(100, twoWay)
	for b.Loop() {
		listMap(b, text)
	}
}

func TestABadMapIsRefusedWithItsCause(t *testing.T) {
	kml := mapSample(t, "bean.kml")
	for want, text := range map[string]string{
		"do not close into a lap":        overpass(northHalf(oneWay)),
		"none of its lines is a road":    overpass(way(`"building":"yes"`, 0, 0, 0, 99, 99, 0, 0, 0)),
		"it has no ways":                 `{"osm3s":{},"elements":[]}`,
		`query with "out geom;"`:         overpass(`{"type":"way","id":1,"nodes":[1,2,3,1]}`),
		"the JSON is damaged":            mapSample(t, "overpass.json")[:500],
		"at byte 500: XML syntax":        mapSample(t, "bean.osm")[:500],
		"at byte 600: XML syntax":        kml[:600],
		"not on the globe":               strings.Replace(mapSample(t, "bean.osm"), "52.000831", "NaN", 1),
		`"x" is not a number`:            strings.Replace(kml, "52.000831", "x", 1),
		"lacks a longitude":              `{"type":"LineString","coordinates":[[1,1],[null,1],[1,2]]}`,
		"only a link":                    "<kml><Document><NetworkLink/></Document></kml>",
		"unpacks to more than the limit": zipOf(t, "doc.kml", strings.Repeat(" ", 33<<20)),
	} {
		_, err := tryImport([]byte(text), convert.Options{})
		require.ErrorContains(t, err, want)
	}
	assert.False(t, convert.Recognise([]byte(zipOf(t, "map.kml", kml, "track.bin", "x"))), "that is an archive")
}

// TestRealMaps imports two of the extracts and drives them in the engine. With REVS_ALL_SAMPLES=1 it does them all.
func TestRealMaps(t *testing.T) {
	// The extracts of these street circuits lack the public roads.
	notWhole := []string{"baku", "las-vegas", "long-beach", "melbourne", "monaco", "singapore"}
	isOther := func(e outside.Entry) bool { return path.Base(e.Name) != "osm.json" }
	for i, e := range slices.DeleteFunc(outside.Manifest(), isOther) {
		venue := strings.Split(e.Name, "/")[1]
		if i%20 != 8 && os.Getenv("REVS_ALL_SAMPLES") != "1" {
			continue
		}
		t.Run(venue, func(t *testing.T) {
			t.Parallel()
			r, err := tryImport(outside.File(t, e.Name), convert.Options{})
			if slices.Contains(notWhole, venue) {
				require.Error(t, err)
				return
			}
			require.NoError(t, err)
			t.Logf("scale %g, deviation %g m", r.Scale, r.Deviation)
			assert.Less(t, r.Deviation, r.Width)
			regresstest.Pass(t, game.Acornsoft, r.Built.Track)
		})
	}
}

// fuzzMap checks that no input causes a panic, and that no lap's length is absurd.
// It leaves out the fitter, which is slow and has other fuzzers.
func fuzzMap(f *testing.F, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := convert.Open("sample", data)
		if err != nil {
			return
		}
		for _, route := range file.List().Routes {
			require.GreaterOrEqual(t, route.Kilometres, 0.0)
		}
	})
}

func FuzzOverpass(f *testing.F) {
	fuzzMap(f, overpass(northHalf(oneWay), southHalf(twoWay), way(twoWay, 0, 100, -30, 150, 0, 400),
		`{"type":"relation","tags":{"type":"circuit"},`+
			`"members":[{"type":"way","ref":0},{"type":"node","role":"start"}]}`))
}

func FuzzOSM(f *testing.F) {
	fuzzMap(f, `<osm><node id="1" lat="0" lon="0"/><node id="2" lat="0.01" lon="0"/><node id="3" lat="0" lon="0.01"/>`+
		`<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="1"/><tag k="oneway" v="-1"/></way></osm>`)
}

const smallKML = `<kml><Placemark><MultiGeometry><LineString><coordinates>0,0,1 0.01,0 0,0.01</coordinates>` +
	`</LineString><LineString><coordinates>0,0.01 0,0</coordinates></LineString></MultiGeometry></Placemark></kml>`

func FuzzKML(f *testing.F) {
	fuzzMap(f, smallKML, `<kml><Placemark><Track><coord>0 0 1</coord></Track></Placemark></kml>`)
}

func FuzzKMZ(f *testing.F) { fuzzMap(f, zipOf(f, "doc.kml", smallKML)) }
