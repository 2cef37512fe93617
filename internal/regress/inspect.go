package regress

import (
	"fmt"
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// distance returns the distance between two points, allowing for coordinates that wrap round.
func distance(a, b trackfile.Point) float64 {
	d := a.Sub(b).Wrapped()
	return math.Sqrt(float64(d.X*d.X + d.Y*d.Y + d.Z*d.Z))
}

// inspect is called in every driving loop. It returns a finding if the road or the car has jumped.
func (t *test) inspect(before, now game.Car) error {
	if err := t.inspectRoad(now); err != nil {
		return err
	}
	return inspectCar(before, now)
}

// inspectCar returns a finding if the car has moved further in one loop than its speed allows.
func inspectCar(before, now game.Car) error {
	const (
		speedMargin = 1.25
		slack       = trackfile.SegmentLength / 2
		maxRise     = 600
	)
	if now.Crashes != before.Crashes {
		return nil // The game has put the car back on the road.
	}
	moved := now.Position.Sub(before.Position).Wrapped()
	speed := max(math.Hypot(before.Forward, before.Sideways), math.Hypot(now.Forward, now.Sideways))
	travel := math.Hypot(float64(moved.X), float64(moved.Z))
	rise := max(moved.Y, -moved.Y)
	if travel > speedMargin*speed+slack || rise > maxRise {
		message := fmt.Sprintf("the car jumped by (%d, %d, %d) in one loop, at a speed of %.0f",
			moved.X, moved.Y, moved.Z, speed)
		return &finding{kind: kindCarJump, message: message, place: before.Place}
	}
	return nil
}

// inspectRoad compares the stretch of road that the engine holds with the road that was surveyed.
//
// The two need not match exactly. Going backwards, the engine builds each section from its far end, which
// moves any small gap between sections. It also gives each segment the next one's vector across the road.
func (t *test) inspectRoad(car game.Car) error {
	const maxShift = trackfile.SegmentLength / 2
	direction := 1
	if car.Backwards {
		direction = -1
	}
	n := len(t.Road)
	index := t.Course.Index(car.Place)
	for ahead := -game.RoadBehind; ahead <= game.RoadAhead; ahead++ {
		i := ((index+direction*ahead)%n + n) % n
		segment, next := t.Road[i], t.Road[(i+1)%n]
		inner, outer := t.session.Telemetry.Verges(ahead)
		across := outer.Sub(inner)
		acrossShift := min(
			distance(across, segment.Outer.Sub(segment.Inner)),
			distance(across, next.Outer.Sub(next.Inner)))
		shift := max(distance(inner, segment.Inner), acrossShift)
		if shift > maxShift {
			message := fmt.Sprintf(
				"the road has jumped %.0f units from where it is on a forward lap, with the car at %v",
				shift, car.Place)
			return &finding{kind: kindRoadJump, message: message, place: t.Course.Place(i)}
		}
	}
	return nil
}
