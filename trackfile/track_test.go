package trackfile_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// forEachTrack runs a test on our circuit and on the six released tracks.
func forEachTrack(t *testing.T, test func(t *testing.T, name string, track *trackfile.Track)) {
	t.Helper()
	for _, name := range append([]string{"Pinwheel"}, gametest.Tracks...) {
		t.Run(name, func(t *testing.T) { test(t, name, gametest.Track(t, name)) })
	}
}

// poked returns a copy of a track with some bytes changed.
func poked(t *testing.T, track *trackfile.Track, addr int, with ...byte) *trackfile.Track {
	t.Helper()
	data := track.Bytes()
	copy(data[addr-trackfile.Base:], with)
	changed, err := trackfile.Parse(data)
	require.NoError(t, err)
	return changed
}

func TestTheReleasedTracks(t *testing.T) {
	for name, want := range map[string]string{
		"Silverstone":    "plain 1849 24 1024",
		"Brands Hatch":   "extra 2000 29 914",
		"Donington Park": "extra 2000 25 719",
		"Oulton Park":    "extra 2000 27 819",
		"Snetterton":     "extra 2000 24 686",
		"Nurburgring":    "extra 2000 27 982",
	} {
		track := gametest.Track(t, name)
		got := fmt.Sprintf("%s %d %d %d", track.Layout(), len(track.Bytes()), track.SectionCount(), track.Segments())
		assert.Equal(t, want, got, name)
		assert.True(t, track.ChecksumOK(), name)
	}
	silverstone := gametest.Track(t, "Silverstone")
	assert.Equal(t, "1:33", silverstone.Settings().ClassTime(0))
	assert.Equal(t, "1:29", silverstone.Settings().ClassTime(1))
	assert.InDelta(t, 4.72, silverstone.Kilometres(), 0.005)
	assert.Equal(t, trackfile.SignStartFlag, silverstone.Sign(2).Object)
	road := silverstone.Road()
	miss := road[1023].End().Sub(road[0].Inner)
	assert.Equal(t, 3*3+2*2, miss.X*miss.X+miss.Y*miss.Y+miss.Z*miss.Z, "only the last section misses, by (0, 3, -2)")
}

func TestWritingBackWhatWasReadChangesNothing(t *testing.T) {
	forEachTrack(t, func(t *testing.T, _ string, track *trackfile.Track) {
		before := track.Bytes()
		for i := range 32 {
			track.SetSection(i, track.Section(i))
			track.SetSign(i, track.Sign(i))
			track.SetSteering(i, track.Steering(i))
		}
		for i := range 256 {
			track.SetVector(byte(i), track.Vector(byte(i)))
		}
		track.SetSettings(track.Settings())
		track.FixChecksum()
		assert.Equal(t, before, track.Bytes())
	})
}

func TestFixChecksumChangesNothingElse(t *testing.T) {
	track := poked(t, trackfile.New("X"), 0x5400, 1, 2, 2, 3, 7, 11)
	before := track.Bytes()
	track.FixChecksum()
	copy(before[0x725:], []byte{(0x725 - 6) % 256, 1, 2, 3})
	assert.Equal(t, before, track.Bytes())
}

func TestWhatIsATrack(t *testing.T) {
	data := gametest.Track(t, "Pinwheel").Bytes()
	nameless := bytes.Clone(data[:trackfile.MinSize])
	nameless[0x100]++
	track, err := trackfile.Parse(nameless)
	require.NoError(t, err, "its sections add up")
	assert.Empty(t, track.Name())
	tooShort := data[:trackfile.MinSize-1]
	tooLong := slices.Concat(data, make([]byte, 2100))
	for _, notTrack := range [][]byte{nil, tooShort, make([]byte, 2000), tooLong} {
		_, err := trackfile.Parse(notTrack)
		assert.ErrorIs(t, err, trackfile.ErrNotTrack)
	}
	assert.Equal(t, "?[2J?eel", poked(t, gametest.Track(t, "Pinwheel"), 0x5A2D, 0x1B, '[', '2', 'J', 0x9B).Name())
}

