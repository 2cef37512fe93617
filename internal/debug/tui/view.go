package tui

import (
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
)

// These sizes are in characters. A pane's height includes its title.
const (
	minWidth, minHeight = 60, 20
	minRightWidth       = 36
	minBottomHeight     = 4 // of the memory and patches panes
	registersHeight     = 3
	gameHeight          = 4
	// fixedRows are the output's title and the prompt.
	fixedRows = 2
)

var (
	titleStyle   = lipgloss.NewStyle().Bold(true).Foreground(lipgloss.Cyan)
	ruleStyle    = lipgloss.NewStyle().Faint(true)
	currentStyle = lipgloss.NewStyle().Reverse(true)
)

// View draws the machine's panes, then the output, and then the prompt.
func (m *model) View() tea.View {
	content := fmt.Sprintf("The debugger needs %d columns and %d rows.", minWidth, minHeight)
	if m.width >= minWidth && m.height >= minHeight {
		content = strings.Join(m.screenRows(), "\n")
	}
	view := tea.NewView(content)
	view.AltScreen = true
	return view
}

// usualOutputHeight returns the number of rows of output that are on show when no answer needs more.
func (m *model) usualOutputHeight() int { return m.height/5 + 1 }

// outputHeight returns the number of rows of output that are on show. It grows to fit a long answer.
func (m *model) outputHeight() int {
	wanted := max(m.usualOutputHeight(), m.output.unreadRows(m.width))
	return min(wanted, m.height-fixedRows)
}

func (m *model) screenRows() []string {
	// The output grows over the panes, which keep their layout.
	outputHeight := m.outputHeight()
	panes := m.machinePanes(m.height - fixedRows - m.usualOutputHeight())
	panes = panes[:m.height-fixedRows-outputHeight]

	title := "Output"
	switch {
	case m.running != nil:
		title = "Running; Ctrl-C breaks in"
	case m.output.scrolled > 0:
		title = fmt.Sprintf("%d more rows; RETURN or PgDn shows them, and Esc closes", m.output.scrolled)
	case m.collecting:
		title = `Type the breakpoint's commands, and then "end"`
	case outputHeight > m.usualOutputHeight():
		title = "Output; PgUp and PgDn scroll, and Esc shrinks it"
	}
	output := m.pane(title, m.output.visibleRows(m.width, outputHeight), m.width, outputHeight+1)
	return slices.Concat(panes, output, []string{m.prompt.input.View()})
}

// machinePanes returns the rows of the two columns of panes.
func (m *model) machinePanes(height int) []string {
	const gap = " "
	s := &m.snapshot
	rightWidth := max(minRightWidth, m.width/3)
	leftWidth := m.width - rightWidth - len(gap)
	bottomHeight := max(height/4, minBottomHeight)
	topHeight := height - bottomHeight
	left := slices.Concat(
		m.codePane(leftWidth, topHeight),
		m.pane("Memory", s.memory, leftWidth, bottomHeight),
	)
	right := slices.Concat(
		m.pane("Registers", s.registers, rightWidth, registersHeight),
		m.pane("Stack", s.stack, rightWidth, topHeight-registersHeight-gameHeight),
		m.pane("Game", s.game, rightWidth, gameHeight),
		m.pane(fmt.Sprintf("Patches so far: %d", len(s.patches)), s.patches, rightWidth, bottomHeight),
	)
	rows := make([]string, height)
	for i := range rows {
		rows[i] = left[i] + gap + right[i]
	}
	return rows
}

// codePane returns the code's pane, with the current line highlighted a third of the way down.
func (m *model) codePane(width, height int) []string {
	const titleRows = 1
	code := m.snapshot.code
	first := max(code.current-height/3, 0)
	rows := m.pane(code.title, code.lines[first:], width, height)
	current := titleRows + code.current - first
	rows[current] = currentStyle.Render(rows[current])
	return rows
}

// pane returns exactly height rows of exactly width columns: a title, and as many lines as fit.
func (m *model) pane(title string, lines []string, width, height int) []string {
	rule := " " + strings.Repeat("─", width)
	heading := ruleStyle.Render("─ ") + titleStyle.Render(m.clean(title)) + ruleStyle.Render(rule)
	rows := []string{fit(heading, width)}
	for i := range height - 1 {
		line := ""
		if i < len(lines) {
			line = m.clean(lines[i])
		}
		rows = append(rows, fit(line, width))
	}
	return rows
}

// fit cuts or pads text to a width.
func fit(text string, width int) string {
	text = lipgloss.NewStyle().MaxWidth(width).Render(text)
	return text + strings.Repeat(" ", max(width-lipgloss.Width(text), 0))
}
