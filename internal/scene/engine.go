package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// The engine's picture. Its projection is cylindrical: a column is a bearing, and a row is a gradient.
const (
	EngineWidth  = 640
	EngineHeight = 416

	engineCentreX, engineCentreY = 312, 200
	engineColumnsPerRadian       = 12.8 * 180 / math.Pi
	engineRowsPerGradient        = 512
	engineRowsPerScanline        = 2
)

// EngineEye is the engine's own camera. It lets the scene be compared with the engine's picture.
type EngineEye struct {
	At  Vec
	Yaw float64
	// Pitch is the number of scanlines by which the engine moves its picture down.
	Pitch int
}

// Project returns where the engine would draw a point.
func (e *EngineEye) Project(p Vec) flat.Point {
	camera := Pose{At: e.At, Yaw: e.Yaw}.axes()
	return e.project(camera.in(p))
}

// project does so for a point in the camera's axes.
func (e *EngineEye) project(p Vec) flat.Point {
	column := engineCentreX + engineColumnsPerRadian*p.Yaw()
	row := engineCentreY - engineRowsPerGradient*p.Y/p.level().Length() + float64(engineRowsPerScanline*e.Pitch)
	return flat.Pt(column, row)
}

// DrawAsEngine draws the road and its grass, and nothing else, with the engine's own projection.
func (r *Renderer) DrawAsEngine(out *flat.List, eye EngineEye) {
	const wideFocal = 400 // This lens takes in more than the engine's picture does, so nothing is clipped.
	out.Reset(EngineWidth, EngineHeight)
	out.Band(0, EngineWidth, 0, EngineHeight, grass, grass)
	r.lens = lens{out: out, engine: &eye}
	r.lens.aim(Pose{At: eye.At, Yaw: eye.Yaw}.axes(), wideFocal, viewport{0, 0, EngineWidth, EngineHeight}, 0.5)
	r.sight = sight{reach: farthest, coarseness: 1}
	r.queue = r.queue[:0]
	r.queueRoad()
	r.drawQueue(nil)
}
