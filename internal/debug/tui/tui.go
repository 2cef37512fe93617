// Package tui is the debugger's full-screen view, for a terminal.
package tui

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"github.com/revs-emu/revs/internal/debug/console"
)

// mostOutput is the lines of output that are kept.
const mostOutput = 5000

// Run shows the debugger until the user quits. opening is what has been printed
// so far. Every use of the console goes through guard, and all text through clean.
func Run(ctx context.Context, c *console.Console, opening string, guard func(func()), clean func(string) string) error {
	m := &model{ctx: ctx, console: c, guard: guard, clean: clean, input: textinput.New()}
	m.input.Prompt = "(revs) "
	m.input.Focus()
	m.print(opening + `Type "help" for the commands. TAB completes, and RETURN repeats a step.`)
	guard(func() { m.state = capture(c) })
	_, err := tea.NewProgram(m, tea.WithContext(ctx), tea.WithoutSignalHandler()).Run()
	if m.interrupt != nil {
		m.interrupt()
		<-m.idle
	}
	return cmp.Or(ctx.Err(), err)
}

type model struct {
	ctx     context.Context
	console *console.Console
	guard   func(func())
	clean   func(string) string

	width, height int
	state         state
	input         textinput.Model
	output        []string
	unread        int // lines from the last command
	scrolled      int
	history       []string
	recalled      int
	waiting       []string // lines entered while a command ran

	// While a command runs, the console is its goroutine's alone.
	interrupt context.CancelFunc
	idle      chan struct{}
}

// finished is the end of a command.
type finished struct {
	output string
	state  state
	quit   bool
}

func (m *model) Init() tea.Cmd { return nil }

func (m *model) print(text string) {
	for line := range strings.Lines(m.clean(text)) {
		m.output = append(m.output, strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "    "))
		m.unread++
	}
	m.output, m.scrolled = m.output[max(len(m.output)-mostOutput, 0):], 0
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
		m.input.SetWidth(max(msg.Width-len(m.input.Prompt)-1, 1))
	case finished:
		m.interrupt()
		m.state, m.interrupt = msg.state, nil
		if m.print(msg.output); msg.quit {
			return m, tea.Quit
		}
		cmd = m.start()
	case tea.KeyPressMsg:
		cmd = m.key(msg)
	default:
		m.input, cmd = m.input.Update(msg)
	}
	return m, cmd
}

func (m *model) key(msg tea.KeyPressMsg) (cmd tea.Cmd) {
	switch msg.String() {
	case "ctrl+c":
		if m.waiting = nil; m.interrupt != nil {
			m.interrupt()
		} else if m.input.Value() == "" {
			m.print(`Nothing is running. "quit" or Ctrl-D leaves.`)
		}
		m.input.Reset()
	case "ctrl+d":
		if m.input.Value() == "" {
			return tea.Quit
		}
	case "enter", "ctrl+j":
		m.enter()
		return m.start()
	case "tab":
		m.complete()
	case "up":
		m.recall(-1)
	case "down":
		m.recall(1)
	case "pgup":
		m.scrolled = min(m.scrolled+m.outputHeight(), max(len(m.wrapped())-m.outputHeight(), 0))
	case "pgdown":
		m.scrolled = max(m.scrolled-m.outputHeight(), 0)
	case "esc":
		m.unread, m.scrolled = 0, 0
	default:
		m.input, cmd = m.input.Update(msg)
	}
	return cmd
}

func (m *model) enter() {
	line, last := strings.TrimSpace(m.input.Value()), ""
	if len(m.history) > 0 {
		last = m.history[len(m.history)-1]
	}
	switch {
	case line == "" && console.Repeats(last) && len(m.waiting) == 0:
		line = last
	case line != "" && line != last:
		m.history = append(m.history, line)
	}
	if line != "" {
		m.waiting = append(m.waiting, line)
	}
	m.input.Reset()
	m.recalled, m.unread = len(m.history), 0
}

// start runs the next line that is waiting, unless one is running.
func (m *model) start() tea.Cmd {
	if m.interrupt != nil || len(m.waiting) == 0 {
		return nil
	}
	line := m.waiting[0]
	m.waiting, m.unread = m.waiting[1:], 0
	m.print(m.input.Prompt + line)
	ctx, interrupt := context.WithCancel(m.ctx)
	idle, result := make(chan struct{}), finished{}
	m.interrupt, m.idle = interrupt, idle
	go func() {
		defer close(idle)
		var out strings.Builder
		m.guard(func() {
			m.console.Out = &out
			err := m.console.Execute(ctx, line)
			if result.quit = errors.Is(err, console.ErrQuit); err != nil && !result.quit {
				out.WriteString("Error: " + err.Error())
			}
			result.output, result.state = out.String(), capture(m.console)
		})
	}()
	return func() tea.Msg { <-idle; return result }
}

func (m *model) recall(by int) {
	m.recalled = max(0, min(m.recalled+by, len(m.history)))
	m.input.SetValue(append(slices.Clip(m.history), "")[m.recalled])
	m.input.CursorEnd()
}

func (m *model) complete() {
	const mostShown = 40
	if m.interrupt != nil {
		return
	}
	line, start, words := m.input.Value(), 0, []string(nil)
	if m.guard(func() { start, words = m.console.Complete(line) }); len(words) == 0 {
		return
	}
	common := words[0] + " "
	for _, word := range words[1:] {
		for len(common) > len(word) || !strings.EqualFold(common, word[:len(common)]) {
			common = common[:len(common)-1]
		}
	}
	if len(words) > mostShown {
		words = append(words[:mostShown], "...")
	}
	if len(words) > 1 {
		m.unread = 0
		m.print(strings.Join(words, "  "))
	}
	m.input.SetValue(line[:start] + common)
	m.input.CursorEnd()
}
