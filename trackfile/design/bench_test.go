package design_test

import (
	"testing"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/tracks"
)

// BenchmarkBackOnTrack is what --watch does after a save.
func BenchmarkBackOnTrack(b *testing.B) {
	engine := gametest.Engine(b, game.Acornsoft)
	for b.Loop() {
		gametest.StartWith(b, game.Config{Engine: engine, Track: gametest.Build(b, string(tracks.Source("Corvane")))}).Practice()
	}
}
