package dap

import (
	"encoding/binary"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/trackhook"
	"github.com/revs-emu/revs/trackfile"
)

// An editor knows which file is open, but not which track it belongs to. A hook cannot be assembled
// alone, because its track gives it an address and some names. This file finds the track for a hook.

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func isAssembly(path string) bool { return hasExtension(path, ".asm", ".6502", ".s", ".inc") }

func isTrackSource(path string) bool { return hasExtension(path, ".toml") }

// trackFor returns the track to launch for a configuration's track, which may be a file of a hook.
func trackFor(track string) (string, error) {
	if !isAssembly(track) {
		return track, nil
	}
	if _, err := os.Stat(track); err != nil {
		return "", err
	}
	switch owners := ownersOf(track); len(owners) {
	case 0:
		return "", fmt.Errorf(`no track's source in the folder of %s, or above it, has it as a hook; `+
			`add hook = %q to one, or give a built track as "track" and this file in "symbols"`,
			track, filepath.Base(track))
	case 1:
		return owners[0], nil
	default:
		return "", fmt.Errorf(`several tracks have %s as their hook; open one of them, or give it as "track": %s`,
			track, strings.Join(owners, ", "))
	}
}

// ownersOf returns the tracks' sources whose hooks are a file, or include it. They are those of the
// nearest folder that has any.
func ownersOf(file string) []string {
	const mostFolders = 4
	dir, _ := filepath.Abs(filepath.Dir(file))
	for range mostFolders {
		var owners []string
		entries, _ := os.ReadDir(dir) // A folder that cannot be read has no track to offer.
		for _, entry := range entries {
			source := filepath.Join(dir, entry.Name())
			if isTrackSource(source) && hookHas(source, file) {
				owners = append(owners, source)
			}
		}
		if len(owners) > 0 {
			return owners
		}
		dir = filepath.Dir(dir)
	}
	return nil
}

// hookHas reports whether a file is part of the hook of a track's source.
func hookHas(source, file string) bool {
	data, _ := media.ReadFile(source) // A file that cannot be read names no hook.
	var settings struct{ Hook string }
	if toml.Unmarshal([]byte(textfile.Decode(data)), &settings) != nil {
		// The source is broken. If it mentions the file, then launching it will show the user why.
		return strings.Contains(string(data), filepath.Base(file))
	}
	if settings.Hook == "" {
		return false
	}
	isFile := func(name string) bool {
		return sameFile(filepath.Join(filepath.Dir(source), strings.ReplaceAll(name, `\`, "/")), file)
	}
	if isFile(settings.Hook) {
		return true
	}
	built, err := library.BuildFile(source)
	if err != nil {
		return includes(source, settings.Hook, file)
	}
	return built.Source.Hook != nil && slices.ContainsFunc(built.Source.Hook.Files, isFile)
}

// includes guesses whether a hook that does not assemble includes a file.
func includes(source, hook, file string) bool {
	text, _ := media.ReadFile(filepath.Join(filepath.Dir(source), hook))
	return strings.Contains(string(text), filepath.Base(file)+`"`)
}

// divideSymbols separates the files that the debugger can load by itself from the hooks that it
// cannot. It leaves out any that come with the track.
func divideSymbols(files []string, track string) (ordinary, hooks []string) {
	for _, file := range files {
		switch {
		case isTrackSource(track) && (sameFile(file, track) || isAssembly(file) && hookHas(track, file)):
		case isTrackSource(file), isAssembly(file) && !hasOwnAddress(file):
			hooks = append(hooks, file)
		default:
			ordinary = append(ordinary, file)
		}
	}
	return ordinary, hooks
}

// hasOwnAddress reports whether source assembles alone, and says where its first code goes.
func hasOwnAddress(file string) bool {
	absolute, err := filepath.Abs(file)
	if err != nil {
		return false
	}
	root := filepath.VolumeName(absolute) + string(filepath.Separator)
	code, err := asm.Assemble(os.DirFS(root), filepath.ToSlash(absolute[len(root):]))
	if err != nil {
		return false
	}
	for first := range code.Bytes() {
		return first.Address != 0
	}
	return true // It has only names.
}

// assembleHook assembles the hook of a built track, and returns the folder that its files are named
// from. file is the hook's source, or the track's.
func assembleHook(file string, track *trackfile.Track) (code *asm.Program, dir string, err error) {
	owners := []string{file}
	if !isTrackSource(file) {
		owners = ownersOf(file)
	}
	for _, owner := range owners {
		built, buildErr := library.BuildFile(owner)
		switch {
		case buildErr != nil:
			err = buildErr
		case built.Source.Hook == nil:
			err = fmt.Errorf("%s has no hook", owner)
		case isInTrack(built.Source.Hook, track):
			return built.Source.Hook, built.Source.Dir, nil
		default:
			code, dir = built.Source.Hook, built.Source.Dir
		}
	}
	if isTrackSource(file) {
		return code, dir, err
	}
	// No source builds this track as it is, but the hook may be the same and the road different.
	alone, aloneErr := assembleAlone(file, track)
	switch {
	case aloneErr == nil && (code == nil || isInTrack(alone, track)):
		return alone, filepath.Dir(file), nil
	case code != nil:
		return code, dir, nil
	case err != nil:
		return nil, "", err
	default:
		return nil, "", fmt.Errorf("%w\nA hook that uses room2 or later needs its track's .toml beside it", aloneErr)
	}
}

// isInTrack reports whether a track holds every byte of some code.
func isInTrack(code *asm.Program, track *trackfile.Track) bool {
	data := track.Bytes()
	for b := range code.Bytes() {
		if !game.InTrack(b.Address) || data[b.Address-trackfile.Base] != b.Value {
			return false
		}
	}
	return true
}

// assembleAlone assembles a hook without its track's source, at the address that the track calls.
func assembleAlone(file string, track *trackfile.Track) (*asm.Program, error) {
	jump := uint16(trackfile.HookAddress)
	if ours := trackhook.Of(track); ours != nil {
		jump = ours.Symbols["authorsHook"]
	}
	entry := binary.LittleEndian.Uint16(track.Bytes()[jump+1-trackfile.Base:])
	names := maps.Clone(game.SharedSymbols())
	for _, field := range track.Fields() {
		if !field.Opaque {
			names[field.Symbol()] = field.Addresses[0]
		}
	}
	names["room1"] = entry
	return asm.Options{Symbols: names, Origin: entry}.Assemble(os.DirFS(filepath.Dir(file)), filepath.Base(file))
}
