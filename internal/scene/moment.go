package scene

import (
	"github.com/revs-emu/revs/internal/scene/flat"
)

// MostRivals is the number of other cars in a race.
const MostRivals = 19

// Car is a car at one moment. Its pose is that of the point under its driver's eyes.
type Car struct {
	Pose
	// Airborne is how far it is above the ground. The pose includes this.
	Airborne float64
	// Steer is the front wheels' angle. Right is positive.
	Steer float64
	// Travelled is any measure of its distance, in metres, by which its wheels go round.
	Travelled float64
	// Driver is the engine's number for a rival, which decides its colours.
	Driver int
}

// Lights is what the start lights show.
type Lights uint8

// The start lights' stages, in order. They are not shown on the screen outside the start of a race.
const (
	NoLights Lights = iota
	LightsOff
	LightsBlue
	LightsGreen
)

func (l Lights) colour() flat.Colour {
	switch l {
	case LightsBlue:
		return flat.RGB(0x3C8CFF)
	case LightsGreen:
		return flat.RGB(0x30F060)
	default:
		return flat.RGB(0x34363E)
	}
}

// Figure is something that is shown with a label, such as a lap time.
type Figure struct{ Label, Value string }

// Board is the words over the picture.
type Board struct {
	// Figures go in the top left corner, and Neighbours, who are the drivers ahead and behind, in the top right.
	Figures, Neighbours []Figure
	// Message is shown large, in the middle.
	Message string
}

// Moment is all that moves, as it is at one instant.
type Moment struct {
	Player Car
	// Along is how many segments round the lap the player is.
	Along float64
	// Trailing is the way that the player has lately been going. The chase camera follows that, and not the
	// way that the car points, so that it does not whirl round in a spin.
	Trailing Pose

	Rivals     [MostRivals]Car
	RivalCount int
	Ghost      Car
	HasGhost   bool

	// HasMotor is false for scout's car, which has a speed but no revs or gear.
	HasMotor bool
	RPM, KPH float64
	// Gear is -1 for reverse and 0 for neutral.
	Gear   int
	Lights Lights
	Board  Board
}
