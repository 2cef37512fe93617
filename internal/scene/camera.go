package scene

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Camera is a point of view.
type Camera int

// The cameras.
const (
	Cockpit Camera = iota
	Chase
	Trackside
)

var cameraNames = []string{"cockpit", "chase", "trackside"}

func (c Camera) String() string { return cameraNames[c] }

// Next returns the camera after c, and the first after the last.
func (c Camera) Next() Camera { return (c + 1) % Camera(len(cameraNames)) }

// ParseCamera returns the camera with a name.
func ParseCamera(name string) (Camera, error) {
	i := slices.Index(cameraNames, strings.ToLower(name))
	if i < 0 {
		return Cockpit, fmt.Errorf("there is no camera %q; choose cockpit, chase or trackside", name)
	}
	return Camera(i), nil
}

// Shot is where a camera is at one moment.
type Shot struct {
	Pose
	// Zoom is 1 for the usual field of view.
	Zoom float64
}

// Shot returns where a camera is at a moment.
func (w *World) Shot(camera Camera, m *Moment) Shot {
	switch camera {
	case Chase:
		return w.chaseShot(m)
	case Trackside:
		return w.tracksideShot(m)
	default:
		pose := m.Player.Pose
		pose.At.Y += EyeHeight
		return Shot{pose, 1}
	}
}

func (w *World) chaseShot(m *Moment) Shot {
	const behind, above, lookDown, leastHeight = 7, 2, 0.05, 1
	pose := m.Trailing
	trailing := pose.axes()
	pose.At = trailing.out(Vec{0, above, -behind})
	pose.At.Y += m.Player.Airborne / 2
	pose.At.Y = max(pose.At.Y, w.Height(pose.At, m.Along)+leastHeight)
	pose.Pitch -= lookDown
	return Shot{pose, 1}
}

// tracksideShot uses the camera of the stretch that the car is on, and zooms in as the car gets further away.
func (w *World) tracksideShot(m *Moment) Shot {
	const unzoomedAt, mostZoom = 12, 7
	stretch := int(math.Floor(m.Along / float64(len(w.road)) * float64(len(w.cameras))))
	at := w.cameras[wrap(stretch, len(w.cameras))]
	toCar := m.Player.At.raised(EyeHeight).Sub(at)
	pose := Pose{At: at, Yaw: toCar.Yaw(), Pitch: math.Atan2(toCar.Y, toCar.level().Length())}
	return Shot{pose, clamp(math.Pow(toCar.Length()/unzoomedAt, 0.85), 1, mostZoom)}
}
