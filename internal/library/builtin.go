package library

import (
	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/tracks"
)

// BuiltIn gives our own circuits.
func BuiltIn() []Track {
	all := builtInNames()
	for i, t := range all {
		all[i] = t.loaded()
	}
	return all
}

// builtInNames gives them with nothing but their names, since building takes a moment.
func builtInNames() (all []Track) {
	for _, name := range tracks.Names() {
		all = append(all, Track{Name: name, BuiltIn: true})
	}
	return all
}

// loaded builds such a track, and gives any other as it is.
func (t Track) loaded() Track {
	if t.Track != nil {
		return t
	}
	built, err := build(media.File{Name: t.Name, Data: tracks.Source(t.Name)}, false)
	if err != nil {
		panic(err) // the tests rule this out
	}
	t.Track, t.Source = built.Track, built.Source
	return t
}
