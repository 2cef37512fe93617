// Package adc is the µPD7002 analogue-to-digital converter, which reads the
// joysticks. Time is counted in 2 MHz cycles. An input is sampled when its
// conversion ends.
package adc

import (
	"math"

	"github.com/revs-emu/revs/internal/base/wire"
)

// The registers.
const (
	regControl = iota
	regHigh
	registerMask = 3
)

// The bits of the control and status register.
const (
	channelMask   = 0x03
	controlMask   = 0x0F
	controlLong   = 0x08 // twelve bits in 10 ms, not eight in 4 ms
	statusTopBits = 0x30 // the result's two highest
	statusIdle    = 0x40
	statusNotDone = 0x80
)

const (
	shortCycles = 8_000
	longCycles  = 20_000
	centre      = 0x8000
	never       = math.MaxUint64
)

// ADC is the chip's state.
type ADC struct {
	// Inputs are the four voltages, from 0 to &FFFF.
	Inputs  [4]uint16
	control byte
	result  uint16
	done    uint64
}

// New gives an idle converter with both joysticks centred.
func New() ADC { return ADC{Inputs: [4]uint16{centre, centre, centre, centre}, done: never} }

// Busy says whether a conversion is under way. It is the level of the
// end-of-conversion pin.
func (a *ADC) Busy() bool { return a.done != never }

// Done is the cycle on which the conversion under way ends.
func (a *ADC) Done() uint64 { return a.done }

// Sync brings the chip up to the cycle now.
func (a *ADC) Sync(now uint64) {
	if now >= a.done {
		a.result, a.done = a.Inputs[a.control&channelMask]&0xFFF0, never
	}
}

// Write writes a register. Writing the control register starts a conversion.
func (a *ADC) Write(reg, value byte, now uint64) {
	if reg&registerMask != regControl {
		return
	}
	a.control, a.done = value&controlMask, now+shortCycles
	if value&controlLong != 0 {
		a.done = now + longCycles
	}
}

// Read reads a register, with no side effects.
func (a *ADC) Read(reg byte) byte {
	switch reg & registerMask {
	case regControl:
		if a.Busy() {
			return a.control | statusNotDone
		}
		return a.control | statusIdle | byte(a.result>>10)&statusTopBits
	case regHigh:
		return byte(a.result >> 8)
	default:
		return byte(a.result)
	}
}

// Code stores or loads the state.
func (a *ADC) Code(c *wire.Coder) {
	wire.Numbers(c, &a.Inputs[0], &a.Inputs[1], &a.Inputs[2], &a.Inputs[3], &a.result)
	wire.Numbers(c, &a.control)
	wire.Numbers(c, &a.done)
}
