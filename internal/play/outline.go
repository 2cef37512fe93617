package play

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile"
)

// outline is a track's plan, with a point on the page for each segment.
type outline struct {
	points []complex128
	start  int
}

// newOutline fits a plan in a box. A road that only a hook can make is sketched, which is near enough at this size.
func newOutline(t *trackfile.Track, box Box) *outline {
	road := t.Road()
	if road == nil {
		road = t.Sketch()
	}
	o := &outline{start: t.StartSegment()}
	west, east, north, south := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)
	for _, s := range road.Unwrapped() {
		x, y := float64(s.Inner.X), -float64(s.Inner.Z)
		west, east, north, south = min(west, x), max(east, x), min(north, y), max(south, y)
		o.points = append(o.points, complex(x, y))
	}
	scale := min(box.Width/max(east-west, 1), box.Height/max(south-north, 1))
	for i, p := range o.points {
		o.points[i] = box.at(box.Width/2, box.Height/2) + (p-complex(west+east, north+south)/2)*complex(scale, 0)
	}
	return o
}

func (o *outline) at(segment int) complex128 {
	if len(o.points) == 0 {
		return 0
	}
	return o.points[segment%len(o.points)]
}

// draw draws the road, and an arrow at its start line.
func (o *outline) draw(c *canvas, width float64) {
	c.ring(bright, width, o.points)
	at := o.at(o.start)
	ahead := cmplx.Rect(width, cmplx.Phase(o.at(o.start+2)-at))
	c.fill(alarm, []complex128{at + 2.4*ahead, at + ahead*(-0.6+1.7i), at + ahead*(-0.6-1.7i)})
}
