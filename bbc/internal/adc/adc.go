// Package adc is the µPD7002 analogue-to-digital converter, which reads the
// joysticks.
//
// [ADC.Write] starts a conversion, and the chip then holds only the time at which
// it will end. Call [ADC.Sync] by the cycle that [ADC.Done] returns. Time is
// counted in 2 MHz cycles.
//
// An input is sampled when its conversion ends. There is no noise, and a short
// conversion is as precise as a long one.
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
	controlLong   = 0x08 // asks for twelve bits in 10 ms, instead of eight in 4 ms
	statusTopBits = 0x30 // the two highest bits of the result
	statusIdle    = 0x40
	statusNotDone = 0x80
)

const (
	shortCycles = 8_000
	longCycles  = 20_000
	resultMask  = 0xFFF0 // a result has twelve bits
	centre      = 0x8000
	never       = math.MaxUint64
)

// ADC is the chip's state.
type ADC struct {
	// Inputs are the four voltages, from 0 to &FFFF.
	Inputs  [4]uint16
	control byte
	result  uint16
	done    uint64 // the cycle on which the conversion ends, or never
}

// New returns an idle converter with both joysticks centred.
func New() ADC { return ADC{Inputs: [4]uint16{centre, centre, centre, centre}, done: never} }

// Busy reports whether a conversion is under way. It is the level of the
// end-of-conversion pin.
func (a *ADC) Busy() bool { return a.done != never }

// Done returns the cycle on which the conversion under way ends. If there is
// none, it returns a cycle that never comes.
func (a *ADC) Done() uint64 { return a.done }

// Sync brings the chip up to the cycle now.
func (a *ADC) Sync(now uint64) {
	if now >= a.done {
		a.result = a.Inputs[a.control&channelMask] & resultMask
		a.done = never
	}
}

// Write writes a register. Writing the control register starts a conversion.
func (a *ADC) Write(reg, value byte, now uint64) {
	if reg&registerMask != regControl {
		return
	}
	a.control = value & controlMask
	a.done = now + shortCycles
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
