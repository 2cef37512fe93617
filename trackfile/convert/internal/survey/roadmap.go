package survey

import (
	"fmt"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// maxRoads is the most lines that a map may have. It is more than maxPaths, since a map's lines are not each a route.
const maxRoads = 50_000

var errTooManyRoads = fmt.Errorf("it has more than the limit of %d points or %d lines; export a smaller area",
	maxPoints, maxRoads)

// osmCredit is the credit that OpenStreetMap's licence asks for.
const osmCredit = "Map data from OpenStreetMap's contributors, under the Open Database License: " +
	"https://www.openstreetmap.org/copyright"

// road is a line on a map. Its points are in degrees.
type road struct {
	path
	tags tags
	// circuits has the name of each circuit that the map lists the road as a part of. A name may be "".
	circuits []string
	// isPitLane is true if the map lists the road as a circuit's pit lane.
	isPitLane bool
}

// openLength returns a road's length in metres, from its first point to its last.
func (r *road) openLength() (metres float64) {
	for i := 1; i < len(r.points); i++ {
		metres += cmplx.Abs(offsetInMetres(r.points[i-1].At, r.points[i].At))
	}
	return metres
}

// offsetInMetres returns how far north and east one position is of another, when both are in degrees.
func offsetInMetres(from, to complex128) complex128 { return project(real(from), to-from) }

// positionsFrom returns the positions of some points in metres from an origin. The points and origin are in degrees.
func positionsFrom(origin complex128, points []foreign.Point) []complex128 {
	positions := make([]complex128, len(points))
	for i, p := range points {
		positions[i] = offsetInMetres(origin, p.At)
	}
	return positions
}

// roadMap is what a reader has gathered from a map.
type roadMap struct {
	roads []road
	// starts are the places, in degrees, at which the map marks a start line.
	starts []complex128
	// title is the name of the whole document, or "".
	title  string
	credit string
	// isOSM is true if the file is in one of OpenStreetMap's own formats, in which the order of the ways means nothing.
	isOSM bool
	// movesStart is true if a mark sets the start line even of a lap that is one whole line. It is false for GeoJSON,
	// where such a lap has always begun at its first point, and users have recordings that depend on that.
	movesStart bool
	// mayBeLog is true if lap timers write the format, so that a line may have bad fixes, and laps to be averaged.
	mayBeLog bool
	// warnings apply to every lap.
	warnings   []string
	pointCount int
}

// addRoad adds a line to the map, unless it has fewer than two points.
func (m *roadMap) addRoad(r road) error {
	m.pointCount += len(r.points)
	if m.pointCount > maxPoints || len(m.roads) == maxRoads {
		return errTooManyRoads
	}
	if len(r.points) >= 2 {
		r.inDegrees = true
		m.roads = append(m.roads, r)
	}
	return nil
}

// addMarker keeps a point if its name or its tags say that it marks a start line.
func (m *roadMap) addMarker(at complex128, name string, t tags) {
	const maxStarts = 100
	if marksStart(name, t) && checkDegrees(imag(at), real(at)) == nil && len(m.starts) < maxStarts {
		m.starts = append(m.starts, at)
	}
}
