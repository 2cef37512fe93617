package regress

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
)

// The sessions in which the other cars are watched.
const (
	sessionQualifying = "qualifying"
	sessionRace       = "race"
)

// Race is what the other cars did in one session.
type Race struct {
	Class string `json:"class"`
	// Session is "qualifying" or "race".
	Session string `json:"session"`
	// Laps holds each driver's best lap in seconds by the game's clock, the fastest first. A driver who
	// set no time is left out.
	Laps []float64 `json:"laps"`
	// Slowest is where the cars were slowest beside the autopilot. It is measured only in qualifying.
	Slowest *SlowPlace `json:"slowest,omitempty"`
}

// SlowPlace is a place, with the other cars' mean speed there and the autopilot's speed.
type SlowPlace struct {
	game.Place
	Metres       float64 `json:"metres"` // from the start line
	KPH          float64 `json:"kph"`
	AutopilotKPH float64 `json:"autopilot_kph"`
}

// middleLap returns the median of the drivers' laps in seconds, or 0 if there are none.
func (r Race) middleLap() float64 {
	if len(r.Laps) == 0 {
		return 0
	}
	return r.Laps[len(r.Laps)/2]
}

// title returns a name for the session, such as "Amateur qualifying" or "the Novice race".
func (r Race) title() string {
	if r.Session == sessionRace {
		return "the " + r.Class + " race"
	}
	return r.Class + " qualifying"
}

// formatLap formats a lap time that is in seconds.
func formatLap(seconds float64) string {
	if seconds == 0 {
		return "no time"
	}
	return game.LapTime(time.Duration(seconds * float64(time.Second)).Round(time.Millisecond))
}

// RaceFacts returns the other cars' lap times, as sentences.
func (r *Result) RaceFacts() []string {
	var facts []string
	for _, race := range r.Races {
		if len(race.Laps) == 0 {
			facts = append(facts, fmt.Sprintf("In %s no rival set a time.", race.title()))
			continue
		}
		fact := fmt.Sprintf("In %s the rivals lap in %s to %s",
			race.title(), formatLap(race.Laps[0]), formatLap(race.Laps[len(race.Laps)-1]))
		if race.Session == sessionRace {
			fact += ", from the grid"
		}
		if untimed := game.Cars - 1 - len(race.Laps); untimed > 0 {
			fact += fmt.Sprintf(", and %d set no time", untimed)
		}
		facts = append(facts, fact+".")
	}
	for _, class := range r.Unraced {
		facts = append(facts, "The "+class+" race was left out: the autopilot could not qualify or keep going.")
	}
	return facts
}

// race watches the other cars through qualifying in each class, and then through a lap of a race in each.
//
// Qualifying gives five minutes of their driving in a few seconds, and needs nothing of the autopilot. Only a
// race draws the cars, and applies the track's race slowdown.
func (t *test) race() error {
	var watches []*rivalWatch
	for class := game.Novice; class <= game.Professional; class++ {
		watch, err := t.watchQualifying(class)
		if err != nil {
			return err
		}
		watches = append(watches, watch)
	}
	for class := game.Novice; class <= game.Professional; class++ {
		if err := t.watchRace(class); err != nil {
			return err
		}
	}
	t.judgeCrawling(watches)
	t.noteStalls(watches)
	t.noteSlowRace()
	t.judgeClassTimes()
	return nil
}

// watchQualifying enters a class in a new game, retires at once, and follows the other cars to the end
// of qualifying. The autopilot decides nothing, so a baseline can hold the lap times.
func (t *test) watchQualifying(class game.Class) (*rivalWatch, error) {
	if err := t.restart(); err != nil {
		return nil, err
	}
	entrant := game.Entrant{Name: "Auto", RearWing: game.Wings, FrontWing: game.Wings}
	t.session.Menus.QualifyAs(entrant, class)
	if err := t.pilot.Hold(game.Controls{}); err != nil {
		return nil, err
	}
	watch := t.newRivalWatch(class, sessionQualifying)
	if err := game.RetireAndWatch(t.session, watch.inspect); err != nil {
		return nil, err
	}
	watch.race.Slowest = watch.slowestPlace()
	t.keepRace(watch)
	return watch, nil
}

// watchRace starts a race in a new game, and follows the other cars until each has finished a lap. The
// game lets nobody into a higher class without a fast enough lap, so it may have to leave that race out.
func (t *test) watchRace(class game.Class) error {
	if err := t.restart(); err != nil {
		return err
	}
	join := t.pilot.JoinRace
	if class != game.Novice {
		entry := autopilot.Entry{Class: class, Laps: game.RaceLengths()[0], Grid: game.Cars}
		join = func() error { return t.pilot.Enter(entry) }
	}
	if err := join(); err != nil {
		return err
	}
	if t.session.Telemetry.Class() != class {
		t.Unraced = append(t.Unraced, class.String())
		return nil
	}
	watch := t.newRivalWatch(class, sessionRace)
	t.pilot.Inspect = func(before, now game.Car) error {
		return errors.Join(t.inspect(before, now), watch.inspect())
	}
	err := t.pilot.Race(func() bool {
		return !slices.ContainsFunc(t.session.Telemetry.Rivals(), onFirstLap)
	})
	mishap, isMishap := errors.AsType[*autopilot.Mishap](err)
	gaveUp := isMishap && mishap.What != autopilot.RoadLost
	// The autopilot may give up behind a stopped car before the watch has reported that car as stuck.
	if gaveUp && watch.standing != nil {
		return watch.stuck(*watch.standing, "stopped on the road, and the autopilot could not finish the lap")
	}
	// The autopilot has raced on this road already, so spinning among faster cars says nothing of the track.
	if gaveUp && class != game.Novice {
		t.Unraced = append(t.Unraced, class.String())
		return nil
	}
	if err != nil {
		return err
	}
	t.keepRace(watch)
	return nil
}

// onFirstLap reports whether another car has yet to finish a lap. A car crosses the line once as the race
// starts, and again at the end of the lap.
func onFirstLap(rival game.Rival) bool { return rival.Crossings < 2 }

// keepRace adds a session that has just ended to the result, with its lap times.
func (t *test) keepRace(watch *rivalWatch) {
	watch.race.Laps = []float64{}
	for _, lap := range t.session.Telemetry.RivalLaps() {
		watch.race.Laps = append(watch.race.Laps, float64(lap.Milliseconds())/1000)
	}
	t.Races = append(t.Races, watch.race)
}

// findRace returns the one of some races that has the class and session of another.
func findRace(races []Race, like Race) (race Race, found bool) {
	for _, r := range races {
		if r.Class == like.Class && r.Session == like.Session {
			return r, true
		}
	}
	return Race{}, false
}
