package regress

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// takeSplit holds the controls for one driving loop. It returns the car's state at the start of the loop,
// and the first picture that is drawn in it. still is left holding that picture. The split's digest is
// always of that picture, as stored baselines require, even where its view is of a later one.
func (t *test) takeSplit(loop int, controls game.Controls, still *picture.Still) (split, error) {
	car := t.pilot.Car()
	clock := t.session.Telemetry.Clock()
	taken := false
	t.session.Machine.OnField(func(field *image.Paletted) {
		if !taken {
			still.Keep(field)
			taken = true
		}
	})
	err := t.pilot.Hold(controls)
	t.session.Machine.OnField(nil)
	if err != nil {
		return split{}, err
	}
	view := thumbnail(&still.Paletted)
	if view == nil {
		view = t.nextView(controls)
	}
	return split{
		Place:  car.Place,
		loop:   loop,
		clock:  game.LapTime(clock),
		speed:  int(math.Round(car.KPH())),
		digest: replay.Digest(still.Pix),
		view:   view,
	}, nil
}

// nextView returns the view at the end of one more driving loop, which it then undoes. The engine keeps
// the screen black until it has drawn its first picture, so the first split has no view of its own.
func (t *test) nextView(controls game.Controls) []byte {
	defer t.pilot.Rewind(t.pilot.Checkpoint())
	still := picture.Blank()
	t.session.Machine.OnField(still.Keep)
	defer t.session.Machine.OnField(nil)
	_ = t.pilot.Hold(controls) // If this loop fails, it will fail again when it is driven in earnest.
	return thumbnail(&still.Paletted)
}

// The size of the view from the car, in the game's own pixels.
const viewWidth, viewHeight = 160, 96

// The size of one of the game's pixels, in a field's pixels.
const pixelWidth, pixelHeight = 4, 2

// fieldColour returns the colour that a field has for one of the game's pixels.
func fieldColour(field *image.Paletted, x, scanline int) color.Color {
	at := fieldPixel(field, x, scanline)
	return field.At(at.X, at.Y)
}

// fieldPixel returns the place in a field of one of the game's pixels.
func fieldPixel(field *image.Paletted, x, scanline int) image.Point {
	return field.Rect.Min.Add(image.Pt(pixelWidth*x, pixelHeight*scanline))
}

// thumbnail returns a PNG of the view from the car, or nil if the view is blank. Its palette has only the
// colours that are used, to keep it small.
func thumbnail(field *image.Paletted) []byte {
	const topScanline = 48

	view := image.NewPaletted(image.Rect(0, 0, viewWidth, viewHeight), nil)
	// A field's palette has many entries for some colours. The view's has one for each colour that it uses.
	var indices [256]uint8
	var isKnown [256]bool
	for y := range viewHeight {
		for x := range viewWidth {
			at := fieldPixel(field, x, topScanline+y)
			entry := field.ColorIndexAt(at.X, at.Y)
			if !isKnown[entry] {
				colour := field.Palette[entry]
				if !slices.Contains(view.Palette, colour) {
					view.Palette = append(view.Palette, colour)
				}
				indices[entry] = uint8(slices.Index(view.Palette, colour))
				isKnown[entry] = true
			}
			view.SetColorIndex(x, y, indices[entry])
		}
	}
	return encodeUnlessBlank(view)
}

// unlessBlank returns a stored view, or nil if it is blank or damaged. The first view in an older
// baseline is always blank.
func unlessBlank(view []byte) []byte {
	decoded, err := png.Decode(bytes.NewReader(view))
	if err != nil || picture.IsBlank(decoded) {
		return nil
	}
	return view
}
