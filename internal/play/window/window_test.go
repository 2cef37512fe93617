package window

import (
	"context"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/outside"
)

// onMainGoroutine takes work that, like opening a window, can be done nowhere else.
var onMainGoroutine = make(chan func())

func TestMain(m *testing.M) {
	go func() { os.Exit(m.Run()) }()
	for work := range onMainGoroutine {
		work()
	}
}

func TestTheShadersCompile(t *testing.T) {
	for _, source := range []string{plainSource, scanlineSource} {
		_, err := ebiten.NewShader([]byte(source))
		assert.NoError(t, err)
	}
}

// raceStart returns a replay of the start of a race at Silverstone, from the back of the grid as the
// lights turn green. No picture has more in it.
func raceStart(b *testing.B) *launch.Game {
	b.Helper()
	g := gametest.Start(b, game.Acornsoft, "Silverstone", nil)
	pilot := autopilot.New(b.Context(), g.Session, autopilot.NewCourse(g.Track.Road()))
	require.NoError(b, pilot.JoinRace())
	require.NoError(b, pilot.Race(func() bool { return g.Telemetry.Clock() > 0 }))
	var start game.Snapshot
	g.Save(&start)
	before := len(pilot.Events)
	require.NoError(b, pilot.Race(func() bool { return g.Telemetry.Clock() > 2*time.Minute }))

	g = gametest.StartWith(b, g.Config)
	g.Restore(&start)
	race := &launch.Game{Session: g.Session, Inputs: (&replay.Recording{Events: pilot.Events[before:]}).Source()}
	race.Track = library.Track{Track: g.Track, Name: "Silverstone"}
	race.Engine = g.Engine
	return race
}

// BenchmarkWindow counts the frames that a real window shows in each second of a race, at 960×540 in the
// cockpit. It needs a display, and a process can open only one window, so run it once:
//
//	xvfb-run -s '-screen 0 1280x720x24' go test ./internal/play/window -run '^$' -bench . -benchtime 30x
func BenchmarkWindow(b *testing.B) {
	if CheckDisplay() != nil {
		outside.Skip(b, "there is no display")
	}
	speaker := new(Speaker)
	app := play.New(b.Context(), play.Host{
		Library:  new(library.Library),
		Store:    saves.Dir(b.TempDir()),
		Speaker:  speaker,
		Settings: settings.Default(),
		Warn:     func(...string) {},
	})
	require.Nil(b, app.Play(raceStart(b)))

	opened, closed := make(chan struct{}), make(chan error)
	ctx, cancel := context.WithCancel(b.Context())
	onMainGoroutine <- func() {
		closed <- Show(ctx, app, speaker, func(ctx context.Context) {
			ebiten.SetWindowSize(960, 540)
			time.Sleep(time.Second) // The driver compiles its shaders meanwhile.
			close(opened)
			<-ctx.Done()
		})
	}
	<-opened
	var rates []float64
	for b.Loop() {
		frames, start := ebiten.Tick(), time.Now()
		time.Sleep(time.Second)
		rates = append(rates, float64(ebiten.Tick()-frames)/time.Since(start).Seconds())
	}
	cancel()
	require.NoError(b, <-closed)
	require.True(b, app.ShowsSmoothView())
	slices.Sort(rates)
	b.ReportMetric(rates[0], "least-fps")
	b.ReportMetric(rates[len(rates)/2], "median-fps")
}

func TestTheWindowOpensLargeEnoughForTheEditorOnALaptop(t *testing.T) {
	for _, c := range []struct{ monitorWidth, monitorHeight, want int }{
		{800, 600, 416}, {1366, 768, 624}, {1280, 800, 624}, {1920, 1080, 624}, {2560, 1440, 1040},
	} {
		_, height := sizeOnMonitor(c.monitorWidth, c.monitorHeight)
		assert.Equal(t, c.want, height, "%+v", c)
	}
}
