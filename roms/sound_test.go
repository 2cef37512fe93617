package roms_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/roms"
)

// The system VIA's registers through which the sound chip is written to, and its timer's high byte.
const systemPortB, systemPortA, systemTimerHigh = 0xFE40, 0xFE4F, 0xFE45

// voice is what one channel of the sound chip has been told.
type voice struct{ volume, period int }

// ear follows the bytes written to the sound chip.
type ear struct {
	host
	voices  [4]voice // by the operating system's numbering
	latched byte
}

// listen starts an operating system, with every channel silent.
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

// sound does what BASIC's SOUND does.
func (e *ear) sound(channel, amplitude, pitch, duration int) {
	e.word(7, byte(channel), byte(channel>>8), byte(amplitude), byte(amplitude>>8), byte(pitch), 0, byte(duration), 0)
}

// hear returns what can be heard after each of the next ticks.
func (e *ear) hear(ticks int) (heard [][4]voice) {
	const latchBits, soundOn = 0x0F, 0
	for len(heard) < ticks {
		latch := e.Peek(systemPortB) & latchBits
		timer := e.Peek(systemTimerHigh)
		e.Step()
		if latch != soundOn && e.Peek(systemPortB)&latchBits == soundOn {
			e.write(e.Peek(systemPortA))
		}
		if timer == 0x18 && e.Peek(systemTimerHigh) == 0x17 { // 4 ms after the tick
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

// write does with a byte what the sound chip would.
func (e *ear) write(value byte) {
	const selectsRegister, volumeRegister = 0x80, 0x10
	if value&selectsRegister != 0 {
		e.latched = value
	}
	v := &e.voices[3-e.latched>>5&3]
	switch {
	case e.latched&volumeRegister != 0:
		v.volume = 15 - int(value&15)
	case value&selectsRegister != 0:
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

// compareWithAcorn checks that something sounds the same under our operating system as under OS 1.20.
func compareWithAcorn(t *testing.T, play func(e *ear) [][4]voice) {
	t.Helper()
	want := play(listen(t, gametest.OS120(t)))
	got := play(listen(t, roms.OS().Code))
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

// tyreEnvelope runs the game until it defines its one envelope, the tyres' squeal, and returns the parameters.
func tyreEnvelope(t *testing.T) []byte {
	t.Helper()
	const defineEnvelope, parameters = 8, 14
	g := gametest.Start(t, game.Acornsoft, "Silverstone", nil)
	g.Menus.Practice()
	g.SetBreakpoint(osword, true)
	for {
		require.False(t, g.Run(30*bbc.ClockRate), "the game never defines an envelope")
		require.Nil(t, g.Fault())
		if r := g.Machine.Registers(); r.A == defineEnvelope {
			return g.Machine.RAM()[int(r.Y)<<8|int(r.X):][:parameters]
		}
		g.Step()
	}
}

func TestRevsOwnSoundsAreAcorns(t *testing.T) {
	squeal := tyreEnvelope(t)
	compareWithAcorn(t, func(e *ear) (heard [][4]voice) {
		e.word(8, squeal...)
		for i := range 4 {
			e.sound(0x13, int(squeal[0]), 130+i, 255)
			heard = append(heard, e.hear(5+5*i)...)
		}
		require.NotZero(t, heard[len(heard)-1][3].volume, "the tyres are heard")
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
