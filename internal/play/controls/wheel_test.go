package controls

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
)

// drive returns what the car is told after a device's axes have read each of some values in turn.
func drive(name string, readings ...[]float64) realtime.Controls {
	c := New(settings.Default())
	var car realtime.Controls
	for _, axes := range readings {
		c.Read(Input{Pads: []Pad{{Name: name, Axes: axes}}}, ui.Rect(0, 0, 850, 600), 1)
		car = c.Driving()
	}
	return car
}

func TestADeviceThatIsNotAWheelDoesNothing(t *testing.T) {
	for name, readings := range map[string][][]float64{
		"pedals at rest":              {{1, 1, 1}, {1, 1, 1}},
		"pedals that rest low":        {{-1, -1, -1}, {-1, -1, -1}},
		"pedals being pressed":        {{1, 1, 1}, {0, -1, 1}},
		"pedals that report late":     {{0, 0, 0}, {1, 1, 1}, {0.3, 1, 1}},
		"a box of buttons":            {{}, {}},
		"a wheel that is left askew":  {{0.4, 1, 1}, {0.41, 1, 1}},
		"SynPS/2 Synaptics TouchPad":  {{0.1, 0.9}, {0.6, -0.8}},
		"a device with only one axis": {{0}, {0}},
	} {
		assert.Equal(t, realtime.Controls{}, drive(name, readings...), name)
	}
}

func TestAWheelWorksWithNoSettingUp(t *testing.T) {
	car := drive("Wheel", []float64{0, 1, 1}, []float64{0.5, -1, 1})
	assert.Equal(t, realtime.Controls{Analogue: true, Steer: 0.5, Throttle: 1}, car)
}
