package survey

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var gpxTag = regexp.MustCompile(`<(\w+:)?gpx[\s>]`)

// IsGPX reports whether some text looks like GPX.
func IsGPX(text string) bool {
	const sampleSize = 4096
	return strings.HasPrefix(strings.TrimSpace(text), "<") && gpxTag.MatchString(text[:min(len(text), sampleSize)])
}

// ReadGPX reads the tracks and routes in a GPX file. If there are none, it reads the waypoints as one path.
func ReadGPX(text string) (*foreign.File, error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	// The text is UTF-8 by now, whatever encoding it declares.
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	decoder.Entity = xml.HTMLEntity

	r := &gpxReader{waypoints: path{inDegrees: true}}
	if err := r.readAll(decoder); err != nil {
		return nil, foreign.Errorf(int(decoder.InputOffset()), "%w", err)
	}
	if len(r.paths) == 0 {
		r.paths = []path{r.waypoints}
	}
	for i := range r.paths {
		r.paths[i].name = cmp.Or(r.paths[i].name, r.title)
	}
	return newFile("GPX", r.paths)
}

// gpxReader gathers the paths in a stream of XML tokens.
type gpxReader struct {
	paths      []path // the tracks and routes
	waypoints  path
	title      string
	pointCount int

	open    []string // the names of the elements that the reader is inside, outermost first
	current *path    // the path to which the latest point was added
}

func (r *gpxReader) readAll(decoder *xml.Decoder) error {
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if err := r.startElement(t); err != nil {
				return err
			}
		case xml.EndElement:
			r.open = r.open[:len(r.open)-1]
		case xml.CharData:
			r.readText(string(t))
		}
	}
}

func (r *gpxReader) startElement(e xml.StartElement) error {
	const maxDepth = 64
	r.open = append(r.open, e.Name.Local)
	if len(r.open) > maxDepth {
		return errors.New("its elements are nested too deeply")
	}
	if len(r.paths) > maxPaths || r.pointCount > maxPoints {
		return errTooMany
	}
	switch e.Name.Local {
	case "trk", "rte":
		r.paths = append(r.paths, path{inDegrees: true})
	case "wpt":
		return r.addPoint(&r.waypoints, e.Attr)
	case "trkpt", "rtept":
		if len(r.paths) == 0 {
			return fmt.Errorf("a %s is outside any track or route", e.Name.Local)
		}
		return r.addPoint(&r.paths[len(r.paths)-1], e.Attr)
	}
	return nil
}

// readText keeps a name or a height. The two innermost elements say which the text is, if it is either.
func (r *gpxReader) readText(text string) {
	innermost := r.open[max(len(r.open)-2, 0):]
	switch strings.Join(innermost, " ") {
	case "trk name", "rte name":
		r.paths[len(r.paths)-1].name += text
	case "metadata name", "gpx name":
		r.title += text
	case "trkpt ele", "rtept ele", "wpt ele":
		if metres, ok := parseNumber(strings.TrimSpace(text), false); ok && len(r.current.points) > 0 {
			r.current.points[len(r.current.points)-1].Height = metres
		}
	}
}

// addPoint adds a point to a path, from the attributes of the point's element.
func (r *gpxReader) addPoint(to *path, attributes []xml.Attr) error {
	values := map[string]string{}
	for _, a := range attributes {
		values[a.Name.Local] = strings.TrimSpace(a.Value)
	}
	lat, hasLat := parseNumber(values["lat"], false)
	lon, hasLon := parseNumber(values["lon"], false)
	if !hasLat || !hasLon {
		return fmt.Errorf("a point has lat=%s and lon=%s, which are not both numbers",
			textfile.Quote(values["lat"]), textfile.Quote(values["lon"]))
	}
	to.points = append(to.points, foreign.Point{At: foreign.Place(lon, lat), Height: unknownHeight})
	r.current = to
	r.pointCount++
	return checkDegrees(lon, lat)
}
