package console

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/debug"
)

// This file has the lists of commands that breakpoints run.

const maxListLength = 1000

// commandList is a list that is being typed.
type commandList struct {
	breakpoints []*debug.Breakpoint
	lines       []string
}

// Collecting reports whether lines are going into a breakpoint's list of commands, until one says "end".
func (c *Console) Collecting() bool { return c.list != nil }

// CancelCollecting drops any list of commands that is being typed.
func (c *Console) CancelCollecting() { c.list = nil }

func beginCommands(c *Console, in call) error {
	chosen, err := findBreakpoints(c.Debugger, in.args)
	if err != nil {
		return err
	}
	if len(chosen) == 0 {
		return errors.New("there is no breakpoint to give commands to")
	}
	if in.args == "" {
		chosen = chosen[len(chosen)-1:]
	}
	c.list = &commandList{breakpoints: chosen}
	return nil
}

// collect adds a line to the list that is being typed, or ends the list.
func (c *Console) collect(line string) error {
	list := c.list
	line = strings.TrimSpace(line)
	word, _, _ := splitLine(line)
	switch {
	case line == "end":
		for _, b := range list.breakpoints {
			b.Commands = list.lines
		}
		c.list = nil
		return nil
	case len(list.lines) == maxListLength:
		return fmt.Errorf(`a list may have %d commands; finish it with "end"`, maxListLength)
	case line == "silent" && len(list.lines) > 0:
		return errors.New(`"silent" must be the first of the commands`)
	case line != "silent":
		cmd, err := findCommand(word)
		if err != nil {
			return err
		}
		if cmd.name() == "commands" {
			return errors.New(`one list of commands cannot hold another; finish this one with "end"`)
		}
	}
	list.lines = append(list.lines, line)
	return nil
}

// isSilent reports whether every breakpoint that has been hit asks for the stop not to be reported.
func isSilent(stop debug.Stop) bool {
	speaks := func(b *debug.Breakpoint) bool { return len(b.Commands) == 0 || b.Commands[0] != "silent" }
	return len(stop.All) > 0 && !slices.ContainsFunc(stop.All, speaks)
}

// RunActions runs the commands of the breakpoints that caused the stop that was last reported. As in gdb,
// a command that runs the machine is the last of them, and the next stop's commands then follow.
func (c *Console) RunActions(ctx context.Context) error {
	d := c.Debugger
	began := d.Session.Cycles()
	for c.pending != nil {
		hits := c.pending
		c.pending = nil
		if ctx.Err() != nil {
			c.Report(debug.Stop{Reason: debug.Interrupted, Message: "Interrupted."})
			break
		}
		if d.Limit > 0 && d.Session.Cycles() > began+uint64(d.Limit)*bbc.ClockRate {
			message := fmt.Sprintf(`The commands have run for %d emulated seconds; "set limit" changes that.`, d.Limit)
			c.Report(debug.Stop{Reason: debug.Limited, Message: message})
			break
		}
		if err := c.runLists(ctx, hits); err != nil {
			c.pending = nil
			return err
		}
	}
	return nil
}

// runLists runs the commands of some breakpoints, until one of the commands moves the machine.
func (c *Console) runLists(ctx context.Context, hits []*debug.Breakpoint) error {
	stops := c.stops
	for _, b := range hits {
		for _, line := range b.Commands {
			if line == "silent" {
				continue
			}
			c.quiet = true // A note would be repeated at every hit.
			err := c.executeCommand(ctx, line)
			c.quiet = false
			if err != nil {
				return fmt.Errorf("in the commands of breakpoint %d: %w", b.ID, err)
			}
			if c.stops != stops {
				return nil
			}
		}
	}
	return nil
}
