package survey

import (
	"regexp"
	"strings"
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
	"deg": 1,
}

// defaultColumns has the columns of a table that has no header, by how many there are.
var defaultColumns = map[int][]column{
	2: {{east, 1}, {north, 1}},
	3: {{east, 1}, {north, 1}, {height, 1}},
	4: {{east, 1}, {north, 1}, {width, 1}, {width, 1}},
}

var punctuation = regexp.MustCompile(`[^a-z0-9]+`)

// parseHeader returns the columns that a row names. It returns nil unless the row names both coordinates.
func parseHeader(cells []string) []column {
	var columns []column
	var found [roleCount]bool
	for _, cell := range cells {
		c := parseHeading(cell)
		if found[c.role] && c.role != width {
			c.role = unused
		}
		found[c.role] = true
		columns = append(columns, c)
	}
	if found[east] && found[north] {
		// A table that has both metres and degrees is read in metres.
		for i, c := range columns {
			if c.role == longitude || c.role == latitude {
				columns[i].role = unused
			}
		}
		return columns
	}
	if found[longitude] && found[latitude] {
		return columns
	}
	return nil
}

// parseHeading returns the column that a heading such as "Altitude (ft)" or "x_m" names.
func parseHeading(heading string) column {
	c := column{unit: 1}
	words := strings.Fields(punctuation.ReplaceAllString(strings.ToLower(heading), " "))
	if last := len(words) - 1; last > 0 && units[words[last]] != 0 {
		c.unit = units[words[last]]
		words = words[:last]
	}
	name := strings.Join(words, "")
	c.role = roles[name]
	if c.role == unused { // The unit may be run into the name, as in "xM".
		c.role = roles[strings.TrimSuffix(name, "m")]
	}
	return c
}
