package convert_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile/convert"
)

// degreesTable returns a lap of the stadium under a header. The format takes a latitude and a longitude,
// which are multiplied by perDegree, and a height in feet.
func degreesTable(header, format string, perDegree float64) []byte {
	return []byte(header + "\n" + rows(300, 1, func(x, y, z float64) string {
		return fmt.Sprintf(format+"\n", latitude(y)*perDegree, longitude(x)*perDegree, z/0.3048)
	}))
}

func TestTheColumnsThatAMessageSuggestsGiveTheLap(t *testing.T) {
	suggestion := regexp.MustCompile(`--columns=[\w,-]+`)
	for name, c := range map[string]struct {
		data  []byte
		index int // of the right suggestion
	}{
		"a height with an affix": {degreesTable("t,lat,lon,GPS Altitude (ft)", "0,%.7f,%.7f,%.1f", 1), 0},
		"an unknown height":      {degreesTable("lat,lon,Ride Height,hMSL_ft", "%.7f,%.7f,1,%.1f", 1), 0},
		"radians":                {degreesTable("lat,lon,alt_ft", "%.9f,%.9f,%.1f", math.Pi/180), 0},
		"ten-millionths":         {degreesTable("lat,lon,alt_ft", "%.0f,%.0f,%.1f", 1e7), 0},
		"semicircles":            {degreesTable("lat,lon,alt_ft", "%.0f,%.0f,%.1f", (1<<31)/180.0), 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, err := tryImport(c.data, convert.Options{})
			message := fmt.Sprint(err)
			if err == nil {
				message = strings.Join(r.Warnings, "\n")
			}
			flags := suggestion.FindAllString(message, -1)
			require.Greater(t, len(flags), c.index, message)
			file, err := convert.OpenTable("sample", c.data, strings.TrimPrefix(flags[c.index], "--columns="))
			require.NoError(t, err)
			r, err = file.Import(convert.Options{})
			require.NoError(t, err)
			checkStadium(t, r)
			assert.Empty(t, r.Warnings)
		})
	}
}

func TestUnusualHeadersAreRead(t *testing.T) {
	for name, header := range map[string]string{
		"RaceCapture": `"Interval"|"ms"|0|0|1,"Latitude"|"Degrees"|-180.0|180.0|10,` +
			`"Longitude"|"Degrees"|-180.0|180.0|10,"Altitude"|"ft"|0|4000|10`,
		"room for a summary": "driver,course\nA,B\n" + strings.Repeat("\n", 800) + "time,lat,lng,altitude_ft",
	} {
		t.Run(name, func(t *testing.T) {
			checkStadium(t, mustImport(t, degreesTable(header, "5,%.7f,%.7f,%.1f", 1), ""))
		})
	}
}

func TestRoundedDegreesGetAWarning(t *testing.T) {
	r := mustImport(t, degreesTable("lat,lon,alt_ft", "%.4f,%.4f,%.1f", 1), "")
	assert.Contains(t, remarks(r), "only 4 decimal places, so the line moves in steps of up to 11 m")
	assert.Empty(t, mustImport(t, degreesTable("lat,lon,alt_ft", "%.5f,%.5f,%.1f", 1), "").Warnings)
}

// thereAndBack returns a log that comes 500 m from the west to the stadium's start line, goes round some laps,
// and returns the same way.
func thereAndBack(laps float64) []byte {
	row := func(x, y, z float64) string { return fmt.Sprintf("%.7f,%.7f,%.1f\n", latitude(y), longitude(x), z) }
	var road []string
	for east := -600.0; east < -100; east += 10 {
		road = append(road, row(east, 0, 0))
	}
	out := strings.Join(road, "")
	slices.Reverse(road)
	return []byte("lat,lon,alt\n" + out + rows(300, laps, row) + strings.Join(road, ""))
}

func TestTheRoadToALoopIsLeftOut(t *testing.T) {
	r := mustImport(t, thereAndBack(1), "")
	_, turn, _ := measure(r.Built.Track)
	assert.InDelta(t, 360, turn, 1)
	assert.InDelta(t, stadiumKilometres-0.038, r.Kilometres, 0.02)
	assert.Contains(t, remarks(r), "only the loop was taken")
	assert.True(t, r.HasFirstLapRoute)

	file, err := convert.Open("sample", thereAndBack(1))
	require.NoError(t, err)
	whole := file.List().Routes[1]
	assert.Equal(t, convert.FirstLapRoute, whole.Name)
	assert.InDelta(t, stadiumKilometres+1, whole.Kilometres, 0.02)
}

func TestARoadThatStraysFromTheOriginalGetsAWarning(t *testing.T) {
	const boxWithSpike = "x,y\n0,0\n0,600\n400,600\n400,301\n450,300\n400,299\n400,0\n"
	r := mustImport(t, []byte(boxWithSpike), "")
	assert.Greater(t, r.Deviation, r.Width)
	assert.Contains(t, strings.Join(r.Warnings, "\n"), "the road strays")
}

func TestALineThatOnlyTurnsRoundIsNotACircuit(t *testing.T) {
	r, err := tryImport(thereAndBack(0), convert.Options{})
	message := fmt.Sprint(err)
	if err == nil {
		message = strings.Join(r.Warnings, "\n")
	}
	assert.Contains(t, message, "goes out and back along the same road")
}

func TestAMapMayDeclareADocumentType(t *testing.T) {
	line := rows(300, 1, func(x, y, z float64) string {
		return fmt.Sprintf("%.7f,%.7f,%f ", longitude(x), latitude(y), z)
	})
	checkStadium(t, mustImport(t, []byte(`<?xml version="1.1"?><!DOCTYPE kml [<!ENTITY a "b">]><kml><Placemark>`+
		`<LineString><coordinates>`+line+`</coordinates></LineString></Placemark></kml>`), ""))
}

// The lengths come from each log's speed channel, which the importer does not read.
func TestRealVBOLogsGiveTheLapThatTheirSpeedsAddUpTo(t *testing.T) {
	for name, kilometres := range map[string]float64{"logs/racebox-lignano.vbo": 1.160, "logs/vbox-modena.vbo": 0.692} {
		t.Run(name, func(t *testing.T) {
			file, err := convert.Open(name, outside.File(t, name))
			require.NoError(t, err)
			assert.InEpsilon(t, kilometres, file.List().Routes[0].Kilometres, 0.02)
		})
	}
}
