package gametest

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/bbc"
)

// Pitch returns the lowest strong frequency in some sound, from 30 Hz to 3 kHz. It returns 0 for silence.
func Pitch(samples []int16) float64 {
	const (
		lowest, highest = 30, 3000
		step            = 1.004 // the ratio of each frequency that is tried to the one before
	)
	var frequencies, powers []float64
	for hertz := float64(lowest); hertz < highest; hertz *= step {
		frequencies = append(frequencies, hertz)
		powers = append(powers, powerAt(samples, hertz))
	}
	strong := slices.Max(powers) / 4
	i := slices.IndexFunc(powers, func(power float64) bool { return power > strong })
	if i < 0 {
		return 0
	}
	// Climb to the top of the first strong peak.
	for i+1 < len(powers) && powers[i+1] > powers[i] {
		i++
	}
	return frequencies[i]
}

// powerAt returns the power of one frequency in some sound. It sums a Fourier term over each quarter of a
// second separately, so that a pitch that wanders a little still counts.
func powerAt(samples []int16, hertz float64) float64 {
	const window = bbc.SampleRate / 4
	rotation := cmplx.Rect(1, 2*math.Pi*hertz/bbc.SampleRate)
	power := 0.0
	for at := 0; at+window <= len(samples); at += window {
		var sum complex128
		for _, s := range samples[at : at+window] {
			sum = sum*rotation + complex(float64(s), 0)
		}
		power += real(sum)*real(sum) + imag(sum)*imag(sum)
	}
	return power
}
