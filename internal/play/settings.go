package play

import (
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// settingsScreen lists every option, and leads to the screens for keys and wheels.
type settingsScreen struct {
	app  *App
	back func()
	list ui.List
}

func settingsCommand(a *App) command {
	return command{"Settings", settings.Options, func() { a.show(&settingsScreen{app: a, back: a.comingBack()}) }}
}

func (s *settingsScreen) update(page *ui.Page) {
	a := s.app
	var items []ui.Item
	add := func(heading string, options ...option) {
		items = append(items, ui.Item{Label: heading, Heading: true})
		for _, o := range options {
			items = append(items, o.item())
		}
	}
	add("Driving aids", aidSwitches(a)...)
	add("Picture", viewOption(a), cameraOption(a), ghostOption(a), scanlinesOption(a), mapOption(a), hintsOption(a),
		fullScreenOption(a))
	add("Game", soundOption(a), engineOption(a))
	add("Controls", mouseOption(a), sensitivityOption(a), deadZoneOption(a))
	keys := ui.Item{
		Label: "Keys and buttons…",
		Help:  "These choices are kept in " + a.SettingsAt + ".",
		Do:    func() { a.show(&keysScreen{app: a, back: a.comingBack()}) },
	}
	if len(a.Settings.Unbound()) > 0 {
		keys.Value, keys.Warning = "some are missing", true
	}
	items = append(items, keys, ui.Item{
		Label: "Wheel and pedals…",
		Help:  "A gamepad needs no setting up.",
		Do:    func() { a.show(&wheelScreen{app: a, back: a.comingBack()}) },
	})
	a.showList(page, &s.list, listPage{title: "Settings", items: items, back: s.back})
}
