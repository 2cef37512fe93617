// Package c64 reads Commodore 64 tape archives and disc images, and the Revs+ tracks in them.
//
// Start reading at [Read], which lists an image's files and searches each of them for tracks. A T64 is a simple archive
// (tape.go). A D64 is a disc's sectors in order, and a G64 is the raw bits of each disc track, which gcr.go decodes
// into sectors. Both then go through the same filing system (disc.go). A Revs+ track is laid out much as a BBC Micro
// track is (revs.go), but its code cannot run here, so road.go works out the curves that the code would make.
//
// The package cannot read recordings of tapes (TAP), nor find tracks in a compressed program. The containers are tested
// on real images. No image of Revs+ was at hand, so the tracks are tested only on images made from BBC Micro tracks.
package c64

import (
	"errors"
	"fmt"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	fileNameSize = 16
	maxFiles     = 300
	maxRoutes    = 16
)

// Is reports whether data looks like a T64, G64 or D64 image, or like a loose file that has tracks in it.
func Is(data []byte) bool {
	if isT64(data) || isG64(data) || isD64(data) {
		return true
	}
	return len(data) <= memorySize && findTracks(data) != nil
}

// memorySize is the size of the machine's memory, which no program can exceed.
const memorySize = 1 << 16

// directory is what an image holds.
type directory struct {
	title string
	files []foreign.Member
}

// Read lists the files in an image, and offers each track in them as a route.
// If the directory is damaged, Read carries on with any files that it could still list.
func Read(data []byte) (*foreign.File, error) {
	format, dir, dirErr := readImage(data)
	if dirErr != nil && len(dir.files) == 0 {
		return nil, dirErr
	}
	file := &foreign.File{Format: format, Members: dir.files}
	if dir.title != "" {
		file.About = fmt.Sprintf("It is called %q. ", dir.title)
	}
	if dirErr != nil {
		file.About += fmt.Sprintf("Some files may be missing: %v.", dirErr)
	}

	var tracks []trackImage
	if format == looseFile {
		tracks = findTracks(data)
	}
	for _, m := range dir.files {
		tracks = append(tracks, findTracks(m.Data)...)
	}
	file.Routes = distinctRoutes(tracks)

	noTrack := fmt.Errorf("no Revs+ track is in its %s (a compressed copy would hide them); "+
		"--list shows them, and --extract takes them out", foreign.Count(len(dir.files), "file"))
	file.WhyNoRoute = errors.Join(noTrack, firstDamage(dirErr, dir.files))
	return file, nil
}

// looseFile is the format of a file that is not an image.
const looseFile = "a Commodore 64 file"

// readImage returns the format of data, and its directory if it is an image.
// When it returns an error, the directory has whatever was read before that.
func readImage(data []byte) (format string, dir directory, err error) {
	switch {
	case isT64(data):
		dir, err = readT64(data)
		return "a Commodore 64 T64 archive", dir, err
	case isG64(data):
		d, err := readG64(data)
		if err == nil {
			dir, err = d.directory()
		}
		return "a Commodore 64 G64 disc image", dir, err
	case isD64(data):
		dir, err = readD64(data).directory()
		return "a Commodore 64 D64 disc image", dir, err
	}
	return looseFile, directory{}, nil
}

// distinctRoutes returns a route for each different track, up to maxRoutes of them.
func distinctRoutes(tracks []trackImage) []foreign.Route {
	var routes []foreign.Route
	seen := map[string]bool{}
	for _, m := range tracks {
		if !seen[string(m)] && len(routes) < maxRoutes {
			seen[string(m)] = true
			routes = append(routes, foreign.Route{Name: m.name(), Line: m.line})
		}
	}
	return routes
}

// firstDamage returns the directory's error if it has one, or else that of the first damaged file, or else nil.
func firstDamage(dirErr error, files []foreign.Member) error {
	if dirErr != nil {
		return dirErr
	}
	for _, m := range files {
		if m.Damage != nil {
			return fmt.Errorf("%s is damaged: %w", m.Name, m.Damage)
		}
	}
	return nil
}
