package console

import (
	"context"
	"fmt"

	"github.com/revs-emu/revs/internal/debug"
)

type move func(d *debug.Debugger, ctx context.Context) debug.Stop

func stepper(step func(*debug.Debugger, context.Context, debug.Grain, bool) debug.Stop, grain debug.Grain, over bool) move {
	return func(d *debug.Debugger, ctx context.Context) debug.Stop { return step(d, ctx, grain, over) }
}

func runCommands() []command {
	forward, back := (*debug.Debugger).Step, (*debug.Debugger).StepBack
	counted := func(names, help string, m move) command {
		return command{names, "[N]", help, func(c *Console, args string) error { return c.repeat(m, args, debug.Done) }, true}
	}
	continues := func(m move) func(*Console, string) error {
		return func(c *Console, args string) error { return c.repeat(m, args, debug.Hit) }
	}
	return []command{
		counted("step s", "Runs a line of source if there is any, and otherwise an instruction", stepper(forward, debug.ByLine, false)),
		counted("next n", "Steps, running any subroutine to its end", stepper(forward, debug.ByLine, true)),
		counted("stepi si", "Runs an instruction", stepper(forward, debug.ByInstruction, false)),
		counted("nexti ni", "Runs an instruction, or a whole subroutine", stepper(forward, debug.ByInstruction, true)),
		{"finish fin", "", "Runs until this routine returns", (*Console).finish, true},
		{"continue c", "[N]", "Runs to the next breakpoint, or the Nth", continues((*debug.Debugger).Continue), true},
		{"until u advance", "WHERE", "Runs to a place", (*Console).until, true},
		counted("field", "Runs to the next vertical sync", (*debug.Debugger).NextField),
		counted("loop", "Runs to the head of the driving loop", (*debug.Debugger).NextLoop),
		counted("reverse-step rs", "Undoes a line or an instruction", stepper(back, debug.ByLine, false)),
		counted("reverse-next rn", "Undoes one, or a whole subroutine", stepper(back, debug.ByLine, true)),
		counted("reverse-stepi rsi", "Undoes an instruction", stepper(back, debug.ByInstruction, false)),
		{"reverse-continue rc", "[N]", "Goes back to the last breakpoint, or the Nth", continues((*debug.Debugger).ContinueBack), true},
		{"goto", "CYCLE", "Goes to a cycle, backwards or forwards, past any breakpoints", (*Console).goTo, false},
	}
}

// count reads an optional count.
func (c *Console) count(text string, usual, most int) (int, error) {
	if text == "" {
		return usual, nil
	}
	n, err := c.Evaluate(text)
	if err == nil && (n < 1 || n > most) {
		err = fmt.Errorf("the count must be from 1 to %d", most)
	}
	return n, err
}

// repeat makes a move some times, for as long as it stops for the reason expected.
func (c *Console) repeat(m move, args string, expected debug.Reason) error {
	const most = 1_000_000
	n, err := c.count(args, 1, most)
	if err != nil {
		return err
	}
	stop := m(c.Debugger, c.ctx)
	for ; n > 1 && stop.Reason == expected && c.ctx.Err() == nil; n-- {
		stop = m(c.Debugger, c.ctx)
	}
	c.Report(stop)
	return nil
}

func (c *Console) finish(args string) error {
	if args != "" {
		return errUsage
	}
	stop, err := c.Finish(c.ctx)
	if err == nil {
		c.Report(stop)
	}
	return err
}

func (c *Console) until(args string) error {
	if args == "" {
		return errUsage
	}
	place, err := c.Locate(args)
	if err == nil {
		c.Report(c.RunTo(c.ctx, place))
	}
	return err
}

func (c *Console) goTo(args string) error {
	cycle, err := c.Evaluate(args)
	if err == nil {
		c.Report(c.GoTo(c.ctx, uint64(max(cycle, 0))))
	}
	return err
}

// Report says why the machine has stopped, and where.
func (c *Console) Report(stop debug.Stop) {
	if stop.Message != "" {
		c.println(stop.Message)
	}
	c.println(fmt.Sprintf("%-53s %s", c.Label(c.PC())+"  "+c.Line(c.PC()).Text, c.RegisterText()))
	if line, ok := c.Symbols.Source(c.PC()); ok {
		c.println(fmt.Sprintf("%s:%d  %s", line.Name(), line.Line, line.Text()))
	}
	if c.Stopped != nil {
		c.Stopped(stop)
	}
}
