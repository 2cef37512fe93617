package tracks_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/tracks"
)

func TestEveryCircuitJoinsUpExactly(t *testing.T) {
	for _, track := range tracks.All() {
		assert.True(t, track.ChecksumOK())
		at := track.Section(0).Inner
		for i := range track.SectionCount() {
			s := track.Section(i)
			assert.Equal(t, s.Inner, at, "%s, section %d", track.Name(), i)
			for segment := range s.Length {
				at = at.Add(track.Vector(s.Vector + segment*byte(s.Flags&trackfile.Curved)).Along)
			}
		}
		assert.Equal(t, track.Section(0).Inner, at)
	}
}
