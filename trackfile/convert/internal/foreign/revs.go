package foreign

import (
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// CentreLine returns a point in the middle of each segment of a Revs road, from the start of section 0.
func CentreLine(road trackfile.Road) []Point {
	var points []Point
	for _, s := range road.Unwrapped() {
		right := racing.Plan(s.Inner) * trackfile.MetresPerUnit
		left := racing.Plan(s.Outer) * trackfile.MetresPerUnit
		points = append(points, Point{
			At:     (right + left) / 2,
			Height: float64(s.Inner.Y) * trackfile.MetresPerHeight,
			Width:  cmplx.Abs(right - left),
		})
	}
	return points
}

// FromTrack returns the line of a Revs track, given its road. The line has the other drivers' cornering speeds.
func FromTrack(name string, t *trackfile.Track, road trackfile.Road) *Line {
	const (
		// At this speed, another driver covers one segment in each pass of the game's main loop.
		segmentPerLoop       = 128
		kmhPerMetrePerSecond = 3.6
	)
	points := CentreLine(road)
	limits := speedLimits(t)
	for i := range points {
		if section := road[i].Section; section < len(limits) {
			segmentLength := cmplx.Abs(points[(i+1)%len(points)].At - points[i].At)
			metresPerLoop := limits[section] / segmentPerLoop * segmentLength
			points[i].Speed = metresPerLoop / racing.LoopSeconds * kmhPerMetrePerSecond
		}
	}
	start := t.StartSegment() % max(len(points), 1)
	return &Line{Name: name, Like: t, Points: slices.Concat(points[start:], points[:start])}
}

// speedLimits returns the other drivers' speed limit in each section, in the engine's units, or 0 where there is none.
// A corner's limit is stored in the last straight before it.
func speedLimits(t *trackfile.Track) []float64 {
	count := t.SectionCount()
	limits := make([]float64, count)
	limit := 0.0
	// The second lap is for any corners that come before the first straight.
	for i := range 2 * count {
		s := t.Section(i % count)
		if s.Flags&trackfile.Curved == 0 {
			limit = float64(s.Speed)
		} else if s.Flags&trackfile.SpeedLimit != 0 {
			limits[i%count] = limit
		}
	}
	return limits
}
