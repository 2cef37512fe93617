package convert_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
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

func logSample(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", "logs", name))
	require.NoError(t, err)
	return data
}

// remarks returns a result's notes and warnings, each on a line.
func remarks(r *convert.Result) string { return strings.Join(slices.Concat(r.Notes, r.Warnings), "\n") }

// Each sample is of a bean-shaped circuit that is driven anticlockwise.
func TestAwkwardLogsAndTablesGiveTheirLap(t *testing.T) {
	const bean, enlarged = 3.24, 1.49 // km
	for name, want := range map[string]struct {
		kilometres, climb float64
		remark            string
	}{
		"ampersand.gpx":        {bean, 0, ""},
		"cut-off.gpx":          {bean, 0, "cut short at byte 8674"},
		"ele-zero-start.gpx":   {bean, 0, "took 5 heights of exactly 0"},
		"empty-point.gpx":      {bean, 0, "dropped 1 point with no fix"},
		"halves.gpx":           {bean, 0, "joined the file's 2 tracks"},
		"kart-600m.gpx":        {enlarged, 0, "averaged the log's 6 clean laps"},
		"long-drive-first.gpx": {bean, 0, "averaged the log's 3 clean laps"},
		"no-fix-start.gpx":     {bean, 0, "dropped 2 points"},
		"pit-exit-beside.gpx":  {enlarged, 0, "averaged the log's 2 clean laps"},
		"spike.gpx":            {bean, 0, "dropped 1 point"},
		"hemisphere.csv":       {bean, 0, ""},
		"no-fix-row.csv":       {bean, 0, "dropped 1 row with no fix"},
		"numeric-preamble.csv": {bean, 0, ""},
		"one-column.csv":       {bean, 0, "--columns=-,lon,lat"},
		"pos-prefix.csv":       {bean, 0, ""},
		"racebox.csv":          {bean, 0, "read the latitudes and longitudes"},
		"unit-row.csv":         {bean, 200 * 0.3048, ""},
		"y-up.csv":             {bean, 30, "--columns=x,height,south"},
		"y-up-flat.csv":        {bean, 46.6, "--columns=x,height,south"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := mustImport(t, logSample(t, name), "")
			_, turn, climb := measure(r.Built.Track)
			assert.InDelta(t, -360, turn, 1)
			assert.InDelta(t, want.kilometres, r.Kilometres, 0.03)
			assert.InDelta(t, want.climb, climb, 2.5)
			assert.Contains(t, remarks(r), want.remark)
			assert.Equal(t, want.remark == "", remarks(r) == "", remarks(r))
			assert.NotRegexp(t, "crosses|opened", remarks(r))
		})
	}
}

func TestUnitsThatAreNotMetresGetAHint(t *testing.T) {
	data := logSample(t, "tenths.csv")
	assert.Contains(t, remarks(mustImport(t, data, "")), "--scale 0.1")
	r, err := tryImport(data, convert.Options{Scale: 0.1})
	require.NoError(t, err)
	assert.InDelta(t, 3.24, r.Kilometres, 0.03)
	assert.Empty(t, r.Warnings)
}

func TestColumnsSettleWhatATableDoesNotSay(t *testing.T) {
	_, err := convert.Open("sample", logSample(t, "bare-degrees.csv"))
	require.ErrorContains(t, err, "give --columns=lon,lat or --columns=lat,lon")
	for _, c := range []struct {
		name, columns string
		turn          float64
	}{
		{"bare-degrees.csv", "lon,lat", -360},
		{"one-column.csv", "-,lat,lon", -360},
		{"racebox.csv", "-,-,lat,lon", -360},
		{"y-up.csv", "x,height,north", -360},
		{"y-up.csv", "x,height,south", 360},
	} {
		file, err := convert.OpenTable(c.name, logSample(t, c.name), c.columns)
		require.NoError(t, err)
		r, err := file.Import(convert.Options{})
		require.NoError(t, err)
		_, turn, _ := measure(r.Built.Track)
		assert.InDelta(t, c.turn, turn, 1, c)
		assert.InDelta(t, 3.2, r.Kilometres, 0.06, c)
		assert.Empty(t, r.Warnings)
	}
	for columns, want := range map[string]string{"lat,speed": `has "speed"`, "lat,x": "either lat and lon or x and y"} {
		_, err = convert.OpenTable("sample", logSample(t, "y-up.csv"), columns)
		require.ErrorContains(t, err, want)
	}
	_, err = convert.OpenTable("sample", logSample(t, "spike.gpx"), "lat,lon")
	require.ErrorContains(t, err, "--columns does not apply")
}

