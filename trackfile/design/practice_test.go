package design_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile/design"
)

func TestTheExampleStartsPracticeOnALongStraight(t *testing.T) {
	track := gametest.Build(t, string(design.Example("Example")))
	for _, engine := range gametest.Engines {
		g := gametest.StartWith(t, game.Config{Engine: gametest.Engine(t, engine), Track: track}).Practice()
		start := g.Telemetry.Car().Place
		assert.Zero(t, start.Section, "%s starts on the first straight", engine)
		assert.Less(t, start.Segment, 20, "%s has over 400 m of it ahead", engine)
	}
}
