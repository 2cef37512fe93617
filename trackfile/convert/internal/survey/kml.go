package survey

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/markup"
)

// IsKML reports whether some text looks like KML.
func IsKML(text string) bool { return markup.Root(text) == "kml" }

// ReadKML reads the lines, the outlines of the polygons, and the logs in a KML file.
func ReadKML(text string) (*foreign.File, error) { return readKML("KML", text) }

func readKML(format, text string) (*foreign.File, error) {
	r := &kmlReader{roadMap: roadMap{mayBeLog: true}}
	if err := decodeMapXML(text, r.readAll); err != nil {
		return nil, err
	}
	if len(r.roads) == 0 && r.hasLink {
		return nil, errors.New("it has only a link to a map elsewhere; export the map again with its data in the file")
	}
	if strings.Contains(text, "openstreetmap.org") || r.hasMapTags() {
		r.credit = osmCredit
	}
	if r.hasLog {
		// A log's laps cross one another, but that makes no junctions.
		return newLog(format, r.paths(), remarks{warnings: r.warnings})
	}
	r.movesStart = len(r.starts) > 0
	return r.file(format)
}

// kmlReader gathers the placemarks in a stream of XML tokens.
type kmlReader struct {
	roadMap
	hasLink, hasLog bool
}

// placemark is a named thing on the map.
type placemark struct {
	Name string `xml:"name"`
	Data []struct {
		Name  string `xml:"name,attr"`
		Value string `xml:"value"`
	} `xml:"ExtendedData>Data"`
	SimpleData []struct {
		Name  string `xml:"name,attr"`
		Value string `xml:",chardata"`
	} `xml:"ExtendedData>SchemaData>SimpleData"`
	kmlGeometry
}

// kmlGeometry is the shapes in a placemark, or in a group of shapes.
type kmlGeometry struct {
	Points   []kmlLine `xml:"Point"`
	Lines    []kmlLine `xml:"LineString"`
	Rings    []kmlLine `xml:"LinearRing"`
	Polygons []struct {
		AltitudeMode string `xml:"altitudeMode"`
		Outline      string `xml:"outerBoundaryIs>LinearRing>coordinates"`
	} `xml:"Polygon"`
	Tracks      []kmlTrack `xml:"Track"`
	MultiTracks []struct {
		Tracks []kmlTrack `xml:"Track"`
	} `xml:"MultiTrack"`
	Groups []kmlGeometry `xml:"MultiGeometry"`
}

// kmlLine is a list of positions, with spaces between them and commas within them.
type kmlLine struct {
	AltitudeMode string `xml:"altitudeMode"`
	Coordinates  string `xml:"coordinates"`
}

// kmlTrack is a log. Each of its positions has spaces within it.
type kmlTrack struct {
	Positions []string `xml:"coord"`
}

// untitled matches the names that map editors give to things that the user has not named.
var untitled = foreign.Pattern(`(?i)^(untitled( \w+)?|(line|polygon) \d+|doc\.kml)$`)

// kmlName returns a name without the spaces around it, or "" if it is only a placeholder.
func kmlName(text string) string {
	name := strings.TrimSpace(text)
	if untitled().MatchString(name) {
		return ""
	}
	return strings.TrimSuffix(strings.TrimSuffix(name, ".kml"), ".kmz")
}

func (r *kmlReader) readAll(decoder *xml.Decoder) error {
	const titleDepth = 2 // The title is inside the root and its one document or folder.
	depth := 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			switch {
			case t.Name.Local == "Placemark":
				err = r.readPlacemark(decoder, &t)
			case t.Name.Local == "name" && depth == titleDepth:
				err = decoder.DecodeElement(&r.title, &t)
				r.title = kmlName(r.title)
			default:
				r.hasLink = r.hasLink || t.Name.Local == "NetworkLink"
				depth++
			}
		}
		if err != nil {
			return err
		}
	}
}

