package regress

import (
	"fmt"
	"math"

	"github.com/revs-emu/revs/internal/game"
)

// rivalWatch follows the other cars through one session.
type rivalWatch struct {
	test  *test
	class game.Class
	race  Race

	moves     int // the times that the game has moved the cars
	startedAt int // the last move on the grid
	cars      [game.Cars]rivalState
	passes    []segmentPasses // for each segment of the lap
	// stall is the first place where a car went from full speed to a standstill in one move, or nil.
	stall *game.Place
	// standing is the first car that stayed at walking pace while no car had been knocked out, or nil.
	standing *game.Rival
}

// rivalState is one car as it was last seen.
type rivalState struct {
	game.Rival
	movedAt int // the move in which the car came to its place
	fastAt  int // the latest move in which the car was on the grid, or above walking pace
}

// segmentPasses sums up the cars that have entered a segment.
type segmentPasses struct {
	count    int
	totalKPH float64
}

func (t *test) newRivalWatch(class game.Class, session string) *rivalWatch {
	return &rivalWatch{
		test:   t,
		class:  class,
		race:   Race{Class: class.String(), Session: session},
		passes: make([]segmentPasses, len(t.Road)),
	}
}

// toKPH converts a speed in units a loop to kilometres an hour.
func toKPH(speed float64) float64 { return game.Car{Forward: speed}.KPH() }

// inspect is called for every move of the cars. It returns a finding if a car has left the road, has
// stopped, or is far too slow.
func (w *rivalWatch) inspect() error {
	const (
		maxMovesStill      = 300 // about half a minute
		maxMovesPerSegment = 8   // on average, over the first lap of a race
	)
	t := w.test
	telemetry := &t.session.Telemetry
	racing := w.race.Session == sessionRace
	onGrid := racing && telemetry.OnTheGrid()
	firstLook := w.moves == 0
	w.moves++
	if racing {
		w.moves = t.session.Loops() // This leaves out whatever the autopilot has undone.
	}
	if onGrid {
		w.startedAt = w.moves
	}
	overdue := racing && w.moves-w.startedAt > maxMovesPerSegment*len(t.Road)
	for i, rival := range telemetry.Traffic() {
		car := &w.cars[i]
		if onGrid || firstLook || rival.Place != car.Place {
			if !w.isOnRoad(rival.Place) {
				return w.leftRoad(car.Place, rival.Place)
			}
			car.movedAt = w.moves
			w.notePass(rival)
		}
		w.noteStall(car.Rival, rival)
		car.Rival = rival
		w.noteStanding(car, onGrid || firstLook)
		if w.moves-car.movedAt > maxMovesStill {
			return w.stuck(rival, "has not moved for half a minute")
		}
		if overdue && onFirstLap(rival) {
			return w.stuck(rival, "has not finished a lap after "+game.LapTime(telemetry.Clock()))
		}
	}
	return t.ctx.Err()
}

// isOnRoad reports whether a place is a segment of the lap. The engine holds a rival's position as a
// segment and a share of the road's width, so this is the only way in which a rival can be off the road.
func (w *rivalWatch) isOnRoad(place game.Place) bool {
	course := w.test.Course
	return course.Place(course.Index(place)) == place
}

// notePass records the speed of a car that has entered a segment, once the cars have had time to get going.
func (w *rivalWatch) notePass(rival game.Rival) {
	const startingMoves = 200
	if w.moves-w.startedAt > startingMoves {
		passes := &w.passes[w.test.Course.Index(rival.Place)]
		passes.count++
		passes.totalKPH += toKPH(rival.Speed)
	}
}

// noteStall records the first car that stops dead from full speed, which no braking could do.
func (w *rivalWatch) noteStall(before, now game.Rival) {
	const fullSpeedKPH = 250
	if w.stall == nil && now.Speed == 0 && toKPH(before.Speed) > fullSpeedKPH {
		w.stall = new(now.Place)
	}
}

// noteStanding records the first car that stays at walking pace for five seconds. On a sound track, even a
// car that starts behind a parked one was never seen to be that slow for more than half of that time.
func (w *rivalWatch) noteStanding(car *rivalState, isStarting bool) {
	const (
		walkingKPH   = 8
		maxMovesSlow = 50 // about five seconds
	)
	if isStarting || toKPH(car.Speed) > walkingKPH {
		car.fastAt = w.moves
	}
	if w.standing == nil && w.moves-car.fastAt > maxMovesSlow && !w.test.session.Telemetry.RivalKnockedOut() {
		w.standing = new(car.Rival)
	}
}

// leftRoad returns the finding for a car that has gone from one place to another that does not exist.
func (w *rivalWatch) leftRoad(from, to game.Place) *finding {
	message := fmt.Sprintf("in %s one of the other cars left the road for %v, which is not on the lap", w.title(), to)
	return &finding{
		kind:    kindRivalLost,
		message: message,
		cure:    "look at the sections' lengths, and at whatever the hook writes to the cars' tables",
		place:   from,
	}
}

// stuck returns the finding for a car that is not getting round. what says how that showed.
func (w *rivalWatch) stuck(rival game.Rival, what string) *finding {
	cause := w.explainSlowness(rival.Place, toKPH(rival.Speed))
	return &finding{
		kind:    kindRivalStuck,
		message: fmt.Sprintf("in %s one of the other cars %s%s", w.title(), what, cause.because),
		cure:    cause.cure,
		address: cause.address,
		place:   rival.Place,
	}
}

func (w *rivalWatch) title() string { return w.race.title() }

// slowestPlace returns where the cars' mean speed was the least share of the autopilot's. It returns nil if
// no car got going.
func (w *rivalWatch) slowestPlace() *SlowPlace {
	t := w.test
	var slowest *SlowPlace
	for i, pilotKPH := range t.autopilotSpeeds() {
		passes := w.passes[i]
		if passes.count == 0 {
			continue
		}
		here := SlowPlace{
			Place:        t.Course.Place(i),
			KPH:          toTenths(passes.totalKPH / float64(passes.count)),
			AutopilotKPH: toTenths(pilotKPH),
		}
		if slowest == nil || here.share() < slowest.share() {
			slowest = &here
		}
	}
	if slowest != nil {
		slowest.Metres = math.Round(game.MetresFromLine(t.job.Track, slowest.Place))
	}
	return slowest
}

// share returns the other cars' speed as a share of the autopilot's.
func (s *SlowPlace) share() float64 { return s.KPH / s.AutopilotKPH }

// autopilotSpeeds returns the speed of the flying lap in each segment, in km/h. Where that lap has no
// sample, it returns a modest speed for the curve of the road.
func (t *test) autopilotSpeeds() []float64 {
	const (
		cornering          = 12 // metres a second squared
		kphPerMetreASecond = 3.6
		leastKPH, mostKPH  = 1, 120
	)
	speeds := make([]float64, len(t.Road))
	for _, sample := range t.Trace {
		speeds[t.Course.Index(sample.Place)] = max(sample.KPH(), leastKPH)
	}
	for i, speed := range speeds {
		if speed == 0 {
			estimate := kphPerMetreASecond * math.Sqrt(cornering*t.Course.Radius(i))
			speeds[i] = max(leastKPH, min(estimate, mostKPH))
		}
	}
	return speeds
}
