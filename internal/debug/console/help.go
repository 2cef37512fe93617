package console

import (
	"errors"
	"fmt"
	"strings"
)

const expressionHelp = `Numbers: 42, &2A, $2A, 0x2A, 0b101010, '*'.
Operators: Go's, as in a & 1 == 0 && x > 3.
Registers: pc a x y s p. Flags: n v d i z c. Each may start with $.
A symbol is its address. A label within braces is outer.inner.
Memory: *ADDRESS, peek(ADDRESS), word(ADDRESS), TABLE[x].
Bytes: lo(N), hi(N), signed(N).
The game: section, segment, speed (km/h), gear (-1 is reverse), revs,
  backwards, loops, cycles.
Where a label has such a name, $speed is the value and &speed is the label.
$ is the last value printed, $$N is N before it, and $_ is x's last address.
Formats: /x hexadecimal, /d signed, /u unsigned, /o octal, /t binary,
  /c character, /a address. x also has /i and /s, and the sizes b and h.
WHERE is an address, a range FIRST..LAST, or FILE:LINE. In code it may be
  LINE, +LINES or -LINES, and *19 is then the address 19.`

func helpCommands() []command {
	return []command{
		{names: "help h ?", usage: "[COMMAND|expressions]", help: "Lists the commands, or explains one", run: help},
		{names: "echo", usage: "TEXT", help: "Prints some text", run: echo},
		{names: "quit q exit", help: "Leaves the debugger", run: quit},
	}
}

func help(c *Console, in call) error {
	switch in.args {
	case "":
		for _, g := range groups() {
			c.printWrapped(g.title + ": " + strings.Join(namesOf(g.commands), " "))
		}
		c.println(`"help COMMAND" explains one, and "help expressions" those.`)
	case "expressions":
		c.println(expressionHelp)
	default:
		cmd, err := findCommand(in.args)
		if err != nil {
			return err
		}
		c.printlnf("%s %s", strings.ReplaceAll(cmd.names, " ", ", "), cmd.usage)
		c.printWrapped("  " + cmd.help + ".")
	}
	return nil
}

// printWrapped prints a paragraph within 80 columns, with its later lines indented.
func (c *Console) printWrapped(text string) {
	const width = 79
	for len(text) > width {
		end := strings.LastIndex(text[:width+1], " ")
		c.println(text[:end])
		text = " " + text[end:]
	}
	c.println(text)
}

// echo prints a line. Text that ends in \n is written for gdb, and has C's escapes.
func echo(c *Console, in call) error {
	if strings.HasSuffix(in.args, `\n`) {
		c.print(escapes.Replace(in.args))
	} else {
		c.println(in.args)
	}
	return nil
}

func quit(_ *Console, in call) error {
	if in.args != "" && in.args != "0" {
		return errors.New("quit cannot choose the exit status, which is 0 unless a command fails")
	}
	return ErrQuit
}

// Reference returns every command as a row of a Markdown table, for the manual.
func Reference() string {
	var rows strings.Builder
	for _, cmd := range allCommands() {
		aliases := strings.Fields(cmd.names)[1:]
		usage := strings.TrimSpace(cmd.name() + " " + cmd.usage)
		usage = strings.ReplaceAll(usage, "|", `\|`)
		fmt.Fprintf(&rows, "| `%s` | %s | %s |\n", usage, strings.Join(aliases, ", "), cmd.help)
	}
	return rows.String()
}
