package tui

import (
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
)

const (
	promptText           = "(revs) "
	collectingPromptText = "     > " // for a line of a breakpoint's commands
)

// prompt is the line that is being typed, and the lines that were entered before it.
type prompt struct {
	input    textinput.Model
	history  []string
	recalled int // the index in history of the line on show, or len(history) for a new line
}

func newPrompt() prompt {
	input := textinput.New()
	input.Prompt = promptText
	input.Focus()
	return prompt{input: input}
}

func (p *prompt) setWidth(width int) {
	const cursorWidth = 1
	p.input.SetWidth(max(width-len(promptText)-cursorWidth, 1))
}

// update passes on a message that edits the line.
func (p *prompt) update(msg tea.Msg) tea.Cmd {
	var cmd tea.Cmd
	p.input, cmd = p.input.Update(msg)
	return cmd
}

func (p *prompt) text() string { return p.input.Value() }

func (p *prompt) setText(text string) {
	p.input.SetValue(text)
	p.input.CursorEnd()
}

func (p *prompt) clear() { p.input.Reset() }

// lastLine returns the latest line in the history, or "" if there is none.
func (p *prompt) lastLine() string {
	if len(p.history) == 0 {
		return ""
	}
	return p.history[len(p.history)-1]
}

// submit returns the line that has been typed, adds it to the history if it is new, and clears the prompt.
func (p *prompt) submit() string {
	line := strings.TrimSpace(p.text())
	if line != "" && line != p.lastLine() {
		p.history = append(p.history, line)
	}
	p.clear()
	p.recalled = len(p.history)
	return line
}

// recall moves through the history, to an older line if by is negative.
func (p *prompt) recall(by int) {
	p.recalled = max(0, min(p.recalled+by, len(p.history)))
	if p.recalled == len(p.history) {
		p.setText("")
		return
	}
	p.setText(p.history[p.recalled])
}
