package editor

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile/design"
)

// This file changes gradients so that the lap still ends at the height where it starts, and so
// that the builder's own tilting moves nothing.

// addRise adds the same amount to the gradients of some pieces, as far as their limits allow, so that
// they rise by some more metres. It returns the metres that are left over.
func (r *road) addRise(pieces []int, metres float64) float64 {
	const done = 1e-6
	for range pieces {
		steepest := func(p piece) float64 {
			return math.Copysign(design.MaxGradient-max(0, p.tilt*math.Copysign(1, metres)), metres)
		}
		var free []*piece
		length := 0.0
		for _, i := range pieces {
			if p := &r.pieces[i]; !p.fixed && (steepest(*p)-p.gradient)*metres > 0 {
				free = append(free, p)
				length += r.verge(*p)
			}
		}
		if math.Abs(metres) < done || length <= 0 {
			break
		}
		change := 100 * metres / length
		for _, p := range free {
			room := math.Abs(steepest(*p) - p.gradient)
			taken := clamp(change, -room, room)
			p.gradient += taken
			metres -= taken / 100 * r.verge(*p)
		}
	}
	return metres
}

// run returns the pieces from one onwards, forwards if direction is 1 and backwards if it is -1, until
// those that are not fixed are some metres long. It returns at most count.
func (r *road) run(from, direction int, metres float64, count int) (pieces []int) {
	for n := 0; n < count && metres > 0; n++ {
		i := r.index(from + n*direction)
		pieces = append(pieces, i)
		if !r.pieces[i].fixed {
			metres -= r.pieces[i].length()
		}
	}
	return pieces
}

// slopeLength is the least length of road, in metres, that takes up a change of height on each side.
const slopeLength = 150

// keepHeight surveys a road, and moves it up or down so that the start of a piece is at some height.
func (r *road) keepHeight(piece int, height float64) {
	r.survey()
	r.height += height - r.heights[piece]
	r.survey()
}

// level changes the gradients of the pieces that were reshaped, so that together they rise as much as
// they did before. It prefers those that already slope. far is a piece of after that has not moved.
func level(before, after *road, far int) {
	const unnoticed = 0.02 // metres
	var changed, sloping []int
	for i, p := range after.pieces {
		if !p.sameShape(before.pieces[p.source]) {
			changed = append(changed, i)
			if p.gradient != 0 {
				sloping = append(sloping, i)
			}
		}
	}
	after.survey()
	missing := after.height - after.heights[len(after.pieces)]
	// Slopes may be made this much steeper or gentler, in per cent, before flat pieces must help.
	const slight = 1.5
	length := 0.0
	for _, i := range sloping {
		length += after.pieces[i].length()
	}
	const unnoticedOnFlat = 0.25
	if len(sloping) > 0 && math.Abs(missing) > unnoticed {
		taken := clamp(missing, -length*slight/100, length*slight/100)
		missing += after.addRise(sloping, taken) - taken
	}
	if math.Abs(missing) > unnoticedOnFlat {
		after.addRise(changed, missing)
	}
	after.keepHeight(far, before.heights[after.pieces[far].source])
}

// raise returns a road with the start of one piece higher by some metres, or by as many as can be.
// The limit is nil if it rose all the way.
func raise(r road, piece int, metres float64) (road, *Limit) {
	const halvings = 20
	raised, limit := tryRaising(r, piece, metres)
	if limit == nil {
		return raised, nil
	}
	best := r
	for low, high, n := 0.0, metres, 0; n < halvings; n++ {
		middle := (low + high) / 2
		raised, met := tryRaising(r, piece, middle)
		if met == nil {
			best, low = raised, middle
		} else {
			limit, high = met, middle
		}
	}
	return best, limit
}

// tryRaising is like raise, but its road is of no use if it returns a limit.
func tryRaising(before road, piece int, metres float64) (road, *Limit) {
	const missed, margin = 1e-3, 5
	r := before.clone()
	count := len(r.pieces)
	up := r.run(piece-1, -1, slopeLength, count/2)
	down := r.run(piece, 1, slopeLength, count-count/2)
	if math.Abs(r.addRise(up, metres))+math.Abs(r.addRise(down, -metres)) > missed {
		isFree := func(i int) bool { return !r.pieces[i].fixed }
		if !slices.ContainsFunc(up, isFree) || !slices.ContainsFunc(down, isFree) {
			return r, fixedLimit
		}
		return r, gradientLimit
	}
	r.keepHeight(piece, before.heights[piece]+metres)
	climb := func(r road) float64 { return slices.Max(r.heights) - slices.Min(r.heights) }
	if climb(r) > max(design.MaxClimb-margin, climb(before)) {
		return r, climbLimit
	}
	return r, nil
}

// regrade returns a road in which one piece has another gradient, and the pieces after it come back
// to the old heights. It reports false if they cannot.
func regrade(before road, piece int, gradient float64) (road, bool) {
	const missed, gentle = 1e-3, 4 // The pieces after are enough to need only a gentle change, in per cent.
	r := before.clone()
	r.pieces[piece].gradient = gradient
	missing := r.rise(before.pieces[piece]) - r.rise(r.pieces[piece])
	others := len(r.pieces) - 1
	missing = r.addRise(r.run(piece+1, 1, max(slopeLength, math.Abs(missing)*100/gentle), others), missing)
	missing = r.addRise(r.run(piece+1, 1, math.Inf(1), others), missing)
	r.keepHeight(piece, before.heights[piece])
	return r, math.Abs(missing) < missed
}
