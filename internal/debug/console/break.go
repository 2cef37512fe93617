package console

import (
	"fmt"
	"regexp"
	"slices"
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
		{
			names: "watch w",
			usage: "[-l] WHERE|VALUE [if CONDITION]",
			help:  "Stops after a write to a place, or with -l one that changes it, or when a value changes",
			run:   watch(probe.Write),
		},
		{names: "rwatch", usage: watchUsage, help: "Stops after a read", run: watch(probe.Read)},
		{names: "awatch", usage: watchUsage, help: "Stops after either", run: watch(probe.Read | probe.Write)},
		{names: "condition", usage: "N [CONDITION]", help: "Changes a breakpoint's condition", run: setCondition},
		{names: "ignore", usage: "N COUNT", help: "Lets a breakpoint's next hits pass", run: ignoreHits},
		{
			names:  "commands",
			usage:  "[N...]",
			help:   `Takes lines up to "end", to run when the latest breakpoint or those given are hit`,
			run:    beginCommands,
			yields: true,
		},
		{
			names: "delete d",
			usage: "[display] [N...]",
			help:  "Removes some breakpoints or displays, or all. N may be a range such as 2-4",
			run:   deleteBreakpoints,
		},
		{names: "clear", usage: "[WHERE]", help: "Removes the breakpoints here, or at a place", run: clearBreakpoints},
		{names: "disable disa", usage: "[display] [N...]", help: "Turns breakpoints or displays off", run: disable},
		{
			names: "enable",
			usage: "[display|once|delete|count HITS] [N...]",
			help:  "Turns them on, perhaps only until they have been hit",
			run:   enable,
		},
	}
}

// addLike returns a handler that adds a copy of a breakpoint, with the place and condition in its arguments.
func addLike(template debug.Breakpoint) handler {
	return func(c *Console, in call) error {
		d := c.Debugger
		b := template
		if err := parseBreakpoint(c, in.args, &b); err != nil {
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
func parseBreakpoint(c *Console, args string, b *debug.Breakpoint) error {
	where := args
	if at := ifKeyword.FindStringIndex(args); at != nil {
		where = strings.TrimSpace(args[:at[0]])
		b.Condition = strings.TrimSpace(args[at[0]:])[len("if"):]
		b.Condition = strings.TrimSpace(b.Condition)
		if b.Condition == "" {
			return errUsage
		}
	}
	var err error
	switch {
	case where == "track":
		b.Place = debug.TrackPlace()
		b.Entry = !b.IsWatchpoint()
		if c.Debugger.Symbols.IsUsers(where) {
			c.note("track is read as the whole of the track; *track is the label.")
		}
	case b.IsWatchpoint():
		err = parseWatched(c.Debugger, where, b)
	case where == "":
		addr := c.resumeAddress()
		b.Place = debug.At(addr, addr)
		b.Follows = startedLine(c.Debugger, addr)
	default:
		b.Place, err = c.parseCodePlace(where)
		if line, ok := c.Debugger.Symbols.Source(b.Low); err == nil && ok && b.Low == b.High && line.IsData() {
			c.note(`%s:%d is data, so this stops only if that is run; "watch" and "rwatch" catch its use.`,
				line.Name(), line.Line)
		}
	}
	return err
}

var ifKeyword = regexp.MustCompile(`(^|\s)if($|[\s(])`)

// startedLine returns FILE:LINE for the line that starts at an address and nowhere else, or else "".
func startedLine(d *debug.Debugger, addr uint16) string {
	line, ok := d.Symbols.Source(addr)
	if !ok {
		return ""
	}
	if addrs, _ := d.Symbols.AllAtLine(line.FullName(), line.Line); !slices.Equal(addrs, []uint16{addr}) {
		return ""
	}
	return fmt.Sprintf("%s:%d", line.FullName(), line.Line)
}

// parseWatched reads "[-l] WHERE|VALUE" into a watchpoint.
func parseWatched(d *debug.Debugger, text string, b *debug.Breakpoint) error {
	option, rest := textfile.Cut(text)
	byLocation := option == "-l" || option == "-location"
	if byLocation {
		text = rest
		b.Changes = b.Access == probe.Write
	}
	if element := tableElement.FindStringSubmatch(text); element != nil {
		// The byte of a table is a place, unless its index can change.
		if byLocation || b.Access != probe.Write || !d.Eval.IsValue(element[2]) {
			text = fmt.Sprintf("*(%s + (%s))", element[1], element[2])
		}
	}
	if !d.Eval.IsValue(text) {
		var err error
		b.Place, err = parsePlace(d, text)
		return err
	}
	if byLocation || b.Access != probe.Write {
		return fmt.Errorf(`%s is a value and not a place: "watch %[1]s" stops when it changes, `+
			`and *(%[1]s) is the place that it points to`, text)
	}
	d.Eval.Note("%s is watched as a value; *(%[1]s) is the place that it points to.", text)
	b.Place = debug.At(0, 0)
	b.Value = text
	return nil
}

var tableElement = regexp.MustCompile(`^([\w.%&$]+)\[([^][]+)\]$`)

// breakpointText returns a line that describes a breakpoint.
func breakpointText(d *debug.Debugger, b *debug.Breakpoint) string {
	text := fmt.Sprintf("%s %d ", b.Kind(), b.ID)
	switch {
	case b.Entry:
		text += "on entry into the track's code"
	case b.Value != "":
		text += "on the value of " + b.Value
	default:
		text += "at " + d.Inspect.PlaceText(b.Place)
	}
	if match := fileAndLine.FindStringSubmatch(b.Follows); match != nil && b.Lost == nil {
		number, _ := strconv.Atoi(match[2])
		_, line := d.Symbols.AllAtLine(match[1], number)
		text += fmt.Sprintf(", %s:%d", line.Name(), line.Line)
	}
	if b.Changes {
		text += ", for changes"
	}
	if b.Condition != "" {
		text += " if " + b.Condition
	}
	if b.Temporary {
		text += ", once"
	}
	if b.DisableAfter > 0 {
		text += fmt.Sprintf(", stops left: %d", b.DisableAfter)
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
