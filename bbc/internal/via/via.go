// Package via is the MOS 6522 Versatile Interface Adapter: two ports, four
// control lines and two timers.
//
// Time is counted in 2 MHz cycles, two to a tick of the chip's clock, and ticks
// end on odd cycles. The timers are kept as the times at which they will next
// expire, so the chip costs nothing between accesses. Call [VIA.Sync] before
// anything else, and again by the time that [VIA.NextInterrupt] names.
//
// via.go has the registers, ports and control lines, and timers.go has the
// timers. Start reading at [VIA.Write].
//
// Not emulated: shifting by the shift register, and CA2 and CB2 as outputs.
package via

import (
	"fmt"

	"github.com/revs-emu/revs/internal/base/wire"
)

// The registers.
const (
	regORB = iota
	regORA
	regDDRB
	regDDRA
	regT1CL
	regT1CH
	regT1LL
	regT1LH
	regT2CL
	regT2CH
	regSR
	regACR
	regPCR
	regIFR
	regIER
	regORANoHandshake
	registerMask = 0x0F
)

// Line is a control input, named by its bit in the interrupt registers.
type Line byte

// The control inputs.
const (
	CA2 Line = 0x01
	CA1 Line = 0x02
	CB2 Line = 0x08
	CB1 Line = 0x10
)

// The other bits of the interrupt registers.
const (
	intT2  = 0x20
	intT1  = 0x40
	intAny = 0x80 // in IFR, some enabled flag is set; in a write to IER, set the other bits instead of clearing them
)

// The bits of the auxiliary control register.
const (
	acrLatchA    = 0x01
	acrLatchB    = 0x02
	acrT2Pulses  = 0x20
	acrT1FreeRun = 0x40
	acrT1ToPB7   = 0x80
)

// The bits of each port's half of the peripheral control register.
const (
	pcrC1Rising      = 0x1
	pcrC2Independent = 0x2
	pcrC2Rising      = 0x4
	pcrC2Output      = 0x8
)

// The pins of port B that the timers use.
const (
	pb6 = 0x40 // timer 2 can count pulses on it
	pb7 = 0x80 // timer 1 can drive it
)

// Port is one of the two 8-bit ports.
type Port struct {
	output, direction, latched byte
	// PulledLow has a bit set for each pin that something outside holds low.
	PulledLow byte
}

// Pins returns the levels on the port's pins. Inputs float high.
func (p *Port) Pins() byte { return (p.output | ^p.direction) &^ p.PulledLow }

// VIA is the chip's state.
type VIA struct {
	A, B                   Port
	sr, acr, pcr, ifr, ier byte
	lines                  Line // the control inputs that are high
	timers
}

// New returns the chip as it is at power-on.
func New() VIA { return VIA{timers: newTimers()} }

// IRQ reports whether the chip is asking for an interrupt.
func (v *VIA) IRQ() bool { return v.ifr&v.ier != 0 }

// SetLine sets the level on a control input. If that makes the edge that the
// peripheral control register selects, it sets the line's interrupt flag.
func (v *VIA) SetLine(line Line, high bool) {
	if high == (v.lines&line != 0) {
		return
	}
	v.lines ^= line
	control := v.pcr
	if line == CB1 || line == CB2 {
		control >>= 4
	}
	active := high == (control&pcrC1Rising != 0)
	if line == CA2 || line == CB2 {
		active = high == (control&pcrC2Rising != 0) && control&pcrC2Output == 0
	}
	if !active {
		return
	}
	v.ifr |= byte(line)
	switch line {
	case CA1:
		v.A.latched = v.A.Pins()
	case CB1:
		v.B.latched = v.B.Pins()
	}
}

// acknowledge clears the flags of a port's control lines if reg is that port's
// output register. Both reading and writing the register do this.
func (v *VIA) acknowledge(reg byte) {
	c1, c2, control := CA1, CA2, v.pcr
	if reg == regORB {
		c1, c2, control = CB1, CB2, v.pcr>>4
	} else if reg != regORA {
		return
	}
	v.ifr &^= byte(c1)
	if control&(pcrC2Output|pcrC2Independent) != pcrC2Independent {
		v.ifr &^= byte(c2)
	}
}

// clearFlags clears interrupt flags. A timer that expires on this very tick
// sets its flag again.
func (v *VIA) clearFlags(flags byte) { v.ifr &^= flags &^ v.expiring }

