package play

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/ui"
)

// wheelScreen chooses the axes of a wheel and its pedals, by having the player move them.
type wheelScreen struct {
	app  *App
	back func()
	list ui.List
	// awaited is the part that is to be moved, or nil.
	awaited *wheelPart
	finder  controls.SweepFinder
}

// wheelPart is the wheel or a pedal.
type wheelPart struct {
	control       settings.WheelControl
	label, prompt string
}

var wheelParts = []wheelPart{
	{settings.WheelSteer, "Steering", "Turn the wheel well to the right, and bring it back to the middle."},
	{settings.WheelThrottle, "Throttle", "Press the throttle right down, and let it go."},
	{settings.WheelBrake, "Brake", "Press the brake right down, and let it go."},
}

func (w *wheelScreen) update(page *ui.Page) {
	a := w.app
	if w.awaited != nil {
		w.capture(page)
		return
	}
	content := listPage{title: "Wheel and pedals", back: w.back}
	if !slices.ContainsFunc(a.controls.Pads, func(p controls.Pad) bool { return len(p.Axes) > 0 }) {
		content.words = "No wheel or joystick is connected. A browser finds one once a button on it is pressed."
	}
	car := a.controls.Driving()
	travels := []float64{car.Steer, car.Throttle, car.Brake}
	for i, part := range wheelParts {
		device, axis := a.Settings.WheelAxis(part.control)
		content.items = append(content.items, ui.Item{
			Label: part.label,
			Note:  fmt.Sprintf("axis %d", axis),
			Value: percent(travels[i]),
			Help:  "This is on " + cmp.Or(device, "any wheel") + ". Choose it, and then move the axis that you want.",
			Do: func() {
				w.awaited = &part
				w.finder = controls.SweepFinder{}
			},
		})
	}
	a.showList(page, &w.list, content)
}

func (w *wheelScreen) capture(page *ui.Page) {
	a := w.app
	part := w.awaited
	done := func() { w.awaited = nil }
	a.showList(page, &w.list, listPage{title: part.label, words: part.prompt, back: done})
	if sweep, found := w.finder.Find(a.controls); found {
		done()
		a.remember(a.Settings.BindAxis(part.control, sweep.Device, sweep.Axis, sweep.Direction)...)
	}
}
