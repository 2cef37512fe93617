package convert_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
	"github.com/revs-emu/revs/internal/testkit/regresstest"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert"
)

// These are offsets in a Commodore 64 track.
const (
	c64GearRatiosAt = 0x706
	c64GearPowersAt = 0x70D
	c64BaseSpeedsAt = 0x714
	c64InstallerAt  = 0x722
	c64HookAt       = 0x730
	c64NameAt       = 0x7D0
	c64TagAt        = 0x7FC
)

const opJMP = 0x4C

// forC64 turns a BBC Micro track into a Commodore 64 one, going by the description of that format.
func forC64(t testing.TB, track *trackfile.Track) []byte {
	t.Helper()
	image := make([]byte, 0x800)
	copy(image, track.Bytes()[:c64InstallerAt])
	copy(image[c64InstallerAt:], []byte{opJMP, 0x00, 0x9C})
	copy(image[c64HookAt:], track.Bytes()[c64InstallerAt:][:3]) // The BBC Micro's hook is where the installer is.
	copy(image[c64NameAt:], strings.ToUpper(track.Name())+"\xFF")
	copy(image[c64TagAt:], "REVS")
	scale := func(values []byte, by float64) {
		for i, value := range values {
			values[i] = byte(min(math.Round(float64(value)*by), 255))
		}
	}
	scale(image[c64GearRatiosAt:][:7], 1/1.44)
	scale(image[c64GearPowersAt:][:7], 1/0.96)
	scale(image[c64BaseSpeedsAt:][:3], 1.44)
	for i := range track.SectionCount() {
		if track.Section((i+1)%track.SectionCount()).Flags&trackfile.SpeedLimit != 0 {
			scale(image[8*i+7:][:1], 1.44)
		}
	}
	return image
}

// tape returns a T64 that holds one program, with the wrong end address that one converter wrote.
func tape(data []byte) []byte {
	image := make([]byte, 96)
	copy(image, "C64S tape image file")
	copy(image[64:], []byte{1, 0x82, 0x00, 0x14, 0xC6, 0xC3, 0, 0, 96})
	copy(image[80:], "TRACKS          ")
	return append(image, data...)
}

// d64 returns a D64 that holds one program, which starts at track 1 sector 0.
func d64(data []byte) []byte {
	const directory = 0x16600
	image := make([]byte, 174848)
	copy(image[directory-256:], "\x12\x01A")
	copy(image[directory:], "\x00\xFF\x82\x01\x00GAME\xA0")
	for n := 0; len(data) > 0; n++ {
		sector := image[256*n:][:256]
		size := copy(sector[2:], data)
		data = data[size:]
		if len(data) > 0 { // The sector starts with a link to the next.
			sector[0] = byte(1 + (n+1)/21)
			sector[1] = byte((n + 1) % 21)
		} else {
			sector[1] = byte(size + 1)
		}
	}
	return image
}

func TestC64TracksAreFoundAndConverted(t *testing.T) {
	t.Parallel()
	block := make([]byte, 0x400)
	for _, name := range gametest.Tracks {
		block = append(block, forC64(t, gametest.Track(t, name))...)
	}
	for i, name := range gametest.Tracks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			original := gametest.Track(t, name)
			image := tape(block)
			if i%2 == 1 {
				image = d64(block)
			}
			r := mustImport(t, image, name[:3])
			assert.Equal(t, name, r.Name)
			assert.NotContains(t, notes(r), "guessed")
			was, now := original.Settings(), r.Built.Track.Settings()
			assert.InDeltaSlice(t, was.GearRatios[:], now.GearRatios[:], 1)
			assert.InDeltaSlice(t, was.GearPowers[:], now.GearPowers[:], 1)
			assert.Equal(t, was.BaseSpeeds, now.BaseSpeeds)
			assert.Contains(t, string(r.Source), "speed = ")

			// The road must be the one that the track's own hook makes in the engine.
			road, err := game.FindRoad(game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: original})
			require.NoError(t, err)
			assert.Less(t, furthestApart(road.Unwrapped(), r.Built.Track.Road()), 4.0)
			if i < 2 {
				regresstest.Pass(t, game.Acornsoft, r.Built.Track)
			}
		})
	}
	_, err := tryImport(tape(block), convert.Options{})
	require.ErrorContains(t, err, "it has 6 circuits (1 Silverstone, 2 Brands Hatch")
}

