package gametest

import (
	"math"

	"github.com/revs-emu/revs/bbc"
)

// SteerKeys are the keys that Steer uses.
const SteerKeys = "tsq\tl; "

// Steer decides which keys a slow and simple driver would hold for the next
// sixteenth of a second. It aims at the middle of the road a little way ahead,
// and starts the car again after a crash. step counts the calls.
func Steer(m *bbc.Machine, step int) map[rune]bool {
	const (
		yawHigh, segmentIndex, revs, gear, motor, speed = 0x0B, 0x22, 0x3C, 0x40, 0x61, 0x63
		carLow, carHigh, wheelLow, wheelHigh            = 0x6280, 0x6283, 0x62A2, 0x62A5
		roadLow, roadHigh, outerVerge, ring             = 0x900, 0xA00, 0x78, 120
		neutral, lookAhead, cruise                      = 1, 8, 45
	)
	word := func(low, high uint16) int16 { return int16(m.Peek(high))<<8 | int16(m.Peek(low)) }
	ahead := func(axis uint16) (sum float64) {
		at := (uint16(m.Peek(segmentIndex))+3*lookAhead)%ring + axis
		for _, verge := range []uint16{0, outerVerge} {
			sum += float64(word(roadLow+verge+at, roadHigh+verge+at) - word(carLow+axis, carHigh+axis))
		}
		return sum
	}
	bearing := math.Remainder(math.Atan2(ahead(0), ahead(2))*128/math.Pi-float64(m.Peek(yawHigh)), 256)
	wheel := float64(m.Peek(wheelHigh))
	if m.Peek(wheelLow)&1 != 0 { // the sign
		wheel = -wheel
	}
	turn := 1.5*bearing - wheel
	running, tap := m.Peek(motor) != 0, step%6 < 3
	return map[rune]bool{
		't': !running, 's': running && float64(m.Peek(speed)) < cruise-math.Abs(bearing),
		'q':  running && tap && m.Peek(gear) <= neutral+1 && m.Peek(revs) > 100+35*(m.Peek(gear)-neutral),
		'\t': !running && tap && m.Peek(gear) > neutral,
		'l':  turn < -2, ';': turn > 2, ' ': math.Abs(turn) > 4,
	}
}
