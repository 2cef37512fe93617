package dap

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/launch"
)

// threadID is the number of the only thread, which is the processor.
const threadID = 1

var capabilities = protocol.Capabilities{
	SupportsConfigurationDoneRequest:  true,
	SupportsStepBack:                  true,
	SupportsSteppingGranularity:       true,
	SupportsFunctionBreakpoints:       true,
	SupportsInstructionBreakpoints:    true,
	SupportsDataBreakpoints:           true,
	SupportsConditionalBreakpoints:    true,
	SupportsHitConditionalBreakpoints: true,
	SupportsDisassembleRequest:        true,
	SupportsReadMemoryRequest:         true,
	SupportsWriteMemoryRequest:        true,
	SupportsSetVariable:               true,
	SupportsEvaluateForHovers:         true,
}

// NewLauncher returns a launcher that writes its warnings and notes to the client's debug console.
type NewLauncher func(clientConsole io.Writer) (*launch.Launcher, error)

type server struct {
	client      *connection
	newLauncher NewLauncher
	sources     *sourceMap
	runner      runner

	// The rest is set by the launch request.
	console     *console.Console
	breakpoints *breakpointGroups
	firstStop   debug.Stop
}

// Serve answers requests until the client disconnects, its input ends, or ctx ends.
func Serve(ctx context.Context, in io.Reader, out io.Writer, newLauncher NewLauncher) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{client: &connection{out: out}, newLauncher: newLauncher, sources: &sourceMap{firstLine: 1}}
	err := s.serve(ctx, in)
	s.runner.pause()
	if s.console == nil {
		return err
	}
	return errors.Join(err, s.console.Close())
}

