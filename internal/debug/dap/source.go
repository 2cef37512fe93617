package dap

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/symbols"
)

// sourceMap turns addresses into the client's files and line numbers, and its files into ours.
type sourceMap struct {
	symbols *symbols.Table
	// firstLine and firstColumn are the client's numbers for the start of a file. Each is 0 or 1.
	firstLine, firstColumn int
	// usesURIs is set if the client wants file URIs in place of paths.
	usesURIs bool
	// builtIn has a line from each built-in file that the client has been told of. Such a file has no
	// path, so the client asks for it by a reference, which is its index here plus one.
	builtIn []symbols.Line
	// clientPaths maps our path for a file to the client's, so that it does not open the file twice.
	clientPaths map[string]string
}

// configure notes how the client counts lines and columns, and how it names files.
func (m *sourceMap) configure(args protocol.InitializeRequestArguments) error {
	if !slices.Contains([]string{"", "path", "uri"}, args.PathFormat) {
		return fmt.Errorf(`the pathFormat %s is not supported; use "path" or "uri"`, textfile.Quote(args.PathFormat))
	}
	m.usesURIs = args.PathFormat == "uri"
	m.firstLine, m.firstColumn = 0, 0
	if args.LinesStartAt1 {
		m.firstLine = 1
	}
	if args.ColumnsStartAt1 {
		m.firstColumn = 1
	}
	return nil
}

// use makes the map answer for a new game.
func (m *sourceMap) use(table *symbols.Table) {
	m.symbols = table
	m.clientPaths = map[string]string{}
}

// locate returns the file and line of an address, or nil if there is no source for it.
func (m *sourceMap) locate(addr uint16) (*protocol.Source, int) {
	line, ok := m.symbols.Source(addr)
	if !ok {
		return nil, 0
	}
	return m.describe(line)
}

// describe returns a line's file and number, as the client knows them.
func (m *sourceMap) describe(line symbols.Line) (*protocol.Source, int) {
	source := &protocol.Source{Name: line.Name(), Path: cmp.Or(m.clientPaths[line.Path], line.Path)}
	if line.Path == "" {
		source.SourceReference = m.reference(line)
	} else if m.usesURIs {
		source.Path = fileURI(source.Path)
	}
	return source, line.Line - 1 + m.firstLine
}

// ourLine converts the client's number for a line to ours, which counts from 1.
func (m *sourceMap) ourLine(clientLine int) int { return clientLine - m.firstLine + 1 }

// clientFile returns the path of a file that the client names, or the name of a built-in file.
func (m *sourceMap) clientFile(source protocol.Source) (string, error) {
	if source.SourceReference > 0 {
		line, err := m.referenced(source.SourceReference)
		return line.Position.File, err
	}
	file := hostPath(cmp.Or(source.Path, source.Name))
	if file == "" {
		return "", errors.New("the source has no path")
	}
	return file, nil
}

// ourFile returns the debugger's name for a file. The client may have come to the file through a
// symbolic link, or may spell its path in another letter case.
func (m *sourceMap) ourFile(clientFile string) string {
	if _, found := m.symbols.SourceFile(clientFile); found {
		return clientFile
	}
	spelled := withRealCase(clientFile)
	for _, path := range m.loadedPaths(spelled) {
		if !sameFile(path, spelled) {
			continue
		}
		if sameFile(path, clientFile) {
			m.clientPaths[path] = clientFile
		}
		return path
	}
	return clientFile
}

// loadedPaths returns the paths of the source that is in memory, and of any other with a file's name.
func (m *sourceMap) loadedPaths(file string) []string {
	var paths []string
	if line, found := m.symbols.SourceFile(filepath.Base(file)); found {
		paths = append(paths, line.Path)
	}
	for addr := range math.MaxUint16 + 1 {
		if line, ok := m.symbols.Source(uint16(addr)); ok && !slices.Contains(paths, line.Path) {
			paths = append(paths, line.Path)
		}
	}
	return paths
}

// reference returns the reference of the built-in file that a line is in.
func (m *sourceMap) reference(line symbols.Line) int {
	inSameFile := func(other symbols.Line) bool { return other.Position.File == line.Position.File }
	if index := slices.IndexFunc(m.builtIn, inSameFile); index >= 0 {
		return index + 1
	}
	m.builtIn = append(m.builtIn, line)
	return len(m.builtIn)
}

// referenced returns a line of the built-in file that has a reference.
func (m *sourceMap) referenced(reference int) (symbols.Line, error) {
	if reference < 1 || reference > len(m.builtIn) {
		return symbols.Line{}, errors.New("there is no source here; open the disassembly")
	}
	return m.builtIn[reference-1], nil
}

// content answers a request for the text of a built-in file.
func (m *sourceMap) content(args protocol.SourceArguments) (protocol.ResponseMessage, error) {
	reference := args.SourceReference
	if args.Source != nil {
		reference = cmp.Or(args.Source.SourceReference, reference)
	}
	line, err := m.referenced(reference)
	if err != nil {
		return nil, err
	}
	response := new(protocol.SourceResponse)
	response.Body.Content = strings.Join(line.File(), "\n")
	return response, nil
}

func stackTrace(
	d *debug.Debugger, sources *sourceMap, args protocol.StackTraceArguments,
) (protocol.ResponseMessage, error) {
	if args.ThreadId != threadID && args.ThreadId != 0 {
		return nil, fmt.Errorf("there is no thread %d; the processor is thread %d", args.ThreadId, threadID)
	}
	var frames []protocol.StackFrame
	for i, frame := range d.Backtrace() {
		entry := protocol.StackFrame{
			Id:                          i + 1,
			Name:                        d.Inspect.Label(frame.PC),
			InstructionPointerReference: memoryReference(frame.PC),
		}
		entry.Source, entry.Line = sources.locate(frame.PC)
		if entry.Source != nil {
			entry.Column = sources.firstColumn
		}
		frames = append(frames, entry)
	}
	response := new(protocol.StackTraceResponse)
	response.Body.StackFrames = page(frames, args.StartFrame, args.Levels)
	response.Body.TotalFrames = len(frames)
	return response, nil
}
