package regress

import (
	"image"
	"image/color"
	"math"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// takeSplit holds the controls for one driving loop. It returns the car's state at the start of the loop,
// and the first picture that is drawn in it. still is left holding that picture.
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
	defer t.session.Machine.OnField(nil)
	if err := t.pilot.Hold(controls); err != nil {
		return split{}, err
	}
	return split{
		Place:  car.Place,
		loop:   loop,
		clock:  game.LapTime(clock),
		speed:  int(math.Round(car.KPH())),
		digest: replay.Digest(still.Pix),
		view:   thumbnail(still),
	}, nil
}

// The size of the view from the car, in the game's own pixels.
const viewWidth, viewHeight = 160, 96

// thumbnail returns a PNG of the view from the car. Its palette has only the colours that are used, to
// keep it small.
func thumbnail(field *picture.Still) []byte {
	// These are in the field's pixels: the view's top row, and the size of one of the game's pixels.
	const top, pixelWidth, pixelHeight = 96, 4, 2

	view := image.NewPaletted(image.Rect(0, 0, viewWidth, viewHeight), nil)
	indices := map[color.Color]uint8{}
	for y := range viewHeight {
		for x := range viewWidth {
			colour := field.At(pixelWidth*x, top+pixelHeight*y)
			if _, known := indices[colour]; !known {
				indices[colour] = uint8(len(view.Palette))
				view.Palette = append(view.Palette, colour)
			}
			view.SetColorIndex(x, y, indices[colour])
		}
	}
	return encodePNG(view)
}
