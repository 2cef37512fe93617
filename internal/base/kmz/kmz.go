// Package kmz tells a KMZ, which is a zipped map, from other zip archives.
// The importer reads a KMZ whole, so the library must not open one as an archive of tracks.
package kmz

import (
	"archive/zip"
	"bytes"
	"errors"
	"path"
	"slices"
	"strings"
)

// extensions are those of the files that a KMZ holds: documents, and the pictures and models that they show.
var extensions = []string{".kml", ".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".dae", ".xsl"}

// Is reports whether data is a zip archive that holds a KML document and its pictures.
func Is(data []byte) bool { return Document(data) != nil }

// Document returns the main document in a KMZ, or nil if data is not one. That is doc.kml, or the only KML file.
// A zip with no doc.kml is not a KMZ if it has any other kind of file, since that may be a track.
func Document(data []byte) *zip.File {
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return nil
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil
	}
	var documents []*zip.File
	hasOthers := false
	for _, f := range archive.File {
		name := strings.ToLower(f.Name)
		switch {
		case name == "doc.kml":
			return f
		case strings.HasSuffix(name, "/") || strings.HasPrefix(name, "__macosx/"):
		case path.Ext(name) == ".kml":
			documents = append(documents, f)
		case !slices.Contains(extensions, path.Ext(name)):
			hasOthers = true
		}
	}
	if hasOthers || len(documents) != 1 {
		return nil
	}
	return documents[0]
}
