package survey

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/markup"
)

var (
	overpassList = foreign.Pattern(`"elements"\s*:\s*\[\s*(\]|\{)`)
	overpassWord = foreign.Pattern(`"osm3s"|"lat"|"type"\s*:\s*"(node|way|relation)"|(?i:openstreetmap|overpass)`)
)

// IsOverpass reports whether some text looks like the JSON that Overpass and OpenStreetMap's own service return.
func IsOverpass(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text), "{") && overpassList().MatchString(text) &&
		overpassWord().MatchString(text)
}

// IsOSM reports whether some text looks like OpenStreetMap's XML.
func IsOSM(text string) bool { return markup.Root(text) == "osm" }

// osmPosition is a position in either format. Its fields are nil if the file does not give it.
type osmPosition struct {
	Lat *float64 `json:"lat" xml:"lat,attr"`
	Lon *float64 `json:"lon" xml:"lon,attr"`
}

// osmPoint is a point of a way. It may have its own position, or only the number of a node that has one.
type osmPoint struct {
	osmPosition
	Ref int64 `json:"-" xml:"ref,attr"`
}

// osmElement is a node, a way, a relation, or a member of a relation.
type osmElement struct {
	osmPosition
	Type    string       `json:"type" xml:"type,attr"`
	ID      int64        `json:"id" xml:"id,attr"`
	Points  []osmPoint   `json:"geometry" xml:"nd"`
	Members []osmElement `json:"members" xml:"member"`
	// Ref and Role are for a member.
	Ref  int64  `json:"ref" xml:"ref,attr"`
	Role string `json:"role" xml:"role,attr"`

	// These are only in JSON.
	Nodes []int64 `json:"nodes" xml:"-"`
	Tags  tags    `json:"tags" xml:"-"`

	// These are only in XML. An editor keeps what has been deleted, and marks it so.
	Action  string `json:"-" xml:"action,attr"`
	Visible string `json:"-" xml:"visible,attr"`
	TagList []struct {
		Key   string `xml:"k,attr"`
		Value string `xml:"v,attr"`
	} `json:"-" xml:"tag"`
}

// ReadOverpass reads the ways and the circuits in Overpass JSON.
func ReadOverpass(text string) (*foreign.File, error) {
	if strings.Count(text, "{") > 2*maxPoints {
		return nil, errTooManyRoads
	}
	var top struct {
		Elements []osmElement `json:"elements"`
		Remark   string       `json:"remark"`
	}
	if err := json.Unmarshal([]byte(text), &top); err != nil {
		return nil, explainJSONError(text, err)
	}
	for i := range top.Elements {
		e := &top.Elements[i]
		if e.Points != nil {
			continue
		}
		for _, ref := range e.Nodes {
			e.Points = append(e.Points, osmPoint{Ref: ref})
		}
	}
	return readElements("Overpass JSON", top.Elements, top.Remark)
}

// ReadOSM reads the ways and the circuits in OpenStreetMap's XML.
func ReadOSM(text string) (*foreign.File, error) {
	if strings.Count(text, "<") > 4*maxPoints {
		return nil, errTooManyRoads
	}
	var top struct {
		Nodes     []osmElement `xml:"node"`
		Ways      []osmElement `xml:"way"`
		Relations []osmElement `xml:"relation"`
		Remark    string       `xml:"remark"`
	}
	if err := decodeMapXML(text, func(d *xml.Decoder) error { return d.Decode(&top) }); err != nil {
		return nil, err
	}
	elements := slices.Concat(tidy(top.Nodes, "node"), tidy(top.Ways, "way"), tidy(top.Relations, "relation"))
	return readElements("an OpenStreetMap file", elements, top.Remark)
}

// tidy gives elements from XML the type and the tags that they have in JSON, and drops those that are deleted.
func tidy(elements []osmElement, kind string) []osmElement {
	for i := range elements {
		e := &elements[i]
		e.Type = kind
		if e.TagList != nil {
			e.Tags = tags{}
		}
		for _, tag := range e.TagList {
			e.Tags[tag.Key] = tag.Value
		}
	}
	return slices.DeleteFunc(elements, func(e osmElement) bool { return e.Action == "delete" || e.Visible == "false" })
}

// osmReader turns elements into a map.
type osmReader struct {
	roadMap
	nodes map[int64]osmPosition
	ways  []osmWay
	// wayWithID has the index in ways of each way.
	wayWithID map[int64]int
	// missing counts the points of roads whose positions are not in the file.
	missing int
}

