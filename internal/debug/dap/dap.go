// Package dap is the debugger behind the Debug Adapter Protocol.
package dap

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"sync"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// Launch is the arguments of a launch request.
type Launch struct {
	Track       string   `json:"track"`
	Engine      string   `json:"engine"`
	OS          string   `json:"os"`
	Input       string   `json:"input"`
	Until       string   `json:"until"`
	Symbols     []string `json:"symbols"`
	Autopilot   bool     `json:"autopilot"`
	FixChecksum bool     `json:"fixChecksum"`
}

// Opener starts a debugger, and runs it to where debugging starts.
type Opener func(ctx context.Context, l Launch, out io.Writer) (*console.Console, debug.Stop, error)

// The machine is the one thread.
const thread = 1

type server struct {
	*console.Console
	ctx  context.Context
	open Opener

	writing sync.Mutex
	out     io.Writer
	seq     int

	firstLine int // what the client calls it
	opening   debug.Stop
	groups    map[string][]*debug.Breakpoint // each replaced whole by a request
	builtIn   []symbols.Line                 // a line of each file that the client has been given a reference to

	// While the machine runs, the console is that goroutine's alone.
	interrupt context.CancelFunc
	stopped   chan debug.Stop
	resumable move
}

type move func(context.Context) debug.Stop

// Serve answers requests until the client disconnects.
func Serve(ctx context.Context, in io.Reader, out io.Writer, open Opener) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{ctx: ctx, open: open, out: out, firstLine: 1, groups: map[string][]*debug.Breakpoint{}}
	messages, failed := make(chan []byte), make(chan error, 1)
	go func() {
		for reader := bufio.NewReader(in); ; {
			message, err := read(reader)
			if err != nil {
				failed <- err
				return
			}
			select {
			case messages <- message:
			case <-ctx.Done():
				return
			}
		}
	}()
	for {
		select {
		case stop := <-s.stopped:
			s.interrupt()
			s.interrupt, s.stopped = nil, nil
			s.announce(stop, "step")
		case message := <-messages:
			if s.receive(message) {
				return s.close()
			}
		case err := <-failed:
			if errors.Is(err, io.EOF) {
				return s.close()
			}
			return errors.Join(fmt.Errorf("the input is not the Debug Adapter Protocol: %w", err), s.close())
		case <-ctx.Done():
			return errors.Join(ctx.Err(), s.close())
		}
	}
}

func read(in *bufio.Reader) ([]byte, error) {
	const header = "Content-Length"
	if start, _ := in.Peek(len(header)); len(start) > 0 && string(start) != header {
		return nil, errors.New("a message must start with " + header)
	}
	return protocol.ReadBaseMessage(in)
}

func (s *server) close() error {
	if s.pause(); s.Console == nil {
		return nil
	}
	return s.Close()
}

func (s *server) send(header *protocol.ProtocolMessage, kind string, message protocol.Message) {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.seq++
	*header = protocol.ProtocolMessage{Seq: s.seq, Type: kind}
	_ = protocol.WriteProtocolMessage(s.out, message) // a client that has gone also ends the input
}

func (s *server) event(name string, e protocol.EventMessage) {
	e.GetEvent().Event = name
	s.send(&e.GetEvent().ProtocolMessage, "event", e)
}

// Write sends text to the client's console.
func (s *server) Write(text []byte) (int, error) {
	s.event("output", &protocol.OutputEvent{Body: protocol.OutputEventBody{Category: "console", Output: string(text)}})
	return len(text), nil
}

// announce tells the client of a stop. usual is the reason to give if it is the end of what was asked.
func (s *server) announce(stop debug.Stop, usual string) {
	body := protocol.StoppedEventBody{ThreadId: thread, AllThreadsStopped: true, Description: stop.Message, Text: stop.Message}
	body.Reason = [...]string{debug.Done: usual, debug.Hit: "breakpoint", debug.Faulted: "exception", debug.Interrupted: "pause", debug.Limited: "pause"}[stop.Reason]
	if b := stop.Breakpoint; b != nil {
		if body.HitBreakpointIds = []int{b.ID}; b.Access != 0 {
			body.Reason = "data breakpoint"
		}
	}
	if stop.Message != "" {
		_, _ = io.WriteString(s, stop.Message+"\n")
	}
	s.event("stopped", &protocol.StoppedEvent{Body: body})
}

func (s *server) start(m move) {
	ctx, interrupt := context.WithCancel(s.ctx)
	stopped := make(chan debug.Stop, 1)
	s.interrupt, s.stopped = interrupt, stopped
	go func() { stopped <- m(ctx) }()
}

// pause stops the machine if it is running, and says how it stopped.
func (s *server) pause() (stop debug.Stop, wasRunning bool) {
	if s.interrupt == nil {
		return stop, false
	}
	s.interrupt()
	stop = <-s.stopped
	s.interrupt, s.stopped = nil, nil
	return stop, true
}

// reply is a request's answer, and what to do once that has been sent.
type reply struct {
	response protocol.ResponseMessage
	then     func()
}

