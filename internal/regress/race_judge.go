package regress

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// The kinds of failure that only the other cars can show, besides kindRivalStuck.
const (
	kindRivalCrawl = "rival-crawl"
	kindRivalLost  = "rival-lost"
)

// The engine's limits on a rival's speed, in the units of the track's settings.
const (
	// rivalSpeedUnit is one of those units, in units of distance a loop.
	rivalSpeedUnit = 2.0 * trackfile.SegmentLength / 256
	// A car whose target speed is stallSpeed or less cannot move off.
	stallSpeed = 22
	// A car that reaches overflowSpeed is taken to be going backwards, and is stopped dead.
	overflowSpeed = 190
	// overtakingBoost is added to the target speed of a car that is overtaking.
	overtakingBoost = 5
)

// speedSpread holds, for each class, the most by which a driver's target is below and above the base speed.
var speedSpread = [...]struct{ below, above int }{
	game.Novice:       {below: 46, above: 28},
	game.Amateur:      {below: 23, above: 14},
	game.Professional: {below: 12, above: 7},
}

// safeBaseSpeeds returns the range of a class's base speed in which no driver can stall or overflow.
func safeBaseSpeeds(class game.Class) (least, most int) {
	spread := speedSpread[class]
	return stallSpeed + 1 + spread.below, overflowSpeed - 1 - overtakingBoost - spread.above
}

// slowCause is the value in the track that makes the other cars slow.
type slowCause struct {
	because string // a clause that names the value, or "" if none is to blame
	cure    string
	address *uint16
	corner  *game.Place // the start of the corner, if its speed is to blame
}

// noteCause notes a message with its cause and cure. place may be nil.
func (t *test) noteCause(message string, cause slowCause, place *game.Place) {
	text := message + cause.because + "; " + cause.cure
	if cause.address == nil {
		t.note(fmt.Sprintf("%v: %s", place, text))
		return
	}
	t.note(newLocator(t.job).noteText(*cause.address, place, text))
}

// blameField returns a cause that names one of the track's fields.
func (t *test) blameField(name, cure string) slowCause {
	cause := slowCause{cure: cure}
	for _, field := range t.job.Track.Fields() {
		if field.Name == name {
			cause.because = fmt.Sprintf(", because the %s is %s", name, field.Value)
			cause.address = &field.Addresses[0]
		}
	}
	return cause
}

// blameBaseSpeed returns a cause that names a class's base speed.
func (t *test) blameBaseSpeed(class game.Class) slowCause {
	least, most := safeBaseSpeeds(class)
	cure := fmt.Sprintf("keep the %v base speed (base_speeds in [race]) from %d to %d; Silverstone's are 134 to 153",
		class, least, most)
	return t.blameField(class.String()+" base speed", cure)
}

// explainSlowness finds the value that holds the other cars to a speed at a place.
func (w *rivalWatch) explainSlowness(place game.Place, kph float64) slowCause {
	const brakingSlack = 8 // how far below a corner's speed the brakes may leave a car
	t := w.test
	track := t.job.Track
	settings := track.Settings()
	speed := int(kph / toKPH(rivalSpeedUnit))
	base := int(settings.BaseSpeeds[w.class])
	least, most := safeBaseSpeeds(w.class)
	approach, limited := approachTo(track, place.Section)
	switch {
	case limited && int(track.Section(approach).Speed) <= speed+brakingSlack:
		cure := fmt.Sprintf("raise the corner's speed, which is now %.0f km/h; in a source, that is its speed key",
			toKPH(rivalSpeedUnit*float64(track.Section(approach).Speed)))
		name := fmt.Sprintf("section %d speed", approach)
		cause := t.blameField(name, cure)
		cause.corner = t.placeOfField(name)
		return cause
	case base < least || base > most:
		return t.blameBaseSpeed(w.class)
	case w.race.Session == sessionRace && settings.RaceSlowdown > 0:
		cure := fmt.Sprintf("lower the race slowdown (slowdown in [race]) to %d or less; it is usually 0", base-least)
		return t.blameField("race slowdown", cure)
	case speed >= base-speedSpread[w.class].below:
		return t.blameField(w.class.String()+" base speed", "raise the base speed (base_speeds in [race])")
	default:
		return slowCause{cure: "look at the sections' speeds before this place, and at what the hook does here"}
	}
}

// approachTo returns the section whose speed applies in a section. It is the last one, up to and including
// that section, in which the other cars brake. found is false if the track has none.
func approachTo(track *trackfile.Track, section int) (approach int, found bool) {
	count := track.SectionCount()
	for back := range count {
		approach = (section + count - back) % count
		if track.Section(approach).Flags&(trackfile.Curved|trackfile.SpeedLimit) == 0 {
			return approach, true
		}
	}
	return 0, false
}

