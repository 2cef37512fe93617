package symbols

import (
	"cmp"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game"
)

// program is some labels, and as much as is known of the bytes that go with them.
type program struct {
	labels []label
	bytes  map[uint16]byte

	// If our assembler made it.
	code  *asm.Program
	files fs.FS
	root  string // where files is on the host, or "" if it is built in
	lines map[uint16]asm.Position
	texts map[string][]string
}

type label struct {
	name string
	addr uint16
}

func assembled(code *asm.Program, files fs.FS, root string) *program {
	p := &program{code: code, files: files, root: root, bytes: map[uint16]byte{}, lines: map[uint16]asm.Position{}, texts: map[string][]string{}}
	for b := range code.Bytes() {
		p.bytes[b.Address], p.lines[b.Address] = b.Value, b.Position
	}
	for _, name := range code.Labels {
		p.labels = append(p.labels, label{name, code.Symbols[name]})
	}
	return p
}

// match gives the share of the program's bytes that are in memory. One with none always matches.
func (p *program) match(peek func(uint16) byte) float64 {
	same := 0
	for addr, b := range p.bytes {
		if peek(addr) == b {
			same++
		}
	}
	return float64(same+1) / float64(len(p.bytes)+1)
}

// names takes each label to reach to the next, within reason.
func (p *program) names() (names []game.Name) {
	const furthest = 256
	slices.SortStableFunc(p.labels, func(a, b label) int { return cmp.Compare(a.addr, b.addr) })
	for i, l := range p.labels {
		end := min(int(l.addr)+furthest, 0xFFFF)
		if i+1 < len(p.labels) {
			end = min(end, int(p.labels[i+1].addr))
		}
		// Where the bytes are known, it reaches no further than they do.
		reach := int(l.addr)
		for _, has := p.bytes[uint16(reach)]; reach < end && (has || len(p.bytes) == 0 && l.addr >= 0x100); _, has = p.bytes[uint16(reach)] {
			reach++
		}
		names = append(names, game.Name{Name: l.name, Start: l.addr, End: uint16(reach), Code: true, Last: game.Running})
	}
	return names
}

// constants gives the source's other symbols. They can be looked up, but name no
// address, since they may be any numbers.
func (p *program) constants() (names []game.Name) {
	if p.code == nil {
		return nil
	}
	for name, value := range p.code.Symbols {
		names = append(names, game.Name{Name: name, Start: value, End: value, Last: game.Running})
	}
	return names
}

// Line is a line of source.
type Line struct {
	asm.Position
	// Path is the file's on the host, or "" if it is built in.
	Path string
	in   *program
}

// File gives the lines of its file.
func (l Line) File() []string {
	p, name := l.in, l.Position.File
	if p.texts[name] == nil {
		data, _ := fs.ReadFile(p.files, name) // which was there to be assembled
		p.texts[name] = strings.Split(textfile.Decode(data), "\n")
	}
	return p.texts[name]
}

// Text gives the line itself.
func (l Line) Text() string {
	if file := l.File(); l.Line <= len(file) {
		return strings.TrimSpace(file[l.Line-1])
	}
	return ""
}

// Name is the file's name without its folders.
func (l Line) Name() string { return path.Base(l.Position.File) }

func (p *program) line(at asm.Position) Line {
	l := Line{Position: at, in: p}
	if p.root != "" {
		l.Path = filepath.Join(p.root, filepath.FromSlash(at.File))
	}
	return l
}

// Source gives the line that made the instruction at an address, if its opcode is what memory holds.
func (t *Table) Source(addr uint16) (Line, bool) {
	for _, p := range slices.Backward(t.sources) {
		if at, ok := p.lines[addr]; ok && p.bytes[addr] == t.s.Machine.Peek(addr) {
			return p.line(at), true
		}
	}
	return Line{}, false
}

// AtLine finds the first code on or after a line of a file, which may be named by the end of its path.
func (t *Table) AtLine(file string, number int) (addr uint16, line Line, found bool) {
	file = "/" + strings.TrimLeft(filepath.ToSlash(filepath.Clean(file)), "/")
	for _, p := range slices.Backward(t.sources) {
		for at, position := range p.lines {
			l := p.line(position)
			if l.Line >= number && strings.HasSuffix("/"+filepath.ToSlash(cmp.Or(l.Path, position.File)), file) &&
				(!found || l.Line < line.Line || l.Line == line.Line && at < addr) {
				addr, line, found = at, l, true
			}
		}
		if found {
			break
		}
	}
	return addr, line, found
}
