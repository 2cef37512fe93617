package play

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
)

// entry is a track in the picker.
type entry struct {
	library.Track
	digest string
	best   time.Duration
	known  bool // best has been looked for
}

type picker struct {
	entries     []*entry
	listed      bool // the library's have been added
	row, top    int
	engine      *game.Engine // or nil for the best installed
	downloading bool
}

// note puts a track at the top of the list, in place of an earlier build of it, unless it is there. It chooses that one.
func (p *picker) note(t library.Track, engine *game.Engine) {
	digest := replay.Digest(t.Bytes())
	if p.row = slices.IndexFunc(p.entries, func(e *entry) bool { return e.digest == digest }); p.row < 0 {
		p.entries = slices.DeleteFunc(p.entries, func(e *entry) bool { return e.From == t.From && e.Name == t.Name })
		p.entries, p.row = slices.Insert(p.entries, 0, &entry{Track: t, digest: digest}), 0
	}
	if engine != nil {
		p.engine = engine
	}
}

func (p *picker) setBest(t library.Track, best time.Duration) {
	for _, e := range p.entries {
		if e.digest == replay.Digest(t.Bytes()) {
			e.best, e.known = best, true
		}
	}
}

// entries builds our own circuits the first time, so that a game that never opens the picker does not wait for them.
func (f *Front) entries() []*entry {
	p := &f.picker
	if p.listed {
		return p.entries
	}
	installed := slices.Clone(f.Library.Tracks)
	if i := slices.IndexFunc(installed, func(t library.Track) bool { return t.Name == "Silverstone" }); i > 0 {
		installed = slices.Concat(installed[i:i+1], installed[:i], installed[i+1:])
	}
	p.listed = true
	for _, t := range slices.Concat(installed, library.BuiltIn()) {
		if digest := replay.Digest(t.Bytes()); !slices.ContainsFunc(p.entries, func(e *entry) bool { return e.digest == digest }) {
			p.entries = append(p.entries, &entry{Track: t, digest: digest})
		}
	}
	return p.entries
}

func (f *Front) engine() *game.Engine {
	if f.picker.engine != nil {
		return f.picker.engine
	} else if installed := f.Library.Engine(""); installed != nil {
		return installed.Engine
	}
	return game.ScoutEngine()
}

func (f *Front) nextEngine() error {
	engines := f.Library.Engines
	if len(engines) < 2 {
		return errors.New("no other engine is installed")
	}
	now := slices.IndexFunc(engines, func(e library.Engine) bool { return e.Name == f.engine().Name })
	f.picker.engine = engines[(now+1)%len(engines)].Engine
	return nil
}

// buttons are what can be done in the picker.
func (f *Front) buttons() []command {
	with := func(do func(library.Track) error) func() error {
		return func() error { return do(f.entries()[f.picker.row].Track) }
	}
	help := command{"Help", settings.Help, func() error { f.show(helpScreen); return nil }}
	if f.engine().Name == game.Scout && f.Download != nil && len(f.Library.Engines) == 0 {
		return []command{{"Download Revs", settings.Download, f.download}, {"Look round with scout", settings.Accept, with(f.Practise)}, help}
	} else if f.engine().Name == game.Scout {
		return []command{{"Look round with scout", settings.Accept, with(f.Practise)}, help}
	}
	all := []command{
		{"Practice", settings.Accept, with(f.Practise)}, {"Competition", settings.Competition, with(f.compete)},
		{"Watch best lap", settings.BestLap, with(f.watchBestLap)}, {"Autopilot", settings.Autopilot, with(f.demonstrate)},
	}
	if len(f.Library.Engines) > 1 {
		all = append(all, command{"Engine", settings.Engine, f.nextEngine})
	}
	return append(all, help)
}

func (f *Front) reactInPicker() {
	c, p, count := &f.controls, &f.picker, len(f.entries())
	p.row = (p.row + c.step(anyKey) + count) % count
	if c.pressed(settings.Back) && f.playing != nil {
		f.resume()
		return
	}
	for _, button := range f.buttons() {
		if c.pressed(button.action) {
			f.Complain(button.do())
			return
		}
	}
}

