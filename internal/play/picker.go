package play

import (
	"fmt"
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// pickerScreen lists the tracks, shows the chosen one's plan, and has buttons that start it.
type pickerScreen struct {
	app     *App
	search  ui.Field
	list    ui.List
	listed  int // the number of tracks that were last in the list
	buttons ui.Buttons
}

func newPickerScreen(a *App) *pickerScreen {
	return &pickerScreen{app: a, list: ui.List{TapSelects: true}}
}

func (a *App) showPicker() { a.show(a.picker) }

// offersGame reports whether the picker must say how to get Revs.
func (p *pickerScreen) offersGame() bool {
	return len(p.app.Library.Engines) == 0 && p.app.starter.engine().Name == game.Scout
}

// commands returns what can be done with the chosen track. Those with a label have a button.
func (p *pickerScreen) commands() []command {
	a := p.app
	onChosen := func(do func(library.Track) error) func() {
		return a.attempt(func() error { return do(a.tracks.chosen()) })
	}
	showing := func(s screen) func() { return func() { a.show(s) } }
	var commands []command
	if p.offersGame() {
		commands = append(commands,
			command{label: "Get the game", do: showing(&getGameScreen{app: a})},
			command{action: settings.Download, do: a.opener.download})
	}
	if a.starter.engine().Name == game.Scout {
		commands = append(commands,
			command{"Look round", settings.Scout, onChosen(a.starter.practise)},
			command{"Take a tour", settings.Autopilot, onChosen(a.starter.watchAutopilot)})
	} else {
		commands = append(commands,
			command{"Practice", "", onChosen(a.starter.practise)},
			command{"Quick race", settings.Race, func() { a.show(newRaceScreen(a, a.tracks.chosen())) }},
			command{"Competition", settings.Competition, onChosen(a.starter.compete)},
			command{"Autopilot", settings.Autopilot, onChosen(a.starter.watchAutopilot)},
			command{"Saved", settings.LoadState, func() { a.show(newSavedScreen(a, a.tracks.chosen())) }},
			command{"", settings.BestLap, onChosen(a.starter.watchBestLap)},
			engineOption(a).command())
	}
	more := command{label: "More tracks", do: func() { a.show(&moreTracksScreen{app: a, drafts: a.drafts()}) }}
	return append(commands, more, settingsCommand(a), helpCommand(a))
}

func (p *pickerScreen) update(page *ui.Page) {
	const widest = 1000
	a := p.app
	searched := p.search.Text
	p.search.Edit(page)
	var back func()
	if a.game != nil {
		back = a.game.resume
	}
	room, beside := page.Frame("REVS", widest, back)
	p.showSearch(page, beside)
	entries := a.tracks.matching(p.search.Text)
	if p.search.Text != searched && p.search.Text != "" && len(entries) > 0 {
		a.tracks.row = slices.Index(a.tracks.all(), entries[0])
	}
	commands := p.commands()
	if len(entries) == 0 {
		commands = []command{{label: "Show all the tracks", do: func() { p.search = ui.Field{} }}}
	}
	p.buttons.Show(page, "buttons", &room, p.buttonsFor(commands))
	showHelp := a.notices.footer(page, &room)
	if len(entries) == 0 {
		page.Paragraph("words", &room, "No track has that in its name.")
		showHelp("")
		return
	}
	p.showPlan(page, &room)
	p.showList(page, room, entries, commands[0].do)
	showHelp(p.help(page))
	doPressed(commands, a.controls.Pressed)
}

func (p *pickerScreen) showSearch(page *ui.Page, bar ui.Box) {
	const widest = 240
	a := p.app
	prompt := "Search"
	if !page.Touch {
		prompt += "  " + a.controls.KeyboardNames(settings.Search, 1)
	}
	tapped := p.search.Show(page, "search", bar.TakeRight(min(widest, bar.Width), 0), prompt)
	switch {
	case tapped && page.Touch && a.AskText != nil:
		if text, given := a.AskText("Find a track", p.search.Text); given {
			p.search.Text = text
		}
	case tapped || a.controls.Pressed(settings.Search):
		p.search.Active = true
	}
	a.controls.Typing = p.search.Active && a.front == p
}

// buttonsFor returns the buttons of those commands that have one. The one with the focus is named for Enter.
func (p *pickerScreen) buttonsFor(commands []command) (buttons []ui.Button) {
	controls := p.app.controls
	for _, c := range commands {
		if c.label == "" {
			continue
		}
		button := ui.Button{Label: c.label, Do: c.do}
		if len(buttons) == p.buttons.Focus {
			button.Key = controls.Name(settings.Accept)
		} else if c.action != "" && !p.search.Active {
			button.Key = controls.Name(c.action)
		}
		buttons = append(buttons, button)
	}
	return buttons
}

// showList lists the tracks. A tap on the one that is chosen does start.
func (p *pickerScreen) showList(page *ui.Page, box ui.Box, entries []*entry, start func()) {
	const mostRows = 24 // Best laps are looked up only for the tracks that may be in sight.
	tracks := p.app.tracks
	p.list.Selected = max(slices.Index(entries, tracks.all()[tracks.row]), 0)
	items := make([]ui.Item, len(entries))
	for i, e := range entries {
		if i >= p.list.Top() && i < p.list.Top()+mostRows {
			p.findBest(e)
		}
		items[i] = ui.Item{Label: e.Name, Note: fmt.Sprintf("%.2f km", e.Kilometres()), Do: start}
		items[i].Value = lapTime(e.best[p.app.lapKind()])
	}
	if len(items) != p.listed {
		p.listed = len(items)
		p.list.Reveal()
	}
	p.list.Show(page, "list", box, items)
	if p.app.front == p {
		tracks.row = slices.Index(tracks.all(), entries[p.list.Selected])
	}
}

// findBest looks up an entry's best laps, the first time that the entry is shown.
func (p *pickerScreen) findBest(e *entry) {
	if e.bestKnown {
		return
	}
	e.bestKnown = true
	for kind := range e.best {
		if lap := p.app.archive.bestLap(e.Track, lapKind(kind)); lap != nil {
			e.best[kind] = laps.Time(lap.Recording)
		}
	}
}

// showPlan shows the chosen track's plan beside the list or above it, if there is room.
func (p *pickerScreen) showPlan(page *ui.Page, room *ui.Box) {
	const wide, tall, gap = 560, 400, 12
	var box ui.Box
	switch {
	case room.Width >= wide && room.Width > room.Height:
		box = room.TakeRight(0.44*room.Width, gap)
	case room.Height >= tall:
		box = room.TakeTop(0.36*room.Height, gap)
	default:
		return
	}
	tracks := p.app.tracks
	chosen := tracks.all()[tracks.row]
	page.AddLayer("plan", chosen.digest, box, func(c *ui.Canvas) { paintPlan(c, box, chosen.Track.Track) })
}

// help returns a line about the chosen track, or about what to do next.
func (p *pickerScreen) help(page *ui.Page) string {
	a := p.app
	best := a.tracks.all()[a.tracks.row].best
	var help string
	switch {
	case p.offersGame():
		return "Revs is not installed yet. Until it is, you can look round these tracks with scout."
	case p.search.Active:
		return "Type part of a name. " + a.controls.Name(settings.Back) + " ends the search, and keeps your choice."
	case best[plainLap] != 0 && best[aidedLap] != 0:
		help = "Your best lap here is " + lapTime(best[plainLap]) + ", and " + lapTime(best[aidedLap]) + " with aids."
	case best[plainLap] != 0:
		help = "Your best lap here is " + lapTime(best[plainLap]) + "."
	case best[aidedLap] != 0:
		help = "Your best lap here is " + lapTime(best[aidedLap]) + ", with aids."
	case page.Touch:
		return "Choose a track, and then what to do on it."
	default:
		return "Choose a track, and then what to do on it. You can also drop a track, its source, " +
			"or a circuit to import on this window."
	}
	if !page.Touch {
		help += " " + a.controls.Name(settings.BestLap) + " watches it."
	}
	return help
}

// lapTime writes a lap's time, or a dash if there is none.
func lapTime(t time.Duration) string {
	if t == 0 {
		return "–"
	}
	return game.LapTime(t)
}
