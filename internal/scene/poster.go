package scene

import (
	"image"
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// Poster returns a picture of some cars coming up to the start line.
func (w *World) Poster(width, height int) image.Image {
	const cars, segmentsApart, beforeLine = 7, 1.6, 16
	var m Moment
	for i := range cars {
		along := float64(w.Segments()+w.startLine/stationsPerSegment-beforeLine) + segmentsApart*float64(i)
		across := 0.35 + 0.3*float64(i%2)
		at := w.OnRoad(along, across)
		ahead := w.OnRoad(along+1, across).Sub(at)
		car := Car{Pose: w.Stand(at, math.Atan2(ahead.X, ahead.Z), along), Driver: i}
		if i == 0 {
			m.Player, m.Trailing, m.Along = car, car.Pose, along
		} else {
			m.Rivals[m.RivalCount] = car
			m.RivalCount++
		}
	}
	var triangles flat.List
	NewRenderer(w).Draw(&triangles, width, height, &m, Chase)
	return triangles.Paint()
}
