package motion

import (
	"math"
	"slices"
	"sort"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
)

// sample is a frame, with what has been worked out from the frames before it.
type sample struct {
	game.Frame
	// cut says that the sample does not follow on from the one before.
	cut bool
	// atFence says that the car has crashed here. Only the future has such a sample, since no loop starts with it.
	atFence bool

	// On the even clock, the sample's loop starts at cycle start and lasts for period. usual is the
	// average of the real loops' lengths.
	start, period, usual float64

	// lapLoop counts the loops since the start line. It is negative before the car has crossed that.
	lapLoop int
	// travelled is in the track's units, since the cut.
	travelled float64
	// lift is the frame's, with its whole steps smoothed away. trailing is the chase camera's yaw.
	lift, trailing float64
}

const (
	// longestLoop is the most cycles from one frame to the next without a cut.
	longestLoop = bbc.ClockRate * 3 / 10
	// longestMove is the most that the car can move in one loop, in the track's units.
	longestMove = 600
)

// step returns how far the car has gone from one frame to another.
func step(from, to *game.Frame) float64 {
	const span = 1 << 16 // The engine's coordinates wrap round.
	return math.Hypot(math.Remainder(to.X-from.X, span), math.Remainder(to.Z-from.Z, span))
}

func follows(before, f *game.Frame) bool {
	return f.Loop == before.Loop+1 && f.Cycle-before.Cycle <= longestLoop && step(before, f) <= longestMove
}

// turn returns the angle from one direction to another, by the shorter way.
func turn(from, to float64) float64 { return math.Remainder(to-from, 2*math.Pi) }

// timeline is the samples of a session, in order.
type timeline struct {
	samples []sample
	// firstPeriod is a guess at a loop's length, for use until there has been one.
	firstPeriod float64
	// clockPerLoop is the seconds that the game's clock gains in an average loop.
	clockPerLoop float64
}

func newTimeline(c game.Config) timeline {
	const tick = 0.09
	t := timeline{firstPeriod: 0.095 * bbc.ClockRate, clockPerLoop: tick}
	if adjustment := c.Track.Settings().TimerAdjust; adjustment != game.TimerOff {
		t.clockPerLoop += tick / (float64(adjustment) + 1)
	}
	if c.Engine.Name == game.Scout {
		t.firstPeriod = bbc.ClockRate / 50
	}
	return t
}

// firstSample returns the sample for a frame that has none before it.
func (t *timeline) firstSample(f game.Frame) sample {
	s := sample{Frame: f, cut: true, start: float64(f.Cycle), period: t.firstPeriod, usual: t.firstPeriod}
	s.lift = float64(f.Lift)
	s.trailing = f.Car.Heading
	s.lapLoop = -1
	if f.LapTime >= 0 {
		s.lapLoop = int(math.Round(f.LapTime.Seconds() / t.clockPerLoop))
	}
	return s
}

// nextSample returns the sample for a frame that follows on from another.
func nextSample(before *sample, f game.Frame) sample {
	s := sample{Frame: f, start: before.start + before.period}
	s.period, s.usual = evenPeriod(before, float64(f.Cycle), s.start)
	s.travelled = before.travelled + math.Copysign(step(&before.Frame, &f), f.Car.Forward)

	const liftSeconds, trailingSeconds = 0.3, 0.16 // the time that each takes to make most of a change
	seconds := before.period / bbc.ClockRate
	s.lift = before.lift + (float64(f.Lift)-before.lift)*(1-math.Exp(-seconds/liftSeconds))
	s.trailing = before.trailing + turn(before.trailing, chaseYaw(f.Car))*(1-math.Exp(-seconds/trailingSeconds))

	switch {
	case f.LapTime < 0:
		s.lapLoop = -1
	case f.LapTime < before.LapTime || before.LapTime < 0:
		s.lapLoop = 0
	default:
		s.lapLoop = before.lapLoop + 1
	}
	return s
}

// evenPeriod chooses the length of a loop on the even clock. The loop really starts at cycle, and on the
// even clock at start. The length is the recent average, changed just enough to close the gap in time.
func evenPeriod(before *sample, cycle, start float64) (period, usual float64) {
	// A small gap is closed gently, and a large one firmly, such as opens when the traffic clears.
	const averaging, gently, firmly = 0.15, 0.1, 0.3
	usual = before.usual + averaging*(cycle-float64(before.Cycle)-before.usual)
	gap := cycle - start
	closing := gently + firmly*math.Abs(gap)/usual
	return max(usual+closing*gap, usual/2), usual
}

