package laps

import (
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// loop is a run of samples that ends where it began, going the same way.
type loop struct{ from, to int }

func (l loop) length() int { return l.to - l.from }

// commonLoops returns the loops that have the commonest length, in the order in which they end.
// It returns nil if there are too few to show that the log goes round again.
func commonLoops(samples []foreign.Point) []loop {
	const (
		tolerance = 1.04 // the ratio of the longest to the shortest of lengths that count as the same
		// The log must retrace this share of a lap, or this many samples.
		enoughShare, enoughSamples = 0.2, 750 / spacing
	)
	loops := allLoops(samples)
	lengths := make([]int, len(loops))
	for i, l := range loops {
		lengths[i] = l.length()
	}
	slices.Sort(lengths)
	var shortest, longest, count, first int
	for last, length := range lengths {
		for float64(lengths[first])*tolerance+2 < float64(length) {
			first++
		}
		if last-first+1 > count {
			shortest, longest, count = lengths[first], length, last-first+1
		}
	}
	if float64(count) < min(enoughShare*float64(shortest), enoughSamples) {
		return nil
	}
	return slices.DeleteFunc(loops, func(l loop) bool { return l.length() < shortest || l.length() > longest })
}

// allLoops returns, for each sample that has one, the loop from the last time that the log passed the same place.
func allLoops(samples []foreign.Point) []loop {
	const (
		side       = 2 * sameRoad
		maxPerCell = 32 // This bounds the work, however often the log passes a place.
		minCosine  = 0.8
	)
	lag := int(shortestLap) / int(spacing)
	var loops []loop
	// The grid holds only the samples that are at least the shortest lap behind the current one.
	grid := map[cell][]int32{}
	for now := lag; now < len(samples); now++ {
		c := cellOf(samples[now-lag].At, side)
		if len(grid[c]) == maxPerCell {
			grid[c] = slices.Delete(grid[c], 0, 1)
		}
		grid[c] = append(grid[c], int32(now-lag))

		at, direction := samples[now].At, heading(samples, now)
		latest := -1
		for _, c := range cellsNear(at, side) {
			for _, earlier := range slices.Backward(grid[c]) {
				i := int(earlier)
				if i > latest && size(samples[i].At-at) < sameRoad && agree(heading(samples, i), direction, minCosine) {
					latest = i
				}
			}
		}
		if latest < 0 {
			continue
		}
		for latest > 0 && size(samples[latest-1].At-at) < size(samples[latest].At-at) {
			latest--
		}
		loops = append(loops, loop{from: latest, to: now})
	}
	return loops
}

// bestLoop tries some of the loops, and returns the one that is nearest to the most of the log.
// A lap through the pits or off the road is nearer to less of it than a clean lap is.
func bestLoop(samples []foreign.Point, loops []loop) []foreign.Point {
	const tries, probes = 11, 4000
	var best []foreign.Point
	bestScore := -1.0
	for try := range tries {
		l := loops[(2*try+1)*len(loops)/(2*tries)]
		r := newReference(samples[l.from:l.to])
		score := 0.0
		for i := 0; i < len(samples); i += 1 + len(samples)/probes {
			if m, ok := r.find(samples[i].At, heading(samples, i)); ok {
				score += max(0, sameRoad-m.distance)
			}
		}
		// A loop whose ends do not quite meet would put a step in the reference.
		gap := size(samples[l.to].At - samples[l.from].At)
		score *= 1 - gap/(float64(l.length())*spacing)
		if score > bestScore {
			best, bestScore = samples[l.from:l.to], score
		}
	}
	return best
}
