package library

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/trackfile"
)

// Track is a track and where it came from.
type Track struct {
	*trackfile.Track
	// Name is the name that is inside the track. It is the name of the track's file instead if the track has
	// no name, or is installed.
	Name string
	// From is the path of the track's file, through any containers. It is "" for a built-in track.
	From    string
	BuiltIn bool
	// Source is what the track was built from, or nil.
	Source *Source

	file media.File
}

func newTrack(track *trackfile.Track, file media.File, source *Source) Track {
	return Track{
		Track:  track,
		Name:   cmp.Or(track.Name(), stem(file.Name)),
		From:   file.Path(),
		Source: source,
		file:   file,
	}
}

// SidecarPath returns a path for a file that is to lie beside the track's own, such as a baseline. The
// caller adds an extension. For a track in a container, the path is beside the container. For a built-in
// track, it is in the current folder.
func (t Track) SidecarPath() string {
	switch {
	case t.BuiltIn:
		return FileName(t.Name)
	case len(t.file.Within) > 0:
		container := t.file.Within[0]
		return container + "." + FileName(strings.TrimPrefix(t.From, container))
	}
	return t.From
}

// InContainer reports whether the track is inside another file.
func (t Track) InContainer() bool { return t.file.Packed() }

// stem returns a file's name without its folders or its extension. It leaves alone a BBC Micro name such
// as "B.RING", whose dot follows a directory's letter.
func stem(name string) string {
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	ext := filepath.Ext(name)
	if len(ext) <= len(".bin") && len(name) > len(ext)+1 {
		return strings.TrimSuffix(name, ext)
	}
	return name
}
