package convert_test

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert"
)

// tryImport opens a file and imports it.
func tryImport(data []byte, o convert.Options) (*convert.Result, error) {
	file, err := convert.Open("sample", data)
	if err != nil {
		return nil, err
	}
	return file.Import(o)
}

// mustImport imports a route, and checks that the source builds the same track as the result has.
func mustImport(t *testing.T, data []byte, route string) *convert.Result {
	t.Helper()
	require.True(t, convert.Recognise(data))
	r, err := tryImport(data, convert.Options{Route: route})
	require.NoError(t, err)
	require.Equal(t, r.Built.Track.Bytes(), gametest.Build(t, string(r.Source)).Bytes())
	return r
}

func notes(r *convert.Result) string { return strings.Join(r.Notes, "\n") }

// measure returns a track's heading at its start line and its whole turn to the right, both in degrees,
// and the metres between its lowest and highest points.
func measure(track *trackfile.Track) (heading, turn, climb float64) {
	road := track.Road()
	direction := func(i int) complex128 {
		along := road[i%len(road)].Along
		return complex(float64(along.Z), float64(along.X))
	}
	low, high := math.MaxInt, math.MinInt
	for i, s := range road {
		turn += cmplx.Phase(direction(i+1) / direction(i))
		low = min(low, s.Inner.Y)
		high = max(high, s.Inner.Y)
	}
	heading = cmplx.Phase(direction(track.StartSegment()))
	return heading * 180 / math.Pi, turn * 180 / math.Pi, float64(high-low) * trackfile.MetresPerHeight
}

// stadium returns the point that is a share of the way round an oval, which has 600 m straights and a radius of 100 m.
// The lap starts northwards and turns right. It is 20 m higher in the north than in the south.
func stadium(share float64) (east, north, up float64) {
	const straight, radius = 600, 100
	halfLap := straight + math.Pi*radius
	metres := math.Mod(share*2*halfLap+straight/2, 2*halfLap)
	side := 1.0
	if metres >= halfLap { // The second half is the first, turned round.
		metres -= halfLap
		side = -1
	}
	east, north = -radius, metres-straight/2
	if metres > straight {
		angle := (metres - straight) / radius
		east = -radius * math.Cos(angle)
		north = straight/2 + radius*math.Sin(angle)
	}
	return side * east, side * north, side * north / 40
}

const stadiumKilometres = 1.828

// rows formats the points of some laps of the stadium, with count points to a lap.
func rows(count int, laps float64, row func(east, north, up float64) string) string {
	var text strings.Builder
	for i := range int(float64(count) * laps) {
		text.WriteString(row(stadium(float64(i) / float64(count))))
	}
	return text.String()
}

// The stadium is at 60 degrees north. The lengths of a degree there are from the published tables for WGS 84.
func longitude(east float64) float64 { return 10 + east/55_800 }
func latitude(north float64) float64 { return 60 + north/111_412 }

func stadiumCSV() string {
	return rows(300, 1, func(x, y, z float64) string { return fmt.Sprintf("%.2f,%.2f,%.2f\n", x, y, z) })
}

func stadiumGeoJSON() string {
	points := rows(300, 1, func(x, y, z float64) string {
		return fmt.Sprintf(",[%.7f,%.7f,%.2f]", longitude(x), latitude(y), z)
	})
	return `{"type":"Feature","properties":{"Name":"Stadé\n\"x\""},` +
		`"geometry":{"type":"LineString","coordinates":[` + points[1:] + `]}}`
}

// stadiumGPX returns a log of some laps in Latin-1. The jitter is the standard deviation of its error, in metres.
func stadiumGPX(laps, jitter float64) string {
	random := rand.New(rand.NewPCG(1, 2))
	points := rows(150, laps, func(x, y, z float64) string {
		y += jitter * random.NormFloat64()
		x += jitter * random.NormFloat64()
		z += jitter * random.NormFloat64()
		return fmt.Sprintf("<trkpt lat=\"%.7f\" lon=\"%.7f\"><ele>%.1f</ele></trkpt>\n", latitude(y), longitude(x), z)
	})
	return `<?xml version="1.0" encoding="ISO-8859-1"?><gpx xmlns="http://www.topografix.com/GPX/1/1">` +
		"<trk><name>Stad\xE9</name><trkseg>" + points + "</trkseg></trk></gpx>"
}

