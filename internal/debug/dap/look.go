package dap

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/debug/console"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// The scopes, as references to their variables.
const (
	scopeRegisters = 1 + iota
	scopeGame
	scopeEngine
	scopePatches
)

const memorySize = 1 << 16

func reference(addr uint16) string { return fmt.Sprintf("0x%04X", addr) }

// look answers the requests that read or change the machine without running it.
func (s *server) look(request protocol.Message) (protocol.ResponseMessage, error) {
	switch r := request.(type) {
	case *protocol.StackTraceRequest:
		return s.stackTrace(r.Arguments), nil
	case *protocol.ScopesRequest:
		return &protocol.ScopesResponse{Body: protocol.ScopesResponseBody{Scopes: []protocol.Scope{
			{Name: "Registers", PresentationHint: "registers", VariablesReference: scopeRegisters}, {Name: "Game", VariablesReference: scopeGame},
			{Name: "Variables", VariablesReference: scopeEngine}, {Name: "Patches", VariablesReference: scopePatches},
		}}}, nil
	case *protocol.VariablesRequest:
		return &protocol.VariablesResponse{Body: protocol.VariablesResponseBody{Variables: s.variables(r.Arguments.VariablesReference)}}, nil
	case *protocol.SetVariableRequest:
		return s.setVariable(r.Arguments)
	case *protocol.DisassembleRequest:
		return s.disassemble(r.Arguments)
	case *protocol.ReadMemoryRequest:
		return s.readMemory(r.Arguments)
	case *protocol.WriteMemoryRequest:
		data, err := base64.StdEncoding.DecodeString(r.Arguments.Data)
		addr, badAddress := s.Address(fmt.Sprintf("%s%+d", r.Arguments.MemoryReference, r.Arguments.Offset))
		if err = errors.Join(err, badAddress); err == nil {
			err = s.Poke(addr, data)
		}
		return &protocol.WriteMemoryResponse{Body: protocol.WriteMemoryResponseBody{BytesWritten: len(data)}}, err
	case *protocol.SourceRequest:
		if n := r.Arguments.SourceReference; n >= 1 && n <= len(s.builtIn) {
			return &protocol.SourceResponse{Body: protocol.SourceResponseBody{Content: strings.Join(s.builtIn[n-1].File(), "\n")}}, nil
		}
		return nil, errors.New("there is no source here; open the disassembly")
	}
	return nil, errors.New("that request is not supported")
}

// source gives the file and line of an address, or nil.
func (s *server) source(addr uint16) (*protocol.Source, int) {
	line, ok := s.Symbols.Source(addr)
	if !ok {
		return nil, 0
	}
	source := &protocol.Source{Name: line.Name(), Path: line.Path}
	if line.Path == "" {
		at := slices.IndexFunc(s.builtIn, func(l symbols.Line) bool { return l.Position.File == line.Position.File })
		if at < 0 {
			at, s.builtIn = len(s.builtIn), append(s.builtIn, line)
		}
		source.SourceReference = at + 1
	}
	return source, line.Line - 1 + s.firstLine
}

func (s *server) stackTrace(a protocol.StackTraceArguments) protocol.ResponseMessage {
	frames := s.Backtrace()
	body := protocol.StackTraceResponseBody{StackFrames: []protocol.StackFrame{}, TotalFrames: len(frames)}
	for i, f := range frames {
		if i >= a.StartFrame && (a.Levels == 0 || i-a.StartFrame < a.Levels) {
			frame := protocol.StackFrame{Id: i + 1, Name: s.Label(f.PC), InstructionPointerReference: reference(f.PC)}
			if frame.Source, frame.Line = s.source(f.PC); frame.Source != nil {
				frame.Column = 1
			}
			body.StackFrames = append(body.StackFrames, frame)
		}
	}
	return &protocol.StackTraceResponse{Body: body}
}

func byteText(b byte) string { return fmt.Sprintf("&%02X", b) }

