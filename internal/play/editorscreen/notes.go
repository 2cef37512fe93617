package editorscreen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/play/ui"
)

// SetTest shows the progress or the result of a test.
func (s *Screen) SetTest(t Test) {
	finished := s.test.Running && !t.Running && t.Summary != ""
	s.test = t
	if finished {
		s.showTab(notesTab)
	}
}

// notes returns the problems that the build has found, and then the results of the last test.
func (s *Screen) notes() []Pin { return slices.Concat(s.lap.problems, s.test.Pins) }

func (n Pin) text() string { return strings.TrimSpace(sentence(n.Words) + " " + sentence(n.Cure)) }

// noteRows returns a row for the test, and one for each note.
func (s *Screen) noteRows() (rows []row) {
	switch t := s.test; {
	case t.Running:
		rows = append(rows, row{label: "Testing: " + t.Summary, ink: ui.Blue})
	case t.Summary == "":
		rows = append(rows, row{label: "Test has an autopilot try the track in the game.", ink: ui.Dim})
	case t.Failed:
		rows = append(rows, row{label: sentence(t.Summary), ink: ui.Red})
	default:
		rows = append(rows, row{label: sentence(t.Summary), ink: ui.Green})
	}
	for i, n := range s.notes() {
		r := row{label: fmt.Sprintf("%d. %s", i+1, n.text()), ink: ui.Yellow}
		if n.Error {
			r.ink = ui.Red
		}
		if n.At >= 0 {
			r.help = "Click to go to this place."
			r.do = func() {
				s.Select(n.At)
				s.camera.pan(middle(s.camera.box) - s.beside(s.lap.at(n.At), 0))
			}
		}
		rows = append(rows, r)
	}
	if len(s.lap.problems) == 0 {
		rows = append(rows, row{label: "The track builds with no warnings.", ink: ui.Dim})
	}
	return rows
}
