package convert

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/kmz"
	"github.com/revs-emu/revs/internal/base/unread"
	"github.com/revs-emu/revs/trackfile/convert/internal/c64"
	"github.com/revs-emu/revs/trackfile/convert/internal/drawing"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/gta"
	"github.com/revs-emu/revs/trackfile/convert/internal/papyrus"
	"github.com/revs-emu/revs/trackfile/convert/internal/stunts"
	"github.com/revs-emu/revs/trackfile/convert/internal/survey"
)

const maxFileSize = 32 << 20

// File is an open file in a format that can be imported. It must be used by one goroutine at a time.
type File struct {
	name     string
	contents *foreign.File
}

// Recognise reports whether data looks like a format that can be imported. [Open] may still find it damaged.
func Recognise(data []byte) bool { return readerFor(data) != nil }

// Open reads a file, whose format it recognises by content.
// The name is used in messages, and to name a circuit that has no name of its own.
func Open(name string, data []byte) (*File, error) {
	if len(data) > maxFileSize && len(data) > sizeLimit(data) {
		return nil, fmt.Errorf("%s has more than the limit of %d MiB for an import", name, sizeLimit(data)>>20)
	}
	read := readerFor(data)
	if read == nil {
		return nil, fmt.Errorf("%s: %w", name, whyUnrecognised(name, data))
	}
	contents, err := read(data)
	if err != nil {
		if format := unread.ByName(name); format != nil {
			return nil, fmt.Errorf("%s: %w; by its name it is %v", name, err, format)
		}
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &File{name: name, contents: contents}, nil
}

// reader reads one format.
type reader func(data []byte) (*foreign.File, error)

// readerFor returns the reader for the format of data, or nil if the format is unknown.
// Formats that have signatures are tried before those that must be guessed at.
func readerFor(data []byte) reader {
	const sampleSize = 128 << 10
	text := survey.Decode(data[:min(len(data), sampleSize)])
	isBinary := strings.Contains(text, "\x00")
	switch {
	case kmz.Is(data):
		return survey.ReadKMZ
	case gta.Is(data):
		return gta.Read
	case c64.Is(data):
		return c64.Read
	case papyrus.Is(data):
		return papyrus.Read
	case unread.ByContent(data) != nil:
		return nil // Some of these could be taken for a table or a map.
	case drawing.Is(text):
		return textReader(drawing.Read)
	case isBinary && stunts.Is(data):
		return stunts.Read
	case survey.IsOverpass(text):
		return textReader(survey.ReadOverpass)
	case survey.IsOSM(text):
		return textReader(survey.ReadOSM)
	case survey.IsKML(text):
		return textReader(survey.ReadKML)
	case survey.IsGeoJSON(text):
		return textReader(survey.ReadGeoJSON)
	case survey.IsGPX(text):
		return logReader(survey.ReadGPX)
	case survey.IsVBO(text):
		return logReader(survey.ReadVBO)
	case survey.IsNMEA(text):
		return logReader(survey.ReadNMEA)
	case isTable(text):
		return logReader(readTable)
	}
	return nil
}

// textReader returns a reader that decodes a file's text and passes it to read.
func textReader(read func(text string) (*foreign.File, error)) reader {
	return func(data []byte) (*foreign.File, error) { return read(survey.Decode(data)) }
}

// minSizes has the least size of a whole file, by extension, for the formats that have no signature.
// Such a file may not be recognised once it has been cut short.
var minSizes = map[string]int{".trk": 1802, ".rpl": 1828, ".d64": 174848}

// whyUnrecognised returns the error for a file that no reader recognises.
func whyUnrecognised(name string, data []byte) error {
	if format := unread.Identify(name, data); format != nil {
		return fmt.Errorf("it cannot be imported, since it is %v", format)
	}
	minSize := minSizes[strings.ToLower(filepath.Ext(name))]
	kind, known := media.Describe(data)
	if len(data) < minSize && (!known || bytes.Contains(data, []byte{0})) {
		return foreign.Errorf(len(data),
			"the file ends, and one of its kind has at least %d bytes; it may have been cut short", minSize)
	}
	return foreign.Errorf(0, "it is %s, and not CSV, GPX, VBO, NMEA, GeoJSON, OSM, KML or SVG, "+
		"nor from Stunts, Papyrus, Grand Theft Auto or a Commodore 64", kind)
}
