package roms_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/roms"
)

// voice is what one channel of the sound chip has been told.
type voice struct{ volume, period int }

// ear follows the bytes written to the sound chip.
type ear struct {
	host
	voices  [4]voice // by the operating system's numbering
	latched byte
}

func listen(t *testing.T, os []byte) *ear {
	t.Helper()
	e := &ear{host: start(t, os)}
	// Give every channel a known pitch, and start just after a tick.
	for channel := range 4 {
		e.sound(channel, 0, 1, 1)
	}
	e.hear(10)
	return e
}

func (e *ear) sound(channel, amplitude, pitch, duration int) {
	e.word(7, byte(channel), byte(channel>>8), byte(amplitude), byte(amplitude>>8), byte(pitch), 0, byte(duration), 0)
}

// hear gives what can be heard after each of the next ticks.
func (e *ear) hear(ticks int) (heard [][4]voice) {
	const portB, portA, timerHigh, soundOn = 0xFE40, 0xFE4F, 0xFE45, 0
	for len(heard) < ticks {
		latch, timer := e.Peek(portB)&0x0F, e.Peek(timerHigh)
		e.Step()
		if latch != soundOn && e.Peek(portB)&0x0F == soundOn {
			e.write(e.Peek(portA))
		}
		if timer == 0x18 && e.Peek(timerHigh) == 0x17 { // 4 ms after the tick
			audible := e.voices
			for i, v := range audible {
				if v.volume == 0 {
					audible[i] = voice{}
				}
			}
			heard = append(heard, audible)
		}
	}
	return heard
}

func (e *ear) write(value byte) {
	if value&0x80 != 0 {
		e.latched = value
	}
	switch v := &e.voices[3-e.latched>>5&3]; {
	case e.latched&0x10 != 0:
		v.volume = 15 - int(value&15)
	case value&0x80 != 0:
		v.period = v.period&^15 | int(value&15)
	default:
		v.period = v.period&15 | int(value&63)<<4
	}
}

// The User Guide: pitch 53 is middle C, 48 steps make an octave, and a duration
// counts twentieths of a second.
func TestNotesAreQueuedAndInTune(t *testing.T) {
	e := listen(t, roms.OS().Code)
	e.sound(1, -15, 53, 2)
	e.sound(1, -5, 101, 1)
	heard := e.hear(16)
	assert.InEpsilon(t, 261.6, 125_000.0/float64(heard[0][1].period), 0.025)
	assert.Equal(t, voice{15, heard[0][1].period}, heard[8][1])
	assert.Equal(t, voice{5, heard[0][1].period / 2}, heard[10][1])
	assert.Zero(t, heard[15][1])
}

func TestEnvelopeShapesANote(t *testing.T) {
	e := listen(t, roms.OS().Code)
	e.word(8, 1, 0x81, 48, 0, 0, 1, 0, 0, 64, 0xF0, 0, 0xE0, 126, 96)
	e.sound(2, 1, 53, 2)
	var volumes []int
	heard := e.hear(14)
	for _, voices := range heard {
		volumes = append(volumes, voices[2].volume)
	}
	assert.Equal(t, []int{8, 15, 13, 12, 12, 12, 12, 12, 12, 8, 4, 0, 0, 0}, volumes)
	assert.InEpsilon(t, 2*261.6, 125_000.0/float64(heard[0][2].period), 0.025, "an octave up")
}

func compareWithAcorn(t *testing.T, play func(e *ear) [][4]voice) {
	t.Helper()
	want, got := play(listen(t, gametest.OS120(t))), play(listen(t, roms.OS().Code))
	for i := range want {
		require.Equal(t, want[i], got[i], "tick %d", i)
	}
}

func TestEveryPitchAndVolumeIsAcorns(t *testing.T) {
	compareWithAcorn(t, func(e *ear) (heard [][4]voice) {
		for pitch := range 256 {
			for channel := range 4 {
				e.sound(0x10+channel, -1-pitch%15, pitch, 255)
			}
			heard = append(heard, e.hear(1)...)
		}
		return heard
	})
}

func TestRevsOwnSoundsAreAcorns(t *testing.T) {
	compareWithAcorn(t, func(e *ear) (heard [][4]voice) {
		e.word(8, 1, 1, 2, 0xFE, 0xFA, 4, 1, 1, 10, 0, 0, 0, 72, 0) // the tyres' squeal
		for pitch := 130; pitch < 134; pitch++ {
			e.sound(0x13, 1, pitch, 255)
			heard = append(heard, e.hear(5*pitch-645)...)
		}
		e.call(osbyte, 21, 7, 0)
		e.sound(0x10, -10, 6, 4) // a crash
		e.print("\x07")
		return append(heard, e.hear(40)...)
	})
}

func TestRandomEnvelopesAreAcorns(t *testing.T) {
	for seed := range uint64(25) {
		compareWithAcorn(t, func(e *ear) [][4]voice {
			random := rand.New(rand.NewPCG(seed, 0))
			n := func(low, high int) byte { return byte(low + random.IntN(high-low+1)) }
			peak := n(60, 126)
			e.word(8, 2, n(1, 3)|n(0, 1)<<7, n(-9, 9), n(-9, 9), n(-9, 9), n(1, 5), n(1, 5), n(1, 5),
				n(10, 127), n(-30, -1), n(-3, 0), n(-40, -5), peak, n(30, int(peak)))
			e.sound(1, 2, int(n(0, 255)), int(n(2, 8)))
			e.sound(1, 2, int(n(0, 255)), int(n(1, 4)))
			e.sound(0x1001, 0, 0, 2) // hold
			return e.hear(100)
		})
	}
}

func TestChordsStartTogether(t *testing.T) {
	e := listen(t, roms.OS().Code)
	e.sound(0x201, -15, 53, 4)
	e.sound(0x202, -15, 69, 4)
	assert.Zero(t, e.hear(5)[4], "two wait for a third")
	e.sound(0x203, -15, 81, 4)
	for _, v := range e.hear(2)[1][1:] {
		assert.Equal(t, 15, v.volume)
	}
}
