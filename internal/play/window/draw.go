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

	// A layer that is a drawing has triangles in place of pixels. Its image is that of its picture, if any.
	drawing   *ui.Drawing
	triangles flat.List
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
		if p.image != nil || p.drawing != nil {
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
	if l.Drawing != nil {
		p.takeDrawing(l)
		return
	}
	if p.drawing != nil {
		p.drawing = nil
		p.pixels = nil // They are the drawing's picture, which must not be painted over.
	}
	p.pixels = l.Paint(scale, p.pixels)
	p.image = resized(p.image, p.pixels.Rect.Size())
	if p.image != nil {
		p.image.WritePixels(p.pixels.Pix)
	}
}

// takeDrawing fills the layer's triangles, and sends its picture to the graphics card if that is a new one.
func (p *paintedLayer) takeDrawing(l ui.Layer) {
	p.drawing = l.Drawing
	l.Triangles(p.scale, &p.triangles)
	if p.pixels == l.Drawing.Picture {
		return
	}
	p.pixels = l.Drawing.Picture
	p.image = resized(p.image, image.Point{})
	if p.pixels != nil {
		p.image = ebiten.NewImageFromImage(p.pixels)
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
		d.drawTriangles(screen, d.view, d.scene)
	} else if d.picture != nil {
		d.drawPicture(screen)
	}
	for _, slot := range d.order {
		if d.layers[slot].drawing != nil {
			d.drawDrawing(screen, d.layers[slot])
			continue
		}
		var options ebiten.DrawImageOptions
		at := d.layers[slot].pixels.Rect.Min
		options.GeoM.Translate(float64(at.X), float64(at.Y))
		screen.DrawImage(d.layers[slot].image, &options)
	}
}

func (d *display) drawDrawing(screen *ebiten.Image, p *paintedLayer) {
	bounds := p.box.Pixels(p.scale)
	if !bounds.Overlaps(screen.Bounds()) {
		return
	}
	within := screen.SubImage(bounds).(*ebiten.Image)
	within.Fill(p.drawing.Ground)
	if p.image != nil {
		to := p.drawing.PictureBox
		zoom := to.Width * p.scale / float64(p.image.Bounds().Dx())
		options := &ebiten.DrawImageOptions{Filter: ebiten.FilterLinear}
		options.GeoM.Scale(zoom, zoom)
		options.GeoM.Translate(to.X*p.scale, to.Y*p.scale)
		within.DrawImage(p.image, options)
	}
	d.drawTriangles(screen, bounds, &p.triangles)
}

// drawTriangles draws a list in a part of the screen.
func (d *display) drawTriangles(screen *ebiten.Image, bounds image.Rectangle, list *flat.List) {
	d.vertices = slices.Grow(d.vertices[:0], len(list.Vertices))[:len(list.Vertices)]
	for i, from := range list.Vertices {
		to := &d.vertices[i]
		to.DstX, to.DstY = from.X+float32(bounds.Min.X), from.Y+float32(bounds.Min.Y)
		to.ColorR, to.ColorG, to.ColorB, to.ColorA = from.R, from.G, from.B, from.A
	}
	within := screen.SubImage(bounds).(*ebiten.Image)
	within.DrawTrianglesShader32(d.vertices, list.Indices, d.shaders.plain(), nil)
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
