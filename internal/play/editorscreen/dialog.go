package editorscreen

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/play/ui"
)

// dialog is a question, a menu or a line to type. It has all the input while it is open.
type dialog struct {
	Question
	buttons ui.Buttons
	// entry is nil unless something is to be typed.
	entry *entry
}

// entry is a line that is being typed.
type entry struct {
	field ui.Field
	// untouched says that the field still has its first text, which anything typed replaces.
	untouched bool
}

// Ask shows a question, in place of any other.
func (s *Screen) Ask(q Question) {
	s.finishGesture()
	if len(q.Answers) == 0 {
		q.Answers = []ui.Button{{Label: "OK"}}
	}
	s.dialog = &dialog{Question: q}
}

// Asking reports whether a question is waiting for its answer.
func (s *Screen) Asking() bool { return s.dialog != nil }

// askText asks for a line of text. If take refuses it, the question is asked again with the reason.
func (s *Screen) askText(title, words, initial string, take func(string) error) {
	if s.touch {
		text, handled := s.host.AskText(title+". "+words, initial)
		if handled && text != initial {
			s.report(take(text))
		}
		if handled {
			return
		}
	}
	e := &entry{field: ui.Field{Text: initial, Active: true}, untouched: true}
	accept := func() {
		if err := take(e.field.Text); err != nil {
			s.askText(title, sentence(err.Error()), e.field.Text, take)
		}
	}
	s.Ask(Question{Title: title, Words: words, Answers: []ui.Button{
		{Label: "OK", Key: "Enter", Do: accept},
		{Label: "Cancel", Key: "Esc"},
	}})
	s.dialog.entry = e
}

// askNumber asks for a number in some unit, which may be typed after it.
func (s *Screen) askNumber(title, words, unit string, now float64, take func(float64) error) {
	initial := figure(now)
	s.askText(title, words, initial, func(text string) error {
		if text == initial { // The number that was shown is rounded, so taking it would be a change.
			return nil
		}
		number, err := parseNumber(text, unit)
		if err != nil {
			return err
		}
		return take(number)
	})
}

// figure writes a number with at most two decimals.
func figure(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100+0, 'f', -1, 64) }

// parseNumber reads a number that may be followed by its unit. A comma is refused, since 1,500 has two meanings.
func parseNumber(text, unit string) (float64, error) {
	text = strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), unit))
	number, err := strconv.ParseFloat(strings.ReplaceAll(text, "−", "-"), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, errors.New("that is not a number; type one such as 1500 or 12.5, with no commas")
	}
	return number, nil
}

// sentence gives some words a capital and a full stop.
func sentence(words string) string {
	if words == "" {
		return ""
	}
	letters := []rune(strings.TrimSuffix(words, "."))
	return strings.ToUpper(string(letters[:min(1, len(letters))])) + string(letters[min(1, len(letters)):]) + "."
}

// showDialog runs the dialog over the rest of the screen.
func (s *Screen) showDialog(p *ui.Page) {
	const margin, titleHeight, fieldHeight, buttonRow = 16, 30, 38, 52
	d := s.dialog
	width := min(p.Box.Width-16, 480)
	words := ui.Text{Words: d.Words, Size: 15, Colour: ui.Bright}
	_, wordsHeight := words.Measure(width - 2*margin)
	answers := s.closingAnswers(d)
	height := 2*margin + titleHeight + wordsHeight + 6 + buttonRow*float64(ui.ButtonRows(answers, width-2*margin))
	if d.entry != nil {
		height += fieldHeight + 8
	}
	height = min(height, p.Box.Height)
	box := p.Box.Narrowed(width)
	box.Y, box.Height = (p.Box.Height-height)/2, height
	room := box.Inset(margin)
	title := room.TakeTop(titleHeight, 0)
	whole := p.Box
	p.AddLayer("dialog", d.Title+figure(height), whole, func(c *ui.Canvas) {
		c.Box(ui.Shade, whole)
		c.Box(ui.Selected, box.Inset(-1))
		c.Box(ui.Background, box)
		c.Heading(ui.Yellow, 19, title.At(2, 18), ui.Shorten(d.Title, 21, title.Width))
	})
	if p.Back || p.Pointer.Tapped && !box.Contains(p.Pointer.At) && !box.Contains(p.Pointer.From) {
		p.Input = ui.Input{}
		answers[len(answers)-1].Do()
	}
	if d.entry != nil {
		d.entry.edit(p)
	}
	p.Right += p.Down
	d.buttons.Show(p, "dialog answers", &room, answers)
	if d.entry != nil {
		d.entry.field.Show(p, "dialog field", room.TakeBottom(fieldHeight, 4), "")
	}
	words.Show(p, "dialog words", room)
}

// closingAnswers returns a dialog's answers, each of which first closes it.
func (s *Screen) closingAnswers(d *dialog) []ui.Button {
	answers := slices.Clone(d.Answers)
	for i, answer := range d.Answers {
		answers[i].Do = func() {
			s.dialog = nil
			if answer.Do != nil {
				s.later(answer.Do)
			}
		}
	}
	return answers
}

// edit does what has been typed. Of the keys that would work the buttons, it leaves them only Enter.
func (e *entry) edit(p *ui.Page) {
	if e.untouched && (p.Typed != "" || p.Erase) {
		e.field.Text = ""
		e.untouched = false
	}
	e.field.Edit(p)
	p.Accept = slices.Contains(p.Shortcuts, "enter")
	p.Right, p.Down = 0, 0
}
