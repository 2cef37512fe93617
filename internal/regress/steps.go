package regress

import (
	"errors"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/hooks"
	"github.com/revs-emu/revs/trackfile"
)

// switchOn starts a new session with a monitor and a pilot, and runs it to the end of the track's hook.
func (t *test) switchOn() error {
	session, err := game.Start(t.job.Config)
	if err != nil {
		return err
	}
	t.session = session
	t.monitor = game.NewMonitor(session, t.coverage)
	t.pilot = autopilot.New(t.ctx, session, t.Course)
	t.hook, err = game.RunHook(session)
	t.afterHook = nil
	if err == nil {
		t.afterHook = new(game.Snapshot)
		session.Save(t.afterHook)
	}
	return err
}

// restart has the same result as switchOn. If it can, it takes the latest session back to the end of the hook,
// since that keeps the native code that has been made for the engine.
func (t *test) restart() error {
	if t.afterHook == nil {
		return t.switchOn()
	}
	t.session.Restore(t.afterHook)
	t.pilot = autopilot.New(t.ctx, t.session, t.Course)
	return nil
}

// startUp runs the hook and works the menus into practice. surveyErr is what stopped the survey, if
// anything did.
func (t *test) startUp(surveyErr error) error {
	// The pilot needs some road. Even a poor one lets the game run as far as whatever stopped the survey.
	road := t.Road
	if len(road) == 0 {
		road = t.job.Track.Sketch()
	}
	if len(road) == 0 {
		road = trackfile.Road{{}}
	}
	t.Course = autopilot.NewCourse(road)
	if err := t.readHook(); err != nil {
		return err
	}
	if surveyErr != nil {
		return t.locateSurveyFault(surveyErr)
	}
	if len(t.Road) == 0 {
		return &finding{kind: kindNoRoad, message: "the track has no road to drive"}
	}
	t.pilot.Inspect = t.inspect
	return t.pilot.Practise()
}

// readHook switches on, and reads the code of the track's hook. If that has jumps into the middle of
// instructions, readHook forbids them and switches on afresh, since one may have been taken already.
func (t *test) readHook() error {
	err := t.switchOn()
	if t.hook == nil {
		return err
	}
	explanation := hooks.Explain(t.job.Config, t.hook)
	if len(explanation.Strays) > 0 {
		t.coverage = game.NewCoverage(t.job.Track)
		t.coverage.Forbid(explanation.Strays)
		err = t.switchOn()
	}
	if err != nil {
		return err
	}
	t.hookEntries = explanation.Entries
	t.hookWarnings = explanation.Warnings
	return nil
}

// locateSurveyFault finds the place of the fault that stopped the survey, by driving up to it on as much
// of the road as is known. If driving meets no fault, it returns the survey's own error.
func (t *test) locateSurveyFault(surveyErr error) error {
	err := t.pilot.Practise()
	if err == nil {
		err = t.pilot.DriveGently(2 * t.job.Track.Segments())
	}
	if _, isFault := errors.AsType[*game.Fault](err); isFault {
		return err
	}
	return surveyErr
}

// boundary is a segment that the car is to reverse across.
type boundary struct {
	segment int
	// approach is a moment on the flying lap just before the segment, or nil if none was noted.
	approach *autopilot.Checkpoint
}

// findBoundaries returns the start line, the start of section 0 (where the engine's tables wrap round),
// and both ends of the longest curve.
func (t *test) findBoundaries() []boundary {
	track := t.job.Track
	var longest, length int
	for i := range track.SectionCount() {
		s := track.Section(i)
		isCurve := s.Flags&(trackfile.Curved|trackfile.Generated) != 0
		if isCurve && int(s.Length) > length {
			longest = i
			length = int(s.Length)
		}
	}
	curveStart := t.Course.Index(game.Place{Section: longest})
	curveEnd := (curveStart + length) % len(t.Road)
	segments := []int{0, track.StartSegment(), curveStart, curveEnd}
	slices.Sort(segments)
	var boundaries []boundary
	for _, segment := range slices.Compact(segments) {
		boundaries = append(boundaries, boundary{segment: segment})
	}
	return boundaries
}

// runUp is the number of segments before a boundary at which its approach is noted.
const runUp = 24

