package dap

import (
	"context"

	"github.com/revs-emu/revs/internal/debug"
)

// runner runs one move at a time in another goroutine. Until the move stops, nothing else may use the
// debugger, except while the move rests. The zero value is idle.
type runner struct {
	move move
	// stopped delivers the end of the move, and its receiver must call reset. It is nil when idle.
	stopped chan debug.Stop
	// resting delivers a channel if the move can rest now. It rests until the receiver closes that channel.
	resting   chan chan struct{}
	interrupt context.CancelFunc
}

// restingContext lets a move rest whenever it checks whether it has been interrupted. The debugger
// checks often, and only between instructions.
type restingContext struct {
	context.Context
	resting chan<- chan struct{}
}

// Err rests if anyone is waiting to use the debugger, and then returns the context's error.
func (c restingContext) Err() error {
	// Once the context has ended, the context package may call this from a goroutine of its own.
	if err := c.Context.Err(); err != nil {
		return err
	}
	resume := make(chan struct{})
	select {
	case c.resting <- resume:
		<-resume
	default:
	}
	return c.Context.Err()
}

func (r *runner) running() bool { return r.stopped != nil }

func (r *runner) start(ctx context.Context, m move) {
	ctx, interrupt := context.WithCancel(ctx)
	stopped := make(chan debug.Stop, 1)
	resting := make(chan chan struct{})
	*r = runner{move: m, stopped: stopped, resting: resting, interrupt: interrupt}
	go func() { stopped <- m.run(restingContext{ctx, resting}) }()
}

// pause interrupts the running move, if there is one, and waits for it to stop.
func (r *runner) pause() debug.Stop {
	if !r.running() {
		return debug.Stop{}
	}
	r.interrupt()
	stop := <-r.stopped
	r.reset()
	return stop
}

// reset makes the runner idle, once its move has stopped.
func (r *runner) reset() {
	r.interrupt() // This releases the move's context.
	*r = runner{}
}
