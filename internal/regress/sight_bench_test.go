package regress

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// BenchmarkComparingAPicture measures what the picture step adds to each driving loop.
func BenchmarkComparingAPicture(b *testing.B) {
	g := gametest.Start(b, game.Acornsoft, "Silverstone", nil)
	road := g.Track.Road()
	pilot := autopilot.New(b.Context(), g.Session, autopilot.NewCourse(road))
	require.NoError(b, pilot.Practise())
	require.NoError(b, pilot.DriveGently(driveOnSegments))
	l := lookout{session: g.Session, course: pilot.Course, ground: scene.NewGround(road)}
	frame := g.Telemetry.Frame()
	require.Positive(b, l.compare(&frame, g.Telemetry.Ink).road.expected)
	for b.Loop() {
		l.compare(&frame, g.Telemetry.Ink)
	}
}
