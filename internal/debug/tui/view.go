package tui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/game/probe"
)

// state is the machine as the panes show it, taken between commands.
type state struct {
	title                                   string
	code                                    []string
	here                                    int // the index in code of the next instruction
	registers, stack, game, memory, patches []string
}

func capture(c *console.Console) (s state) {
	const memoryRows, row, stackBytes = 12, 8, 10
	s.captureCode(c)
	s.registers = []string{c.RegisterText(), fmt.Sprintf("PC=%04X cycle %d", c.PC(), c.Session.Cycles())}
	top := c.Session.Machine.Registers().S
	bytes, _ := c.Dump(probe.StackPage+uint16(top+1), min(int(^top), stackBytes))
	s.stack = []string{bytes}
	for _, frame := range c.Backtrace()[1:] {
		s.stack = append(s.stack, fmt.Sprintf("%04X  %s", frame.PC, c.Symbols.Name(frame.PC)))
	}
	s.game = c.GameText()
	for i := range uint16(memoryRows) {
		hex, text := c.Dump(c.Memory+row*i, row)
		s.memory = append(s.memory, hex+"  "+text)
	}
	for _, p := range c.Patches() {
		s.patches = append(s.patches, fmt.Sprintf("%04X %02X>%02X %s", p.Address, p.Old, p.New, c.Symbols.Name(p.Address)))
	}
	return s
}

// captureCode shows source where there is any.
func (s *state) captureCode(c *console.Console) {
	const around = 40
	s.title = cmp.Or(c.Symbols.Name(c.PC()), "Code")
	if line, ok := c.Symbols.Source(c.PC()); ok {
		s.title = fmt.Sprintf("%s: %s", line.Name(), c.Line(c.PC()).Text)
		for n, text := range line.File() {
			s.code = append(s.code, fmt.Sprintf("%4d %s", n+1, strings.ReplaceAll(text, "\t", "    ")))
		}
		s.here = line.Line - 1
		return
	}
	for _, l := range c.Lines(c.PC(), around, 2*around) {
		if l.Label != "" {
			s.code = append(s.code, "."+l.Label)
		}
		mark := " "
		if slices.ContainsFunc(c.Breakpoints(), func(b *debug.Breakpoint) bool { return b.Low == l.Address && b.Access == 0 && !b.Entry && !b.Disabled }) {
			mark = "*"
		}
		if l.Address == c.PC() {
			s.here = len(s.code)
		}
		s.code = append(s.code, fmt.Sprintf("%s%04X  %-8s  %s", mark, l.Address, fmt.Sprintf("% X", l.Bytes), l.Text))
	}
}

var (
	titleStyle = lipgloss.NewStyle().Bold(true).Foreground(lipgloss.Cyan)
	ruleStyle  = lipgloss.NewStyle().Faint(true)
	hereStyle  = lipgloss.NewStyle().Reverse(true)
)

func fit(text string, width int) string {
	text = lipgloss.NewStyle().MaxWidth(width).Render(text)
	return text + strings.Repeat(" ", max(width-lipgloss.Width(text), 0))
}

// pane gives exactly height rows: a title, and lines with one of them picked out.
func (m *model) pane(title string, lines []string, picked, width, height int) []string {
	rows := []string{fit(ruleStyle.Render("─ ")+titleStyle.Render(m.clean(title))+ruleStyle.Render(" "+strings.Repeat("─", width)), width)}
	for i := range height - 1 {
		row := strings.Repeat(" ", width)
		if i < len(lines) {
			row = fit(m.clean(lines[i]), width)
		}
		if i == picked {
			row = hereStyle.Render(row)
		}
		rows = append(rows, row)
	}
	return rows
}

func (m *model) wrap(lines []string) (rows []string) {
	for _, line := range lines {
		rows = append(rows, strings.Split(lipgloss.Wrap(line, m.width, ""), "\n")...)
	}
	return rows
}

func (m *model) wrapped() []string { return m.wrap(m.output) }

// The least that the view needs, and the widths of the right-hand panes.
const leastWidth, leastHeight, sideWidth = 60, 20, 36

// outputHeight grows to show the whole of a long answer, over the panes.
func (m *model) outputHeight() int {
	answer := len(m.wrap(m.output[max(len(m.output)-m.unread, 0):]))
	return min(max(m.height/5+1, answer), m.height-2)
}

func (m *model) View() tea.View {
	view := tea.NewView(fmt.Sprintf("The debugger needs %d columns and %d rows.", leastWidth, leastHeight))
	if view.AltScreen = true; m.width < leastWidth || m.height < leastHeight {
		return view
	}
	const none, registersHeight, gameHeight = -1, 3, 4
	s, height := &m.state, m.height-m.height/5-3
	side := max(sideWidth, m.width/3)
	wide, lower := m.width-side-1, max(height/4, 4)
	first := max(s.here-(height-lower)/3, 0)
	left := slices.Concat(
		m.pane(s.title, s.code[first:], s.here-first, wide, height-lower),
		m.pane("Memory", s.memory, none, wide, lower),
	)
	right := slices.Concat(
		m.pane("Registers", s.registers, none, side, registersHeight),
		m.pane("Stack", s.stack, none, side, height-lower-registersHeight-gameHeight),
		m.pane("Game", s.game, none, side, gameHeight),
		m.pane(fmt.Sprintf("Patches so far: %d", len(s.patches)), s.patches, none, side, lower),
	)
	var rows []string
	shown := m.outputHeight()
	for i := range m.height - 2 - shown {
		rows = append(rows, left[i]+" "+right[i])
	}
	title := "Output"
	if m.interrupt != nil {
		title = "Running; Ctrl-C breaks in"
	} else if len(rows) < height || m.scrolled > 0 {
		title = "Output; PgUp and PgDn scroll, and Esc shrinks it"
	}
	// Only as much is wrapped as can be in view.
	output := m.wrap(m.output[max(len(m.output)-shown-m.scrolled, 0):])
	output = output[:max(len(output)-m.scrolled, 0)]
	rows = append(rows, m.pane(title, output[max(len(output)-shown, 0):], none, m.width, shown+1)...)
	view.Content = strings.Join(append(rows, m.input.View()), "\n")
	return view
}
