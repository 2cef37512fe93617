package launch

// This file has the two openings that the autopilot drives for the player: to a race's grid, and to a place.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
)

// Race is a single race, and the player's place on its grid.
type Race struct {
	Class game.Class
	Laps  int // 5, 10 or 20
	Grid  int // from 1, which is pole position, to 20
}

// DefaultRace returns the easiest and shortest race, from the back of the grid.
func DefaultRace() Race {
	return Race{Class: game.Novice, Laps: game.RaceLengths()[0], Grid: game.Cars}
}

// check refuses a race that the game does not offer.
func (r Race) check() error {
	switch {
	case r.Class > game.Professional:
		return fmt.Errorf("--class must be novice, amateur or professional, not %v", r.Class)
	case !slices.Contains(game.RaceLengths(), r.Laps):
		return fmt.Errorf("--laps must be 5, 10 or 20, not %d", r.Laps)
	case r.Grid < 1 || r.Grid > game.Cars:
		return fmt.Errorf("--grid must be from 1 to %d, not %d", game.Cars, r.Grid)
	}
	return nil
}

// checkRaceAndPlace refuses a race or a place that cannot be, or the two together. Either may be nil.
func checkRaceAndPlace(race *Race, at *float64) error {
	switch {
	case race != nil && at != nil:
		return errors.New("--at is for practice, and --race starts from the grid; give one")
	case race != nil:
		return race.check()
	case at != nil && (math.IsNaN(*at) || math.IsInf(*at, 0) || *at < 0):
		return fmt.Errorf("--at must be 0 or more metres from the start line, not %g", *at)
	}
	return nil
}

// checkOpening refuses a request whose race or place cannot go with the rest of it.
func (r Request) checkOpening() error {
	switch {
	case r.Race != nil && r.Practice:
		return errors.New("--race and --practice choose different items of the game's menu; give one")
	case r.Race != nil && r.Input != "":
		return errors.New("--race and --input both work the controls; give one")
	case r.At != nil && r.Input != "":
		return errors.New("--at and --input both work the controls; give one")
	}
	return checkRaceAndPlace(r.Race, r.At)
}

// checkAtIsOnLap refuses a place that is more than a lap from the start line.
func (p Plan) checkAtIsOnLap() error {
	lap := math.Ceil(float64(p.Track.Segments()) * game.SegmentMetres)
	if p.At != nil && *p.At > lap {
		return fmt.Errorf("--at %g is beyond the end of the lap: %s is %g metres round", *p.At, p.Track.Name, lap)
	}
	return nil
}

// startOpening finds the inputs that lead to the game's race or place.
func (l *Launcher) startOpening(ctx context.Context, g *Game) error {
	if err := checkRaceAndPlace(g.Race, g.At); err != nil {
		return err
	}
	ctx, g.stop = context.WithCancel(ctx)
	config := g.Config()
	config.Pause = g.Pause
	flag, find := "--at", g.findPlace
	if g.Race != nil {
		flag, find = "--race", g.findGrid
	}
	opening, err := find(ctx, config)
	if fault, ok := errors.AsType[*game.Fault](err); ok {
		return g.Explain(fault)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	g.Ready = opening.Ready
	if g.Autopilot {
		g.Inputs = opening.DriveOn(l.warnGaveUp)
	} else {
		g.Inputs = opening.Inputs()
	}
	return nil
}

// findPlace returns the opening that parks the car at g.At, and notes any shortfall.
func (g *Game) findPlace(ctx context.Context, config game.Config) (*autopilot.Opening, error) {
	parked, err := autopilot.Park(ctx, config, *g.At)
	if parked.Obstacle != nil {
		g.Shortfall = fmt.Sprintf("The autopilot stopped at %.0f m, short of %.0f m, because further on %v.",
			parked.Metres, *g.At, parked.Obstacle)
	}
	return parked.Opening, err
}

// findGrid returns the opening that leads to the grid of g.Race, and notes what it obtains.
func (g *Game) findGrid(ctx context.Context, config game.Config) (*autopilot.Opening, error) {
	opening, entry, err := autopilot.ReachGrid(ctx, config, autopilot.Entry(*g.Race))
	g.Granted = Race(entry)
	g.Shortfall = describeShortfall(*g.Race, g.Granted)
	return opening, err
}

// describeShortfall returns a sentence that says how a race differs from the one asked for, or "".
func describeShortfall(asked, granted Race) string {
	switch {
	case granted.Class != asked.Class:
		return fmt.Sprintf("The autopilot could not qualify for %v here, so this race is %v, from position %d.",
			asked.Class, granted.Class, granted.Grid)
	case asked.Grid == game.Cars && granted.Grid != asked.Grid:
		return fmt.Sprintf("Qualifying last would be too slow for %v here, so you start from position %d.",
			asked.Class, granted.Grid)
	case granted.Grid != asked.Grid:
		return fmt.Sprintf("The autopilot could not qualify in position %d here, so you start from position %d.",
			asked.Grid, granted.Grid)
	}
	return ""
}
