package dap

import (
	"context"
	"errors"
	"io"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
)

// move is something that runs the machine.
type move struct {
	run func(context.Context) debug.Stop
	// resumable says that running the move again after a pause is the same as not having paused.
	resumable bool
}

// requestedMove returns the move that a request asks for, or false if it is another kind of request.
func requestedMove(d *debug.Debugger, request protocol.Message) (move, bool) {
	switch r := request.(type) {
	case *protocol.ContinueRequest:
		return move{run: d.Continue, resumable: true}, true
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
func commandMove(c *console.Console, client *connection, line string) move {
	return move{run: func(ctx context.Context) debug.Stop {
		err := c.Execute(ctx, line)
		if errors.Is(err, console.ErrQuit) {
			client.sendEvent("terminated", new(protocol.TerminatedEvent))
		} else if err != nil {
			return debug.Stop{Message: "Error: " + err.Error()}
		}
		return debug.Stop{}
	}}
}

// runner runs one move at a time in another goroutine. Until the move stops, nothing else may use the
// debugger. The zero value is idle.
type runner struct {
	last move
	// stopped delivers the end of the running move, and its receiver must call reset. It is nil when idle.
	stopped   chan debug.Stop
	interrupt context.CancelFunc
}

func (r *runner) start(ctx context.Context, m move) {
	ctx, interrupt := context.WithCancel(ctx)
	stopped := make(chan debug.Stop, 1)
	*r = runner{last: m, stopped: stopped, interrupt: interrupt}
	go func() { stopped <- m.run(ctx) }()
}

// pause interrupts the running move, if there is one, and waits for it to stop.
func (r *runner) pause() (stop debug.Stop, wasRunning bool) {
	if r.stopped == nil {
		return debug.Stop{}, false
	}
	r.interrupt()
	stop = <-r.stopped
	r.reset()
	return stop, true
}

// reset makes the runner idle, once its move has stopped.
func (r *runner) reset() {
	r.interrupt() // This releases the move's context.
	*r = runner{last: r.last}
}

// announceStop tells the client that the machine has stopped. doneReason is the protocol's word for the
// reason, if the machine has simply done what was asked.
func announceStop(client *connection, stop debug.Stop, doneReason string) {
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
		body.HitBreakpointIds = []int{stop.Breakpoint.ID}
	case debug.Faulted:
		body.Reason = "exception"
	case debug.Interrupted, debug.Limited:
		body.Reason = "pause"
	}
	if stop.Message != "" {
		_, _ = io.WriteString(client, stop.Message+"\n")
	}
	client.sendEvent("stopped", &protocol.StoppedEvent{Body: body})
}
