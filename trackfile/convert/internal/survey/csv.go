package survey

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// role is what a column holds.
type role int

const (
	unused role = iota
	east
	north
	height
	width // several are added together
	longitude
	latitude
)

var roles = map[string]role{
	"x": east, "east": east, "easting": east, "y": north, "north": north, "northing": north,
	"z": height, "height": height, "ele": height, "elevation": height, "alt": height, "altitude": height,
	"width": width, "w": width, "wtrright": width, "wtrleft": width, "widthright": width, "widthleft": width,
	"rightwidth": width, "leftwidth": width, "wright": width, "wleft": width,
	"lon": longitude, "lng": longitude, "long": longitude, "longitude": longitude, "lat": latitude, "latitude": latitude,
}

// bareColumns are those of a table with no header, by their number.
var bareColumns = map[int][]column{
	2: {{east, 1}, {north, 1}}, 3: {{east, 1}, {north, 1}, {height, 1}}, 4: {{east, 1}, {north, 1}, {width, 1}, {width, 1}},
}

var units = map[string]float64{"m": 1, "metres": 1, "meters": 1, "deg": 1, "km": 1000, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048}

type column struct {
	role role
	unit float64
}

var notWord = regexp.MustCompile(`[^a-z0-9]+`)

// readHeader gives nil unless a row names both coordinates.
func readHeader(cells []string) (columns []column) {
	has := map[role]bool{}
	for _, cell := range cells {
		words, unit := strings.Fields(notWord.ReplaceAllString(strings.ToLower(cell), " ")), 1.0
		if last := len(words) - 1; last > 0 && units[words[last]] != 0 {
			words, unit = words[:last], units[words[last]]
		}
		name := strings.Join(words, "")
		r := roles[name]
		if r == unused { // as in xM
			r = roles[strings.TrimSuffix(name, "m")]
		}
		if has[r] && r != width {
			r = unused
		}
		has[r], columns = true, append(columns, column{r, unit})
	}
	if has[east] && has[north] {
		for i, c := range columns {
			if c.role == longitude || c.role == latitude {
				columns[i].role = unused
			}
		}
	} else if !has[longitude] || !has[latitude] {
		return nil
	}
	return columns
}

