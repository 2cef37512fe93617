package play

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// menuAnswers types in the engine's own menus. It passes on what the keyboard types. It also lets up, down
// and accept answer every question, and accept alone gives a sensible answer.
type menuAnswers struct {
	choice int // the numbered choice that up and down have come to
	wing   int // the wing setting that they have come to
	typed  int // the letters that the player has typed of the answer under way
}

// usualName is the name of a driver who gives none.
const usualName = "Driver"

// read returns the text that the controls ask to have typed in this frame.
func (m *menuAnswers) read(c *controls.Controls, status realtime.Status) string {
	const mostWing = 40
	q := status.Question
	step := c.Step(settings.Down, settings.Up)
	pressed := c.PressedWith(settings.Accept, func(k settings.Key) bool { return !controls.TypesCharacter(k) })
	accepted := pressed && !status.Busy
	text := m.keyboardText(c, q)
	if q.Choices > 0 {
		m.typed = 0
	}
	switch {
	case pressed && m.typed > 0: // The game may still be busy with those letters.
		m.typed = 0
		return text + "\n"
	case q.Wing && accepted:
		return fmt.Sprintln(m.wing)
	case q.Wing:
		m.wing = max(0, min(m.wing-step, mostWing))
	case q.Name && accepted:
		return usualName + "\n"
	case q.AnotherDriver && accepted && !q.Chosen:
		return "2 "
	case q.Choices > 1 && accepted && !q.Chosen:
		return "1 "
	case accepted:
		return " "
	case q.Choices > 1 && step != 0:
		switch {
		case q.Chosen:
			m.choice = max(1, min(m.choice+step, q.Choices))
		case q.AnotherDriver && step > 0: // This is also what accept alone would choose.
			m.choice = 2
		default:
			m.choice = 1
		}
		return fmt.Sprint(m.choice)
	}
	return text
}

// keyboardText returns what the keyboard has typed in this frame. Where a number is wanted, the top row of
// keys gives digits even if the keyboard needs Shift for them.
func (m *menuAnswers) keyboardText(c *controls.Controls, q game.Question) string {
	const rubOut = "\x7F"
	text := string(c.Typed)
	if !q.Name {
		text = c.TypedDigits()
	}
	m.typed += len(strings.TrimSpace(text))
	if c.KeyPressed("backspace") || c.KeyPressed("delete") {
		m.typed = max(m.typed-1, 0)
		text += rubOut
	}
	return text
}

// hint says what the accept key would answer.
func (m *menuAnswers) hint(q game.Question, key func(settings.Action) string) string {
	accept := key(settings.Accept)
	switch {
	case m.typed > 0 && (q.Wing || q.Name):
		return accept + " goes on."
	case q.Wing:
		return fmt.Sprintf("Wing: %d. Up and down change it, and %s takes it.", m.wing, accept)
	case q.Name:
		return fmt.Sprintf("Type a name, or press %s to be called %s.", accept, usualName)
	case q.AnotherDriver && !q.Chosen:
		return "Up and down choose, and " + accept + " starts the race."
	case q.Choices > 1:
		return "Up and down choose, and " + accept + " goes on."
	}
	return ""
}
