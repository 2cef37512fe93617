package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/racing"
)

// lawnWidth is how far the level grass goes beyond a verge, where there is room.
const lawnWidth = fenceDistance + 2

// layStations puts a smooth curve through each of the engine's verges.
func (w *World) layStations() {
	var verges [2][]Vec
	for _, segment := range w.road {
		verges[rightSide] = append(verges[rightSide], FromTrack(segment.Inner))
		verges[leftSide] = append(verges[leftSide], FromTrack(segment.Outer))
	}
	w.stations = make([]station, len(w.road)*stationsPerSegment)
	for i := range w.stations {
		s := &w.stations[i]
		share := float64(i%stationsPerSegment) / stationsPerSegment
		right := smoothed(verges[rightSide], i/stationsPerSegment, share)
		left := smoothed(verges[leftSide], i/stationsPerSegment, share)
		out := right.Sub(left).level().unit()
		s.centre = right.towards(left, 0.5)
		s.forward = Vec{-out.Z, 0, out.X}
		s.sides[rightSide] = roadside{verge: right, out: out}
		s.sides[leftSide] = roadside{verge: left, out: out.Times(-1)}
	}
}

// smoothed returns a point of the cubic B-spline round a loop of points, a share of the way past point i.
// The spline irons out the engine's rounding, and strays from its points by a few centimetres.
func smoothed(loop []Vec, i int, t float64) Vec {
	const longestStep = 15
	u := 1 - t
	weights := [...]float64{u * u * u, 4 - 6*t*t + 3*t*t*t, 4 - 6*u*u + 3*u*u*u, t * t * t}
	sum := Vec{}
	for n, weight := range weights {
		offset := loop[wrap(i+n-1, len(loop))].Sub(loop[i])
		if offset.Length() > 2*longestStep { // The road is broken here.
			return loop[i]
		}
		sum = sum.Add(offset.Times(weight / 6))
	}
	return loop[i].Add(sum)
}

// layRacingLine finds the quickest way round, where tyres have darkened the road.
func (w *World) layRacingLine() {
	const nearestToVerge = 0.12 // as a share of the road's width
	right, left, _ := racing.Verges(w.road)
	shares := make([]Vec, len(w.road))
	for i, p := range racing.Line(right, left) {
		if across := left[i] - right[i]; across != 0 {
			shares[i].X = clamp(real((p-right[i])/across), nearestToVerge, 1-nearestToVerge)
		}
	}
	for i := range w.stations {
		share := smoothed(shares, i/stationsPerSegment, float64(i%stationsPerSegment)/stationsPerSegment)
		w.stations[i].line = w.OnRoad(float64(i)/stationsPerSegment, share.X)
	}
}

// layLawns gives each side its level grass and its fence, as far as there is room before other road.
func (w *World) layLawns() {
	half := w.halfWidth()
	for i := range w.stations {
		s := &w.stations[i]
		for n := range s.sides {
			side := &s.sides[n]
			room := w.roomBeside(s.centre, side.out) - half
			if s.bridged() {
				room = shoulderWidth
			}
			side.lawn = side.beyondVerge(clamp(room, 0, lawnWidth))
			side.foot = side.beyondVerge(clamp(room, 0, 2*lawnWidth))

			// Inside a tight corner the engine measures from the nearer verge, so there is no limit.
			post := side.beyondVerge(fenceDistance)
			side.limited = room > fenceDistance || !w.nearOwnRoad(post, i)
			side.fenced = room > fenceDistance || side.limited && w.onLawn(post)
		}
	}
}

// onLawn reports whether a point is on the grass of the road that is nearest to it, and clear of that road.
func (w *World) onLawn(p Vec) bool {
	const clearOfRoad, level = 3, 0.25
	segment, distance := w.Nearest(p)
	s := w.station(segment * stationsPerSegment)
	return distance-w.halfWidth() > clearOfRoad && !s.bridged() && math.Abs(p.Y-s.centre.Y) < level
}

// roomBeside returns how far one can go from the middle of the road, in a level direction, before some
// other part of the road is nearer.
func (w *World) roomBeside(from, direction Vec) float64 {
	room := math.Inf(1)
	for i := 0; i < len(w.stations); i += 2 * stationsPerSegment {
		offset := w.stations[i].centre.Sub(from).level()
		if ahead := offset.dot(direction); ahead > 1 && offset.dot(offset) < 2*ahead*room {
			room = offset.dot(offset) / (2 * ahead)
		}
	}
	return room
}

// nearOwnRoad reports whether a point beside station i is short of the fence of the stations round about it.
func (w *World) nearOwnRoad(p Vec, i int) bool {
	const within, slack = 30 * stationsPerSegment, 1
	limit := w.halfWidth() + fenceDistance - slack
	for j := i - within; j <= i+within; j += stationsPerSegment {
		if p.Sub(w.station(j).centre).level().Length() < limit {
			return true
		}
	}
	return false
}

// distanceFromRoad returns how far a point is beyond the nearest verge.
func (w *World) distanceFromRoad(p Vec) float64 {
	_, distance := w.Nearest(p)
	return distance - w.halfWidth()
}

// layBanks takes the foot of each bank down to the land.
func (w *World) layBanks() {
	for i := range w.stations {
		for n := range w.stations[i].sides {
			foot := &w.stations[i].sides[n].foot
			foot.Y = w.land.height(*foot)
		}
	}
}
