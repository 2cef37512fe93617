package dap

import (
	"errors"
	"slices"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// sourceMap turns addresses into the client's files and line numbers.
type sourceMap struct {
	symbols *symbols.Table
	// firstLine is the client's number for the first line of a file, which is 0 or 1.
	firstLine int
	// builtIn has a line from each built-in file that the client has been told of. Such a file has no
	// path, so the client asks for it by a reference, which is its index here plus one.
	builtIn []symbols.Line
}

// locate returns the file and line of an address, or nil if there is no source for it.
func (m *sourceMap) locate(addr uint16) (*protocol.Source, int) {
	line, ok := m.symbols.Source(addr)
	if !ok {
		return nil, 0
	}
	source := &protocol.Source{Name: line.Name(), Path: line.Path}
	if line.Path == "" {
		source.SourceReference = m.reference(line)
	}
	return source, line.Line - 1 + m.firstLine
}

// ourLine converts the client's number for a line to ours, which counts from 1.
func (m *sourceMap) ourLine(clientLine int) int { return clientLine - m.firstLine + 1 }

// reference returns the reference of the built-in file that a line is in.
func (m *sourceMap) reference(line symbols.Line) int {
	sameFile := func(other symbols.Line) bool { return other.Position.File == line.Position.File }
	if index := slices.IndexFunc(m.builtIn, sameFile); index >= 0 {
		return index + 1
	}
	m.builtIn = append(m.builtIn, line)
	return len(m.builtIn)
}

// content answers a request for the text of a built-in file.
func (m *sourceMap) content(args protocol.SourceArguments) (protocol.ResponseMessage, error) {
	index := args.SourceReference - 1
	if index < 0 || index >= len(m.builtIn) {
		return nil, errors.New("there is no source here; open the disassembly")
	}
	response := new(protocol.SourceResponse)
	response.Body.Content = strings.Join(m.builtIn[index].File(), "\n")
	return response, nil
}

func stackTrace(d *debug.Debugger, sources *sourceMap, args protocol.StackTraceArguments) protocol.ResponseMessage {
	frames := d.Backtrace()
	body := protocol.StackTraceResponseBody{StackFrames: []protocol.StackFrame{}, TotalFrames: len(frames)}
	for i, frame := range frames {
		wanted := i >= args.StartFrame && (args.Levels == 0 || i-args.StartFrame < args.Levels)
		if !wanted {
			continue
		}
		entry := protocol.StackFrame{
			Id:                          i + 1,
			Name:                        d.Inspect.Label(frame.PC),
			InstructionPointerReference: memoryReference(frame.PC),
		}
		entry.Source, entry.Line = sources.locate(frame.PC)
		if entry.Source != nil {
			entry.Column = 1
		}
		body.StackFrames = append(body.StackFrames, entry)
	}
	return &protocol.StackTraceResponse{Body: body}
}
