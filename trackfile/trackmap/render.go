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

// SVG returns the map as an SVG file that refers to nothing outside itself.
func (m *Map) SVG() []byte {
	out := new(bytes.Buffer)
	out.WriteString(`<svg xmlns="http://www.w3.org/2000/svg"`)
	fmt.Fprintf(out, ` width="%d" height="%d" viewBox="0 0 %[1]d %[2]d"`, pageWidth, m.height)
	out.WriteString(` font-family="Go, Helvetica, Arial, sans-serif">`)
	out.WriteString("\n<title>")
	writeEscaped(out, m.title)
	out.WriteString("</title>\n")
	for _, k := range m.marks {
		if k.isText() {
			k.writeSVGText(out)
		} else {
			k.writeSVGPath(out)
		}
	}
	out.WriteString("</svg>\n")
	return out.Bytes()
}

func writeEscaped(out *bytes.Buffer, text string) {
	_ = xml.EscapeText(out, []byte(text)) // Writing to a buffer cannot fail.
}

func (k *mark) svgColour() string {
	return fmt.Sprintf("#%02x%02x%02x", k.colour.R, k.colour.G, k.colour.B)
}

var svgAnchors = [...]string{left: "start", centre: "middle", right: "end"}

func (k *mark) writeSVGText(out *bytes.Buffer) {
	weight := "normal"
	if k.bold {
		weight = "bold"
	}
	fmt.Fprintf(out, `<text x="%.1f" y="%.1f" font-size="%g" font-weight="%s" text-anchor="%s" fill="%s">`,
		real(k.at), imag(k.at), k.size, weight, svgAnchors[k.align], k.svgColour())
	writeEscaped(out, k.text)
	out.WriteString("</text>\n")
}

func (k *mark) writeSVGPath(out *bytes.Buffer) {
	fmt.Fprintf(out, `<path fill="%s" d="`, k.svgColour())
	for _, corners := range k.outlines {
		// M moves to the first corner, the others are joined to it by lines, and Z closes the outline.
		separator := "M"
		for _, p := range corners {
			fmt.Fprintf(out, "%s%.1f %.1f", separator, real(p), imag(p))
			separator = " "
		}
		out.WriteByte('Z')
	}
	out.WriteString("\"/>\n")
}

// pngScale is the number of a PNG's pixels to each pixel of the page.
const pngScale = 1.5

// PNG returns the map as a PNG file.
func (m *Map) PNG() ([]byte, error) {
	regular, err := opentype.Parse(goregular.TTF)
	if err != nil {
		return nil, err
	}
	bold, err := opentype.Parse(gobold.TTF)
	if err != nil {
		return nil, err
	}
	page := image.NewRGBA(image.Rect(0, 0, pageWidth*pngScale, int(float64(m.height)*pngScale)))
	var raster vector.Rasterizer
	for _, k := range m.marks {
		switch {
		case !k.isText():
			k.paintShape(page, &raster)
		case k.bold:
			err = k.paintText(page, bold)
		default:
			err = k.paintText(page, regular)
		}
		if err != nil {
			return nil, err
		}
	}
	var out bytes.Buffer
	err = png.Encode(&out, page)
	return out.Bytes(), err
}

// pngBounds returns the pixels of the PNG that a shape may touch.
func (k *mark) pngBounds() (bounds image.Rectangle) {
	for _, corners := range k.outlines {
		for _, p := range corners {
			x := int(math.Floor(real(p) * pngScale))
			y := int(math.Floor(imag(p) * pngScale))
			bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	return bounds
}

// paintShape fills a shape. For speed, it rasterises only the part of the page that the shape is in.
func (k *mark) paintShape(page *image.RGBA, raster *vector.Rasterizer) {
	bounds := k.pngBounds().Intersect(page.Rect)
	if bounds.Empty() {
		return
	}
	raster.Reset(bounds.Dx(), bounds.Dy())
	for _, corners := range k.outlines {
		for i, p := range corners {
			x := float32(real(p)*pngScale) - float32(bounds.Min.X)
			y := float32(imag(p)*pngScale) - float32(bounds.Min.Y)
			if i == 0 {
				raster.MoveTo(x, y)
			} else {
				raster.LineTo(x, y)
			}
		}
		raster.ClosePath()
	}
	raster.Draw(page, bounds, image.NewUniform(k.colour), image.Point{})
}

func (k *mark) paintText(page *image.RGBA, typeface *opentype.Font) error {
	const (
		dotsPerInch = 72 // At this resolution, a font's size is in pixels.
		fixedOne    = 64 // This is one pixel as a fixed.Int26_6.
	)
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: k.size * pngScale, DPI: dotsPerInch})
	if err != nil {
		return err
	}
	pen := font.Drawer{Dst: page, Src: image.NewUniform(k.colour), Face: face}
	pen.Dot.X = fixed.Int26_6(real(k.at) * pngScale * fixedOne)
	pen.Dot.Y = fixed.I(int(imag(k.at) * pngScale))
	switch k.align {
	case centre:
		pen.Dot.X -= pen.MeasureString(k.text) / 2
	case right:
		pen.Dot.X -= pen.MeasureString(k.text)
	}
	pen.DrawString(k.text)
	return face.Close()
}
