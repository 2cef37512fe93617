package motion

import (
	"math"

	"github.com/revs-emu/revs/internal/game"
)

// future finds a session's next frames by running a second machine, so the session itself is not touched.
type future struct {
	shadow   *game.Session // made when it is first needed
	snapshot game.Snapshot

	// samples are what was found when the session was in a loop, at a cycle, and wanted were asked for.
	samples []sample
	loop    int
	cycle   uint64
	wanted  int
}

// look returns the samples that are to follow a timeline's, as far as a cycle of the even clock needs.
// It runs the second machine about once in each loop, and from time to time if the loop has stopped.
//
// The first sample is certain once the engine has read the controls. When the even clock is ahead of the
// engine, a second is needed, which supposes that the controls will stay as they are for a moment more.
func (f *future) look(s *game.Session, t *timeline, cycle float64) []sample {
	wanted := 1
	if last := t.last(); last != nil && cycle >= last.start+last.period {
		wanted = 2
	}
	sameLoop := f.shadow != nil && f.loop == s.Loops() && s.Cycles() >= f.cycle
	if sameLoop && wanted <= f.wanted && s.Cycles() < f.cycle+longestLoop {
		return f.samples
	}
	f.loop = s.Loops()
	f.cycle = s.Cycles()
	f.wanted = wanted
	f.copySession(s)

	var first sample
	if !f.runLoop(t, t.last(), &first) {
		// While the loop stands still, what was last found still holds.
		if !sameLoop {
			f.samples = f.samples[:0]
		}
		return f.samples
	}
	f.samples = append(f.samples[:0], first)
	var second sample
	if wanted > 1 && !first.cut && f.runLoop(t, &first, &second) && !second.cut {
		f.samples = append(f.samples, second)
	}
	return f.samples
}

func (f *future) copySession(s *game.Session) {
	if f.shadow == nil {
		f.shadow, _ = game.Start(s.Config) // The session itself was started with the same parts.
		f.shadow.SetBreakpoint(s.Engine.Symbols()["DrivingLoop"], true)
	}
	s.Save(&f.snapshot)
	f.shadow.Restore(&f.snapshot)
}

// runLoop runs the second machine to the end of its loop, and reports whether that gives a sample.
// before is the sample of that loop's start, or nil.
func (f *future) runLoop(t *timeline, before, next *sample) bool {
	s := f.shadow
	loop := s.Loops()
	s.Step() // It may be at the head of the loop now.
	s.Run(s.Cycles() + longestLoop)
	frame := s.Telemetry.Frame()
	switch {
	case s.Fault() != nil:
		return false
	case s.Loops() > loop:
		*next = t.sampleAfter(before, frame)
		return true
	case before != nil && frame.Car.Crashes > before.Car.Crashes:
		*next = crashAfter(before)
		return true
	}
	return false
}

// crashAfter returns the sample of a car that has hit the fence in the loop of another sample. It is worked
// out from that sample alone, since the engine takes the car's variables apart while it shows the crash.
func crashAfter(before *sample) sample {
	frame := before.Frame
	speed := math.Hypot(frame.Car.Forward, frame.Car.Sideways)
	sin, cos := math.Sincos(frame.Car.Course())
	frame.X += speed * sin
	frame.Z += speed * cos
	frame.Cycle += uint64(before.usual)
	frame.Height = 0
	frame.Car.Forward = 0
	frame.Car.Sideways = 0
	frame.Car.Revs = 0
	frame.Car.Crashes++
	crash := nextSample(before, frame)
	crash.atFence = true
	return crash
}
