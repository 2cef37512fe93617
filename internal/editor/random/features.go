package random

import (
	"math"
	"math/cmplx"
	"slices"
)

// makeOutline returns a sound outline, which goes clockwise.
func makeOutline(d dice) outline {
	o := makeBase(d)
	for !o.isSound() {
		o = makeBase(d)
	}
	// The large features go in first, while there is room for them.
	o = o.with(d, pickOne(d, dent, infield, infield, spur))
	o = o.with(d, pickOne(d, dent, infield, sweep))
	for range 2 + d.IntN(2) {
		o = o.with(d, pickOne(d, infield, esses, esses, sweep, sweep, doubleApex))
	}
	if d.chance(0.7) {
		o = o.with(d, chicane)
	}
	return o.with(d, kink)
}

// makeBase returns a polygon of three to five corners, which lies to the right of the main straight.
func makeBase(d dice) outline {
	straight := d.between(650, 1050)
	depth := d.between(280, 750)
	front := straight + d.between(-200, 450)
	back := d.between(-450, 200)
	o := outline{{at: complex(straight, 0)}}
	count := 1 + d.IntN(3)
	for i := range count {
		share := d.between(float64(i), float64(i+1)) / float64(count)
		o = append(o, corner{at: complex(front+(back-front)*share, depth*d.between(0.55, 1.2))})
	}
	o = append(o, corner{})
	for i := range o {
		o[i].radius = anyRadius(d, o.turn(i))
	}
	return o
}

// anyRadius returns a radius that suits a corner of some angle.
func anyRadius(d dice, turn float64) float64 {
	switch {
	case math.Abs(turn) > 115*degree:
		return d.between(28, 70)
	case d.chance(0.35):
		return d.between(28, 50)
	case d.chance(0.5):
		return d.between(55, 110)
	default:
		return d.between(130, 260)
	}
}

// feature returns the corners to insert in a side of some length, or nil if the side does not suit it. Their
// places are measured from the side's start: the real part is along it, and the imaginary part is inwards.
// A corner with no radius is given any that suits it.
type feature func(d dice, length float64) []corner

func pickOne(d dice, features ...feature) feature { return features[d.IntN(len(features))] }

// with returns the outline with a feature in one of its sides, or as it is if no place for one is found.
func (o outline) with(d dice, makeFeature feature) outline {
	const tries = 25
	for range tries {
		i := d.IntN(len(o) - 1) // The last side is the main straight.
		length := cmplx.Abs(o.side(i))
		added := makeFeature(d, length)
		if added == nil {
			continue
		}
		along := o.side(i) / complex(length, 0)
		for n := range added {
			added[n].at = o[i].at + added[n].at*along
		}
		changed := slices.Concat(o[:i+1], added, o[i+1:])
		for n := range changed {
			if changed[n].radius == 0 {
				changed[n].radius = anyRadius(d, changed.turn(n))
			}
		}
		if changed.isSound() {
			return changed
		}
	}
	return o
}

// dent pushes a long side inwards, which makes the circuit a V or an L.
func dent(d dice, length float64) []corner {
	if length < 450 {
		return nil
	}
	return []corner{{at: complex(length*d.between(0.3, 0.7), length*d.between(0.15, 0.5))}}
}

// infield takes the road into the middle of the circuit, round a hairpin or a long loop, and out again.
func infield(d dice, length float64) []corner { return finger(d, length, 1) }

// spur takes the road away from the circuit, round a hairpin or a long loop, and back.
func spur(d dice, length float64) []corner { return finger(d, length, -1) }

// finger returns a pair of straights that lie side by side, and the turn that joins them.
func finger(d dice, length, inwards float64) []corner {
	tip := d.between(78, 98) // In a narrower hairpin, the engine can lose the road from its picture.
	if d.chance(0.4) {
		tip = d.between(110, 190)
	}
	mouth := tip + d.between(10, 170)
	if length < mouth+220 {
		return nil
	}
	middle := complex(d.between(mouth/2, length-mouth/2), 0)
	direction := cmplx.Rect(1, inwards*d.between(35, 145)*degree)
	end := middle + direction*complex(d.between(280, 560), 0)
	across := direction * complex(0, -inwards*tip/2)
	// The tip's corners ask for more than there is room for, so they join into one turn.
	corners := []corner{{at: end - across, radius: tip}, {at: end + across, radius: tip}}
	// A straight that would start close to an existing corner starts at that corner instead.
	const leastRoom = 130
	if before := middle - complex(mouth/2, 0); real(before) > leastRoom {
		corners = slices.Insert(corners, 0, corner{at: before})
	}
	if after := middle + complex(mouth/2, 0); real(after) < length-leastRoom {
		corners = append(corners, corner{at: after})
	}
	return corners
}

// esses returns a run of fast corners to each side in turn.
func esses(d dice, length float64) []corner {
	count := 3 + d.IntN(2)
	step := d.between(95, 135)
	spare := length - step*float64(count+1)
	if spare < 0 {
		return nil
	}
	var corners []corner
	along := d.between(0, spare)
	side := d.sign()
	for i := range count {
		along += step
		offset := side * d.between(22, 42)
		if i == 0 || i == count-1 {
			offset /= 3
		}
		corners = append(corners, corner{at: complex(along, offset), radius: d.between(110, 220)})
		side = -side
	}
	return corners
}

// sweep bends a side into one long, fast curve.
func sweep(d dice, length float64) []corner {
	if length < 320 {
		return nil
	}
	at := complex(length*d.between(0.35, 0.65), d.sign()*length*d.between(0.16, 0.36))
	return []corner{{at: at, radius: d.between(160, 380)}}
}

// doubleApex adds a second corner close to the one at either end of a side.
func doubleApex(d dice, length float64) []corner {
	if length < 280 {
		return nil
	}
	along := d.between(60, 130)
	if d.chance(0.5) {
		along = length - along
	}
	return []corner{{at: complex(along, -d.between(45, 110)), radius: d.between(50, 120)}}
}

// chicane returns a slow flick to one side and back, which breaks up a long straight.
func chicane(d dice, length float64) []corner {
	if length < 480 {
		return nil
	}
	along := length * d.between(0.45, 0.75)
	side := d.sign() * d.between(18, 25)
	return []corner{
		{at: complex(along, side), radius: d.between(27, 36)},
		{at: complex(along+d.between(22, 36), -side), radius: d.between(27, 45)},
	}
}

// kink returns a slight bend in a long straight, which can be taken flat out.
func kink(d dice, length float64) []corner {
	if length < 480 {
		return nil
	}
	at := complex(length*d.between(0.35, 0.65), d.sign()*length*d.between(0.05, 0.12))
	return []corner{{at: at, radius: d.between(300, 600)}}
}
