package settings

// WheelControl is something that an axis of a wheel or a joystick can work. Its value is its name in the file.
type WheelControl string

// The controls.
const (
	WheelSteer    WheelControl = "steer"
	WheelThrottle WheelControl = "throttle"
	WheelBrake    WheelControl = "brake"
)

func (s *Settings) axisOf(control WheelControl) (device *string, axis *int) {
	switch control {
	case WheelThrottle:
		return &s.Wheel.ThrottleDevice, &s.Wheel.Throttle
	case WheelBrake:
		return &s.Wheel.BrakeDevice, &s.Wheel.Brake
	default:
		return &s.Wheel.SteerDevice, &s.Wheel.Steer
	}
}

// WheelAxis returns the axis that works a control. The device is empty if any wheel will do.
func (s *Settings) WheelAxis(control WheelControl) (device string, axis int) {
	name, number := s.axisOf(control)
	return *name, *number
}

// BindAxis gives a control to an axis, and returns the changes that make the file say so. direction is 1 if
// the axis rises as the wheel is turned right or the pedal is pressed, and -1 if it falls.
func (s *Settings) BindAxis(control WheelControl, device string, axis, direction int) []Change {
	name, number := s.axisOf(control)
	*name, *number = device, axis
	w := &s.Wheel
	switch control {
	case WheelSteer:
		w.SteerReversed = direction < 0
	case WheelThrottle:
		if w.Rest != -direction {
			w.Rest = -direction
			w.BrakeReversed = !w.BrakeReversed // The brake rests where it did.
		}
	case WheelBrake:
		w.BrakeReversed = w.Rest != -direction
	}
	return []Change{
		{"wheel", string(control), Literal(axis)},
		{"wheel", string(control) + "_device", Literal(device)},
		{"wheel", "steer_reversed", Literal(w.SteerReversed)},
		{"wheel", "pedals_rest_at", Literal(w.Rest)},
		{"wheel", "brake_reversed", Literal(w.BrakeReversed)},
	}
}
