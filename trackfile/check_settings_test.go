package trackfile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

func TestAbsurdSettingsAreWarnedOfAtTheirByte(t *testing.T) {
	silverstone := gametest.Track(t, "Silverstone")
	for _, c := range []struct {
		address uint16
		value   byte
		kind    string
		message string
	}{
		{0x5A04, 0x00, "class-times", "the Amateur time is 0:29, which nobody can reach"},
		{0x5A03, 0x30, "class-times", "the Novice time is 30:33, which anybody can beat"},
		{0x5A06, 1, "gears", "gear R has a ratio of 1"},
		{0x5A08, 255, "gears", "gear 1 has a ratio of 255"},
		{0x5A10, 9, "gears", "gear 2 has a power of 9"},
		{0x5A13, 255, "gears", "gear 5 has a power of 255"},
		{0x5A16, 1, "base-speed", "Professional speed is 1, so they crawl"},
		{0x5A16, 255, "base-speed", "Professional speed is 255"},
		{0x5A16, 120, "base-speed", "below their Amateur speed of 146"},
		{0x5A18, 100, "car-spacing", "over more than the lap"},
		{0x5A19, 1, "timer", "makes the clock gain 50%"},
		{0x5A1A, 60, "slowdown", "takes 60 off a base speed of 134"},
	} {
		data := silverstone.Bytes()
		data[c.address-trackfile.Base] = c.value
		track, err := trackfile.Parse(data)
		require.NoError(t, err)
		track.FixChecksum()
		problems := track.Check(nil)
		require.NotEmpty(t, problems, c.message)
		assert.Equal(t, trackfile.Warning, problems[0].Severity, c.message)
		assert.Equal(t, c.kind, problems[0].Kind, c.message)
		assert.Equal(t, c.address, problems[0].Address, c.message)
		assert.Contains(t, problems[0].Message, c.message)
	}
}
