package game_test

import (
	"encoding/binary"
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/wav"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// record runs for some seconds, and returns the sound.
func record(g gametest.Game, seconds float64) (samples []int16) {
	g.Machine.OnSound(func(more []int16) { samples = append(samples, more...) })
	g.Wait(seconds)
	g.Machine.OnSound(nil)
	return samples[bbc.SampleRate/20:] // once the filter has settled
}

// loudness returns the root mean square of some samples.
func loudness(samples []int16) float64 {
	sum := 0.0
	for _, s := range samples {
		sum += float64(s) * float64(s)
	}
	return math.Sqrt(sum / float64(len(samples)))
}

func TestVolumeKeys(t *testing.T) {
	forEachRelease(t, "Silverstone", func(t *testing.T, g gametest.Game) {
		assert.Zero(t, loudness(record(g.Practice(), 0.5)), "the motor is off")
		g.StartMotor()
		g.Wait(3)
		normal := loudness(record(g, 1))
		g.Hold(0.8, bbc.KeyShift, bbc.KeyF4)
		assert.Less(t, loudness(record(g, 1)), normal*0.7)
		g.Hold(2, bbc.KeyShift, bbc.KeyF5)
		assert.Greater(t, loudness(record(g, 1)), normal*1.5)
		g.Hold(0.3, bbc.KeyShift, bbc.KeyCopy)
		assert.Less(t, loudness(record(g, 1)), 1.0, "a pause is silent")
	})
}

// pitches records the motor to a WAV file as it idles, as it picks up and flat
// out, and reads the pitch of each back from the file.
func pitches(t *testing.T, g gametest.Game) (hertz []float64, revs []byte) {
	t.Helper()
	g.Practice().StartMotor()
	g.Wait(4)
	path := filepath.Join(t.TempDir(), "motor.wav")
	file, err := os.Create(path)
	require.NoError(t, err)
	recording := wav.NewWriter(file, bbc.SampleRate)
	g.Machine.OnSound(recording.Add)
	g.Wait(4)
	revs = append(revs, g.Telemetry.Car().Revs)
	// Only the joystick can open the throttle part of the way.
	g.Hold(0.5, bbc.KeyShift, bbc.KeyF2)
	for _, pedal := range []uint16{0xB000, 0xFFFF} {
		g.Machine.SetAnalogue(1, pedal)
		g.Wait(8)
		revs = append(revs, g.Telemetry.Car().Revs)
	}
	require.NoError(t, errors.Join(recording.Close(), file.Close()))

	data, err := os.ReadFile(path)
	require.NoError(t, err)
	samples := make([]int16, binary.LittleEndian.Uint32(data[40:])/2)
	_, err = binary.Decode(data[44:], binary.LittleEndian, samples)
	require.NoError(t, err)
	for _, end := range []int{4, 12, 20} {
		hertz = append(hertz, gametest.Pitch(samples[(end-3)*bbc.SampleRate:end*bbc.SampleRate]))
	}
	return hertz, revs
}

func TestThePitchRisesWithTheRevsAsUnderAcornsOS(t *testing.T) {
	t.Parallel()
	ours, revs := pitches(t, gametest.Start(t, game.Acornsoft, "Silverstone", nil))
	acorns, _ := pitches(t, gametest.Start(t, game.Acornsoft, "Silverstone", gametest.OS120(t)))
	t.Logf("revs %v: %.1f Hz, and %.1f Hz under OS 1.20", revs, ours, acorns)
	assert.IsIncreasing(t, revs)
	assert.IsIncreasing(t, ours)
	assert.InEpsilonSlice(t, acorns, ours, 0.03, "half a semitone; the game makes the revs wander at random")
}