func TestEveryWayOfWritingACircuitGivesItUnmirrored(t *testing.T) {
	tabs := "x\ty\tz\r\n" + strings.NewReplacer(",", "\t", "\n", "\r\n").Replace(stadiumCSV())
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(tabs)
	require.NoError(t, err)
	decimalCommas := strings.NewReplacer(",", ";", ".", ",").Replace(stadiumCSV())
	reordered := rows(300, 1, func(x, y, z float64) string {
		return fmt.Sprintf("\"a, b\",%f,\"%f\",%f\n", z/0.3048, y, x)
	})
	degrees := rows(300, 1, func(x, y, z float64) string {
		return fmt.Sprintf("%.7f,%.7f,%f\n", latitude(y), longitude(x), z)
	})
	for name, text := range map[string]string{
		"bare":        stadiumCSV(),
		"UTF-16":      utf16,
		"continental": "Mon circuit\n\nX (m);Y (m);Altitude\n" + decimalCommas + ";;\nExported today\n",
		"reordered":   "\uFEFFname,ele_ft,north,east\n" + reordered,
		"degrees":     "lat,lon,ele\n" + degrees,
		"GeoJSON":     stadiumGeoJSON(),
		"GPX":         stadiumGPX(1, 0),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := mustImport(t, []byte(text), "")
			heading, turn, climb := measure(r.Built.Track)
			assert.InDelta(t, 0, heading, 2)
			assert.InDelta(t, 360, turn, 1)
			assert.InDelta(t, 20, climb, 1.5)
			assert.InDelta(t, stadiumKilometres-0.038, r.Kilometres, 0.02, "along the inside verge")
			assert.Less(t, r.Deviation, 1.5)
			assert.Less(t, r.Pieces, 12)
			assert.Empty(t, r.Notes)
		})
	}
}

func TestANoisyLogOfSeveralLapsGivesOne(t *testing.T) {
	r := mustImport(t, []byte(stadiumGPX(3.4, 1.5)), "")
	assert.Equal(t, "Stade", r.Name)
	assert.InDelta(t, stadiumKilometres, r.Kilometres, 0.06)
	assert.Less(t, r.Pieces, 25)
	assert.Contains(t, notes(r), "averaged the log's 3 clean laps")
}

func TestItIsScaledOnlyWhenItMustBe(t *testing.T) {
	at := func(scale float64) *convert.Result {
		text := rows(300, 1, func(x, y, _ float64) string { return fmt.Sprintf("%f %f\n", x*scale, y*scale) })
		return mustImport(t, []byte(text), "")
	}
	assert.InDelta(t, 1, at(3).Scale, 0)
	turned := at(3.5)
	assert.InDelta(t, 1, turned.Scale, 0)
	assert.Contains(t, notes(turned), "turned")
	assert.InDelta(t, 2450/(6*(600*math.Sqrt(0.5)+200)), at(6).Scale, 0.005)
	assert.Contains(t, notes(at(0.5)), "scaled to 15")
}

func TestBadTextIsRefusedWithItsCause(t *testing.T) {
	windowsGPX := strings.NewReplacer("\xE9", "", "\n", "\r\n").Replace(stadiumGPX(1, 0))
	for want, text := range map[string]string{
		"line 301: \"12;\" is not a number":     stadiumCSV() + "12;,3,4\n",
		"line 301: a coordinate is missing":     stadiumCSV() + "12.\n1,2,3\n",
		"line 301: \"oops\" is not a row":       stadiumCSV() + "oops\n1,2,3\n",
		"line 301: \"#DIV/0!\" is not a number": stadiumCSV() + "#DIV/0!,3,4\n",
		"line 2: nothing says which columns":    "time,speed,gear\n" + stadiumCSV(),
		"so it is not a lap":                    stadiumCSV()[:2500+strings.Index(stadiumCSV()[2500:], "\n")],
		"are its units metres?":                 "0,0\n0.01,0\n0.01,0.01\n0,0.01\n",
		"it is a tangle":                        star(300),
		"it has no line of three":               "x,y\n",
		"line 2: \"5-\" is not a number":        "x,y\n5-,1\n6-,2\n7-,3\n",
		"absurdly far away":                     "0,0\n1e300,0\n1,1\n",
		"three different points":                "1,1\n1,1\n1,1\n",
		"at byte 900: the JSON is damaged":      stadiumGeoJSON()[:900],
		"are not on the globe":                  `{"type":"LineString","coordinates":[[500000,4000000],[1,1],[2,2]]}`,
		"no line of three or more points":       `{"type":"Point","coordinates":[1,2]}`,
		"is cut short at byte 700":              windowsGPX[:700],
		"nested too deeply":                     "<gpx>" + strings.Repeat("<a>", 100),
		"at byte 0: it is a web page":           "<!DOCTYPE html><html></html>",
		"more than the limit of 500000 points":  strings.Repeat("1,2\n", 500_001),
		"more than the limit of 32 MiB":         strings.Repeat(" ", 33<<20),
		"it has 2 circuits (1 Stadé":            `{"features":[` + stadiumGeoJSON() + "," + stadiumGeoJSON() + "]}",
		"no design within Revs' limits fits it": rows(400, 1, zigzag()),
	} {
		_, err := tryImport([]byte(text), convert.Options{})
		require.ErrorContains(t, err, want)
	}
}

