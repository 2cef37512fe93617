package regress

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io/fs"
	"math"
	"slices"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
)

// readBaseline gives nil if there is none. A file that cannot be read is never replaced.
func (t *test) readBaseline() (*baseline, error) {
	data, err := media.ReadFile(t.Job.Baseline)
	if t.Job.Baseline == "" || errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	b, err := parseBaseline(t.Job.Baseline, data)
	if err != nil {
		return nil, fmt.Errorf("%w; restore it, or remove it and run with --update", err)
	}
	return b, nil
}

func (t *test) useBaseline(old *baseline) error {
	switch {
	case t.Update && len(t.Failures) == 0:
		if err := t.writeBaseline(old); err != nil {
			return err
		}
	case t.Update:
		t.Notes = append(t.Notes, "the baseline was not written, because the track failed")
		fallthrough
	case old == nil:
		t.Steps = append(t.Steps, Step{StepBaseline, Skipped})
		return nil
	default:
		if err := t.compare(old); err != nil {
			return err
		}
	}
	t.Result.Baseline = t.Job.Baseline
	t.finish(StepBaseline)
	return nil
}

// describe gives the parts of a baseline that need no driving.
func (t *test) describe() *baseline {
	b := &baseline{Setup: t.Setup()}
	var patches []byte
	for _, p := range cmp.Or(t.hook, new(game.HookRun)).Patches() {
		b.patchCount, patches = b.patchCount+1, append(patches, byte(p.Address), byte(p.Address>>8), p.New)
	}
	b.patchDigest = replay.Digest(patches)
	for i, s := range t.Road {
		b.road = append(b.road, roadPoint{t.Course.Place(i), s.Inner, s.Outer.Sub(s.Inner).Wrapped()})
	}
	return b
}

func (t *test) writeBaseline(old *baseline) (err error) {
	const longestSplit = 32 // segments
	b := t.describe()
	b.lap = t.Lap.Time
	for loop, s := range t.lap {
		b.controls = append(b.controls, s.Controls)
		if loop == 0 || s.Section != t.lap[loop-1].Section || s.Segment/longestSplit != t.lap[loop-1].Segment/longestSplit {
			b.checkpoints = append(b.checkpoints, checkpoint{loop: loop})
		}
	}
	if err := t.rerun(b, func(i int, seen checkpoint) bool { b.checkpoints[i] = seen; return true }); err != nil {
		return err
	}
	t.Updated = true
	return safefile.Write(t.Job.Baseline, b.text(), old != nil)
}

// rerun gives a baseline's inputs to a new session, without the autopilot's
// judgement, and tells what it sees at each checkpoint until told to stop.
func (t *test) rerun(b *baseline, see func(i int, seen checkpoint) bool) error {
	if err := autopilot.InOrder(t.switchOn, func() error { return t.pilot.Practise() }); err != nil {
		return err
	}
	next, still := 0, picture.Blank()
	for loop, controls := range b.controls {
		looking, taken := next < len(b.checkpoints) && b.checkpoints[next].loop == loop, false
		car, clock := t.pilot.Car(), t.session.Telemetry.Clock()
		if looking {
			t.session.Machine.OnField(func(field *image.Paletted) {
				if !taken {
					still.Keep(field)
					taken = true
				}
			})
		}
		if err := t.pilot.Hold(controls); err != nil {
			return err
		}
		if looking {
			t.session.Machine.OnField(nil)
			seen := checkpoint{loop, car.Place, game.LapTime(clock), int(math.Round(car.KPH())), replay.Digest(still.Pix), thumbnail(still)}
			if !see(next, seen) {
				return nil
			}
			next++
		}
	}
	return nil
}

// The view from the car, in the game's own pixels, and where it starts in a field.
const viewWidth, viewHeight, viewTop = 160, 96, 96

func thumbnail(field *picture.Still) []byte {
	view := image.NewPaletted(image.Rect(0, 0, viewWidth, viewHeight), nil)
	indices := map[color.Color]uint8{} // of only the colours used, for a small file
	for y := range viewHeight {
		for x := range viewWidth {
			colour := field.At(4*x, viewTop+2*y)
			if _, known := indices[colour]; !known {
				indices[colour], view.Palette = uint8(len(indices)), append(view.Palette, colour)
			}
			view.SetColorIndex(x, y, indices[colour])
		}
	}
	return encode(view)
}

