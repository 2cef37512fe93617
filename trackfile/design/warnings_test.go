package design_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile/design"
	"github.com/revs-emu/revs/tracks"
)

func warningsOf(t *testing.T, source string) string {
	t.Helper()
	r, err := build(source)
	require.NoError(t, err)
	return strings.Join(r.Warnings, "\n")
}

func TestAbsurdSettingsAreWarnedOfByName(t *testing.T) {
	for tables, want := range map[string]string{
		"[race]\nbase_speeds = [253, 254, 255]":               "x.toml:10: base_speeds: the other drivers' Novice",
		`signs = [{ at = 100, shows = "blank" }]`:             "x.toml:9: sign 0 is blank, and the engine hangs",
		"[race]\nslowdown = 140":                              "x.toml:10: slowdown: the race slowdown takes 140",
		"[race]\ntimer_adjust = 1":                            "x.toml:10: timer_adjust: ",
		"[race]\ncar_spacing = 100":                           "x.toml:10: car_spacing: ",
		"[race]\nclass_times = [\"0:40\", \"0:05\"]":          "x.toml:10: class_times: the Amateur time is 0:05",
		"[race]\nclass_times = [\"0:40\", \"0:24\"]":          "which nobody can reach: a good lap takes about",
		"[gears]\npowers = [255, 0, 255, 255, 255, 255, 255]": "x.toml:10: powers: ",
		"[gears]\nratios = [104, 0, 104, 70, 56, 48, 9]":      "x.toml:10: ratios: gear 5",
	} {
		assert.Contains(t, warningsOf(t, oval+tables), want)
	}
}

func TestSettingsAreWarnedOfBesideExactTables(t *testing.T) {
	circuit := design.Circuit{Name: "Copy", Width: 12, Like: gametest.Track(t, "Pinwheel"), Exact: true}
	source, err := circuit.Source()
	require.NoError(t, err)
	assert.Empty(t, warningsOf(t, string(source)))
	edited := strings.Replace(string(source), "slowdown = 0", "slowdown = 140", 1)
	assert.Contains(t, warningsOf(t, edited), ": slowdown: ")
}

func TestARoadThatClosingTransformsIsWarnedOf(t *testing.T) {
	const far = `version = 2
name = "Far"
road = [
  { straight = 900 },
  { right = 90, radius = 80 },
  { straight = 900 },
  { right = 180, radius = 80 },
]`
	assert.Contains(t, warningsOf(t, far),
		"x.toml:5: THIS IS NOT THE ROAD THAT YOU WROTE: it ends 1278 m from its start, "+
			"and to close it right = 90 became 179")
	allUphill := strings.ReplaceAll(oval, "straight = 500", "straight = 500, gradient = 6")
	assert.Contains(t, warningsOf(t, allUphill), "balance the climbs with the descents")
}

func TestOurOwnSourcesHaveNoWarnings(t *testing.T) {
	for _, name := range []string{"Pinwheel", "Larkfield", "High Tor", "Corvane"} {
		assert.Empty(t, warningsOf(t, string(tracks.Source(name))), name)
	}
	assert.Empty(t, warningsOf(t, string(design.Example("Example"))))
}

func TestATightCornerOnASteepSlopeIsWarnedOf(t *testing.T) {
	tight := strings.ReplaceAll(ramp, "radius = 60", "radius = 20")
	assert.Contains(t, warningsOf(t, tight),
		"x.toml:5: the engine may misdraw a corner of radius 20 m at a slope of 10%; open it to ")
	assert.Empty(t, warningsOf(t, strings.ReplaceAll(tight, "10 }", "5 }")))
}
