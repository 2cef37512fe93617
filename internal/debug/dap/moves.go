package dap

import (
	"context"
	"errors"
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
)

// move is something that runs the machine.
type move struct {
	run func(context.Context) debug.Stop
	// allowsChanges says that the machine may be changed while the move rests.
	allowsChanges bool
}

// requestedMove returns the move that a request asks for, or false if it is another kind of request.
func requestedMove(d *debug.Debugger, request protocol.Message) (move, bool) {
	switch r := request.(type) {
	case *protocol.ContinueRequest:
		return move{run: d.Continue, allowsChanges: true}, true
	case *protocol.ReverseContinueRequest:
		return move{run: d.ContinueBack}, true
	case *protocol.NextRequest:
		kind := stepKind(r.Arguments.Granularity)
		kind.Over = true
		return stepMove(d.Step, kind), true
	case *protocol.StepInRequest:
		return stepMove(d.Step, stepKind(r.Arguments.Granularity)), true
	case *protocol.StepBackRequest:
		return stepMove(d.StepBack, stepKind(r.Arguments.Granularity)), true
	case *protocol.StepOutRequest:
		return finishMove(d), true
	default:
		return move{}, false
	}
}

func stepKind(granularity protocol.SteppingGranularity) debug.StepKind {
	return debug.StepKind{Instruction: granularity == "instruction"}
}

func stepMove(step func(context.Context, debug.StepKind) debug.Stop, kind debug.StepKind) move {
	return move{run: func(ctx context.Context) debug.Stop { return step(ctx, kind) }}
}

func finishMove(d *debug.Debugger) move {
	return move{run: func(ctx context.Context) debug.Stop {
		stop, err := d.Finish(ctx)
		if err != nil {
			return debug.Stop{Message: err.Error()}
		}
		return stop
	}}
}

// commandMove returns a move that runs a line typed in the client's debug console. Every command is a
// move, because it may take long, and because its stop makes the client read the machine again.
func commandMove(g *launched, line string) move {
	return move{run: func(ctx context.Context) debug.Stop {
		return g.commandStop(ctx, g.console.Execute(ctx, line))
	}}
}

// withActions returns a move that also runs any commands that the console has for the breakpoint it hits.
func withActions(g *launched, m move) move {
	hasCommands := func(b *debug.Breakpoint) bool { return len(b.Commands) > 0 }
	run := func(ctx context.Context) debug.Stop {
		stop := m.run(ctx)
		if !slices.ContainsFunc(stop.All, hasCommands) {
			return stop
		}
		g.console.Report(stop)
		return g.commandStop(ctx, g.console.RunActions(ctx))
	}
	return move{run: run, allowsChanges: m.allowsChanges}
}

// commandStop returns the stop that ends some commands, which have printed their own reports.
func (g *launched) commandStop(ctx context.Context, err error) debug.Stop {
	stop := g.console.TakeStop()
	stop.Message = ""
	switch {
	case errors.Is(err, console.ErrQuit):
		g.quit = true
	case err != nil:
		return debug.Stop{Message: "Error: " + err.Error()}
	}
	select {
	case <-ctx.Done():
		return debug.Stop{Reason: debug.Interrupted}
	default:
		return stop
	}
}

// announceStop tells the client that the machine has stopped. doneReason is the protocol's word for the
// reason, if the machine has simply done what was asked.
func announceStop(client *connection, stop debug.Stop, doneReason string, hitIDs []int) {
	body := protocol.StoppedEventBody{
		ThreadId:          threadID,
		AllThreadsStopped: true,
		Description:       stop.Message,
		Text:              stop.Message,
	}
	switch stop.Reason {
	case debug.Done:
		body.Reason = doneReason
	case debug.Hit:
		body.Reason = "breakpoint"
		if stop.Breakpoint.IsWatchpoint() {
			body.Reason = "data breakpoint"
		}
		body.HitBreakpointIds = hitIDs
	case debug.Faulted:
		body.Reason = "exception"
	case debug.Interrupted, debug.Limited:
		body.Reason = "pause"
	}
	client.say(stop.Message)
	client.sendEvent("stopped", &protocol.StoppedEvent{Body: body})
}