// judgeCrawling reports the place where the other cars are slowest in any class, if they crawl there.
func (t *test) judgeCrawling(watches []*rivalWatch) {
	// These are shares of the autopilot's speed. docs/testing.md has the margins of sound tracks.
	const noteBelow, failBelow = 0.45, 0.3

	var worst *rivalWatch
	for _, w := range watches {
		if w.race.Slowest != nil && (worst == nil || w.race.Slowest.share() < worst.race.Slowest.share()) {
			worst = w
		}
	}
	if worst == nil || worst.race.Slowest.share() >= noteBelow {
		return
	}
	slow := worst.race.Slowest
	cause := worst.explainSlowness(slow.Place, slow.KPH)
	place := cmp.Or(cause.corner, new(slow.Place))
	message := fmt.Sprintf("in %s the other cars crawl at %.0f km/h where the autopilot does %.0f",
		worst.title(), slow.KPH, slow.AutopilotKPH)
	if slow.share() >= failBelow {
		t.noteCause(message, cause, place)
		return
	}
	f := &Failure{
		Step:    StepRace,
		Kind:    kindRivalCrawl,
		Blame:   BlameTrack,
		Message: message + cause.because,
		Cure:    cause.cure,
		Place:   place,
		Address: cause.address,
	}
	t.Failures = append(t.Failures, f)
	t.illustrate(f)
}

// noteStalls notes each class in which a car went too fast for the engine, which then stopped it dead.
func (t *test) noteStalls(watches []*rivalWatch) {
	for _, w := range watches {
		if w.stall == nil {
			continue
		}
		cause := slowCause{cure: "look at what the hook does here"}
		_, most := safeBaseSpeeds(w.class)
		if int(t.job.Track.Settings().BaseSpeeds[w.class]) > most {
			cause = t.blameBaseSpeed(w.class)
		}
		t.noteCause("in "+w.title()+" one of the other cars stops dead from full speed", cause, w.stall)
	}
}

// noteSlowRace notes a race slowdown that makes the other cars far slower in a race than in qualifying.
func (t *test) noteSlowRace() {
	const mostRatio = 1.4 // The standing start and the traffic account for much less than this.
	qualifying, _ := findRace(t.Races, Race{Class: game.Novice.String(), Session: sessionQualifying})
	race, _ := findRace(t.Races, Race{Class: game.Novice.String(), Session: sessionRace})
	slowed := t.job.Track.Settings().RaceSlowdown > 0 && qualifying.middleLap() > 0
	if slowed && race.middleLap() > mostRatio*qualifying.middleLap() {
		cause := t.blameField("race slowdown", "lower it (slowdown in [race]); it is usually 0")
		message := fmt.Sprintf("the other cars take %s over a lap of a Novice race, and %s in qualifying",
			formatLap(race.middleLap()), formatLap(qualifying.middleLap()))
		t.noteCause(message, cause, nil)
	}
}

// judgeClassTimes notes each class time that is far quicker than both the autopilot and the fastest rival.
func (t *test) judgeClassTimes() {
	// A good driver may beat both, but not by more than this share of the lap.
	const margin = 0.1

	var laps []float64
	for _, race := range t.Races {
		if len(race.Laps) > 0 {
			laps = append(laps, race.Laps[0])
		}
	}
	alreadyNoted := slices.ContainsFunc(t.job.Track.Check(t.Road), func(p trackfile.Problem) bool {
		return p.Kind == "class-times"
	})
	if len(laps) == 0 || alreadyNoted {
		return
	}
	best := slices.Min(laps)
	evidence := "the fastest rival laps in " + formatLap(best)
	if t.Lap != nil {
		best = min(best, t.Lap.Seconds)
		evidence += " and the autopilot in " + t.Lap.Time
	}
	settings := t.job.Track.Settings()
	for class := range game.Professional {
		limit := 60*fromBCD(settings.ClassMinutes[class]) + fromBCD(settings.ClassSeconds[class])
		if float64(limit) >= (1-margin)*best {
			continue
		}
		cause := t.blameField(class.String()+" lap time", "raise it (class_times in [race])")
		cause.because = ", since " + evidence
		message := fmt.Sprintf("nobody can reach the time of %s that moves a driver up from %v",
			settings.ClassTime(int(class)), class)
		t.noteCause(message, cause, nil)
	}
}

// fromBCD returns the value of a byte of binary-coded decimal.
func fromBCD(b byte) int { return int(b>>4)*10 + int(b&0x0F) }