// furthestApart returns the greatest distance in metres from road a to road b, once their centres coincide.
func furthestApart(a, b trackfile.Road) (furthest float64) {
	var shift trackfile.Point
	for _, s := range a {
		shift = shift.Add(s.Inner.Times(len(b)))
	}
	for _, s := range b {
		shift = shift.Sub(s.Inner.Times(len(a)))
	}
	shift = trackfile.Point{X: shift.X / len(a) / len(b), Z: shift.Z / len(a) / len(b)}
	for _, s := range a {
		least := math.Inf(1)
		for _, other := range b {
			gap := s.Inner.Sub(other.Inner).Sub(shift)
			least = min(least, math.Hypot(float64(gap.X), float64(gap.Z)))
		}
		furthest = max(furthest, least*trackfile.MetresPerUnit)
	}
	return furthest
}

func TestC64CurveTablesMayHaveMoved(t *testing.T) {
	image := forC64(t, gametest.Track(t, "Oulton Park"))
	want := mustImport(t, tape(image), "")
	for _, page := range []int{0x100, 0x200, 0x300, 0x400} {
		copy(image[page+0x2B:], image[page+0x28:][:58])
	}
	assert.Equal(t, want.Built.Track.Bytes(), mustImport(t, tape(image), "").Built.Track.Bytes())
	clear(image[0x100:0x600])
	assert.Contains(t, notes(mustImport(t, tape(image), "")), "could not be read, and were guessed")
}

// members returns the files in an image.
func members(t *testing.T, data []byte) []convert.Member {
	t.Helper()
	file, err := convert.Open("sample", data)
	require.NoError(t, err)
	return file.List().Members
}

func TestDamagedC64ImagesAreNamed(t *testing.T) {
	program := bytes.Repeat([]byte("0123456789"), 100)
	image := d64(program)
	assert.Equal(t, []convert.Member{{Name: "GAME", Kind: "prg", Size: 1000, Data: program}}, members(t, image))
	image[513] = 0
	assert.Equal(t, "at byte 512: the links go round in a loop, back to track 1 sector 0", members(t, image)[0].Damage)
	image[512] = 99
	_, err := tryImport(image, convert.Options{})
	require.ErrorContains(t, err, "GAME is damaged: at byte 512: a link leads to track 99")

	cut := tape(program)
	binary.LittleEndian.PutUint16(cut[68:], 0x1400+1000)
	assert.Contains(t, members(t, cut[:500])[0].Damage, "at byte 96: its data should take 1000 bytes")
	_, err = tryImport(cut[:70], convert.Options{})
	require.ErrorContains(t, err, "at byte 64")

	r := mustImport(t, d64(forC64(t, gametest.Track(t, "Larkfield")))[:100_000], "")
	assert.Equal(t, "Larkfield", r.Name, "what is whole in a short image is used")
}

func TestRealC64ImagesList(t *testing.T) {
	assert.Empty(t, members(t, outside.File(t, "c64/c64sfreeze-2.52.t64")), "a snapshot is no file")
	for name, want := range map[string]convert.Member{
		"compunet-OK.t64":                    {Name: "COMPUNET +7  /GP", Kind: "prg", Size: 2 + 0x92B0 - 0x0801},
		"kikstart_iii-wrong-end-address.t64": {Name: "FILE", Kind: "prg", Size: 2 + 32090 - 0x400},
		"pallino-padded.t64":                 {Name: "PALLINO", Kind: "prg", Size: 2 + 0x3E01 - 0x0801},
		"WeComeInPeace.d64":                  {Name: "BOOTDISK1.SFX", Kind: "prg", Size: 2339},
		"rpm.g64":                            {Name: "RPM1", Kind: "prg", Size: 1340},
	} {
		found := members(t, outside.File(t, "c64/"+name))
		for _, m := range found {
			assert.Empty(t, m.Damage, name)
		}
		found[0].Data = nil
		assert.Equal(t, want, found[0], name)
	}
}