func (r *kmlReader) readPlacemark(decoder *xml.Decoder, start *xml.StartElement) error {
	var p placemark
	if err := decoder.DecodeElement(&p, start); err != nil {
		return err
	}
	t := tags{}
	for _, data := range p.Data {
		t[strings.ToLower(data.Name)] = strings.TrimSpace(data.Value)
	}
	for _, data := range p.SimpleData {
		t[strings.ToLower(data.Name)] = strings.TrimSpace(data.Value)
	}
	return r.readGeometry(&p.kmlGeometry, road{path: path{name: cmp.Or(kmlName(p.Name), t.name())}, tags: t})
}

// readGeometry adds a copy of a road for each line in a geometry.
func (r *kmlReader) readGeometry(g *kmlGeometry, like road) error {
	for _, point := range g.Points {
		if p, err := kmlPosition(strings.Split(point.Coordinates, ",")); err == nil {
			r.addMarker(p.At, like.name, like.tags)
		}
	}
	lines := slices.Concat(g.Lines, g.Rings)
	for _, polygon := range g.Polygons {
		lines = append(lines, kmlLine{polygon.AltitudeMode, polygon.Outline})
	}
	for _, line := range lines {
		if err := r.addLine(line, like); err != nil {
			return err
		}
	}

	logs := g.Tracks
	for _, parts := range g.MultiTracks {
		var whole kmlTrack
		for _, part := range parts.Tracks {
			whole.Positions = append(whole.Positions, part.Positions...)
		}
		logs = append(logs, whole)
	}
	for _, log := range logs {
		if err := r.addLog(log, like); err != nil {
			return err
		}
	}
	for i := range g.Groups {
		if err := r.readGeometry(&g.Groups[i], like); err != nil {
			return err
		}
	}
	return nil
}

// spacedComma matches a comma with spaces beside it, which KML forbids but Google Earth allows.
var spacedComma = foreign.Pattern(`\s+,\s*|,\s+`)

func (r *kmlReader) addLine(line kmlLine, to road) error {
	for position := range strings.FieldsSeq(spacedComma().ReplaceAllString(line.Coordinates, ",")) {
		p, err := kmlPosition(strings.Split(position, ","))
		if err != nil {
			return fmt.Errorf("position %d of a line: %w", len(to.points)+1, err)
		}
		// A height above the ground says nothing of the ground's own. An editor writes 0 where it knows no height.
		if strings.HasPrefix(strings.TrimSpace(line.AltitudeMode), "relative") || p.Height == 0 {
			p.Height = unknownHeight
		}
		p.Width = to.tags.width()
		to.points = append(to.points, p)
		if len(to.points) > maxPoints {
			return errTooManyRoads
		}
	}
	return r.addRoad(to)
}

func (r *kmlReader) addLog(log kmlTrack, to road) error {
	r.hasLog = true
	for i, position := range log.Positions {
		numbers := strings.Fields(position)
		if len(numbers) == 0 {
			continue // A log has an empty position where it had no fix.
		}
		p, err := kmlPosition(numbers)
		if err != nil {
			return fmt.Errorf("position %d of a track: %w", i+1, err)
		}
		to.points = append(to.points, p)
	}
	return r.addRoad(to)
}

// kmlPosition returns the point that has a longitude, a latitude and perhaps a height.
func kmlPosition(words []string) (foreign.Point, error) {
	numbers := [3]float64{2: unknownHeight}
	if len(words) < 2 || len(words) > len(numbers) {
		return foreign.Point{}, fmt.Errorf("%s is not a longitude, a latitude and perhaps a height",
			textfile.Quote(strings.Join(words, ",")))
	}
	for i, word := range words {
		number, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
			return foreign.Point{}, fmt.Errorf("%s is not a number", textfile.Quote(word))
		}
		numbers[i] = number
	}
	p := foreign.Point{At: foreign.Place(numbers[0], numbers[1]), Height: numbers[2]}
	return p, checkDegrees(numbers[0], numbers[1])
}
