package survey

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var geoJSONWord = foreign.Pattern(`"(coordinates|features|geometry|Feature|FeatureCollection|LineString|Polygon)"`)

// IsGeoJSON reports whether some text looks like GeoJSON.
func IsGeoJSON(text string) bool {
	const sampleSize = 64 << 10
	sample := text[:min(len(text), sampleSize)]
	return strings.HasPrefix(strings.TrimSpace(text), "{") && geoJSONWord().MatchString(sample)
}

// ReadGeoJSON reads the lines, and the outlines of the polygons, in a GeoJSON file.
func ReadGeoJSON(text string) (*foreign.File, error) {
	var top object
	if err := json.Unmarshal([]byte(text), &top); err != nil {
		return nil, explainJSONError(text, err)
	}
	var r geoJSONReader
	if err := r.readObject(&top, inherited{}); err != nil {
		return nil, err
	}
	if strings.Contains(strings.ToLower(jsonText(top.Copyright)), "openstreetmap") {
		r.credit = osmCredit
	}
	return r.file("GeoJSON")
}

// explainJSONError adds the place in the text to an error from the JSON decoder.
func explainJSONError(text string, err error) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + strings.Count(text[:e.Offset], "\n")
		return foreign.Errorf(int(e.Offset), "the JSON is damaged on line %d: %w", line, err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		field := strings.ReplaceAll(e.Field, "osmPosition.", "") // That is our name, and is not in the file.
		return foreign.Errorf(int(e.Offset), "%s should not be a JSON %s", cmp.Or(field, "this"), e.Value)
	}
	return err
}

// object is any GeoJSON object: a geometry, a feature, or a collection of either.
//
// The decoder gives a member to the field with exactly its name, or else to the first whose name differs only in case.
// So the first fields catch a foreign member such as "Type", which would otherwise spoil the real one.
type object struct {
	OtherType        json.RawMessage `json:"Type"`
	OtherProperties  json.RawMessage `json:"Properties"`
	OtherFeatures    json.RawMessage `json:"Features"`
	OtherGeometries  json.RawMessage `json:"Geometries"`
	OtherGeometry    json.RawMessage `json:"Geometry"`
	OtherCoordinates json.RawMessage `json:"Coordinates"`

	Type        string                     `json:"type"`
	Properties  map[string]json.RawMessage `json:"properties"`
	Features    []object                   `json:"features"`
	Geometries  []object                   `json:"geometries"`
	Geometry    *object                    `json:"geometry"`
	Coordinates json.RawMessage            `json:"coordinates"`
	ID          json.RawMessage            `json:"id"`
	Name        json.RawMessage            `json:"name"`
	Copyright   json.RawMessage            `json:"copyright"`
}

// useOtherCases fills each missing member from one whose name is in another case, since some programs write them so.
func (o *object) useOtherCases() {
	o.Type = cmp.Or(o.Type, jsonText(o.OtherType))
	if o.Coordinates == nil {
		o.Coordinates = o.OtherCoordinates
	}
	if o.Properties == nil {
		o.Properties = decodeIfFits[map[string]json.RawMessage](o.OtherProperties)
	}
	if o.Features == nil {
		o.Features = decodeIfFits[[]object](o.OtherFeatures)
	}
	if o.Geometries == nil {
		o.Geometries = decodeIfFits[[]object](o.OtherGeometries)
	}
	if o.Geometry == nil {
		o.Geometry = decodeIfFits[*object](o.OtherGeometry)
	}
}

// decodeIfFits returns the value of some JSON, or the zero value if the JSON is missing or is of another type.
func decodeIfFits[T any](raw json.RawMessage) (value T) {
	if raw == nil || json.Unmarshal(raw, &value) != nil {
		return *new(T)
	}
	return value
}

// lineString is a list of positions. Each is a longitude, a latitude and perhaps a height.
type lineString = [][]coordinate

// coordinate is a number in a position. It is NaN for a null, which the decoder would otherwise leave as 0.
type coordinate float64

// UnmarshalJSON reads a number or a null.
func (c *coordinate) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*c = coordinate(math.NaN())
		return nil
	}
	number, err := strconv.ParseFloat(string(data), 64)
	*c = coordinate(number)
	return err
}

