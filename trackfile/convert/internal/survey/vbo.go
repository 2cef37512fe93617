package survey

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var vboSection = foreign.Pattern(`(?i)(^|[\r\n])\s*\[(header|column names)\]\s*[\r\n]`)

// IsVBO reports whether some text looks like a log in Racelogic's VBO format.
func IsVBO(text string) bool {
	const sampleSize = 8192
	return vboSection().MatchString(text[:min(len(text), sampleSize)])
}

// ReadVBO reads a log in Racelogic's VBO format, which many other lap timers export too.
// Its positions are in minutes of arc, and its longitudes are positive to the west.
func ReadVBO(text string) (*foreign.File, error) {
	r := &vboReader{path: path{points: roomForPoints(text, "\n"), inDegrees: true}}
	section := ""
	for number, line := range numberedLines(text) {
		line = strings.TrimSpace(line)
		switch {
		case line == "":
		case line[0] == '[' && strings.HasSuffix(line, "]"):
			section = strings.ToLower(line)
		case section == "[header]":
			r.channels = append(r.channels, strings.ToLower(line))
		case section == "[column names]":
			r.names = strings.Fields(strings.ToLower(line))
		case section == "[data]":
			if err := r.readRow(number, line); err != nil {
				return nil, err
			}
		}
	}
	var said remarks
	if err := r.report(&said, "row", len(r.path.points)); err != nil {
		return nil, err
	}
	if r.rows == 0 {
		return nil, errors.New("it is a VBO log with no rows under [data]; it may have been cut short")
	}
	return newLog("a VBO log", []path{r.path}, said)
}

// vboReader is the state of the VBO reader.
type vboReader struct {
	channels []string // the long names of the columns, from [header]
	names    []string // their short names, from [column names]

	// These are the indexes of the columns, or -1. They are set at the first row.
	satellites, latitude, longitude, height int
	heightUnit                              float64

	rows  int
	cells []string
	path  path
	losses
}

// findColumns finds the columns by their short names or, in a file that has none, by their long names.
func (r *vboReader) findColumns() error {
	if len(r.names) == 0 {
		r.names = r.channels
	}
	find := func(names ...string) int {
		return slices.IndexFunc(r.names, func(name string) bool {
			word, _ := textfile.Cut(name)
			return slices.Contains(names, word)
		})
	}
	r.satellites = find("sats", "satellites")
	r.latitude = find("lat", "latitude")
	r.longitude = find("long", "lon", "lng", "longitude")
	r.height = find("height", "alt", "altitude")
	r.heightUnit = 1
	for _, channel := range r.channels {
		if c := parseHeading(channel, false); c.role == height {
			r.heightUnit = c.unit
			break
		}
	}
	if r.latitude < 0 || r.longitude < 0 {
		return errors.New("it is a VBO log with no lat and long columns; export it again with its GPS channels")
	}
	return nil
}

// readRow reads a row of data. It returns an error only if no row can be read.
func (r *vboReader) readRow(number int, line string) error {
	r.rows++
	if r.rows == 1 {
		if err := r.findColumns(); err != nil {
			return err
		}
	}
	if len(r.path.points) == maxPoints {
		return errTooMany
	}
	if err := r.readPoint(line); err != nil {
		r.addDamage(fmt.Errorf("line %d: %w", number, err))
	}
	return nil
}

func (r *vboReader) readPoint(line string) error {
	const (
		minutesPerDegree = 60
		satelliteBits    = 63 // The higher bits are flags, for a brake trigger and for differential GPS.
	)
	r.cells = slices.AppendSeq(r.cells[:0], strings.FieldsSeq(line))
	lastUsed := max(r.satellites, r.latitude, r.longitude, r.height)
	if len(r.cells) < min(len(r.names), lastUsed+2) { // A cell is known to be whole only if another follows it.
		return errors.New("the row has been cut short")
	}
	var values [4]float64
	for i, column := range [...]int{r.satellites, r.latitude, r.longitude, r.height} {
		if column < 0 {
			continue
		}
		x, ok := parseNumber(r.cells[column], false)
		if !ok {
			return fmt.Errorf("%s is not a number", textfile.Quote(r.cells[column]))
		}
		values[i] = x
	}
	satellites, north, west, up := values[0], values[1]/minutesPerDegree, values[2]/minutesPerDegree, values[3]
	// Some exporters have no count of satellites and always write 0, so a row with none is kept if it has moved.
	at := foreign.Place(-west, north)
	isStale := at == 0 || len(r.path.points) > 0 && at == r.path.end()
	if r.satellites >= 0 && int(satellites)&satelliteBits == 0 && isStale {
		r.noFix++
		return nil
	}
	if err := checkDegrees(-west, north); err != nil {
		return err
	}
	r.path.points = append(r.path.points, foreign.Point{At: at, Height: up * r.heightUnit})
	return nil
}