// chaseYaw returns the direction that the chase camera should turn to: the way that the car points, unless
// it is sliding at speed.
func chaseYaw(car game.Car) float64 {
	const slow, fast = 10, 30 // in the track's units a loop
	if car.Gear < 0 {
		return car.Heading
	}
	share := max(0, min((math.Hypot(car.Forward, car.Sideways)-slow)/(fast-slow), 1))
	return car.Heading + share*turn(car.Heading, car.Course())
}

// sampleAfter returns the sample for a frame, which may or may not follow on from another. before may be nil.
func (t *timeline) sampleAfter(before *sample, f game.Frame) sample {
	if before != nil && follows(&before.Frame, &f) {
		return nextSample(before, f)
	}
	return t.firstSample(f)
}

func (t *timeline) last() *sample {
	if len(t.samples) == 0 {
		return nil
	}
	return &t.samples[len(t.samples)-1]
}

// add adds the frame of a loop. After going back in time, a frame may be known already, and then those
// after it are kept. If it is different, they are dropped.
func (t *timeline) add(f game.Frame) {
	i := sort.Search(len(t.samples), func(i int) bool { return t.samples[i].Cycle >= f.Cycle })
	if i < len(t.samples) && t.samples[i].Frame == f {
		return
	}
	t.samples = t.samples[:i]
	t.samples = append(t.samples, t.sampleAfter(t.last(), f))
	t.forgetOld()
}

// forgetOld keeps a little more than can be rewound. It drops samples a batch at a time, which is cheaper.
func (t *timeline) forgetOld() {
	const kept, batch = 330 * bbc.ClockRate, 10 * bbc.ClockRate
	now := t.last().Cycle
	if now-t.samples[0].Cycle > kept+batch {
		first := sort.Search(len(t.samples), func(i int) bool { return now-t.samples[i].Cycle <= kept })
		t.samples = slices.Delete(t.samples, 0, first)
	}
}

// forgetAfter drops the samples that are later than a cycle.
func (t *timeline) forgetAfter(cycle uint64) {
	for len(t.samples) > 0 && t.last().Cycle > cycle {
		t.samples = t.samples[:len(t.samples)-1]
	}
}

// blendAtCycle returns the instant at a cycle of the even clock. There must be at least one sample.
func blendAtCycle(samples []sample, cycle float64) blend {
	after := sort.Search(len(samples), func(i int) bool { return samples[i].start > cycle })
	i := max(after-1, 0)
	return blendAt(samples, i, progressAt(samples, i, cycle))
}

// progressAt returns how far the loop of sample i has gone at a cycle of the even clock, from 0 to 1.
// The loop starts at the pace of the one before and eases into its own, so even the clock's pace never jumps.
func progressAt(samples []sample, i int, cycle float64) float64 {
	s := &samples[i]
	share := max(0, min((cycle-s.start)/s.period, 1))
	if s.cut || i == 0 {
		return share
	}
	extraPace := s.period/samples[i-1].period - 1
	return share + extraPace*share*(1-share)*(1-share)
}

// blend is an instant, as three samples in a row and the weight of each.
type blend struct {
	samples [3]*sample
	weights [3]float64
	// progress is how far the middle sample's loop has gone, from 0 to 1.
	progress float64
}

// blendAt returns the instant that is some way through the loop of sample i. With nothing before that
// sample the car eases away from it, and with nothing after it the car eases to a stop.
func blendAt(samples []sample, i int, t float64) blend {
	now := &samples[i]
	b := blend{samples: [3]*sample{now, now, now}, progress: t}
	if !now.cut && i > 0 {
		b.samples[0] = &samples[i-1]
	}
	if i+1 < len(samples) && !samples[i+1].cut {
		b.samples[2] = &samples[i+1]
	}
	b.weights = [3]float64{(1 - t) * (1 - t) / 2, 0.5 + t - t*t, t * t / 2}
	return b
}

// middle returns the sample whose loop is under way.
func (b *blend) middle() *sample { return b.samples[1] }

// number blends a number.
func (b *blend) number(of func(*sample) float64) (sum float64) {
	for i, s := range b.samples {
		sum += b.weights[i] * of(s)
	}
	return sum
}

// cyclic blends a number that goes round, such as an angle.
func (b *blend) cyclic(span float64, of func(*sample) float64) float64 {
	middle := of(b.middle())
	return middle + b.number(func(s *sample) float64 { return math.Remainder(of(s)-middle, span) })
}