// receive answers a request, pausing the machine for as long as that takes, and
// says whether it was the last.
func (s *server) receive(message []byte) (last bool) {
	var header protocol.Request
	_ = json.Unmarshal(message, &header) // decoding it in full reports any error
	stop, wasRunning := s.pause()
	resume := s.resumable
	var r reply
	request, err := protocol.DecodeProtocolMessage(message)
	if err == nil {
		r, err = s.handle(request)
	}
	if r.response == nil {
		r.response = new(protocol.Response)
	}
	if err != nil {
		failure := &protocol.ErrorMessage{Id: 1, Format: "{text}", Variables: map[string]string{"text": err.Error()}, ShowUser: header.Command == "launch"}
		r = reply{response: &protocol.ErrorResponse{Response: protocol.Response{Message: err.Error()}, Body: protocol.ErrorResponseBody{Error: failure}}}
	}
	response := r.response.GetResponse()
	response.RequestSeq, response.Command, response.Success = header.Seq, header.Command, err == nil
	s.send(&response.ProtocolMessage, "response", r.response)
	switch last = header.Command == "disconnect"; {
	case r.then != nil:
		r.then()
	case last || !wasRunning:
	case stop.Reason == debug.Interrupted && resume != nil && header.Command != "pause":
		s.start(resume)
	default:
		s.announce(stop, "step")
	}
	return last
}

func (s *server) handle(request protocol.Message) (reply, error) {
	switch r := request.(type) {
	case *protocol.InitializeRequest:
		if s.firstLine = 0; r.Arguments.LinesStartAt1 {
			s.firstLine = 1
		}
		return reply{response: &protocol.InitializeResponse{Body: capabilities}}, nil
	case *protocol.LaunchRequest:
		return s.launch(r.Arguments)
	case *protocol.DisconnectRequest, *protocol.PauseRequest, *protocol.SetExceptionBreakpointsRequest:
		return reply{}, nil
	case *protocol.ThreadsRequest:
		return reply{response: &protocol.ThreadsResponse{Body: protocol.ThreadsResponseBody{Threads: []protocol.Thread{{Id: thread, Name: "6502"}}}}}, nil
	}
	if s.Console == nil {
		return reply{}, errors.New("nothing has been launched")
	}
	if _, ok := request.(*protocol.ConfigurationDoneRequest); ok {
		return reply{then: func() { s.announce(s.opening, "entry") }}, nil
	}
	if m, resumable := s.move(request); m != nil {
		if s.resumable = nil; resumable {
			s.resumable = m
		}
		return reply{response: new(protocol.ContinueResponse), then: func() { s.start(m) }}, nil
	}
	if r, ok := request.(*protocol.EvaluateRequest); ok {
		return s.evaluate(r.Arguments)
	}
	if response := s.setBreakpoints(request); response != nil {
		return reply{response: response}, nil
	}
	response, err := s.look(request)
	return reply{response: response}, err
}

var capabilities = protocol.Capabilities{
	SupportsConfigurationDoneRequest: true, SupportsStepBack: true, SupportsSteppingGranularity: true,
	SupportsFunctionBreakpoints: true, SupportsInstructionBreakpoints: true, SupportsDataBreakpoints: true,
	SupportsConditionalBreakpoints: true, SupportsHitConditionalBreakpoints: true,
	SupportsDisassembleRequest: true, SupportsReadMemoryRequest: true, SupportsWriteMemoryRequest: true,
	SupportsSetVariable: true, SupportsEvaluateForHovers: true,
}

func (s *server) launch(arguments json.RawMessage) (reply, error) {
	var l Launch
	if s.Console != nil {
		return reply{}, errors.New("a track has been launched already")
	} else if err := json.Unmarshal(arguments, &l); err != nil {
		return reply{}, fmt.Errorf("the launch configuration is wrong: %w", err)
	}
	c, stop, err := s.open(s.ctx, l, s)
	if err != nil {
		return reply{}, err
	}
	s.Console, s.opening = c, stop
	return reply{then: func() { s.event("initialized", new(protocol.InitializedEvent)) }}, nil
}

// move gives what a request asks the machine to do, if anything, and whether that can be taken up again after a pause.
func (s *server) move(request protocol.Message) (m move, resumable bool) {
	step := func(by func(context.Context, debug.Grain, bool) debug.Stop, granularity protocol.SteppingGranularity, over bool) move {
		grain := debug.ByLine
		if granularity == "instruction" {
			grain = debug.ByInstruction
		}
		return func(ctx context.Context) debug.Stop { return by(ctx, grain, over) }
	}
	switch r := request.(type) {
	case *protocol.ContinueRequest:
		return s.Continue, true
	case *protocol.ReverseContinueRequest:
		return s.ContinueBack, false
	case *protocol.NextRequest:
		return step(s.Step, r.Arguments.Granularity, true), false
	case *protocol.StepInRequest:
		return step(s.Step, r.Arguments.Granularity, false), false
	case *protocol.StepBackRequest:
		return step(s.StepBack, r.Arguments.Granularity, false), false
	case *protocol.StepOutRequest:
		return func(ctx context.Context) debug.Stop {
			stop, err := s.Finish(ctx)
			if err != nil {
				stop.Message = err.Error()
			}
			return stop
		}, false
	}
	return nil, false
}
