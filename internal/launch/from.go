package launch

// This file starts practice at any place on the lap, with no driving to get there.

import (
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// startingFrom returns a throwaway copy of a track, whose practice starts some metres from the start line.
//
// The engine starts practice (car spacing + 1) × (qualifying position + 1) segments behind the line, and
// neither setting has any other effect on practice. Not every distance is such a product, so the copy's line
// is brought forward to make up the rest. A timed lap is therefore still one whole lap.
func startingFrom(track *trackfile.Track, metres float64) (*trackfile.Track, error) {
	const widestSpacing = 127 // The engine takes a larger one as negative.
	moved, err := trackfile.Parse(track.Bytes())
	lap := track.Segments()
	if err != nil || lap == 0 {
		return moved, err
	}
	wrap := func(segments int) int { return (segments%lap + lap) % lap }
	behind := lap - wrap(int(math.Round(metres/game.SegmentMetres)))
	settings := moved.Settings()
	reached := 0
	for cars := 1; cars <= game.Cars; cars++ {
		gap := min(behind/cars, widestSpacing+1)
		if gap*cars > reached {
			reached = gap * cars
			settings.CarSpacing = byte(gap - 1)
			settings.StartPosition = byte(cars - 1)
		}
	}
	settings.StartLine = uint16(wrap(int(settings.StartLine) + behind - reached))
	moved.SetSettings(settings)
	moved.FixChecksum()
	return moved, nil
}
