package gametest

import (
	"math"

	"github.com/revs-emu/revs/bbc"
)

// SteerKeys are the keys that Steer uses.
const SteerKeys = "tsq\tl; "

// The engine's variables. Steer reads them itself, so that it needs only a machine, and not a session.
const (
	addrYawHigh   = 0x0B // in 256ths of a turn
	addrCarIndex  = 0x22 // the offset of the car's segment in the ring
	addrRevs      = 0x3C
	addrGear      = 0x40 // 0 is reverse and 1 is neutral
	addrMotor     = 0x61
	addrSpeed     = 0x63
	addrCarLow    = 0x6280 // x, y and z
	addrCarHigh   = 0x6283
	addrWheelLow  = 0x62A2 // bit 0 is the sign
	addrWheelHigh = 0x62A5

	// The ring holds x, y and z of the inner verge for 40 segments, and then the same for the outer verge.
	addrRingLow  = 0x900
	addrRingHigh = 0xA00
	ringSize     = 40 * 3
)

// Steer returns the keys that a slow and simple driver would hold for the next sixteenth of a second. The
// driver aims at the middle of the road a little way ahead, and starts the car again after a crash. step
// counts the calls.
func Steer(m *bbc.Machine, step int) map[rune]bool {
	const (
		neutral     = 1
		cruiseSpeed = 45
	)
	bearing := bearingOfRoad(m)
	wheel := float64(m.Peek(addrWheelHigh))
	if m.Peek(addrWheelLow)&1 != 0 {
		wheel = -wheel
	}
	turn := 1.5*bearing - wheel

	running := m.Peek(addrMotor) != 0
	gear := m.Peek(addrGear)
	tooSlow := float64(m.Peek(addrSpeed)) < cruiseSpeed-math.Abs(bearing)
	wantsHigherGear := gear <= neutral+1 && m.Peek(addrRevs) > 100+35*(gear-neutral)
	tap := step%6 < 3 // A gear key must come up between changes.
	return map[rune]bool{
		't':  !running,                          // starter
		's':  running && tooSlow,                // throttle
		'q':  running && tap && wantsHigherGear, // gear up
		'\t': !running && tap && gear > neutral, // gear down
		'l':  turn < -2,                         // left
		';':  turn > 2,                          // right
		' ':  math.Abs(turn) > 4,                // steer harder
	}
}

// bearingOfRoad returns the angle from the car's heading to the middle of the road a little way ahead, in
// 256ths of a turn. Right is positive.
func bearingOfRoad(m *bbc.Machine) float64 {
	const (
		lookAhead = 8 // segments
		x, z      = 0, 2
	)
	word := func(low, high uint16) int16 { return int16(m.Peek(high))<<8 | int16(m.Peek(low)) }
	segment := (uint16(m.Peek(addrCarIndex)) + 3*lookAhead) % ringSize
	// The sum of the vectors to the two verges points at the middle of the road.
	toMiddle := func(axis uint16) float64 {
		car := word(addrCarLow+axis, addrCarHigh+axis)
		inner := word(addrRingLow+segment+axis, addrRingHigh+segment+axis)
		outer := word(addrRingLow+ringSize+segment+axis, addrRingHigh+ringSize+segment+axis)
		return float64(inner-car) + float64(outer-car)
	}
	direction := math.Atan2(toMiddle(x), toMiddle(z)) * 128 / math.Pi
	return math.Remainder(direction-float64(m.Peek(addrYawHigh)), 256)
}
