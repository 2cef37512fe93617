package regress

import (
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/trackhook"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/scene"
)

// limit is an amount of misdrawing that fails a track: a run of pictures, in each of which some share of
// the road or of the grass is wrong.
type limit struct {
	pictures int
	share    float64
}

// The engine spoils a single picture now and then, even on the released tracks, and a sign may hide much
// of the grass for a moment. docs/testing.md has the margins that these limits leave.
var (
	briefLimit   = limit{pictures: 2, share: 0.8}
	lastingLimit = limit{pictures: 11, share: 0.4}
)

// firstRun returns the first run of sightings that reaches the limit, to its end, or nil if there is none.
func (l limit) firstRun(sightings []sighting) []sighting {
	for start := 0; start < len(sightings); start++ {
		end := start
		for end < len(sightings) && sightings[end].wrongShare() >= l.share {
			end++
		}
		if end-start >= l.pictures {
			return sightings[start:end]
		}
		start = end
	}
	return nil
}

// all returns every sighting that has the limit's share wrong.
func (l limit) all(sightings []sighting) []sighting {
	return slices.DeleteFunc(slices.Clone(sightings), func(s sighting) bool { return s.wrongShare() < l.share })
}

// findMisdrawn returns the sightings that fail a step, or nil if it passes. The flying lap is judged more
// strictly, since a lesser flaw that shows only the wrong way round spoils no race.
func findMisdrawn(step string, sightings []sighting) []sighting {
	const tooManyFlickers = 10
	if run := briefLimit.firstRun(sightings); run != nil || step == StepWrongWay {
		return run
	}
	if run := lastingLimit.firstRun(sightings); run != nil {
		return run
	}
	if flickers := briefLimit.all(sightings); len(flickers) >= tooManyFlickers {
		return flickers
	}
	return briefLimit.firstRun(onVideo(sightings))
}

// watchedLap drives the flying lap, keeping its sightings for the picture step and its views for reports.
func (t *test) watchedLap() error {
	l := t.newLookout()
	l.takesViews = true
	err := l.watch(t.flyingLap)
	t.sightings = l.sightings
	t.Views = l.strip()
	return err
}

// checkPicture judges the pictures of the flying lap. It records a failure and does not return it, because
// a misdrawn road can still be driven, so the later steps can go on.
func (t *test) checkPicture() error {
	t.judgePictures(StepPicture, t.sightings)
	return nil
}

// watchedWrongWay drives the lap the wrong way, and judges its pictures unless the flying lap's have failed.
func (t *test) watchedWrongWay() error {
	if slices.Contains(t.Steps, Step{StepPicture, Failed}) {
		return t.wrongWay()
	}
	l := t.newLookout()
	if err := l.watch(t.wrongWay); err != nil {
		return err
	}
	t.judgePictures(StepWrongWay, l.sightings)
	return nil
}

func (t *test) newLookout() *lookout {
	return &lookout{session: t.session, course: t.Course, ground: scene.NewGround(t.Road)}
}

// judgePictures records a failure if the road was misdrawn in a step's sightings. Otherwise it notes
// any single pictures that were spoilt. The pilot must not have rewound since the sightings.
func (t *test) judgePictures(step string, sightings []sighting) {
	// The first whole field after a picture is drawn ends within this time, before the next is drawn.
	const twoFields = 2 * bbc.ClockRate / 50

	bad := findMisdrawn(step, sightings)
	if bad == nil {
		t.noteFlickers(step, sightings)
		return
	}
	worst := slices.MaxFunc(bad, func(a, b sighting) int { return a.wrongPoints() - b.wrongPoints() })
	f := &Failure{
		Step:    step,
		Kind:    kindMisdrawn,
		Blame:   BlameTrack,
		Message: fmt.Sprintf("%s, in the worst of %d bad pictures", worst.describe(), len(bad)),
		Cure:    t.misdrawnCure(worst.Place),
		Place:   &worst.Place,
		Cycle:   worst.cycle + twoFields,
	}
	t.gatherEvidence(f, t.pilot.Events)
	t.Failures = append(t.Failures, f)
}

// noteFlickers notes any pictures that were badly wrong, though never two in a row.
func (t *test) noteFlickers(step string, sightings []sighting) {
	spoilt := briefLimit.all(sightings)
	if len(spoilt) == 0 {
		return
	}
	lap := "on the flying lap"
	if step == StepWrongWay {
		lap = "going the wrong way"
	}
	first := spoilt[0].Place
	t.note(fmt.Sprintf("the road flickers %s, in %d of %d pictures; the first is %.0f m from the start line (%v)",
		lap, len(spoilt), len(sightings), game.MetresFromLine(t.job.Track, first), first))
}

// describe says what is wrong with a picture.
func (s sighting) describe() string {
	if s.road.wrongShare() >= s.grass.wrongShare() {
		return fmt.Sprintf("the road vanishes from the screen: %d%% of it is not drawn", s.road.percentWrong())
	}
	return fmt.Sprintf("the road is misdrawn: %d%% of the grass beside it is missing", s.grass.percentWrong())
}

// misdrawnCure returns the cure for a misdrawn picture, going by the road nearby and by whose code draws it.
func (t *test) misdrawnCure(place game.Place) string {
	const (
		steep       = 5  // per cent
		tightRadius = 30 // metres
	)
	segment := t.Course.Index(place)
	gradient := t.steepestNear(segment)
	radius := t.Course.Radius(segment)
	source := t.job.Source
	built := source != nil && source.Result != nil
	ownCode := t.job.Track.HasHook()
	if built {
		ownCode = source.Hook != nil
	}

	var cure string
	switch {
	case gradient >= steep && built && trackhook.Of(t.job.Track) == trackhook.Version(1):
		cure = fmt.Sprintf("version 1 of source misdraws steep slopes, so set version = 2; "+
			"or ease the slope here, which reaches %.0f%%", gradient)
	case gradient >= steep:
		cure = fmt.Sprintf("ease the slope here, which reaches %.0f%%", gradient)
	case radius < tightRadius:
		cure = fmt.Sprintf("open out the corner here, whose radius is %.0f m", radius)
	case ownCode:
		return "the road here is neither steep nor tight, so look at what the hook does to the engine's drawing"
	default:
		return "look at how the nearby sections join, and at how many of them the engine is told to draw"
	}
	if ownCode {
		cure += "; or look at what the hook does to the engine's drawing"
	}
	return cure
}

// steepestNear returns the steepest gradient, up or down and in per cent, within sight of a segment.
func (t *test) steepestNear(segment int) float64 {
	steepest := 0.0
	for i := segment - game.RoadAhead; i < segment+game.RoadAhead; i++ {
		steepest = max(steepest, math.Abs(t.Course.Gradient(i)))
	}
	return steepest
}
