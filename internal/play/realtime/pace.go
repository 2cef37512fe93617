package realtime

import (
	"time"

	"github.com/revs-emu/revs/bbc"
)

const (
	// longestCatchUp is the most lost time that is made up. After a longer
	// stall the game goes on from where it was, and does not race.
	longestCatchUp = 100 * time.Millisecond

	// The sound waiting to be played is held near soundTarget, which is enough
	// to ride out the host's scheduling, and is never allowed past soundLimit.
	soundTarget = bbc.SampleRate * 30 / 1000 * soundSlack
	soundLimit  = bbc.SampleRate * 52 / 1000 * soundSlack

	// mostTrim is the most by which the machine's speed is changed to follow
	// the sound device's clock. It does not change the pitch.
	mostTrim = 0.005
	// trimSettling is the time over which the queue's length is averaged.
	trimSettling = time.Second / 2
)

// pacer turns the host's time into the machine's.
type pacer struct {
	last   time.Time
	owed   float64 // the fraction of a cycle left over
	excess float64 // how far the sound queue is over its target on average, as a share of the target
}

// elapsed returns the time since it was last called, but no more than is to be made up.
func (p *pacer) elapsed(now time.Time) (elapsed time.Duration) {
	if !p.last.IsZero() {
		elapsed = min(now.Sub(p.last), longestCatchUp)
	}
	p.last = now
	return elapsed
}

// due returns the cycles to run now. queued is the number of samples waiting to be played,
// or soundTarget if there is no sound.
func (p *pacer) due(now time.Time, queued int) uint64 {
	elapsed := p.elapsed(now)
	excess := float64(queued-soundTarget) / soundTarget
	p.excess += (excess - p.excess) * float64(elapsed) / float64(trimSettling)
	// The trim is at its limit when the queue is a quarter too long or too short.
	trim := max(-mostTrim, min(mostTrim, -4*mostTrim*p.excess))
	p.owed += elapsed.Seconds() * bbc.ClockRate * (1 + trim)
	cycles := uint64(p.owed)
	p.owed -= float64(cycles)
	return cycles
}

var silence [soundTarget]int16

// feed gives a speaker new samples. An empty queue is first filled to its
// target, so that one gap is heard and not a crackle of them.
func feed(speaker Speaker, samples []int16) {
	queued := speaker.Queued()
	if queued == 0 && len(samples) > 0 {
		queued = max(soundTarget-len(samples), 0)
		speaker.Play(silence[:queued])
	}
	room := max(soundLimit-queued, 0)
	speaker.Play(samples[max(len(samples)-room, 0):])
}
