package play

import (
	"fmt"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/ui"
)

// pickerScreen lists the tracks, shows the chosen one's plan, and has a row of buttons that start it.
type pickerScreen struct {
	app *App
	top int // the first entry that can be seen
}

// The picker's measures.
const (
	pageMargin     = 28
	trackRowHeight = 34
	trackListWidth = 400
)

// buttons returns what can be done with the chosen track.
func (p *pickerScreen) buttons() []command {
	a := p.app
	onChosen := func(do func(library.Track) error) func() error {
		return func() error { return do(a.tracks.chosen()) }
	}
	var buttons []command
	if p.offersGame() && a.Download != nil {
		buttons = append(buttons, command{"Download Revs", settings.Download, always(a.opener.download)})
	}
	if a.starter.engine().Name == game.Scout {
		return append(buttons,
			command{"Look round with scout", settings.Accept, onChosen(a.starter.practise)},
			command{"Take a tour", settings.Autopilot, onChosen(a.starter.watchAutopilot)},
			helpCommand(a))
	}
	buttons = append(buttons,
		command{"Practice", settings.Accept, onChosen(a.starter.practise)},
		command{"Competition", settings.Competition, onChosen(a.starter.compete)},
		command{"Watch best lap", settings.BestLap, onChosen(a.starter.watchBestLap)},
		command{"Autopilot", settings.Autopilot, onChosen(a.starter.watchAutopilot)},
	)
	if len(a.Library.Engines) > 1 {
		buttons = append(buttons, command{"Engine", settings.Engine, always(a.starter.nextEngine)})
	}
	return append(buttons, helpCommand(a))
}

// offersGame reports whether the picker must say how to get Revs.
func (p *pickerScreen) offersGame() bool {
	return len(p.app.Library.Engines) == 0 && p.app.starter.engine().Name == game.Scout
}

func (p *pickerScreen) react() {
	a := p.app
	count := len(a.tracks.all())
	a.tracks.row = (a.tracks.row + a.controls.ListStep() + count) % count
	if a.controls.Pressed(settings.Back) && a.game != nil {
		a.game.resume()
		return
	}
	for _, button := range p.buttons() {
		if a.controls.Pressed(button.action) {
			a.Complain(button.do())
			return
		}
	}
}

func trackRowBox(i int) ui.Box {
	return ui.Rect(pageMargin, float64(116+i*trackRowHeight), trackListWidth, trackRowHeight)
}

func buttonBox(i, count int) ui.Box {
	const gap = 8
	pitch := (ui.PageWidth - 2*pageMargin + gap) / float64(count)
	return ui.Rect(pageMargin+float64(i)*pitch, 524, pitch-gap, 54)
}

func (p *pickerScreen) draw(page *ui.Page) {
	a := p.app
	entries := a.tracks.all()
	rows := 11
	if p.offersGame() {
		rows = 7
	}
	p.top = max(min(p.top, a.tracks.row), a.tracks.row-rows+1)
	shown := entries[p.top:min(p.top+rows, len(entries))]

	engine := a.starter.engine()
	key := fmt.Sprint(a.tracks.row, p.top, rows, len(entries), engine.Name, a.opener.downloading, len(a.controls.Pads))
	for i, e := range shown {
		p.findBest(e)
		key += fmt.Sprint(e.digest, e.best)
		page.AddRegion(ui.Region{
			Box:   trackRowBox(i),
			Hover: func() { a.tracks.row = p.top + i },
			Click: func() { a.Complain(a.starter.practise(e.Track)) },
		})
	}
	buttons := p.buttons()
	for i, b := range buttons {
		page.AddRegion(ui.Region{Box: buttonBox(i, len(buttons)), Click: func() { a.Complain(b.do()) }})
	}

	page.AddLayer("picker", key, ui.WholePage, func(c *ui.Canvas) {
		c.Box(ui.Background, ui.WholePage)
		c.Heading(ui.Yellow, 46, pageMargin+68i, "REVS")
		c.Text(ui.Dim, 14, ui.PageWidth-pageMargin+66i, ui.Right, engine.Title())
		p.paintList(c, shown)
		p.paintPlan(c, rows)
		if p.offersGame() {
			p.paintOffer(c)
		} else {
			c.Text(ui.Dim, 13, ui.PageWidth/2+512i, ui.Centre,
				"Drop a track, its source, or a circuit to import on the window to play it.")
		}
		p.paintButtons(c, buttons)
	})
}

