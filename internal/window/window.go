// Package window shows a player in a desktop window. It is the only package
// that uses ebiten.
package window

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/player"
	"github.com/revs-emu/revs/internal/replay"
)

// The window opens with the shape of the driving view, and fills this much of the monitor.
const (
	viewWidth, viewHeight = 640 * bbc.PixelAspect, 416
	monitorShare          = 0.75
)

// CheckDisplay gives an error if there is plainly nowhere to open a window.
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

// Play shows a session until the window is closed or ctx is done. It must be
// called from the main goroutine, and only once. warn is told of anything that
// goes wrong without ending the game.
func Play(ctx context.Context, session *game.Session, title string, warn func(...string)) error {
	speaker := openSpeaker()
	p := player.New(session, speaker)
	return show(ctx, p, speaker, title, warn, p.Run)
}

// Host shows a session that host runs, with keys reaching it through input. The
// window closes when host returns, and closing it ends host's context.
func Host(ctx context.Context, session *game.Session, input func(replay.Input), title string, warn func(...string),
	host func(context.Context, *player.Player),
) error {
	speaker := openSpeaker()
	p := player.NewGuest(session, speaker, input)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	return show(ctx, p, speaker, title, warn, func(ctx context.Context) {
		host(ctx, p)
		cancel()
	})
}

// show calls run, in a goroutine, once the window is open.
func show(ctx context.Context, p *player.Player, speaker player.Speaker, title string, warn func(...string), run func(context.Context)) error {
	ctx, cancel := context.WithCancel(ctx)
	w := &window{done: ctx.Done(), player: p}
	finished := make(chan struct{})
	w.start = func() {
		if !speaker.Working() {
			warn("no sound device could be opened; playing silently")
		}
		go func() {
			defer close(finished)
			run(ctx)
		}()
	}

	ebiten.SetWindowTitle(title)
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetWindowSizeLimits(viewWidth/2, viewHeight/2, -1, -1)
	ebiten.SetWindowSize(openingSize())
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetScreenClearedEveryFrame(false)
	err := ebiten.RunGameWithOptions(w, &ebiten.RunGameOptions{X11ClassName: "revs", X11InstanceName: "revs"})
	cancel()
	if w.start == nil {
		<-finished
	}
	if err != nil {
		return noWindow(err)
	}
	return nil
}

// openingSize gives each scanline a whole number of rows.
func openingSize() (width, height int) {
	const scanlines = viewHeight / 2
	rows := 3.0
	if monitor := ebiten.Monitor(); monitor != nil {
		w, h := monitor.Size()
		rows = max(2, math.Floor(monitorShare*min(float64(h)/scanlines, float64(w)/(viewWidth/2))))
	}
	return int(math.Round(rows * viewWidth / 2)), int(rows * scanlines)
}

type window struct {
	done   <-chan struct{}
	start  func() // called once the window is open
	player *player.Player
	keys   keyboard

	still   player.Still
	pixels  []byte
	picture *ebiten.Image
	notice  *ebiten.Image
	stale   bool // the screen needs drawing
	width   int
	height  int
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
	status := w.player.Status()
	w.keys.update(w.player, status.InMenus)
	if status.Fault != nil && w.notice == nil {
		w.notice = ebiten.NewImageFromImage(notice("The game has stopped.", status.Fault.Message))
		w.stale = true
	} else if status.Fault == nil && w.notice != nil { // a debugger has gone back
		w.notice.Deallocate()
		w.notice, w.stale = nil, true
	}
	if w.player.TakeField(&w.still) {
		w.upload()
	}
	return nil
}

func (w *window) upload() {
	if w.picture != nil && w.picture.Bounds() != w.still.Rect {
		w.picture.Deallocate()
		w.picture = nil
	}
	if w.picture == nil {
		w.picture = ebiten.NewImage(w.still.Rect.Dx(), w.still.Rect.Dy())
	}
	w.pixels = w.still.AppendRGBA(w.pixels[:0])
	w.picture.WritePixels(w.pixels)
	w.stale = true
}

func (w *window) Draw(screen *ebiten.Image) {
	if !w.stale {
		return
	}
	w.stale = false
	screen.Clear()
	for _, layer := range []*ebiten.Image{w.picture, w.notice} {
		if layer != nil {
			screen.DrawImage(layer, fit(layer, screen))
		}
	}
}

// fit centres a picture as large as its shape allows. The filter blends only
// the screen pixels that straddle an edge, so it is sharp at any size.
func fit(picture, screen *ebiten.Image) *ebiten.DrawImageOptions {
	from, to := picture.Bounds().Size(), screen.Bounds().Size()
	width, height := float64(from.X)*bbc.PixelAspect, float64(from.Y)
	scale := min(float64(to.X)/width, float64(to.Y)/height)
	options := &ebiten.DrawImageOptions{Filter: ebiten.FilterPixelated}
	options.GeoM.Scale(scale*bbc.PixelAspect, scale)
	options.GeoM.Translate(math.Round((float64(to.X)-width*scale)/2), math.Round((float64(to.Y)-height*scale)/2))
	return options
}

// Layout asks for the window's real pixels, on dense displays too.
func (w *window) Layout(outerWidth, outerHeight int) (width, height int) {
	density := 1.0
	if monitor := ebiten.Monitor(); monitor != nil {
		density = monitor.DeviceScaleFactor()
	}
	width, height = max(int(float64(outerWidth)*density), 1), max(int(float64(outerHeight)*density), 1)
	if width != w.width || height != w.height {
		w.width, w.height, w.stale = width, height, true
	}
	return width, height
}
