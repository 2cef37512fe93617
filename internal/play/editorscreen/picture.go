package editorscreen

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	_ "image/gif" // This and the other decoders are for the pictures that can be traced.
	_ "image/jpeg"
	_ "image/png"
	"math/cmplx"

	_ "golang.org/x/image/bmp" // A picture may be a BMP.
	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // Or it may be a WebP.

	"github.com/revs-emu/revs/internal/play/ui"
)

const (
	// mostPixels bounds a picture that is read. A larger one is refused before it is decoded.
	mostPixels = 40_000_000
	// longestSide bounds a picture as it is kept, since any graphics card can take that.
	longestSide = 2048
	// firstSpan is the length in metres of a picture's longer side, until a distance has been marked on it.
	firstSpan = 1600
)

// IsPicture reports whether data is a PNG, JPEG, GIF, WebP or BMP picture, which [Screen.Trace] can take.
func IsPicture(data []byte) bool {
	_, _, err := image.DecodeConfig(bytes.NewReader(data))
	return !errors.Is(err, image.ErrFormat)
}

// backdrop is a picture that lies on the ground, to be traced.
type backdrop struct {
	pixels *image.RGBA
	// corner is the place of its top left corner, and pitch is the metres to each of its pixels.
	corner complex128
	pitch  float64
}

// readBackdrop decodes a picture, and dims it so that a road shows up on it.
func readBackdrop(name string, data []byte, centre complex128) (*backdrop, error) {
	damaged := func(err error) error {
		return fmt.Errorf("%s: the picture cannot be read (%w); save it again as a PNG or a JPEG", name, err)
	}
	size, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err)
	}
	if size.Width < 1 || size.Height < 1 {
		return nil, damaged(errors.New("it is empty"))
	}
	if float64(size.Width)*float64(size.Height) > mostPixels {
		return nil, fmt.Errorf("%s: the picture has %d by %d pixels, and the limit is %d million; shrink it first",
			name, size.Width, size.Height, mostPixels/1_000_000)
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err)
	}
	shrink := min(1, longestSide/float64(max(size.Width, size.Height)))
	width, height := max(int(float64(size.Width)*shrink), 1), max(int(float64(size.Height)*shrink), 1)
	pixels := image.NewRGBA(image.Rect(0, 0, width, height))
	draw.Draw(pixels, pixels.Rect, image.White, image.Point{}, draw.Src) // A map is often black on nothing.
	draw.ApproxBiLinear.Scale(pixels, pixels.Rect, picture, picture.Bounds(), draw.Over, nil)
	draw.Draw(pixels, pixels.Rect, image.NewUniform(color.RGBA{A: 0x70}), image.Point{}, draw.Over)

	b := &backdrop{pixels: pixels, pitch: firstSpan / float64(max(width, height))}
	b.corner = centre - b.diagonal()/2
	return b, nil
}

// diagonal returns the way from the picture's top left corner to its bottom right.
func (b *backdrop) diagonal() complex128 {
	return times(complex(float64(b.pixels.Rect.Dx()), -float64(b.pixels.Rect.Dy())), b.pitch)
}

func (b *backdrop) corners() []complex128 { return []complex128{b.corner, b.corner + b.diagonal()} }

// box returns where the picture is on the page.
func (b *backdrop) box(c *camera) ui.Box {
	at, size := c.toPage(b.corner), times(cmplx.Conj(b.diagonal()), c.zoom)
	return ui.Rect(real(at), imag(at), real(size), imag(size))
}

// rescale grows the picture about its middle, so that two places on it are some metres apart.
func (b *backdrop) rescale(from, to complex128, metres float64) {
	centre := b.corner + b.diagonal()/2
	b.pitch *= metres / cmplx.Abs(to-from)
	b.corner = centre - b.diagonal()/2
}
