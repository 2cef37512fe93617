package survey

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// extents returns how far some points spread to the east, to the north and upwards. It leaves out unknown heights.
func extents(points []foreign.Point) (eastwards, northwards, upwards float64) {
	spread := func(measure func(foreign.Point) float64) float64 {
		low, high := math.Inf(1), math.Inf(-1)
		for _, p := range points {
			if x := measure(p); x != unknownHeight {
				low, high = min(low, x), max(high, x)
			}
		}
		return max(high-low, 0)
	}
	return spread(func(p foreign.Point) float64 { return imag(p.At) }),
		spread(func(p foreign.Point) float64 { return real(p.At) }),
		spread(func(p foreign.Point) float64 { return p.Height })
}

// sameSize reports whether a path in metres could be the same as one in degrees. If it is not, its columns
// hold something else, such as accelerations. A path in degrees that goes nowhere is no evidence against it.
func sameSize(inMetres, inDegrees path) bool {
	const smallestCircuit, maxRatio = 50, 2
	if len(inDegrees.points) == 0 {
		return true
	}
	across := func(points []foreign.Point) float64 {
		eastwards, northwards, _ := extents(points)
		return math.Hypot(eastwards, northwards)
	}
	measured := across(inDegrees.withoutNullFixes().inMetres())
	stated := across(inMetres.points)
	return measured < smallestCircuit || stated*maxRatio > measured && stated < measured*maxRatio
}

// checkAxes looks at a table that was read as x and y for signs that it is something else.
// It corrects the path and warns, or returns an error if it cannot tell what is meant.
func (t *table) checkAxes() error {
	const (
		minPoints  = 3
		maxDegrees = 0.5 // No circuit spans more.
		minRatio   = 3   // of the shorter side of a circuit to its hills
	)
	if t.path.inDegrees || len(t.path.points) < minPoints {
		return nil
	}
	eastwards, northwards, upwards := extents(t.path.points)
	first := t.path.start()
	isTiny := max(eastwards, northwards) < maxDegrees && min(eastwards, northwards) > 0
	if isTiny && cmplx.Abs(first) > 2*maxDegrees && math.Abs(imag(first)) <= 180 && math.Abs(real(first)) <= 180 {
		return t.takeAsDegrees()
	}
	lacksHeight := func(p foreign.Point) bool { return p.Height == unknownHeight }
	hasEveryHeight := !slices.ContainsFunc(t.path.points, lacksHeight)
	if hasEveryHeight && min(eastwards, upwards) > minRatio*northwards {
		for i, p := range t.path.points {
			t.path.points[i].At = foreign.Place(imag(p.At), p.Height)
			t.path.points[i].Height = real(p.At)
		}
		t.said.warnf("y varies far less than z, so y was taken as the height and z as north; "+
			"if the lap is mirrored, give --columns=%s, and if it is right, --columns=%s",
			t.columnList(map[role]string{north: "height", height: "south"}),
			t.columnList(map[role]string{north: "height", height: "north"}))
	}
	return nil
}

// takeAsDegrees makes the path one in degrees, if there is anything to show which column is the latitude.
func (t *table) takeAsDegrees() error {
	lonFirst := t.columnList(map[role]string{east: "lon", north: "lat"})
	latFirst := t.columnList(map[role]string{east: "lat", north: "lon"})
	x, y := math.Abs(imag(t.path.start())), math.Abs(real(t.path.start()))
	switch {
	case x > 90 && y > 90:
		return nil
	case y > 90:
		for i, p := range t.path.points {
			t.path.points[i].At = foreign.Place(real(p.At), imag(p.At))
		}
		t.said.notef("took its numbers as degrees, as --columns=%s would", latFirst)
	case x > 90:
		t.said.notef("took its numbers as degrees, as --columns=%s would", lonFirst)
	case t.hasHeader:
		t.said.warnf("x and y look like degrees, and x was taken as the longitude; "+
			"if it is the latitude, give --columns=%s", latFirst)
	default:
		return errors.New("its numbers look like degrees, but nothing says which column is the latitude; " +
			"give --columns=" + lonFirst + " or --columns=" + latFirst)
	}
	t.path.inDegrees = true
	return nil
}

// columnList returns the table's columns as --columns takes them, with new names for some of their roles.
func (t *table) columnList(renamed map[role]string) string {
	return joinColumns(t.columnNames(renamed))
}

// joinColumns returns some names of columns as --columns takes them.
func joinColumns(names []string) string { return strings.TrimRight(strings.Join(names, ","), ",-") }

// columnNames returns the name of each column, with its unit. Some roles may be given new names.
func (t *table) columnNames(renamed map[role]string) []string {
	var names []string
	for _, c := range t.columns {
		name, ok := renamed[c.role]
		if !ok {
			name = roleNames[c.role] + c.unitSuffix()
		}
		names = append(names, name)
	}
	return names
}

// pairColumns returns the columns of a row that has both coordinates in one cell, and warns of the guess.
// The latitude is taken to be first, as people write it, except in the POINT of a geographic database.
func (t *table) pairColumns(cells []string) []column {
	at := slices.IndexFunc(cells, pair().MatchString)
	if at < 0 {
		return nil
	}
	columns := make([]column, len(t.cells))
	columns[at], columns[at+1] = column{latitude, 1}, column{longitude, 1}
	first, _ := parseNumber(t.cells[at], true)
	if strings.HasPrefix(strings.ToLower(cells[at]), "point") || math.Abs(first) > 90 {
		columns[at], columns[at+1] = columns[at+1], columns[at]
	}
	t.columns = columns
	t.said.warnf("one cell has both coordinates, and they were taken as --columns=%s; "+
		"if the lap is mirrored, give --columns=%s",
		t.columnList(nil), t.columnList(map[role]string{latitude: "lon", longitude: "lat"}))
	return columns
}

// warnOfSize makes each route of a table in metres warn if its length suggests other units.
func warnOfSize(file *foreign.File) {
	const longestLikely = 26_000 // metres, which is the Nürburgring with its Grand Prix loop
	for i, route := range file.Routes {
		file.Routes[i].Line = func() (*foreign.Line, error) {
			line, err := route.Line()
			if err == nil && foreign.Length(line.Points) > longestLikely {
				line.SizeWarning = fmt.Sprintf("read as metres, the lap is %.1f km long; give --scale 0.1 "+
					"for tenths of a metre, --scale 0.01 for centimetres or --scale 0.3048 for feet",
					foreign.Length(line.Points)/1000)
			}
			return line, err
		}
	}
}
