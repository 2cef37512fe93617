package editor

import (
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile/design"
)

// These are the limits of track source on one piece, in metres and radians.
const (
	shortestStraight = 5
	widestRadius     = 1e6
	smallestAngle    = 0.1 * math.Pi / 180
	largestAngle     = 2 * math.Pi
	// largestSideEffect is the most that a corner may turn as the result of an edit to something else.
	largestSideEffect = 250 * math.Pi / 180
)

// tightest returns the smallest radius that can be written for a road of some width.
func tightest(width float64) float64 {
	const slack = 1e-9
	return math.Ceil((design.MinInsideRadius+width/2)*100-slack) / 100
}

var (
	straightLimit = &Limit{Cause: fmt.Sprintf("a straight cannot be shorter than %d m", shortestStraight)}
	angleLimit    = &Limit{Cause: "a corner cannot turn any further"}
	wideLimit     = &Limit{Cause: "a corner cannot be any wider"}
	shortLapLimit = &Limit{Cause: fmt.Sprintf("the engine needs a lap of at least %.0f m", design.MinLap)}
	longLapLimit  = &Limit{Cause: fmt.Sprintf("the engine allows a lap of at most %.0f m", design.MaxLap)}
	spanLimit     = &Limit{Cause: fmt.Sprintf("the engine allows a circuit at most %.0f m across", design.MaxSpan)}
	gradientLimit = &Limit{Cause: fmt.Sprintf("the engine allows a slope of at most %.0f%%", design.MaxGradient)}
	climbLimit    = &Limit{Cause: fmt.Sprintf("the engine allows at most %.0f m of height", design.MaxClimb)}
	fixedLimit    = &Limit{Cause: "fixed pieces hold the road here", Cure: `turn off "fixed" for some of them`}
	shapeLimit    = &Limit{Cause: "the lap would not close", Cure: "move the pieces nearby, or add a corner"}
)

// bound returns the allowed value of a variable that is nearest to some value, and the limit on that side.
func (s *solver) bound(v variable, value float64) (float64, *Limit) {
	isDriven := s.driven != nil && v == *s.driven
	switch v.quantity {
	case ofAngle:
		most := max(largestSideEffect, math.Abs(*v.in(&s.road)))
		if isDriven {
			most = largestAngle
		}
		return clamp(value, -most, most), angleLimit
	case ofRadius:
		if value > widestRadius {
			return widestRadius, wideLimit
		}
		// A corner is too tight only while the road is being widened, and is then opened in its turn.
		return max(value, min(s.limits.radius, *v.in(&s.road))), s.limits.radiusLimit
	}
	if isDriven && s.lowest != nil {
		return max(value, *s.lowest), straightLimit
	}
	return max(value, shortestStraight), straightLimit
}

// whyStuck returns the reason for a road that cannot move, though no number is at its limit.
func (s *solver) whyStuck() *Limit {
	const nearby = 4
	near := s.road.pieces[max(s.from-nearby, 0):min(s.to+nearby+1, len(s.road.pieces))]
	if slices.ContainsFunc(near, func(p piece) bool { return p.fixed }) {
		return fixedLimit
	}
	return shapeLimit
}

// limits holds the limits on a whole lap. They leave room for the builder's rounding, but never
// so much that the road which is being edited breaks them.
type limits struct {
	shortest, longest float64
	spans             [2]float64
	radius            float64
	radiusLimit       *Limit
}

// axes holds the directions north and east.
var axes = [2]complex128{1, 1i}

func limitsOf(r *road) limits {
	const margin = 12 // metres
	lap := vergeLap(r)
	l := limits{
		shortest: min(design.MinLap+margin, lap),
		longest:  max(design.MaxLap-margin, lap),
		radius:   tightest(r.width),
	}
	l.radiusLimit = &Limit{Cause: fmt.Sprintf("a radius cannot be under %g m on a road of this width", l.radius)}
	for i, axis := range axes {
		_, _, span := extremes(r, axis)
		l.spans[i] = max(design.MaxSpan-r.width-margin, span)
	}
	return l
}

// vergeLap returns the length of a road's right verge.
func vergeLap(r *road) float64 {
	return r.length() - (r.poses[len(r.pieces)].heading-r.origin.heading)*r.width/2
}

// extremes returns the marks that are least and furthest along an axis, and how far apart that makes them.
func extremes(r *road, axis complex128) (low, high mark, span float64) {
	least, most := math.Inf(1), math.Inf(-1)
	include := func(m mark, at complex128) {
		along := dot(at, axis)
		if along < least {
			low, least = m, along
		}
		if along > most {
			high, most = m, along
		}
	}
	across := math.Atan2(imag(axis), real(axis)) + math.Pi/2
	for i, p := range r.pieces {
		include(mark{i, 0}, r.poses[i].at)
		// A corner is furthest out wherever it runs square to the axis.
		first := (across - r.poses[i].heading) * math.Copysign(1, p.angle)
		first -= math.Pi * math.Floor(first/math.Pi) // This is much quicker than wrap.
		for turned := first; turned < math.Abs(p.angle); turned += math.Pi {
			m := mark{i, turned / math.Abs(p.angle)}
			include(m, r.poseAt(m).at)
		}
	}
	return low, high, most - least
}

// breach is a limit that a road breaks. row gives the equation that puts a road just at the limit.
type breach struct {
	limit *Limit
	row   func(r *road) row
}

// broken returns the limits that a road breaks.
func (l limits) broken(r *road) (breaches []breach) {
	const slack = 0.05 // metres
	switch lap := vergeLap(r); {
	case lap < l.shortest-slack:
		breaches = append(breaches, breach{shortLapLimit, func(r *road) row { return lapRow(r, l.shortest) }})
	case lap > l.longest+slack:
		breaches = append(breaches, breach{longLapLimit, func(r *road) row { return lapRow(r, l.longest) }})
	}
	for i, axis := range axes {
		if _, _, span := extremes(r, axis); span > l.spans[i]+slack {
			breaches = append(breaches, breach{spanLimit, func(r *road) row { return spanRow(r, axis, l.spans[i]) }})
		}
	}
	return breaches
}

// lapRow returns the equation that gives a closed road's right verge some length.
func lapRow(r *road, length float64) row {
	slope := func(v variable) float64 {
		p := r.pieces[v.piece]
		switch v.quantity {
		case ofAngle:
			return math.Copysign(p.radius, p.angle)
		case ofRadius:
			return math.Abs(p.angle)
		}
		return 1
	}
	return row{slope: slope, wanted: length - vergeLap(r)}
}

// spanRow returns the equation that gives a road some extent along an axis.
func spanRow(r *road, axis complex128, wanted float64) row {
	low, high, span := extremes(r, axis)
	lowSlope, highSlope := slopeAlong(r, low, axis), slopeAlong(r, high, axis)
	return row{slope: func(v variable) float64 { return highSlope(v) - lowSlope(v) }, wanted: wanted - span}
}