// Read reads a register.
func (v *VIA) Read(reg byte) byte {
	reg &= registerMask
	v.acknowledge(reg)
	switch reg {
	case regT1CL:
		v.clearFlags(intT1)
	case regT2CL:
		v.clearFlags(intT2)
	}
	return v.Peek(reg)
}

// Peek returns what Read would, without its side effects.
func (v *VIA) Peek(reg byte) byte {
	switch reg & registerMask {
	case regORB:
		return v.readPortB()
	case regDDRB:
		return v.B.direction
	case regDDRA:
		return v.A.direction
	case regT1CL:
		return byte(v.t1.count(v.now))
	case regT1CH:
		return byte(v.t1.count(v.now) >> 8)
	case regT1LL:
		return byte(v.t1.latch)
	case regT1LH:
		return byte(v.t1.latch >> 8)
	case regT2CL:
		return byte(v.countT2())
	case regT2CH:
		return byte(v.countT2() >> 8)
	case regSR:
		return v.sr
	case regACR:
		return v.acr
	case regPCR:
		return v.pcr
	case regIFR:
		if v.IRQ() {
			return v.ifr | intAny
		}
		return v.ifr
	case regIER:
		return v.ier | intAny
	default: // port A reads as its pins, even those that are outputs
		if v.acr&acrLatchA != 0 {
			return v.A.latched
		}
		return v.A.Pins()
	}
}

// readPortB returns the output register for pins that are outputs, and the levels of the others.
func (v *VIA) readPortB() byte {
	inputs := v.B.Pins()
	if v.acr&acrLatchB != 0 {
		inputs = v.B.latched
	}
	value := v.B.output&v.B.direction | inputs&^v.B.direction
	if v.acr&acrT1ToPB7 != 0 { // whatever the pin's direction
		value = value&^pb7 | v.t1Output
	}
	return value
}

// DecidesTiming reports whether writing a register can change what [VIA.NextInterrupt] returns.
func DecidesTiming(reg byte) bool {
	reg &= registerMask
	return reg >= regT1CL && reg <= regACR || reg == regIER
}

// Write writes a register.
func (v *VIA) Write(reg, value byte) {
	reg &= registerMask
	v.acknowledge(reg)
	pinsB := v.B.Pins()
	switch reg {
	case regORB:
		v.B.output = value
	case regORA, regORANoHandshake:
		v.A.output = value
	case regDDRB:
		v.B.direction = value
	case regDDRA:
		v.A.direction = value
	case regT1CL, regT1LL:
		v.t1.setLatchLow(value)
	case regT1LH:
		v.t1.setLatchHigh(value)
		v.clearFlags(intT1)
	case regT1CH:
		v.t1.start(value, v.now)
		v.t1Output = 0
		v.clearFlags(intT1)
	case regT2CL:
		v.t2.setLatchLow(value)
	case regT2CH:
		v.t2.start(value, v.now)
		v.pulsesLeft = v.t2.latch
		v.clearFlags(intT2)
	case regSR:
		v.sr = value
	case regACR:
		v.setTimerModes(value)
	case regPCR:
		v.pcr = value
	case regIFR:
		v.clearFlags(value)
	case regIER:
		if value&intAny != 0 {
			v.ier |= value &^ intAny
		} else {
			v.ier &^= value
		}
	}
	if fallen := pinsB &^ v.B.Pins(); fallen&pb6 != 0 {
		v.countPulse()
	}
}

func (v *VIA) String() string {
	return fmt.Sprintf("A %02X, B %02X, T1 %04X (latch %04X), T2 %04X, ACR %02X, PCR %02X, IFR %02X, IER %02X",
		v.A.Pins(), v.B.Pins(), v.t1.count(v.now), v.t1.latch, v.countT2(), v.acr, v.pcr, v.ifr, v.ier)
}

// Code stores or loads the state. The chip must be up to date at the cycle now.
func (v *VIA) Code(c *wire.Coder, now uint64) {
	for _, p := range []*Port{&v.A, &v.B} {
		wire.Numbers(c, &p.output, &p.direction, &p.latched, &p.PulledLow)
	}
	wire.Numbers(c, &v.sr, &v.acr, &v.pcr, &v.ifr, &v.ier, &v.t1Output, &v.expiring)
	wire.Numbers(c, &v.lines)
	wire.Numbers(c, &v.t1.latch, &v.t2.latch, &v.pulsesLeft)
	wire.Numbers(c, &v.now, &v.t1.expiry, &v.t2.expiry)
	c.Flags(&v.t1.armed, &v.t2.armed)
	c.Require(v.now == now && v.t1.expiry >= now)
}
