package launch

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/library"
)

// File is a file that has been dropped or chosen. If Data is nil, Name is its path on the host.
type File struct {
	Name string
	Data []byte
	// Err is why the file could not be read, or nil.
	Err error
}

// Content is what a file turned out to be. Exactly one field is set.
type Content struct {
	Recording *Recording
	// Game has at least one engine, and any tracks that came with it.
	Game *library.Found
	// Tracks were in the file, or have been built or imported from it.
	Tracks []library.Track
}

// Identify finds out what a file is, by its content.
func Identify(file File) (Content, error) {
	if file.Err != nil {
		return Content{}, file.Err
	}
	data := file.Data
	if data == nil {
		data, _ = media.ReadFile(file.Name) // It may be a folder. The search reports any other error.
	}
	if isRecording(data) {
		recording, err := ParseRecording(file.Name, data)
		return Content{Recording: recording}, err
	}
	found, err := search(file)
	if err != nil {
		return Content{}, fmt.Errorf("%s: %w", file.Name, err)
	}
	if len(found.Engines) > 0 {
		return Content{Game: found}, nil
	}
	tracks, err := found.Playable(file.Name)
	return Content{Tracks: tracks}, err
}

func search(file File) (*library.Found, error) {
	found := new(library.Found)
	if file.Data == nil {
		return found, found.Search(file.Name)
	}
	return found, found.SearchData(file.Name, file.Data)
}

func isRecording(data []byte) bool {
	const headerWithin = 256 // bytes
	start := textfile.Decode(data[:min(len(data), headerWithin)])
	return strings.Contains(start, "revs recording ")
}
