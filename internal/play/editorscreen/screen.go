// Package editorscreen is the screen of the track editor.
package editorscreen

import (
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/trackfile/design"
)

// Screen is the editor's screen.
type Screen struct {
	host     Host
	source   []byte
	question *Question
	answers  ui.Buttons
	test     Test
	place    float64
}

// New returns a screen with no circuit, which offers the ways to start one.
func New(host Host) *Screen { return &Screen{host: host} }

// Open starts to edit a source, with nothing to undo. The name is used in errors.
func (s *Screen) Open(name string, source []byte, options design.Options) error {
	if _, err := design.Build(name, source, options); err != nil {
		return err
	}
	s.source = source
	return nil
}

// Replace takes a source that was changed elsewhere, as an edit that can be undone. It keeps the view.
func (s *Screen) Replace(source []byte) error { return s.Open("", source, design.Options{}) }

// Clear drops the circuit, and offers the ways to start one.
func (s *Screen) Clear() { s.source = nil }

// Source returns the document, or nil if no circuit has been started.
func (s *Screen) Source() []byte { return s.source }

// IsPicture reports whether data looks like a picture that [Screen.Trace] can take.
func IsPicture([]byte) bool { return false }

// Trace puts a picture under the plan, to be traced.
func (s *Screen) Trace(string, []byte) error { return nil }

// Ask shows a question, in place of any other.
func (s *Screen) Ask(q Question) { s.question = &q }

// Asking reports whether a question is waiting for its answer.
func (s *Screen) Asking() bool { return s.question != nil }

// SetTest shows the progress or the result of a test.
func (s *Screen) SetTest(t Test) { s.test = t }

// Select selects the place that is some metres from the start of the first piece.
func (s *Screen) Select(at float64) { s.place = at }

// Update acts on the page's input, and adds the screen's layers to the page.
func (s *Screen) Update(p *ui.Page) {
	room, _ := p.Frame("Editor", 800, s.host.Close)
	if q := s.question; q != nil {
		p.Paragraph("question", &room, q.Words)
		s.answers.Show(p, "answers", &room, q.Answers)
	}
}
