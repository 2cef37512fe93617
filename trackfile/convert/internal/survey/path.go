package survey

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// unknownHeight is the height of a point for which the file has none.
const unknownHeight = math.MaxFloat64

// path is a series of points as a file has them.
type path struct {
	name   string
	points []foreign.Point
	// inDegrees is true if the points' positions are latitudes and longitudes, and false if they are metres.
	inDegrees bool
}

func (p path) start() complex128 { return p.points[0].At }
func (p path) end() complex128   { return p.points[len(p.points)-1].At }

// checkDegrees returns an error unless a longitude and a latitude are on the globe.
func checkDegrees(longitude, latitude float64) error {
	if math.Abs(latitude) <= 90 && math.Abs(longitude) <= 360 {
		return nil
	}
	return fmt.Errorf("longitude %g and latitude %g are not on the globe; give degrees, in WGS 84", longitude, latitude)
}

// line returns one lap of the path, in metres. It returns an error if the path's ends are too far apart to be a lap.
func (p path) line() (*foreign.Line, error) {
	const (
		maxGap   = 0.15 // as a share of the lap
		notedGap = 30   // metres
		// A path is left whole if its first lap is at least this share of it.
		nearlyAll = 0.97
	)
	line := &foreign.Line{Name: p.name, Points: p.inMetres()}
	whole := foreign.Length(line.Points)
	if lap := firstLap(line.Points); lap != nil && foreign.Length(lap) < nearlyAll*whole {
		line.Notef("the line goes on for %.1f km, so its first whole lap was taken", whole/1000)
		line.Points = lap
	}

	gap := endGap(line.Points)
	if gap <= 2*longestStep(line.Points) {
		return line, nil // In a line of few points, the gap is just one more side of the polygon.
	}
	if gapShare(line.Points) > maxGap {
		return nil, fmt.Errorf("the line ends %.0f m from where it starts, so it is not a lap; carry it on round", gap)
	}
	if gap > notedGap {
		line.Notef("the line ends %.0f m from its start, and that was bridged", gap)
	}
	return line, nil
}

// inMetres returns the path's points, each with a height, and with positions in metres from the first.
func (p path) inMetres() []foreign.Point { return p.inMetresFrom(p.start()) }

// metresBetween returns the distance between two positions that are in the path's units.
func (p path) metresBetween(a, b complex128) float64 {
	if p.inDegrees {
		return cmplx.Abs(project(real(a), b-a))
	}
	return cmplx.Abs(b - a)
}

// inMetresFrom is like inMetres, with positions measured from an origin that is in the path's units.
func (p path) inMetresFrom(origin complex128) []foreign.Point {
	points := slices.Clone(p.points)
	fillHeights(points)
	for i := range points {
		points[i].At -= origin
		if p.inDegrees {
			points[i].At = project(real(origin), points[i].At)
		}
	}
	return points
}

// fillHeights replaces each unknown height with the last that was known.
// Points before the first known height take that one. If no height is known, all become 0.
func fillHeights(points []foreign.Point) {
	isKnown := func(p foreign.Point) bool { return p.Height != unknownHeight }
	height := 0.0
	if first := slices.IndexFunc(points, isKnown); first >= 0 {
		height = points[first].Height
	}
	for i, p := range points {
		if isKnown(p) {
			height = p.Height
		}
		points[i].Height = height
	}
}

// project converts an offset in degrees, from an origin at some latitude, into metres.
// It uses the WGS 84 ellipsoid's radii of curvature at the latitude halfway between the two ends.
func project(originLatitude float64, offset complex128) complex128 {
	const (
		equatorialRadius    = 6378137 // metres
		eccentricitySquared = 0.00669437999
		radiansPerDegree    = math.Pi / 180
	)
	northDegrees := real(offset)
	eastDegrees := math.Remainder(imag(offset), 360) // The lap may cross the 180th meridian.
	sin, cos := math.Sincos((originLatitude + northDegrees/2) * radiansPerDegree)
	w := 1 - eccentricitySquared*sin*sin
	east := eastDegrees * radiansPerDegree * equatorialRadius * cos / math.Sqrt(w)
	north := northDegrees * radiansPerDegree * equatorialRadius * (1 - eccentricitySquared) / (w * math.Sqrt(w))
	return foreign.Place(east, north)
}

// endGap returns the distance from the last point back to the first.
func endGap(points []foreign.Point) float64 {
	return cmplx.Abs(points[len(points)-1].At - points[0].At)
}

// gapShare returns the gap between a line's ends as a share of the whole lap.
func gapShare(points []foreign.Point) float64 { return endGap(points) / foreign.Length(points) }

// longestStep returns the greatest distance from one point to the next, not counting the gap between the ends.
func longestStep(points []foreign.Point) float64 {
	longest := 0.0
	for i := 1; i < len(points); i++ {
		longest = max(longest, cmplx.Abs(points[i].At-points[i-1].At))
	}
	return longest
}
