package survey

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// IsGPX reports whether some text looks like GPX.
func IsGPX(text string) bool {
	const maxTags = 20 // An exporter may wrap the gpx element in others.
	if !strings.HasPrefix(strings.TrimSpace(text), "<") {
		return false
	}
	scanner := tagScanner{text: text}
	for range maxTags {
		if t, _ := scanner.next(); t.name == "gpx" {
			return true
		}
	}
	return false
}

// ReadGPX reads the tracks and routes in a GPX file. If there are none, it reads the waypoints as one path.
// It reads whatever is whole in a file that is damaged.
func ReadGPX(text string) (*foreign.File, error) {
	r := &gpxReader{tagScanner: tagScanner{text: text}, waypoints: path{inDegrees: true}}
	for t, ok := r.next(); ok; t, ok = r.next() {
		if t.isEnd {
			r.endElement(t)
		} else if err := r.startElement(t); err != nil {
			return nil, foreign.Errorf(t.start, "%w", err)
		}
	}
	var said remarks
	if len(r.open) > 0 {
		said.warnf("the file is cut short at byte %d, and was read as far as that", len(text))
	}
	if err := r.report(&said, "point", r.pointCount); err != nil {
		return nil, err
	}
	if len(r.paths) == 0 {
		r.paths = []path{r.waypoints}
	}
	for i := range r.paths {
		r.paths[i].name = strings.Clone(cmp.Or(r.paths[i].name, r.title))
	}
	return newLog("GPX", r.paths, said)
}

// gpxReader gathers the paths in a stream of XML tags.
type gpxReader struct {
	tagScanner
	paths      []path // the tracks and routes
	waypoints  path
	title      string
	pointCount int
	losses

	open    []tag // the start tags of the elements that the reader is inside, outermost first
	current *path // the path whose last point is being read, or nil if the point was dropped
}

// innermost returns the index in open of the innermost element that has a name, or -1.
func (r *gpxReader) innermost(name string) int {
	for i := len(r.open) - 1; i >= 0; i-- {
		if r.open[i].name == name {
			return i
		}
	}
	return -1
}

func (r *gpxReader) startElement(t tag) error {
	const maxDepth = 64
	isPoint := t.name == "trkpt" || t.name == "rtept" || t.name == "wpt"
	// Extensions may hold elements of any name. But a point in them that follows on from a point shows that
	// the end tags between the two have been lost.
	if at := r.innermost(t.name); isPoint && at >= 0 && strings.HasPrefix(r.text[t.start+1:], t.name) {
		r.open = r.open[:at]
	}
	isExtension := r.innermost("extensions") >= 0
	if !t.isEmpty {
		r.open = append(r.open, t)
	}
	switch {
	case len(r.open) > maxDepth:
		return errors.New("its elements are nested too deeply")
	case len(r.paths) > maxPaths || r.pointCount > maxPoints:
		return errTooMany
	case isExtension:
	case t.name == "trk" || t.name == "rte":
		r.paths = append(r.paths, path{inDegrees: true})
		if len(r.paths) == 1 {
			r.paths[0].points = roomForPoints(r.text, "<trkpt")
		}
		r.current = nil
	case t.name == "wpt":
		r.addPoint(&r.waypoints, t)
	case isPoint && len(r.paths) == 0:
		return fmt.Errorf("a %s is outside any track or route", t.name)
	case isPoint:
		r.addPoint(&r.paths[len(r.paths)-1], t)
	}
	return nil
}

// endElement closes an element, and any inside it that have lost their end tags. It keeps a name or a height.
func (r *gpxReader) endElement(t tag) {
	at := r.innermost(t.name)
	if at < 0 {
		return
	}
	content := r.text[r.open[at].end:t.start]
	r.open = r.open[:at]
	if at == 0 || !slices.Contains([]string{"name", "ele", "fix"}, t.name) || r.innermost("extensions") >= 0 {
		return
	}
	switch parent := r.open[at-1].name; {
	case t.name == "name" && (parent == "trk" || parent == "rte") && len(r.paths) > 0:
		r.paths[len(r.paths)-1].name += xmlText(content)
	case t.name == "name" && (parent == "metadata" || parent == "gpx"):
		r.title += xmlText(content)
	case r.current != nil && (parent == "trkpt" || parent == "rtept" || parent == "wpt"):
		r.describePoint(t.name, strings.TrimSpace(xmlText(content)))
	}
}

// describePoint applies an element inside a point to that point.
func (r *gpxReader) describePoint(element, text string) {
	last := len(r.current.points) - 1
	switch {
	case element == "ele":
		if metres, ok := parseNumber(text, false); ok {
			r.current.points[last].Height = metres
		}
	case element == "fix" && text == "none":
		r.current.points = r.current.points[:last]
		r.current = nil
		r.noFix++
	}
}

// addPoint adds a point to a path, from the attributes of the point's element.
func (r *gpxReader) addPoint(to *path, t tag) {
	r.current = nil
	latText, lonText := t.attribute("lat"), t.attribute("lon")
	if isBlank(latText) && isBlank(lonText) {
		r.noFix++
		return
	}
	lat, hasLat := parseNumber(latText, false)
	lon, hasLon := parseNumber(lonText, false)
	err := checkDegrees(lon, lat)
	if !hasLat || !hasLon {
		err = fmt.Errorf("a point has lat=%s and lon=%s, which are not both numbers",
			textfile.Quote(latText), textfile.Quote(lonText))
	}
	if err != nil {
		r.addDamage(foreign.Errorf(t.start, "%w", err))
		return
	}
	to.points = append(to.points, foreign.Point{At: foreign.Place(lon, lat), Height: unknownHeight})
	r.current = to
	r.pointCount++
}
