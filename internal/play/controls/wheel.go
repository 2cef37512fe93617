package controls

import (
	"math"
	"strings"
)

// axisID says which axis of which device. Two devices may have one name, so it has the device's place too.
type axisID struct {
	device        string
	place, number int
}

// axis is what has been seen of one axis of a device that is not a gamepad.
type axis struct {
	value float64
	// start is where the axis was before it first moved. least and most are the ends of its travel so far.
	start, least, most float64
	moved              bool
}

// axes follows every axis that has been connected.
type axes map[axisID]*axis

func (all axes) read(pads []Pad) {
	for place, pad := range pads {
		for number, value := range pad.Axes {
			id := axisID{pad.Name, place, number}
			if all[id] == nil {
				all[id] = &axis{start: value, least: value, most: value}
			}
			all[id].read(value)
		}
	}
}

func (a *axis) read(value float64) {
	const jump, twitch = 0.7, 0.03
	// Some pedals read exactly 0 until they are first touched, and then jump to where they really are.
	if !a.moved && a.start == 0 && math.Abs(value) > jump {
		*a = axis{start: value, least: value, most: value}
	}
	a.value = value
	a.least = min(a.least, value)
	a.most = max(a.most, value)
	a.moved = a.moved || math.Abs(value-a.start) > twitch
}

// travel returns the axis's value, or 0 if it is missing or has never moved.
func (a *axis) travel() float64 {
	if a == nil || !a.moved {
		return 0
	}
	return a.value
}

// pedal returns travel from 0 to 1 for an axis that rests at 1 or at -1. It counts once it has been at rest.
func (a *axis) pedal(rest float64) float64 {
	const atRest = 0.8
	if a == nil || !a.moved || max(a.least*rest, a.most*rest) < atRest {
		return 0
	}
	return (1 - a.value*rest) / 2
}

// findAxis returns an axis of the device with a name, or nil. For no name it looks for a wheel.
func (c *Controls) findAxis(device string, number int) *axis {
	var found *axis
	for place, pad := range c.Pads {
		isWanted := pad.Name == device || device == ""
		if !isWanted || number >= len(pad.Axes) || device == "" && !c.mayBeWheel(place) {
			continue
		}
		if a := c.axes[axisID{pad.Name, place, number}]; found == nil || a.moved && !found.moved {
			found = a
		}
	}
	return found
}

// mayBeWheel reports whether a device has a steering axis that began near its middle, as no pedal does.
// Some systems list touchpads and touch screens as joysticks.
func (c *Controls) mayBeWheel(place int) bool {
	const nearMiddle = 0.7
	name := c.Pads[place].Name
	steer := c.axes[axisID{name, place, c.settings.Wheel.Steer}]
	name = strings.ToLower(name)
	isTouchpad := strings.Contains(name, "touch") || strings.Contains(name, "trackpad")
	return steer != nil && math.Abs(steer.start) < nearMiddle && !isTouchpad
}

// readWheel reads the wheel and the pedals, and reports whether any of them is connected.
func (c *Controls) readWheel() (reading, bool) {
	chosen := c.settings.Wheel
	steer := c.findAxis(chosen.SteerDevice, chosen.Steer)
	throttle := c.findAxis(chosen.ThrottleDevice, chosen.Throttle)
	brake := c.findAxis(chosen.BrakeDevice, chosen.Brake)

	r := reading{device: wheel, steer: outsideDeadZone(steer.travel(), chosen.DeadZone)}
	if chosen.SteerReversed {
		r.steer = -r.steer
	}
	r.steered = math.Abs(r.steer-c.lastWheel) > deliberate
	if r.steered {
		c.lastWheel = r.steer
	}
	rest := float64(chosen.Rest)
	if throttle == brake { // One axis has both pedals.
		both := -throttle.travel() * rest
		r.throttle = max(both, 0)
		r.brake = max(-both, 0)
	} else {
		r.throttle = throttle.pedal(rest)
		if chosen.BrakeReversed {
			rest = -rest
		}
		r.brake = brake.pedal(rest)
	}
	return r, steer != nil || throttle != nil || brake != nil
}
