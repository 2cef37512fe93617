package realtime

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// device is a sound card with a clock of its own, which takes samples in blocks.
type device struct {
	rate         float64 // samples a second; 0 if there is no card
	queued       int
	wanted       float64
	gaps, queues int // blocks that it could not fill; the longest queue
}

func (d *device) Play(samples []int16) {
	d.queued += len(samples)
	d.queues = max(d.queues, d.queued)
}

func (d *device) Queued() int   { return d.queued }
func (d *device) Working() bool { return d.rate > 0 }

func (d *device) pass(elapsed time.Duration) {
	const block = 576
	d.wanted += elapsed.Seconds() * d.rate
	for ; d.wanted >= block; d.wanted -= block {
		d.queued -= block
		if d.queued < 0 {
			d.queued = 0
			d.gaps++
		}
	}
}

// rig is a player on a pretend clock.
type rig struct {
	*Player
	device *device
	now    time.Time
}

func newRig(g gametest.Game, rate float64) *rig {
	r := &rig{device: &device{rate: rate}, now: time.Unix(1, 0)}
	r.Player = New(g.Session, r.device, nil, nil)
	r.Advance(r.now)
	return r
}

// play wakes the player about once in each interval, and gives the emulated seconds that pass.
func (r *rig) play(duration, interval time.Duration) float64 {
	random, start := rand.New(rand.NewPCG(1, 2)), r.session.Cycles()
	for end := r.now.Add(duration); r.now.Before(end); {
		step := min(interval/2+time.Duration(random.Int64N(int64(interval))), end.Sub(r.now))
		r.now = r.now.Add(step)
		r.device.pass(step)
		r.Advance(r.now)
	}
	return float64(r.session.Cycles()-start) / bbc.ClockRate
}

func scout(t *testing.T) gametest.Game {
	return gametest.Start(t, game.Scout, "Pinwheel", nil).Practice()
}

func TestSpeedIsTrueHoweverOftenTheHostWakes(t *testing.T) {
	for _, hertz := range []time.Duration{50, 60, 144, 240} {
		assert.InDelta(t, 5, newRig(scout(t), 0).play(5*time.Second, time.Second/hertz), 0.001, "%d Hz", hertz)
	}
}

func TestSoundNeitherRunsDryNorLags(t *testing.T) {
	for _, clock := range []float64{0.998, 1, 1.002} { // far worse than any real crystal
		r := newRig(scout(t), bbc.SampleRate*clock)
		r.play(time.Second, Slice)
		r.device.gaps = 0
		assert.InEpsilon(t, 30*clock, r.play(30*time.Second, Slice), 0.001)
		assert.Zero(t, r.device.gaps)
		assert.Less(t, r.device.queues, soundLimit, "nothing was dropped")
	}
}

func TestAStallIsNotMadeUpFor(t *testing.T) {
	r := newRig(scout(t), bbc.SampleRate)
	r.play(time.Second, Slice)
	r.now = r.now.Add(time.Minute)
	r.device.pass(time.Minute)
	assert.InDelta(t, 1+longestCatchUp.Seconds(), r.play(time.Second, Slice), 0.02)
	r.device.gaps = 0
	assert.InEpsilon(t, 5, r.play(5*time.Second, Slice), mostTrim)
	assert.Zero(t, r.device.gaps)
	assert.LessOrEqual(t, r.device.queues, soundLimit)
}

func TestTheBriefestTapChangesGear(t *testing.T) {
	r := newRig(gametest.Start(t, game.Acornsoft, "Silverstone", nil).Practice(), 0)
	for gear := 1; gear <= 5; gear++ {
		r.play(time.Duration(300+37*gear)*time.Millisecond, Slice)
		r.Drive(Controls{GearUp: true})
		r.Drive(Controls{})
		r.play(200*time.Millisecond, Slice)
		require.Equal(t, gear, r.session.Telemetry.Car().Gear)
	}
}

func TestKeysAreHeldUntilLetGo(t *testing.T) {
	r := newRig(scout(t), 0)
	r.Drive(Controls{Throttle: 1})
	r.play(time.Second, Slice)
	speed := r.session.Telemetry.Car().Speed
	assert.Greater(t, speed, byte(100))
	r.Drive(Controls{})
	r.play(time.Second, Slice)
	assert.Less(t, r.session.Telemetry.Car().Speed, speed)

	var still picture.Still
	assert.True(t, r.TakeField(&still))
	assert.False(t, r.TakeField(&still))
	assert.Equal(t, []byte{0, 0xFF, 0, 0xFF}, still.AppendRGBA(nil)[len(still.Pix)*4-4:], "grass")
}

func TestFramesAreEvenThoughWakingsAreNot(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, hertz := range []time.Duration{30, 60, 144, 240} {
		var clock FrameClock
		var last time.Time
		interval := time.Second / hertz
		for n := range time.Duration(600) {
			woken := time.Unix(1, 0).Add(n*interval + time.Duration(random.Int64N(int64(3*time.Millisecond))))
			shown := clock.Next(woken)
			require.True(t, shown.After(last))
			require.WithinDuration(t, woken, shown, 5*time.Millisecond)
			if n > 300 {
				require.InDelta(t, interval, shown.Sub(last), float64(400*time.Microsecond), "at %d Hz", hertz)
			}
			last = shown
		}
	}
}

func TestAHeldKeyDoesNotTypeFarAhead(t *testing.T) {
	r := newRig(scout(t), 0)
	for range 100 {
		r.Type('x')
		r.Type('é')
	}
	assert.Equal(t, mostTypedAhead, r.session.Inputs.Typist.Waiting())
	r.play(4*time.Second, Slice)
	for range 100 {
		r.Type('y')
	}
	assert.Equal(t, 12, r.session.Inputs.Typist.Waiting())
}
