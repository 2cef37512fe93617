package console

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
)

const infoTopics = "registers|breakpoints|game|patches|chips|history|symbols"

func info(c *Console, in call) error {
	topic, filter := textfile.Cut(strings.ToLower(in.args))
	lines, err := infoLines(c.Debugger, topic, filter)
	if err != nil {
		return err
	}
	if len(lines) == 0 {
		c.println("There are none.")
	}
	for _, line := range lines {
		c.println(line)
	}
	return nil
}

// infoLines returns the text of a topic, whose name may be cut short. filter picks among the symbols.
func infoLines(d *debug.Debugger, topic, filter string) ([]string, error) {
	asksFor := func(name string) bool { return topic != "" && strings.HasPrefix(name, topic) }
	var lines []string
	add := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	switch {
	case asksFor("registers"):
		add("PC=%04X %s cycle %d", d.PC(), d.Inspect.RegisterText(), d.Session.Cycles())
	case asksFor("breakpoints"), asksFor("watchpoints"):
		for _, b := range d.Breakpoints.All() {
			lines = append(lines, breakpointText(d, b))
		}
	case asksFor("game"):
		lines = d.Inspect.GameText()
	case asksFor("patches"):
		for _, patch := range d.Inspect.Patches() {
			add("%s: &%02X is now &%02X", d.Inspect.Label(patch.Address), patch.Old, patch.New)
		}
	case asksFor("chips"):
		for _, chip := range d.Session.Machine.Chips() {
			add("%-10s  %s", chip.Name, chip.State)
		}
	case asksFor("history"):
		add("The history goes back %.1f s.", d.HistorySeconds())
	case asksFor("symbols"):
		for _, name := range d.Symbols.Names() {
			if strings.Contains(strings.ToLower(name), filter) {
				symbol, _ := d.Symbols.Lookup(name)
				add("&%04X %s", symbol.Start, name)
			}
		}
	default:
		return nil, errUsage
	}
	return lines, nil
}
