package console

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
)

// topic is something that info can show.
type topic struct {
	name  string
	usage string // the arguments, or "" if it takes none
	lines func(c *Console, args string) ([]string, error)
}

// topics returns the topics. A name that is cut short means the first that starts so.
func topics() []topic {
	return []topic{
		{"registers", "[NAME...]", registerLines},
		{"breakpoints", "[N...]", breakpointLines},
		{"watchpoints", "[N...]", watchpointLines},
		{"game", "", func(c *Console, _ string) ([]string, error) { return c.Debugger.Inspect.GameText(), nil }},
		{"patches", "", patchLines},
		{"chips", "", chipLines},
		{"history", "", historyLines},
		{"symbols", "[TEXT]", symbolLines},
		{"address", "NAME", addressLines},
		{"line", "[WHERE]", lineLines},
		{"source", "", sourceLines},
		{"frame", "", frameLines},
		{"display", "", displayListLines},
	}
}

func topicNames() []string {
	var names []string
	for _, t := range topics() {
		names = append(names, t.name)
	}
	return names
}

func info(c *Console, in call) error {
	word, args := textfile.Cut(in.args)
	word = strings.ToLower(word)
	switch word {
	case "stack":
		return backtrace(c, call{args: args})
	case "all-registers":
		word = "registers"
	case "functions", "variables":
		return errors.New(`labels are not divided into code and data; "info symbols TEXT" finds either`)
	case "locals", "args":
		return errors.New(`routines have no variables of their own; try "info registers" or "x"`)
	}
	all := topics()
	at := slices.IndexFunc(all, func(t topic) bool { return strings.HasPrefix(t.name, word) })
	if word == "" || at < 0 {
		return fmt.Errorf("usage: info %s", strings.Join(topicNames(), "|"))
	}
	if args != "" && all[at].usage == "" {
		return fmt.Errorf("info %s takes no arguments", all[at].name)
	}
	lines, err := all[at].lines(c, args)
	if err != nil {
		return err
	}
	if len(lines) == 0 {
		c.println("There are none.")
	}
	c.printLines(lines)
	return nil
}

func registerLines(c *Console, names string) (lines []string, err error) {
	d := c.Debugger
	if names == "" {
		return []string{fmt.Sprintf("PC=%04X %s cycle %d", d.PC(), d.Inspect.RegisterText(), d.Session.Cycles())}, nil
	}
	for name := range strings.FieldsSeq(strings.ToLower(names)) {
		register := "$" + strings.TrimPrefix(name, "$")
		text, err := d.Eval.ValueText(register)
		if err != nil || !d.Eval.ReadsRegisters(register) {
			return nil, fmt.Errorf("%s is not a register or a flag", textfile.Quote(name))
		}
		lines = append(lines, register[1:]+" = "+text)
	}
	return lines, nil
}

func breakpointLines(c *Console, list string) ([]string, error) {
	chosen, err := findBreakpoints(c.Debugger, list)
	return describeBreakpoints(c.Debugger, chosen), err
}

func watchpointLines(c *Console, list string) ([]string, error) {
	chosen, err := findBreakpoints(c.Debugger, list)
	chosen = slices.DeleteFunc(slices.Clone(chosen), func(b *debug.Breakpoint) bool { return !b.IsWatchpoint() })
	return describeBreakpoints(c.Debugger, chosen), err
}

func describeBreakpoints(d *debug.Debugger, breakpoints []*debug.Breakpoint) (lines []string) {
	for _, b := range breakpoints {
		lines = append(lines, breakpointText(d, b))
		for _, line := range b.Commands {
			lines = append(lines, "    "+line)
		}
	}
	return lines
}

func patchLines(c *Console, _ string) (lines []string, err error) {
	in := c.Debugger.Inspect
	for _, patch := range in.Patches() {
		lines = append(lines, fmt.Sprintf("%s: &%02X is now &%02X", in.Label(patch.Address), patch.Old, patch.New))
	}
	return lines, nil
}

func chipLines(c *Console, _ string) (lines []string, err error) {
	for _, chip := range c.Debugger.Session.Machine.Chips() {
		lines = append(lines, fmt.Sprintf("%-10s  %s", chip.Name, chip.State))
	}
	return lines, nil
}

func historyLines(c *Console, _ string) ([]string, error) {
	return []string{fmt.Sprintf("The history goes back %.1f s.", c.Debugger.HistorySeconds())}, nil
}

// symbolLines lists the names that have some text in them. For an address, it gives that address's name.
func symbolLines(c *Console, filter string) (lines []string, err error) {
	d := c.Debugger
	if strings.IndexAny(filter, "&$") == 0 || strings.HasPrefix(filter, "0x") {
		addr, err := d.Eval.Address(filter)
		return []string{d.Inspect.Label(addr)}, err
	}
	for _, name := range d.Symbols.Names() {
		if strings.Contains(strings.ToLower(name), strings.ToLower(filter)) {
			symbol, _ := d.Symbols.Lookup(name)
			lines = append(lines, fmt.Sprintf("&%04X %s", symbol.Start, name))
		}
	}
	return lines, nil
}

func addressLines(c *Console, name string) ([]string, error) {
	symbol, ok := c.Debugger.Symbols.Lookup(name)
	if !ok {
		return nil, fmt.Errorf(`there is no symbol %s; "info symbols TEXT" searches`, textfile.Quote(name))
	}
	return []string{fmt.Sprintf("&%04X %s", symbol.Start, symbol.Name)}, nil
}

func lineLines(c *Console, where string) (lines []string, err error) {
	d := c.Debugger
	place := debug.At(c.Frame().PC, c.Frame().PC)
	if where != "" {
		place, err = c.parseCodePlace(where)
		if err != nil {
			return nil, err
		}
	}
	for _, addr := range append([]uint16{place.Low}, place.Others...) {
		if source := sourceText(d, addr); source != "" {
			lines = append(lines, d.Inspect.Label(addr)+" is"+source)
		} else {
			lines = append(lines, d.Inspect.Label(addr)+" has no source")
		}
	}
	return lines, nil
}

func sourceLines(c *Console, _ string) ([]string, error) {
	line, ok := c.currentFile()
	if !ok {
		return nil, errNoSource
	}
	return []string{fmt.Sprintf("The current file is %s, which has %d lines.", line.FullName(), len(line.File()))}, nil
}

func frameLines(c *Console, _ string) ([]string, error) {
	d := c.Debugger
	depth, f := c.frameDepth(), c.Frame()
	lines := []string{frameText(d, depth, f), fmt.Sprintf("Its stack pointer is &%02X.", f.S)}
	if caller, err := d.Caller(depth); err == nil {
		lines = append(lines, "It returns to "+frameText(d, depth+1, caller))
	}
	return lines, nil
}

func displayListLines(c *Console, _ string) (lines []string, err error) {
	for _, item := range c.displays {
		text := item.String()
		if item.disabled {
			text += ", disabled"
		}
		lines = append(lines, text)
	}
	return lines, nil
}

// topicsText lists the topics with their arguments, for the help.
func topicsText() string {
	var forms []string
	for _, t := range topics() {
		forms = append(forms, strings.TrimSpace(t.name+" "+t.usage))
	}
	return "one of: " + strings.Join(forms, ", ")
}