// findBest looks up an entry's best lap, the first time that the entry is shown.
func (p *pickerScreen) findBest(e *entry) {
	if e.bestKnown {
		return
	}
	e.bestKnown = true
	if lap := p.app.archive.bestLap(e.Track); lap != nil {
		e.best = laps.Time(lap.Recording)
	}
}

func (p *pickerScreen) paintList(c *ui.Canvas, shown []*entry) {
	const nameLeft, lengthRight, bestRight = 12, 304, trackListWidth - 12
	const heading, baseline = -8, 23
	tracks := p.app.tracks
	first := trackRowBox(0)
	if count := len(tracks.all()); count > len(shown) {
		c.Text(ui.Dim, 13, first.At(nameLeft, heading), ui.Left, fmt.Sprintf("%d of %d", tracks.row+1, count))
	}
	c.Text(ui.Dim, 13, first.At(lengthRight, heading), ui.Right, "Length")
	c.Text(ui.Dim, 13, first.At(bestRight, heading), ui.Right, "Your best")
	for i, e := range shown {
		row := trackRowBox(i)
		if p.top+i == tracks.row {
			c.Box(ui.Selected, row)
		}
		c.Text(ui.Bright, 18, row.At(nameLeft, baseline), ui.Left, ui.Shorten(e.Name, 18, 220))
		c.Text(ui.Dim, 15, row.At(lengthRight, baseline), ui.Right, fmt.Sprintf("%.2f km", e.Kilometres()))
		c.Text(ui.Yellow, 15, row.At(bestRight, baseline), ui.Right, lapTime(e.best))
	}
}

func (p *pickerScreen) paintPlan(c *ui.Canvas, rows int) {
	const left = 452
	box := ui.Rect(left, 96, ui.PageWidth-pageMargin-left, float64(20+rows*trackRowHeight))
	c.Box(ui.Panel, box)
	newOutline(p.app.tracks.chosen().Track, box.Inset(28)).paint(c, 6)
}

func (p *pickerScreen) paintOffer(c *ui.Canvas) {
	a := p.app
	text := "The game is not ours to ship. If you have a disc image of it, drop that on this window, " +
		"and it will be kept for next time."
	if a.Download != nil {
		text += fmt.Sprintf(" Or press %s to download it (70 KB) from github.com/%s.",
			a.controls.Name(settings.Download), library.Discs()[0].Repository)
	}
	if a.opener.downloading {
		text = "Downloading…"
	}
	box := ui.Rect(pageMargin, 372, ui.PageWidth-2*pageMargin, 136)
	c.Box(ui.Selected, box)
	c.Heading(ui.Yellow, 20, box.At(20, 36), "Revs is not installed yet")
	c.Paragraph(ui.Bright, 16, box.At(20, 66), box.Width-40, text)
}

func (p *pickerScreen) paintButtons(c *ui.Canvas, buttons []command) {
	for i, b := range buttons {
		box := buttonBox(i, len(buttons))
		c.Box(ui.Panel, box)
		c.Text(ui.Bright, 16, box.At(box.Width/2, 23), ui.Centre, b.label)
		c.Text(ui.Yellow, 13, box.At(box.Width/2, 43), ui.Centre, p.app.controls.Name(b.action))
	}
}

// lapTime writes a lap's time, or a dash if there is none.
func lapTime(t time.Duration) string {
	if t == 0 {
		return "–"
	}
	return game.LapTime(t)
}
