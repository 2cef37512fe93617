package laps

import (
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// longest returns the points of the pass that has the most.
func longest(passes []pass) []foreign.Point {
	return slices.MaxFunc(passes, func(a, b pass) int { return len(a.points) - len(b.points) }).points
}

// completedFrom returns the pass with any points that it lacks taken from a line, and moved to follow on from its own.
func (p pass) completedFrom(line []foreign.Point) pass {
	last := len(p.points) - 1
	shift := p.points[last].At - line[last].At
	rise := p.points[last].Height - line[last].Height
	for _, point := range line[last+1:] {
		point.At += shift
		point.Height += rise
		p.points = append(p.points, point)
	}
	return p
}

// keepClean returns the passes that stray from the median line by little more than is usual for this log.
// It leaves out a lap through the pit lane, a trip across the grass, and a lap in which the receiver lost its way.
func keepClean(passes []pass) []pass {
	const (
		alwaysClean = 5 // metres, which is about as far as a driver's line varies
		timesUsual  = 2
	)
	if len(passes) == 0 {
		return nil
	}
	middle := medianLine(passes)
	strays := make([]float64, len(passes))
	for i, p := range passes {
		strays[i] = furthestFrom(middle, p.points)
	}
	limit := max(alwaysClean, timesUsual*median(slices.Clone(strays)))
	var clean []pass
	for i, p := range passes {
		if strays[i] <= limit {
			clean = append(clean, p)
		}
	}
	return clean
}

// medianLine returns the median of the passes' positions at each station. Where there are only two to choose from,
// it takes the later, since it is the earlier that may have come from the pits.
func medianLine(passes []pass) []complex128 {
	line := make([]complex128, len(longest(passes)))
	var norths, easts []float64
	for station := range line {
		norths, easts = norths[:0], easts[:0]
		for _, p := range passes {
			if station < len(p.points) {
				line[station] = p.points[station].At
				norths = append(norths, real(line[station]))
				easts = append(easts, imag(line[station]))
			}
		}
		if len(norths) > 2 {
			line[station] = complex(median(norths), median(easts))
		}
	}
	return line
}

// furthestFrom returns the greatest distance between a lap and a line, once jitter has been smoothed away.
func furthestFrom(line []complex128, lap []foreign.Point) (metres float64) {
	const weight = 0.3 // of each new station in the running average
	var offset complex128
	for station, p := range lap {
		offset += (p.At - line[station] - offset) * weight
		metres = max(metres, size(offset))
	}
	return metres
}

// average returns the mean of some passes at each station.
//
// A receiver's height drifts by many metres in an hour. So each pass is first raised or lowered to the level of
// one of them, and the drift that is left within the lap is then taken out.
func average(passes []pass) []foreign.Point {
	datum := longest(passes)
	means := make([]mean, len(datum))
	for _, p := range passes {
		rise := 0.0
		for station, point := range p.points {
			rise += (point.Height - datum[station].Height) / float64(len(p.points))
		}
		for station, point := range p.points {
			point.Height -= rise
			means[station].add(point)
		}
	}
	line := make([]foreign.Point, len(means))
	for station, m := range means {
		line[station] = m.point
	}
	closeHeights(line)
	return line
}

// closeHeights tilts a lap's heights so that there is no step where its end meets its start.
func closeHeights(lap []foreign.Point) {
	const window = 8 // stations
	n := len(lap)
	if n < 4*window {
		return
	}
	level := func(from int) (height float64) {
		for _, p := range lap[from : from+window] {
			height += p.Height / window
		}
		return height
	}
	// Each side's slope is carried on to the start line, so that a real hill there is not taken for a step.
	atStart := 1.5*level(0) - 0.5*level(window)
	atEnd := 1.5*level(n-window) - 0.5*level(n-2*window)
	for i := range lap {
		lap[i].Height -= (atEnd - atStart) * float64(i) / float64(n)
	}
}
