package design

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/memfs"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// This file puts 6502 code in a track: our own hook for the generated layout, and the author's
// hook in the bytes that the road leaves free.

// newGenerated returns a track that has a version of our hook, and no road.
func newGenerated(name string, version int) *trackfile.Track {
	data := trackfile.New(name).Bytes()
	for b := range trackhook.Version(version).Bytes() {
		data[b.Address-trackfile.Base] = b.Value
	}
	t, _ := trackfile.Parse(data) // Parse accepts any track that has the tag.
	return t
}

// room is a run of free bytes in a track, from the address start up to, but not including, end.
type room struct{ start, end int }

func (r room) contains(addr int) bool { return addr >= r.start && addr < r.end }

// freeRooms returns the bytes that the road leaves free. Each table of pieces or of vectors leaves
// a room from its last entry to the end of its page.
func freeRooms(t *trackfile.Track) []room {
	const pageMask = 0xFF
	symbols := roms.TrackHook().Symbols // Every version keeps its tables in the same places.
	after := func(table string, size int) room {
		start := int(symbols[table])
		return room{start + size, (start | pageMask) + 1}
	}
	size := int(t.Settings().VectorCount)
	if t.Shape() != nil {
		// Each table has one extra entry. That of pieceRise comes before the table's label.
		const extraEntry = 2
		return []room{after("pieceLength", size+extraEntry), after("pieceRise", size)}
	}
	return []room{
		after("alongX", size),
		after("alongY", size),
		after("alongZ", size),
		after("acrossX", size),
		after("acrossZ", size),
	}
}

// addHook puts the author's hook in r.Track, if the source names one. In any case it adds the
// budget for a hook.
func (s *source) addHook(r *Result, o Options) error {
	rooms := freeRooms(r.Track)
	budget := Budget{Name: "bytes of your own hook"}
	for _, free := range rooms {
		budget.Limit += free.end - free.start
	}
	if s.Hook != "" {
		program, err := s.assembleHook(r.Track, rooms, o)
		if err != nil {
			return err
		}
		r.Hook = program
		r.Track, err = s.installHook(r.Track, rooms, program)
		if err != nil {
			return err
		}
		for range program.Bytes() {
			budget.Used++
		}
	}
	r.Budgets = append(r.Budgets, budget)
	return nil
}