// star returns CSV for a line that goes in and out by 500 m all the way round.
func star(points int) (text string) {
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(points))
		radius := float64(500 + i%2*500)
		text += fmt.Sprintf("%f,%f\n", radius*sin, radius*cos)
	}
	return text
}

// zigzag returns a formatter for rows, which enlarges the stadium and shifts every other four points by 250 m.
func zigzag() func(x, y, z float64) string {
	i := 0
	return func(x, y, _ float64) string {
		i++
		return fmt.Sprintf("%f,%f\n", 3*x+float64(i/4%2)*250, 3*y)
	}
}

func TestAScribbleIsRefusedOrBuiltSound(t *testing.T) {
	t.Parallel()
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 9))
		size := math.Pow(10, 1+2.5*random.Float64())
		pull := float64(random.IntN(3)) / 2 // 0 makes a cloud of points, and 1 a wandering line.
		var text strings.Builder
		var at complex128
		for range 3 << random.IntN(10) {
			at = at*complex(min(pull, 0.99), 0) + complex(size*random.NormFloat64(), size*random.NormFloat64())
			fmt.Fprintf(&text, "%f,%f,%f\n", real(at), imag(at), size*pull*random.Float64()/10)
		}
		r, err := tryImport([]byte(text.String()), convert.Options{})
		if err != nil {
			assert.Regexp(t, "no design|scaled by|not a lap", err.Error(), "seed %d", seed)
			continue
		}
		for _, problem := range r.Built.Track.Check(r.Built.Track.Road()) {
			assert.NotEqual(t, trackfile.Error, problem.Severity, "seed %d: %s", seed, problem.Message)
		}
	}
}

func TestAMapsWaysAreJoinedAndItsPitLaneLeft(t *testing.T) {
	way := func(name string, from, to int) string {
		points := ""
		for i := from; i <= to; i++ {
			x, y, _ := stadium(float64(i%100) / 100)
			points += fmt.Sprintf(",[%.7f,%.7f]", longitude(x), latitude(y))
		}
		return fmt.Sprintf(`{"properties":{"name":%q},"geometry":{"type":"LineString","coordinates":[%s]}}`,
			name, points[1:])
	}
	ways := []string{way("Pit Lane", 0, 9), way("Ring", 0, 30), way("", 60, 100), way("", 30, 60)}
	r := mustImport(t, []byte(`{"features":[`+strings.Join(ways, ",")+"]}"), "")
	assert.Equal(t, "Ring", r.Name)
	assert.InDelta(t, stadiumKilometres, r.Kilometres, 0.05)
}

func TestThePreviewKeepsNamesAsText(t *testing.T) {
	r, err := tryImport([]byte(stadiumCSV()), convert.Options{Name: "<b>&"})
	require.NoError(t, err)
	m, err := r.Preview()
	require.NoError(t, err)
	assert.Contains(t, string(m.SVG()), "<title>&lt;b&gt;&amp;</title>")
}

func TestAPlainTracksSourceBuildsItByteForByte(t *testing.T) {
	roundTrip := func(t *testing.T, track *trackfile.Track) string {
		source, _, err := convert.Source(track.Name(), track, track.Road())
		require.NoError(t, err)
		assert.Equal(t, track.Bytes(), gametest.Build(t, string(source)).Bytes())
		return string(source)
	}
	t.Run("Silverstone", func(t *testing.T) {
		source := roundTrip(t, gametest.Track(t, "Silverstone"))
		edited := gametest.Build(t, strings.Replace(source, "width = 13.4", "width = 10", 1))
		assert.InDelta(t, 4.72, edited.Kilometres(), 0.03, "once it is edited, the design is used")
	})
	t.Run("damaged", func(t *testing.T) {
		random := rand.New(rand.NewPCG(3, 4))
		for range 6 {
			data := append(gametest.Track(t, "Larkfield").Bytes(), "left over"...)
			for range 20 {
				data[random.IntN(trackfile.HookAddress-trackfile.Base)] = byte(random.Uint32())
			}
			data[bytes.Index(data, []byte("Larkfield"))+random.IntN(9)] = byte(random.Uint32())
			track, err := trackfile.Parse(data)
			require.NoError(t, err)
			roundTrip(t, track)
		}
	})
}
