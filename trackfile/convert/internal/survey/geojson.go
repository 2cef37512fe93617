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

// object is any GeoJSON object.
type object struct {
	Type                 string
	Name                 json.RawMessage
	Properties           map[string]json.RawMessage
	Features, Geometries []object
	Geometry             *object
	Coordinates          json.RawMessage
}

var geoJSONKey = regexp.MustCompile(`"(coordinates|features|geometry|Feature|FeatureCollection|LineString|Polygon)"`)

// IsGeoJSON says whether some text is meant to be.
func IsGeoJSON(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text), "{") && geoJSONKey.MatchString(text[:min(len(text), 64<<10)])
}

// ReadGeoJSON reads the lines and polygons' outlines in a file.
func ReadGeoJSON(text string) (*foreign.File, error) {
	var top object
	err := json.Unmarshal([]byte(text), &top)
	if syntax, kind := new(json.SyntaxError), new(json.UnmarshalTypeError); errors.As(err, &syntax) {
		return nil, foreign.Errorf(int(syntax.Offset), "the JSON is damaged on line %d: %w", 1+strings.Count(text[:syntax.Offset], "\n"), err)
	} else if errors.As(err, &kind) {
		return nil, foreign.Errorf(int(kind.Offset), "%s should not be a JSON %s", cmp.Or(kind.Field, "this"), kind.Value)
	} else if err != nil {
		return nil, err
	}
	var g gatherer
	if err := g.add(&top, "", 0); err != nil {
		return nil, err
	}
	return newFile("GeoJSON", joinPaths(g.paths))
}

type gatherer struct {
	paths  []path
	points int
}

// text reads a string, or a number as it is written.
func text(raw json.RawMessage) (s string) {
	if json.Unmarshal(raw, &s) != nil && len(raw) > 0 && raw[0] >= '0' && raw[0] <= '9' {
		return string(raw)
	}
	return s
}

func (o *object) property(name string) string {
	for _, key := range slices.Sorted(maps.Keys(o.Properties)) {
		if strings.EqualFold(key, name) {
			return text(o.Properties[key])
		}
	}
	return ""
}

func (g *gatherer) add(o *object, name string, width float64) error {
	name = cmp.Or(o.property("name"), o.property("title"), text(o.Name), name)
	if given, err := strconv.ParseFloat(o.property("width"), 64); err == nil {
		width = given
	}
	inside := slices.Concat(o.Features, o.Geometries)
	if o.Geometry != nil {
		inside = append(inside, *o.Geometry)
	}
	for i := range inside {
		if err := g.add(&inside[i], name, width); err != nil {
			return err
		}
	}
	lines, err := o.lines()
	if err != nil {
		return fmt.Errorf("the coordinates of a %s are not lists of numbers, nested as they should be", o.Type)
	}
	for _, line := range lines {
		if g.points += len(line); g.points > mostPoints || len(g.paths) == mostLines {
			return errTooMany
		}
		p := path{name: name, onGlobe: true}
		for i, position := range line {
			if len(position) < 2 {
				return fmt.Errorf("position %d of a %s lacks a longitude or a latitude", i+1, o.Type)
			} else if err := onGlobe(position[0], position[1]); err != nil {
				return fmt.Errorf("position %d of a %s: %w", i+1, o.Type, err)
			}
			p.points = append(p.points, foreign.Point{At: foreign.Place(position[0], position[1]), Height: append(position, unknownHeight)[2], Width: width})
		}
		g.paths = append(g.paths, p)
	}
	return nil
}

func (o *object) lines() (lines [][][]float64, err error) {
	switch strings.ToLower(o.Type) {
	case "linestring":
		lines = make([][][]float64, 1)
		err = json.Unmarshal(o.Coordinates, &lines[0])
	case "multilinestring":
		err = json.Unmarshal(o.Coordinates, &lines)
	case "polygon":
		err = json.Unmarshal(o.Coordinates, &lines)
		lines = lines[:min(len(lines), 1)]
	case "multipolygon":
		var polygons [][][][]float64
		err = json.Unmarshal(o.Coordinates, &polygons)
		for _, rings := range polygons {
			lines = append(lines, rings[:min(len(rings), 1)]...)
		}
	}
	return lines, err
}

// joinPaths joins open paths that follow on from one another, as a map's ways do.
// At a fork it takes one that keeps the name, or else the first that is not the pit lane.
func joinPaths(paths []path) []path {
	paths = slices.DeleteFunc(paths, func(p path) bool { return len(p.points) < 2 })
	end := func(p path) complex128 { return p.points[len(p.points)-1].At }
	for i := 0; i < len(paths); i++ {
		for p := &paths[i]; end(*p) != p.points[0].At && !isPitLane(*p); p = &paths[i] {
			best := -1
			for j, q := range paths {
				if j != i && q.points[0].At == end(*p) && q.points[0].At != end(q) && !isPitLane(q) && (best < 0 || q.name == p.name && paths[best].name != p.name) {
					best = j
				}
			}
			if best < 0 {
				break
			}
			p.points = append(p.points, paths[best].points[1:]...)
			if paths = slices.Delete(paths, best, best+1); best < i {
				i--
			}
		}
	}
	return paths
}

var pitLane = regexp.MustCompile(`(?i)\bpit ?lane\b`)

func isPitLane(p path) bool { return pitLane.MatchString(p.name) }
