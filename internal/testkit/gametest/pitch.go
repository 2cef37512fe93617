package gametest

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/bbc"
)

// Pitch gives the lowest strong frequency in some sound, from 30 Hz to 3 kHz.
func Pitch(samples []int16) float64 {
	const lowest, highest, step, piece = 30, 3000, 1.004, bbc.SampleRate / 4
	var frequencies, powers []float64
	strongest := 0.0
	for hertz := float64(lowest); hertz < highest; hertz *= step {
		power, turn := 0.0, cmplx.Rect(1, 2*math.Pi*hertz/bbc.SampleRate)
		for at := 0; at+piece <= len(samples); at += piece {
			var sum complex128
			for _, s := range samples[at : at+piece] {
				sum = sum*turn + complex(float64(s), 0)
			}
			power += real(sum)*real(sum) + imag(sum)*imag(sum)
		}
		frequencies, powers = append(frequencies, hertz), append(powers, power)
		strongest = max(strongest, power)
	}
	for i, power := range powers {
		if power > strongest/4 {
			for i+1 < len(powers) && powers[i+1] > powers[i] {
				i++
			}
			return frequencies[i]
		}
	}
	return 0
}
