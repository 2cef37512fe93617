package scene

import (
	"math"

	"github.com/revs-emu/revs/trackfile"
)

// placeCameras gives each stretch of the lap a trackside camera.
func (w *World) placeCameras() {
	const spacing = 36 // in segments
	count := max(len(w.road)/spacing, 1)
	for n := range count {
		first, last := n*len(w.stations)/count, (n+1)*len(w.stations)/count
		w.cameras = append(w.cameras, w.bestCamera(first, last))
	}
}

// bestCamera returns the place from which the ground hides least of the road between two stations.
// It prefers the outside of the bend, half-way along.
func (w *World) bestCamera(first, last int) (best Vec) {
	const height, bendReach = 4.5, 16
	fewest := math.MaxInt
	for _, fromVerge := range [...]float64{9, shoulderWidth} {
		for _, share := range [...]float64{0.5, 0.3, 0.7, 0.1, 0.9} {
			i := first + int(share*float64(last-first))
			s := w.station(i)
			outside := rightSide
			if w.station(i+bendReach).forward.Sub(w.station(i-bendReach).forward).dot(s.sides[rightSide].out) > 0 {
				outside = leftSide
			}
			for _, side := range [...]int{outside, 1 - outside} {
				at := s.sides[side].beyondVerge(fromVerge).raised(height)
				hidden := w.countHidden(at, first, last)
				if hidden == 0 {
					return at
				}
				if hidden < fewest {
					best, fewest = at, hidden
				}
			}
		}
	}
	return best
}

// countHidden returns at how many of a few places between two stations the ground hides a car from an eye.
func (w *World) countHidden(eye Vec, first, last int) (hidden int) {
	const places, steps, carHeight = 8, 16, 0.7
	near := w.stationsNear(eye, first, last)
	for place := range places + 1 {
		car := w.station(first + place*(last-first)/places).centre.raised(carHeight)
		for step := range steps {
			if w.buried(eye.towards(car, float64(step)/steps), near) {
				hidden++
				break
			}
		}
	}
	return hidden
}

// stationsNear returns the stations whose ground could be between an eye and the road from first to last.
func (w *World) stationsNear(eye Vec, first, last int) (near []*station) {
	reach := 0.0
	for i := first; i <= last; i++ {
		reach = max(reach, w.station(i).centre.Sub(eye).Length())
	}
	reach += w.halfWidth() + 2*lawnWidth
	for i := range w.stations {
		if offset := w.stations[i].centre.Sub(eye).level(); offset.dot(offset) < reach*reach {
			near = append(near, &w.stations[i])
		}
	}
	return near
}

// buried reports whether a point is under the land, or inside the road, lawns or banks of some stations.
func (w *World) buried(p Vec, stations []*station) bool {
	// The slices overlap, since they fan out on the outside of a bend.
	const slice = trackfile.SegmentLength * trackfile.MetresPerUnit / stationsPerSegment
	for _, s := range stations {
		offset := p.Sub(s.centre)
		if offset.Y >= 0 || math.Abs(offset.dot(s.forward)) > slice {
			continue
		}
		side := &s.sides[rightSide]
		if offset.dot(side.out) < 0 {
			side = &s.sides[leftSide]
		}
		aside := offset.dot(side.out)
		lawn, foot := side.lawn.Sub(s.centre).dot(side.out), side.foot.Sub(s.centre).dot(side.out)
		switch {
		case s.bridged():
			if aside < lawn && offset.Y > -s.deck-1 { // The extra metre stops a line of sight stepping over it.
				return true
			}
		case aside <= lawn:
			return true
		case aside < foot && p.Y < side.lawn.towards(side.foot, ramp(aside, lawn, foot)).Y:
			return true
		}
	}
	return p.Y < w.land.height(p)
}
