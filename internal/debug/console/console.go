// Package console is the debugger's command language, after gdb's.
package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
)

// ErrQuit is what the quit command gives.
var ErrQuit = errors.New("quit")

// Console runs commands.
type Console struct {
	*debug.Debugger
	// Out takes what they print.
	Out io.Writer
	// Memory is the last address examined.
	Memory uint16
	// Stopped, if set, is told each time that the machine has run.
	Stopped func(debug.Stop)

	ctx    context.Context // of the command that is running
	suffix string          // what followed its slash

	traceFile *safefile.File
	trace     *bufio.Writer
}

type command struct {
	names, usage, help string
	run                func(c *Console, args string) error
	repeats            bool // on an empty line
}

func commands() []command {
	return slices.Concat(runCommands(), breakCommands(), lookCommands(), changeCommands(), otherCommands())
}

func (c command) name() string { name, _ := textfile.Cut(c.names); return name }

// find takes a name, an alias, or the start of only one name.
func find(word string) (command, error) {
	var starts []command
	for _, c := range commands() {
		if slices.Contains(strings.Fields(c.names), word) {
			return c, nil
		} else if strings.HasPrefix(c.name(), word) {
			starts = append(starts, c)
		}
	}
	if len(starts) == 1 {
		return starts[0], nil
	}
	var names []string
	for _, c := range starts {
		names = append(names, c.name())
	}
	if names != nil {
		return command{}, fmt.Errorf("%s could be %s", textfile.Quote(word), strings.Join(names, ", "))
	}
	return command{}, fmt.Errorf("%s is not a command; try \"help\"", textfile.Quote(word))
}

func split(line string) (word, suffix, args string) {
	word, args = textfile.Cut(line)
	word, suffix, _ = strings.Cut(word, "/")
	return strings.ToLower(word), suffix, args
}

// Execute runs one line. A line that starts with # is a comment.
func (c *Console) Execute(ctx context.Context, line string) error {
	word, suffix, args := split(line)
	if word == "" && suffix == "" || strings.HasPrefix(word, "#") {
		return nil
	}
	cmd, err := find(word)
	if err != nil {
		return err
	}
	c.ctx, c.suffix = ctx, suffix
	if err = cmd.run(c, args); errors.Is(err, errUsage) {
		return fmt.Errorf("usage: %s %s", cmd.name(), cmd.usage)
	}
	return err
}

var errUsage = errors.New("usage")

// IsCommand says whether a line starts with one.
func IsCommand(line string) bool {
	word, _, _ := split(line)
	_, err := find(word)
	return err == nil
}

// Repeats says whether an empty line should run a line again.
func Repeats(line string) bool {
	word, _, _ := split(line)
	cmd, err := find(word)
	return err == nil && cmd.repeats
}

// Complete gives what the last word of a line could be, and where that word starts.
func (c *Console) Complete(line string) (start int, words []string) {
	start = strings.LastIndexAny(line, " \t") + 1
	word, _, _ := split(line)
	switch cmd, _ := find(word); {
	case strings.TrimSpace(line[:start]) == "" || cmd.name() == "help":
		for _, cmd := range commands() {
			words = append(words, cmd.name())
		}
	case cmd.name() == "info":
		words = strings.Split(infoTopics, "|")
	default:
		start = strings.LastIndexAny(line, " \t*(+-[,=<>&|!") + 1
		words = slices.Compact(slices.Sorted(slices.Values(slices.Concat(debug.GameValues, []string{"track"}, c.Symbols.Names()))))
	}
	return start, slices.DeleteFunc(words, func(w string) bool { return !strings.HasPrefix(strings.ToLower(w), strings.ToLower(line[start:])) })
}

// Close finishes any trace.
func (c *Console) Close() error { return c.endTrace() }

func (c *Console) println(text string) {
	_, _ = io.WriteString(c.Out, strings.TrimRight(text, " ")+"\n")
}

const expressionHelp = `Numbers: 42, &2A, $2A, 0x2A, 0b101010, '*'. Operators: Go's, as in a & 1 == 0 && x > 3.
Registers: pc a x y s p. Flags: n v d i z c. A symbol is its address.
Memory: *ADDRESS, peek(ADDRESS), word(ADDRESS), TABLE[x]. Also lo(), hi() and signed().
The game: section, segment, speed (km/h), gear (-1 is reverse), revs, backwards, loops, cycles.
WHERE is an address, a range FIRST..LAST, or FILE:LINE.`

func otherCommands() []command {
	return []command{
		{names: "help h ?", usage: "[COMMAND|expressions]", help: "Lists the commands, or explains one", run: (*Console).help},
		{names: "echo", usage: "TEXT", help: "Prints some text", run: func(c *Console, text string) error { c.println(text); return nil }},
		{names: "quit q exit", help: "Leaves the debugger", run: func(*Console, string) error { return ErrQuit }},
	}
}

func (c *Console) help(topic string) error {
	switch topic {
	case "expressions":
		c.println(expressionHelp)
	case "":
		for _, group := range []struct {
			title    string
			commands []command
		}{{"Run", runCommands()}, {"Stop", breakCommands()}, {"Look", lookCommands()}, {"Change", changeCommands()}, {"Also", otherCommands()}} {
			text := group.title + ":"
			for _, cmd := range group.commands {
				text += " " + cmd.name()
			}
			c.println(text)
		}
		c.println(`"help COMMAND" explains one, and "help expressions" those.`)
	default:
		cmd, err := find(topic)
		if err != nil {
			return err
		}
		c.println(strings.ReplaceAll(cmd.names, " ", ", ") + " " + cmd.usage)
		c.println("  " + cmd.help + ".")
	}
	return nil
}

// Reference gives every command as a row of a Markdown table, for the manual.
func Reference() string {
	var rows strings.Builder
	for _, cmd := range commands() {
		names := strings.Fields(cmd.names)
		usage := strings.ReplaceAll(strings.TrimSpace(names[0]+" "+cmd.usage), "|", `\|`)
		fmt.Fprintf(&rows, "| `%s` | %s | %s |\n", usage, strings.Join(names[1:], ", "), cmd.help)
	}
	return rows.String()
}
