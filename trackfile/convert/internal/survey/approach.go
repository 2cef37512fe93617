package survey

import (
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// approach describes a path that goes out along a road and comes back along the same road.
// A run or a ride from home does that, and so does a drive to a circuit for a single lap.
type approach struct {
	metres float64 // the length of the road, one way
	// loop is what lies between going out and coming back. It is nil if the path only turns round.
	loop []foreign.Point
}

// findApproach returns the approach of a path, or nil if it has none.
func findApproach(p path) *approach {
	const (
		endSamples  = 40 // The path may start and end this many samples apart along the road.
		minSamples  = 30 // The two sides of a hairpin do not stay together for so long.
		minLoopSize = 3  // points
	)
	if !p.inDegrees {
		return nil
	}
	points := p.inMetres()
	samples := sampleEvenly(points)
	if len(samples) <= 2*endSamples || len(samples) == maxSamples {
		return nil
	}
	distance := func(out, back int) float64 { return cmplx.Abs(samples[out].at - samples[back].at) }
	out, back := 0, len(samples)-1
	for i := range endSamples {
		for j := len(samples) - endSamples; j < len(samples); j++ {
			if distance(i, j) < distance(out, back) {
				out, back = i, j
			}
		}
	}

	// The way out is followed forwards and the way back is followed backwards, until they part.
	first := out
	for i, j := out, back; i < j && distance(i, j) < 2*sameRoad; {
		if distance(i, j) < sameRoad {
			out, back = i, j
		}
		i++
		for j > i && distance(i, j-1) <= distance(i, j)+sampleSpacing/2 {
			j--
		}
	}
	if out-first < minSamples || firstLap(points) != nil {
		return nil
	}
	a := &approach{metres: float64(out) * sampleSpacing}
	from, to := samples[out].nextPoint, samples[back].nextPoint
	if back-out >= minLapSamples && to-from >= minLoopSize {
		a.loop = points[from:to]
	}
	return a
}

// routes returns the route that replaces a path's own, and any other that is to be offered.
// logged is the path with any bad fixes still in it.
func (a *approach) routes(p, logged path) (route foreign.Route, others []foreign.Route) {
	if a.loop == nil {
		var r remarks
		r.warnf("the line goes out and back along the same road, so it is not a circuit")
		return foreign.Route{Name: p.name, Line: r.addTo(p.line)}, nil
	}
	line := &foreign.Line{Name: p.name, Points: a.loop}
	line.Warnf("the line goes %.0f m out to a loop and comes back the same way, so only the loop was taken; "+
		"--route %q keeps it all", a.metres, FirstLapRoute)
	makeLine := func() (*foreign.Line, error) { return line.Clone(), nil }
	// Recordings that were made before loops were picked out are of the whole line.
	whole := foreign.Route{Name: routeName(p.name, FirstLapRoute), Line: logged.line}
	return foreign.Route{Name: p.name, Line: makeLine}, []foreign.Route{whole}
}
