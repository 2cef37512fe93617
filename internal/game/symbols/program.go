package symbols

import (
	"cmp"
	"io/fs"
	"math"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game"
)

// program is some labels, with as much as is known of the bytes that go with them.
type program struct {
	labels []label
	bytes  map[uint16]byte // empty for a file that has only labels

	// These are set only if our assembler made the program.
	code  *asm.Program
	files fs.FS                   // holds the source
	root  string                  // the folder of files on the host, or "" if the source is built in
	lines map[uint16]asm.Position // the line that made each byte
	texts map[string][]string     // the lines of each file that has been asked for
}

type label struct {
	name string
	addr uint16
}

// newAssembledProgram returns a program for our assembler's output.
func newAssembledProgram(code *asm.Program, files fs.FS, root string) *program {
	p := &program{
		bytes: map[uint16]byte{},
		code:  code,
		files: files,
		root:  root,
		lines: map[uint16]asm.Position{},
		texts: map[string][]string{},
	}
	for b := range code.Bytes() {
		p.bytes[b.Address] = b.Value
		p.lines[b.Address] = b.Position
	}
	for _, name := range code.Labels {
		p.labels = append(p.labels, label{name, code.Symbols[name]})
	}
	return p
}

// match returns the share of the program's bytes that are in memory. It is 1 for a program with no bytes.
func (p *program) match(peek func(uint16) byte) float64 {
	same := 0
	for addr, b := range p.bytes {
		if peek(addr) == b {
			same++
		}
	}
	return float64(same+1) / float64(len(p.bytes)+1)
}

// names returns a name for each label, in order of address.
func (p *program) names() []game.Name {
	slices.SortStableFunc(p.labels, func(a, b label) int { return cmp.Compare(a.addr, b.addr) })
	var names []game.Name
	for i, l := range p.labels {
		names = append(names, game.Name{
			Name:  l.name,
			Start: l.addr,
			End:   p.labelEnd(i),
			Code:  true,
			Last:  game.Running,
		})
	}
	return names
}

// labelEnd guesses where the routine or table at label i ends. The labels must be sorted. It ends at the
// next label, at the end of the program's bytes, or after a page, whichever is first.
func (p *program) labelEnd(i int) uint16 {
	const pageSize = 0x100
	start := p.labels[i].addr
	limit := uint16(min(int(start)+pageSize, math.MaxUint16))
	if i+1 < len(p.labels) {
		limit = min(limit, p.labels[i+1].addr)
	}
	if len(p.bytes) == 0 && start >= pageSize { // A label in zero page is taken to be a single variable.
		return limit
	}
	for addr := start; addr < limit; addr++ {
		if _, known := p.bytes[addr]; !known {
			return addr
		}
	}
	return limit
}

// constants returns all the symbols of the program's source. They can be looked up, but are never used to
// name an address, since they may be any numbers.
func (p *program) constants() []game.Name {
	if p.code == nil {
		return nil
	}
	var names []game.Name
	for name, value := range p.code.Symbols {
		names = append(names, game.Name{Name: name, Start: value, End: value, Last: game.Running})
	}
	return names
}

// Line is a line of source.
type Line struct {
	asm.Position
	// Path is the path of the line's file on the host, or "" if the file is built in.
	Path    string
	program *program
}

// File returns all the lines of the line's file.
func (l Line) File() []string {
	p, name := l.program, l.Position.File
	if p.texts[name] == nil {
		data, _ := fs.ReadFile(p.files, name) // If the file has gone since it was assembled, it shows as empty.
		p.texts[name] = strings.Split(textfile.Decode(data), "\n")
	}
	return p.texts[name]
}

// Text returns the line's text, without the space round it.
func (l Line) Text() string {
	if file := l.File(); l.Line <= len(file) {
		return strings.TrimSpace(file[l.Line-1])
	}
	return ""
}

// Name returns the name of the line's file, without its folders.
func (l Line) Name() string { return path.Base(l.Position.File) }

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
			return p.line(at), true
		}
	}
	return Line{}, false
}

// AtLine finds the first code on or after a line of a file. The file may be named by the end of its path.
func (t *Table) AtLine(file string, number int) (addr uint16, line Line, found bool) {
	suffix := "/" + strings.TrimLeft(filepath.ToSlash(filepath.Clean(file)), "/")
	for _, p := range slices.Backward(t.sources) {
		if addr, line, found := p.firstCodeFrom(suffix, number); found {
			return addr, line, true
		}
	}
	return 0, Line{}, false
}

// firstCodeFrom finds the program's first byte on or after a line, in a file whose path has a suffix.
func (p *program) firstCodeFrom(suffix string, number int) (addr uint16, line Line, found bool) {
	for at, position := range p.lines {
		l := p.line(position)
		filePath := "/" + filepath.ToSlash(cmp.Or(l.Path, position.File))
		if l.Line < number || !strings.HasSuffix(filePath, suffix) {
			continue
		}
		if !found || l.Line < line.Line || l.Line == line.Line && at < addr {
			addr, line, found = at, l, true
		}
	}
	return addr, line, found
}
