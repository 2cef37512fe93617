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

	trace       *traceFile // nil unless a trace is being written
	origin      *origin    // nil unless Open made the console
	symbolFiles []string   // the files whose names have been loaded
}

// Guard calls use while no other goroutine is touching the machine. A front end makes every use of its
// console through a guard, so that a window can share the machine.
type Guard func(use func())

// Unguarded is the [Guard] for a machine that is not shared.
func Unguarded(use func()) { use() }

// Execute runs one line. A line that starts with # is a comment. Ending ctx breaks into the command.
func (c *Console) Execute(ctx context.Context, line string) error {
	word, suffix, args := splitLine(line)
	isBlank := word == "" && suffix == ""
	if isBlank || strings.HasPrefix(word, "#") {
		return nil
	}
	cmd, err := findCommand(word)
	if err != nil {
		return err
	}
	err = cmd.run(c, call{ctx: ctx, suffix: suffix, args: args})
	if errors.Is(err, errUsage) {
		return fmt.Errorf("usage: %s %s", cmd.name(), cmd.usage)
	}
	return err
}

// Report prints why the machine has stopped, and where.
func (c *Console) Report(stop debug.Stop) {
	d := c.Debugger
	if stop.Message != "" {
		c.println(stop.Message)
	}
	pc := d.PC()
	instruction := d.Inspect.Label(pc) + "  " + d.Inspect.Line(pc).Text
	c.printlnf("%-53s %s", instruction, d.Inspect.RegisterText())
	if line, ok := d.Symbols.Source(pc); ok {
		c.printlnf("%s:%d  %s", line.Name(), line.Line, line.Text())
	}
	if c.OnStop != nil {
		c.OnStop()
	}
}

// Close finishes any trace that is being written.
func (c *Console) Close() error { return endTrace(c) }

// println prints a line, without any spaces at its end.
func (c *Console) println(text string) {
	_, _ = io.WriteString(c.Out, strings.TrimRight(text, " ")+"\n")
}

func (c *Console) printlnf(format string, args ...any) { c.println(fmt.Sprintf(format, args...)) }
