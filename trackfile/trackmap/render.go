package trackmap

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image"
	"image/png"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// SVG gives the map as an SVG file that refers to nothing outside itself.
func (m *Map) SVG() []byte {
	var out bytes.Buffer
	escape := func(text string) { _ = xml.EscapeText(&out, []byte(text)) } // a buffer takes any write
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`+
		` font-family="Go, Helvetica, Arial, sans-serif">`+"\n<title>", pageWidth, m.height)
	escape(m.title)
	out.WriteString("</title>\n")
	for _, k := range m.marks {
		fill := fmt.Sprintf("#%02x%02x%02x", k.colour.R, k.colour.G, k.colour.B)
		if k.outlines == nil {
			fmt.Fprintf(&out, `<text x="%.1f" y="%.1f" font-size="%g" font-weight="%s" text-anchor="%s" fill="%s">`, real(k.at), imag(k.at),
				k.size, map[bool]string{false: "normal", true: "bold"}[k.bold], [...]string{"start", "middle", "end"}[k.align], fill)
			escape(k.text)
			out.WriteString("</text>\n")
			continue
		}
		fmt.Fprintf(&out, `<path fill="%s" d="`, fill)
		for _, corners := range k.outlines {
			for i, p := range corners {
				fmt.Fprintf(&out, "%c%.1f %.1f", "M "[min(i, 1)], real(p), imag(p))
			}
			out.WriteByte('Z')
		}
		out.WriteString("\"/>\n")
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}

// pngScale is the pixels of a PNG to each unit of the page.
const pngScale = 1.5

// PNG gives the map as a PNG file.
func (m *Map) PNG() ([]byte, error) {
	page := image.NewRGBA(image.Rect(0, 0, pageWidth*pngScale, int(float64(m.height)*pngScale)))
	fonts := map[bool]*opentype.Font{}
	for bold, ttf := range map[bool][]byte{false: goregular.TTF, true: gobold.TTF} {
		var err error
		if fonts[bold], err = opentype.Parse(ttf); err != nil {
			return nil, err
		}
	}
	var raster vector.Rasterizer
	for _, k := range m.marks {
		if k.outlines != nil {
			k.paint(page, &raster)
		} else if err := k.print(page, fonts[k.bold]); err != nil {
			return nil, err
		}
	}
	var out bytes.Buffer
	err := png.Encode(&out, page)
	return out.Bytes(), err
}

// paint fills a shape, working only within its bounds.
func (k *mark) paint(page *image.RGBA, raster *vector.Rasterizer) {
	var bounds image.Rectangle
	for _, corners := range k.outlines {
		for _, p := range corners {
			x, y := int(math.Floor(real(p)*pngScale)), int(math.Floor(imag(p)*pngScale))
			bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	if bounds = bounds.Intersect(page.Rect); bounds.Empty() {
		return
	}
	raster.Reset(bounds.Dx(), bounds.Dy())
	for _, corners := range k.outlines {
		to := raster.MoveTo
		for _, p := range corners {
			to(float32(real(p)*pngScale)-float32(bounds.Min.X), float32(imag(p)*pngScale)-float32(bounds.Min.Y))
			to = raster.LineTo
		}
		raster.ClosePath()
	}
	raster.Draw(page, bounds, image.NewUniform(k.colour), image.Point{})
}

func (k *mark) print(page *image.RGBA, typeface *opentype.Font) error {
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: k.size * pngScale, DPI: 72})
	if err != nil {
		return err
	}
	pen := font.Drawer{Dst: page, Src: image.NewUniform(k.colour), Face: face}
	pen.Dot = fixed.Point26_6{X: fixed.Int26_6(real(k.at) * pngScale * 64), Y: fixed.I(int(imag(k.at) * pngScale))}
	pen.Dot.X -= pen.MeasureString(k.text) * fixed.Int26_6(k.align) / 2
	pen.DrawString(k.text)
	return face.Close()
}
