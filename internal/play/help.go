package play

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// helpScreen says how to start the car, and lists the keys.
type helpScreen struct {
	app  *App
	over screen // the screen to go back to
}

// helpCommand returns the command that opens help over the screen in front.
func helpCommand(a *App) command {
	return command{"Help", settings.Help, always(func() {
		a.notices.dismiss() // A message would hide the heading.
		a.show(&helpScreen{app: a, over: a.front})
	})}
}

type helpRow struct {
	label  string
	action settings.Action
}

var helpColumns = [][]helpRow{{
	{"Steer left", settings.SteerLeft},
	{"Steer right", settings.SteerRight},
	{"Steer harder", settings.SteerHarder},
	{"Throttle", settings.Throttle},
	{"Brake", settings.Brake},
	{"Gear up", settings.GearUp},
	{"Gear down", settings.GearDown},
	{"Starter", settings.Starter},
	{"Pits (stop first)", settings.Pits},
	{"Retire", settings.Retire},
	{"Game's first menu", settings.FirstMenu},
	{"Assistance off", settings.AssistOff},
	{"Assistance on", settings.AssistOn},
	{"Volume down", settings.VolumeDown},
	{"Volume up", settings.VolumeUp},
}, {
	{"Menu", settings.Menu},
	{"Smooth or original", settings.View},
	{"Next camera", settings.Camera},
	{"Ghost", settings.Ghost},
	{"Pause", settings.Pause},
	{"Rewind (hold)", settings.Rewind},
	{"Fast forward (hold)", settings.FastForward},
	{"Save state", settings.SaveState},
	{"Load state", settings.LoadState},
	{"Screenshot", settings.Screenshot},
	{"Map and gap", settings.Overlay},
	{"Mouse steering", settings.Mouse},
	{"Full screen", settings.FullScreen},
	{"Mute", settings.Mute},
}}

func (h *helpScreen) close() { h.app.show(h.over) }

func (h *helpScreen) react() {
	c := h.app.controls
	if c.Pressed(settings.Help) || c.Pressed(settings.Back) || c.Pressed(settings.Accept) {
		h.close()
	}
}

func (h *helpScreen) draw(page *ui.Page) {
	devices := h.describeDevices()
	page.AddRegion(ui.Region{Box: ui.WholePage, Click: h.close})
	page.AddLayer("help", devices, ui.WholePage, func(c *ui.Canvas) {
		c.Box(ui.Background, ui.WholePage)
		h.paintSteps(c)
		h.paintKeys(c)
		footnote := "With the mouse steering, its buttons are the pedals and its wheel changes gear. " +
			"In the game's menus, up and down choose, and " + h.app.controls.Name(settings.Accept) + " goes on. " +
			"To change the keys, edit " + ui.Printable(h.app.SettingsAt) + "\n" + devices
		c.Paragraph(ui.Dim, 13, pageMargin+532i, ui.PageWidth-2*pageMargin, footnote)
	})
}

// describeDevices lists the pads and wheels. It shows a wheel's axes and buttons as they move, so that
// the player can find their numbers.
func (h *helpScreen) describeDevices() string {
	var text strings.Builder
	for _, pad := range h.app.controls.Pads {
		text.WriteString(ui.Printable(pad.Name) + ":")
		if pad.Standard {
			text.WriteString(" a gamepad. ")
			continue
		}
		for n, value := range pad.Axes {
			fmt.Fprintf(&text, "  axis %d %+.1f", n, value)
		}
		for _, name := range h.app.controls.Held {
			if strings.HasPrefix(name, "button:") {
				text.WriteString("  " + name)
			}
		}
	}
	return text.String()
}

func (h *helpScreen) paintSteps(c *ui.Canvas) {
	key := h.app.controls.Name
	steps := []string{
		"Hold " + key(settings.Starter) + " until the motor starts. It may take a few seconds.",
		"Hold " + key(settings.Throttle) + " to raise the revs, and keep it held.",
		"Tap " + key(settings.GearUp) + " for first gear. Change up as the needle passes 5.",
		"If it stalls, change down to N with " + key(settings.GearDown) + ", and start again.",
	}
	c.Heading(ui.Yellow, 24, pageMargin+46i, "Starting the car")
	for i, step := range steps {
		y := float64(78 + 25*i)
		c.Text(ui.Yellow, 17, complex(pageMargin, y), ui.Left, fmt.Sprint(i+1))
		c.Text(ui.Bright, 17, complex(pageMargin+22, y), ui.Left, step)
	}
}

func (h *helpScreen) paintKeys(c *ui.Canvas) {
	const top, rowHeight, columnWidth = 206, 21, 410
	const keyboardLeft, keyboardWidth, padLeft = 146, 166, 316
	controls := h.app.controls
	for n, column := range helpColumns {
		x := float64(pageMargin + n*columnWidth)
		c.Text(ui.Dim, 13, complex(x+keyboardLeft, top-rowHeight), ui.Left, "Keyboard")
		c.Text(ui.Dim, 13, complex(x+padLeft, top-rowHeight), ui.Left, "Pad")
		for i, row := range column {
			y := float64(top + i*rowHeight)
			keys := ui.Shorten(controls.KeyboardNames(row.action, 2), 14, keyboardWidth)
			c.Text(ui.Bright, 15, complex(x, y), ui.Left, row.label)
			c.Text(ui.Yellow, 14, complex(x+keyboardLeft, y), ui.Left, keys)
			c.Text(ui.Yellow, 14, complex(x+padLeft, y), ui.Left, controls.PadName(row.action))
		}
	}
}
