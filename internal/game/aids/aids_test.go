package aids_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// The aids are tested as a player meets them, in package realtime.

func TestEverySetIsReadAsItIsWritten(t *testing.T) {
	for set := range aids.All + 1 {
		parsed, err := aids.Parse(set.String())
		require.NoError(t, err)
		assert.Equal(t, set, parsed)
	}
	set, err := aids.Parse("Gears, starter")
	require.NoError(t, err)
	assert.Equal(t, "starter,gears", set.String())
}

func TestParseNamesWhatIsNotAnAid(t *testing.T) {
	for text, culprit := range map[string]string{"": `""`, "gears,": `""`, "abs": `"abs"`, "all,gears": `"all"`} {
		_, err := aids.Parse(text)
		assert.ErrorContains(t, err, culprit+" is not an aid")
	}
}

func TestTheGuideSlowsForEachCorner(t *testing.T) {
	const straight, corner = 100, 24
	pieces := []gametest.Piece{{Segments: straight}, {Segments: corner, Degrees: 180}}
	speeds := aids.Guide(gametest.Circuit(t, "Oval", pieces).Road())
	require.Len(t, speeds, 2*(straight+corner))
	// The corner's radius is about 42 m, and the tyres hold about 1.7 g, which makes 95 km/h.
	assert.InDelta(t, 95, speeds[straight+corner/2], 15)
	assert.Greater(t, speeds[straight/4], 200.0)
	braking := slices.Clone(speeds[straight-20 : straight])
	slices.Reverse(braking)
	assert.IsIncreasing(t, braking)
	assert.Empty(t, aids.Guide(nil))
}
