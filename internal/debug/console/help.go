package console

import (
	"fmt"
	"strings"
)

const expressionHelp = `Numbers: 42, &2A, $2A, 0x2A, 0b101010, '*'. Operators: Go's, as in a & 1 == 0 && x > 3.
Registers: pc a x y s p. Flags: n v d i z c. A symbol is its address.
Memory: *ADDRESS, peek(ADDRESS), word(ADDRESS), TABLE[x]. Also lo(), hi() and signed().
The game: section, segment, speed (km/h), gear (-1 is reverse), revs, backwards, loops, cycles.
WHERE is an address, a range FIRST..LAST, or FILE:LINE.`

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
			c.printlnf("%s: %s", g.title, strings.Join(namesOf(g.commands), " "))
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
		c.printlnf("  %s.", cmd.help)
	}
	return nil
}

func echo(c *Console, in call) error {
	c.println(in.args)
	return nil
}

func quit(*Console, call) error { return ErrQuit }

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
