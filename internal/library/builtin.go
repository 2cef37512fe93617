package library

import (
	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/tracks"
)

// BuiltIn builds and returns our own circuits.
func BuiltIn() []Track {
	all := builtInStubs()
	for i, stub := range all {
		all[i] = stub.built()
	}
	return all
}

// builtInStubs returns our own circuits with nothing but their names, since building them takes a moment.
func builtInStubs() []Track {
	var stubs []Track
	for _, name := range tracks.Names() {
		stubs = append(stubs, Track{Name: name, BuiltIn: true})
	}
	return stubs
}

// built returns the whole track for a stub. It returns any other track as it is.
func (t Track) built() Track {
	if t.Track != nil {
		return t
	}
	whole, err := build(media.File{Name: t.Name, Data: tracks.Source(t.Name)}, false)
	if err != nil {
		panic(err) // The tests build every one of our circuits.
	}
	t.Track = whole.Track
	t.Source = whole.Source
	return t
}
