// Package sound is the SN76489: three square waves and a noise source.
//
// Time is counted in 2 MHz cycles; the chip's counters step every eighth. It
// reaches the same state whether or not a [Synth] is listening.
//
// Not emulated: the time that the chip takes to accept a byte.
package sound

import (
	"fmt"

	"github.com/revs-emu/revs/internal/base/wire"
)

const (
	cyclesPerCount = 8
	noiseChannel   = 3
	silent         = 15
)

// The fields of a byte written to the chip.
const (
	writeLatch  = 0x80 // bits 4 to 6 choose a register and bits 0 to 3 are data
	writeVolume = 0x10
)

// The fields of the noise register.
const (
	noiseRate  = 0x03 // 3 follows the third tone
	noiseWhite = 0x04
)

// The shift register has 15 bits, so periodic noise is a fifteenth of its
// clock. That makes the pitch of Revs' exhaust note.
const (
	shiftBits = 15
	shiftSeed = 1 << (shiftBits - 1)
)

// levels gives the height of the wave at each attenuation, 2 dB apart.
var levels = [16]int32{6000, 4766, 3786, 3007, 2389, 1897, 1507, 1197, 951, 755, 600, 477, 379, 301, 239, 0}

type channel struct {
	period      uint16 // for noise, the noise register
	attenuation byte
	high        bool   // the flip-flop that the counter toggles
	toggle      uint64 // when the counter next runs out
}

// Chip is the chip's state.
type Chip struct {
	now      uint64
	channels [4]channel
	shift    uint16
	latched  byte
}

// New gives a silent chip.
func New() Chip {
	quiet := channel{attenuation: silent, toggle: cyclesPerCount}
	return Chip{channels: [4]channel{quiet, quiet, quiet, quiet}, shift: shiftSeed}
}

// Write gives the chip a byte, at the time it has been run to. out may be nil.
func (c *Chip) Write(value byte, out *Synth) {
	if value&writeLatch != 0 {
		c.latched = value
	}
	n := int(c.latched >> 5 & 3)
	ch, before := &c.channels[n], c.level(n)
	switch {
	case c.latched&writeVolume != 0:
		ch.attenuation = value & 0x0F
	case n == noiseChannel:
		ch.period, c.shift = uint16(value&(noiseRate|noiseWhite)), shiftSeed
	case value&writeLatch != 0:
		ch.period = ch.period&0x3F0 | uint16(value&0x0F)
	default:
		ch.period = ch.period&0x00F | uint16(value&0x3F)<<4
	}
	if out != nil {
		out.step(c.now, c.level(n)-before)
	}
}

// level is a channel's output.
func (c *Chip) level(n int) int32 {
	ch := &c.channels[n]
	if n == noiseChannel && c.shift&1 != 0 || n != noiseChannel && ch.high {
		return levels[ch.attenuation]
	}
	return 0
}

// halfPeriod is the time between a channel's toggles.
func (c *Chip) halfPeriod(n int) uint64 {
	period := c.channels[n].period
	if n == noiseChannel {
		if period&noiseRate == noiseRate {
			return c.halfPeriod(noiseChannel - 1)
		}
		period = 0x10 << (period & noiseRate)
	}
	if period == 0 {
		period = 0x400
	}
	return uint64(period) * cyclesPerCount
}

// Skip brings the chip up to the cycle now, unheard.
func (c *Chip) Skip(now uint64) {
	for n := range c.channels {
		c.skipChannel(n, now)
	}
	c.now = now
}

// Play brings the chip up to the cycle now, and appends the samples that
// completes.
func (c *Chip) Play(now uint64, out *Synth, samples []int16) []int16 {
	for c.now < now {
		end := min(now, c.now+longestStretch)
		for n := range c.channels {
			ch := &c.channels[n]
			for ch.attenuation != silent && ch.toggle <= end {
				at, before := ch.toggle, c.level(n)
				c.skipChannel(n, at)
				out.step(at, c.level(n)-before)
			}
		}
		samples = out.drain(c.now, end, samples)
		c.Skip(end)
	}
	return samples
}

func (c *Chip) skipChannel(n int, now uint64) {
	ch := &c.channels[n]
	if ch.toggle > now {
		return
	}
	half := c.halfPeriod(n)
	toggles := (now-ch.toggle)/half + 1
	ch.toggle += toggles * half
	ch.high = ch.high != (toggles%2 == 1)
	if n == noiseChannel { // it shifts on each rising edge
		if ch.high {
			toggles++
		}
		c.shiftNoise(toggles / 2)
	}
}

func (c *Chip) shiftNoise(times uint64) {
	taps, repeat := uint16(0), uint64(shiftBits)
	if c.channels[noiseChannel].period&noiseWhite != 0 {
		taps, repeat = 1, 1<<shiftBits-1
	}
	for range times % repeat {
		c.shift = c.shift>>1 | (c.shift^c.shift>>1&taps)&1<<(shiftBits-1)
	}
}

func (c *Chip) String() (text string) {
	for n, ch := range c.channels {
		text += fmt.Sprintf("%s %03X at -%d dB", [...]string{"tones", ",", ",", ", noise"}[n], ch.period, 2*ch.attenuation)
	}
	return text
}

// Code stores or loads the state, as it is on a cycle.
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
