package survey

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// role says what a column of a table holds.
type role int

const (
	unused role = iota
	east
	north
	height
	width // If several columns have this role, they are added together.
	longitude
	latitude
	roleCount
)

// column is the meaning of one column of a table.
type column struct {
	role role
	unit float64 // what to multiply by, to get metres or degrees
}

func (c column) isAngle() bool { return c.role == latitude || c.role == longitude }

// unitSuffix returns the end of the column's name in a list of columns, such as "_ft". It is "" for metres or degrees.
func (c column) unitSuffix() string {
	if c.role == unused || c.unit == 1 {
		return ""
	}
	for _, name := range slices.Sorted(maps.Keys(units)) {
		if units[name] == c.unit {
			return "_" + name
		}
	}
	return ""
}

// roles has the role of each heading, once its unit and punctuation have been removed.
var roles = map[string]role{
	"x": east, "east": east, "easting": east,
	"y": north, "north": north, "northing": north,
	"z": height, "height": height, "ele": height, "elevation": height, "alt": height, "altitude": height,
	"width": width, "w": width,
	"wtrright": width, "widthright": width, "rightwidth": width, "wright": width,
	"wtrleft": width, "widthleft": width, "leftwidth": width, "wleft": width,
	"lon": longitude, "lng": longitude, "long": longitude, "longitude": longitude,
	"lat": latitude, "latitude": latitude,
}

// units has the factor for each unit that may end a heading.
var units = map[string]float64{
	"m": 1, "metres": 1, "meters": 1,
	"km": 1000, "cm": 0.01, "mm": 0.001,
	"ft": 0.3048, "feet": 0.3048,
	"deg": 1, "degrees": 1, "rad": 180 / math.Pi, "min": 1.0 / 60,
	"e7": 1e-7, "semicircles": 180.0 / (1 << 31),
}

// angleUnits are the units that suit a latitude or a longitude, and nothing else.
var angleUnits = []string{"deg", "degrees", "rad", "min", "e7", "semicircles"}

// roleNames has the name of each role in a list of columns.
var roleNames = [roleCount]string{"-", "x", "y", "height", "width", "lon", "lat"}

// defaultColumns has the columns of a table that has no header, by how many there are.
var defaultColumns = map[int][]column{
	2: {{east, 1}, {north, 1}},
	3: {{east, 1}, {north, 1}, {height, 1}},
	4: {{east, 1}, {north, 1}, {width, 1}, {width, 1}},
}

var punctuation = foreign.Pattern(`[^a-z0-9]+`)

// affixes matches the words that loggers and games put round the name of a coordinate, as in "GPS Latitude".
var affixes = foreign.Pattern(`^(gps|gnss|car|world|position|pos|coordinates?|coords?|location)+|` +
	`(position|pos|coordinate|coord|gps|msl)$`)

func hasRole(columns []column, r role) bool {
	return slices.ContainsFunc(columns, func(c column) bool { return c.role == r })
}

func isHeader(cells []string) bool {
	columns, _ := parseHeader(cells, false)
	return columns != nil
}

// parseHeader returns the columns that a row names. It returns nil unless the row names both coordinates.
// If the row names both metres and degrees, the columns are those of one kind, and hasBothKinds is true.
func parseHeader(cells []string, prefersDegrees bool) (columns []column, hasBothKinds bool) {
	// Names with affixes count only if the plain names are not enough.
	plain, loose := parseHeadings(cells, false), parseHeadings(cells, true)
	namesMetres := func(columns []column) bool { return hasRole(columns, east) && hasRole(columns, north) }
	namesDegrees := func(columns []column) bool { return hasRole(columns, longitude) && hasRole(columns, latitude) }
	hasBothKinds = namesMetres(loose) && namesDegrees(loose)
	for _, columns := range [][]column{plain, loose} {
		if namesMetres(columns) && (!prefersDegrees || !hasBothKinds) {
			return keepFirstOfEach(columns, east, north), hasBothKinds
		}
		if !namesDegrees(columns) {
			continue
		}
		for i, cell := range cells {
			if hasBothKinds && strings.HasPrefix(strings.ToLower(cell), "z") {
				columns[i].role = unused // It goes with x and y.
			}
		}
		return keepFirstOfEach(columns, longitude, latitude), hasBothKinds
	}
	return nil, false
}

