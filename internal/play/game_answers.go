package play

import (
	"fmt"

	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// menuAnswers types in the engine's own menus. It passes on what the keyboard types, and lets a pad
// answer every question with up, down and accept.
type menuAnswers struct {
	choice int // the numbered choice that up and down have come to
	wing   int // the wing setting that they have come to
}

// read returns the text that the controls ask to have typed in this frame.
func (m *menuAnswers) read(c *controls.Controls, status realtime.Status) string {
	const mostWing = 40
	q := status.Question
	step := c.ListStep()
	// Where the keyboard types the answer, Enter only ends it.
	accepted := !status.Busy && c.PressedWith(settings.Accept, func(k settings.Key) bool {
		return k.Device() != "" || k.Name == "enter" && !q.Wing && !q.Name
	})
	switch {
	case q.Wing && accepted:
		return fmt.Sprintln(m.wing)
	case q.Wing:
		m.wing = max(0, min(m.wing-step, mostWing))
	case q.Name && accepted:
		return "Driver\n"
	case q.Choices > 1 && accepted && !q.Chosen:
		return "1 "
	case accepted:
		return " "
	case q.Choices > 1 && step != 0:
		if q.Chosen {
			m.choice = max(1, min(m.choice+step, q.Choices))
		} else {
			m.choice = 1
		}
		return fmt.Sprint(m.choice)
	}
	return typed(c)
}

// typed returns what the keyboard has typed in this frame.
func typed(c *controls.Controls) string {
	const rubOut = "\x7F"
	text := string(c.Typed)
	if c.KeyPressed("enter") {
		text += "\n"
	} else if c.KeyPressed("backspace") || c.KeyPressed("delete") {
		text += rubOut
	}
	return text
}
