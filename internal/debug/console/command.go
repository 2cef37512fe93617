package console

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
)

// command is a row of the table of commands.
type command struct {
	names   string // the full name and then any aliases, separated by spaces
	usage   string // the arguments
	help    string // a sentence, without its full stop
	run     handler
	repeats bool // whether an empty line runs the command again
	goesOn  bool // whether an empty line runs it with no arguments, to show what comes next
	suffix  bool // whether it takes a suffix
	yields  bool // whether an abbreviation that it shares with one other command means the other
}

// handler carries out a command. If the arguments have the wrong form, it returns errUsage.
type handler func(c *Console, in call) error

var errUsage = errors.New("usage")

// call is one use of a command. In "x/4w &70", the suffix is "4w" and the arguments are "&70".
type call struct {
	ctx    context.Context
	word   string // the command's name, as it was typed
	suffix string
	args   string
}

func (cmd command) name() string {
	name, _ := textfile.Cut(cmd.names)
	return name
}

// group is some commands that help lists together.
type group struct {
	title    string
	commands []command
}

func groups() []group {
	return []group{
		{"Run", runCommands()},
		{"Stop", breakCommands()},
		{"Look", slices.Concat(printCommands(), lookCommands())},
		{"Stack", frameCommands()},
		{"Change", changeCommands()},
		{"Also", helpCommands()},
	}
}

func allCommands() []command {
	var all []command
	for _, g := range groups() {
		all = append(all, g.commands...)
	}
	return all
}

func namesOf(commands []command) []string {
	var names []string
	for _, cmd := range commands {
		names = append(names, cmd.name())
	}
	return names
}

// findCommand returns the command that has a name or alias, or else the only one whose name starts so.
func findCommand(word string) (command, error) {
	var candidates []command
	for _, cmd := range allCommands() {
		if slices.Contains(strings.Fields(cmd.names), word) {
			return cmd, nil
		}
		if strings.HasPrefix(cmd.name(), word) {
			candidates = append(candidates, cmd)
		}
	}
	if advice := refusal(word); advice != "" {
		return command{}, fmt.Errorf("%s is gdb's, and not a command here: %s", textfile.Quote(word), advice)
	}
	preferred := slices.DeleteFunc(slices.Clone(candidates), func(cmd command) bool { return cmd.yields })
	if len(preferred) == 1 {
		return preferred[0], nil
	}
	switch len(candidates) {
	case 0:
		return command{}, fmt.Errorf(`%s is not a command; try "help"`, textfile.Quote(word))
	case 1:
		return candidates[0], nil
	default:
		return command{}, fmt.Errorf("%s could be %s", textfile.Quote(word), strings.Join(namesOf(candidates), ", "))
	}
}

// splitLine splits "WORD/SUFFIX ARGS", and puts the word in lower case.
func splitLine(line string) (word, suffix, args string) {
	word, args = textfile.Cut(line)
	word, suffix, _ = strings.Cut(word, "/")
	if rest, ok := strings.CutPrefix(args, "/"); ok && suffix == "" && takesSpacedSuffix(word) {
		suffix, args = textfile.Cut(rest)
	}
	return strings.ToLower(word), suffix, args
}

// takesSpacedSuffix reports whether a space may come before a command's suffix, as in "p /x a". It may not
// where the arguments are a file's path.
func takesSpacedSuffix(word string) bool {
	cmd, _ := findCommand(strings.ToLower(word))
	return cmd.suffix && !strings.Contains(cmd.usage, "FILE")
}

// commandOf returns the command that a line starts with. If there is none, it returns the zero command.
func commandOf(line string) command {
	word, _, _ := splitLine(line)
	cmd, _ := findCommand(word)
	return cmd
}

// IsCommand reports whether a line starts with a command.
func IsCommand(line string) bool { return commandOf(line).run != nil }

// CommandName returns the full name of the command that a line starts with, or "" if there is none.
func CommandName(line string) string {
	if !IsCommand(line) {
		return ""
	}
	return commandOf(line).name()
}

// IsRefused reports whether a line starts with one of gdb's commands that the console has advice for.
func IsRefused(line string) bool {
	word, _, _ := splitLine(line)
	return refusal(word) != ""
}

// Repetition returns what an empty line after this line should run, or "" for nothing.
func Repetition(line string) string {
	_, _, args := splitLine(line)
	switch cmd := commandOf(line); {
	case cmd.repeats, cmd.goesOn && args == "-":
		return line
	case cmd.goesOn:
		return cmd.name()
	default:
		return ""
	}
}

// Complete returns the index at which the last word of a line starts, and the words that it could become.
func (c *Console) Complete(line string) (start int, words []string) {
	start = strings.LastIndexAny(line, " \t") + 1
	isFirstWord := strings.TrimSpace(line[:start]) == ""
	switch name := commandOf(line).name(); {
	case isFirstWord || name == "help":
		words = namesOf(allCommands())
	case name == "info":
		words = topicNames()
	default:
		// In an expression, a word may also start after an operator.
		start = strings.LastIndexAny(line, " \t*(+-[,=<>&|!") + 1
		words = slices.Concat(debug.GameValues, []string{"track"}, c.Debugger.Symbols.Names())
		slices.Sort(words)
		words = slices.Compact(words)
	}
	typed := strings.ToLower(line[start:])
	doesNotFit := func(word string) bool { return !strings.HasPrefix(strings.ToLower(word), typed) }
	return start, slices.DeleteFunc(words, doesNotFit)
}

// maxCount is the most times that a command may be asked to do something.
const maxCount = 1_000_000

// parseCount evaluates a count from 1 to most. If text is empty, it returns usual.
func parseCount(d *debug.Debugger, text string, usual, most int) (int, error) {
	if text == "" {
		return usual, nil
	}
	n, err := d.Eval.Evaluate(text)
	if err != nil {
		return 0, err
	}
	if n < 1 || n > most {
		return 0, fmt.Errorf("the count must be from 1 to %d", most)
	}
	return n, nil
}
