package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// viewport is a rectangle of the picture, in pixels.
type viewport struct{ left, top, right, bottom float64 }

// nearest is the least distance in front of a camera at which anything is drawn.
const nearest = 0.15

// mostCorners is the most corners that a polygon may have, after it has been clipped.
const mostCorners = 31

// lens turns polygons in space into polygons in the picture.
type lens struct {
	out *flat.List
	// camera's forward axis meets the picture at centre. Something 1 m wide and 1 m away is focal pixels wide.
	camera           axes
	centreX, centreY float64
	focal            float64
	port             viewport
	// engine replaces the perspective with the engine's own projection. It is nil in the smooth view.
	engine *EngineEye

	// bounds are the inward normals of the planes through the camera and the viewport's four sides.
	bounds [4]Vec
	// The corners of the polygon that is being drawn, before and after a cut, and then in the picture.
	corners, spare [mostCorners]corner
	projected      [mostCorners]flat.Point
}

// corner is a polygon's corner in the camera's axes. soft is for the edge that leaves it.
type corner struct {
	Vec
	soft bool
}

// aim points the lens. The camera's axis is put a share of the way down the viewport.
func (l *lens) aim(camera axes, focal float64, port viewport, horizon float64) {
	l.camera = camera
	l.focal = focal
	l.port = port
	l.centreX = (port.left + port.right) / 2
	l.centreY = port.top + (port.bottom-port.top)*horizon
	l.bounds = [4]Vec{
		Vec{focal, 0, l.centreX - port.left}.unit(),
		Vec{-focal, 0, port.right - l.centreX}.unit(),
		Vec{0, -focal, l.centreY - port.top}.unit(),
		Vec{0, focal, port.bottom - l.centreY}.unit(),
	}
}

// sees reports whether any of a sphere could be in the viewport.
func (l *lens) sees(centre Vec, radius float64) bool {
	p := l.camera.in(centre)
	for i := range l.bounds {
		if p.dot(l.bounds[i]) < -radius {
			return false
		}
	}
	return true
}

// distanceTo returns how far a point is from the camera, as seen from above.
func (l *lens) distanceTo(p Vec) float64 { return p.Sub(l.camera.origin).level().Length() }

// horizonY returns the row of the picture that is level with the camera.
func (l *lens) horizonY() float64 {
	return l.centreY + l.focal*l.camera.forward.Y/max(l.camera.up.Y, 0.01)
}

// polygon draws a convex polygon whose corners are in the world.
func (l *lens) polygon(colour flat.Colour, soft flat.Edges, points ...Vec) {
	for i, p := range points {
		l.corners[i] = corner{l.camera.in(p), soft>>i&1 != 0}
	}
	l.finish(colour, len(points))
}

// modelPolygon draws one whose corners are in a model's axes, which are given as the camera measures them.
func (l *lens) modelPolygon(model *axes, colour flat.Colour, soft flat.Edges, points []Vec) {
	for i, p := range points {
		l.corners[i] = corner{model.out(p), soft>>i&1 != 0}
	}
	l.finish(colour, len(points))
}

// ground draws a polygon only if its upper side faces the camera. Seen from above, it must be wound clockwise.
func (l *lens) ground(colour flat.Colour, soft flat.Edges, a, b, c, d Vec) {
	normal := c.Sub(a).cross(d.Sub(b))
	if normal.dot(l.camera.origin.Sub(a)) > 0 || normal.dot(l.camera.origin.Sub(c)) > 0 {
		l.polygon(colour, soft, a, b, c, d)
	}
}

// outside returns a bit for each plane that a point is beyond: the viewport's four, and then the near one.
func (l *lens) outside(p Vec) (planes uint) {
	for i := range l.bounds {
		if p.dot(l.bounds[i]) < 0 {
			planes |= 1 << i
		}
	}
	if p.Z < nearest {
		planes |= 1 << len(l.bounds)
	}
	return planes
}

// finish clips and projects the polygon in l.corners.
func (l *lens) finish(colour flat.Colour, count int) {
	someOutside, allOutside := uint(0), uint(math.MaxUint)
	for i := range count {
		planes := l.outside(l.corners[i].Vec)
		someOutside |= planes
		allOutside &= planes
	}
	if allOutside != 0 {
		return
	}
	if someOutside != 0 {
		count = l.cut(count, Vec{Z: 1}, nearest)
		for i := range l.bounds {
			if someOutside>>i&1 != 0 {
				count = l.cut(count, l.bounds[i], 0)
			}
		}
	}
	if count < 3 {
		return
	}
	soft := flat.Hard
	for i := range count {
		l.projected[i] = l.project(l.corners[i].Vec)
		if l.corners[i].soft {
			soft |= 1 << i
		}
	}
	l.out.Polygon(colour, soft, l.projected[:count]...)
}

// cut keeps the part of the polygon that is at least offset along normal, and returns its number of corners.
func (l *lens) cut(count int, normal Vec, offset float64) int {
	kept := l.spare[:0]
	for i, from := range l.corners[:count] {
		to := l.corners[(i+1)%count]
		fromInside, toInside := from.dot(normal)-offset, to.dot(normal)-offset
		if fromInside >= 0 {
			kept = append(kept, from)
		}
		if (fromInside >= 0) != (toInside >= 0) {
			// The edge that runs along the cut is hard.
			crossing := from.towards(to.Vec, fromInside/(fromInside-toInside))
			kept = append(kept, corner{crossing, from.soft && fromInside < 0})
		}
	}
	return copy(l.corners[:], kept)
}

// project returns where a point in the camera's axes is in the picture.
func (l *lens) project(p Vec) flat.Point {
	if l.engine != nil {
		return l.engine.project(p)
	}
	scale := l.focal / p.Z
	return flat.Pt(l.centreX+p.X*scale, l.centreY-p.Y*scale)
}
