//go:build crosscheck

package crosscheck

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// An exported disc must boot on SHIFT-BREAK, through jsbeeb's disc controller and
// Acorn's own filing system, to the practice lap that we reach without them.
func TestAnExportedDiscBoots(t *testing.T) {
	ours := []string{"Larkfield", "High Tor", "Corvane"}
	for name, c := range map[string]struct {
		engine string
		tracks []string
		choice string // the keys for the disc's menu
		want   string // the track that they choose
	}{
		"one track": {game.Acornsoft, []string{"Silverstone"}, "", "Silverstone"},
		"a menu":    {game.Superior, []string{"Silverstone", "Pinwheel", "Brands Hatch"}, "\x1Bx93", "Brands Hatch"},
		"Larkfield": {game.Acornsoft, ours, "1", "Larkfield"},
		"High Tor":  {game.Superior, ours, "2", "High Tor"},
		"Corvane":   {game.Acornsoft, ours, "3", "Corvane"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var tracks []game.DiscTrack
			for _, name := range c.tracks {
				tracks = append(tracks, game.DiscTrack{Title: name, Track: gametest.Track(t, name)})
			}
			disc, err := game.MakeDisc(gametest.Engine(t, c.engine), tracks)
			require.NoError(t, err)
			j := job{Disc: disc, Loop: drivingLoop, End: 2 * second}
			j.Events = []event{{Key: bbc.KeyShift, Down: true}, {Cycle: second, Key: bbc.KeyShift}}
			for _, keys := range []string{c.choice, practiceKeys} {
				j.End += 8 * second // The disc needs time to load.
				for _, char := range keys {
					press := event{Cycle: j.End, Key: game.KeyFor(char), Down: true}
					release := event{Cycle: j.End + second/8, Key: game.KeyFor(char)}
					j.Events = append(j.Events, press, release)
					j.End += second / 4
				}
			}
			j.End += 4 * second
			theirs := j.inPeer(t)
			require.Greater(t, len(theirs.Arrivals), 20, "the screen has %q", theirs.RAM[0x7C00:0x7E00])

			here := gametest.Start(t, c.engine, c.want, nil).Practice()
			here.WaitLoops(20)
			const viewStart, viewEnd = 0x6700, 0x6E00 // the part of the screen that shows the road
			view := func(ram []byte) string { return digest(ram[viewStart:viewEnd]) }
			assert.Equal(t, view(here.Machine.RAM()), view(theirs.RAM))

			// Then it must drive off.
			key := func(seconds uint64, char rune, down bool) {
				j.End += seconds * second
				j.Events = append(j.Events, event{Cycle: j.End, Key: game.KeyFor(char), Down: down})
			}
			key(0, 't', true)
			key(8, 't', false)
			key(0, 's', true)
			key(1, 'q', true)
			key(1, 'q', false)
			j.End += 3 * second
			moving := j.inPeer(t).RAM
			assert.Greater(t, moving[speedAddr], byte(8))
			place := segmentsAddr + int(moving[playerAddr])
			assert.NotEqual(t, theirs.RAM[place], moving[place])
		})
	}
}
