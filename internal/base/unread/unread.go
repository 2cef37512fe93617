// Package unread knows the formats in which people are likely to bring a circuit, but which cannot be imported.
// It names each, and says what to export instead. The formats are listed in formats.go.
package unread

import (
	"archive/zip"
	"bytes"
	"path"
	"slices"
	"strings"
)

// Format is a format that cannot be imported.
type Format struct {
	// Kind is a phrase, such as "a shapefile".
	Kind string
	// Advice is a clause that says what to do instead.
	Advice string

	// signature recognises the start of a file. It is nil if the content has no sure sign.
	signature func(start []byte) bool
	// member is a pattern for the name of a file within the format's zip archive, or "".
	member string
	// extensions are separated by spaces.
	extensions string
}

// String returns the kind and the advice.
func (f *Format) String() string { return f.Kind + "; " + f.Advice }

// Identify returns the format of a file that no importer recognises, by its content or else by its name, or nil.
// The name does not count for an empty file or a web page, which is what a failed download leaves.
func Identify(name string, data []byte) *Format {
	const webPage = "<!doctype html"
	if format := ByContent(data); format != nil {
		return format
	}
	text := bytes.TrimSpace(data)
	if len(text) == 0 || bytes.EqualFold(text[:min(len(text), len(webPage))], []byte(webPage)) {
		return nil
	}
	return ByName(name)
}

// ByContent returns the format that data certainly has, or nil.
func ByContent(data []byte) *Format {
	const examined = 2048
	start := bytes.TrimPrefix(data[:min(len(data), examined)], []byte("\uFEFF"))
	members := zipMembers(data)
	return find(func(f *Format) bool {
		isMember := func(name string) bool {
			matched, _ := path.Match(f.member, name)
			return matched
		}
		return f.signature != nil && f.signature(start) || f.member != "" && slices.ContainsFunc(members, isMember)
	})
}

// ByName returns the format that a file's extension suggests, or nil.
// It is for a file whose content is unknown, or is too large to read.
func ByName(name string) *Format {
	extension := strings.ToLower(path.Ext(name))
	return find(func(f *Format) bool { return slices.Contains(strings.Fields(f.extensions), extension) })
}

func find(matches func(*Format) bool) *Format {
	if i := slices.IndexFunc(formats, matches); i >= 0 {
		return formats[i]
	}
	return nil
}

// zipMembers returns the names of the files in a zip archive, or nil if data is not a whole one.
func zipMembers(data []byte) []string {
	if !bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return nil
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil
	}
	var names []string
	for _, file := range archive.File {
		names = append(names, file.Name)
	}
	return names
}