func (f *Front) drawPicker() {
	const pitch, listTop, listWidth, margin = 34, 116, 400, 28
	p, entries, buttons := &f.picker, f.entries(), f.buttons()
	rows, offer := 11, len(f.Library.Engines) == 0 && f.engine().Name == game.Scout
	if offer {
		rows = 7
	}
	p.top = max(min(p.top, p.row), p.row-rows+1)
	shown := entries[p.top:min(p.top+rows, len(entries))]
	row := func(i int) Box { return Box{margin, listTop + float64(i*pitch), listWidth, pitch} }
	key := fmt.Sprint(p.row, p.top, len(entries), f.engine().Name, p.downloading, offer, len(f.controls.Pads))
	for i, e := range shown {
		if !e.known {
			e.best, e.known = laps.Time(f.bestLap(e.Track)), true
		}
		key += fmt.Sprint(e.digest, e.best)
		f.regions = append(f.regions, region{row(i), func() { p.row = p.top + i }, func() { f.Complain(f.Practise(e.Track)) }})
	}
	button := func(i int) Box {
		width := (PageWidth - 2*margin + 8) / float64(len(buttons))
		return Box{margin + float64(i)*width, 524, width - 8, 54}
	}
	for i, b := range buttons {
		f.regions = append(f.regions, region{button(i), nil, func() { f.Complain(b.do()) }})
	}
	f.layer("picker", key, wholePage, func(c *canvas) {
		c.box(night, wholePage)
		c.heading(signal, 46, margin+68i, "REVS")
		c.text(dim, 14, PageWidth-margin+66i, alignRight, f.engine().Title())
		c.text(dim, 13, row(0).at(304, -8), alignRight, "Length")
		c.text(dim, 13, row(0).at(listWidth-12, -8), alignRight, "Your best")
		for i, e := range shown {
			if p.top+i == p.row {
				c.box(chosen, row(i))
			}
			c.text(bright, 18, row(i).at(12, 23), alignLeft, c.cut(e.Name, 18, 220))
			c.text(dim, 15, row(i).at(304, 23), alignRight, fmt.Sprintf("%.2f km", e.Kilometres()))
			c.text(signal, 15, row(i).at(listWidth-12, 23), alignRight, lapTime(e.best))
		}
		if len(entries) > rows {
			c.text(dim, 13, row(0).at(12, -8), alignLeft, fmt.Sprintf("%d of %d", p.row+1, len(entries)))
		}
		plan := Box{452, 96, PageWidth - margin - 452, float64(20 + rows*pitch)}
		c.box(panel, plan)
		newOutline(entries[p.row].Track.Track, plan.inset(28)).draw(c, 6)
		if offer {
			f.drawOffer(c, Box{margin, 372, PageWidth - 2*margin, 136})
		} else {
			c.text(dim, 13, PageWidth/2+512i, alignCentre, "Drop a track, its source, or a circuit to import on the window to play it.")
		}
		for i, b := range buttons {
			c.box(panel, button(i))
			c.text(bright, 16, button(i).at(button(i).Width/2, 23), alignCentre, b.label)
			c.text(signal, 13, button(i).at(button(i).Width/2, 43), alignCentre, f.controls.key(b.action))
		}
	})
}

func lapTime(t time.Duration) string {
	if t == 0 {
		return "–"
	}
	return game.LapTime(t)
}

func (f *Front) drawOffer(c *canvas, box Box) {
	text := "The game is not ours to ship. If you have a disc image of it, drop that on this window, and it will be kept for next time."
	if f.Download != nil {
		text += fmt.Sprintf(" Or press %s to download it (70 KB) from github.com/%s.", f.controls.key(settings.Download), library.Discs()[0].Repository)
	}
	if f.picker.downloading {
		text = "Downloading…"
	}
	c.box(chosen, box)
	c.heading(signal, 20, box.at(20, 36), "Revs is not installed yet")
	c.paragraph(bright, 16, box.at(20, 66), box.Width-40, text)
}
