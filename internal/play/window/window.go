// Package window shows the front in a desktop window or a browser. It is the only package
// that uses ebiten.
package window

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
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

// Show shows a front until the window is closed or ctx is done. It must be called
// from the main goroutine, and only once. Once the window is open it calls beside,
// if that is not nil, in a goroutine. The window closes when that returns.
func Show(ctx context.Context, f *play.App, speaker *Speaker, beside func(context.Context)) error {
	ctx, cancel := context.WithCancel(ctx)
	w := &window{done: ctx.Done(), front: f, layers: map[string]*painted{}}
	var running sync.WaitGroup
	w.start = func() {
		if !speaker.Working() && runtime.GOOS != "js" {
			f.Warn("no sound device could be opened; playing silently")
		}
		running.Go(func() { keepTime(ctx, f) })
		if beside != nil {
			running.Go(func() { beside(ctx); cancel() })
		}
	}
	speaker.open()
	ebiten.SetWindowTitle("Revs")
	ebiten.SetWindowResizingMode(ebiten.WindowResizingModeEnabled)
	ebiten.SetWindowSizeLimits(viewWidth/2, viewHeight/2, -1, -1)
	ebiten.SetWindowSize(openingSize())
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetScreenClearedEveryFrame(false)
	err := ebiten.RunGameWithOptions(w, &ebiten.RunGameOptions{X11ClassName: "revs", X11InstanceName: "revs"})
	cancel()
	if running.Wait(); err != nil {
		return noWindow(err)
	}
	return nil
}

// keepTime runs the machine by the host's clock, so that its speed owes nothing to the display's.
func keepTime(ctx context.Context, f *play.App) {
	for ctx.Err() == nil {
		f.Advance(time.Now())
		time.Sleep(realtime.Slice) // and not a ticker, which on a slow host would leave a browser no time
	}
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
	done  <-chan struct{}
	start func() // called once the window is open
	front *play.App

	title         string
	width, height int
	stale         bool // the screen needs drawing

	pixels  []byte
	picture *ebiten.Image // the game's, or nil
	layers  map[string]*painted
	order   []string
}

// painted is a layer as it was last drawn.
type painted struct {
	key    string
	box    ui.Box
	scale  float64
	pixels *image.RGBA
	image  *ebiten.Image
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
	out := w.front.Update(w.gather())
	if out.Quit {
		return ebiten.Termination
	} else if out.ToggleFullScreen {
		ebiten.SetFullscreen(!ebiten.IsFullscreen())
	}
	if out.Title != w.title {
		w.title = out.Title
		setTitle(out.Title)
	}
	if out.Picture == nil || out.Picture.Rect.Empty() {
		w.stale, w.picture = w.stale || w.picture != nil, resized(w.picture, image.Point{})
	} else if out.Fresh {
		w.picture, w.pixels, w.stale = resized(w.picture, out.Picture.Rect.Size()), out.Picture.AppendRGBA(w.pixels[:0]), true
		w.picture.WritePixels(w.pixels)
	}
	w.paint(out.Layers)
	return nil
}

// resized gives an image of a size, or nil for none. It keeps the old one if it can.
func resized(old *ebiten.Image, size image.Point) *ebiten.Image {
	if old != nil && old.Bounds().Size() == size {
		return old
	} else if old != nil {
		old.Deallocate()
	}
	if size.X == 0 || size.Y == 0 {
		return nil
	}
	return ebiten.NewImage(size.X, size.Y)
}

func (w *window) paint(layers []ui.Layer) {
	var order []string
	_, scale := w.page()
	for _, l := range layers {
		if w.layers[l.Slot] == nil {
			w.layers[l.Slot] = new(painted)
		}
		p := w.layers[l.Slot]
		if p.key != l.Key || p.box != l.Box || p.scale != scale {
			p.key, p.box, p.scale, p.pixels, w.stale = l.Key, l.Box, scale, l.Paint(scale, p.pixels), true
			if p.image = resized(p.image, p.pixels.Rect.Size()); p.image != nil {
				p.image.WritePixels(p.pixels.Pix)
			}
		}
		if p.image != nil {
			order = append(order, l.Slot)
		}
	}
	w.stale, w.order = w.stale || !slices.Equal(order, w.order), order
}

// page gives where the front's page is on the screen.
func (w *window) page() (place image.Rectangle, scale float64) {
	scale = min(float64(w.width)/ui.PageWidth, float64(w.height)/ui.PageHeight)
	size := image.Pt(int(ui.PageWidth*scale), int(ui.PageHeight*scale))
	return image.Rectangle{Max: size}.Add(image.Pt(w.width, w.height).Sub(size).Div(2)), scale
}

func (w *window) Draw(screen *ebiten.Image) {
	if !w.stale {
		return
	}
	w.stale = false
	page, _ := w.page()
	if screen.Clear(); w.picture != nil {
		screen.DrawImage(w.picture, fit(w.picture, page))
	}
	for _, slot := range w.order {
		var options ebiten.DrawImageOptions
		at := page.Min.Add(w.layers[slot].pixels.Rect.Min)
		options.GeoM.Translate(float64(at.X), float64(at.Y))
		screen.DrawImage(w.layers[slot].image, &options)
	}
}

// fit centres a picture on the page, as large as its shape allows. The filter blends only
// the screen pixels that straddle an edge, so it is sharp at any size.
func fit(picture *ebiten.Image, page image.Rectangle) *ebiten.DrawImageOptions {
	from, to := picture.Bounds().Size(), page.Size()
	width, height := float64(from.X)*bbc.PixelAspect, float64(from.Y)
	scale := min(float64(to.X)/width, float64(to.Y)/height)
	options := &ebiten.DrawImageOptions{Filter: ebiten.FilterPixelated}
	options.GeoM.Scale(scale*bbc.PixelAspect, scale)
	options.GeoM.Translate(math.Round((float64(to.X)-width*scale)/2), math.Round((float64(to.Y)-height*scale)/2))
	options.GeoM.Translate(float64(page.Min.X), float64(page.Min.Y))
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
