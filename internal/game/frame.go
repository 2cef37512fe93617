package game

import (
	"math"
	"time"
)

// These variables matter only to a view of the game. They are the same in both releases.
const (
	addrPitch         = 0x0D   // signed, in scanlines
	addrCarFraction   = 0x62B1 // 256ths of a unit, for x, y and z
	addrLift          = 0x62F0 // signed: how far the throttle or the brake has tipped the nose
	addrQualifying    = 0x5F3B // bit 7 in practice, when there are no other cars
	addrScreenSection = 0x4F43 // blankScreen until the first picture has been drawn

	// These have an entry for each car, in 256ths.
	addrThroughSegment = 0x0164
	addrAcrossRoad     = 0x0178 // from the right verge to the left

	blankScreen = 0xFE
)

// Lights is what the start lights show.
type Lights uint8

// The start lights' stages, in order.
const (
	NoLights Lights = iota
	LightsOff
	LightsBlue
	LightsGreen
)

// RivalPlace is where another car is on the road. It is small, since a view keeps thousands of frames.
type RivalPlace struct {
	Driver, Section, Segment byte
	// Through and Across are in 256ths: of its segment, and of the way from the right verge to the left.
	Through, Across byte
}

// Frame is all that a view needs of one driving loop. At the head of a loop, it is what the engine has
// just drawn.
type Frame struct {
	Cycle uint64
	Loop  int
	Car   Car
	// X and Z are the car's position with its fractions, in the track's units.
	X, Z float64
	// Height is how far the car is above the road, in the track's units of height.
	Height int
	// Pitch is how many scanlines the engine moves its picture down. Lift is the part of that which comes
	// from the throttle, the brake and bumps, and not from the road's slope.
	Pitch, Lift int
	Lights      Lights
	// LapTime is the time since the car crossed the start line. It is negative until the car has.
	LapTime time.Duration
	// LapStart is what the game's clock said at that crossing.
	LapStart time.Duration

	Rivals     [Cars - 1]RivalPlace
	RivalCount int
}

// OnTrack reports whether the screen shows the track, and not a menu or nothing.
func (t Telemetry) OnTrack() bool {
	if t.progress.loops == 0 || t.machine.Teletext() {
		return false
	}
	return t.engine.Name == Scout || t.machine.Peek(addrScreenSection) != blankScreen
}

// Frame reads the cars. Call it at the head of the driving loop, when none is half moved.
func (t Telemetry) Frame() Frame {
	const heightScale = 4
	peek := t.machine.Peek
	f := Frame{Cycle: t.machine.Cycles(), Loop: t.progress.loops, Car: t.Car(), LapTime: -1}
	if t.engine.Name == Scout {
		t.readScoutCar(&f)
		return f
	}
	f.X = float64(f.Car.Position.X) + float64(peek(addrCarFraction))/256
	f.Z = float64(f.Car.Position.Z) + float64(peek(addrCarFraction+2))/256
	f.Height = heightScale * int(peek(addrHeight))
	f.Pitch = int(int8(peek(addrPitch)))
	f.Lift = int(int8(peek(addrLift))) + int(int8(peek(addrBumps)))
	f.Lights = t.lights()
	if started, begun := t.LapStart(); begun {
		f.LapStart = started
		f.LapTime = t.Clock() - started
	}
	if t.topBit(addrQualifying) {
		return f
	}
	for car := range uint16(Cars) {
		if car == t.player() || f.RivalCount == len(f.Rivals) {
			continue
		}
		place := t.place(car)
		f.Rivals[f.RivalCount] = RivalPlace{
			Driver:  byte(car),
			Section: byte(place.Section),
			Segment: byte(place.Segment),
			Through: peek(addrThroughSegment + car),
			Across:  peek(addrAcrossRoad + car),
		}
		f.RivalCount++
	}
	return f
}

// lights reads the counter that runs the start of a race.
func (t Telemetry) lights() Lights {
	const waitingForMotor, firstBlue = 128, 191
	switch count := t.machine.Peek(addrLights); {
	case !t.Racing() || count == 0:
		return NoLights
	case count < waitingForMotor:
		return LightsGreen
	case count == waitingForMotor || count > firstBlue:
		return LightsOff
	default:
		return LightsBlue
	}
}

// RPM returns what the rev counter shows.
func (c Car) RPM() float64 {
	// The needle goes three quarters of a step for each unit, and 152 steps would be 12,000 rpm.
	const rpmPerUnit = 0.75 * 12000 / 152
	return float64(c.Revs) * rpmPerUnit
}

// Course returns the direction in which the car is moving, in radians clockwise from north.
func (c Car) Course() float64 { return c.Heading + math.Atan2(c.Sideways, c.Forward) }
