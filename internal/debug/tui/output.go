package tui

import (
	"slices"
	"strings"

	"charm.land/lipgloss/v2"
)

// maxOutputLines is the number of lines of output that are kept. It allows for any one x command.
const maxOutputLines = 70_000

// outputLog is what the commands have printed. A line of it may wrap onto several rows of the screen.
type outputLog struct {
	lines    []string
	unread   int // the number of lines in the latest answer, which the pane grows to show
	scrolled int // the number of rows that are hidden below the pane
}

// add appends some text, and scrolls to the end of it.
func (o *outputLog) add(text string) {
	for line := range strings.Lines(text) {
		o.lines = append(o.lines, expandTabs(strings.TrimSuffix(line, "\n")))
		o.unread++
	}
	o.lines = lastLines(o.lines, maxOutputLines)
	o.scrollToEnd()
}

// scrollToUnread puts the start of the latest answer at the top of a pane, if the answer overflows it.
func (o *outputLog) scrollToUnread(width, height int) {
	o.scrolled = max(o.unreadRows(width)-height, 0)
}

// markRead lets the pane shrink to its usual height.
func (o *outputLog) markRead() { o.unread = 0 }

// unreadRows returns the height that the latest answer needs.
func (o *outputLog) unreadRows(width int) int { return len(wrap(lastLines(o.lines, o.unread), width)) }

func (o *outputLog) scrollToEnd() { o.scrolled = 0 }

func (o *outputLog) pageUp(width, height int) {
	furthest := max(len(wrap(o.lines, width))-height, 0)
	o.scrolled = min(o.scrolled+height, furthest)
}

func (o *outputLog) pageDown(height int) { o.scrolled = max(o.scrolled-height, 0) }

// visibleRows returns the rows that are in view in a pane.
func (o *outputLog) visibleRows(width, height int) []string {
	// Wrapping is slow, so it is done only to the lines that could be in view.
	rows := wrap(lastLines(o.lines, height+o.scrolled), width)
	rows = rows[:max(len(rows)-o.scrolled, 0)]
	return lastLines(rows, height)
}

// lastLines returns the last n lines, or all of them if there are fewer.
func lastLines(lines []string, n int) []string { return lines[max(len(lines)-n, 0):] }

func wrap(lines []string, width int) []string {
	var rows []string
	for _, line := range lines {
		if len(line) <= width {
			rows = append(rows, line)
			continue
		}
		wrapped := lipgloss.Wrap(line, width, "")
		rows = append(rows, strings.Split(wrapped, "\n")...)
	}
	return rows
}

func expandTabs(text string) string { return strings.ReplaceAll(text, "\t", "    ") }

// boundedText collects a command's output. A breakpoint's commands may print without end, so it keeps only
// the latest few megabytes.
type boundedText struct{ text []byte }

func (b *boundedText) Write(data []byte) (int, error) {
	const kept = 4 << 20
	b.text = append(b.text, data...)
	if len(b.text) > 2*kept {
		b.text = slices.Clone(b.text[len(b.text)-kept:])
	}
	return len(data), nil
}
