package sound

import (
	"math"
	"sync"
)

// SampleRate is the number of samples in an emulated second.
const SampleRate = 48000

const (
	// A cycle is exactly 3/125 of a sample, so a step can fall at any of 125 phases within a sample.
	phasesPerCycle = 3
	phases         = 125

	taps       = 32  // the number of samples over which a step is spread
	kernelBits = 14  // the filter's weights are fixed-point numbers with this many bits of fraction
	ringSize   = 256 // a uint8 index wraps round the ring by itself
	// longestStretch is the most cycles that fit between two drains.
	longestStretch = (ringSize - taps - 2) * phases / phasesPerCycle
	// leakBits sets the high-pass filter that stands for the amplifier's
	// coupling capacitor: about 15 Hz.
	leakBits = 9
)

// Synth turns the chip's steps into samples without aliasing: each step is
// added as the response of a low-pass filter to it, at its exact time. Its
// arithmetic is in integers, so that every host makes the same samples.
type Synth struct {
	changes [ringSize]int32 // the change of level at each sample still to come, indexed by sample number
	level   int32           // the running total of the changes
}

// kernel returns the filter's weights for each phase: a Blackman-windowed sinc that
// sums to exactly 1<<kernelBits. A test checks the table's CRC, in case floating
// point differs between hosts.
var kernel = sync.OnceValue(func() *[phases][taps]int32 {
	const cutoff = 0.40 // of the sample rate
	k := new([phases][taps]int32)
	for phase := range k {
		rest := int32(1 << kernelBits)
		for i := range taps {
			t := float64(i+1-taps/2) - (float64(phase)+0.5)/phases
			window := 0.42 + 0.5*math.Cos(2*math.Pi*t/taps) + 0.08*math.Cos(4*math.Pi*t/taps)
			sinc := math.Sin(2*math.Pi*cutoff*t) / (math.Pi * t)
			k[phase][i] = int32(math.Round(sinc * window * (1 << kernelBits)))
			rest -= k[phase][i]
		}
		k[phase][taps/2-1] += rest // the middle weight takes up the rounding error
	}
	return k
})

// sampleAt returns the number of the sample in which a cycle falls.
func sampleAt(cycle uint64) uint64 { return cycle * phasesPerCycle / phases }

// step adds a change of level that happens on the given cycle.
func (s *Synth) step(cycle uint64, by int32) {
	if by == 0 {
		return
	}
	first := uint8(sampleAt(cycle))
	for i, weight := range &kernel()[cycle*phasesPerCycle%phases] {
		s.changes[first+uint8(i)] += by * weight
	}
}

// drain appends the samples between the cycles from and to. No later step can change them.
func (s *Synth) drain(from, to uint64, samples []int16) []int16 {
	for n, end := sampleAt(from), sampleAt(to); n < end; n++ {
		s.level += s.changes[uint8(n)] - s.level>>leakBits
		s.changes[uint8(n)] = 0
		samples = append(samples, int16(max(min(s.level>>kernelBits, math.MaxInt16), math.MinInt16)))
	}
	return samples
}
