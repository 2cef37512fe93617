package autopilot

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// PlayerName is the name under which the player enters a race.
const PlayerName = "You"

// Entry is a race, and the player's place on its grid.
type Entry struct {
	Class game.Class
	Laps  int // one of [game.RaceLengths]
	Grid  int // from 1
}

// ReachGrid finds the inputs that lead to the grid of a race. It also returns the entry that they obtain,
// which is the nearest that it found to the one that is wanted. The class matters more than the position.
//
// The game sorts the grid by qualifying times, and lowers the class if the player is last and too slow. So
// the back of a Novice grid needs no lap, but anything else needs a lap of the right time. The pilot drives
// one hot lap, and then tries its last few seconds again and again, easing off by different amounts.
func ReachGrid(ctx context.Context, c game.Config, want Entry) (*Opening, Entry, error) {
	p, err := start(ctx, c)
	if err != nil {
		return nil, Entry{}, err
	}
	if err := p.Enter(want); err != nil {
		return nil, Entry{}, err
	}
	opening, err := p.handOver()
	t := p.session.Telemetry
	return opening, Entry{Class: t.Class(), Laps: want.Laps, Grid: t.Position()}, err
}

// Enter goes from switching on to the grid, as near to an entry as it can. See [ReachGrid].
func (p *Pilot) Enter(want Entry) error {
	if err := p.qualify(want); err != nil {
		return err
	}
	p.session.Menus.RaceAs(PlayerName, want.Laps)
	p.loops = 0 // The car will be put somewhere new, which must not count as travelling.
	p.Retries = 0
	return p.Hold(game.Controls{})
}

// qualify goes from switching on to the end of qualifying. If the boldest lap ends in a mishap it tries a
// more careful one, and if that does too it sets no time.
func (p *Pilot) qualify(want Entry) error {
	setups := []setup{{clearance: 30, cornering: 0.97}, {clearance: 70, cornering: 0.85}}
	if want.Class == game.Novice && want.Grid == game.Cars {
		setups = nil
	}
	outset := p.Checkpoint()
	for _, s := range setups {
		q := &qualifier{Pilot: p, want: want}
		err := q.run(s)
		if _, gaveUp := errors.AsType[*Mishap](err); !gaveUp {
			return err
		}
		p.Rewind(outset)
		p.Retries = 0
	}
	p.session.Menus.QualifyAs(game.Entrant{Name: PlayerName}, want.Class)
	if err := p.Hold(game.Controls{}); err != nil {
		return err
	}
	p.session.Inputs.Hold(game.Controls{Buttons: game.Retire})
	return game.RunToMenus(p.session)
}

// qualifier searches for a qualifying session that earns an entry.
type qualifier struct {
	*Pilot
	want  Entry
	setup setup

	finish  int           // what the pilot's travelled will be at the end of the lap
	runIn   *Checkpoint   // shortly before the end of the lap
	fastest time.Duration // the lap's time with no easing off

	tries []game.Qualification
	best  *outcome
}

// outcome is the end of one try at qualifying.
type outcome struct {
	game.Qualification
	end    *Checkpoint
	events []replay.Event // A later try overwrites the pilot's own.
}

// run goes from switching on to the end of the best qualifying session that it can find.
func (q *qualifier) run(s setup) error {
	ordinary := q.Course
	defer func() { q.Course = ordinary }()
	q.setup, q.Course = q.planHotLap(s)
	entrant := game.Entrant{Name: PlayerName, RearWing: int(q.setup.rear), FrontWing: int(q.setup.front)}
	q.session.Menus.QualifyAs(entrant, q.want.Class)
	if err := q.Hold(game.Controls{}); err != nil {
		return err
	}
	if err := InOrder(q.driveHotLap, q.search); err != nil {
		return err
	}
	q.Rewind(q.best.end)
	q.Events = q.best.events
	return nil
}

// driveHotLap drives to the start line and then once round, and sets the checkpoint for the run-in.
func (q *qualifier) driveHotLap() error {
	const runIn = 40 // segments, which is twice what the car needs to stop
	lap := len(q.road)
	toLine := wrap(q.session.Track.StartSegment()-q.segment()-1, lap) + 1
	q.finish = q.travelled + toLine + lap
	next := func() aim {
		switch {
		case q.travelled < q.finish-min(runIn, lap/2):
			q.runIn = nil // A retry may have gone back to before it.
		case q.runIn == nil:
			q.runIn = q.Checkpoint()
		}
		return q.hotAim(q.setup, math.Inf(1))
	}
	if err := q.driveWithRetries(next, func() bool { return q.travelled >= q.finish }); err != nil {
		return err
	}
	q.fastest = q.session.Telemetry.BestLap()
	if q.fastest == 0 || q.runIn == nil {
		return &Mishap{What: "drove a lap that the game did not time"}
	}
	return nil
}

