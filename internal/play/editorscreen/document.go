package editorscreen

import (
	"strings"

	"github.com/revs-emu/revs/internal/editor"
	"github.com/revs-emu/revs/trackfile/design"
)

// Open starts to edit a source, which must build, with nothing to undo. The name is used in errors.
func (s *Screen) Open(name string, source []byte, options design.Options) error {
	doc, err := editor.Open(name, source, options)
	if err != nil {
		return err
	}
	s.Clear()
	s.adopt(doc)
	return nil
}

// adopt starts to edit a document, with a place on its grid selected.
func (s *Screen) adopt(doc *editor.Editor) {
	const behindTheLine = 60
	s.doc, s.undone = doc, nil
	s.sketch = sketch{}
	s.refresh()
	s.Select(s.lap.Start - behindTheLine)
}

// Replace takes a source that was changed elsewhere, as an edit that can be undone. It keeps the view. A source
// that does not build still becomes the document, while the plan shows the last one that did.
func (s *Screen) Replace(source []byte) error {
	if s.doc == nil {
		return s.Open("", source, design.Options{})
	}
	s.cancelGesture()
	err := s.doc.SetText(source)
	s.refresh()
	return err
}

// Source returns the document, or nil if no circuit has been started. In the middle of a drag it is the
// document as it was before that.
func (s *Screen) Source() []byte {
	switch {
	case s.doc == nil:
		return nil
	case s.doc.Dragging():
		return s.beforeDrag
	}
	return s.doc.Text()
}

// refresh makes the lap anew if the document has changed. The selected place stays on the same ground.
func (s *Screen) refresh() {
	old := s.lap
	if old != nil && old.Plan == s.doc.Plan() {
		return
	}
	s.laps++
	s.lap = newLap(s.doc.Plan(), s.laps)
	if old == nil {
		return
	}
	was := old.At(s.place)
	if len(old.Pieces) == len(s.lap.Pieces) && old.Clockwise == s.lap.Clockwise {
		from, to := old.Pieces[was.Piece], s.lap.Pieces[was.Piece]
		s.Select(to.Distance + to.Length*clamp((s.place-from.Distance)/from.Length, 0.01, 0.99))
	} else {
		nearest, _ := s.lap.Nearest(was.At)
		s.Select(nearest.Distance)
	}
}

// edited follows up an edit, and returns its error.
func (s *Screen) edited(err error) error {
	if err == nil {
		s.refresh()
		s.say(strings.Join(s.doc.Notes(), " "))
		s.host.Changed()
	}
	return err
}

// edit follows up an edit, or says why it could not be made.
func (s *Screen) edit(err error) { s.report(s.edited(err)) }

// addPiece follows up an edit that adds a piece, and selects that piece.
func (s *Screen) addPiece(err error) {
	s.edit(err)
	if piece, ok := s.doc.Selected().Piece(); ok && err == nil {
		s.Select(s.lap.middleOf(piece))
	}
}

func (s *Screen) canUndo() bool {
	if s.doc == nil {
		return len(s.sketch.strokes) > 0
	}
	return s.doc.CanUndo() || s.drawing != nil
}

func (s *Screen) canRedo() bool {
	if s.doc == nil {
		return s.undone != nil
	}
	return s.doc.CanRedo()
}

func (s *Screen) undo() {
	switch {
	case s.doc == nil:
		s.sketch.undo()
		return
	case s.doc.Undo():
		s.refresh()
	case s.drawing != nil:
		// The circuit goes, with the stroke that closed its loop.
		s.undone = s.doc
		s.doc, s.lap, s.sign = nil, nil, -1
		s.sketch = *s.drawing
		s.sketch.undo()
		s.form = form{}
		s.camera.fitted = false
	}
	s.host.Changed()
}

func (s *Screen) redo() {
	switch {
	case s.doc == nil:
		s.adopt(s.undone)
	case s.doc.Redo():
		s.refresh()
	}
	s.host.Changed()
}

// closeLoop turns the sketch into a circuit.
func (s *Screen) closeLoop() {
	var points []editor.Point
	for _, place := range s.sketch.places {
		points = append(points, pointOf(place))
	}
	doc, err := editor.FromLoop("My Circuit", points)
	if err != nil {
		s.report(err)
		if len(s.sketch.strokes) == 1 {
			s.sketch = sketch{}
		}
		return
	}
	s.drawing = new(s.sketch)
	s.adopt(doc)
	s.edit(nil)
	s.said = strings.TrimSpace(s.said + " Now drag its corners, raise some hills, or press Drive.")
	if s.backdrop == nil {
		s.fit()
	}
}
