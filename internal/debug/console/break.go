package console

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/probe"
)

func breakCommands() []command {
	adds := func(names, usage, help string, b debug.Breakpoint) command {
		return command{names: names, usage: usage + " [if CONDITION]", help: help, run: func(c *Console, args string) error { return c.add(b, args) }}
	}
	each := func(names, help string, change func(*Console, *debug.Breakpoint)) command {
		return command{names: names, usage: "[N...]", help: help, run: func(c *Console, args string) error { return c.each(args, change) }}
	}
	return []command{
		adds("break b", "[WHERE|track]", "Stops before an instruction, or on any entry into the track's code", debug.Breakpoint{}),
		adds("tbreak", "[WHERE|track]", "Does so once", debug.Breakpoint{Temporary: true}),
		adds("watch w", "WHERE", "Stops after a write", debug.Breakpoint{Access: probe.Write}),
		adds("rwatch", "WHERE", "Stops after a read", debug.Breakpoint{Access: probe.Read}),
		adds("awatch", "WHERE", "Stops after either", debug.Breakpoint{Access: probe.Read | probe.Write}),
		{names: "condition", usage: "N [CONDITION]", help: "Changes a breakpoint's condition", run: (*Console).condition},
		{names: "ignore", usage: "N COUNT", help: "Lets a breakpoint's next hits pass", run: (*Console).ignore},
		each("delete d", "Removes some breakpoints, or all", func(c *Console, b *debug.Breakpoint) { c.Delete(b) }),
		each("disable", "Turns them off", func(_ *Console, b *debug.Breakpoint) { b.Disabled = true }),
		each("enable", "Turns them on", func(_ *Console, b *debug.Breakpoint) { b.Disabled = false }),
	}
}

func (c *Console) add(b debug.Breakpoint, args string) (err error) {
	where, condition, conditional := strings.Cut(" "+args+" ", " if ")
	where, b.Condition = strings.TrimSpace(where), strings.TrimSpace(condition)
	switch {
	case conditional && b.Condition == "", where == "" && b.Access != 0:
		return errUsage
	case where == "":
		b.Place = debug.At(c.PC(), c.PC())
	case where == "track":
		b.Place, b.Entry = debug.TrackEntry().Place, b.Access == 0
	default:
		b.Place, err = c.Locate(where)
	}
	if err == nil {
		err = c.Add(&b)
	}
	if err == nil {
		c.println(c.breakpointText(&b))
	}
	return err
}

func (c *Console) breakpointText(b *debug.Breakpoint) string {
	where := "at " + b.String()
	if b.Entry {
		where = "on entry into the track's code"
	} else if phase := c.Session.Phase(); b.Low == b.High && phase >= b.First && phase <= b.Last {
		where = "at " + c.Label(b.Low)
	}
	text := fmt.Sprintf("%s %d %s", b.Kind(), b.ID, where)
	for _, part := range []struct {
		applies bool
		text    string
	}{
		{b.Condition != "", " if " + b.Condition}, {b.Temporary, ", once"}, {b.Disabled, ", disabled"},
		{b.Hits > 0, fmt.Sprintf(", hits: %d", b.Hits)}, {b.Ignore > 0, fmt.Sprintf(", ignoring the next %d", b.Ignore)},
	} {
		if part.applies {
			text += part.text
		}
	}
	return text
}

func (c *Console) numbered(word string) (*debug.Breakpoint, error) {
	id, _ := strconv.Atoi(word)
	at := slices.IndexFunc(c.Breakpoints(), func(b *debug.Breakpoint) bool { return b.ID == id })
	if word == "" {
		return nil, errUsage
	} else if at < 0 {
		return nil, fmt.Errorf("there is no breakpoint %s; \"info breakpoints\" lists them", textfile.Quote(word))
	}
	return c.Breakpoints()[at], nil
}

func (c *Console) each(args string, change func(*Console, *debug.Breakpoint)) error {
	var chosen []*debug.Breakpoint
	for word := range strings.FieldsSeq(args) {
		b, err := c.numbered(word)
		if err != nil {
			return err
		}
		chosen = append(chosen, b)
	}
	if args == "" {
		chosen = c.Breakpoints()
	}
	for _, b := range chosen {
		change(c, b)
	}
	return nil
}

func (c *Console) condition(args string) error {
	word, text := textfile.Cut(args)
	b, err := c.numbered(word)
	if err != nil {
		return err
	}
	return c.SetCondition(b, text)
}

func (c *Console) ignore(args string) error {
	word, text := textfile.Cut(args)
	b, err := c.numbered(word)
	if err != nil {
		return err
	}
	n, err := c.Evaluate(text)
	if err == nil {
		b.Ignore = max(n, 0)
	}
	return err
}
