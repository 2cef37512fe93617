// Package survey reads the centre lines of real circuits from tables, GPS logs and maps.
//
// Each format has a file here, with a function that recognises it and one that reads it. A reader only gathers paths,
// which are points as the file has them. Start reading at newFile, which offers each path as a route. When a route is
// chosen, its path is projected into metres (path.go) and cut down to a single lap (lap.go).
//
// A map (GeoJSON, KML, KMZ, or OpenStreetMap's JSON or XML) has its circuit in many lines, among others. Its reader
// fills a roadMap. Start reading at roadMap.file in join.go, which sorts the roads by their tags (tags.go), has package
// ways search them for laps, and gives each lap a name (mapnames.go) and a start line (maplap.go).
//
// Degrees are taken to be in WGS 84, and the points must be in the order in which they are driven. A file may have at
// most 500,000 points and 1,000 paths, or 50,000 lines if it is a map.
package survey

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// These are the limits on a file.
const (
	maxPoints = 500_000
	maxPaths  = 1000
)

var errTooMany = fmt.Errorf("it has more than the limit of %d points or %d lines", maxPoints, maxPaths)

// Decode returns a file's text. It leaves line ends alone, so that offsets in a UTF-8 file stay true.
// If the text is not Unicode, its encoding is guessed. If that guess is wrong, only a name can be spoilt.
func Decode(data []byte) string {
	// Neither decoder can fail, since each replaces what it does not understand.
	data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	text := string(data)
	if utf8.ValidString(text) {
		return text
	}
	if page := codePage(text); page != nil {
		text, _ = page.NewDecoder().String(text)
		return text
	}
	return strings.ToValidUTF8(text, string(utf8.RuneError))
}

// declaredEncoding matches an XML declaration, as far as the name of its encoding.
var declaredEncoding = foreign.Pattern(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']*)`)

// codePage returns the encoding of some text that is not valid UTF-8. That is the one that XML declares, or else
// Windows-1252. It returns nil for UTF-8 with a few stray bytes, and for an encoding with several bytes to a letter.
func codePage(text string) encoding.Encoding {
	plain := strings.NewReplacer("-", "", " ", "", "_", "", "windows", "", "cp", "")
	declared := ""
	if match := declaredEncoding().FindStringSubmatch(text); match != nil {
		declared = plain.Replace(strings.ToLower(match[1]))
	}
	if !slices.Contains([]string{"", "utf8", "ascii", "usascii", "latin1", "iso88591"}, declared) {
		for _, e := range charmap.All {
			if page, ok := e.(*charmap.Charmap); ok && plain.Replace(strings.ToLower(page.String())) == declared {
				return page
			}
		}
		return nil
	}
	var whole, stray int
	for _, c := range text {
		if c == utf8.RuneError {
			stray++
		} else if c >= utf8.RuneSelf {
			whole++
		}
	}
	if whole > stray {
		return nil
	}
	return charmap.Windows1252
}

// newFile offers each path of three or more points as a route.
func newFile(format string, paths []path) (*foreign.File, error) {
	const closedGap = 0.01 // as a share of the lap
	paths = slices.DeleteFunc(paths, func(p path) bool { return len(p.points) < 3 })
	if len(paths) == 0 {
		return nil, errors.New("it has no line of three or more points")
	}
	if len(paths) > maxPaths {
		return nil, errTooMany
	}
	file := &foreign.File{Format: format}
	var laps []int
	for i, p := range paths {
		file.Routes = append(file.Routes, foreign.Route{Name: p.name, Line: p.line})
		if len(paths) == 1 || gapShare(p.inMetres()) < closedGap {
			laps = append(laps, i+1)
		}
	}
	// A circuit often comes with its pit lane. If only one path is a lap, the user need not choose.
	if len(laps) == 1 {
		file.Default = laps[0]
	}
	return file, nil
}
