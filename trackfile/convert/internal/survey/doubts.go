package survey

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// This file looks for signs that a table was read as it is written, but not as it was meant.

var (
	// likeHeight matches a heading in lower case that may be a height, such as "enhanced_altitude" or "hMSL".
	likeHeight = foreign.Pattern(`altitude|elevation|height|msl|höhe|(^|[^a-z])(alt|elev?)([^a-z]|$)`)
	// unlikeHeight matches those of them that are something else.
	unlikeHeight = foreign.Pattern(`ride|acc|err|gain|loss|rate|geoid`)
)

// warnOfUnreadHeight warns if the table has no heights, but has a column that may hold them.
// That column is not simply read, since the same file must go on giving the same track.
func (t *table) warnOfUnreadHeight() {
	if hasRole(t.columns, height) {
		return
	}
	for i, heading := range t.headings {
		lower := strings.ToLower(heading)
		if !likeHeight().MatchString(lower) || unlikeHeight().MatchString(lower) {
			continue
		}
		name := "height"
		if parseHeading(heading, true).unit == units["ft"] {
			name = "height_ft"
		}
		names := t.columnNames(nil)
		names[i] = name
		t.said.warnf("the lap is flat, since %s was not read as its height; to read it, give --columns=%s",
			textfile.Quote(heading), joinColumns(names))
		return
	}
}

// warnOfRadians warns if a table's degrees are a few metres of the sea off Africa, as radians would be.
func (t *table) warnOfRadians() {
	const maxSpread = 0.001 // As radians, this is 6 km. As degrees, it is 111 m.
	if !t.path.inDegrees || len(t.path.points) == 0 {
		return
	}
	eastwards, northwards, _ := extents(t.path.points)
	first := t.path.start()
	isNearZero := math.Abs(real(first)) <= math.Pi/2 && math.Abs(imag(first)) <= math.Pi
	if isNearZero && max(eastwards, northwards) < maxSpread {
		t.said.warnf("its latitudes and longitudes look like radians; if they are, give --columns=%s",
			t.angleList("rad"))
	}
}

// angleList returns the table's columns as --columns takes them, with a unit for the latitude and longitude.
func (t *table) angleList(unit string) string {
	return t.columnList(map[role]string{latitude: "lat_" + unit, longitude: "lon_" + unit})
}

// warnOfRounding warns if a table's degrees have so few decimal places that its line is a staircase.
// A spreadsheet does that when it saves numbers as it shows them.
func (t *table) warnOfRounding() {
	const (
		minPoints = 50
		maxStep   = 3 // the mean distance between points, in units of the last decimal place
	)
	points := t.path.points
	if !t.path.inDegrees || len(points) < minPoints {
		return
	}
	for places := 2; places <= 4; places++ {
		unit := math.Pow10(-places)
		hasMorePlaces := func(p foreign.Point) bool {
			rest := complex(math.Remainder(real(p.At), unit), math.Remainder(imag(p.At), unit))
			return cmplx.Abs(rest) > unit/1e6
		}
		if !slices.ContainsFunc(points, hasMorePlaces) && foreign.Length(points) < maxStep*unit*float64(len(points)) {
			t.said.warnf("its degrees have only %d decimal places, so the line moves in steps of up to %.0f m; "+
				"export it again with 6 or more", places, t.path.metresBetween(0, foreign.Place(0, unit)))
			return
		}
	}
}
