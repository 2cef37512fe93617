package regress

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/tracks"
)

func TestAChangeToAnyByteIsFoundAtItsAddress(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"Silverstone", "Brands Hatch", "Corvane"} {
		track := gametest.Track(t, name)
		old := newContent(track)
		require.True(t, old.coversTrack(), name)
		memory := trackMemory(track)
		first, last := game.TrackRange()
		for addr := first; addr <= last; addr++ {
			memory[addr] ^= 1
			fields, blocks := compareContent(old, old, memory)
			require.Equal(t, 1, len(fields)+len(blocks), "%s &%04X", name, addr)
			if len(fields) > 0 {
				require.Equal(t, addr, fields[0].address)
			} else if addr%8 == 0 {
				found, _ := blocks[0].locateChange(memory)
				require.Equal(t, addr, found)
			}
			memory[addr] ^= 1
		}
	}
}

func TestABaselineHoldsNoneOfAHook(t *testing.T) {
	for _, f := range newContent(gametest.Track(t, "Brands Hatch")).fields {
		assert.NotRegexp(t, "hook|Hook|patch|curve table", f.Name)
		assert.False(t, f.Addresses[0] >= 0x5700 && f.Addresses[0] < 0x5720, "%s is in the hook's entry", f.Name)
	}
}

// roadOf builds a source, and returns its road as a baseline holds it.
func roadOf(t *testing.T, source string) []roadPoint {
	t.Helper()
	track := gametest.Build(t, source)
	x := &test{Result: &Result{Road: track.Road(), Course: autopilot.NewCourse(track.Road())}}
	return x.roadPoints()
}

func TestAChangeOfShapeIsPinnedWhereItWasMade(t *testing.T) {
	t.Parallel()
	// The metres are from the start of the road, by adding up the source's pieces.
	for _, c := range []struct {
		old, now string
		metres   float64
		saying   string
	}{
		{"62, radius = 50", "62, radius = 60", 2570, `right.* about (5[89]|6[012]) m, and was .* (49|5[01]) m`},
		{"123, radius = 93", "123, radius = 80", 1425, `right.* about (79|8[01]) m, and was .* 9[1-5] m`},
		{"51, radius = 45", "51, radius = 35", 2485, `left-hand bend of radius about 3[4-8] m`},
		{"70, radius = 120", "70, radius = 140", 765, `right-hand bend of radius about 1[34]\d m`},
		{"{ straight = 278 }", "{ straight = 278, gradient = 2 }", 3120, `gradient is about [12]\.\d%`},
	} {
		for _, layout := range []string{"plain", "generated"} {
			source := strings.Replace(string(tracks.Source("Larkfield")), `"plain"`, `"`+layout+`"`, 1)
			old := roadOf(t, source)
			now := roadOf(t, strings.Replace(source, c.old, c.now, 1))
			found := findReshaping(old, now)
			assert.Regexp(t, c.saying, found.text, layout)
			assert.InDelta(t, c.metres, float64(found.now)*game.SegmentMetres, 70, "%s %s", layout, c.now)
		}
	}
}
