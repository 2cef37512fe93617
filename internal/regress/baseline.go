package regress

import (
	"errors"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/trackfile"
)

// baseline is what a track did when it was last known to be right.
type baseline struct {
	replay.Setup
	version     int
	patchCount  int // the bytes of the engine that the hook changes
	patchDigest string
	lapTime     string
	road        []roadPoint
	controls    []game.Controls // for each driving loop, from the start of practice
	splits      []split

	// A baseline of version 1 has none of these.
	races   []Race
	content content
	patches []block
}

// roadPoint is the start of a segment.
type roadPoint struct {
	game.Place
	inner  trackfile.Point // on the inner verge
	across trackfile.Point // the vector from there to the outer verge
}

// split is what was seen in one driving loop of a baseline's lap.
type split struct {
	game.Place
	loop   int
	clock  string
	speed  int    // in km/h
	digest string // of the whole screen
	view   []byte // a small PNG of the view from the car
}

// useBaseline is the last step of a test. old is the existing baseline, or nil.
func (t *test) useBaseline(old *baseline) error {
	var err error
	switch {
	case t.job.Update && len(t.Failures) > 0:
		t.note("the baseline was not written, because the track failed")
		t.skip(StepBaseline)
		return nil
	case t.job.Update:
		err = t.writeBaseline(old != nil)
	case old == nil:
		t.skip(StepBaseline)
		return nil
	default:
		err = t.compare(old)
	}
	if err != nil {
		return err
	}
	t.Baseline = t.job.Baseline
	t.finish(StepBaseline)
	return nil
}

// BaselineFacts returns what was done with the baseline, as sentences. Differences are failures, and are
// not among them.
func (r *Result) BaselineFacts() []string {
	if r.Baseline == "" {
		return nil
	}
	var facts []string
	switch {
	case r.Updated:
		facts = append(facts, "Wrote the baseline "+r.Baseline+".")
	case r.OK && r.FileChanged:
		facts = append(facts, "The file has changed, but no difference was found from the baseline "+r.Baseline+".")
	case r.OK:
		facts = append(facts, "Matches the baseline "+r.Baseline+".")
	}
	if r.BaselineVersion == 1 {
		facts = append(facts, "Note: the baseline is of version 1, which holds neither the track's settings "+
			"nor the rivals' laps; --update would make it stricter.")
	}
	return facts
}

// newBaseline returns a baseline with all but the parts that come from the flying lap.
func (t *test) newBaseline() *baseline {
	b := &baseline{
		Setup:   t.job.Setup(),
		version: baselineFormat.Version,
		road:    t.roadPoints(),
		races:   t.Races,
		content: newContent(t.job.Track),
	}
	var patches []byte
	if t.hook != nil {
		var addresses []uint16
		for _, p := range t.hook.Patches() {
			addresses = append(addresses, p.Address)
			patches = append(patches, byte(p.Address), byte(p.Address>>8), p.New)
		}
		b.patchCount = len(addresses)
		b.patches = newBlocks(t.hook.After, addresses)
	}
	b.patchDigest = replay.Digest(patches)
	return b
}

// roadPoints returns the road as a baseline holds it.
func (t *test) roadPoints() []roadPoint {
	var road []roadPoint
	for i, s := range t.Road {
		across := s.Outer.Sub(s.Inner).Wrapped()
		road = append(road, roadPoint{Place: t.Course.Place(i), inner: s.Inner, across: across})
	}
	return road
}

// writeBaseline writes the baseline of a track that has passed. It has a split at the start of each
// section, and at intervals along a long one.
func (t *test) writeBaseline(replace bool) error {
	const splitSegments = 32
	b := t.newBaseline()
	if t.Lap == nil || !b.hasVersion2Parts() {
		return errors.New("a baseline cannot be written without the flying lap and the race")
	}
	b.lapTime = t.Lap.Time
	var last game.Place
	for loop, s := range t.practice {
		b.controls = append(b.controls, s.Controls)
		if loop == 0 || s.Section != last.Section || s.Segment/splitSegments != last.Segment/splitSegments {
			b.splits = append(b.splits, split{loop: loop})
		}
		last = s.Place
	}
	err := t.replayLap(b, func(i int, seen split) bool {
		b.splits[i] = seen
		return true
	})
	if err != nil {
		return err
	}
	if err := safefile.Write(t.job.Baseline, b.text(), replace); err != nil {
		return err
	}
	t.Updated = true
	t.BaselineVersion = b.version
	return nil
}

// replayLap holds a baseline's controls in a new game, so the autopilot decides nothing. It calls
// visit with what it sees at the baseline's split i, and stops early if visit returns false.
func (t *test) replayLap(b *baseline, visit func(i int, seen split) bool) error {
	if err := t.restart(); err != nil {
		return err
	}
	if err := t.pilot.Practise(); err != nil {
		return err
	}
	still := picture.Blank()
	next := 0
	for loop, controls := range b.controls {
		if next == len(b.splits) || b.splits[next].loop != loop {
			if err := t.pilot.Hold(controls); err != nil {
				return err
			}
			continue
		}
		seen, err := t.takeSplit(loop, controls, still)
		if err != nil {
			return err
		}
		if !visit(next, seen) {
			return nil
		}
		next++
	}
	return nil
}
