package survey

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var gpxTag = regexp.MustCompile(`<(\w+:)?gpx[\s>]`)

// IsGPX says whether some text is meant to be.
func IsGPX(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text), "<") && gpxTag.MatchString(text[:min(len(text), 4096)])
}

// Decode gives a file's text with its line ends as they are, so that offsets hold. What
// is not Unicode is taken for Windows' Western code page, which can spoil only a name.
func Decode(data []byte) string {
	data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	text := string(data)
	if !utf8.ValidString(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // which takes any byte
	}
	return text
}

// gpx gathers a file's tracks and routes.
type gpx struct {
	paths     []path
	waypoints path
	title     string
	open      []string // the elements that the reader is in
	current   *path
	points    int
}

// ReadGPX reads the tracks and routes in a file, or failing those its waypoints.
func ReadGPX(text string) (*foreign.File, error) {
	g := &gpx{waypoints: path{onGlobe: true}}
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	decoder.Entity = xml.HTMLEntity
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err == nil {
			err = g.take(token)
		}
		if err != nil {
			return nil, foreign.Errorf(int(decoder.InputOffset()), "%w", err)
		}
	}
	if len(g.paths) == 0 {
		g.paths = []path{g.waypoints}
	}
	for i := range g.paths {
		g.paths[i].name = cmp.Or(g.paths[i].name, g.title)
	}
	return newFile("GPX", g.paths)
}

func (g *gpx) take(token xml.Token) error {
	const deepest = 64
	switch t := token.(type) {
	case xml.StartElement:
		if g.open = append(g.open, t.Name.Local); len(g.open) > deepest {
			return errors.New("its elements are nested too deeply")
		} else if len(g.paths) > mostLines || g.points > mostPoints {
			return errTooMany
		}
		switch t.Name.Local {
		case "trk", "rte":
			g.paths = append(g.paths, path{onGlobe: true})
		case "wpt":
			return g.addPoint(&g.waypoints, t.Attr)
		case "trkpt", "rtept":
			if len(g.paths) == 0 {
				return fmt.Errorf("a %s is outside any track or route", t.Name.Local)
			}
			return g.addPoint(&g.paths[len(g.paths)-1], t.Attr)
		}
	case xml.EndElement:
		g.open = g.open[:len(g.open)-1]
	case xml.CharData:
		switch strings.Join(g.open[max(len(g.open)-2, 0):], " ") {
		case "trk name", "rte name":
			g.paths[len(g.paths)-1].name += string(t)
		case "metadata name", "gpx name":
			g.title += string(t)
		case "trkpt ele", "rtept ele", "wpt ele":
			if x, ok := number(strings.TrimSpace(string(t)), false); ok && len(g.current.points) > 0 {
				g.current.points[len(g.current.points)-1].Height = x
			}
		}
	}
	return nil
}

func (g *gpx) addPoint(to *path, attributes []xml.Attr) error {
	given := map[string]string{}
	for _, a := range attributes {
		given[a.Name.Local] = strings.TrimSpace(a.Value)
	}
	north, hasNorth := number(given["lat"], false)
	east, hasEast := number(given["lon"], false)
	if !hasNorth || !hasEast {
		return fmt.Errorf("a point has lat=%s and lon=%s, which are not both numbers", textfile.Quote(given["lat"]), textfile.Quote(given["lon"]))
	}
	to.points = append(to.points, foreign.Point{At: foreign.Place(east, north), Height: unknownHeight})
	g.current, g.points = to, g.points+1
	return onGlobe(east, north)
}