// split cuts a line into cells, and drops any empty ones from its end.
func split(line string, separator rune) (cells []string) {
	switch {
	case separator == ' ':
		cells = strings.Fields(strings.TrimLeft(line, "# "))
	case strings.Contains(line, `"`):
		r := csv.NewReader(strings.NewReader(line))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = separator, true, separator != '\t'
		cells, _ = r.Read() // which cannot fail, with those settings
	default:
		cells = strings.Split(line, string(separator))
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

var (
	oddSigns  = strings.NewReplacer("−", "-", "–", "-", "\u00A0", "", "\u202F", "", " ", "", "'", "", "’", "")
	thousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+$`)
)

// number reads a cell. Of a point and a comma, the later is the decimal mark. A comma
// alone is too, unless the table has decimal points and it could be marking thousands.
func number(cell string, hasPoints bool) (float64, bool) {
	if x, err := strconv.ParseFloat(cell, 64); err == nil {
		return x, !math.IsNaN(x) && !math.IsInf(x, 0)
	}
	cell = strings.TrimSuffix(oddSigns.Replace(norm.NFKC.String(cell)), "m")
	if inner, found := strings.CutPrefix(cell, "("); found && strings.HasSuffix(inner, ")") { // as accountants write a minus
		cell = "-" + inner[:len(inner)-1]
	}
	if strings.LastIndex(cell, ",") > strings.LastIndex(cell, ".") && (!hasPoints || !thousands.MatchString(cell)) {
		cell = strings.Replace(strings.ReplaceAll(cell, ".", ""), ",", ".", 1)
	} else {
		cell = strings.ReplaceAll(cell, ",", "")
	}
	x, err := strconv.ParseFloat(cell, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

func numbersIn(cells []string) (count int) {
	for _, cell := range cells {
		if _, ok := number(cell, false); ok {
			count++
		}
	}
	return count
}

// findSeparator gives the first that makes rows of numbers of most lines near the top.
// Failing that it gives one that makes a header of the first line, or 0.
func findSeparator(text string) rune {
	const sample, fewest = 60, 3
	lines := strings.SplitN(text[:min(len(text), 64<<10)], "\n", sample+1)
	lines = slices.DeleteFunc(lines[:min(len(lines), sample)], func(line string) bool {
		return strings.Trim(line, " \t,;|\"") == "" || line[0] == '#'
	})
	for _, separator := range "\t;|, " {
		rows := 0
		for _, line := range lines {
			if cells := split(line, separator); numbersIn(cells) >= max(2, len(cells)/2) {
				rows++
			}
		}
		if rows >= fewest && 2*rows > len(lines) {
			return separator
		}
	}
	for _, separator := range "\t;|," {
		if len(lines) > 0 && readHeader(split(lines[0], separator)) != nil {
			return separator
		}
	}
	return 0
}

// IsCSV says whether some text is a table of numbers.
func IsCSV(text string) bool { return findSeparator(textfile.Decode([]byte(text))) != 0 }

var (
	decimalPoint = regexp.MustCompile(`\d\.(\d\d?|\d{4,})\b`)
	// spreadsheetError would otherwise pass for a comment.
	spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])$`)
)

// ReadCSV reads a table with a point in each row.
func ReadCSV(text string) (*foreign.File, error) {
	text = textfile.Decode([]byte(text))
	separator, hasPoints := findSeparator(text), decimalPoint.MatchString(text[:min(len(text), 4096)])
	var columns []column
	var p path
	var stray error // a row of words, which may be a footer
	heading, at := "", 0
	for line := range strings.Lines(text) {
		at++
		line = strings.TrimSuffix(line, "\n")
		cells := split(line, separator)
		numbers := numbersIn(cells)
		switch {
		case len(cells) == 0:
			continue
		case spreadsheetError.MatchString(cells[0]):
			return nil, fmt.Errorf("line %d: %s is not a number", at, textfile.Quote(cells[0]))
		case numbers == 0 || strings.HasPrefix(cells[0], "#") || columns == nil && numbers < 2:
			if header := readHeader(cells); header != nil {
				columns = header
			} else if len(p.points) == 0 && len(cells) > 1 && !strings.HasPrefix(line, "#") {
				heading = line
			} else if len(p.points) > 0 && stray == nil && !strings.HasPrefix(cells[0], "#") {
				stray = fmt.Errorf("line %d: %s is not a row of numbers", at, textfile.Quote(line))
			}
			continue
		case len(p.points) > 0 && slices.Contains([]string{"total", "totals", "sum"}, strings.ToLower(cells[0])):
			continue
		case stray != nil:
			return nil, stray
		case columns == nil && (len(split(heading, separator)) == len(cells) || bareColumns[len(cells)] == nil):
			return nil, fmt.Errorf("line %d: nothing says which columns are which; head them x and y in metres, or lat and lon", at)
		case columns == nil:
			columns = bareColumns[len(cells)]
		case len(p.points) == mostPoints:
			return nil, errTooMany
		}
		if err := p.addRow(columns, cells, hasPoints); err != nil {
			return nil, fmt.Errorf("line %d: %w", at, err)
		}
	}
	return newFile("a centre line in CSV", []path{p})
}

func (p *path) addRow(columns []column, cells []string, hasPoints bool) error {
	if len(cells) > len(columns) {
		return fmt.Errorf("it has %d cells, and the table has %d columns; if commas mark decimals, separate the cells with semicolons", len(cells), len(columns))
	}
	values := [latitude + 1]float64{height: unknownHeight}
	for i, c := range columns {
		absent := i >= len(cells) || slices.Contains([]string{"", "-", "na", "n/a", "nan", "null"}, strings.ToLower(cells[i]))
		if absent && c.role == width { // half a width is none
			values[width] = math.Inf(-1)
		}
		if c.role == unused || absent && (c.role == height || c.role == width) {
			continue
		} else if absent {
			return errors.New("a coordinate is missing; the file may have been cut short")
		}
		x, ok := number(cells[i], hasPoints)
		if !ok {
			return fmt.Errorf("%s is not a number", textfile.Quote(cells[i]))
		}
		if c.role == width {
			values[width] += x * c.unit
		} else {
			values[c.role], p.onGlobe = x*c.unit, p.onGlobe || c.role == latitude
		}
	}
	at := foreign.Place(values[east], values[north])
	if p.onGlobe {
		at = foreign.Place(values[longitude], values[latitude])
	}
	p.points = append(p.points, foreign.Point{At: at, Height: values[height], Width: max(values[width], 0)})
	return onGlobe(values[longitude], values[latitude])
}
