package scene

import (
	"github.com/revs-emu/revs/internal/scene/flat"
)

// The colours keep to the game's own: a blue sky, green grass, a dark road, and red, white and yellow.
var (
	zenith   = flat.RGB(0x1446D8)
	midSky   = flat.RGB(0x4C94F0)
	lowSky   = flat.RGB(0xC4E2F8)
	haze     = flat.RGB(0x9CC6BC)
	farHills = flat.RGB(0x8DB6D6)
	lowHills = flat.RGB(0x7DB0A8)

	grass    = flat.RGB(0x44A936)
	meadow   = flat.RGB(0x74B53C)
	leaves   = flat.RGB(0x1F7A33)
	needles  = flat.RGB(0x17603A)
	bark     = flat.RGB(0x4A3826)
	tarmac   = flat.RGB(0x50535C)
	concrete = flat.RGB(0xB9BEC4)

	white  = flat.RGB(0xF6F6F2)
	black  = flat.RGB(0x16171B)
	red    = flat.RGB(0xE0231C)
	blue   = flat.RGB(0x1C48C8)
	yellow = flat.RGB(0xFFD23F)
	cyan   = flat.RGB(0x4CD8FF)
	steel  = flat.RGB(0x8A909A)
	rubber = flat.RGB(0x1D1E22)
)

// sun points towards the sun.
var sun = Vec{-0.45, 0.75, -0.5}.unit()

// lightOn returns how brightly a surface is lit, given its normal and the direction of the sun.
func lightOn(normal, sun Vec) float64 {
	const sky, fromAbove, direct, least = 0.82, 0.07, 0.21, 0.74
	return max(sky+fromAbove*normal.Y+direct*normal.dot(sun), least)
}

// farthest is how far anything on the ground can be seen.
const farthest = 900

// air is what the distance does to a colour: it adds haze, and at the limit of sight fades it away.
type air struct{ haze, opacity float64 }

func (s sight) airAt(distance float64) air {
	const halfHazed = 1100
	return air{haze: distance / (distance + halfHazed), opacity: ramp(distance, s.reach, 0.85*s.reach)}
}

func (a air) tint(c flat.Colour) flat.Colour {
	tinted := c.Mix(haze, a.haze)
	tinted.A = c.A * float32(a.opacity)
	return tinted
}
