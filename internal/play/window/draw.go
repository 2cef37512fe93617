package window

import (
	"image"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// display is what is on the screen: the smooth view or the game's own picture, and layers over that.
type display struct {
	width, height int
	stale         bool // the screen needs drawing

	// view is where the scene or the picture goes.
	view     image.Rectangle
	scene    *flat.List // or nil
	vertices []ebiten.Vertex

	pixels    []byte
	picture   *ebiten.Image // or nil
	scanlines bool

	layers map[string]*paintedLayer
	order  []string

	shaders shaders
}

// paintedLayer is a layer as it was last painted.
type paintedLayer struct {
	key    string
	box    ui.Box
	scale  float64
	pixels *image.RGBA
	image  *ebiten.Image
}

// take notes what a frame's output wants shown.
func (d *display) take(out play.Output) {
	d.stale = d.stale || out.Scene != nil || d.scene != nil || out.Scanlines != d.scanlines || out.View != d.view
	d.view = out.View
	d.scene = out.Scene
	d.scanlines = out.Scanlines
	if out.Picture == nil || out.Picture.Rect.Empty() {
		d.stale = d.stale || d.picture != nil
		d.picture = resized(d.picture, image.Point{})
	} else if out.Fresh {
		d.stale = true
		d.pixels = out.Picture.AppendRGBA(d.pixels[:0])
		d.picture = resized(d.picture, out.Picture.Rect.Size())
		d.picture.WritePixels(d.pixels)
	}
	d.takeLayers(out.Layers, out.Scale)
}

// resized returns an image of a size, or nil for no size. It keeps the old image if it can.
func resized(old *ebiten.Image, size image.Point) *ebiten.Image {
	if old != nil {
		if old.Bounds().Size() == size {
			return old
		}
		old.Deallocate()
	}
	if size.X == 0 || size.Y == 0 {
		return nil
	}
	return ebiten.NewImage(size.X, size.Y)
}

// takeLayers paints the layers that have changed.
func (d *display) takeLayers(layers []ui.Layer, scale float64) {
	var order []string
	for _, l := range layers {
		if d.layers[l.Slot] == nil {
			d.layers[l.Slot] = new(paintedLayer)
		}
		p := d.layers[l.Slot]
		if p.key != l.Key || p.box != l.Box || p.scale != scale {
			p.paint(l, scale)
			d.stale = true
		}
		if p.image != nil {
			order = append(order, l.Slot)
		}
	}
	d.stale = d.stale || !slices.Equal(order, d.order)
	d.order = order
}

func (p *paintedLayer) paint(l ui.Layer, scale float64) {
	p.key = l.Key
	p.box = l.Box
	p.scale = scale
	p.pixels = l.Paint(scale, p.pixels)
	p.image = resized(p.image, p.pixels.Rect.Size())
	if p.image != nil {
		p.image.WritePixels(p.pixels.Pix)
	}
}

// Draw draws the screen, if anything on it has changed.
func (d *display) Draw(screen *ebiten.Image) {
	if !d.stale {
		return
	}
	d.stale = false
	if d.scene == nil || d.view != screen.Bounds() {
		screen.Clear()
	}
	if d.scene != nil {
		d.drawScene(screen.SubImage(d.view).(*ebiten.Image))
	} else if d.picture != nil {
		d.drawPicture(screen)
	}
	for _, slot := range d.order {
		var options ebiten.DrawImageOptions
		at := d.layers[slot].pixels.Rect.Min
		options.GeoM.Translate(float64(at.X), float64(at.Y))
		screen.DrawImage(d.layers[slot].image, &options)
	}
}

func (d *display) drawScene(screen *ebiten.Image) {
	d.vertices = slices.Grow(d.vertices[:0], len(d.scene.Vertices))[:len(d.scene.Vertices)]
	for i, from := range d.scene.Vertices {
		to := &d.vertices[i]
		to.DstX, to.DstY = from.X+float32(d.view.Min.X), from.Y+float32(d.view.Min.Y)
		to.ColorR, to.ColorG, to.ColorB, to.ColorA = from.R, from.G, from.B, from.A
	}
	screen.DrawTrianglesShader32(d.vertices, d.scene.Indices, d.shaders.plain(), nil)
}

// drawPicture draws the game's picture. The filter blends only the screen pixels that straddle an edge, so
// it is sharp at any size.
func (d *display) drawPicture(screen *ebiten.Image) {
	from, to := d.picture.Bounds().Size(), d.view.Size()
	rowHeight := float64(to.Y) / float64(from.Y)
	left, top := float64(d.view.Min.X), float64(d.view.Min.Y)
	options := &ebiten.DrawImageOptions{Filter: ebiten.FilterPixelated}
	options.GeoM.Scale(float64(to.X)/float64(from.X), rowHeight)
	options.GeoM.Translate(left, top)
	screen.DrawImage(d.picture, options)

	if d.scanlines {
		const rowsPerScanline = 2
		lines := &ebiten.DrawRectShaderOptions{Uniforms: map[string]any{"Period": rowsPerScanline * rowHeight}}
		lines.GeoM.Translate(left, top)
		screen.DrawRectShader(to.X, to.Y, d.shaders.scanlines(), lines)
	}
}
