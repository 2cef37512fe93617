package hookfile

import (
	"encoding/binary"
	"fmt"
	"maps"
	"regexp"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/symbols"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/trackfile"
)

// Assemble assembles a file for a track that has been built. Source that needs no predefined names, and
// says where its code goes, is assembled as it is. Any other is assembled as the track's hook.
// The file may also be a track's source, which stands for its hook.
func Assemble(file string, track *trackfile.Track) (symbols.Assembled, error) {
	if isTrackSource(file) {
		return buildHook([]string{file}, track)
	}
	plain, err := symbols.AssembleFile(file, asm.Options{})
	if err == nil && hasAddress(plain.Code) {
		return plain, nil
	}
	built, buildErr := buildHook(ownersOf(file), track)
	if built.Code != nil && isInTrack(built.Code, track) {
		return built, nil
	}
	// No source builds this track as it is. Its road may have changed, and so moved the hook.
	alone, aloneErr := assembleAlone(file, track)
	switch {
	case aloneErr == nil && (built.Code == nil || isMainFile(file, built)):
		return alone, nil
	case built.Code != nil:
		return built, nil
	case buildErr != nil:
		return symbols.Assembled{}, buildErr
	default:
		return symbols.Assembled{}, aloneErr
	}
}

// hasAddress reports whether source has said where its first code goes, or has no code.
func hasAddress(code *asm.Program) bool {
	for first := range code.Bytes() {
		return first.Address != 0
	}
	return true
}

// isMainFile reports whether a file is the one that a track's source names, and not one that it includes.
func isMainFile(file string, hook symbols.Assembled) bool {
	return sameFile(file, hook.Path(hook.Code.Files[0]))
}

// buildHook builds some tracks' sources, and returns the hook that a track holds, or else one that starts
// where the track's does. With no sources, it returns neither code nor an error.
func buildHook(sources []string, track *trackfile.Track) (hook symbols.Assembled, err error) {
	entry, hasEntry := entryOf(track)
	for _, source := range sources {
		built, buildErr := library.BuildFile(source)
		if buildErr != nil {
			err = buildErr
			continue
		}
		candidate := symbols.Assembled{Code: built.Source.Hook, Dir: built.Source.Dir}
		builtEntry, _ := entryOf(built.Track)
		switch {
		case candidate.Code == nil:
			err = fmt.Errorf("%s has no hook", source)
		case isInTrack(candidate.Code, track):
			return candidate, nil
		case hasEntry && builtEntry == entry:
			hook = candidate
		default:
			err = fmt.Errorf("%s gives its hook an address that this track does not call; build it again", source)
		}
	}
	return hook, err
}

// isInTrack reports whether a track holds every byte of some code.
func isInTrack(code *asm.Program, track *trackfile.Track) bool {
	data := track.Bytes()
	for b := range code.Memory() {
		if b.Copied {
			continue // The track has only the copy.
		}
		if !game.InTrack(b.Address) || data[b.Address-trackfile.Base] != b.Value {
			return false
		}
	}
	return true
}

// unknownRoom matches the names that only a track's source can give values to.
var unknownRoom = regexp.MustCompile(`room(1End|[2-9])`)

// assembleAlone assembles a hook without its track's source, at the address that the track calls.
func assembleAlone(file string, track *trackfile.Track) (symbols.Assembled, error) {
	names := maps.Clone(game.SharedSymbols())
	for _, field := range track.Fields() {
		if !field.Opaque {
			names[field.Symbol()] = field.Addresses[0]
		}
	}
	entry, hasEntry := entryOf(track)
	if hasEntry {
		names["room1"] = entry
	}
	hook, err := symbols.AssembleFile(file, asm.Options{Symbols: names, Origin: entry, MemoryOnly: true})
	if err != nil {
		text, _ := media.ReadFile(file) // If it cannot be read, the assembler has said so.
		if unknownRoom.Match(text) {
			err = fmt.Errorf("%w\nA hook that uses room1End or a later room needs its track's .toml beside it", err)
		}
		return hook, err
	}
	if !hasEntry && !hasAddress(hook.Code) {
		return hook, fmt.Errorf("%s has no ORG, and the track calls no hook that would give it an address", file)
	}
	return hook, nil
}

// entryOf returns the address at which a track calls its author's code, or false if it calls none.
func entryOf(track *trackfile.Track) (uint16, bool) {
	const opJMP = 0x4C
	jump := uint16(trackfile.HookAddress)
	if ours := trackhook.Of(track); ours != nil {
		jump = ours.Symbols["authorsHook"]
	}
	instruction := track.Bytes()[jump-trackfile.Base:]
	entry := binary.LittleEndian.Uint16(instruction[1:])
	if instruction[0] != opJMP || !game.InTrack(entry) {
		return 0, false
	}
	return entry, true
}
