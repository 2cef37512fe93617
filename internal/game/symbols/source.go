package symbols

import (
	"cmp"
	"io/fs"
	"math"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/textfile"
)

// Line is a line of source.
type Line struct {
	asm.Position
	// Path is the path of the line's file on the host, or "" if the file is built in.
	Path    string
	program *program
	call    *asm.Call // the use of the macro that holds the line, or nil
}

// File returns all the lines of the line's file.
func (l Line) File() []string { return l.program.text(l.Position.File) }

// text returns the lines of one of the program's files.
func (p *program) text(name string) []string {
	if p.texts[name] == nil {
		data, _ := fs.ReadFile(p.files, name) // If the file has gone since it was assembled, it shows as empty.
		p.texts[name] = strings.Split(strings.TrimSuffix(textfile.Decode(data), "\n"), "\n")
	}
	return p.texts[name]
}

// Text returns the line's text, without the space round it.
func (l Line) Text() string {
	if file := l.File(); l.Line >= 1 && l.Line <= len(file) {
		return strings.TrimSpace(file[l.Line-1])
	}
	return ""
}

// dataLine matches a line whose first statement, after any labels, stores data.
var dataLine = regexp.MustCompile(`(?i)^(\.[^\s:]+[\s:]+)*(EQU[BWDS]|INCBIN)`)

// IsData reports whether the line starts with data, and not with an instruction.
func (l Line) IsData() bool { return dataLine.MatchString(l.Text()) }

// Name returns the name of the line's file, without its folders.
func (l Line) Name() string { return path.Base(l.Position.File) }

// FullName returns a name for the line's file that no other file has.
func (l Line) FullName() string { return cmp.Or(l.Path, l.Position.File) }

// Callers returns the lines that called the macros which hold the line, innermost first.
func (l Line) Callers() []Line {
	var callers []Line
	for call := l.call; call != nil; call = call.Outer {
		caller := l.program.line(call.Position)
		caller.call = call.Outer
		callers = append(callers, caller)
	}
	return callers
}

// line returns the line at a position in the program's source.
func (p *program) line(at asm.Position) Line {
	l := Line{Position: at, program: p}
	if p.root != "" {
		l.Path = filepath.Join(p.root, filepath.FromSlash(at.File))
	}
	return l
}

// Source returns the line that made the instruction at an address. It returns false if no source has the
// opcode that memory now holds there.
func (t *Table) Source(addr uint16) (Line, bool) {
	for _, p := range slices.Backward(t.sources) {
		if at, ok := p.lines[addr]; ok && p.bytes[addr] == t.session.Machine.Peek(addr) {
			return p.lineOf(at), true
		}
	}
	return Line{}, false
}

// lineOf returns the line that made a byte.
func (p *program) lineOf(b asm.Byte) Line {
	l := p.line(b.Position)
	l.call = b.Call
	return l
}

// UsersSource returns the first line of the main file of the latest source that the user has given.
func (t *Table) UsersSource() (Line, bool) {
	for _, p := range slices.Backward(t.sources) {
		for _, name := range p.code.Files {
			if p.root != "" && strings.Join(p.text(name), "") != "" { // A file that the build made up has no text.
				return p.line(asm.Position{File: name, Line: 1}), true
			}
		}
	}
	return Line{}, false
}

// SourceFile returns the first line of a file, which may be named by the end of its path.
func (t *Table) SourceFile(file string) (Line, bool) {
	for _, p := range slices.Backward(t.sources) {
		if names := p.filesNamed(file); len(names) > 0 {
			return p.line(asm.Position{File: names[0], Line: 1}), true
		}
	}
	return Line{}, false
}

// filesNamed returns those of the program's files whose paths end in a name.
func (p *program) filesNamed(name string) []string {
	suffix := "/" + strings.TrimLeft(filepath.ToSlash(filepath.Clean(name)), "/")
	var files []string
	for _, file := range p.code.Files {
		fullName := p.line(asm.Position{File: file}).FullName()
		if strings.HasSuffix("/"+filepath.ToSlash(fullName), suffix) {
			files = append(files, file)
		}
	}
	return files
}

// AtLine finds the first code on or after a line of a file. The file may be named by the end of its path.
func (t *Table) AtLine(file string, number int) (addr uint16, line Line, found bool) {
	addrs, line := t.AllAtLine(file, number)
	if len(addrs) == 0 {
		return 0, Line{}, false
	}
	return addrs[0], line, true
}

// AllAtLine is like AtLine, but returns an address for each time that the line was assembled, or none.
// A line that calls a macro has the macro's code.
func (t *Table) AllAtLine(file string, number int) ([]uint16, Line) {
	for _, p := range slices.Backward(t.sources) {
		for _, name := range p.filesNamed(file) {
			if at, found := p.firstCodeFrom(name, number); found {
				return p.starts(at), p.line(at)
			}
		}
	}
	return nil, Line{}
}

// linesOf returns the line that made a byte, and then the lines that called its macros.
func (p *program) linesOf(b asm.Byte) []Line {
	line := p.lineOf(b)
	return append([]Line{line}, line.Callers()...)
}

// firstCodeFrom finds the first line of a file that has code, at or after a line.
func (p *program) firstCodeFrom(file string, number int) (at asm.Position, found bool) {
	at = asm.Position{File: file, Line: math.MaxInt}
	for b := range p.code.Bytes() {
		for _, l := range p.linesOf(b) {
			if l.Position.File == file && l.Line >= number && l.Line < at.Line {
				at, found = l.Position, true
			}
		}
	}
	return at, found
}

// starts returns the first address of each run of bytes that a line made.
func (p *program) starts(at asm.Position) []uint16 {
	var addrs []uint16
	var previous Line // the use of the line that made the byte before, if any did
	for b := range p.code.Bytes() {
		var use Line
		for _, l := range p.linesOf(b) {
			if l.Position == at {
				use = l
			}
		}
		if use.program != nil && use != previous {
			addrs = append(addrs, b.Address)
		}
		previous = use
	}
	return addrs
}
