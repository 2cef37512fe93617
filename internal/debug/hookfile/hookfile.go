// Package hookfile finds the track that a file of assembly belongs to, and assembles the file as that
// track's hook. A hook cannot be assembled alone, because its track gives it an address and some names.
// The console uses this for its files of symbols, and the debug adapter for the file that is open.
//
// It looks for a track's source only in the file's folder and the three above it.
package hookfile

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/library"
)

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func isAssembly(path string) bool { return hasExtension(path, ".asm", ".6502", ".s", ".inc") }

func isTrackSource(path string) bool { return hasExtension(path, ".toml") }

// sameFile reports whether two paths lead to one file.
func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// TrackFor returns the track to launch for an editor's track, which may be a file of a hook.
func TrackFor(track string) (string, error) {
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

// ComesWith reports whether a file's names are loaded with a track, because the track is a source, and
// the file is that source or a part of its hook.
func ComesWith(file, track string) bool {
	return isTrackSource(track) && (sameFile(file, track) || isAssembly(file) && hookHas(track, file))
}
