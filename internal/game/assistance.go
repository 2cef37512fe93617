package game

import "math/cmplx"

// The places in the engine at which driving aids act. They are the same in both releases.
const (
	// AidsPoint is where the car has moved. A joystick that is moved there is sure to have been converted
	// when the next loop reads it, which takes 40 ms.
	AidsPoint = addrControlPoint
	// LeavingPoint is where the game leaves the track for its menus.
	LeavingPoint = addrLeaveTrack
)

const (
	addrGearChange = 0x19   // not zero from a change of gear until the game sees its key released
	addrAssistance = 0x05F8 // bit 7 is set while the Superior engine assists the steering
)

// Movement is how the player's car is about to move. A [Car] has its speeds as they were a loop earlier, and
// at the front wheels.
type Movement struct {
	Forward, Sideways float64 // in units a loop; right is positive
	Yaw               float64 // in radians a loop; clockwise is positive
}

// Movement returns the movement of the centre of the player's car.
func (t Telemetry) Movement() Movement {
	velocity, yaw := t.Motion()
	velocity *= cmplx.Rect(1, -t.Car().Heading)
	return Movement{Forward: real(velocity), Sideways: imag(velocity), Yaw: yaw}
}

// Assisted reports whether the Superior engine's own steering assistance is switched on.
func (t Telemetry) Assisted() bool { return t.engine.Name == Superior && t.topBit(addrAssistance) }

// ChangingGear reports whether the game last saw a gear key held. It makes no further change until it has
// seen that key released.
func (t Telemetry) ChangingGear() bool { return t.machine.Peek(addrGearChange) != 0 }

// Practising reports whether this is practice, which has no other cars.
func (t Telemetry) Practising() bool { return t.topBit(addrQualifying) }
