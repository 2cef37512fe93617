package c64

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

func TestThePublishedHeaderDecodes(t *testing.T) {
	raw := bitRing{0x52, 0x54, 0xB5, 0x29, 0x4B, 0x7A, 0x5E, 0x95, 0x55, 0x55}
	assert.Equal(t, []byte{0x08, 0x01, 0x00, 0x01, 0x58, 0x58, 0x0F, 0x0F}, raw.decode(0, 8))
}

func TestG64ImagesDecodeToTheirD64Twins(t *testing.T) {
	for name, sectors := range map[string]int{"rpm": 683, "skew": 683, "scan35": 683, "scan40": 768, "scan42": 802} {
		want := readD64(outside.File(t, "c64/"+name+".d64"))
		got, err := readG64(outside.File(t, "c64/"+name+".g64"))
		require.NoError(t, err)
		require.Len(t, want, sectors)
		same := 0
		for a, s := range want {
			if string(s.data) == string(got[a].data) {
				same++
			}
		}
		assert.Equal(t, sectors, same, name)
	}
}

func TestATrackMayStartAtAnyBit(t *testing.T) {
	const firstTrack, shift = 12 + 8*84, 8*100 + 3
	image := outside.File(t, "c64/rpm.g64")
	track := bitRing(image[firstTrack+2:][:7692])
	turned := make(bitRing, len(track))
	for at := range 8 * len(track) {
		turned[at/8] = turned[at/8]<<1 | byte(track.bit(at+shift))
	}
	d := disc{}
	d.decodeTrack(1, turned, 0)
	assert.Len(t, d, 21)
}
