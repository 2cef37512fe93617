package console

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/probe"
)

// breakCommands returns the commands that set and change breakpoints.
func breakCommands() []command {
	const (
		breakUsage = "[WHERE|track] [if CONDITION]"
		watchUsage = "WHERE [if CONDITION]"
	)
	return []command{
		{
			names: "break b",
			usage: breakUsage,
			help:  "Stops before an instruction, or on any entry into the track's code",
			run:   addLike(debug.Breakpoint{}),
		},
		{names: "tbreak", usage: breakUsage, help: "Does so once", run: addLike(debug.Breakpoint{Temporary: true})},
		{names: "watch w", usage: watchUsage, help: "Stops after a write", run: watch(probe.Write)},
		{names: "rwatch", usage: watchUsage, help: "Stops after a read", run: watch(probe.Read)},
		{names: "awatch", usage: watchUsage, help: "Stops after either", run: watch(probe.Read | probe.Write)},
		{names: "condition", usage: "N [CONDITION]", help: "Changes a breakpoint's condition", run: setCondition},
		{names: "ignore", usage: "N COUNT", help: "Lets a breakpoint's next hits pass", run: ignoreHits},
		{names: "delete d", usage: "[N...]", help: "Removes some breakpoints, or all", run: deleteBreakpoints},
		{names: "disable", usage: "[N...]", help: "Turns them off", run: setDisabled(true)},
		{names: "enable", usage: "[N...]", help: "Turns them on", run: setDisabled(false)},
	}
}

// addLike returns a handler that adds a copy of a breakpoint, with the place and condition in its arguments.
func addLike(template debug.Breakpoint) handler {
	return func(c *Console, in call) error {
		d := c.Debugger
		b := template
		if err := parseBreakpoint(d, in.args, &b); err != nil {
			return err
		}
		if err := d.Breakpoints.Add(&b); err != nil {
			return err
		}
		c.println(breakpointText(d, &b))
		return nil
	}
}

func watch(access probe.Access) handler { return addLike(debug.Breakpoint{Access: access}) }

// parseBreakpoint reads "[WHERE|track] [if CONDITION]" into b.
func parseBreakpoint(d *debug.Debugger, args string, b *debug.Breakpoint) error {
	where, condition, hasIf := strings.Cut(" "+args+" ", " if ")
	where = strings.TrimSpace(where)
	b.Condition = strings.TrimSpace(condition)
	if hasIf && b.Condition == "" {
		return errUsage
	}
	var err error
	switch {
	case where == "" && !b.IsWatchpoint():
		b.Place = debug.At(d.PC(), d.PC())
	case where == "track":
		b.Place = debug.TrackPlace()
		b.Entry = !b.IsWatchpoint()
	default:
		b.Place, err = parsePlace(d, where)
	}
	return err
}

// breakpointText returns a line that describes a breakpoint.
func breakpointText(d *debug.Debugger, b *debug.Breakpoint) string {
	text := fmt.Sprintf("%s %d ", b.Kind(), b.ID)
	switch {
	case b.Entry:
		text += "on entry into the track's code"
	case b.Low == b.High && b.During(d.Session.Phase()): // In another phase, the address has another name.
		text += "at " + d.Inspect.Label(b.Low)
	default:
		text += "at " + b.String()
	}
	if b.Condition != "" {
		text += " if " + b.Condition
	}
	if b.Temporary {
		text += ", once"
	}
	if b.Disabled {
		text += ", disabled"
	}
	if b.Hits > 0 {
		text += fmt.Sprintf(", hits: %d", b.Hits)
	}
	if b.Ignore > 0 {
		text += fmt.Sprintf(", ignoring the next %d", b.Ignore)
	}
	return text
}

// findBreakpoint returns the breakpoint whose number is word.
func findBreakpoint(d *debug.Debugger, word string) (*debug.Breakpoint, error) {
	if word == "" {
		return nil, errUsage
	}
	id, _ := strconv.Atoi(word) // What is not a number becomes 0, which no breakpoint has.
	for _, b := range d.Breakpoints.All() {
		if b.ID == id {
			return b, nil
		}
	}
	return nil, fmt.Errorf(`there is no breakpoint %s; "info breakpoints" lists them`, textfile.Quote(word))
}

// findBreakpoints returns the breakpoints whose numbers are listed, or all of them if none is.
func findBreakpoints(d *debug.Debugger, list string) ([]*debug.Breakpoint, error) {
	if list == "" {
		return d.Breakpoints.All(), nil
	}
	var found []*debug.Breakpoint
	for word := range strings.FieldsSeq(list) {
		b, err := findBreakpoint(d, word)
		if err != nil {
			return nil, err
		}
		found = append(found, b)
	}
	return found, nil
}

func deleteBreakpoints(c *Console, in call) error {
	chosen, err := findBreakpoints(c.Debugger, in.args)
	if err != nil {
		return err
	}
	for _, b := range chosen {
		c.Debugger.Breakpoints.Delete(b)
	}
	return nil
}

func setDisabled(disabled bool) handler {
	return func(c *Console, in call) error {
		chosen, err := findBreakpoints(c.Debugger, in.args)
		if err != nil {
			return err
		}
		for _, b := range chosen {
			b.Disabled = disabled
		}
		return nil
	}
}

func setCondition(c *Console, in call) error {
	number, condition := textfile.Cut(in.args)
	b, err := findBreakpoint(c.Debugger, number)
	if err != nil {
		return err
	}
	return c.Debugger.Breakpoints.SetCondition(b, condition)
}

func ignoreHits(c *Console, in call) error {
	number, countText := textfile.Cut(in.args)
	b, err := findBreakpoint(c.Debugger, number)
	if err != nil {
		return err
	}
	count, err := c.Debugger.Eval.Evaluate(countText)
	if err != nil {
		return err
	}
	b.Ignore = max(count, 0)
	return nil
}
