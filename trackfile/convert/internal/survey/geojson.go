package survey

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var geoJSONWord = regexp.MustCompile(`"(coordinates|features|geometry|Feature|FeatureCollection|LineString|Polygon)"`)

// IsGeoJSON reports whether some text looks like GeoJSON.
func IsGeoJSON(text string) bool {
	const sampleSize = 64 << 10
	return strings.HasPrefix(strings.TrimSpace(text), "{") && geoJSONWord.MatchString(text[:min(len(text), sampleSize)])
}

// ReadGeoJSON reads the lines, and the outlines of the polygons, in a GeoJSON file.
func ReadGeoJSON(text string) (*foreign.File, error) {
	var top object
	if err := json.Unmarshal([]byte(text), &top); err != nil {
		return nil, explainJSONError(text, err)
	}
	var r geoJSONReader
	if err := r.readObject(&top, "", 0); err != nil {
		return nil, err
	}
	return newFile("GeoJSON", joinPaths(r.paths))
}

// explainJSONError adds the place in the text to an error from the JSON decoder.
func explainJSONError(text string, err error) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:e.Offset], "\n")
		return foreign.Errorf(int(e.Offset), "the JSON is damaged on line %d: %w", line, err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return foreign.Errorf(int(e.Offset), "%s should not be a JSON %s", cmp.Or(e.Field, "this"), e.Value)
	}
	return err
}

// object is any GeoJSON object: a geometry, a feature, or a collection of either.
type object struct {
	Type                 string
	Name                 json.RawMessage
	Properties           map[string]json.RawMessage
	Features, Geometries []object
	Geometry             *object
	Coordinates          json.RawMessage
}

// lineString is a list of positions. Each is a longitude, a latitude and perhaps a height.
type lineString = [][]float64

// lines returns the lines of a geometry. For a polygon that is the outline, without any holes.
func (o *object) lines() (lines []lineString, err error) {
	outline := func(rings []lineString) []lineString { return rings[:min(len(rings), 1)] }
	switch strings.ToLower(o.Type) {
	case "linestring":
		lines = make([]lineString, 1)
		err = json.Unmarshal(o.Coordinates, &lines[0])
	case "multilinestring":
		err = json.Unmarshal(o.Coordinates, &lines)
	case "polygon":
		err = json.Unmarshal(o.Coordinates, &lines)
		lines = outline(lines)
	case "multipolygon":
		var polygons [][]lineString
		err = json.Unmarshal(o.Coordinates, &polygons)
		for _, rings := range polygons {
			lines = append(lines, outline(rings)...)
		}
	}
	return lines, err
}

// property returns the text of a property, whatever the case of its name, or "" if there is none.
func (o *object) property(name string) string {
	for _, key := range slices.Sorted(maps.Keys(o.Properties)) {
		if strings.EqualFold(key, name) {
			return jsonText(o.Properties[key])
		}
	}
	return ""
}

// jsonText returns a JSON string's value, or an unsigned number as it is written. It returns "" for anything else.
func jsonText(raw json.RawMessage) string {
	var text string
	if json.Unmarshal(raw, &text) != nil && len(raw) > 0 && raw[0] >= '0' && raw[0] <= '9' {
		return string(raw)
	}
	return text
}

// geoJSONReader gathers the paths in a tree of objects.
type geoJSONReader struct {
	paths      []path
	pointCount int
}

// readObject adds the paths in an object and in its children.
// The name and the width are its parent's, which the object inherits unless it has its own.
func (r *geoJSONReader) readObject(o *object, name string, width float64) error {
	name = cmp.Or(o.property("name"), o.property("title"), jsonText(o.Name), name)
	if own, err := strconv.ParseFloat(o.property("width"), 64); err == nil {
		width = own
	}
	children := slices.Concat(o.Features, o.Geometries)
	if o.Geometry != nil {
		children = append(children, *o.Geometry)
	}
	for i := range children {
		if err := r.readObject(&children[i], name, width); err != nil {
			return err
		}
	}

	lines, err := o.lines()
	if err != nil {
		return fmt.Errorf("the coordinates of a %s are not lists of numbers, nested as they should be", o.Type)
	}
	for _, line := range lines {
		r.pointCount += len(line)
		if r.pointCount > maxPoints || len(r.paths) == maxPaths {
			return errTooMany
		}
		points, err := readPositions(line, o.Type, width)
		if err != nil {
			return err
		}
		r.paths = append(r.paths, path{name: name, points: points, inDegrees: true})
	}
	return nil
}

// readPositions returns a point for each position in a line. The type of the line's geometry is for messages.
func readPositions(line lineString, geometry string, width float64) ([]foreign.Point, error) {
	var points []foreign.Point
	for i, position := range line {
		if len(position) < 2 {
			return nil, fmt.Errorf("position %d of a %s lacks a longitude or a latitude", i+1, geometry)
		}
		if err := checkDegrees(position[0], position[1]); err != nil {
			return nil, fmt.Errorf("position %d of a %s: %w", i+1, geometry, err)
		}
		p := foreign.Point{At: foreign.Place(position[0], position[1]), Height: unknownHeight, Width: width}
		if len(position) > 2 {
			p.Height = position[2]
		}
		points = append(points, p)
	}
	return points, nil
}
