package design_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/trackfile/design"
)

const ramp = `version = 2
name = "Ramp"
road = [
  { straight = 700, gradient = 10 },
  { right = 180, radius = 60 },
  { straight = 700, gradient = -10 },
  { right = 180, radius = 60 },
]
`

func asVersion1(source string) string {
	return strings.Replace(source, "version = 2", "version = 1", 1)
}

func TestVersion2Builds(t *testing.T) {
	const dir = "../../testdata/source-v2"
	text, err := os.ReadFile(dir + "/everything.toml")
	require.NoError(t, err)
	r, err := design.Build("x.toml", text, design.Options{Files: os.DirFS(dir), Symbols: game.SharedSymbols()})
	require.NoError(t, err)
	assert.Empty(t, r.Warnings)
	digest := fmt.Sprintf("%.8x", sha256.Sum256(r.Track.Bytes()))
	assert.Equal(t, "564dee94de054dcc", digest, "its bytes must never change")

	const firstGearPower = 0x5A0F
	g := gametest.StartWith(t, game.Config{Engine: gametest.Engine(t, game.Superior), Track: r.Track}).Practice()
	assert.EqualValues(t, 160+5, g.Machine.Peek(firstGearPower), "the author's hook has run")
}

func TestTheVersionsDifferOnlyInTheHook(t *testing.T) {
	first, second := gametest.Build(t, asVersion1(ramp)), gametest.Build(t, ramp)
	assert.Same(t, trackhook.Version(1), trackhook.Of(first))
	assert.Same(t, trackhook.Version(2), trackhook.Of(second))
	assert.Equal(t, first.Road(), second.Road())
	assert.Equal(t, first.Settings(), second.Settings())
	for _, name := range []string{"signature", "makeFirstVector", "pieceLength", "pieceRise"} {
		assert.Equal(t, trackhook.Version(1).Symbols[name], trackhook.Version(2).Symbols[name], name)
	}
}

func TestVersion2DrawsTheDescentThatVersion1IsWarnedOf(t *testing.T) {
	passes := func(engine, source string) bool {
		job := regress.Job{Name: "Ramp"}
		job.Engine = gametest.Engine(t, engine)
		job.Track = gametest.Build(t, source)
		result, err := regress.Run(t.Context(), job)
		require.NoError(t, err)
		require.Empty(t, result.Error)
		return len(result.Failures) == 0
	}
	assert.Contains(t, warningsOf(t, asVersion1(ramp)),
		`x.toml:6: the view can go black on this descent of 10%; change "version = 1" to "version = 2"`)
	assert.False(t, passes(game.Superior, asVersion1(ramp)))

	assert.Empty(t, warningsOf(t, ramp))
	for _, engine := range gametest.Engines {
		assert.True(t, passes(engine, ramp), engine)
	}
}
