package design

import (
	"bytes"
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
	"github.com/revs-emu/revs/roms"
	"github.com/revs-emu/revs/trackfile"
)

// preludeFile is what is assembled in place of the author's file, which it includes.
const preludeFile = "(prelude)"

// room is a run of free bytes in a track.
type room struct{ start, end int }

// rooms gives what is left after the last piece, or after the last vector.
func rooms(t *trackfile.Track) []room {
	symbols, used := roms.TrackHook().Symbols, int(t.Settings().VectorCount)
	firsts := []string{"alongX", "alongY", "alongZ", "acrossX", "acrossZ"}
	if t.Shape() != nil {
		firsts, used = []string{"pieceLength", "pieceRise"}, used+2
	}
	var all []room
	for _, name := range firsts {
		first := int(symbols[name])
		all = append(all, room{first + used, (first | 0xFF) + 1})
		if name == "pieceRise" { // whose extra entry comes first
			all[len(all)-1].start -= 2
		}
	}
	return all
}

// newGenerated gives a track that has our hook and no road.
func newGenerated(name string) *trackfile.Track {
	data := trackfile.New(name).Bytes()
	for b := range roms.TrackHook().Bytes() {
		data[b.Address-trackfile.Base] = b.Value
	}
	t, _ := trackfile.Parse(data) // it has the tag
	return t
}

// overlay is some files with one more.
type overlay struct {
	fs.FS
	prelude memfs.FS
}

func (o overlay) Open(name string) (fs.File, error) {
	if name == preludeFile {
		return o.prelude.Open(name)
	}
	return o.FS.Open(name)
}

var (
	word       = regexp.MustCompile(`[A-Za-z_]\w*`)
	definition = regexp.MustCompile(`(?m)(?:^|:)\s*(?:\.[*^]?([A-Za-z_]\w*)|([A-Za-z_]\w*)\s*=)`)
)

// fieldSymbols names a track's fields. Those of one word, such as "name", are left for the author.
func fieldSymbols(t *trackfile.Track) map[string]uint16 {
	names := map[string]uint16{}
	for _, f := range t.Fields() {
		if !f.Opaque && strings.Contains(f.Name, " ") {
			names[f.Symbol()] = f.Addresses[0]
		}
	}
	return names
}

// prelude defines the track's and the engine's names, but for those that the author has taken, and the free rooms.
func prelude(file, code string, t *trackfile.Track, symbols map[string]uint16) []byte {
	var text bytes.Buffer
	names, free := fieldSymbols(t), rooms(t)
	maps.Copy(names, symbols)
	for i, r := range free {
		names[fmt.Sprint("room", i+1)], names[fmt.Sprint("room", i+1, "End")] = uint16(r.start), uint16(r.end)
		fmt.Fprintf(&text, "GUARD %d\n", r.end)
	}
	for _, match := range definition.FindAllStringSubmatch(code, -1) {
		delete(names, match[1]+match[2])
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if word.FindString(name) == name {
			fmt.Fprintf(&text, "%s = %d\n", name, names[name])
		}
	}
	fmt.Fprintf(&text, "ORG %d\nINCLUDE \"%s\"\n", free[0].start, strings.ReplaceAll(file, `"`, `""`))
	return text.Bytes()
}

// addHook assembles the author's code into a track's free bytes, and has it called at start-up.
func (s *source) addHook(t *trackfile.Track, o Options) (*trackfile.Track, *asm.Program, error) {
	file, free := path.Clean(strings.ReplaceAll(s.Hook, `\`, "/")), rooms(t)
	code, err := []byte(nil), fs.ErrNotExist
	if o.Files != nil && fs.ValidPath(file) {
		code, err = readSmall(o.Files, file)
	}
	if err != nil {
		s.fail("hook", "cannot read the hook "+textfile.Quote(s.Hook), "keep it in the same folder as this file, or one below")
		return nil, nil, s.err()
	}
	files := overlay{o.Files, memfs.FS{preludeFile: prelude(file, textfile.Decode(code), t, o.Symbols)}}
	program, err := asm.Assemble(files, preludeFile)
	if err != nil {
		return nil, nil, s.explainAssembly(err)
	}
	data, entered := t.Bytes(), false
	for b := range program.Bytes() {
		at := int(b.Address)
		if !slices.ContainsFunc(free, func(r room) bool { return at >= r.start && at < r.end }) {
			return nil, nil, &Error{s.beside(b.File), b.Line, fmt.Sprintf("this puts a byte at &%04X, which is not free", at),
				"keep to ORG room1 and ORG room2; to patch the engine, store to it when the hook runs"}
		}
		data[at-trackfile.Base], entered = b.Value, entered || at == free[0].start
	}
	if !entered {
		s.fail("hook", "the hook has no code at its start", "begin it with the code that is to run at start-up, and end that with RTS")
		return nil, nil, s.err()
	}
	const opJMP = 0x4C
	from := trackfile.HookAddress
	if t.Shape() != nil {
		from = int(roms.TrackHook().Symbols["authorsHook"])
	}
	copy(data[from-trackfile.Base:], []byte{opJMP, byte(free[0].start), byte(free[0].start >> 8)})
	t, err = trackfile.Parse(data)
	return t, program, err
}

func readSmall(files fs.FS, name string) ([]byte, error) {
	if info, err := fs.Stat(files, name); err != nil || !info.Mode().IsRegular() || info.Size() > maxFileSize {
		return nil, fs.ErrInvalid
	}
	return fs.ReadFile(files, name)
}

// beside names a hook's file as the user would, from where the source's name starts.
func (s *source) beside(file string) string {
	return s.file[:strings.LastIndexAny(s.file, `/\`)+1] + file
}

// explainAssembly gives the assembler's errors as our own.
func (s *source) explainAssembly(err error) error {
	all := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		all = joined.Unwrap()
	}
	var explained []error
	for _, err := range all {
		e := new(asm.Error)
		if !errors.As(err, &e) {
			return fmt.Errorf("%s:%d: %w", s.file, s.line("hook"), err)
		}
		cause, cure, found := strings.Cut(e.Message, "; ")
		switch {
		case strings.Contains(cause, "GUARD"):
			return &Error{s.beside(e.File), e.Line, "the hook has run out of room", "move a routine with ORG room2, or use fewer pieces"}
		case !found:
			cure = "docs/assembler.md gives the syntax"
		}
		explained = append(explained, &Error{s.beside(e.File), e.Line, cause, cure})
	}
	return errors.Join(explained...)
}
