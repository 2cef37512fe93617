package design_test

import (
	"testing"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/tracks"
)

// BenchmarkBackOnTrack times what --watch does after a save: it builds a track and starts practice.
func BenchmarkBackOnTrack(b *testing.B) {
	engine := gametest.Engine(b, game.Acornsoft)
	for b.Loop() {
		track := gametest.Build(b, string(tracks.Source("Corvane")))
		gametest.StartWith(b, game.Config{Engine: engine, Track: track}).Practice()
	}
}