func (c coordinate) isNull() bool { return math.IsNaN(float64(c)) }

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

// tags returns an object's properties as text, with their names in lower case.
// Some converters put a map's tags in a property of their own, and those are included.
func (o *object) tags() tags {
	t := tags{}
	for _, properties := range []map[string]json.RawMessage{
		o.Properties, decodeIfFits[map[string]json.RawMessage](o.Properties["tags"]),
	} {
		for _, key := range slices.Sorted(maps.Keys(properties)) {
			lower := strings.ToLower(key)
			t[lower] = cmp.Or(t[lower], jsonText(properties[key]))
		}
	}
	return t
}

// jsonText returns a JSON string's value, or a number or "true" as it is written. It returns "" for anything else.
func jsonText(raw json.RawMessage) string {
	var text string
	if json.Unmarshal(raw, &text) != nil && len(raw) > 0 && strings.ContainsRune("-0123456789t", rune(raw[0])) {
		return string(raw)
	}
	return text
}

// geoJSONReader gathers the lines in a tree of objects.
type geoJSONReader struct{ roadMap }

// inherited is what an object takes from its parent, unless it has its own.
type inherited struct {
	name  string
	width float64
	tags  tags
	depth int
}

// osmID matches the identifier that a feature has when it was exported from OpenStreetMap.
var osmID = foreign.Pattern(`^(way|relation)/\d+$`)

// readObject adds the lines in an object and in its children.
func (r *geoJSONReader) readObject(o *object, from inherited) error {
	const maxDepth = 16
	from.depth++
	if from.depth > maxDepth {
		return errors.New("its objects are nested too deeply")
	}
	o.useOtherCases()
	own := o.tags()
	from.name = cmp.Or(own.name(), own["title"], jsonText(o.Name), from.name)
	from.width = cmp.Or(own.width(), from.width)
	if len(own) > 0 {
		from.tags = own
	}
	if osmID().MatchString(cmp.Or(own["@id"], jsonText(o.ID))) || own["osm_id"] != "" || own["highway"] == "raceway" {
		r.credit = osmCredit
	}

	children := slices.Concat(o.Features, o.Geometries)
	if o.Geometry != nil {
		children = append(children, *o.Geometry)
	}
	for i := range children {
		if err := r.readObject(&children[i], from); err != nil {
			return err
		}
	}
	return r.readGeometry(o, from)
}

// readGeometry adds the lines of a geometry, or the start line that a point marks.
func (r *geoJSONReader) readGeometry(o *object, from inherited) error {
	if strings.EqualFold(o.Type, "point") {
		if position := decodeIfFits[[]float64](o.Coordinates); len(position) >= 2 {
			r.addMarker(foreign.Place(position[0], position[1]), from.name, from.tags)
		}
		return nil
	}
	lines, err := o.lines()
	if err != nil {
		return fmt.Errorf("the coordinates of a %s are not lists of numbers, nested as they should be", o.Type)
	}
	for _, line := range lines {
		points, err := readPositions(line, o.Type, from.width)
		if err != nil {
			return err
		}
		if err := r.addRoad(road{path: path{name: from.name, points: points}, tags: from.tags}); err != nil {
			return err
		}
	}
	return nil
}

// readPositions returns a point for each position in a line. The type of the line's geometry is for messages.
func readPositions(line lineString, geometry string, width float64) ([]foreign.Point, error) {
	var points []foreign.Point
	for i, position := range line {
		if len(position) < 2 || position[0].isNull() || position[1].isNull() {
			return nil, fmt.Errorf("position %d of a %s lacks a longitude or a latitude", i+1, geometry)
		}
		longitude, latitude := float64(position[0]), float64(position[1])
		if err := checkDegrees(longitude, latitude); err != nil {
			return nil, fmt.Errorf("position %d of a %s: %w", i+1, geometry, err)
		}
		p := foreign.Point{At: foreign.Place(longitude, latitude), Height: unknownHeight, Width: width}
		if len(position) > 2 && !position[2].isNull() {
			p.Height = float64(position[2])
		}
		points = append(points, p)
	}
	return points, nil
}