// parseHeadings returns the column that each cell names.
func parseHeadings(cells []string, allowsAffixes bool) []column {
	columns := make([]column, len(cells))
	spellsOut := func(cell string) bool { return strings.Contains(strings.ToLower(cell), "latitude") }
	// Beside a column that is called latitude, ones called lat and long are lateral and longitudinal accelerations.
	hasLongNames := slices.ContainsFunc(cells, spellsOut)
	for i, cell := range cells {
		isAcceleration := hasLongNames && (strings.EqualFold(cell, "lat") || strings.EqualFold(cell, "long")) &&
			slices.ContainsFunc(cells, func(other string) bool { return strings.EqualFold(other, "lat") })
		if !isAcceleration {
			columns[i] = parseHeading(cell, allowsAffixes)
		}
	}
	return columns
}

// keepFirstOfEach leaves in use only the widths, the first height, and the first of each of two coordinates.
func keepFirstOfEach(columns []column, across, along role) []column {
	wanted := map[role]bool{across: true, along: true, height: true, width: true}
	for i, c := range columns {
		if !wanted[c.role] {
			columns[i].role = unused
		}
		wanted[c.role] = c.role == width
	}
	return columns
}

// parseHeading returns the column that a heading such as "Altitude (ft)" or "x_m" names.
func parseHeading(heading string, allowsAffixes bool) column {
	c := column{unit: 1}
	words := strings.Fields(punctuation().ReplaceAllString(strings.ToLower(heading), " "))
	unit := ""
	if last := len(words) - 1; last > 0 && units[words[last]] != 0 {
		unit = words[last]
		c.unit = units[unit]
		words = words[:last]
	}
	name := strings.Join(words, "")
	if allowsAffixes {
		name = affixes().ReplaceAllString(name, "")
	}
	c.role = roles[name]
	if c.role == unused { // The unit may be run into the name, as in "xM".
		c.role = roles[strings.TrimSuffix(name, "m")]
	}
	if !c.isAngle() && c.unit != 1 && slices.Contains(angleUnits, unit) {
		c.role = unused
	}
	return c
}

// applyUnits gives the columns the units in a row beneath the header. It reports whether the row has any.
func applyUnits(columns []column, cells []string) (hasUnits bool) {
	for i, cell := range cells[:min(len(cells), len(columns))] {
		name := strings.ToLower(strings.Trim(cell, "()[] "))
		if units[name] != 0 && columns[i].role != unused && columns[i].isAngle() == slices.Contains(angleUnits, name) {
			columns[i].unit = units[name]
			hasUnits = true
		}
	}
	return hasUnits
}

// parseColumnList returns the columns in a list such as "lon,lat,-,height_ft", or nil if the list is "".
func parseColumnList(list string) (columns []column, err error) {
	if list == "" {
		return nil, nil
	}
	opposites := strings.NewReplacer("south", "north", "west", "east")
	var count [roleCount]int
	for name := range strings.SplitSeq(strings.ToLower(list), ",") {
		c := parseHeading(opposites.Replace(name), false)
		if opposites.Replace(name) != name {
			c.unit = -c.unit
		}
		if c.role == unused && strings.Trim(name, "- ") != "" {
			return nil, fmt.Errorf("--columns has %s; name each column lat, lon, x, y, south, west, height or width, "+
				"or - to skip it", textfile.Quote(name))
		}
		count[c.role]++
		columns = append(columns, c)
	}
	coordinates := [...]int{count[east], count[north], count[longitude], count[latitude]}
	if coordinates != [...]int{1, 1, 0, 0} && coordinates != [...]int{0, 0, 1, 1} || count[height] > 1 {
		return nil, errors.New("--columns must name either lat and lon or x and y, once each, and at most one height")
	}
	return columns, nil
}
