package design

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/revs-emu/revs/emu/asm"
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
		for _, warning := range program.Warnings {
			s.warnOfHook(r, warning.Position, warning.Message)
		}
		code, err := s.placeHook(r, rooms)
		if err != nil {
			return err
		}
		r.Track, err = s.installHook(r.Track, rooms[0].start, code)
		if err != nil {
			return err
		}
		budget.Used = len(code)
	}
	r.Budgets = append(r.Budgets, budget)
	return nil
}

// assembleHook assembles the author's code for a track's free rooms.
func (s *source) assembleHook(t *trackfile.Track, rooms []room, o Options) (*asm.Program, error) {
	file := path.Clean(strings.ReplaceAll(s.Hook, `\`, "/"))
	if !canRead(o.Files, file) {
		s.fail("hook", "cannot read the hook "+textfile.Quote(s.Hook),
			"keep it in the same folder as this file, or one below")
		return nil, s.err()
	}
	options := asm.Options{Symbols: fieldSymbols(t), Origin: uint16(rooms[0].start), MemoryOnly: true}
	maps.Copy(options.Symbols, o.Symbols)
	for i, free := range rooms {
		name := fmt.Sprint("room", i+1)
		options.Symbols[name] = uint16(free.start)
		options.Symbols[name+"End"] = uint16(free.end)
		options.Guards = append(options.Guards, uint16(free.end))
	}
	program, err := options.Assemble(o.Files, file)
	if err != nil {
		return nil, s.explainAssembly(err, options.Guards)
	}
	return program, nil
}

// canRead reports whether a hook is an ordinary file of a sensible size.
func canRead(files fs.FS, name string) bool {
	if files == nil || !fs.ValidPath(name) {
		return false
	}
	info, err := fs.Stat(files, name)
	return err == nil && info.Mode().IsRegular() && info.Size() <= maxFileSize
}

// placeHook returns the byte that r.Hook puts at each free address. Code may be assembled at an address
// that is not free only if COPYBLOCK copies it, or CLEAR erases it.
func (s *source) placeHook(r *Result, rooms []room) (map[int]byte, error) {
	isFree := func(addr uint16) bool {
		return slices.ContainsFunc(rooms, func(free room) bool { return free.contains(int(addr)) })
	}
	stays := map[uint16]bool{}
	for b := range r.Hook.Memory() {
		stays[b.Address] = !b.Copied
	}
	code := map[int]byte{}
	builtFormerly := true // Earlier versions ignored COPYBLOCK, and refused any code outside the rooms.
	for b := range r.Hook.Bytes() {
		switch {
		case isFree(b.Address):
			code[int(b.Address)] = b.Value
		case stays[b.Address]:
			return nil, s.hookError(b.Position,
				fmt.Sprintf("this puts a byte at &%04X, which is not free", b.Address),
				"keep to ORG room1 and ORG room2; to patch the engine, store to it when the hook runs")
		default:
			builtFormerly = false
		}
	}
	for b := range r.Hook.Memory() {
		if !isFree(b.Address) {
			if b.Value != 0 && !b.Copied {
				s.warnOfHook(r, b.Position, "this copies bytes to addresses that are not free, "+
					"so they are not in the track; copy them to a room")
			}
			continue
		}
		if builtFormerly && code[int(b.Address)] != b.Value {
			s.warnOfHook(r, b.Position, "earlier versions of revs gave other bytes: they ignored a hook's COPYBLOCK")
		}
		code[int(b.Address)] = b.Value
	}
	return code, nil
}

// installHook returns a copy of a track that holds the author's code, and calls entry at start-up.
func (s *source) installHook(t *trackfile.Track, entry int, code map[int]byte) (*trackfile.Track, error) {
	const opJMP = 0x4C
	data := t.Bytes()
	for addr, b := range code {
		data[addr-trackfile.Base] = b
	}
	if _, hasEntry := code[entry]; !hasEntry {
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

// hookFile returns the name of one of the hook's files. The assembler names files from the source's
// folder, so that folder is put in front, as the user wrote it.
func (s *source) hookFile(name string) string {
	return s.file[:strings.LastIndexAny(s.file, `/\`)+1] + name
}

// hookError returns a fault in the author's hook.
func (s *source) hookError(at asm.Position, cause, cure string) error {
	return &Error{File: s.hookFile(at.File), Line: at.Line, Cause: cause, Cure: cure}
}

// warnOfHook adds a warning about a line of the author's hook, unless r has it already.
func (s *source) warnOfHook(r *Result, at asm.Position, text string) {
	warning := fmt.Sprintf("%s:%d: %s", s.hookFile(at.File), at.Line, text)
	if !slices.Contains(r.Warnings, warning) {
		r.Warnings = append(r.Warnings, warning)
	}
}

// explainAssembly turns each of the assembler's errors into an [*Error], with a cause and a cure.
func (s *source) explainAssembly(err error, roomEnds []uint16) error {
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
		var guard *asm.GuardError
		if errors.As(err, &guard) && slices.Contains(roomEnds, guard.Address) {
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
