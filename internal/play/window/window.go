// Package window shows the player's app in a desktop window or in a browser. It is the only package that
// uses ebiten, for the window, and oto, for the sound.
//
// Start reading at [Show]. In each frame input.go gathers what the devices are doing, the app turns that
// into an output, and draw.go puts the output on the screen. A goroutine of its own runs the game meanwhile.
// The screen is drawn again only when something on it has changed.
package window

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"runtime"
	"sync"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/icon"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// The window opens with the shape of the driving view, and fills this much of the monitor.
const (
	viewWidth, viewHeight = 640 * bbc.PixelAspect, 416
	monitorShare          = 0.75
	// A smaller window could not be read.
	leastWidth, leastHeight = 360, 300
)

// CheckDisplay returns an error if there is plainly nowhere to open a window.
func CheckDisplay() error {
	switch runtime.GOOS {
	case "windows", "darwin", "js":
	default:
		if os.Getenv("DISPLAY") == "" {
			return noWindow(errors.New("there is no display (DISPLAY is not set)"))
		}
	}
	return nil
}

func noWindow(cause error) error {
	return fmt.Errorf("cannot open a window: %w; \"revs run\" runs a track without one", cause)
}

// Show shows an app until the window is closed or ctx is done. It must be called from the main goroutine,
// and only once. If companion is not nil, it is called in a goroutine once the window is open, and the
// window closes when it returns.
func Show(ctx context.Context, app *play.App, speaker *Speaker, companion func(context.Context)) error {
	ctx, cancel := context.WithCancel(ctx)
	w := &window{done: ctx.Done(), app: app, display: display{layers: map[string]*paintedLayer{}}}
	var running sync.WaitGroup
	w.start = func() {
		if !speaker.Working() && runtime.GOOS != "js" {
			app.Warn("no sound device could be opened; playing silently")
		}
		running.Go(func() { keepTime(ctx, app) })
		if companion != nil {
			running.Go(func() {
				companion(ctx)
				cancel()
			})
		}
	}
	speaker.open()
	ebiten.SetWindowTitle("Revs")
	ebiten.SetWindowIcon([]image.Image{icon.Image(32), icon.Image(64), icon.Image(128)})
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetWindowSizeLimits(leastWidth, leastHeight, -1, -1)
	ebiten.SetWindowSize(openingSize())
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetScreenClearedEveryFrame(false)
	err := ebiten.RunGameWithOptions(w, &ebiten.RunGameOptions{X11ClassName: "revs", X11InstanceName: "revs"})
	cancel()
	running.Wait()
	if err != nil {
		return noWindow(err)
	}
	return nil
}

// keepTime runs the machine by the host's clock, so that its speed owes nothing to the display's.
func keepTime(ctx context.Context, app *play.App) {
	for ctx.Err() == nil {
		app.Advance(time.Now())
		time.Sleep(realtime.Slice) // On a slow host, a ticker would leave a browser no time for anything else.
	}
}

// openingSize returns the size at which the window opens.
func openingSize() (width, height int) {
	const usualWidth, usualHeight = 1920, 1080
	if monitor := ebiten.Monitor(); monitor != nil {
		return sizeOnMonitor(monitor.Size())
	}
	return sizeOnMonitor(usualWidth, usualHeight)
}

// sizeOnMonitor returns a size that gives each scanline a whole number of rows.
func sizeOnMonitor(monitorWidth, monitorHeight int) (width, height int) {
	const scanlines = viewHeight / 2
	// The editor needs three rows to show all its parts, so a laptop's screen may be filled further for that.
	const roomyRows, roomyShare = 3, 0.85
	most := min(float64(monitorHeight)/scanlines, float64(monitorWidth)/(viewWidth/2))
	rows := max(2, math.Floor(monitorShare*most), min(roomyRows, math.Floor(roomyShare*most)))
	return int(math.Round(rows * viewWidth / 2)), int(rows * scanlines)
}

// window is the game that ebiten runs.
type window struct {
	done  <-chan struct{}
	start func() // called once the window is open
	app   *play.App
	title string
	clock realtime.FrameClock
	// density is the pixels to each of the system's own.
	density  float64
	keyNames printedNames
	display
}

func (w *window) Update() error {
	select {
	case <-w.done:
		return ebiten.Termination
	default:
	}
	if w.start != nil {
		w.start()
		w.start = nil
	}
	out := w.app.Update(w.gather())
	if out.Quit {
		return ebiten.Termination
	}
	if out.ToggleFullScreen {
		ebiten.SetFullscreen(!ebiten.IsFullscreen())
	}
	if out.Title != w.title {
		w.title = out.Title
		setTitle(out.Title)
	}
	w.take(out)
	return nil
}

// Layout asks for the window's real pixels, on dense displays too.
func (w *window) Layout(outerWidth, outerHeight int) (width, height int) {
	w.density = 1
	if monitor := ebiten.Monitor(); monitor != nil {
		w.density = monitor.DeviceScaleFactor()
	}
	width = max(int(float64(outerWidth)*w.density), 1)
	height = max(int(float64(outerHeight)*w.density), 1)
	if width != w.width || height != w.height {
		w.width = width
		w.height = height
		w.stale = true
	}
	return width, height
}
