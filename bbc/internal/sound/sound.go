// Package sound is the SN76489: three square waves and a noise source.
//
// Time is counted in 2 MHz cycles, and the chip's counters step on every eighth.
// Each channel holds the time of its next toggle, so the chip does no work
// between toggles. [Chip.Skip] moves it on in silence. [Chip.Play] moves it on and
// sends each change of level to a [Synth] (synth.go), which makes the samples.
// Both reach the same state. Start reading at [Chip.Write].
//
// Not emulated: the time that the chip takes to accept a byte.
package sound

import (
	"fmt"

	"github.com/revs-emu/revs/internal/base/wire"
)

const (
	cyclesPerCount = 8
	noiseChannel   = 3  // channels 0 to 2 are the tones
	silent         = 15 // the greatest attenuation
)

// The fields of a byte written to the chip.
const (
	writeLatch    = 0x80 // bits 4 to 6 choose a register and bits 0 to 3 are data
	writeVolume   = 0x10 // the register is a channel's attenuation, and not its period
	writeData     = 0x0F // an attenuation, or the low four bits of a period
	writeHighData = 0x3F // without writeLatch, the high six bits of a period
)

// A tone's period has ten bits, which are written in two parts.
const (
	periodLow     = 0x00F
	periodHigh    = 0x3F0
	longestPeriod = 0x400 // what a period of 0 stands for
	fastestNoise  = 0x10  // the period of the noise at rate 0
)

// The fields of the noise register.
const (
	noiseRate  = 0x03 // rates 0 to 2 are fixed, and rate 3 follows the third tone
	noiseWhite = 0x04
)

// The shift register has 15 bits, so periodic noise has a fifteenth of the frequency
// of its clock. The pitch of the exhaust note in Revs depends on this.
const (
	shiftBits = 15
	shiftSeed = 1 << (shiftBits - 1)
)

// levels holds the height of the wave at each attenuation, 2 dB apart.
var levels = [16]int32{6000, 4766, 3786, 3007, 2389, 1897, 1507, 1197, 951, 755, 600, 477, 379, 301, 239, 0}

type channel struct {
	period      uint16 // for noise, the noise register
	attenuation byte
	high        bool   // the flip-flop that the counter toggles
	toggle      uint64 // when the counter next runs out
}

// Chip is the chip's state.
type Chip struct {
	now      uint64 // the cycle that the chip has been brought up to
	channels [4]channel
	shift    uint16 // the noise channel's shift register
	latched  byte   // the latest byte that chose a register
}

// New returns a silent chip.
func New() Chip {
	quiet := channel{attenuation: silent, toggle: cyclesPerCount}
	return Chip{channels: [4]channel{quiet, quiet, quiet, quiet}, shift: shiftSeed}
}

// Write writes a byte to the chip, at the cycle that it has been brought up to.
// Any change of level goes to out, unless out is nil.
func (c *Chip) Write(value byte, out *Synth) {
	if value&writeLatch != 0 {
		c.latched = value
	}
	n := int(c.latched >> 5 & 3)
	ch := &c.channels[n]
	before := c.level(n)
	switch {
	case c.latched&writeVolume != 0:
		ch.attenuation = value & writeData
	case n == noiseChannel:
		ch.period = uint16(value & (noiseRate | noiseWhite))
		c.shift = shiftSeed
	case value&writeLatch != 0:
		ch.period = ch.period&periodHigh | uint16(value&writeData)
	default:
		ch.period = ch.period&periodLow | uint16(value&writeHighData)<<4
	}
	if out != nil {
		out.step(c.now, c.level(n)-before)
	}
}

// level returns the output of channel n.
func (c *Chip) level(n int) int32 {
	ch := &c.channels[n]
	if n == noiseChannel && c.shift&1 != 0 || n != noiseChannel && ch.high {
		return levels[ch.attenuation]
	}
	return 0
}

// halfPeriod returns the number of cycles between toggles of channel n.
func (c *Chip) halfPeriod(n int) uint64 {
	period := c.channels[n].period
	if n == noiseChannel {
		if period&noiseRate == noiseRate {
			return c.halfPeriod(noiseChannel - 1)
		}
		period = fastestNoise << (period & noiseRate)
	}
	if period == 0 {
		period = longestPeriod
	}
	return uint64(period) * cyclesPerCount
}

// Skip brings the chip up to the cycle now without making samples.
func (c *Chip) Skip(now uint64) {
	for n := range c.channels {
		c.skipChannel(n, now)
	}
	c.now = now
}

// Play brings the chip up to the cycle now. It appends the samples that are
// complete by then to samples, and returns the result.
func (c *Chip) Play(now uint64, out *Synth, samples []int16) []int16 {
	for c.now < now {
		end := min(now, c.now+longestStretch)
		for n := range c.channels {
			ch := &c.channels[n]
			for ch.attenuation != silent && ch.toggle <= end {
				at := ch.toggle
				before := c.level(n)
				c.skipChannel(n, at)
				out.step(at, c.level(n)-before)
			}
		}
		samples = out.drain(c.now, end, samples)
		c.Skip(end)
	}
	return samples
}

// skipChannel makes all the toggles of channel n up to the cycle now.
func (c *Chip) skipChannel(n int, now uint64) {
	ch := &c.channels[n]
	if ch.toggle > now {
		return
	}
	half := c.halfPeriod(n)
	toggles := (now-ch.toggle)/half + 1
	ch.toggle += toggles * half
	ch.high = ch.high != (toggles%2 == 1) // an odd number of toggles flips it
	if n == noiseChannel {
		// The noise shifts on each rising edge. That is half the toggles, rounded up if the last one rose.
		if ch.high {
			toggles++
		}
		c.shiftNoise(toggles / 2)
	}
}

// shiftNoise shifts the noise register the given number of times. Periodic noise
// feeds bit 0 back to the top, and white noise feeds back bit 0 EOR bit 1.
func (c *Chip) shiftNoise(times uint64) {
	white := uint16(0)
	repeat := uint64(shiftBits) // the register is the same again after this many shifts
	if c.channels[noiseChannel].period&noiseWhite != 0 {
		white = 1
		repeat = 1<<shiftBits - 1
	}
	for range times % repeat {
		feedback := (c.shift ^ (c.shift>>1)&white) & 1
		c.shift = c.shift>>1 | feedback<<(shiftBits-1)
	}
}

func (c *Chip) String() string {
	var text [len(c.channels)]string
	for n, ch := range c.channels {
		text[n] = fmt.Sprintf("%03X at -%d dB", ch.period, 2*ch.attenuation)
	}
	return fmt.Sprintf("tones %s, %s, %s, noise %s", text[0], text[1], text[2], text[noiseChannel])
}

// Code stores or loads the state. now is the machine's cycle count, which the chip's own must be near.
func (c *Chip) Code(w *wire.Coder, now uint64) {
	wire.Numbers(w, &c.now)
	wire.Numbers(w, &c.shift)
	wire.Numbers(w, &c.latched)
	w.Near(c.now, now)
	for n := range c.channels {
		ch := &c.channels[n]
		wire.Numbers(w, &ch.period)
		wire.Numbers(w, &ch.attenuation)
		wire.Numbers(w, &ch.toggle)
		w.Flags(&ch.high)
		w.Require(ch.attenuation <= silent && ch.toggle >= c.now)
	}
}
