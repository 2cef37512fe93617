package game

import "github.com/revs-emu/revs/trackfile"

// The places in the engine at which driving aids act. They are the same in both releases.
const (
	// AidsPoint is late in the driving loop, after the cars have moved. A joystick that is moved there has
	// just time to be converted before the next loop reads it.
	AidsPoint = 0x1736
	// LeavingPoint is where the game leaves the track for its menus.
	LeavingPoint = addrLeaveTrack
)

const (
	addrGearChange = 0x19   // not zero from a change of gear until the game sees its key released
	addrAssistance = 0x05F8 // bit 7 is set while the Superior engine assists the steering
)

// Assisted reports whether the Superior engine's own steering assistance is switched on.
func (t Telemetry) Assisted() bool { return t.engine.Name == Superior && t.topBit(addrAssistance) }

// ChangingGear reports whether the game last saw a gear key held. It makes no further change until it has
// seen that key released.
func (t Telemetry) ChangingGear() bool { return t.machine.Peek(addrGearChange) != 0 }

// Obstacle is another car, as something to keep clear of.
type Obstacle struct {
	Place
	// Through is the share of its segment that the car has covered. Across is from 0 at the right verge to
	// 1 at the left.
	Through, Across float64
	Speed           float64 // in units a loop
}

// Obstacles returns the other cars in a race or in qualifying.
func (t Telemetry) Obstacles() []Obstacle {
	const whole = 256.0 // The engine holds these as fractions of a byte, and halves the speed.
	if t.topBit(addrQualifying) {
		return nil
	}
	fraction := func(addr uint16) float64 { return float64(t.machine.Peek(addr)) / whole }
	obstacles := make([]Obstacle, 0, Cars)
	for car := range uint16(Cars) {
		if car != t.player() {
			obstacles = append(obstacles, Obstacle{
				Place:   t.place(car),
				Through: fraction(addrThroughSegment + car),
				Across:  fraction(addrAcrossRoad + car),
				Speed:   2 * trackfile.SegmentLength * fraction(addrRivalSpeeds+car),
			})
		}
	}
	return obstacles
}
