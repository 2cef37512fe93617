package aids

import (
	"cmp"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/racing"
)

// Speeds, in units a loop.
const (
	// stopped is the speed below which the car counts as standing still.
	stopped = 1.5
	// crawling is the speed below which the motor is in danger of stalling in gear.
	crawling = 12
)

// chooseGear decides any change of gear. It may move the pedal too, to pull away or to reverse.
func (a *Assistant) chooseGear(d *decision, car game.Car, c Controls) {
	// The game must see the gear key released between changes.
	ready := !a.session.Telemetry.ChangingGear()
	gear := car.Gear
	switch {
	case !car.Running && a.set&(Starter|Gears) != 0:
		// The starter works only in neutral, unless the car is rolling. One change can wait for the motor.
		a.changes = a.changes[:min(len(a.changes), 1)]
		if speedOf(car) < crawling {
			gear = racing.Neutral
		}
	case a.set.Has(Gears):
		gear = a.automaticGear(d, car, ready)
	case ready:
		gear += a.takeChange()
	}
	if ready {
		d.change = cmp.Compare(gear, car.Gear)
	}
	// A driver who keeps a gear key down is holding the clutch, as the game allows.
	holding := (c.GearUp || c.GearDown) && len(a.changes) == 0 && !d.joystick
	if holding && !ready && car.Running && !a.set.Has(Gears) {
		d.change = a.last.change
	}
}

// takeChange returns the driver's next change of gear, or 0 if there is none.
func (a *Assistant) takeChange() int {
	if len(a.changes) == 0 {
		return 0
	}
	change := a.changes[0]
	a.changes = a.changes[1:]
	return change
}

// automaticGear returns the gear that the car should be in. ready says that a change can be made now.
func (a *Assistant) automaticGear(d *decision, car game.Car, ready bool) int {
	const launchRevs = 90
	way := a.chooseWay(d, car)
	slow := speedOf(car) < crawling
	if slow || way == racing.Reverse {
		a.changes = nil
		a.manual = 0
	}
	switch {
	case a.session.Telemetry.OnTheGrid():
		return racing.Neutral
	case car.Forward*float64(way) < -stopped && d.pedal > 0:
		d.pedal = -1 // The car is rolling the other way, and must stop first.
		return racing.Neutral
	case car.Forward*float64(way) < -stopped:
		return racing.Neutral
	case slow && d.pedal <= 0:
		if !ready && car.Gear != racing.Neutral {
			d.pedal = slippingThrottle(d)
		}
		return racing.Neutral
	case slow && car.Gear == racing.Neutral && car.Revs < launchRevs:
		d.pedal = 1
		return racing.Neutral
	case way == racing.Reverse:
		return racing.Reverse
	}
	return a.forwardGear(d, car, ready)
}

// slippingThrottle returns the least throttle. It keeps the clutch slipping between two changes of gear.
func slippingThrottle(d *decision) float64 {
	if d.joystick {
		return float64(leastPedal) / fullPedal
	}
	return 1
}

// chooseWay returns [racing.First] if the driver wants to go forwards, or [racing.Reverse]. In reverse the
// brake drives the car, so chooseWay then turns the pedal round.
func (a *Assistant) chooseWay(d *decision, car game.Car) int {
	const (
		reverseDelay    = 7 // loops
		reverseSpeed    = 18
		reverseThrottle = 0.6
	)
	braking := a.held.Brake > 0 && d.pedal < 0
	switch {
	case !braking || a.session.Telemetry.OnTheGrid():
		a.standing = 0
	case car.Gear == racing.Reverse:
		a.standing = reverseDelay
	case speedOf(car) < stopped:
		a.standing++
	}
	if a.standing < reverseDelay {
		return racing.First
	}
	d.pedal *= -reverseThrottle
	if speedOf(car) > reverseSpeed {
		d.pedal = 0
	}
	return racing.Reverse
}

// forwardGear returns the gear for a car that is going forwards. A gear that the driver chooses is kept for
// a few seconds.
func (a *Assistant) forwardGear(d *decision, car game.Car, ready bool) int {
	const (
		manualLoops = 32
		mostRevs    = 150
	)
	a.manual = max(a.manual-1, 0)
	if ready && len(a.changes) > 0 {
		gear := max(racing.First, min(car.Gear+a.takeChange(), racing.Top))
		if a.gearbox.Revs(gear, car.Forward) < mostRevs {
			a.manual = manualLoops
			return gear
		}
	}
	best := a.gearbox.Best(car.Gear, car.Forward)
	// Changing up takes the throttle, which would interrupt the braking.
	if a.manual > 0 || best > car.Gear && d.pedal < 0 {
		return car.Gear
	}
	return best
}
