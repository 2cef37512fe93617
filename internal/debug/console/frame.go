package console

import (
	"errors"
	"fmt"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
)

// This file has the commands about the call stack. The selected frame is the one that list, break, finish
// and return act on. The 6502 saves no registers in a frame, so those are always the processor's own.

const maxFrames = 256

func frameCommands() []command {
	return []command{
		{
			names: "backtrace bt where",
			usage: "[N|-N]",
			help:  "Shows the call stack, or its innermost or outermost N frames",
			run:   backtrace,
		},
		{names: "frame f", usage: "[N]", help: "Shows the selected frame, or selects one", run: frame, yields: true},
		{names: "up", usage: "[N]", help: "Selects the caller's frame", run: moveFrame(1), repeats: true},
		{names: "down", usage: "[N]", help: "Selects the frame that it called", run: moveFrame(-1), repeats: true},
	}
}

// Frame returns the selected frame. That is the innermost, whenever the machine has just stopped.
func (c *Console) Frame() debug.Frame {
	d := c.Debugger
	if depth := c.frameDepth(); depth > 0 {
		frames := d.Backtrace()
		return frames[min(depth, len(frames)-1)]
	}
	return debug.Frame{PC: d.PC(), S: d.Session.Machine.Registers().S}
}

// frameDepth returns the number of the selected frame. An editor may have moved the machine since then.
func (c *Console) frameDepth() int {
	if c.selectedAt != c.Debugger.Session.Cycles() {
		return 0
	}
	return c.selected
}

func frameText(d *debug.Debugger, depth int, f debug.Frame) string {
	text := fmt.Sprintf("#%d  %s%s", depth, d.Inspect.Label(f.PC), sourceText(d, f.PC))
	if f.Interrupted {
		text += ", interrupted"
	}
	return text
}

func backtrace(c *Console, in call) error {
	frames := c.Debugger.Backtrace()
	if in.args == "full" {
		c.note("frames have no local variables to show.")
		in.args = ""
	}
	countText, outermost := strings.CutPrefix(in.args, "-")
	count, err := parseCount(c.Debugger, countText, maxFrames, maxCount)
	if err != nil {
		return err
	}
	for depth, f := range frames {
		if !outermost && depth < count || outermost && depth >= len(frames)-count {
			c.println(frameText(c.Debugger, depth, f))
		}
	}
	return nil
}

func frame(c *Console, in call) error {
	if word, rest := textfile.Cut(in.args); word == "level" {
		in.args = rest
	}
	if in.args == "" {
		return c.selectFrame(c.frameDepth())
	}
	depth, err := c.Debugger.Eval.Evaluate(in.args)
	if err != nil {
		return err
	}
	return c.selectFrame(depth)
}

// moveFrame returns a handler that selects a frame further out, or further in if direction is negative.
func moveFrame(direction int) handler {
	return func(c *Console, in call) error {
		count, err := parseCount(c.Debugger, in.args, 1, maxCount)
		if err != nil {
			return err
		}
		outermost := len(c.Debugger.Backtrace()) - 1
		depth := max(0, min(c.frameDepth()+direction*count, outermost))
		switch {
		case depth != c.frameDepth() || in.args != "":
			return c.selectFrame(depth)
		case direction > 0:
			return errors.New("the outermost frame is selected, so there is no going up")
		default:
			return errors.New("the innermost frame is selected, so there is no going down")
		}
	}
}

func (c *Console) selectFrame(depth int) error {
	d := c.Debugger
	frames := d.Backtrace()
	if depth < 0 || depth >= len(frames) {
		return fmt.Errorf("there is no frame %d; they go from 0 to %d", depth, len(frames)-1)
	}
	c.selected = depth
	c.selectedAt = d.Session.Cycles()
	c.listed = nil
	pc := frames[depth].PC
	c.println(frameText(d, depth, frames[depth]))
	if line, ok := d.Symbols.Source(pc); ok {
		c.printlnf("%d  %s", line.Line, line.Text())
	} else {
		c.println(d.Inspect.Line(pc).String())
	}
	return nil
}

// resumeAddress returns the address of the next instruction that the selected frame will run.
func (c *Console) resumeAddress() uint16 {
	f := c.Frame()
	if c.frameDepth() == 0 || f.Interrupted {
		return f.PC
	}
	return c.Debugger.Inspect.Line(f.PC).Next()
}

// returnNow makes the selected frame's routine return, without running the rest of it.
func returnNow(c *Console, in call) error {
	d := c.Debugger
	if in.args != "" {
		return errors.New(`a routine has no one result; use "set a = VALUE", and then "return"`)
	}
	caller, err := d.Caller(c.frameDepth())
	if err != nil {
		return err
	}
	if caller.Interrupted {
		return errors.New(`an interrupt handler must put back the registers; "finish" runs it to its end`)
	}
	resume := d.Inspect.Line(caller.PC).Next()
	if err := errors.Join(d.Edit.SetRegister("s", int(caller.S)), d.Edit.SetRegister("pc", int(resume))); err != nil {
		return err
	}
	c.Report(debug.Stop{})
	return nil
}