func requireEveryByteOnce(t *testing.T, track *trackfile.Track) {
	t.Helper()
	counts := make([]byte, len(track.Bytes()))
	names := map[string]bool{}
	for _, f := range track.Fields() {
		require.False(t, names[f.Name] || f.Value == "", f.Name)
		names[f.Name] = true
		for _, addr := range f.Addresses {
			counts[addr-trackfile.Base]++
		}
	}
	require.Equal(t, bytes.Repeat([]byte{1}, len(counts)), counts)
}

func TestFields(t *testing.T) {
	// The values are those in Mark Moxon's documentation.
	known := map[string]map[string]string{
		"Silverstone": {
			"section 1 inner z":  "[590B 530B] 15880",
			"section 1 steering": "[59D1] 12 to the right",
			"vector 70 y":        "[5546] 1",
			"sign 3 kind":        "[59ED] right turn, placed from section 5",
			"Novice lap time":    "[5A00 5A03] 1:33",
			"gear 5 ratio":       "[5A0C] 42",
			"timer adjustment":   "[5A19] 24",
		},
		"Brands Hatch": {
			"sub-section count":    "[53F9] 58",
			"sub-section 0 length": "[5728] 26 segments",
			"sign 0 x":             "[5562] -1024",
			"patch 0 address":      "[5400 5414] &1249",
			"section 1 slope":      "[5829] -28",
			"CallTrackHook":        "[5A22 5A23 5A24] JMP &5700",
		},
		"Nurburgring": {
			"sub-section count": "[53FB] 45",
			"sign 0 kind":       "[5462] start flag, placed from section 0",
		},
	}
	forEachTrack(t, func(t *testing.T, name string, track *trackfile.Track) {
		requireEveryByteOnce(t, track)
		for field, want := range known[name] {
			fields := track.Fields()
			f := fields[slices.IndexFunc(fields, func(f trackfile.Field) bool { return f.Name == field })]
			assert.Equal(t, want, fmt.Sprintf("%X %s", f.Addresses, f.Value))
		}
	})
}

func TestDiffFindsAnyByte(t *testing.T) {
	forEachTrack(t, func(t *testing.T, _ string, track *trackfile.Track) {
		assert.Empty(t, trackfile.Diff(track, track))
		random := rand.New(rand.NewPCG(1, 2))
		data := track.Bytes()
		for range 25 {
			at := random.IntN(len(data))
			flipped := data[at] ^ (1 << random.IntN(8))
			differences := trackfile.Diff(track, poked(t, track, trackfile.Base+at, flipped))
			require.NotEmpty(t, differences, "offset %X", at)
			for _, d := range differences {
				require.NotEqual(t, d.A, d.B, d.Field)
			}
		}
	})
	ours := gametest.Track(t, "Pinwheel")
	changed := poked(t, ours, 0x5917, 45)
	changed = poked(t, changed, 0x58E0, 0xAB, 0xCD)
	assert.Equal(t, []trackfile.Difference{
		{Field: "unused at &58C8", Address: 0x58E0, A: "00 00", B: "AB CD"},
		{Field: "section 2 length", Address: 0x5917, A: "44 segments", B: "45 segments"},
	}, trackfile.Diff(ours, changed))
}

func FuzzTrack(f *testing.F) {
	f.Add(gametest.Track(f, "Pinwheel").Bytes())
	extra := trackfile.New("Extra").Bytes()
	// The first patch moves the signs, which is the mark of the extra layout.
	extra[0x100], extra[0x114] = 0xD1, 0x4C
	extra[0x200], extra[0x214] = 0x62, 0x55
	extra[0x0F9] = 3  // There are three sub-sections.
	extra[0x6FA] = 16 // There are two sections.
	extra[0x607] = 9  // The first section has nine segments.
	f.Add(extra)
	f.Fuzz(func(t *testing.T, data []byte) {
		track, err := trackfile.Parse(data)
		if err != nil {
			return
		}
		require.Equal(t, data, track.Bytes())
		requireEveryByteOnce(t, track)
		for _, road := range []trackfile.Road{track.Road(), track.Sketch()} {
			for _, p := range track.Check(road) {
				require.Less(t, int(p.Address-trackfile.Base), len(data), p.Message)
			}
		}
	})
}
