package tui

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/revs-emu/revs/internal/debug/console"
)

// Options say how the view is to start, and how it shares the machine and the terminal.
type Options struct {
	// Opening is what the console has printed so far.
	Opening string
	// Guard surrounds every use of the console.
	Guard console.Guard
	// Clean makes text safe to send to the terminal.
	Clean func(string) string
}

// Run shows the debugger until the user quits or ctx ends.
func Run(ctx context.Context, c *console.Console, o Options) error {
	m := &model{ctx: ctx, console: c, guard: o.Guard, clean: o.Clean, prompt: newPrompt()}
	m.print(o.Opening + `Type "help" for the commands. TAB completes, and RETURN repeats a step.`)
	m.guard(func() { m.snapshot = takeSnapshot(c) })
	_, err := tea.NewProgram(m, tea.WithContext(ctx), tea.WithoutSignalHandler()).Run()
	if m.running != nil {
		m.running.interrupt()
		<-m.running.done
	}
	return cmp.Or(ctx.Err(), err)
}

// model is the whole state of the view.
type model struct {
	ctx     context.Context
	console *console.Console
	guard   console.Guard
	clean   func(string) string

	width, height int
	snapshot      snapshot
	prompt        prompt
	output        outputLog

	collecting bool            // whether lines are going into a breakpoint's commands
	running    *runningCommand // nil when no command is running
	queue      []string        // lines that have been entered and have not yet started
}

// runningCommand is a command in its own goroutine. Until it is done, nothing else may use the console.
type runningCommand struct {
	interrupt context.CancelFunc
	done      chan struct{}
}

// commandResult is the message that a command has ended.
type commandResult struct {
	output     string
	snapshot   snapshot
	quit       bool
	collecting bool
	stopped    bool // whether the command ran the machine
}

// Init does nothing, since the view starts by waiting for a key.
func (m *model) Init() tea.Cmd { return nil }

// Update handles a key, a change of size, or the end of a command.
func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
		m.prompt.setWidth(msg.Width)
		return m, nil
	case commandResult:
		return m, m.finishCommand(msg)
	case tea.KeyPressMsg:
		return m, m.handleKey(msg)
	default:
		return m, m.prompt.update(msg)
	}
}

func (m *model) print(text string) { m.output.add(m.clean(text)) }

func (m *model) handleKey(key tea.KeyPressMsg) tea.Cmd {
	switch key.String() {
	case "ctrl+c":
		m.breakIn()
	case "ctrl+d":
		if m.prompt.text() == "" {
			return tea.Quit
		}
	case "enter", "ctrl+j":
		m.enter()
		return m.startNextCommand()
	case "tab":
		m.complete()
	case "up":
		m.prompt.recall(-1)
	case "down":
		m.prompt.recall(1)
	case "pgup":
		m.output.pageUp(m.width, m.outputHeight())
	case "pgdown":
		m.output.pageDown(m.outputHeight())
	case "esc":
		m.output.markRead()
		m.output.scrollToEnd()
	default:
		return m.prompt.update(key)
	}
	return nil
}

// breakIn interrupts the running command, and drops whatever has been typed or queued.
func (m *model) breakIn() {
	switch {
	case m.running != nil:
		m.running.interrupt()
	case m.collecting:
		m.guard(m.console.CancelCollecting)
		m.setCollecting(false)
		m.print("The breakpoint keeps the commands that it had.")
	case m.prompt.text() == "":
		m.print(`Nothing is running. "quit" or Ctrl-D leaves.`)
	}
	m.queue = nil
	m.prompt.clear()
}

// enter queues the line that has been typed. An empty line shows more of a long answer, if there is more.
// Otherwise it repeats a step, or goes on with a listing.
func (m *model) enter() {
	line := m.prompt.submit()
	if line == "" && m.output.scrolled > 0 {
		m.output.pageDown(m.outputHeight())
		return
	}
	if line == "" && len(m.queue) == 0 && !m.collecting {
		line = console.Repetition(m.prompt.lastLine())
	}
	if line != "" {
		m.queue = append(m.queue, line)
	}
	m.output.markRead()
}

// startNextCommand starts the first line in the queue, unless a command is running.
func (m *model) startNextCommand() tea.Cmd {
	if m.running != nil || len(m.queue) == 0 {
		return nil
	}
	line := m.queue[0]
	m.queue = m.queue[1:]
	m.output.markRead()
	m.print(m.prompt.input.Prompt + line)

	// The goroutine starts here and not in the tea.Cmd, so that Run can always wait for it to end.
	ctx, interrupt := context.WithCancel(m.ctx)
	done := make(chan struct{})
	m.running = &runningCommand{interrupt: interrupt, done: done}
	var result commandResult
	go func() {
		defer close(done)
		m.guard(func() { result = execute(ctx, m.console, line) })
	}()
	return func() tea.Msg {
		<-done
		return result
	}
}

// execute runs a command, and collects what the view will show of it.
func execute(ctx context.Context, c *console.Console, line string) commandResult {
	var out boundedText
	c.Out = &out
	began := c.Debugger.Session.Cycles()
	err := c.Execute(ctx, line)
	quit := errors.Is(err, console.ErrQuit)
	if err != nil && !quit {
		_, _ = io.WriteString(&out, "Error: "+err.Error())
	}
	return commandResult{
		output:     string(out.text),
		snapshot:   takeSnapshot(c),
		quit:       quit,
		collecting: c.Collecting(),
		stopped:    c.Debugger.Session.Cycles() != began,
	}
}

func (m *model) setCollecting(on bool) {
	m.collecting = on
	m.prompt.input.Prompt = promptText
	if on {
		m.prompt.input.Prompt = collectingPromptText
	}
}

func (m *model) finishCommand(result commandResult) tea.Cmd {
	m.running.interrupt() // This releases the command's context.
	m.running = nil
	m.snapshot = result.snapshot
	m.setCollecting(result.collecting)
	m.print(result.output)
	if !result.stopped { // After a run, the end of the output is what matters.
		m.output.scrollToUnread(m.width, m.outputHeight())
	}
	if result.quit {
		return tea.Quit
	}
	return m.startNextCommand()
}

// complete extends the last word at the prompt as far as it can, and lists the choices if there are several.
func (m *model) complete() {
	const maxListed = 40
	if m.running != nil {
		return
	}
	line := m.prompt.text()
	var start int
	var words []string
	m.guard(func() { start, words = m.console.Complete(line) })
	if len(words) == 0 {
		return
	}
	if len(words) == 1 {
		m.prompt.setText(line[:start] + words[0] + " ")
		return
	}
	m.prompt.setText(line[:start] + commonPrefix(words))
	if len(words) > maxListed {
		words = append(words[:maxListed], "...")
	}
	m.output.markRead()
	m.print(strings.Join(words, "  "))
}

// commonPrefix returns the longest start of the first word that all the words share, ignoring case.
func commonPrefix(words []string) string {
	prefix := words[0]
	for _, word := range words[1:] {
		for len(prefix) > len(word) || !strings.EqualFold(prefix, word[:len(prefix)]) {
			prefix = prefix[:len(prefix)-1]
		}
	}
	return prefix
}
