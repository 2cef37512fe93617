// Package papyrus reads the tracks of IndyCar Racing II and NASCAR Racing, loose or in an archive.
//
// A track is a series of straight and curved sections along a reference line, which need not be the middle of the
// road. Everything else is placed by its offset to the left of that line: the strips of surface, the walls, and from 2
// to 10 height lines, along each of which the height is a cubic. Start reading at [Read]. Then track.go finds and
// checks the tables, geometry.go interprets them, and line.go follows the middle of the paving.
//
// The package was written from a description of the format, with no real file to try. So it checks everything that the
// description implies, and names the offset of whatever does not hold. It reads only version 1 of the format, and it
// drops any banking.
package papyrus

import (
	"bytes"
	"path"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const signature = "KART"

// An archive starts with a 16-bit count, followed by an entry for each file.
const (
	entriesAt = 2
	entrySize = 27

	// These are offsets in an entry.
	entryLengthAt   = 2
	entryNameAt     = 10
	entryPositionAt = 23

	entryNameSize = 13
)

// Is reports whether data looks like a track, or like an archive that holds one.
func Is(data []byte) bool { return hasSignature(data) || tracksInArchive(data) != nil }

func hasSignature(data []byte) bool { return bytes.HasPrefix(data, []byte(signature)) }

// Read reads a track, or the tracks in an archive, and offers each as a route.
func Read(data []byte) (*foreign.File, error) {
	const maxTracks = 16
	if hasSignature(data) {
		route, err := readRoute("", data, 0)
		if err != nil {
			return nil, err
		}
		return &foreign.File{Format: "a Papyrus track", Routes: []foreign.Route{route}}, nil
	}

	file := &foreign.File{Format: "a Papyrus archive"}
	entries := tracksInArchive(data)
	for _, e := range entries[:min(len(entries), maxTracks)] {
		if err := foreign.Bytes(data).Need(e.at, e.size, e.name); err != nil {
			return nil, err
		}
		name := strings.TrimSuffix(e.name, path.Ext(e.name))
		route, err := readRoute(name, data[:e.at+e.size], e.at)
		if err != nil {
			return nil, err
		}
		file.Routes = append(file.Routes, route)
	}
	return file, nil
}

// readRoute reads the track that runs from an offset to the end of data.
func readRoute(name string, data foreign.Bytes, at int) (foreign.Route, error) {
	t, err := readTrack(data, at)
	if err != nil {
		return foreign.Route{}, err
	}
	line, err := t.centreLine()
	if err != nil {
		return foreign.Route{}, err
	}
	line.Name = name
	return foreign.Route{Name: name, Line: func() (*foreign.Line, error) { return line, nil }}, nil
}

// entry locates a file in an archive.
type entry struct {
	name     string
	at, size int
}

// tracksInArchive returns the entries of an archive that name tracks.
// An archive has no signature, so one unprintable name is taken to mean that data is something else.
func tracksInArchive(data foreign.Bytes) []entry {
	if len(data) < entriesAt {
		return nil
	}
	var tracks []entry
	directoryEnd := entriesAt + data.U16(0)*entrySize
	for at := entriesAt; at+entrySize <= min(directoryEnd, len(data)); at += entrySize {
		e := entry{
			name: data.Name(at+entryNameAt, entryNameSize),
			at:   data.I32(at + entryPositionAt),
			size: data.I32(at + entryLengthAt),
		}
		if strings.Contains(e.name, "?") {
			return nil
		}
		if strings.EqualFold(path.Ext(e.name), ".trk") && e.at >= directoryEnd {
			tracks = append(tracks, e)
		}
	}
	return tracks
}
