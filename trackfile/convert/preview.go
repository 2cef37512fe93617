package convert

import (
	"fmt"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/trackmap"
)

// Preview returns a map of the built track, drawn over the original line and its scenery.
func (r *Result) Preview() (*trackmap.Map, error) {
	original := trackmap.Original{Furthest: r.trackPoint(r.worst, 0)}
	for _, p := range r.target.Points {
		original.Line = append(original.Line, r.trackPoint(p.At, p.Height))
	}
	for _, s := range r.line.Scenery {
		shape := trackmap.Shape{Colour: s.Colour, Label: s.Label}
		for _, at := range s.Corners {
			shape.Corners = append(shape.Corners, r.trackPoint(r.target.Apply(at), 0))
		}
		original.Scenery = append(original.Scenery, shape)
	}
	facts := fmt.Sprintf("%.2f km  ·  %d pieces  ·  scale %g%%  ·  greatest deviation %g m",
		r.Kilometres, r.Pieces, rounded(100*r.Scale, 1), r.Deviation)
	return trackmap.Compare(r.Name, facts, r.Built.Track, original)
}

// trackPoint converts a position in the target's frame, and a height in metres, to the built track's coordinates.
func (r *Result) trackPoint(at complex128, height float64) trackfile.Point {
	at = (at + r.shift) / trackfile.MetresPerUnit
	return trackfile.Point{X: int(imag(at)), Y: int(height / trackfile.MetresPerHeight), Z: int(real(at))}
}
