package scene

import (
	"math"

	"github.com/revs-emu/revs/trackfile"
)

// Vec is a place or a direction, in metres.
type Vec struct{ X, Y, Z float64 }

// FromTrack converts a point from a track's units.
func FromTrack(p trackfile.Point) Vec {
	return Vec{
		float64(p.X) * trackfile.MetresPerUnit,
		float64(p.Y) * trackfile.MetresPerHeight,
		float64(p.Z) * trackfile.MetresPerUnit,
	}
}

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return Vec{v.X + w.X, v.Y + w.Y, v.Z + w.Z} }

// Sub returns v - w.
func (v Vec) Sub(w Vec) Vec { return Vec{v.X - w.X, v.Y - w.Y, v.Z - w.Z} }

// Times returns v multiplied by a number.
func (v Vec) Times(n float64) Vec { return Vec{v.X * n, v.Y * n, v.Z * n} }

// Length returns the length of v.
func (v Vec) Length() float64 { return math.Sqrt(v.dot(v)) }

// Yaw returns the direction of v as seen from above.
func (v Vec) Yaw() float64 { return math.Atan2(v.X, v.Z) }

func (v Vec) dot(w Vec) float64 { return v.X*w.X + v.Y*w.Y + v.Z*w.Z }

func (v Vec) cross(w Vec) Vec {
	return Vec{v.Y*w.Z - v.Z*w.Y, v.Z*w.X - v.X*w.Z, v.X*w.Y - v.Y*w.X}
}

// unit returns v scaled to a length of 1, or zero if v has no length.
func (v Vec) unit() Vec { return v.Times(1 / max(v.Length(), 1e-9)) }

// level returns v with no height.
func (v Vec) level() Vec { return Vec{v.X, 0, v.Z} }

func (v Vec) raised(by float64) Vec { return Vec{v.X, v.Y + by, v.Z} }

// towards returns the point that is a share of the way from v to w.
func (v Vec) towards(w Vec, share float64) Vec { return v.Add(w.Sub(v).Times(share)) }

// Pose is where something is and how it faces. A positive pitch raises its nose.
type Pose struct {
	At         Vec
	Yaw, Pitch float64
}

// axes is a system of coordinates: its origin and its three directions, measured in another system.
type axes struct{ origin, right, up, forward Vec }

func (p Pose) axes() axes {
	sinYaw, cosYaw := math.Sincos(p.Yaw)
	sinPitch, cosPitch := math.Sincos(p.Pitch)
	return axes{
		origin:  p.At,
		right:   Vec{cosYaw, 0, -sinYaw},
		up:      Vec{-sinYaw * sinPitch, cosPitch, -cosYaw * sinPitch},
		forward: Vec{sinYaw * cosPitch, sinPitch, cosYaw * cosPitch},
	}
}

// turnIn returns a direction as it is measured along these axes.
func (a *axes) turnIn(d Vec) Vec { return Vec{d.dot(a.right), d.dot(a.up), d.dot(a.forward)} }

// in returns a point as it is measured in these axes.
func (a *axes) in(p Vec) Vec { return a.turnIn(p.Sub(a.origin)) }

// out is the reverse of in.
func (a *axes) out(p Vec) Vec {
	return a.origin.Add(a.right.Times(p.X)).Add(a.up.Times(p.Y)).Add(a.forward.Times(p.Z))
}

// axesIn returns other axes as they are measured in these.
func (a *axes) axesIn(other axes) axes {
	return axes{a.in(other.origin), a.turnIn(other.right), a.turnIn(other.up), a.turnIn(other.forward)}
}

func clamp(x, low, high float64) float64 { return max(low, min(x, high)) }

// ramp goes from 0 to 1 as x goes from start to end, which may be the lower of the two.
func ramp(x, start, end float64) float64 { return clamp((x-start)/(end-start), 0, 1) }

// chance returns a number from 0 to 1 that looks random, and is always the same for the same two numbers.
func chance(a, b int) float64 {
	h := uint32(a)*0x9E3779B1 + uint32(b)*0x85EBCA77 + 0x165667B1
	h = (h ^ h>>15) * 0x2C1B3C6D
	h = (h ^ h>>12) * 0x297A2D39
	return float64(h^h>>15) / (1 << 32)
}

// noise returns a number from 0 to 1 that wanders smoothly, changing over about one unit of x or y.
func noise(x, y float64) float64 {
	ease := func(t float64) float64 { return t * t * (3 - 2*t) }
	column, row := int(math.Floor(x)), int(math.Floor(y))
	across, down := ease(x-float64(column)), ease(y-float64(row))
	top := chance(column, row)*(1-across) + chance(column+1, row)*across
	bottom := chance(column, row+1)*(1-across) + chance(column+1, row+1)*across
	return top*(1-down) + bottom*down
}
