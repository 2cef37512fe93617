package survey

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/laps"
)

// dropBadFixes replaces each path with one that has no bad fixes or false heights, and says what it dropped.
// It leaves the original points unchanged.
func dropBadFixes(paths []path, r *remarks) {
	var dropped, heights int
	for i, logged := range paths {
		p := logged.withoutNullFixes()
		p = p.without(laps.Strays(p.inMetres()))
		dropped += len(logged.points) - len(p.points)
		if zeros := p.falseZeros(); len(zeros) > 0 {
			p.points = slices.Clone(p.points)
			for _, zero := range zeros {
				p.points[zero].Height = unknownHeight
			}
			heights += len(zeros)
		}
		paths[i] = p
	}
	if dropped > 0 {
		r.notef("dropped %s far off the course of the rest", foreign.Count(dropped, "point"))
	}
	if heights > 0 {
		r.notef("took %s of exactly 0, far from the rest, to be missing", foreign.Count(heights, "height"))
	}
}

// without returns the path without the points at some indexes, which are in order.
// It returns the whole path if too little would be left to make a line.
func (p path) without(indexes []int) path {
	if len(indexes) == 0 || len(p.points)-len(indexes) < 3 {
		return p
	}
	kept := make([]foreign.Point, 0, len(p.points)-len(indexes))
	from := 0
	for _, i := range indexes {
		kept = append(kept, p.points[from:i]...)
		from = i + 1
	}
	kept = append(kept, p.points[from:]...)
	p.points = kept
	return p
}

// withoutNullFixes returns the path without the points at latitude 0 and longitude 0, which is what a receiver writes
// when it has no fix. They are kept if the whole path is near there, as one that was made up may be.
func (p path) withoutNullFixes() path {
	const near = 0.5 // degrees
	isElsewhere := func(point foreign.Point) bool { return cmplx.Abs(point.At) > near }
	if !p.inDegrees || !slices.ContainsFunc(p.points, isElsewhere) {
		return p
	}
	var nulls []int
	for i, point := range p.points {
		if point.At == 0 {
			nulls = append(nulls, i)
		}
	}
	return p.without(nulls)
}

// falseZeros returns the indexes of the points whose height of 0 only means that the receiver had none.
// They are the runs of zeros that have a cliff at each end, where a road at sea level would have a slope.
func (p path) falseZeros() (zeros []int) {
	const minCliff, minSlope = 10, 0.25
	if !p.inDegrees {
		return nil
	}
	isCliff := func(zero, other int) bool {
		if other < 0 || other == len(p.points) || p.points[other].Height == unknownHeight {
			return true
		}
		run := p.metresBetween(p.points[zero].At, p.points[other].At)
		return math.Abs(p.points[other].Height) > max(minCliff, minSlope*run)
	}
	hasHeight := func(point foreign.Point) bool { return point.Height != 0 && point.Height != unknownHeight }
	if !slices.ContainsFunc(p.points, hasHeight) {
		return nil
	}
	for from := 0; from < len(p.points); from++ {
		end := from
		for end < len(p.points) && p.points[end].Height == 0 {
			end++
		}
		if end > from && isCliff(from, from-1) && isCliff(end-1, end) {
			for i := from; i < end; i++ {
				zeros = append(zeros, i)
			}
		}
		from = end
	}
	return zeros
}

// losses counts the records of a log that gave no point.
type losses struct {
	noFix       int
	damaged     int
	firstDamage error
}

// addDamage counts a record that could not be read. The error says where it is, and why.
func (l *losses) addDamage(err error) {
	l.damaged++
	if l.firstDamage == nil {
		l.firstDamage = err
	}
}

// report adds the losses to some remarks. The noun is the format's word for a record, and whole is how many were read.
// If so many are damaged that the format must have been misunderstood, report returns the first one's error.
func (l *losses) report(r *remarks, noun string, whole int) error {
	const minWholePerDamaged = 4
	if l.damaged*minWholePerDamaged > whole {
		return l.firstDamage
	}
	if l.noFix > 0 {
		r.notef("dropped %s with no fix", foreign.Count(l.noFix, noun))
	}
	if l.damaged > 0 {
		r.warnf("dropped %s that could not be read (%v)", foreign.Count(l.damaged, noun), l.firstDamage)
	}
	return nil
}
