package dap

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug/console"
)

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
	SupportsDelayedStackTraceLoading:  true,
	SupportsRestartRequest:            true,
	SupportsTerminateRequest:          true,
}

var (
	errRunning     = errors.New("the game is running; pause it first")
	errNotLaunched = errors.New("nothing has been launched")
)

func unsupported(command string) error {
	return fmt.Errorf("the request %s is not supported", textfile.Quote(command))
}

// handle carries out any request. It deals itself with those that need no game.
func (s *server) handle(ctx context.Context, raw request) (reply, error) {
	message, err := protocol.DecodeProtocolMessage(raw.data)
	if _, unknown := errors.AsType[*protocol.DecodeProtocolMessageFieldError](err); unknown {
		return reply{}, unsupported(raw.header.Command)
	}
	if err != nil {
		return reply{}, fmt.Errorf("the request's arguments are wrong: %w", err)
	}
	switch r := message.(type) {
	case *protocol.InitializeRequest:
		return reply{response: &protocol.InitializeResponse{Body: capabilities}}, s.sources.configure(r.Arguments)
	case *protocol.LaunchRequest:
		return s.launch(ctx, r.Arguments)
	case *protocol.AttachRequest:
		return reply{}, errors.New(`attaching to a running game is not supported; set "request" to "launch"`)
	case *protocol.RestartRequest:
		return s.restart(ctx, r.Arguments)
	case *protocol.ThreadsRequest:
		response := new(protocol.ThreadsResponse)
		response.Body.Threads = []protocol.Thread{{Id: threadID, Name: "6502"}}
		return reply{response: response}, nil
	case *protocol.SetExceptionBreakpointsRequest:
		if len(r.Arguments.Filters)+len(r.Arguments.FilterOptions)+len(r.Arguments.ExceptionOptions) > 0 {
			return reply{}, errors.New("exception filters are not supported; a fault always stops the game")
		}
		return reply{}, nil
	case *protocol.TerminateRequest:
		return reply{afterwards: s.terminate}, nil
	case *protocol.DisconnectRequest:
		s.disconnected = true
		return reply{}, nil
	}
	switch {
	case s.game == nil:
		return reply{}, errNotLaunched
	case s.terminated:
		return reply{}, errors.New("the game has ended; restart it")
	default:
		return s.handleInGame(ctx, message)
	}
}

// handleInGame carries out a request that needs a game to have been launched.
func (s *server) handleInGame(ctx context.Context, message protocol.Message) (reply, error) {
	if m, ok := requestedMove(s.game.console.Debugger, message); ok {
		if s.runner.running() {
			return reply{}, errRunning
		}
		r := reply{afterwards: func() { s.runner.start(ctx, withActions(s.game, m)) }}
		if _, isContinue := message.(*protocol.ContinueRequest); isContinue {
			r.response = &protocol.ContinueResponse{Body: protocol.ContinueResponseBody{AllThreadsContinued: true}}
		}
		return r, nil
	}
	switch r := message.(type) {
	case *protocol.ConfigurationDoneRequest:
		if s.configured || s.runner.running() {
			return reply{}, nil
		}
		s.configured = true
		return reply{afterwards: func() { s.begin(ctx) }}, nil
	case *protocol.PauseRequest:
		return reply{}, nil // The machine has been stopped already.
	case *protocol.EvaluateRequest:
		return s.evaluate(ctx, r.Arguments)
	case *protocol.SetVariableRequest, *protocol.WriteMemoryRequest:
		// A step may be replaying the past, where a change would discard the history up to the present.
		if s.runner.running() && !s.runner.move.allowsChanges {
			return reply{}, errRunning
		}
	}
	response, err := s.respond(message)
	return reply{response: response}, err
}

// respond carries out a request that does not run the machine, and returns its answer.
func (s *server) respond(message protocol.Message) (protocol.ResponseMessage, error) {
	d := s.game.console.Debugger
	switch r := message.(type) {
	case *protocol.SetBreakpointsRequest:
		return s.breakpoints.setSource(r.Arguments)
	case *protocol.SetFunctionBreakpointsRequest:
		return s.breakpoints.setFunctions(r.Arguments), nil
	case *protocol.SetInstructionBreakpointsRequest:
		return s.breakpoints.setInstructions(r.Arguments), nil
	case *protocol.SetDataBreakpointsRequest:
		return s.breakpoints.setData(r.Arguments), nil
	case *protocol.DataBreakpointInfoRequest:
		return dataBreakpointInfo(d, r.Arguments), nil
	case *protocol.StackTraceRequest:
		return stackTrace(d, s.sources, r.Arguments)
	case *protocol.SourceRequest:
		return s.sources.content(r.Arguments)
	case *protocol.ScopesRequest:
		return scopes(), nil
	case *protocol.VariablesRequest:
		return variables(d, r.Arguments)
	case *protocol.SetVariableRequest:
		return setVariable(d, r.Arguments)
	case *protocol.DisassembleRequest:
		return disassemble(d, s.sources, r.Arguments)
	case *protocol.ReadMemoryRequest:
		return readMemory(d, r.Arguments)
	case *protocol.WriteMemoryRequest:
		return writeMemory(d, r.Arguments)
	case protocol.RequestMessage:
		return nil, unsupported(r.GetRequest().Command)
	default:
		return nil, errors.New("that is not a request")
	}
}

// evaluate answers with an expression's value. In the client's debug console, it also takes commands.
func (s *server) evaluate(ctx context.Context, args protocol.EvaluateArguments) (reply, error) {
	d := s.game.console.Debugger
	line := strings.TrimSpace(args.Expression)
	response := new(protocol.EvaluateResponse)
	value, err := d.Eval.ValueText(line)
	// If a line could be either, it is an expression: "x" is the register. But "x/4 &70" is the command.
	isExpression := err == nil && !strings.HasPrefix(line, "x/") && !startsWithCommand(line)
	isCommand := s.game.console.Collecting() || !isExpression && (console.IsCommand(line) || console.IsRefused(line))
	if args.Context == "repl" && isCommand {
		if s.runner.running() {
			return reply{}, errRunning
		}
		return reply{response: response, afterwards: func() { s.runCommand(ctx, line) }}, nil
	}
	if err != nil {
		return reply{}, err
	}
	if name := console.CommandName(line); args.Context == "repl" && name != "" && name != line && isOneWord(line) {
		s.client.say(fmt.Sprintf("Note: %s is read as a value; the command is %q.", line, name))
	}
	if symbol, ok := d.Symbols.Lookup(line); ok {
		response.Body.MemoryReference = memoryReference(symbol.Start)
	}
	response.Body.Result = value
	return reply{response: response}, nil
}

func isOneWord(line string) bool { return !strings.ContainsAny(line, " \t/") }

// startsWithCommand reports whether a line has a command and then an argument that starts like an
// operator, as "x &70" and "p *&70" do. An operator in an expression has spaces on both sides or neither.
func startsWithCommand(line string) bool {
	word, rest := textfile.Cut(line)
	return console.IsCommand(word) && signedArgument.MatchString(rest)
}

var signedArgument = regexp.MustCompile(`^(&\w|[*-]\S)`)

// runCommand starts a command from the client's debug console.
func (s *server) runCommand(ctx context.Context, line string) {
	// The command may take long, so the client must offer to pause it.
	body := protocol.ContinuedEventBody{ThreadId: threadID, AllThreadsContinued: true}
	s.client.sendEvent("continued", &protocol.ContinuedEvent{Body: body})
	s.runner.start(ctx, commandMove(s.game, line))
}