// tenth is the unit in which the game keeps lap times.
const tenth = time.Second / 10

// search tries lap times until one earns the entry, or there is little hope that any will.
func (q *qualifier) search() error {
	const (
		maxTries = 24
		minTries = 4
		trimStep = tenth / 3
	)
	if err := q.retire(); err != nil {
		return err
	}
	var trim time.Duration // This makes up for any bias in the pilot's timing, and in how ties fall.
	for try := 1; try < maxTries && q.miss(q.best.Qualification) > 0; try++ {
		position := q.positionToTry()
		if try >= minTries && q.settled(position) {
			break
		}
		q.Rewind(q.runIn)
		if err := q.finishLapIn(q.lapTimeFor(position)+trim, try); err != nil {
			return err
		}
		if err := q.retire(); err != nil {
			return err
		}
		result := q.tries[try]
		switch {
		case result.Class < q.want.Class:
			trim -= tenth
		case result.Position > position:
			trim -= trimStep
		case result.Position < position:
			trim += trimStep
		}
	}
	return nil
}

// miss returns how far a result is from the entry that is wanted. It is 0 if they are the same.
func (q *qualifier) miss(result game.Qualification) int {
	return int(q.want.Class-result.Class)*game.Cars + abs(result.Position-q.want.Grid)
}

// positionToTry returns the position that is wanted, unless that is last and the slowest rival is usually
// too slow for the class. It then returns the last but one.
func (q *qualifier) positionToTry() int {
	if q.want.Grid == game.Cars && q.meanRivalLap(game.Cars-1) >= q.best.CutOff {
		return game.Cars - 1
	}
	return q.want.Grid
}

// settled reports whether the best outcome has a position, or the pilot is too slow to hope for it.
func (q *qualifier) settled(position int) bool {
	const luck = 3 * tenth // how much a rival's time may differ from its mean
	if q.best.Class != q.want.Class {
		return q.fastest > max(q.meanRivalLap(game.Cars-1)+luck, q.best.CutOff)
	}
	return q.best.Position == position || position < game.Cars && q.fastest > q.meanRivalLap(position)+luck
}

// lapTimeFor returns the time that is most likely to earn a position, going by the rivals' times so far.
func (q *qualifier) lapTimeFor(position int) time.Duration {
	switch position {
	case 1:
		return q.meanRivalLap(1) - time.Second
	case game.Cars:
		return min(q.meanRivalLap(position-1)+time.Second, q.best.CutOff-tenth)
	}
	return (q.meanRivalLap(position-1) + q.meanRivalLap(position)) / 2
}

// meanRivalLap returns the mean over the tries of one rival's time. rank is 1 for the fastest rival.
func (q *qualifier) meanRivalLap(rank int) time.Duration {
	var sum time.Duration
	for _, try := range q.tries {
		sum += try.RivalLaps[rank-1]
	}
	return sum / time.Duration(len(q.tries))
}

// finishLapIn drives the run-in so that the lap takes some time, or as little more as it can. It then drives
// on for some extra loops. The game's random numbers come from a timer, so that changes the rivals' times.
func (q *qualifier) finishLapIn(target time.Duration, extraLoops int) error {
	const slowest = 6 // units a loop
	t := q.session.Telemetry
	began, _ := t.LapStart()
	next := func() aim {
		loopsLeft := (began + target - t.Clock()).Seconds() / racing.LoopSeconds
		pastSegment := q.fixOnLine().index - float64(q.segment())
		distance := (float64(q.finish-q.travelled) - pastSegment) * trackfile.SegmentLength
		if loopsLeft <= 1 {
			return q.hotAim(q.setup, math.Inf(1))
		}
		// The game sees the crossing at the end of a loop, so the car aims to be half a loop early.
		return q.hotAim(q.setup, max(distance/(loopsLeft-0.5), slowest))
	}
	crashes := q.car.Crashes
	done := func() bool {
		if t.BestLap() != 0 {
			extraLoops--
		}
		return extraLoops < 0 || q.car.Crashes > crashes
	}
	err := q.driveRegardless("did not finish its lap", next, done)
	if _, gaveUp := errors.AsType[*Mishap](err); gaveUp {
		return nil // This try sets no time, but another may.
	}
	return err
}

// retire ends qualifying, waits for the rivals to finish theirs, and keeps the outcome if it is the best yet.
func (q *qualifier) retire() error {
	if err := q.useKeys(); err != nil {
		return err
	}
	q.session.Inputs.Hold(game.Controls{Buttons: game.Retire})
	if err := game.RunToMenus(q.session); err != nil {
		return err
	}
	result := q.session.Telemetry.Qualification()
	q.tries = append(q.tries, result)
	if q.best == nil || q.miss(result) < q.miss(q.best.Qualification) {
		q.best = &outcome{Qualification: result, end: q.Checkpoint(), events: slices.Clone(q.Events)}
	}
	return nil
}
