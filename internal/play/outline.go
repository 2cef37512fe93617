package play

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/trackfile"
)

// outline is a track's plan, with a point on the page for each segment.
type outline struct {
	points []complex128
	start  int // the segment of the start line
}

// newOutline fits a track's plan in a box. A road that only a hook can make is sketched, which is near
// enough at this size.
func newOutline(t *trackfile.Track, box ui.Box) *outline {
	road := t.Road()
	if road == nil {
		road = t.Sketch()
	}
	o := &outline{start: t.StartSegment()}
	left, right := math.Inf(1), math.Inf(-1)
	top, bottom := math.Inf(1), math.Inf(-1)
	for _, s := range road.Unwrapped() {
		x, y := float64(s.Inner.X), -float64(s.Inner.Z)
		left, right = min(left, x), max(right, x)
		top, bottom = min(top, y), max(bottom, y)
		o.points = append(o.points, complex(x, y))
	}
	scale := min(box.Width/max(right-left, 1), box.Height/max(bottom-top, 1))
	middle := complex(left+right, top+bottom) / 2
	for i, p := range o.points {
		o.points[i] = box.At(box.Width/2, box.Height/2) + (p-middle)*complex(scale, 0)
	}
	return o
}

// paintPlan fills a box with a track's plan.
func paintPlan(c *ui.Canvas, box ui.Box, t *trackfile.Track) {
	side := min(box.Width, box.Height)
	c.Box(ui.Panel, box)
	newOutline(t, box.Inset(0.1*side)).paint(c, 2+side/100)
}

// at returns the point of a segment.
func (o *outline) at(segment int) complex128 {
	if len(o.points) == 0 {
		return 0
	}
	return o.points[segment%len(o.points)]
}

// paint draws the road, and an arrow at its start line.
func (o *outline) paint(c *ui.Canvas, width float64) {
	c.Loop(ui.Bright, width, o.points)
	at := o.at(o.start)
	ahead := cmplx.Rect(width, cmplx.Phase(o.at(o.start+2)-at))
	c.Fill(ui.Red, []complex128{at + 2.4*ahead, at + ahead*(-0.6+1.7i), at + ahead*(-0.6-1.7i)})
}
