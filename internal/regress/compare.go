package regress

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile/convert"
)

// compare records the track's differences from a baseline as failures.
func (t *test) compare(old *baseline) error {
	t.BaselineVersion = old.version
	t.FileChanged = !old.Track.Fits(t.job.Setup().Track)
	compareVersion := t.compareVersion2
	unseen := "the track's file has changed since the baseline, but only after the bytes that the game uses, " +
		"as in its name"
	if old.version == 1 {
		compareVersion = t.compareVersion1
		unseen = "the track's file has changed since the baseline, in nothing that was compared"
	}
	if err := compareVersion(old); err != nil {
		return err
	}
	if len(t.Failures) == 0 && t.FileChanged {
		t.note(unseen)
	}
	if source := t.job.Source; t.FileChanged && source != nil && source.Imported != nil {
		t.noteAveragedLog(source.Imported)
	}
	return nil
}

// noteAveragedLog explains a changed track that may only be a log whose baseline is of its first lap.
func (t *test) noteAveragedLog(imported *convert.Result) {
	if imported.HasFirstLapRoute {
		t.note(fmt.Sprintf("a log now gives the average of its laps, and an older baseline is of its first lap; "+
			"accept the average with --update, or test %q", t.job.From+":first lap"))
	}
}

// compareVersion1 records a failure for the first difference from a baseline in each of the road, the
// hook's patches and the lap. It leaves out whatever cannot be compared on this machine.
func (t *test) compareVersion1(old *baseline) error {
	now := t.newBaseline()
	if len(now.road) > 0 {
		t.compareRoads(old.road, now.road)
	}
	if t.started() && old.Engine.Fits(now.Engine) && old.patchDigest != now.patchDigest {
		message := fmt.Sprintf(
			"the hook's patches differ: it changes %d bytes of the engine (digest %s), and changed %d (%s)",
			now.patchCount, now.patchDigest, old.patchCount, old.patchDigest)
		f := t.addDifference(kindPatches, message, nil)
		t.illustrate(f)
	}
	machineChanges := t.noteMachineChanges(old, now)
	if machineChanges || !t.started() {
		return nil
	}
	f, err := t.replayDifference(old, compareSplits)
	if err != nil {
		return t.failOnce(err)
	}
	if f != nil {
		t.Failures = append(t.Failures, f)
	}
	return nil
}

// started reports whether the game got as far as practice.
func (t *test) started() bool { return !slices.Contains(t.Steps, Step{StepStartUp, Failed}) }

// noteMachineChanges notes an engine or operating system that is not the baseline's, and reports whether
// there is one.
func (t *test) noteMachineChanges(old, now *baseline) bool {
	changes := old.MachineChanges(now.Setup)
	for _, change := range changes {
		t.note("the baseline " + change + ", so its lap was not replayed")
	}
	return len(changes) > 0
}

// failOnce records the error that has ended the replay of a baseline's lap, unless a driving step has
// already failed in the same way.
func (t *test) failOnce(cause error) error {
	earlier := t.Failures
	if err := t.fail(StepBaseline, cause); err != nil {
		return err
	}
	latest := t.Failures[len(t.Failures)-1]
	if slices.ContainsFunc(earlier, func(f *Failure) bool { return f.Kind == latest.Kind }) {
		t.Failures = earlier
	}
	return nil
}

// newDifference returns the failure for a difference from the baseline.
func newDifference(kind, message string, place *game.Place) *Failure {
	return &Failure{
		Step:    StepBaseline,
		Kind:    kind,
		Blame:   BlameChange,
		Message: message,
		Cure:    "if the change is meant, run with --update",
		Place:   place,
	}
}

// addDifference records a difference from the baseline as a failure, and returns the failure.
func (t *test) addDifference(kind, message string, place *game.Place) *Failure {
	f := newDifference(kind, message, place)
	t.Failures = append(t.Failures, f)
	return f
}

// compareRoads records the first difference between two roads. Neither may be empty.
func (t *test) compareRoads(old, now []roadPoint) {
	for i := range max(len(old), len(now)) {
		was := old[min(i, len(old)-1)]
		is := now[min(i, len(now)-1)]
		var message string
		switch {
		case was.Place != is.Place || i >= min(len(old), len(now)):
			section := resizedSection(old, now, was, is)
			message = fmt.Sprintf("section %d has %d segments, and had %d",
				section, sectionLength(now, section), sectionLength(old, section))
		case was.inner != is.inner:
			moved := is.inner.Sub(was.inner).Wrapped()
			message = fmt.Sprintf("the road has moved by (%d, %d, %d)", moved.X, moved.Y, moved.Z)
		case was.across != is.across:
			message = fmt.Sprintf("the reach across the road is (%d, %d), and was (%d, %d)",
				is.across.X, is.across.Z, was.across.X, was.across.Z)
		default:
			continue
		}
		f := t.addDifference(kindRoad, message, &is.Place)
		t.illustrate(f)
		return
	}
}

// resizedSection returns the section to blame when two roads first differ in the places of their points.
// Either the earlier section has changed its length, or the later one is new or has gone.
func resizedSection(old, now []roadPoint, was, is roadPoint) int {
	earlier := min(was.Section, is.Section)
	if sectionLength(old, earlier) != sectionLength(now, earlier) {
		return earlier
	}
	return max(was.Section, is.Section)
}

// sectionLength returns the number of segments that a road has in a section.
func sectionLength(road []roadPoint, section int) int {
	length := 0
	for _, p := range road {
		if p.Section == section {
			length++
		}
	}
	return length
}

// replayDifference replays a baseline's lap, and returns a failure for the first split that differs. If
// none does, it compares the lap times. It returns nil if all is the same. describe compares two splits.
func (t *test) replayDifference(old *baseline, describe func(was, is split) (kind, message string)) (*Failure, error) {
	const prefix = "with the baseline's inputs, "
	var f *Failure
	err := t.replayLap(old, func(i int, is split) bool {
		was := old.splits[i]
		kind, message := describe(was, is)
		if kind == "" {
			return true
		}
		if i > 0 {
			message += fmt.Sprintf("; all was the same at %v", old.splits[i-1].Place)
		}
		f = newDifference(kind, prefix+message, new(is.Place))
		f.Before, f.After = unlessBlank(was.view), is.view
		return false
	})
	if err != nil {
		return nil, err
	}
	if f == nil {
		lapTime := game.LapTime(t.session.Telemetry.BestLap())
		if lapTime == old.lapTime {
			return nil, nil
		}
		message := fmt.Sprintf("the lap takes %s, and took %s", lapTime, cmp.Or(old.lapTime, "no time"))
		f = newDifference(kindSplit, prefix+message, new(t.pilot.Car().Place))
	}
	f.Cycle = t.session.Cycles()
	t.gatherEvidence(f, t.pilot.Events)
	return f, nil
}

// compareSplits returns the kind of difference between two splits and a description, or empty strings.
func compareSplits(was, is split) (kind, message string) {
	switch {
	case is.Place != was.Place || is.speed != was.speed:
		return kindSplit, fmt.Sprintf("the car is at %v doing %d km/h, and was at %v doing %d",
			is.Place, is.speed, was.Place, was.speed)
	case is.clock != was.clock:
		return kindSplit, fmt.Sprintf("the clock reads %s, and read %s", is.clock, was.clock)
	case is.digest != was.digest:
		return kindPicture, "the picture differs"
	default:
		return "", ""
	}
}
