// Package survey reads real circuits: centre lines in CSV, GeoJSON and GPX.
package survey

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// The limits on a file.
const (
	mostPoints = 500_000
	mostLines  = 1000
)

// unknownHeight stands for that of a point that has none.
const unknownHeight = math.MaxFloat64

var errTooMany = fmt.Errorf("it has more than the limit of %d points or %d lines", mostPoints, mostLines)

// path is some points as a file has them.
type path struct {
	name string
	// If onGlobe is set, their places are in degrees.
	points  []foreign.Point
	onGlobe bool
}

// newFile offers each path as a route.
func newFile(format string, paths []path) (*foreign.File, error) {
	paths = slices.DeleteFunc(paths, func(p path) bool { return len(p.points) < 3 })
	if len(paths) == 0 {
		return nil, errors.New("it has no line of three or more points")
	} else if len(paths) > mostLines {
		return nil, errTooMany
	}
	file := &foreign.File{Format: format}
	var laps []int
	for i, p := range paths {
		file.Routes = append(file.Routes, foreign.Route{Name: p.name, Line: p.line})
		if points := p.inMetres(); len(paths) == 1 || gapShare(points) < 0.01 {
			laps = append(laps, i+1)
		}
	}
	// A circuit often comes with its pit lane, which is no lap.
	if len(laps) == 1 {
		file.Default = laps[0]
	}
	return file, nil
}

func onGlobe(longitude, latitude float64) error {
	if !(math.Abs(latitude) <= 90 && math.Abs(longitude) <= 360) {
		return fmt.Errorf("longitude %g and latitude %g are not on the globe; give degrees, in WGS 84", longitude, latitude)
	}
	return nil
}

// inMetres lays the points on the plane that touches the WGS 84 ellipsoid at the
// first. One with no height takes the last that was known.
func (p path) inMetres() []foreign.Point {
	const radius, eccentricitySquared, radian = 6378137, 0.00669437999, math.Pi / 180
	points, origin, height := slices.Clone(p.points), p.points[0].At, 0.0
	if known := slices.IndexFunc(points, func(p foreign.Point) bool { return p.Height != unknownHeight }); known >= 0 {
		height = points[known].Height
	}
	for i := range points {
		if points[i].Height == unknownHeight {
			points[i].Height = height
		}
		height = points[i].Height
		if points[i].At -= origin; p.onGlobe {
			north, east := real(points[i].At), math.Remainder(imag(points[i].At), 360)
			sin, cos := math.Sincos((real(origin) + north/2) * radian)
			w := 1 - eccentricitySquared*sin*sin
			points[i].At = foreign.Place(east*radian*radius*cos/math.Sqrt(w), north*radian*radius*(1-eccentricitySquared)/(w*math.Sqrt(w)))
		}
	}
	return points
}

func gapShare(points []foreign.Point) float64 {
	return cmplx.Abs(points[len(points)-1].At-points[0].At) / foreign.Length(points)
}

func (p path) line() (*foreign.Line, error) {
	const widestGap, noticed = 0.15, 30 // a share of the lap; metres
	line := &foreign.Line{Name: p.name, Points: p.inMetres()}
	whole := foreign.Length(line.Points)
	if lap := firstLap(line.Points); lap != nil && foreign.Length(lap) < 0.97*whole {
		line.Notef("the line goes on for %.1f km, so its first whole lap was taken", whole/1000)
		line.Points = lap
	}
	points, longest := line.Points, 0.0
	for i := range points[1:] {
		longest = max(longest, cmplx.Abs(points[i+1].At-points[i].At))
	}
	// In a line of few points, the last side is as much a side as any other.
	switch gap := cmplx.Abs(points[len(points)-1].At - points[0].At); {
	case gap <= 2*longest:
	case gapShare(points) > widestGap:
		return nil, fmt.Errorf("the line ends %.0f m from where it starts, so it is not a lap; carry it on round", gap)
	case gap > noticed:
		line.Notef("the line ends %.0f m from its start, and that was bridged", gap)
	}
	return line, nil
}

// firstLap finds where a line first starts to go over itself, the same way and for
// some distance, as the log of a drive does. It gives the lap up to there, or nil.
func firstLap(points []foreign.Point) []foreign.Point {
	const step, near, shortestLap, proof, mostSteps, crowd = 5.0, 10.0, 60, 150, 20_000, 40 // metres; then steps
	type stop struct {
		at   complex128
		next int // the point after it
	}
	var stops []stop
	for i, owed := 1, 0.0; i < len(points) && len(stops) < mostSteps; i++ {
		length := cmplx.Abs(points[i].At - points[i-1].At)
		for ; owed < length && len(stops) < mostSteps; owed += step {
			stops = append(stops, stop{points[i-1].Between(points[i], owed/length).At, i})
		}
		owed -= length
	}
	cell := func(at complex128) [2]int {
		return [2]int{int(math.Floor(real(at) / near)), int(math.Floor(imag(at) / near))}
	}
	follows := func(i, j int) bool {
		for n := 0; n < proof && j+n < len(stops); n++ {
			// The two may drift apart along the road, so the first is allowed to catch up.
			for i+1 < j && cmplx.Abs(stops[i+1].at-stops[j+n].at) <= cmplx.Abs(stops[i].at-stops[j+n].at)+step/2 {
				i++
			}
			if cmplx.Abs(stops[i].at-stops[j+n].at) > 1.5*near {
				return false
			}
		}
		return true
	}
	// A log may end soon after its lap does. One that has been cut off here must give the whole proof.
	seen, leastProof := map[[2]int][]int{}, proof/15
	if len(stops) == mostSteps {
		leastProof = proof
	}
	for j := shortestLap; j < len(stops)-leastProof; j++ {
		if old := cell(stops[j-shortestLap].at); len(seen[old]) < crowd {
			seen[old] = append(seen[old], j-shortestLap)
		}
		for around := range 9 {
			here := cell(stops[j].at)
			for _, i := range seen[[2]int{here[0] + around%3 - 1, here[1] + around/3 - 1}] {
				if from, to := stops[i].next, stops[j].next; cmplx.Abs(stops[i].at-stops[j].at) < near && to-from >= 3 && follows(i, j) {
					return points[from:to]
				}
			}
		}
	}
	return nil
}