func (s *server) variables(scope int) []protocol.Variable {
	all := []protocol.Variable{}
	values := func(format string, names ...string) {
		for _, name := range names {
			n, _ := s.Evaluate(name) // each is one that expressions know
			all = append(all, protocol.Variable{Name: name, Value: fmt.Sprintf(format, n), EvaluateName: name})
		}
	}
	switch scope {
	case scopeRegisters:
		values("&%04X", "pc")
		all[0].MemoryReference = reference(s.PC())
		values("&%02X", "a", "x", "y", "s", "p")
		values("%d", "n", "v", "d", "i", "z", "c")
	case scopeGame:
		values("%d", debug.GameValues...)
	case scopeEngine:
		for _, n := range s.Session.Engine.Names() {
			if around, _ := s.Symbols.Around(n.Start); !n.Code && around == n {
				all = append(all, protocol.Variable{Name: n.Name, Value: byteText(s.Peek(n.Start)), EvaluateName: "*" + n.Name, MemoryReference: reference(n.Start)})
			}
		}
	case scopePatches:
		for _, p := range s.Patches() {
			all = append(all, protocol.Variable{Name: reference(p.Address), Value: fmt.Sprintf("%s, was %s, in %s", byteText(p.New), byteText(p.Old), s.Symbols.Name(p.Address))})
		}
	}
	return all
}

func (s *server) setVariable(a protocol.SetVariableArguments) (protocol.ResponseMessage, error) {
	target := a.Name
	if a.VariablesReference == scopeGame {
		return nil, errors.New("the game's state is worked out from its variables; change those")
	} else if a.VariablesReference != scopeRegisters {
		target = "*" + target
	}
	if err := s.Execute(s.ctx, "set "+target+" = "+a.Value); err != nil {
		return nil, err
	}
	n, err := s.Evaluate(target)
	return &protocol.SetVariableResponse{Body: protocol.SetVariableResponseBody{Value: fmt.Sprintf("&%02X", n)}}, err
}

// disassemble gives exactly as many instructions as are asked for, going round the ends of memory.
func (s *server) disassemble(a protocol.DisassembleArguments) (protocol.ResponseMessage, error) {
	const most = 10_000
	addr, err := s.Address(a.MemoryReference)
	if err != nil {
		return nil, err
	} else if a.InstructionCount < 0 || max(a.InstructionCount, a.InstructionOffset, -a.InstructionOffset) > most {
		return nil, fmt.Errorf("at most %d instructions can be disassembled at once", most)
	}
	skip, body := max(a.InstructionOffset, 0), protocol.DisassembleResponseBody{Instructions: []protocol.DisassembledInstruction{}}
	for _, l := range s.Lines(addr+uint16(a.Offset), -a.InstructionOffset, skip+a.InstructionCount)[skip:] {
		in := protocol.DisassembledInstruction{Address: reference(l.Address), InstructionBytes: fmt.Sprintf("% X", l.Bytes), Instruction: l.Text, Symbol: l.Label}
		in.Location, in.Line = s.source(l.Address)
		body.Instructions = append(body.Instructions, in)
	}
	return &protocol.DisassembleResponse{Body: body}, nil
}

func (s *server) readMemory(a protocol.ReadMemoryArguments) (protocol.ResponseMessage, error) {
	base, err := s.Address(a.MemoryReference)
	start := int(base) + a.Offset
	var data []byte
	for addr := start; addr >= 0 && addr < memorySize && len(data) < a.Count; addr++ {
		data = append(data, s.Peek(uint16(addr)))
	}
	return &protocol.ReadMemoryResponse{Body: protocol.ReadMemoryResponseBody{
		Address: reference(uint16(start)), Data: base64.StdEncoding.EncodeToString(data), UnreadableBytes: max(a.Count-len(data), 0),
	}}, err
}

// evaluate takes an expression, or in the editor's console, failing that, any of our commands.
func (s *server) evaluate(a protocol.EvaluateArguments) (reply, error) {
	text, err := s.ValueText(a.Expression)
	response := &protocol.EvaluateResponse{Body: protocol.EvaluateResponseBody{Result: text}}
	if n, ok := s.Symbols.Lookup(a.Expression); ok {
		response.Body.MemoryReference = reference(n.Start)
	}
	// Some lines are both: "x" is the register, and "x/4 &70" the command.
	if a.Context != "repl" || err == nil && !strings.HasPrefix(a.Expression, "x/") || !console.IsCommand(a.Expression) {
		return reply{response: response}, err
	}
	// A command may run for long, so it answers in the console, and ends by having the client look again.
	response.Body.Result, s.resumable = "", nil
	return reply{response, func() {
		s.start(func(ctx context.Context) debug.Stop {
			if err := s.Execute(ctx, a.Expression); errors.Is(err, console.ErrQuit) {
				s.event("terminated", new(protocol.TerminatedEvent))
			} else if err != nil {
				return debug.Stop{Message: "Error: " + err.Error()}
			}
			return debug.Stop{}
		})
	}}, nil
}