func (t *test) differs(kind, message string, place *game.Place) *Failure {
	f := &Failure{
		Step: StepBaseline, Kind: kind, Blame: BlameChange, Message: message, Place: place,
		Cure: "if the change is meant, run with --update",
	}
	t.Failures = append(t.Failures, f)
	return f
}

func (t *test) compare(old *baseline) error {
	now, failures := t.describe(), len(t.Failures)
	started := !slices.Contains(t.Steps, Step{StepStartUp, Failed})
	if len(now.road) > 0 {
		t.compareRoads(old.road, now.road)
	}
	if started && old.Engine.Fits(now.Engine) && old.patchDigest != now.patchDigest {
		t.illustrate(t.differs("patches", fmt.Sprintf("the hook's patches differ: it changes %d bytes of the engine (digest %s), and changed %d (%s)",
			now.patchCount, now.patchDigest, old.patchCount, old.patchDigest), nil))
	}
	changes := old.MachineChanges(now.Setup)
	for _, change := range changes {
		t.Notes = append(t.Notes, "the baseline "+change+", so its lap was not replayed")
	}
	if started && len(changes) == 0 {
		if err := t.compareLaps(old); err != nil {
			return t.fail(StepBaseline, err)
		}
	}
	if len(t.Failures) == failures && !old.Track.Fits(now.Track) {
		t.Notes = append(t.Notes, "the track's file has changed since the baseline, in nothing that was compared")
	}
	return nil
}

func (t *test) compareRoads(old, now []roadPoint) {
	length := func(road []roadPoint, section int) int {
		return len(slices.DeleteFunc(slices.Clone(road), func(p roadPoint) bool { return p.Section != section }))
	}
	for i := range max(len(old), len(now)) {
		was, is := old[min(i, len(old)-1)], now[min(i, len(now)-1)]
		var message string
		switch moved := is.inner.Sub(was.inner).Wrapped(); {
		case was.Place != is.Place || i >= min(len(old), len(now)):
			section := min(was.Section, is.Section)
			if length(old, section) == length(now, section) {
				section = max(was.Section, is.Section)
			}
			message = fmt.Sprintf("section %d has %d segments, and had %d", section, length(now, section), length(old, section))
		case was.inner != is.inner:
			message = fmt.Sprintf("the road has moved by (%d, %d, %d)", moved.X, moved.Y, moved.Z)
		case was.across != is.across:
			message = fmt.Sprintf("the reach across the road is (%d, %d), and was (%d, %d)", is.across.X, is.across.Z, was.across.X, was.across.Z)
		default:
			continue
		}
		t.illustrate(t.differs("road", message, &is.Place))
		return
	}
}

func (t *test) compareLaps(old *baseline) error {
	var f *Failure
	var view []byte
	err := t.rerun(old, func(i int, is checkpoint) bool {
		was := old.checkpoints[i]
		var kind, how string
		switch {
		case is.Place != was.Place || is.speed != was.speed:
			kind, how = "split", fmt.Sprintf("the car is at %v doing %d km/h, and was at %v doing %d", is.Place, is.speed, was.Place, was.speed)
		case is.clock != was.clock:
			kind, how = "split", fmt.Sprintf("the clock reads %s, and read %s", is.clock, was.clock)
		case is.digest != was.digest:
			kind, how = "picture", "the picture differs"
		default:
			return true
		}
		if i > 0 {
			how += fmt.Sprintf("; all was the same at %v", old.checkpoints[i-1].Place)
		}
		f = t.differs(kind, "with the baseline's inputs, "+how, &is.Place)
		f.Before, f.Cycle, view = was.picture, t.session.Cycles(), is.picture
		return false
	})
	if lap := game.LapTime(t.session.Telemetry.BestLap()); f == nil && err == nil && lap != old.lap {
		f = t.differs("split", fmt.Sprintf("with the baseline's inputs, the lap takes %s, and took %s", lap, cmp.Or(old.lap, "no time")), new(t.pilot.Car().Place))
		f.Cycle = t.session.Cycles()
	}
	if f != nil {
		t.gatherEvidence(f, t.pilot.Events)
		f.After = view
	}
	return err
}
