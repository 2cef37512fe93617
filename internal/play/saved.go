package play

import (
	"cmp"
	"fmt"
	"image"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/play/ui"
)

// savedScreen lists a track's best laps and its saved states, with pictures.
type savedScreen struct {
	app     *App
	track   library.Track
	back    func()
	list    ui.List
	entries []savedEntry
}

// savedEntry is a lap or a state.
type savedEntry struct {
	label, help string
	read        func() (*launch.Recording, error)
	// The preview is made when the entry first comes near to being seen.
	preview *launch.Preview
}

var (
	previewSize  = image.Pt(320, 200)
	blankPreview = image.NewGray(image.Rectangle{Max: previewSize})
)

func newSavedScreen(a *App, t library.Track) *savedScreen {
	s := &savedScreen{app: a, track: t, back: a.comingBack(), list: ui.List{RowHeight: 84}}
	for _, name := range a.archive.states(t) {
		s.entries = append(s.entries, savedEntry{
			label: stateLabel(name),
			help:  "Choose a state to go on from it.",
			read:  func() (*launch.Recording, error) { return a.archive.read(name) },
		})
	}
	for kind, label := range [...]string{plainLap: "Best lap", aidedLap: "Best lap with aids"} {
		if lap := a.archive.bestLap(t, lapKind(kind)); lap != nil {
			s.entries = append(s.entries, savedEntry{
				label: label + ": " + game.LapTime(laps.Time(lap.Recording)),
				help:  "Choose a lap to watch it.",
				read:  func() (*launch.Recording, error) { return lap, nil },
			})
		}
	}
	return s
}

func (s *savedScreen) update(page *ui.Page) {
	content := listPage{title: "Saved at " + s.track.Name, back: s.back}
	if len(s.entries) == 0 {
		content.words = "Nothing has been saved here yet. Your best laps are kept as you drive them, " +
			"and the menu saves a state at any moment."
	}
	s.makeNextPreview()
	for _, e := range s.entries {
		item := ui.Item{Label: e.label, Help: e.help, Picture: blankPreview}
		if e.preview != nil {
			item.Note = e.preview.Words
			item.Picture = cmp.Or[image.Image](e.preview.Picture, blankPreview)
		}
		item.Do = s.app.attempt(func() error { return s.open(e) })
		content.items = append(content.items, item)
	}
	s.app.showList(page, &s.list, content)
}

// makeNextPreview makes one preview that is wanted, so that no frame takes long.
func (s *savedScreen) makeNextPreview() {
	const mostRows = 16
	for i := s.list.Top(); i < min(s.list.Top()+mostRows, len(s.entries)); i++ {
		if e := &s.entries[i]; e.preview == nil {
			e.preview = s.previewOf(e)
			return
		}
	}
}

func (s *savedScreen) previewOf(e *savedEntry) *launch.Preview {
	starter := s.app.starter
	r, err := e.read()
	if err != nil {
		return &launch.Preview{Words: "It cannot be read."}
	}
	preview, err := starter.launcher.Preview(starter.choice(s.track), r, previewSize)
	if err != nil {
		return &launch.Preview{Words: fmt.Sprint("It cannot be opened: ", err)}
	}
	return preview
}

func (s *savedScreen) open(e savedEntry) error {
	if g := s.app.game; g != nil && g.Recorded {
		return g.mayGoBack()
	}
	r, err := e.read()
	if err != nil {
		return err
	}
	return s.app.starter.replay(s.track, r)
}