// osmWay is a road whose points have not been looked up yet.
type osmWay struct {
	road
	refs []osmPoint
}

// readElements offers the laps among some elements. The remark is the server's, which it adds if a query fails.
func readElements(format string, elements []osmElement, remark string) (*foreign.File, error) {
	r := &osmReader{
		roadMap:   roadMap{isOSM: true, credit: osmCredit},
		nodes:     map[int64]osmPosition{},
		wayWithID: map[int64]int{},
	}
	for i, e := range elements {
		switch {
		case e.Points != nil && e.Type != "way":
			return nil, fmt.Errorf(`element %d has the points of a way, but its type is not "way"`, i+1)
		case e.Type == "node" && e.isKnown():
			r.nodes[e.ID] = e.osmPosition
			r.addMarker(e.place(), "", e.Tags)
		case e.Type == "way":
			r.addWay(e.ID, e.Points, e.Tags)
		}
	}
	for _, e := range elements {
		if e.Type == "relation" && e.Tags.isCircuit() {
			r.addCircuit(e)
		}
	}
	if err := r.placeWays(); err != nil {
		return nil, err
	}
	if r.missing > 0 && len(r.roads) == 0 {
		return nil, errors.New(`its ways have no positions; end the Overpass query with "out geom;"`)
	}
	if r.missing > 0 {
		r.warnings = append(r.warnings, "the file lacks the positions of "+foreign.Count(r.missing, "point")+
			" on its raceways, so some road is missing; export the whole circuit")
	}
	if strings.Contains(remark, "error") {
		r.warnings = append(r.warnings,
			"the server says that its query failed, so the map may not be whole; export it again")
	}
	return r.file(format)
}

func (p osmPosition) isKnown() bool     { return p.Lat != nil && p.Lon != nil }
func (p osmPosition) place() complex128 { return foreign.Place(*p.Lon, *p.Lat) }

// addWay adds a way, and returns it. A query may list a way twice, with more detail in one place than in the other.
func (r *osmReader) addWay(id int64, points []osmPoint, t tags) *osmWay {
	index, exists := r.wayWithID[id]
	if !exists || id == 0 {
		index = len(r.ways)
		r.wayWithID[id] = index
		r.ways = append(r.ways, osmWay{})
	}
	w := &r.ways[index]
	if len(w.refs) == 0 || len(points) > 0 && points[0].isKnown() {
		w.refs = points
	}
	if w.tags == nil {
		w.tags = t
		w.name = t.name()
	}
	return w
}

// addCircuit notes the members of a relation that makes up a circuit.
func (r *osmReader) addCircuit(relation osmElement) {
	const maxCircuits = 32 // for one way
	for _, member := range relation.Members {
		switch member.Type {
		case "node":
			position := cmp.Or(member.osmPosition, r.nodes[member.Ref])
			if position.isKnown() {
				r.addMarker(position.place(), member.Role, nil)
			}
		case "way":
			w := r.addWay(member.Ref, member.Points, nil)
			name := relation.Tags.name()
			if strings.HasPrefix(member.Role, "pit") {
				w.isPitLane = true
			} else if !slices.Contains(w.circuits, name) && len(w.circuits) < maxCircuits {
				w.circuits = append(w.circuits, name)
			}
			if len(w.refs) == 0 {
				r.missing++
			}
		}
	}
}

// placeWays adds a road for each way. A way with a point that has no position is broken in two there.
func (r *osmReader) placeWays() error {
	hasRoads := slices.ContainsFunc(r.ways, func(w osmWay) bool { return w.tags["highway"] != "" })
	for _, w := range r.ways {
		if hasRoads && len(w.tags) == 0 && w.circuits == nil && !w.isPitLane {
			continue // Among tagged roads, a way with no tags is a part of some area's outline.
		}
		width := w.tags.width()
		for _, ref := range w.refs {
			position := cmp.Or(ref.osmPosition, r.nodes[ref.Ref])
			if position.isKnown() {
				if err := checkDegrees(*position.Lon, *position.Lat); err != nil {
					return err
				}
				p := foreign.Point{At: position.place(), Height: unknownHeight, Width: width}
				w.points = append(w.points, p)
				continue
			}
			if w.tags["highway"] == "raceway" || w.circuits != nil || len(r.nodes) == 0 {
				r.missing++
			}
			if err := r.addRoad(w.road); err != nil {
				return err
			}
			w.points = nil
		}
		if err := r.addRoad(w.road); err != nil {
			return err
		}
	}
	return nil
}
