package tracks_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/regresstest"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/tracks"
)

// Users' best laps, saved states and baselines know a track by its digest, so these must not change.
func TestEveryHostBuildsTheSameBytes(t *testing.T) {
	digests := map[string]string{}
	for _, track := range tracks.All() {
		digests[track.Name()] = replay.Digest(track.Bytes())
		assert.Empty(t, track.Check(track.Road()), track.Name())
	}
	assert.Equal(t, map[string]string{
		"Pinwheel":  "ad1da166b516d46f",
		"Larkfield": "253c9ab5245019c2",
		"High Tor":  "794d579220d1a005",
		"Corvane":   "c813d429d1b7ba22",
	}, digests)
}

func TestTheCircuitsAreWhatTheyClaim(t *testing.T) {
	assert.Equal(t, trackfile.Plain, gametest.Track(t, "Larkfield").Layout())
	corvane := gametest.Track(t, "Corvane")
	require.Equal(t, trackfile.GeneratedLayout, corvane.Layout())
	shape := corvane.Shape()
	curved := 0
	for i, p := range shape.Pieces {
		if shape.Turn(i) != 0 {
			curved += int(p.Length)
		}
	}
	assert.Greater(t, corvane.Kilometres(), 5.0)
	assert.Greater(t, float64(curved)*trackfile.SegmentLength*trackfile.MetresPerUnit, 3000.0)
	assert.Equal(t, 18, bytes.Count(tracks.Source("Corvane"), []byte("radius")))
}

func TestTheCircuitsPassOnBothEngines(t *testing.T) {
	for _, name := range tracks.Names()[1:] {
		for _, engine := range gametest.Engines {
			t.Run(name+"/"+engine, func(t *testing.T) {
				t.Parallel()
				track := gametest.Track(t, name)
				r := regresstest.Pass(t, engine, track)
				assert.Equal(t, track.Road(), r.Road, "the engine makes the road that we say it does")
				if engine == game.Acornsoft { // The circuits are tuned for this engine.
					assert.InEpsilon(t, r.Lap.RealSeconds, r.Lap.Seconds, 0.01, "the clock is true")
				}
			})
		}
	}
}

// This test counts the emulated machine's cycles, so the host's speed does not affect it.
func TestOurHookCostsLittleOfTheFrameRate(t *testing.T) {
	plain := string(tracks.Source("Larkfield"))
	for _, engine := range gametest.Engines {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			rate := func(source string) float64 {
				config := game.Config{Engine: gametest.Engine(t, engine), Track: gametest.Build(t, source)}
				loops, seconds, err := autopilot.TimeLap(t.Context(), config)
				require.NoError(t, err)
				return float64(loops) / seconds
			}
			without := rate(plain)
			for i, source := range inEachVersion("Larkfield") {
				with := rate(strings.Replace(source, `layout = "plain"`, `layout = "generated"`, 1))
				t.Logf("%.2f frames a second without the hook, and %.2f with version %d: %.1f%% fewer",
					without, with, i+1, 100*(1-with/without))
				assert.Greater(t, with, 0.95*without)
				assert.Less(t, with, without)
			}
		})
	}
}

func TestOurHookPatchesTheSameBytesInBothEngines(t *testing.T) {
	for _, source := range inEachVersion("Corvane") {
		var patches [][]game.Write
		for _, engine := range gametest.Engines {
			config := game.Config{Engine: gametest.Engine(t, engine), Track: gametest.Build(t, source)}
			run, err := game.RunHook(gametest.StartWith(t, config).Session)
			require.NoError(t, err)
			patches = append(patches, run.Patches())
		}
		assert.Greater(t, len(patches[0]), 25)
		assert.Equal(t, patches[0], patches[1])
	}
}

// inEachVersion returns a built-in track's source as it would be in each version of track source.
func inEachVersion(name string) (sources []string) {
	for version := 1; version <= trackhook.Latest; version++ {
		line := fmt.Sprint("version = ", version)
		sources = append(sources, strings.Replace(string(tracks.Source(name)), "version = 1", line, 1))
	}
	return sources
}

// Two programs for one engine share an idiom or two, and no more.
func TestOurHookHasNothingOfTheReleasedTracks(t *testing.T) {
	const idiom = 10
	var runs [][]byte
	for version := 1; version <= trackhook.Latest; version++ {
		last := uint16(0)
		for b := range trackhook.Version(version).Bytes() {
			if b.Address != last+1 {
				runs = append(runs, nil)
			}
			runs[len(runs)-1] = append(runs[len(runs)-1], b.Value)
			last = b.Address
		}
	}
	for _, name := range gametest.Tracks {
		theirs := gametest.Track(t, name).Bytes()
		for _, run := range runs {
			for at := range max(len(run)-idiom, 0) {
				assert.False(t, bytes.Contains(theirs, run[at:at+idiom+1]), "%s has % X", name, run[at:at+idiom+1])
			}
		}
	}
}
