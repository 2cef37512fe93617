package regress

import (
	"fmt"
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

func distance(a, b trackfile.Point) float64 {
	d := a.Sub(b).Wrapped()
	return math.Sqrt(float64(d.X*d.X + d.Y*d.Y + d.Z*d.Z))
}

// inspect looks at every driving loop for a road or a car that has jumped.
func (t *test) inspect(before, now game.Car) error {
	if err := t.inspectRoad(now); err != nil {
		return err
	}
	if now.Crashes != before.Crashes { // the game has put it back
		return nil
	}
	const slack, mostRise = trackfile.SegmentLength / 2, 600
	moved := now.Position.Sub(before.Position).Wrapped()
	speed := max(math.Hypot(before.Forward, before.Sideways), math.Hypot(now.Forward, now.Sideways))
	if across := math.Hypot(float64(moved.X), float64(moved.Z)); across > 1.25*speed+slack || max(moved.Y, -moved.Y) > mostRise {
		return &finding{"car-jump", fmt.Sprintf("the car jumped by (%d, %d, %d) in one loop, at a speed of %.0f",
			moved.X, moved.Y, moved.Z, speed), before.Place}
	}
	return nil
}

// inspectRoad compares the road that the engine holds with the one surveyed.
// Going backwards the engine works from each section's end, so small gaps move,
// and it reaches across the road as the next segment does.
func (t *test) inspectRoad(car game.Car) error {
	const mostShift = trackfile.SegmentLength / 2
	direction, index, n := 1, t.Course.Index(car.Place), len(t.Road)
	if car.Backwards {
		direction = -1
	}
	for ahead := -game.RoadBehind; ahead <= game.RoadAhead; ahead++ {
		i := ((index+direction*ahead)%n + n) % n
		inner, outer := t.session.Telemetry.Verges(ahead)
		across := func(s trackfile.Segment) float64 { return distance(outer.Sub(inner), s.Outer.Sub(s.Inner)) }
		shift := max(distance(inner, t.Road[i].Inner), min(across(t.Road[i]), across(t.Road[(i+1)%n])))
		if shift > mostShift {
			return &finding{"road-jump", fmt.Sprintf("the road has jumped %.0f units from where it is on a forward lap, with the car at %v",
				shift, car.Place), t.Course.Place(i)}
		}
	}
	return nil
}

// rivalWatch looks for one of the other cars that does not get round.
type rivalWatch struct {
	*test
	places  [game.Cars]game.Place
	movedAt [game.Cars]int
	greenAt int
}

func (w *rivalWatch) inspect() error {
	const patience, slowest = 300, 8 // loops: for a car to move, and for each segment of the lap
	loop := w.session.Loops()
	if w.session.Telemetry.OnTheGrid() {
		w.greenAt = loop
	}
	for i, rival := range w.session.Telemetry.Rivals() {
		if rival.Place != w.places[i] || w.session.Telemetry.OnTheGrid() {
			w.places[i], w.movedAt[i] = rival.Place, loop
		}
		if loop-w.movedAt[i] > patience {
			return &finding{"rival-stuck", "one of the other cars has not moved for half a minute", rival.Place}
		}
		if loop-w.greenAt > slowest*len(w.Road) && rival.Crossings < 2 {
			return &finding{"rival-stuck", fmt.Sprintf("one of the other cars has not finished a lap after %s", game.LapTime(w.session.Telemetry.Clock())), rival.Place}
		}
	}
	return nil
}