func (s *server) serve(ctx context.Context, in io.Reader) error {
	messages, readErr := readMessages(ctx, in)
	for {
		select {
		case stop := <-s.runner.stopped:
			s.runner.reset()
			announceStop(s.client, stop, "step")
		case message := <-messages:
			if disconnected := s.receive(ctx, message); disconnected {
				return nil
			}
		case err := <-readErr:
			if errors.Is(err, io.EOF) {
				return nil
			}
			return fmt.Errorf("the input is not the Debug Adapter Protocol: %w", err)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// reply is the outcome of a request that has succeeded.
type reply struct {
	// response is nil if the answer has no body.
	response protocol.ResponseMessage
	// afterwards, if it is set, is called once the answer has been sent.
	afterwards func()
}

// receive answers a request, with the machine paused. It reports whether the client has disconnected.
func (s *server) receive(ctx context.Context, message []byte) (disconnected bool) {
	var header protocol.Request
	_ = json.Unmarshal(message, &header) // handle decodes the message in full, and reports any error.
	stop, wasRunning := s.runner.pause()

	r, err := s.handle(ctx, message)
	if err != nil {
		s.client.sendError(header, err)
	} else {
		s.client.sendResponse(header, r.response)
	}

	switch {
	case header.Command == "disconnect":
		return true
	case r.afterwards != nil:
		r.afterwards()
	case wasRunning && stop.Reason == debug.Interrupted && s.runner.last.resumable && header.Command != "pause":
		s.runner.start(ctx, s.runner.last)
	case wasRunning:
		announceStop(s.client, stop, "step")
	}
	return false
}

// handle carries out any request. It deals itself with those that need no game.
func (s *server) handle(ctx context.Context, message []byte) (reply, error) {
	request, err := protocol.DecodeProtocolMessage(message)
	if err != nil {
		return reply{}, err
	}
	switch r := request.(type) {
	case *protocol.InitializeRequest:
		s.sources.firstLine = 0
		if r.Arguments.LinesStartAt1 {
			s.sources.firstLine = 1
		}
		return reply{response: &protocol.InitializeResponse{Body: capabilities}}, nil
	case *protocol.LaunchRequest:
		return s.launch(ctx, r.Arguments)
	case *protocol.ThreadsRequest:
		response := new(protocol.ThreadsResponse)
		response.Body.Threads = []protocol.Thread{{Id: threadID, Name: "6502"}}
		return reply{response: response}, nil
	case *protocol.DisconnectRequest, *protocol.PauseRequest, *protocol.SetExceptionBreakpointsRequest:
		return reply{}, nil // The machine is paused already, and a fault always stops it.
	}
	if s.console == nil {
		return reply{}, errors.New("nothing has been launched")
	}
	return s.handleInGame(ctx, request)
}

// handleInGame carries out a request that needs a game to have been launched.
func (s *server) handleInGame(ctx context.Context, request protocol.Message) (reply, error) {
	if m, ok := requestedMove(s.console.Debugger, request); ok {
		start := func() { s.runner.start(ctx, m) }
		return reply{response: new(protocol.ContinueResponse), afterwards: start}, nil
	}
	switch r := request.(type) {
	case *protocol.ConfigurationDoneRequest:
		return reply{afterwards: func() { announceStop(s.client, s.firstStop, "entry") }}, nil
	case *protocol.EvaluateRequest:
		return s.evaluate(ctx, r.Arguments)
	}
	response, err := s.respond(ctx, request)
	return reply{response: response}, err
}

// respond carries out a request that does not run the machine, and returns its answer.
func (s *server) respond(ctx context.Context, request protocol.Message) (protocol.ResponseMessage, error) {
	d := s.console.Debugger
	switch r := request.(type) {
	case *protocol.SetBreakpointsRequest:
		return s.breakpoints.setSource(r.Arguments), nil
	case *protocol.SetFunctionBreakpointsRequest:
		return s.breakpoints.setFunctions(r.Arguments), nil
	case *protocol.SetInstructionBreakpointsRequest:
		return s.breakpoints.setInstructions(r.Arguments), nil
	case *protocol.SetDataBreakpointsRequest:
		return s.breakpoints.setData(r.Arguments), nil
	case *protocol.DataBreakpointInfoRequest:
		return dataBreakpointInfo(d, r.Arguments), nil
	case *protocol.StackTraceRequest:
		return stackTrace(d, s.sources, r.Arguments), nil
	case *protocol.SourceRequest:
		return s.sources.content(r.Arguments)
	case *protocol.ScopesRequest:
		return scopes(), nil
	case *protocol.VariablesRequest:
		return variables(d, r.Arguments), nil
	case *protocol.SetVariableRequest:
		return setVariable(ctx, s.console, r.Arguments)
	case *protocol.DisassembleRequest:
		return disassemble(d, s.sources, r.Arguments)
	case *protocol.ReadMemoryRequest:
		return readMemory(d, r.Arguments)
	case *protocol.WriteMemoryRequest:
		return writeMemory(d, r.Arguments)
	default:
		return nil, errors.New("that request is not supported")
	}
}

// Launch is the arguments of a launch request. They mean the same as the flags of "revs debug".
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

func (l Launch) request() console.Request {
	game := launch.Request{
		Options:   launch.Options{Engine: l.Engine, OS: l.OS, FixChecksum: l.FixChecksum},
		Practice:  l.Input == "",
		Autopilot: l.Autopilot,
		Input:     l.Input,
	}
	if l.Track != "" {
		game.Track = &l.Track
	}
	return console.Request{Game: game, Symbols: l.Symbols, Until: l.Until}
}

func (s *server) launch(ctx context.Context, arguments json.RawMessage) (reply, error) {
	if s.console != nil {
		return reply{}, errors.New("a track has been launched already")
	}
	var l Launch
	if err := json.Unmarshal(arguments, &l); err != nil {
		return reply{}, fmt.Errorf("the launch configuration is wrong: %w", err)
	}
	launcher, err := s.newLauncher(s.client)
	if err != nil {
		return reply{}, err
	}
	c, stop, err := console.Open(ctx, launcher, l.request(), s.client)
	if err != nil {
		return reply{}, err
	}
	s.console = c
	s.firstStop = stop
	s.sources.symbols = c.Debugger.Symbols
	s.breakpoints = newBreakpointGroups(c.Debugger, s.sources)
	// The client waits for this event before it sets its breakpoints, which need the symbols.
	return reply{afterwards: func() { s.client.sendEvent("initialized", new(protocol.InitializedEvent)) }}, nil
}

// evaluate answers with an expression's value. In the client's debug console, it also takes commands.
func (s *server) evaluate(ctx context.Context, args protocol.EvaluateArguments) (reply, error) {
	d := s.console.Debugger
	line := args.Expression
	response := new(protocol.EvaluateResponse)
	if symbol, ok := d.Symbols.Lookup(line); ok {
		response.Body.MemoryReference = memoryReference(symbol.Start)
	}
	value, err := d.Eval.ValueText(line)
	// If a line could be either, it is an expression: "x" is the register. But "x/4 &70" is the command.
	isExpression := err == nil && !strings.HasPrefix(line, "x/")
	if args.Context == "repl" && !isExpression && console.IsCommand(line) {
		start := func() { s.runner.start(ctx, commandMove(s.console, s.client, line)) }
		return reply{response: response, afterwards: start}, nil
	}
	if err != nil {
		return reply{}, err
	}
	response.Body.Result = value
	return reply{response: response}, nil
}
