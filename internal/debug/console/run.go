package console

import (
	"context"

	"github.com/revs-emu/revs/internal/debug"
)

// runCommands returns the commands that run the machine, forwards or backwards.
func runCommands() []command {
	return []command{
		stepCommand("step s", "Runs a line of source if there is any, and otherwise an instruction",
			stepForward(debug.StepKind{})),
		stepCommand("next n", "Steps, running any subroutine to its end",
			stepForward(debug.StepKind{Over: true})),
		stepCommand("stepi si", "Runs an instruction",
			stepForward(debug.StepKind{Instruction: true})),
		stepCommand("nexti ni", "Runs an instruction, or a whole subroutine",
			stepForward(debug.StepKind{Instruction: true, Over: true})),
		{names: "finish fin", help: "Runs until this routine returns", run: finish, repeats: true},
		continueCommand("continue c", "Runs to the next breakpoint, or the Nth",
			(*debug.Debugger).Continue),
		{names: "until u advance", usage: "WHERE", help: "Runs to a place", run: until, repeats: true},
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
		continueCommand("reverse-continue rc", "Goes back to the last breakpoint, or the Nth",
			(*debug.Debugger).ContinueBack),
		{
			names: "goto",
			usage: "CYCLE",
			help:  "Goes to a cycle, backwards or forwards, past any breakpoints",
			run:   goToCycle,
		},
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
	const maxCount = 1_000_000
	return func(c *Console, in call) error {
		count, err := parseCount(c.Debugger, in.args, 1, maxCount)
		if err != nil {
			return err
		}
		stop := m(c.Debugger, in.ctx)
		for made := 1; made < count && stop.Reason == expected && in.ctx.Err() == nil; made++ {
			stop = m(c.Debugger, in.ctx)
		}
		c.Report(stop)
		return nil
	}
}

func finish(c *Console, in call) error {
	if in.args != "" {
		return errUsage
	}
	stop, err := c.Debugger.Finish(in.ctx)
	if err != nil {
		return err
	}
	c.Report(stop)
	return nil
}

func until(c *Console, in call) error {
	place, err := parsePlace(c.Debugger, in.args)
	if err != nil {
		return err
	}
	c.Report(c.Debugger.RunTo(in.ctx, place))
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
