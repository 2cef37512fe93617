package dap

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/launch"
)

// threadID is the number of the only thread, which is the processor.
const threadID = 1

// NewLauncher returns a launcher that writes its warnings and notes to the client's debug console.
type NewLauncher func(clientConsole io.Writer) (*launch.Launcher, error)

type server struct {
	client      *connection
	newLauncher NewLauncher
	sources     *sourceMap
	breakpoints *breakpointGroups
	runner      runner
	// waiting holds the requests that have not been answered yet, oldest first.
	waiting []request

	game *launched // nil until the launch request
	// configured is set once the client has sent its first breakpoints, and been told of the first stop.
	configured bool
	// terminated is set once the client has been told that the game is over.
	terminated   bool
	disconnected bool
}

// request is a message from the client.
type request struct {
	header protocol.Request
	data   []byte
}

// endsMove reports whether the request stops the machine, if it is running.
func (r request) endsMove() bool {
	return slices.Contains([]string{"pause", "restart", "terminate", "disconnect"}, r.header.Command)
}

// Serve answers requests until the client disconnects, its input ends, or ctx ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer, newLauncher NewLauncher) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{client: &connection{out: out}, newLauncher: newLauncher}
	s.sources = &sourceMap{firstLine: 1, firstColumn: 1}
	s.breakpoints = newBreakpointGroups(s.client, s.sources)
	err := s.serve(ctx, in)
	s.runner.pause()
	if s.game == nil {
		return err
	}
	return errors.Join(err, s.game.close())
}

func (s *server) serve(ctx context.Context, in io.Reader) error {
	messages, readErr := readMessages(ctx, in)
	for !s.disconnected {
		var resting chan chan struct{} // The move is asked to rest only if a request is waiting.
		if len(s.waiting) > 0 {
			resting = s.runner.resting
		}
		select {
		case stop := <-s.runner.stopped:
			s.runner.reset()
			s.announce(stop, "step")
		case resume := <-resting:
			s.answerOldest(ctx)
			close(resume)
		case message := <-messages:
			s.receive(message)
		case err := <-readErr:
			if !errors.Is(err, io.EOF) {
				return fmt.Errorf("the input is not the Debug Adapter Protocol: %w", err)
			}
			s.answerRest(ctx)
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
		s.answerWaiting(ctx)
	}
	return nil
}

// receive adds a message to those that are waiting.
func (s *server) receive(message []byte) {
	r := request{data: message}
	err := json.Unmarshal(message, &r.header)
	if err != nil || r.header.Type != "request" {
		s.client.say("The editor sent a message that is not a request, and it has been ignored.")
		return
	}
	s.waiting = append(s.waiting, r)
}

// answerWaiting answers requests in order, until one must wait for the running move to rest.
func (s *server) answerWaiting(ctx context.Context) {
	for len(s.waiting) > 0 && !s.disconnected {
		oldest := s.waiting[0]
		switch {
		case !s.runner.running():
			s.answerOldest(ctx)
		case oldest.endsMove():
			s.endMoveAndAnswer(ctx)
		default:
			return
		}
	}
}

// answerRest answers the requests that are still waiting when the input ends.
func (s *server) answerRest(ctx context.Context) {
	for len(s.waiting) > 0 && !s.disconnected {
		s.runner.pause()
		s.answerOldest(ctx)
	}
}

// endMoveAndAnswer stops the machine, and answers the request that wanted that.
func (s *server) endMoveAndAnswer(ctx context.Context) {
	command := s.waiting[0].header.Command
	stop := s.runner.pause()
	succeeded := s.answerOldest(ctx)
	if command == "pause" || !succeeded {
		s.announce(stop, "step")
	}
}

// reply is the outcome of a request that has succeeded.
type reply struct {
	// response is nil if the answer has no body.
	response protocol.ResponseMessage
	// afterwards, if it is set, is called once the answer has been sent.
	afterwards func()
}

// answerOldest answers the request that has waited longest. The machine must be stopped or resting.
func (s *server) answerOldest(ctx context.Context) (succeeded bool) {
	oldest := s.waiting[0]
	s.waiting = s.waiting[1:]
	r, err := s.handle(ctx, oldest)
	if err != nil {
		s.client.sendError(oldest.header, err)
		return false
	}
	s.client.sendResponse(oldest.header, r.response)
	if r.afterwards != nil {
		r.afterwards()
	}
	return true
}

// announce tells the client that a move has ended. doneReason is as for announceStop.
func (s *server) announce(stop debug.Stop, doneReason string) {
	if s.game.quit {
		s.terminate()
		return
	}
	if s.game.config.NoDebug {
		s.client.say(stop.Message)
		exited := new(protocol.ExitedEvent)
		if stop.Reason == debug.Faulted {
			exited.Body.ExitCode = 1
		}
		s.client.sendEvent("exited", exited)
		s.terminate()
		return
	}
	if s.game.followRestart() {
		s.breakpoints.renew(s.game.console.Debugger)
	}
	s.breakpoints.announceChanges()
	announceStop(s.client, stop, doneReason, s.breakpoints.hitIDs(stop))
}

// terminate tells the client that the game is over, unless it knows.
func (s *server) terminate() {
	if !s.terminated {
		s.terminated = true
		s.client.sendEvent("terminated", new(protocol.TerminatedEvent))
	}
}