// checkStadium checks that a result is the stadium, unmirrored and with its hill.
func checkStadium(t *testing.T, r *convert.Result) {
	t.Helper()
	heading, turn, climb := measure(r.Built.Track)
	assert.InDelta(t, 0, heading, 2)
	assert.InDelta(t, 360, turn, 1)
	assert.InDelta(t, 20, climb, 1.5)
	assert.InDelta(t, stadiumKilometres-0.038, r.Kilometres, 0.02, "along the inside verge")
}

func TestEachLoggersFileIsRead(t *testing.T) {
	for name, l := range loggers {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := mustImport(t, l.write(3.1), "")
			checkStadium(t, r)
			assert.Equal(t, "sample", r.Name)
			assert.Contains(t, notes(r), "averaged the log's 3 clean laps")
			assert.Empty(t, r.Warnings)
		})
	}
}

func TestWhatIsWholeInADamagedLogIsRead(t *testing.T) {
	// The damage is done where a latitude has this text.
	latitudes := map[string]string{"GPX": "-60.", "NMEA": ",600", "VBO": "-3600.", "RaceChrono": "-60."}
	for name, latitude := range latitudes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			data := loggers[name].write(3.5)
			for _, at := range []int{len(data) / 3, len(data) / 2} {
				at += bytes.Index(data[at:], []byte(latitude))
				copy(data[at+1:], "#?")
			}
			r := mustImport(t, data[:len(data)-len(data)/20], "")
			checkStadium(t, r)
			assert.Contains(t, strings.Join(r.Warnings, "\n"), "that could not be read")
		})
	}
}

func TestZerosAfterALogAreIgnored(t *testing.T) {
	checkStadium(t, mustImport(t, append(loggers["Qstarz"].write(1), make([]byte, 512)...), ""))
}

func TestAUnitAppliesOnlyToAColumnThatItSuits(t *testing.T) {
	data := bytes.Replace(logSample(t, "unit-row.csv"), []byte("deg,deg,ft"), []byte("deg,ft,ft"), 1)
	assert.InDelta(t, 3.24, mustImport(t, data, "").Kilometres, 0.03)
}

// The sentence and its checksum are the example in the usual descriptions of NMEA 0183.
func TestNMEAChecksumsAreChecked(t *testing.T) {
	const gga = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\n"
	_, err := convert.Open("sample", []byte(gga+gga))
	require.ErrorContains(t, err, "no line of three")
	_, err = convert.Open("sample", []byte(gga+strings.Replace(gga, "4807", "4808", 1)))
	require.ErrorContains(t, err, "line 2: its checksum is wrong")
}

func TestEachLapOfALogIsARoute(t *testing.T) {
	data := []byte(stadiumGPX(2.4, 1))
	file, err := convert.Open("sample", data)
	require.NoError(t, err)
	var names []string
	for _, route := range file.List().Routes {
		names = append(names, route.Name)
		assert.InDelta(t, stadiumKilometres, route.Kilometres, 0.03)
	}
	assert.Equal(t, []string{"Stadé", "Stadé, first lap as logged", "Stadé, clean lap 1", "Stadé, clean lap 2"}, names)
	assert.Contains(t, notes(mustImport(t, data, "lap 2")), "took lap 2 of the log alone")
}

