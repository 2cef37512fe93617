// Package picture keeps a copy of the display. The machine draws each field into one buffer that it
// reuses, so whoever wants to keep a field passes [Still.Keep] to the machine as its field handler.
package picture

import (
	"encoding/binary"
	"image"
	"image/color"
)

// Still is a copy of a field, with its corner at the origin.
type Still struct{ image.Paletted }

// Blank returns a black still, to stand until a field has ended.
func Blank() *Still {
	return &Still{*image.NewPaletted(image.Rect(0, 0, 640, 512), color.Palette{color.Black})}
}

// IsBlank reports whether a picture shows nothing, because it is empty or all of one colour.
func IsBlank(picture image.Image) bool {
	bounds := picture.Bounds()
	if bounds.Empty() {
		return true
	}
	first := color.RGBAModel.Convert(picture.At(bounds.Min.X, bounds.Min.Y))
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			if color.RGBAModel.Convert(picture.At(x, y)) != first {
				return false
			}
		}
	}
	return true
}

// Keep copies a field.
func (s *Still) Keep(field *image.Paletted) {
	size := field.Rect.Size()
	s.Pix, s.Stride, s.Rect, s.Palette = s.Pix[:0], size.X, image.Rectangle{Max: size}, field.Palette
	for y := range size.Y {
		s.Pix = append(s.Pix, field.Pix[y*field.Stride:][:size.X]...)
	}
}

// AppendRGBA appends the pixels, four bytes to each.
func (s *Still) AppendRGBA(pixels []byte) []byte {
	var colours [256]uint32
	for i, c := range s.Palette {
		rgba, _ := color.RGBAModel.Convert(c).(color.RGBA)
		colours[i] = binary.LittleEndian.Uint32([]byte{rgba.R, rgba.G, rgba.B, rgba.A})
	}
	for _, index := range s.Pix {
		pixels = binary.LittleEndian.AppendUint32(pixels, colours[index])
	}
	return pixels
}
