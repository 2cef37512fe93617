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

// switchOn starts a watched session, and runs it through the hook.
func (t *test) switchOn() (err error) {
	if t.session, err = game.Start(t.Config); err != nil {
		return err
	}
	t.monitor = game.NewMonitor(t.session, t.coverage)
	t.pilot = autopilot.New(t.ctx, t.session, t.Course)
	t.hook, err = game.RunHook(t.session)
	return err
}

func (t *test) startUp(surveyErr error) error {
	// With no road, the game can still be run as far as whatever stopped the survey.
	road := t.Road
	if len(road) == 0 {
		road = t.Track.Sketch()
	}
	if len(road) == 0 {
		road = trackfile.Road{{}}
	}
	t.Course = autopilot.NewCourse(road)
	if err := t.switchOn(); err != nil {
		return err
	}
	found := hooks.Explain(t.Config, t.hook)
	t.entries = found.Entries
	for _, w := range found.Warnings {
		t.Notes = append(t.Notes, w.String())
	}
	if surveyErr == nil && len(t.Road) == 0 {
		return &finding{kind: "no-road", message: "the track has no road to drive"}
	}
	if surveyErr != nil {
		return t.traceSurvey(surveyErr)
	}
	t.pilot.Inspect = t.inspect
	return t.pilot.Practise()
}

// traceSurvey finds the place of a fault that stopped the survey, by driving up
// to it on as much of the road as is known.
func (t *test) traceSurvey(surveyErr error) error {
	fault := new(game.Fault)
	err := autopilot.InOrder(t.pilot.Practise, func() error { return t.pilot.DriveGently(2 * t.Track.Segments()) })
	if errors.As(err, &fault) {
		return err
	}
	return surveyErr
}

// boundary is a segment to reverse across, and a moment just before the lap came to it.
type boundary struct {
	segment int
	mark    *autopilot.Checkpoint
}

// boundaries are the start line, the start of section 0, where the engine's
// tables wrap round, and both ends of the longest curve.
func (t *test) boundaries() (found []boundary) {
	longest, length := 0, byte(0)
	for i := range t.Track.SectionCount() {
		if s := t.Track.Section(i); s.Flags&(trackfile.Curved|trackfile.Generated) != 0 && s.Length > length {
			longest, length = i, s.Length
		}
	}
	curve := t.Course.Index(game.Place{Section: longest})
	segments := []int{0, t.Track.StartSegment(), curve, (curve + int(length)) % len(t.Road)}
	slices.Sort(segments)
	for _, segment := range slices.Compact(segments) {
		found = append(found, boundary{segment: segment})
	}
	return found
}

func (t *test) flyingLap() error {
	const runUp = 24
	p, start := t.pilot, t.pilot.Travelled()
	t.marks = t.boundaries()
	err := p.Race(func() bool {
		// A pass that is undone is made again, so the last mark is the one that stands.
		for i, b := range t.marks {
			if before := p.SegmentsBetween(p.Index(p.Car().Place), b.segment); before == runUp || before == runUp-1 {
				t.marks[i].mark = p.Checkpoint()
			}
		}
		return t.session.Telemetry.BestLap() != 0 || p.Travelled()-start > 2*len(t.Road)+runUp
	})
	if err != nil {
		return err
	}
	if t.session.Telemetry.BestLap() == 0 {
		return &finding{"not-timed", "the car has been round twice, and the game has not timed a lap", p.Place(t.Track.StartSegment())}
	}
	t.keepLap()
	t.Trace = t.lap[len(t.lap)-len(p.LastLap()):]
	t.measure()
	return nil
}

func (t *test) measure() {
	const window = 5 // loops, since a single one varies with the interrupts
	trace, lap := t.Trace, t.session.Telemetry.BestLap()
	t.Lap = &Lap{
		Time: game.LapTime(lap), Seconds: lap.Seconds(), RealSeconds: rounded(seconds(t.session.Cycles() - trace[0].Cycle)),
		Retries: t.pilot.Retries, TimerAdjust: t.Track.Settings().TimerAdjust,
		TrueTimerAdjust: game.TimerAdjustment(seconds(t.session.Cycles()-trace[0].Cycle) / float64(len(trace))),
	}
	longest := uint64(1)
	for i, sample := range trace {
		t.Lap.TopKPH = max(t.Lap.TopKPH, rounded(sample.KPH()))
		if i >= window && sample.Cycle-trace[i-window].Cycle > longest {
			longest, t.Lap.SlowestPlace = sample.Cycle-trace[i-window].Cycle, trace[i-window/2].Place
		}
	}
	t.Lap.SlowestFPS = rounded(window / seconds(longest))
}

func rounded(x float64) float64 { return math.Round(x*10) / 10 }

// settling is the segments driven after a move, to show that the game has come through it.
const settling = 48

func (t *test) driveOn() error { return t.pilot.DriveGently(settling) }

func (t *test) wrongWay() error {
	p := t.pilot
	return autopilot.InOrder(p.TurnRound, func() error { return p.DriveGently(len(t.Road) + settling) }, p.TurnRound, t.driveOn)
}

func (t *test) pitStop() error { return autopilot.InOrder(t.pilot.PitStop, t.driveOn) }

func (t *test) crash() error { return autopilot.InOrder(t.pilot.Crash, t.driveOn) }

// reverse goes back to each boundary on the flying lap, latest first, since going
// back undoes what came after.
func (t *test) reverse() error {
	t.marks = slices.DeleteFunc(t.marks, func(b boundary) bool { return b.mark == nil })
	slices.SortFunc(t.marks, func(a, b boundary) int { return b.mark.Loops() - a.mark.Loops() })
	for _, b := range t.marks {
		t.pilot.Rewind(b.mark)
		if err := t.pilot.ReverseAcross(b.segment); err != nil {
			return err
		}
	}
	return nil
}

// race follows the other cars until each has crossed the line to start and again to finish a lap.
func (t *test) race() error {
	const lapDone = 2
	if err := autopilot.InOrder(t.switchOn, func() error { return t.pilot.JoinRace() }); err != nil {
		return err
	}
	field := rivalWatch{test: t}
	t.pilot.Inspect = func(before, now game.Car) error { return errors.Join(t.inspect(before, now), field.inspect()) }
	return t.pilot.Race(func() bool {
		return !slices.ContainsFunc(t.session.Telemetry.Rivals(), func(r game.Rival) bool { return r.Crossings < lapDone })
	})
}