func TestLapsDrivenTheOtherWayGetAWarning(t *testing.T) {
	forward := stadiumGPX(4, 0.5)
	backward := regexp.MustCompile(`<trkpt.*\n`).FindAllString(stadiumGPX(2, 0.5), -1)
	slices.Reverse(backward)
	both := strings.Replace(forward, "</trkseg>", strings.Join(backward, "")+"</trkseg>", 1)
	r := mustImport(t, []byte(both), "")
	checkStadium(t, r)
	assert.Equal(t, []string{"left out 2 laps driven the other way; --reverse goes that way"}, r.Warnings)
}

func TestATrackForEachLapIsOneLog(t *testing.T) {
	lap := stadiumGPX(1, 0.5)
	track := lap[strings.Index(lap, "<trk>"):strings.Index(lap, "</gpx>")]
	r := mustImport(t, []byte("<gpx>"+strings.Repeat(track, 3)+"</gpx>"), "")
	checkStadium(t, r)
	assert.Contains(t, notes(r), "averaged the log's 3 clean laps")
}

// Recordings and baselines hold a track's digest. These are from the first release, which took a log's first lap.
func TestALapGivesTheBytesThatItAlwaysDid(t *testing.T) {
	digest := func(data []byte, route string) string {
		return fmt.Sprintf("%x", sha256.Sum256(mustImport(t, data, route).Built.Track.Bytes()))[:16]
	}
	assert.Equal(t, "92b91280ccc0070f", digest([]byte(stadiumCSV()), ""))
	assert.Equal(t, "a45823d656953836", digest([]byte(stadiumGPX(1.3, 1)), ""))
	assert.Equal(t, "a45823d656953836", digest([]byte(stadiumGPX(3.4, 1)), convert.FirstLapRoute))
}

func TestRealLogsAndModelCircuitsPassInTheEngine(t *testing.T) {
	for name, want := range map[string]struct{ scale, kilometres float64 }{
		"logs/session_20251231_111318_tianma_lap9_v3.csv": {0, 2.063},
		"logs/Monza_centerline.csv":                       {10, 4.46},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, err := tryImport(outside.File(t, name), convert.Options{Scale: want.scale})
			require.NoError(t, err)
			assert.InEpsilon(t, want.kilometres, r.Kilometres, 0.06)
			regresstest.Pass(t, game.Acornsoft, r.Built.Track)
		})
	}
}

// BenchmarkLongLog imports two hours at 25 Hz. With REVS_SAVE_LOGS=FOLDER, it also saves the logs there.
func BenchmarkLongLog(b *testing.B) {
	for _, name := range []string{"GPX", "VBO", "NMEA", "RaceChrono", "AiM"} {
		b.Run(name, func(b *testing.B) {
			data := loggers[name].write(120)
			if folder := os.Getenv("REVS_SAVE_LOGS"); folder != "" {
				require.NoError(b, os.WriteFile(filepath.Join(folder, name+".log"), data, 0o600))
			}
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := tryImport(data, convert.Options{})
				require.NoError(b, err)
			}
		})
	}
}

// FuzzLog checks that no log causes a panic in being read or listed.
func FuzzLog(f *testing.F) {
	for _, name := range slices.Sorted(maps.Keys(loggers)) {
		if name != "GPX" && name != "MoTeC" { // These have long heads, which slow the search.
			f.Add(loggers[name].write(0.003))
		}
	}
	f.Add([]byte(`<gpx><trk><name>a &amp; <![CDATA[b]]></name><trkpt lat="1" lon='2'><fix>none</fix><ele>1</ele>` +
		`</trkpt><extensions><a/></extensions><!-- c --></trk><wpt lat="1" lon="2"/></gpx>`))
	f.Add([]byte("id,at\n1,\"(52.1, -1.1)\"\n2,\"(52.2, -1.1)\"\n3,\"(52.2, -1.2)\"\n"))
	f.Add([]byte("lat;lon\n52°1'2\"N;1°2'3\"W\n52.1N;1.1W\nN52.2;W1.2\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := convert.Open("sample", data); err == nil {
			require.NotEmpty(t, file.List().Format)
		}
	})
}
