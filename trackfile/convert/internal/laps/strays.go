package laps

import (
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// Strays returns the indexes, in order, of the fixes at which a log leaps away from its course and back again.
// The log's positions are in metres. A sharp corner that is drawn with few points is not a stray.
func Strays(log []foreign.Point) []int {
	const (
		minFixes         = 20 // A line of fewer points was drawn by hand.
		minFixesPerStray = 10
	)
	if len(log) < minFixes {
		return nil
	}
	first, end := mainPart(log)
	var strays []int
	for i := range first {
		strays = append(strays, i)
	}
	body := log[first:end]
	for i := 0; i < len(body)-2; i++ {
		for range straysAfter(body, i) {
			i++
			strays = append(strays, first+i)
		}
	}
	if (len(strays)-first)*minFixesPerStray > len(log) {
		return nil // A line that leaps so often has no course to stray from.
	}
	for i := end; i < len(log); i++ {
		strays = append(strays, i)
	}
	return strays
}

// mainPart returns the bounds of a log without any few fixes at its ends that are nowhere near the rest.
// A receiver may begin with the place where it was last used, and a file may end in half a number.
func mainPart(log []foreign.Point) (first, end int) {
	const share = 10 // At most one fix in this many is taken from each end.
	margin := len(log) / share
	middle := log[margin : len(log)-margin]
	reach := 0.0
	for _, p := range middle {
		reach = max(reach, size(p.At-middle[0].At))
	}
	isLeap := func(i int) bool { return reach > 0 && size(log[i].At-log[i-1].At) > 2*reach }
	end = len(log)
	for i := 1; i <= margin; i++ {
		if isLeap(i) {
			first = i
		}
		if isLeap(len(log) - i) {
			end = len(log) - i
		}
	}
	return first, end
}

// straysAfter returns the number of strays that follow fix i, which is usually 0.
func straysAfter(log []foreign.Point, i int) int {
	const (
		minLeap    = 15   // metres
		absurdLeap = 5000 // metres
		timesUsual = 3
		maxRun     = 50
		minCosine  = 0.5
	)
	step := func(from int) float64 { return size(log[from+1].At - log[from].At) }
	if step(i) < minLeap {
		return 0
	}
	usual := usualStep(log, i)
	leap := max(minLeap, timesUsual*usual)
	if step(i) < leap {
		return 0
	}
	for last := i + 1; last <= i+maxRun && last < len(log)-1; last++ {
		course := log[last+1].At - log[i].At
		isInReach := size(course) < 2*usual*float64(last+1-i)+minLeap
		if step(last) < leap || !isInReach || step(i)+step(last) < 2*size(course) {
			continue
		}
		// After a stray the log carries on the way that it was going, but after a hairpin it does not.
		before := log[i].At - log[max(i-2, 0)].At
		after := log[min(last+3, len(log)-1)].At - log[last+1].At
		isAlongCourse := func(way complex128) bool { return way == 0 || agree(way, course, minCosine) }
		carriesOn := isAlongCourse(before) && isAlongCourse(after)
		if carriesOn || step(i) > absurdLeap && step(i) > maxRun*usual {
			return last - i
		}
	}
	return 0
}

// usualStep returns the median distance from one fix to the next near fix i.
func usualStep(log []foreign.Point, i int) float64 {
	const reach = 5
	steps := make([]float64, 0, 2*reach+1)
	for from := max(i-reach, 0); from <= min(i+reach, len(log)-2); from++ {
		steps = append(steps, size(log[from+1].At-log[from].At))
	}
	return median(steps)
}
