package foreign

import (
	"math/cmplx"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// Middle gives the middle of a Revs road, from the start of section 0.
func Middle(road trackfile.Road) (points []Point) {
	for _, s := range road.Unwrapped() {
		right, left := racing.Plan(s.Inner)*trackfile.MetresPerUnit, racing.Plan(s.Outer)*trackfile.MetresPerUnit
		points = append(points, Point{At: (right + left) / 2, Height: float64(s.Inner.Y) * trackfile.MetresPerHeight, Width: cmplx.Abs(right - left)})
	}
	return points
}

// FromTrack gives the line of a Revs track that has a given road.
func FromTrack(name string, t *trackfile.Track, road trackfile.Road) *Line {
	const segmentsAtSpeed = 128 // the other drivers' measure of a segment in each loop
	points, count := Middle(road), t.SectionCount()
	// They keep to the speed that the last straight named.
	speeds, speed := make([]float64, count), 0.0
	for i := range 2 * count {
		if s := t.Section(i % count); s.Flags&trackfile.Curved == 0 {
			speed = float64(s.Speed)
		} else if s.Flags&trackfile.SpeedLimit != 0 {
			speeds[i%count] = speed
		}
	}
	for i := range points {
		step := cmplx.Abs(points[(i+1)%len(points)].At - points[i].At)
		if section := road[i].Section; section < count {
			points[i].Speed = speeds[section] / segmentsAtSpeed * step / racing.LoopSeconds * 3.6
		}
	}
	start := t.StartSegment() % max(len(points), 1)
	return &Line{Name: name, Like: t, Points: append(points[start:len(points):len(points)], points[:start]...)}
}
