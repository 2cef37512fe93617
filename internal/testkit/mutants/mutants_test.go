//go:build mutants

package mutants

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

var (
	mutantCount = flag.Int("mutants", 300, "the number of mutants")
	designCount = flag.Int("designs", 200, "the number of random designs")
	firstSeed   = flag.Uint64("seed", 1, "the seed of the first mutant or design")
)

// original is a good track, with its baseline and what a witness saw of it.
type original struct {
	job  regress.Job
	seen *witness
}

// originals has plain and hooked tracks, both released and ours, on both engines.
var originals = []struct{ track, engine string }{
	{"Silverstone", game.Acornsoft},
	{"Snetterton", game.Superior},
	{"Donington Park", game.Acornsoft},
	{"Pinwheel", game.Superior},
	{"High Tor", game.Acornsoft},
	{"Corvane", game.Superior},
}

func newOriginal(t *testing.T, track, engine string) original {
	t.Helper()
	job := regress.Job{Name: track, Baseline: filepath.Join(t.TempDir(), "baseline"), Update: true}
	job.Engine = gametest.Engine(t, engine)
	job.Track = gametest.Track(t, track)
	result, err := regress.Run(t.Context(), job)
	require.NoError(t, err)
	require.True(t, result.Updated, "%s has no baseline", track)
	job.Update = false
	seen := watch(job.Config)
	require.NoError(t, seen.broken, track)
	return original{job, seen}
}

var digits = regexp.MustCompile(`\d+`)

// mutate changes one byte of a track, and mends the checksum. Every kind of field is equally likely to be
// chosen, except that a hook's code is chosen for one mutant in three. Half the changes are small.
func mutate(t *testing.T, track *trackfile.Track, random *rand.Rand) (mutant *trackfile.Track, description string) {
	t.Helper()
	const codeShare, smallChange = 3, 4
	type place struct {
		field string
		addr  uint16
	}
	kinds := map[string][]place{}
	var code []place
	for _, field := range track.Fields() {
		kind := digits.ReplaceAllString(field.Name, "")
		for _, addr := range field.Addresses {
			if addr >= trackfile.HookAddress+3 { // The checksum and the name are not part of the game.
				continue
			}
			kinds[kind] = append(kinds[kind], place{field.Name, addr})
			if field.Opaque && track.HasHook() {
				code = append(code, place{field.Name, addr})
			}
		}
	}
	places := kinds[slices.Sorted(maps.Keys(kinds))[random.IntN(len(kinds))]]
	if len(code) > 0 && random.IntN(codeShare) == 0 {
		places = code
	}
	chosen := places[random.IntN(len(places))]
	change := byte(1 + random.IntN(255))
	if random.IntN(2) == 0 {
		change = byte((1 + random.IntN(smallChange)) * (1 - 2*random.IntN(2)))
	}

	data := track.Bytes()
	was := data[chosen.addr-trackfile.Base]
	data[chosen.addr-trackfile.Base] += change
	mutant, err := trackfile.Parse(data)
	require.NoError(t, err)
	mutant.FixChecksum()
	return mutant, fmt.Sprintf("&%04X (%s) from %d to %d", chosen.addr, chosen.field, was, was+change)
}

// verdict is what became of one mutant.
type verdict struct {
	alters, broken           bool // as the witness found
	caught, caughtByBaseline bool // by the tester: with no baseline, and only with one
}

func judge(t *testing.T, o original, mutant *trackfile.Track, description string) (v verdict) {
	t.Helper()
	job := o.job
	job.Track = mutant
	seen := watch(job.Config)
	v.broken = seen.broken != nil
	v.alters = v.broken || !slices.Equal(seen.digests, o.seen.digests)
	if !v.alters {
		return v
	}
	// The baseline is the last step, so one run shows what would be caught without it too.
	result, err := regress.Run(t.Context(), job)
	require.NoError(t, err)
	require.Empty(t, result.Error, description)
	assertNoBlankPicture(t, result)
	needsNoBaseline := func(f *regress.Failure) bool { return f.Step != regress.StepBaseline }
	v.caught = slices.ContainsFunc(result.Failures, needsNoBaseline)
	v.caughtByBaseline = !v.caught && !result.OK
	if result.OK {
		t.Logf("%s %s alters the game, and matches its baseline", o.job.Name, description)
	}
	missed := v.broken && !v.caught
	assert.False(t, missed, "%s %s passes with no baseline, but %v", o.job.Name, description, seen.broken)
	return v
}

// assertNoBlankPicture checks that every picture in a result has more than one colour.
func assertNoBlankPicture(t *testing.T, result *regress.Result) {
	t.Helper()
	var pictures [][]byte
	for _, f := range result.Failures {
		pictures = append(pictures, f.Picture, f.Before, f.After)
	}
	for _, view := range result.Views {
		pictures = append(pictures, view.Picture)
	}
	for _, data := range slices.DeleteFunc(pictures, func(data []byte) bool { return data == nil }) {
		picture, err := png.Decode(bytes.NewReader(data))
		require.NoError(t, err)
		pixels := image.NewRGBA(picture.Bounds())
		draw.Draw(pixels, pixels.Rect, picture, pixels.Rect.Min, draw.Src)
		const bytesInPixel = 4
		blank := bytes.Equal(pixels.Pix[bytesInPixel:], pixels.Pix[:len(pixels.Pix)-bytesInPixel])
		assert.False(t, blank, "a picture is blank")
	}
}

func TestMutantsAreCaught(t *testing.T) {
	var (
		mu       sync.Mutex
		verdicts []verdict
	)
	prepared := make([]func() original, len(originals))
	for i, o := range originals {
		prepared[i] = sync.OnceValue(func() original { return newOriginal(t, o.track, o.engine) })
	}
	t.Run("seed", func(t *testing.T) {
		for n := range uint64(*mutantCount) {
			seed := *firstSeed + n
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				o := prepared[seed%uint64(len(prepared))]()
				mutant, description := mutate(t, o.job.Track, rand.New(rand.NewPCG(seed, 1)))
				v := judge(t, o, mutant, description)
				t.Logf("%s %s: %+v", o.job.Name, description, v)
				mu.Lock()
				defer mu.Unlock()
				verdicts = append(verdicts, v)
			})
		}
	})
	count := func(test func(verdict) bool) (n int) {
		for _, v := range verdicts {
			if test(v) {
				n++
			}
		}
		return n
	}
	altering := count(func(v verdict) bool { return v.alters })
	caught := count(func(v verdict) bool { return v.caught || v.caughtByBaseline })
	t.Logf("Of %d mutants, %d alter the game. With a baseline %d of those are caught, and without one %d.",
		len(verdicts), altering, caught, count(func(v verdict) bool { return v.caught }))
	t.Logf("%d crash, hang or cannot be lapped. Without a baseline %d of those are caught.",
		count(func(v verdict) bool { return v.broken }), count(func(v verdict) bool { return v.broken && v.caught }))
	assert.GreaterOrEqual(t, float64(caught)/float64(cmp.Or(altering, 1)), 0.99)
}
