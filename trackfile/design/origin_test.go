package design_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLineNamesThePieceThatMadeASegment(t *testing.T) {
	for _, layout := range []string{"plain", "generated"} {
		r, err := build(oval + `layout = "` + layout + `"`)
		require.NoError(t, err)
		var lines []int
		for i := range r.Track.SectionCount() {
			for n := range int(r.Track.Section(i).Length) {
				if line := r.Line(i, n); len(lines) == 0 || lines[len(lines)-1] != line {
					lines = append(lines, line)
				}
			}
		}
		assert.Equal(t, []int{4, 5, 6, 7}, lines)
		assert.Zero(t, r.Line(-1, -1))
		assert.Zero(t, r.Line(0, 255))
		assert.Zero(t, r.Line(r.Track.SectionCount(), 0))
	}
}

func TestSettingNamesWhatDecidesAByte(t *testing.T) {
	r, err := build(oval + strings.Join([]string{
		`signs = [ { at = 100, shows = "right" } ]`,
		"[race]",
		"slowdown = 3",
	}, "\n"))
	require.NoError(t, err)
	for _, c := range []struct {
		address uint16
		name    string
		line    int
	}{
		{0x5A1A, "race.slowdown", 11},
		{0x5A16, "race.base_speeds", 0},
		{0x5A0D, "gears.powers", 0},
		{0x5A04, "race.class_times", 0},
		{0x59FE, "start", 0},
		{0x5301, "road", 4},
		{0x5410, "road", 5},
		{0x53D0, "signs", 9},
		{0x5A25, "", 0},
		{0x1200, "", 0},
	} {
		name, line := r.Setting(c.address)
		assert.Equal(t, c.name, name, "&%04X", c.address)
		assert.Equal(t, c.line, line, "&%04X", c.address)
	}
}
