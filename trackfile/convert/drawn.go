package convert

import (
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// Drawn fits a design to a loop that was drawn by hand, and builds it.
//
// The points are in metres, with north as the real part and east as the imaginary part. The first is
// the start line, and the last leads back to it. wobble is how many metres the hand may have strayed.
// origin is where the first piece starts, in the points' frame as scaled and turned by the result's notes.
func Drawn(name string, points []complex128, wobble float64) (r *Result, origin complex128, err error) {
	line := &foreign.Line{Name: name, Slack: wobble}
	for _, at := range points {
		line.Points = append(line.Points, foreign.Point{At: at})
	}
	r, err = fitLine(line, "")
	if err != nil {
		return nil, 0, err
	}
	// The comments of an import compare it with an original, which a drawing soon leaves behind.
	r.circuit.Comments = nil
	r.Source, err = r.circuit.Source()
	return r, r.origin, err
}
