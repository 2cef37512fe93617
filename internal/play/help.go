package play

import (
	"fmt"

	"github.com/revs-emu/revs/internal/library/settings"
)

var helpColumns = [2][]command{{
	{label: "Steer left", action: settings.SteerLeft}, {label: "Steer right", action: settings.SteerRight}, {label: "Steer harder", action: settings.SteerHarder},
	{label: "Throttle", action: settings.Throttle}, {label: "Brake", action: settings.Brake},
	{label: "Gear up", action: settings.GearUp}, {label: "Gear down", action: settings.GearDown}, {label: "Starter", action: settings.Starter},
	{label: "Pits (stop first)", action: settings.Pits}, {label: "Retire", action: settings.Retire}, {label: "Game's first menu", action: settings.FirstMenu},
	{label: "Assistance off", action: settings.AssistOff}, {label: "Assistance on", action: settings.AssistOn},
}, {
	{label: "Menu", action: settings.Menu}, {label: "Pause", action: settings.Pause},
	{label: "Rewind (hold)", action: settings.Rewind}, {label: "Fast forward (hold)", action: settings.FastForward},
	{label: "Save state", action: settings.SaveState}, {label: "Load state", action: settings.LoadState}, {label: "Screenshot", action: settings.Screenshot},
	{label: "Map and gap", action: settings.Overlay}, {label: "Mouse steering", action: settings.Mouse}, {label: "Full screen", action: settings.FullScreen},
	{label: "Mute", action: settings.Mute}, {label: "Volume down", action: settings.VolumeDown}, {label: "Volume up", action: settings.VolumeUp},
}}

func (f *Front) drawHelp() {
	const margin, pitch, top, columnWidth = 28, 23, 212, 410
	keys := &f.controls
	devices := ""
	for _, p := range keys.Pads {
		if devices += printable(p.Name) + ":"; p.Standard {
			devices += " a gamepad. "
			continue
		}
		for n, value := range p.Axes {
			devices += fmt.Sprintf("  axis %d %+.1f", n, value)
		}
		for _, name := range keys.Held {
			if k := (settings.Key{Name: name}); k.Device() == "button" {
				devices += "  " + name
			}
		}
	}
	f.regions = append(f.regions, region{wholePage, nil, func() { f.show(f.helpOver) }})
	f.layer("help", devices, wholePage, func(c *canvas) {
		c.box(night, wholePage)
		c.heading(signal, 24, margin+46i, "Starting the car")
		for i, step := range []string{
			"Hold " + keys.key(settings.Starter) + " until the motor starts. It may take a few seconds.",
			"Hold " + keys.key(settings.Throttle) + " to raise the revs, and keep it held.",
			"Tap " + keys.key(settings.GearUp) + " for first gear. Change up as the needle passes 5.",
			"If it stalls, change down to N with " + keys.key(settings.GearDown) + ", and start again.",
		} {
			c.text(signal, 17, complex(margin, float64(78+25*i)), alignLeft, fmt.Sprint(i+1))
			c.text(bright, 17, complex(margin+22, float64(78+25*i)), alignLeft, step)
		}
		for n, column := range helpColumns {
			x := float64(margin + n*columnWidth)
			c.text(dim, 13, complex(x+146, top-pitch), alignLeft, "Keyboard")
			c.text(dim, 13, complex(x+316, top-pitch), alignLeft, "Pad")
			for i, row := range column {
				y := float64(top + i*pitch)
				c.text(bright, 15, complex(x, y), alignLeft, row.label)
				c.text(signal, 14, complex(x+146, y), alignLeft, c.cut(keys.keys(row.action), 14, 166))
				c.text(signal, 14, complex(x+316, y), alignLeft, keys.keyOn(row.action, "pad"))
			}
		}
		c.paragraph(dim, 13, margin+522i, PageWidth-2*margin, "With the mouse steering, its buttons are the pedals and its wheel changes gear. "+
			"In the game's menus, up and down choose, and "+keys.key(settings.Accept)+" goes on. To change the keys, edit "+printable(f.SettingsAt)+"\n"+devices)
	})
}