// noteApproaches takes a checkpoint for any boundary that the car is coming up to. If the pilot goes
// back and tries again, the new checkpoint replaces the one that was undone.
func (t *test) noteApproaches() {
	p := t.pilot
	for i, b := range t.boundaries {
		ahead := p.SegmentsBetween(p.Index(p.Car().Place), b.segment)
		if ahead == runUp || ahead == runUp-1 {
			t.boundaries[i].approach = p.Checkpoint()
		}
	}
}

// flyingLap drives until the game has timed a lap, and measures that lap.
func (t *test) flyingLap() error {
	p := t.pilot
	t.boundaries = t.findBoundaries()
	limit := p.Travelled() + 2*len(t.Road) + runUp
	err := p.Race(func() bool {
		t.noteApproaches()
		return t.session.Telemetry.BestLap() != 0 || p.Travelled() > limit
	})
	if err != nil {
		return err
	}
	if t.session.Telemetry.BestLap() == 0 {
		return &finding{
			kind:    kindNotTimed,
			message: "the car has been round twice, and the game has not timed a lap",
			place:   p.Place(t.job.Track.StartSegment()),
		}
	}
	t.keepPractice()
	t.Trace = t.practice[len(t.practice)-len(p.LastLap()):]
	t.Lap = t.measureLap()
	return nil
}

// measureLap returns the figures of the flying lap, which has just ended.
func (t *test) measureLap() *Lap {
	// The frame rate is taken over several driving loops, since a single one varies with the interrupts.
	const window = 5

	trace := t.Trace
	lapTime := t.session.Telemetry.BestLap()
	realSeconds := seconds(t.session.Cycles() - trace[0].Cycle)
	lap := &Lap{
		Time:            game.LapTime(lapTime),
		Seconds:         lapTime.Seconds(),
		RealSeconds:     toTenths(realSeconds),
		Retries:         t.pilot.Retries,
		TimerAdjust:     t.job.Track.Settings().TimerAdjust,
		TrueTimerAdjust: game.TimerAdjustment(realSeconds / float64(len(trace))),
	}
	for _, sample := range trace {
		lap.TopKPH = max(lap.TopKPH, toTenths(sample.KPH()))
	}
	slowest := uint64(1)
	for i := window; i < len(trace); i++ {
		if cycles := trace[i].Cycle - trace[i-window].Cycle; cycles > slowest {
			slowest = cycles
			lap.SlowestPlace = trace[i-window/2].Place
		}
	}
	lap.SlowestFPS = toTenths(window / seconds(slowest))
	return lap
}

// toTenths rounds to one decimal place.
func toTenths(x float64) float64 { return math.Round(x*10) / 10 }

// driveOnSegments is how far the car is driven after a manoeuvre, to show that the game has survived it.
const driveOnSegments = 48

func (t *test) driveOn() error { return t.pilot.DriveGently(driveOnSegments) }

// wrongWay turns round, drives a lap backwards, and turns round again.
func (t *test) wrongWay() error {
	p := t.pilot
	turnRound := func() error { return p.PersevereAnywhere(p.TurnRound, t.driveOn) }
	driveLap := func() error { return p.DriveGently(len(t.Road)) }
	return autopilot.InOrder(turnRound, func() error { return p.Persevere(driveLap) }, turnRound)
}

func (t *test) pitStop() error { return t.pilot.PersevereAnywhere(t.pilot.PitStop, t.driveOn) }

func (t *test) crash() error { return t.pilot.PersevereAnywhere(t.pilot.Crash, t.driveOn) }

// reverse rewinds to each boundary's approach, and backs the car across the boundary. It takes the latest
// first, because rewinding discards all that came after.
func (t *test) reverse() error {
	t.boundaries = slices.DeleteFunc(t.boundaries, func(b boundary) bool { return b.approach == nil })
	slices.SortFunc(t.boundaries, func(a, b boundary) int { return b.approach.Loops() - a.approach.Loops() })
	for _, b := range t.boundaries {
		t.pilot.Rewind(b.approach)
		reverseAcross := func() error { return t.pilot.ReverseAcross(b.segment) }
		if err := t.pilot.Persevere(reverseAcross); err != nil {
			return err
		}
	}
	return nil
}
