package survey_test

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/survey"
)

// extract is a venue's raceways from OpenStreetMap, with the lap that tobi/track-atlas gives as its main circuit.
type extract struct {
	venue, text string
	right       []complex128
}

func extracts(t *testing.T) []extract {
	t.Helper()
	var all []extract
	for _, e := range outside.Manifest() {
		if matches, _ := path.Match("atlas/*/raw/layers/*", e.Name); matches {
			venue := strings.Split(e.Name, "/")[1]
			text := string(outside.File(t, "atlas/"+venue+"/raw/osm.json"))
			all = append(all, extract{venue, text, outline(t, outside.File(t, e.Name))})
		}
	}
	require.Len(t, all, 40)
	return all
}

// outline returns the lap in one of the atlas's layers, in metres on a sphere.
func outline(t *testing.T, data []byte) []complex128 {
	t.Helper()
	const metresPerDegree = 111_250
	var layer struct {
		Features []struct {
			Geometry struct {
				Coordinates json.RawMessage `json:"coordinates"`
			} `json:"geometry"`
		} `json:"features"`
	}
	require.NoError(t, json.Unmarshal(data, &layer))
	var positions [][2]float64
	require.NoError(t, json.Unmarshal(layer.Features[0].Geometry.Coordinates, &positions))
	var lap []complex128
	for _, p := range positions {
		east := (p[0] - positions[0][0]) * math.Cos(p[1]*math.Pi/180)
		lap = append(lap, metresPerDegree*foreign.Place(east, p[1]-positions[0][1]))
	}
	return lap
}

func positionsOf(line *foreign.Line) []complex128 {
	var lap []complex128
	for _, p := range line.Points {
		lap = append(lap, p.At)
	}
	return lap
}

// resample returns the length of a closed line, and evenly spaced positions along it, measured from their mean.
func resample(lap []complex128) (length float64, samples []complex128) {
	const count = 500
	for i, p := range lap {
		length += cmplx.Abs(lap[(i+1)%len(lap)] - p)
	}
	var mean complex128
	ahead := 0.0
	for i, p := range lap {
		step := lap[(i+1)%len(lap)] - p
		for ; ahead < cmplx.Abs(step) && len(samples) < count; ahead += length / count {
			samples = append(samples, p+step*complex(ahead/cmplx.Abs(step), 0))
			mean += samples[len(samples)-1] / count
		}
		ahead -= cmplx.Abs(step)
	}
	for i := range samples {
		samples[i] -= mean
	}
	return length, samples
}

// compare returns how much longer a lap is than the right one, as a share, and the mean distance in metres between two
// cars that go round them together, from the best pair of starting places. That is large if the directions differ.
func compare(lap, right []complex128) (excess, distance float64) {
	length, got := resample(lap)
	rightLength, want := resample(right)
	distance = math.Inf(1)
	for shift := range want {
		sum := 0.0
		for i := 0; i < len(got); i += 5 {
			sum += cmplx.Abs(got[i] - want[(i+shift)%len(want)])
		}
		distance = min(distance, sum*5/float64(len(got)))
	}
	return length/rightLength - 1, distance
}

// isRight reports whether a lap has the right length, shape and direction.
func (e extract) isRight(line *foreign.Line) bool {
	right := e.right
	if slices.Contains(drawnBackwards, e.venue) {
		right = slices.Clone(right)
		slices.Reverse(right)
	}
	excess, distance := compare(positionsOf(line), right)
	return math.Abs(excess) < 0.025 && distance < 40
}

// drawnBackwards lists the venues whose outline in the atlas goes against the one-way tags of their extracts.
var drawnBackwards = []string{"miami", "monaco"}

// lines returns the line of each route in Overpass JSON. The default is the first.
func lines(t *testing.T, text string) []*foreign.Line {
	t.Helper()
	file, err := survey.ReadOverpass(text)
	if err != nil {
		return nil
	}
	var all []*foreign.Line
	for _, route := range file.Routes {
		require.Equal(t, 1, file.Default)
		line, err := route.Line()
		require.NoError(t, err)
		all = append(all, line)
	}
	return all
}

func TestTheMainCircuitIsFoundInRealExtracts(t *testing.T) {
	var listed, byDefault int
	for _, e := range extracts(t) {
		laps := lines(t, e.text)
		assert.LessOrEqual(t, len(laps), 14, e.venue)
		if len(laps) == 0 {
			t.Logf("%-32s refused", e.venue)
			continue
		}
		route := 1 + slices.IndexFunc(laps, e.isRight)
		excess, distance := compare(positionsOf(laps[0]), e.right)
		t.Logf("%-32s route %d of %2d is right; the default is %+5.1f%% long, %3.0f m out, with %d warnings: %q",
			e.venue, route, len(laps), 100*excess, distance, len(laps[0].Warnings), laps[0].Name)
		if route > 0 {
			listed++
		}
		if route == 1 {
			byDefault++
		} else {
			assert.NotEmpty(t, laps[0].Warnings, "%s is silently wrong", e.venue)
		}
		assert.Contains(t, laps[0].Credit, "OpenStreetMap")
	}
	t.Logf("the right lap is listed for %d, and is the default for %d", listed, byDefault)
	assert.GreaterOrEqual(t, listed, 31)
	assert.GreaterOrEqual(t, byDefault, 26)
}

func TestTheOrderOfTheWaysMakesNoDifference(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, e := range extracts(t) {
		want := lines(t, e.text)
		var top struct {
			Elements []json.RawMessage `json:"elements"`
		}
		require.NoError(t, json.Unmarshal([]byte(e.text), &top))
		for range 3 {
			list := top.Elements
			random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
			text, err := json.Marshal(top)
			require.NoError(t, err)
			require.Equal(t, want, lines(t, string(text)), e.venue)
		}
	}
}

func TestARelationGivesAStreetCircuitWithItsNameAndStartLine(t *testing.T) {
	names := map[string]string{"monaco": "Circuit de Monaco", "imola": "Autodromo"}
	for _, e := range extracts(t) {
		if names[e.venue] == "" {
			continue
		}
		laps := lines(t, string(outside.File(t, "atlas/"+e.venue+"/raw/osm-relation.json")))
		require.NotEmpty(t, laps, e.venue)
		assert.True(t, e.isRight(laps[0]), e.venue)
		assert.Contains(t, laps[0].Name, names[e.venue])
		assert.NotContains(t, strings.Join(laps[0].Notes, "\n"), "start line")
	}
}
