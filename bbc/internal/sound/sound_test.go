package sound

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const second = 2_000_000

// play writes some bytes to a new chip, lets it settle for a second, and returns the next second of sound.
func play(writes ...byte) []int16 {
	chip, synth := New(), new(Synth)
	for _, value := range writes {
		chip.Write(value, synth)
	}
	return chip.Play(2*second, synth, nil)[SampleRate:]
}

// strength returns the amplitude at one frequency, through a Hann window.
func strength(samples []int16, hertz float64) float64 {
	var sum complex128
	for i, s := range samples {
		window := 1 - math.Cos(2*math.Pi*float64(i)/float64(len(samples)))
		sum += cmplx.Rect(float64(s)*window, 2*math.Pi*hertz*float64(i)/SampleRate)
	}
	return 2 * cmplx.Abs(sum) / float64(len(samples))
}

// The data sheet: f = 4 MHz / 32n, and each step of attenuation is 2 dB.
func TestPitchAndVolume(t *testing.T) {
	const hertz = 4e6 / 32 / 0x11C
	loudest := strength(play(0x8C, 0x11, 0x90), hertz)
	assert.InEpsilon(t, float64(levels[0])*2/math.Pi, loudest, 0.01, "a square wave's fundamental")
	for attenuation := range byte(silent) {
		decibels := 20 * math.Log10(strength(play(0x8C, 0x11, 0x90|attenuation), hertz)/loudest)
		assert.InDelta(t, -2*float64(attenuation), decibels, 0.1)
	}
	require.Len(t, play(0x8C, 0x11, 0x9F), SampleRate)
	assert.Equal(t, make([]int16, SampleRate), play(0x8C, 0x11, 0x9F))
}

func TestHighNotesDoNotAlias(t *testing.T) {
	const hertz = 4e6 / 32 / 18 // 6.9 kHz
	samples := play(0x82, 0x01, 0x90)
	for _, harmonic := range []float64{5, 7, 9, 11} {
		alias := math.Abs(math.Remainder(harmonic*hertz, SampleRate))
		assert.Less(t, strength(samples, alias), strength(samples, hertz)/3000, "harmonic %v", harmonic)
	}
}

func TestPeriodicNoiseIsAFifteenthOfTheThirdTone(t *testing.T) {
	const tone = 4e6 / 32 / 80
	samples := play(0xC0, 0x05, 0xE3, 0xF0)
	assert.Greater(t, strength(samples, tone/15), 100*strength(samples, tone/16))
	assert.Greater(t, strength(samples, tone/15), float64(levels[0])/10)
}

func TestWhiteNoiseUsesTheWholeShiftRegister(t *testing.T) {
	chip := New()
	chip.Write(0xE4, nil)
	seen := map[uint16]bool{}
	for !seen[chip.shift] {
		seen[chip.shift] = true
		chip.shiftNoise(1)
	}
	assert.Len(t, seen, 1<<15-1)
}

func TestEveryHostMakesTheSameKernel(t *testing.T) {
	table, err := binary.Append(nil, binary.LittleEndian, kernel())
	require.NoError(t, err)
	assert.Equal(t, uint32(0x67479B8F), crc32.ChecksumIEEE(table))
}
