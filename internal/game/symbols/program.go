package symbols

import (
	"cmp"
	"io/fs"
	"math"
	"slices"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
)

// program is some labels, with as much as is known of the bytes that go with them.
type program struct {
	labels []label
	bytes  map[uint16]byte // empty for a file that has only labels

	// These are set only if our assembler made the program.
	code  *asm.Program
	files fs.FS               // holds the source
	root  string              // the folder of files on the host, or "" if the source is built in
	lines map[uint16]asm.Byte // the line that made each byte
	texts map[string][]string // the lines of each file that has been asked for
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
		lines: map[uint16]asm.Byte{},
		texts: map[string][]string{},
	}
	for b := range code.Bytes() {
		p.bytes[b.Address] = b.Value
		p.lines[b.Address] = b
	}
	if root != "" { // The user may edit the files, and the text must stay that of the code.
		for _, name := range code.Files {
			p.text(name)
		}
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
// name an address, since they may be any numbers, or labels within a routine.
func (p *program) constants() []game.Name {
	if p.code == nil {
		return nil
	}
	var names []game.Name
	for name, value := range p.code.Symbols {
		names = append(names, game.Name{Name: name, Start: value, End: value, Last: game.Running})
	}
	for _, l := range slices.Backward(p.code.Locals) { // Of two with one name, the first takes precedence.
		names = append(names, game.Name{Name: l.Name, Start: l.Address, End: l.Address, Code: true, Last: game.Running})
	}
	return names
}
