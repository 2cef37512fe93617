package ui

import (
	"image"
	"image/color"

	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// Drawing is a layer that the graphics card draws. It is for something large that changes in every frame,
// which would be too slow to paint on a [Canvas]. Whatever lies outside the layer's box is cut off.
type Drawing struct {
	// Ground fills the box, and must be opaque.
	Ground color.RGBA
	// Picture, if it is not nil, goes over the ground. It is stretched to fill PictureBox, which is on the page.
	// Its pixels must never change.
	Picture    *image.RGBA
	PictureBox Box
	// Fill adds the triangles that go on top to an empty list, which has the size of the box in pixels.
	// It may be nil.
	Fill func(list *flat.List, scale float64)
}

// AddDrawing adds a layer of triangles over those that are there.
func (p *Page) AddDrawing(slot, key string, box Box, d Drawing) {
	p.Layers = append(p.Layers, Layer{Slot: slot, Key: key, Box: box, Drawing: &d})
}

// Triangles fills a list with the triangles of a layer that is a drawing.
func (l Layer) Triangles(scale float64, list *flat.List) {
	size := l.Box.Pixels(scale).Size()
	list.Reset(size.X, size.Y)
	if size.X > 0 && size.Y > 0 && l.Drawing.Fill != nil {
		l.Drawing.Fill(list, scale)
	}
}

// paintDrawing paints a drawing as the graphics card would.
func (l Layer) paintDrawing(scale float64, into *image.RGBA) {
	d := l.Drawing
	draw.Draw(into, into.Rect, image.NewUniform(d.Ground), image.Point{}, draw.Src)
	if d.Picture != nil {
		zoom := d.PictureBox.Width * scale / float64(d.Picture.Rect.Dx())
		place := f64.Aff3{zoom, 0, d.PictureBox.X * scale, 0, zoom, d.PictureBox.Y * scale}
		draw.ApproxBiLinear.Transform(into, place, d.Picture, d.Picture.Rect, draw.Over, nil)
	}
	var list flat.List
	l.Triangles(scale, &list)
	list.PaintOn(&image.RGBA{Pix: into.Pix, Stride: into.Stride, Rect: into.Rect.Sub(into.Rect.Min)})
}
