package media_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc/media"
)

const track = 2560

// disc returns an image with files of some sizes, called F0, F1 and so on.
func disc(t testing.TB, sizes ...int) []byte {
	t.Helper()
	var files []media.File
	for i, size := range sizes {
		files = append(files, media.File{Name: fmt.Sprint("F", i), Load: 0xFFFF1900, Exec: 0x8023, Data: noise(size)})
	}
	image, err := media.MakeDisc("A LONG TITLE!", files)
	require.NoError(t, err)
	return image
}

func interleave(first, second []byte) (image []byte) {
	for at := 0; at < len(first); at += track {
		image = append(image, first[at:at+track]...)
		image = append(image, second[at:at+track]...)
	}
	return image
}

// The bytes are as the DFS manual lays them out.
func TestMakeDisc(t *testing.T) {
	image := disc(t, 0x10001, 2)
	assert.Len(t, image, 204_800)
	assert.Equal(t, "A LONG TF1     $F0     $", string(image[:24]))
	const secondSector = "ITLE\x00\x10\x23\x20" + // the head
		"\x00\x19\x23\x80\x02\x00\x0D\x03" + // F1
		"\x00\x19\x23\x80\x01\x00\x1C\x02" // F0
	assert.Equal(t, secondSector, string(image[256:280]))
	files, _ := reader.Unpack("x", image)
	assert.EqualValues(t, 0xFFFF1900, files[0].Load)

	_, err := media.MakeDisc("", []media.File{{Name: "BIG", Data: make([]byte, 204_800-511)}})
	assert.ErrorContains(t, err, "does not fit")
	_, err = media.MakeDisc("", make([]media.File, 32))
	assert.ErrorContains(t, err, "at most 31")
	assert.Equal(t, "BRANDS3", media.DiscName("Brands Hatch", "BRANDSH", "BRANDS2"))
	assert.Equal(t, "FILE", media.DiscName("*.:#"))
}

func TestUntidyDiscs(t *testing.T) {
	tidy := disc(t, 3000, 5000, 100)
	const end = 512 + 3072 + 5120 + 100
	all := []string{"x:F0=3000", "x:F1=5000", "x:F2=100"}
	secondCatalogue := changed(disc(t, 512, 77), 0, bytes.Repeat([]byte{0xAA}, 8)...)[:512]
	watford := slices.Concat(disc(t)[:512], secondCatalogue, noise(77))
	watford[512+256+5] = 8
	for name, c := range map[string]struct {
		image []byte
		want  []string
	}{
		"ending in mid-sector": {tidy[:end], all},
		"with junk after it":   {append(bytes.Clone(tidy), noise(777)...), all},
		"of size 0":            {changed(tidy, 0x106, 0, 0), all},
		"of size 182":          {changed(tidy, 0x106, 0xF0, 182), all},
		"with an odd count":    {changed(tidy, 0x105, 24+3), all},
		"cut short": {
			tidy[:end-1],
			[]string{all[0], all[1], "x:F2: the disc image ends after 99 of its 100 bytes"},
		},
		"cut shorter": {
			tidy[:3600],
			[]string{
				all[0],
				"x:F1: the disc image ends after 16 of its 5000 bytes",
				"x:F2: the disc image ends after 0 of its 100 bytes",
			},
		},
		"with odd names": {
			changed(tidy, 8, []byte("\x1B[2J\xC1\x00\x00\xA4../a b \xC2")...),
			[]string{all[0], "x:B.../a b=5000", "x:?[2JA=100"},
		},
		"with a file in the catalogue": {
			changed(tidy, 0x10F, 1),
			[]string{all[0], all[1], "x:F2: the catalogue puts it at sector 1, which is the catalogue's own"},
		},
		"of Watford's 62 files": {watford, []string{"x:F1=77"}},
	} {
		assert.Equal(t, c.want, unpack(t, c.image), name)
	}
}

func TestTwoSidedDiscs(t *testing.T) {
	first, second, blank := disc(t, 9000), disc(t, 7000, 1), bytes.Repeat([]byte{0xE5}, 204_800)
	both := []string{"x:F0=9000", "x:side 2:F0=7000", "x:side 2:F1=1"}
	for name, c := range map[string]struct {
		image []byte
		want  []string
	}{
		"interleaved":              {interleave(first, second), both},
		"short":                    {interleave(first, second)[:8*track-100], both},
		"with 81 tracks":           {append(interleave(first, second), make([]byte, 2*track)...), both},
		"one side after the other": {slices.Concat(first, second), both},
		"the same with 40 tracks":  {slices.Concat(first[:102_400], second[:102_400]), both},
		"second side empty":        {interleave(first, disc(t))[:7*track], both[:1]},
		"second side unformatted":  {interleave(first, blank)[:7*track], both[:1]},
		"second side junk":         {interleave(first, noise(204_800)), both[:1]},
		"first side unformatted":   {interleave(blank, second), both[1:]},
	} {
		assert.Equal(t, c.want, unpack(t, c.image), name)
	}
}

func TestOtherFilesAreNotTakenForDiscs(t *testing.T) {
	for size := 500; size < 6000; size++ {
		require.Equal(t, []string{fmt.Sprint("x=", size)}, unpack(t, noise(size)))
	}
	knows600 := media.Reader{Known: func(data []byte) bool { return len(data) == 600 }}
	files, err := knows600.Unpack("x", disc(t, 9)[:600])
	require.NoError(t, err)
	assert.Equal(t, "x", files[0].Path())
}

func TestDoubleDensityDiscs(t *testing.T) {
	for _, sectorsPerTrack := range []int{16, 18} {
		for _, tracks := range []int{40, 80} {
			sectors, track := tracks*sectorsPerTrack, sectorsPerTrack*256
			single := disc(t, 9000, 12_000)
			want, err := reader.Unpack("x", single)
			require.NoError(t, err)
			side := make([]byte, sectors*256)
			copy(side, single)
			side[0x106], side[0x107] = byte(sectors>>8), byte(sectors)
			var oneUsed, bothUsed []byte
			for part := range slices.Chunk(side, track) {
				oneUsed = append(append(oneUsed, part...), bytes.Repeat([]byte{0xE5}, track)...)
				bothUsed = append(append(bothUsed, part...), part...)
			}
			for _, image := range [][]byte{side, oneUsed, oneUsed[:12*track], bothUsed} {
				files, err := reader.Unpack("x", image)
				require.NoError(t, err)
				require.GreaterOrEqual(t, len(files), 2)
				assert.Equal(t, want, files[:2], "%d sectors in %d bytes", sectors, len(image))
			}
		}
	}
}