// assembleHook assembles the author's code for a track's free rooms.
func (s *source) assembleHook(t *trackfile.Track, rooms []room, o Options) (*asm.Program, error) {
	file := path.Clean(strings.ReplaceAll(s.Hook, `\`, "/"))
	code, ok := readHook(o.Files, file)
	if !ok {
		s.fail("hook", "cannot read the hook "+textfile.Quote(s.Hook),
			"keep it in the same folder as this file, or one below")
		return nil, s.err()
	}
	symbols := fieldSymbols(t)
	maps.Copy(symbols, o.Symbols)
	files := filesWithPrelude{o.Files, memfs.FS{preludeFile: prelude(file, code, rooms, symbols)}}
	program, err := asm.Assemble(files, preludeFile)
	if err != nil {
		return nil, s.explainAssembly(err)
	}
	return program, nil
}

// readHook returns the text of a hook. ok is false unless it is an ordinary file of a sensible size.
func readHook(files fs.FS, name string) (code string, ok bool) {
	if files == nil || !fs.ValidPath(name) {
		return "", false
	}
	info, err := fs.Stat(files, name)
	if err != nil || !info.Mode().IsRegular() || info.Size() > maxFileSize {
		return "", false
	}
	data, err := fs.ReadFile(files, name)
	return textfile.Decode(data), err == nil
}

// installHook returns a copy of a track that holds the author's code, and calls it at start-up.
func (s *source) installHook(t *trackfile.Track, rooms []room, program *asm.Program) (*trackfile.Track, error) {
	const opJMP = 0x4C
	data := t.Bytes()
	entry := rooms[0].start
	hasEntry := false
	for b := range program.Bytes() {
		addr := int(b.Address)
		if !slices.ContainsFunc(rooms, func(r room) bool { return r.contains(addr) }) {
			return nil, s.hookError(b.Position,
				fmt.Sprintf("this puts a byte at &%04X, which is not free", addr),
				"keep to ORG room1 and ORG room2; to patch the engine, store to it when the hook runs")
		}
		data[addr-trackfile.Base] = b.Value
		if addr == entry {
			hasEntry = true
		}
	}
	if !hasEntry {
		s.fail("hook", "the hook has no code at its start",
			"begin it with the code that is to run at start-up, and end that with RTS")
		return nil, s.err()
	}
	// In the generated layout the engine calls our hook, which ends by jumping to the author's.
	jumpAt := trackfile.HookAddress
	if t.Shape() != nil {
		jumpAt = int(trackhook.Version(*s.Version).Symbols["authorsHook"])
	}
	copy(data[jumpAt-trackfile.Base:], []byte{opJMP, byte(entry), byte(entry >> 8)})
	return trackfile.Parse(data)
}

// preludeFile is the name of the text that the assembler starts from. That text defines the
// names that a hook may use, and then includes the author's file.
const preludeFile = "(prelude)"

// filesWithPrelude is the author's folder with the prelude added.
type filesWithPrelude struct {
	authors fs.FS
	prelude memfs.FS
}

func (f filesWithPrelude) Open(name string) (fs.File, error) {
	if name == preludeFile {
		return f.prelude.Open(name)
	}
	return f.authors.Open(name)
}

var (
	// identifier matches a whole name that the assembler accepts.
	identifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	// definition matches a statement that defines a name. Its first group captures a label's name,
	// and its second captures a constant's.
	definition = regexp.MustCompile(`(?m)(?:^|:)\s*(?:\.[*^]?([A-Za-z_]\w*)|([A-Za-z_]\w*)\s*=)`)
)

// fieldSymbols returns the address of each of a track's fields. It leaves out the fields whose
// name is one word, such as "name", since an author is likely to want those words.
func fieldSymbols(t *trackfile.Track) map[string]uint16 {
	symbols := map[string]uint16{}
	for _, f := range t.Fields() {
		if !f.Opaque && strings.Contains(f.Name, " ") {
			symbols[f.Symbol()] = f.Addresses[0]
		}
	}
	return symbols
}

// prelude returns the text of preludeFile, for the author's code in a file. It defines the given
// symbols and the bounds of the rooms, apart from any name that the code defines for itself.
func prelude(file, code string, rooms []room, symbols map[string]uint16) []byte {
	var text bytes.Buffer
	symbols = maps.Clone(symbols)
	for i, r := range rooms {
		name := fmt.Sprint("room", i+1)
		symbols[name] = uint16(r.start)
		symbols[name+"End"] = uint16(r.end)
		fmt.Fprintf(&text, "GUARD %d\n", r.end)
	}
	for _, match := range definition.FindAllStringSubmatch(code, -1) {
		delete(symbols, cmp.Or(match[1], match[2]))
	}
	for _, name := range slices.Sorted(maps.Keys(symbols)) {
		if identifier.MatchString(name) {
			fmt.Fprintf(&text, "%s = %d\n", name, symbols[name])
		}
	}
	fmt.Fprintf(&text, "ORG %d\n", rooms[0].start)
	fmt.Fprintf(&text, "INCLUDE \"%s\"\n", strings.ReplaceAll(file, `"`, `""`))
	return text.Bytes()
}

// hookError returns a fault in the author's hook. The assembler names files from the source's
// folder, so that folder is put in front, as the user wrote it.
func (s *source) hookError(at asm.Position, cause, cure string) error {
	folder := s.file[:strings.LastIndexAny(s.file, `/\`)+1]
	return &Error{File: folder + at.File, Line: at.Line, Cause: cause, Cure: cure}
}

// explainAssembly turns each of the assembler's errors into an [*Error], with a cause and a cure.
func (s *source) explainAssembly(err error) error {
	all := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		all = joined.Unwrap()
	}
	var explained []error
	for _, err := range all {
		var fault *asm.Error
		if !errors.As(err, &fault) {
			return fmt.Errorf("%s:%d: %w", s.file, s.line("hook"), err)
		}
		cause, cure, hasCure := strings.Cut(fault.Message, "; ")
		// The prelude guards the end of each room. An asm.Error has no kind, so its text must tell.
		if strings.Contains(cause, "GUARD") {
			return s.hookError(fault.Position, "the hook has run out of room",
				"move a routine with ORG room2, or use fewer pieces")
		}
		if !hasCure {
			cure = "docs/assembler.md gives the syntax"
		}
		explained = append(explained, s.hookError(fault.Position, cause, cure))
	}
	return errors.Join(explained...)
}
