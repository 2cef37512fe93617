package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/revs-emu/revs/internal/debug"
)

// ErrQuit is the error that [Console.Execute] returns for the quit command.
var ErrQuit = errors.New("quit")

// Console runs commands on a debugger. It must be used by one goroutine at a time.
type Console struct {
	Debugger *debug.Debugger
	// Out receives what the commands print. It may be changed between commands.
	Out io.Writer
	// Examined is the address that the x command last showed.
	Examined uint16
	// OnStop, if it is set, is called whenever a command has run the machine.
	OnStop func()

	trace         *traceFile // nil unless a trace is being written
	origin        *origin    // nil unless Open made the console
	symbolFiles   []string   // the files whose names have been loaded
	hasLoadedCode bool       // whether load has been used in this game

	selected        int          // the depth of the selected frame
	selectedAt      uint64       // the cycle at which it was selected
	listed          *listing     // what list has shown since the last stop, or nil
	nextExamination *examination // what x shows if it is given no place, or nil
	displays        []*display
	lastDisplayID   int

	list           *commandList        // nil unless a breakpoint's commands are being typed
	pending        []*debug.Breakpoint // the breakpoints whose commands are due to run
	lastStop       debug.Stop          // the latest stop that has been reported, until TakeStop is called
	stops          int                 // counts the stops that have been reported
	quiet          bool                // whether notes are dropped
	notedUnchanged bool                // whether a stop has explained a write that changed nothing
	midLine        bool                // whether printf has left a line unfinished
}

// Guard calls use while no other goroutine is touching the machine. A front end makes every use of its
// console through a guard, so that a window can share the machine.
type Guard func(use func())

// Unguarded is the [Guard] for a machine that is not shared.
func Unguarded(use func()) { use() }

// Execute runs one line. A line that starts with # is a comment. Ending ctx breaks into the command.
func (c *Console) Execute(ctx context.Context, line string) error {
	word, suffix, _ := splitLine(line)
	isBlank := word == "" && suffix == ""
	if isBlank || strings.HasPrefix(word, "#") {
		return nil
	}
	if c.Collecting() {
		return c.collect(line)
	}
	c.Debugger.Eval.TakeNotes() // Any that are left are about an editor's expressions.
	c.pending = nil
	if err := c.executeCommand(ctx, line); err != nil {
		return err
	}
	return c.RunActions(ctx)
}

func (c *Console) executeCommand(ctx context.Context, line string) error {
	word, suffix, args := splitLine(line)
	cmd, err := findCommand(word)
	if err != nil {
		return err
	}
	if suffix != "" && !cmd.suffix {
		return fmt.Errorf("%s takes nothing after a slash", cmd.name())
	}
	defer c.printNotes()
	err = cmd.run(c, call{ctx: ctx, word: word, suffix: suffix, args: args})
	if errors.Is(err, errUsage) {
		return fmt.Errorf("usage: %s %s", cmd.name(), cmd.usage)
	}
	return err
}

// Report prints why the machine has stopped and where, and then the displays.
func (c *Console) Report(stop debug.Stop) {
	c.selected = 0
	c.listed = nil
	c.pending = stop.All
	c.lastStop = stop
	c.stops++
	if !isSilent(stop) {
		c.printStop(stop)
		c.showDisplays()
	}
	if c.OnStop != nil {
		c.OnStop()
	}
}

// TakeStop returns the latest stop that has been reported since it was last called, or else the zero Stop.
func (c *Console) TakeStop() debug.Stop {
	stop := c.lastStop
	c.lastStop = debug.Stop{}
	return stop
}

func (c *Console) printStop(stop debug.Stop) {
	d := c.Debugger
	if stop.Message != "" {
		c.println(stop.Message)
	}
	if stop.Unchanged && !c.notedUnchanged {
		c.notedUnchanged = true
		c.note(`that write changed nothing; "watch -l" stops only for changes, as gdb does.`)
	}
	pc := d.PC()
	instruction := d.Inspect.Label(pc) + "  " + d.Inspect.Line(pc).Text
	c.printlnf("%-53s %s", instruction, d.Inspect.RegisterText())
	if line, ok := d.Symbols.Source(pc); ok {
		c.printlnf("%s:%d  %s%s", line.Name(), line.Line, line.Text(), macroText(line))
	}
}

// Close finishes any trace that is being written.
func (c *Console) Close() error { return endTrace(c) }

// note says which of two readings of a command was taken. It is printed before the command's next output.
func (c *Console) note(format string, args ...any) { c.Debugger.Eval.Note(format, args...) }

func (c *Console) printNotes() {
	for _, note := range c.Debugger.Eval.TakeNotes() {
		if !c.quiet {
			c.println("Note: " + note)
		}
	}
}

// print prints some text, which need not end a line.
func (c *Console) print(text string) {
	c.printNotes()
	if text != "" {
		_, _ = io.WriteString(c.Out, text)
		c.midLine = !strings.HasSuffix(text, "\n")
	}
}

// println prints a line of its own, without any spaces at its end.
func (c *Console) println(text string) {
	c.printNotes()
	if c.midLine {
		c.print("\n")
	}
	c.print(strings.TrimRight(text, " ") + "\n")
}

func (c *Console) printLines(lines []string) {
	for _, line := range lines {
		c.println(line)
	}
}

func (c *Console) printlnf(format string, args ...any) { c.println(fmt.Sprintf(format, args...)) }
