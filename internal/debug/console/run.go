package console

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/internal/debug"
)

// runCommands returns the commands that run the machine, forwards or backwards.
func runCommands() []command {
	return []command{
		{
			names:  "run r",
			help:   "Builds the track again, starts again, and runs to a breakpoint",
			run:    rerun,
			yields: true,
		},
		{names: "start", help: "Does the same, but stops where the debugger first stopped", run: start, yields: true},
		stepCommand("step s", "Runs a line of source if there is any, and otherwise an instruction",
			stepForward(debug.StepKind{})),
		stepCommand("next n", "Steps, running any subroutine to its end",
			stepForward(debug.StepKind{Over: true})),
		stepCommand("stepi si", "Runs an instruction",
			stepForward(debug.StepKind{Instruction: true})),
		stepCommand("nexti ni", "Runs an instruction, or a whole subroutine",
			stepForward(debug.StepKind{Instruction: true, Over: true})),
		{
			names:   "finish fin",
			help:    "Runs until the selected routine returns",
			run:     finish((*debug.Debugger).FinishFrame),
			repeats: true,
		},
		continueCommand("continue c", "Runs to the next breakpoint, or the Nth",
			(*debug.Debugger).Continue),
		{
			names:   "until u advance",
			usage:   "[WHERE]",
			help:    "Runs to a place, or else steps on past the end of a loop",
			run:     until,
			repeats: true,
		},
		{names: "jump", usage: "WHERE", help: "Continues from another place", run: jump},
		stepCommand("field", "Runs to the next vertical sync",
			(*debug.Debugger).NextField),
		stepCommand("loop", "Runs to the head of the driving loop",
			(*debug.Debugger).NextLoop),
		stepCommand("reverse-step rs", "Undoes a line or an instruction",
			stepBack(debug.StepKind{})),
		stepCommand("reverse-next rn", "Undoes one, or a whole subroutine",
			stepBack(debug.StepKind{Over: true})),
		stepCommand("reverse-stepi rsi", "Undoes an instruction",
			stepBack(debug.StepKind{Instruction: true})),
		{
			names:   "reverse-nexti rni",
			usage:   "[N]",
			help:    "Undoes an instruction, or a whole subroutine",
			run:     repeatWhile(debug.Done, stepBack(debug.StepKind{Instruction: true, Over: true})),
			repeats: true,
			yields:  true,
		},
		{
			names:   "reverse-finish",
			help:    "Goes back to the call of the selected routine",
			run:     finish((*debug.Debugger).FinishBack),
			repeats: true,
		},
		continueCommand("reverse-continue rc", "Goes back to the last breakpoint, or the Nth",
			(*debug.Debugger).ContinueBack),
		{
			names: "goto",
			usage: "CYCLE",
			help:  "Goes to a cycle, backwards or forwards, past any breakpoints",
			run:   goToCycle,
		},
		{names: "record", help: "Does nothing, since the history is always kept", run: record, yields: true},
	}
}

// move is one of the debugger's ways of running the machine. It has the form of a method expression.
type move func(d *debug.Debugger, ctx context.Context) debug.Stop

func stepForward(kind debug.StepKind) move {
	return func(d *debug.Debugger, ctx context.Context) debug.Stop { return d.Step(ctx, kind) }
}

func stepBack(kind debug.StepKind) move {
	return func(d *debug.Debugger, ctx context.Context) debug.Stop { return d.StepBack(ctx, kind) }
}

// stepCommand returns a command that makes a move N times, unless something stops it first.
func stepCommand(names, help string, m move) command {
	return command{names: names, usage: "[N]", help: help, run: repeatWhile(debug.Done, m), repeats: true}
}

// continueCommand returns a command that makes a move until it has hit N breakpoints.
func continueCommand(names, help string, m move) command {
	return command{names: names, usage: "[N]", help: help, run: repeatWhile(debug.Hit, m), repeats: true}
}

// repeatWhile returns a handler that repeats a move as often as its argument says. The handler ends
// early if the move stops for any reason but the one expected.
func repeatWhile(expected debug.Reason, m move) handler {
	return func(c *Console, in call) error {
		count, err := parseCount(c.Debugger, in.args, 1, maxCount)
		if err != nil {
			return err
		}
		if expected == debug.Hit && count > 1 && len(c.Debugger.Breakpoints.All()) > 1 {
			c.note(`%d counts hits on any breakpoint; "ignore" passes those of one.`, count)
		}
		stop := m(c.Debugger, in.ctx)
		for made := 1; made < count && stop.Reason == expected && in.ctx.Err() == nil; made++ {
			stop = m(c.Debugger, in.ctx)
		}
		c.Report(stop)
		return nil
	}
}

// finish returns a handler that leaves the selected frame, forwards or backwards.
func finish(leave func(d *debug.Debugger, ctx context.Context, depth int) (debug.Stop, error)) handler {
	return func(c *Console, in call) error {
		if in.args != "" {
			return errUsage
		}
		stop, err := leave(c.Debugger, in.ctx, c.frameDepth())
		if err != nil {
			return err
		}
		c.Report(stop)
		return nil
	}
}

func until(c *Console, in call) error {
	d := c.Debugger
	if in.args == "" && in.word == "advance" {
		return errors.New("advance needs a place to run to")
	}
	if in.args == "" {
		c.Report(d.Step(in.ctx, debug.StepKind{Over: true, Onward: true}))
		return nil
	}
	place, err := c.parseCodePlace(in.args)
	if err != nil {
		return err
	}
	callers := d.Backtrace()[1:]
	stop := d.RunTo(in.ctx, place)
	if len(callers) > 0 && !slices.Contains(d.Backtrace()[1:], callers[0]) {
		c.note(`this ran on after the routine returned, where gdb would stop; "finish" stops there.`)
	}
	c.Report(stop)
	return nil
}

func jump(c *Console, in call) error {
	d := c.Debugger
	place, err := c.parseCodePlace(in.args)
	if err != nil {
		return err
	}
	if place.High != place.Low || len(place.Others) > 0 {
		return fmt.Errorf("that place is %s; jump to one address", place.Addresses())
	}
	if err := d.Edit.SetRegister("pc", int(place.Low)); err != nil {
		return err
	}
	stop := d.HitHere()
	if stop.Reason == debug.Done {
		stop = d.Continue(in.ctx)
	}
	c.Report(stop)
	return nil
}

func record(c *Console, in call) error {
	if in.args != "" && in.args != "full" {
		return errors.New(`the history is always kept; "info history" gives its length, and "goto" moves through it`)
	}
	c.println("The history is always kept, so the reverse commands work already.")
	return nil
}

func goToCycle(c *Console, in call) error {
	cycle, err := c.Debugger.Eval.Evaluate(in.args)
	if err != nil {
		return err
	}
	c.Report(c.Debugger.GoTo(in.ctx, uint64(max(cycle, 0))))
	return nil
}
