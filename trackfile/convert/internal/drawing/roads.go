package drawing

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// This file finds the middle of a road that is drawn as something other than one closed line.

// joinStrips replaces each run of quadrilaterals that lie edge to edge with the line along its middle.
// That is how "revs track map" draws a road.
func joinStrips(outlines []*outline) []*outline {
	const minQuads = 20
	var result []*outline
	for len(outlines) > 0 {
		count := 1
		for count < len(outlines) && adjoins(outlines[count-1], outlines[count]) {
			count++
		}
		run := outlines[:count]
		outlines = outlines[count:]
		if count < minQuads {
			result = append(result, run...)
			continue
		}
		first := run[0]
		strip := &outline{shape: first.shape, name: first.name, stroked: true, isStrip: true}
		strip.points = []complex128{(first.points[0] + first.points[3]) / 2}
		for _, quad := range run {
			strip.points = append(strip.points, (quad.points[1]+quad.points[2])/2)
		}
		result = append(result, strip)
	}
	return result
}

// adjoins reports whether two outlines are quadrilaterals of one shape, of which the second starts where
// the first ends.
func adjoins(a, b *outline) bool {
	if a.shape != b.shape || len(a.points) != 4 || len(b.points) != 4 || !a.filled {
		return false
	}
	return a.points[1] == b.points[0] && a.points[2] == b.points[3]
}

// ribbonMiddle returns the open line along the middle of a long thin filled shape, such as a road with a gap at
// its start line. It returns nil if the outline is not of such a shape.
func ribbonMiddle(o *outline) *outline {
	const (
		steps    = 1200
		maxWidth = 0.012 // as a share of the outline's length
	)
	length := o.length()
	width := 2 * math.Abs(signedArea(o.points)) / length
	if width > maxWidth*length {
		return nil
	}
	ring := resample(o.path(), steps)[:steps]
	ring = slices.Concat(ring, ring, ring)

	// At each end of a ribbon the outline folds back, so that the points before and after stay close together.
	reach := 3 + int(4*width/length*steps)
	openness := make([]float64, steps)
	for i := range openness {
		for k := 1; k <= reach; k++ {
			openness[i] += cmplx.Abs(ring[steps+i+k] - ring[steps+i-k])
		}
	}
	head := slices.Index(openness, slices.Min(openness))
	opposite := slices.Concat(openness, openness)[head+steps*2/5 : head+steps*3/5]
	tail := head + steps*2/5 + slices.Index(opposite, slices.Min(opposite))

	endCap := 1 + int(2*width/length*steps) // These points go round an end, which may be slanted.
	out, back := ring[head+endCap:tail-endCap+1], ring[tail+endCap:head+steps-endCap+1]
	if apart := distances(out, back); apart.greatest > 4*width {
		return nil
	}
	points := midline(out, back)
	// The line is carried straight on at each end, for most of what was left out there.
	leftOut := float64(endCap)*length/steps - width
	for range 2 {
		last := points[len(points)-1]
		heading := cmplx.Phase(last - points[len(points)-1-endCap])
		points = append(points, last+cmplx.Rect(leftOut, heading))
		slices.Reverse(points)
	}
	middle := &outline{points: points, shape: o.shape, name: o.name, stroked: true}
	middle.notes = []string{"the road is drawn as a filled band, so its middle was taken"}
	return middle
}

// separation describes how far two paths are from each other, along their lengths.
type separation struct{ median, most, greatest float64 }

// distances measures from samples of each of two paths to the other path.
func distances(a, b []complex128) separation {
	const stride = 3
	var all []float64
	for _, pair := range [][2][]complex128{{a, b}, {b, a}} {
		for i := 0; i < len(pair[0]); i += stride {
			all = append(all, cmplx.Abs(nearest(pair[1], pair[0][i])-pair[0][i]))
		}
	}
	slices.Sort(all)
	return separation{median: all[len(all)/2], most: all[len(all)*9/10], greatest: all[len(all)-1]}
}

// joiner searches for open lines that meet end to end and make a lap, as a circuit's sectors do.
type joiner struct {
	pieces    []*outline
	lengths   []float64
	tolerance float64
	used      []bool
	// chain is the lap that is being tried, and best is the longest that has been found.
	chain, best []link
	bestLength  float64
	steps       int
}

// link is one of the pieces in a lap.
type link struct {
	piece    int
	backward bool
}

// joinPieces returns the longest lap that two or more of some open lines make, or nil.
// Ends meet if they are within the tolerance.
func joinPieces(pieces []*outline, tolerance float64) *outline {
	j := joiner{pieces: pieces, tolerance: tolerance, used: make([]bool, len(pieces))}
	for _, piece := range pieces {
		j.lengths = append(j.lengths, piece.length())
	}
	for first := range pieces {
		j.steps = 0
		j.follow(link{piece: first}, 0)
		j.used[first] = true // Every lap that has this piece has been tried.
	}
	if j.best == nil {
		return nil
	}
	lap := &outline{closed: true, stroked: true, shape: pieces[j.best[0].piece].shape}
	for _, l := range j.best {
		from := len(lap.points)
		lap.points = append(lap.points, pieces[l.piece].points...)
		if l.backward {
			slices.Reverse(lap.points[from:])
		}
	}
	lap.notes = []string{fmt.Sprintf("joined %d lines that meet end to end", len(j.best))}
	return lap
}

// follow adds a link to a chain of some length, and tries each way to go on from it.
func (j *joiner) follow(l link, length float64) {
	const maxSteps = 2000
	j.steps++
	if j.steps > maxSteps {
		return
	}
	j.chain = append(j.chain, l)
	j.used[l.piece] = true
	length += j.lengths[l.piece]
	end := j.pieces[l.piece].end()
	if l.backward {
		end = j.pieces[l.piece].start()
	}
	meets := func(at complex128) bool { return cmplx.Abs(at-end) <= j.tolerance }

	if len(j.chain) > 1 && meets(j.pieces[j.chain[0].piece].start()) {
		if length > j.bestLength {
			j.best, j.bestLength = slices.Clone(j.chain), length
		}
	} else {
		for i, next := range j.pieces {
			if !j.used[i] && meets(next.start()) {
				j.follow(link{piece: i}, length)
			} else if !j.used[i] && meets(next.end()) {
				j.follow(link{piece: i, backward: true}, length)
			}
		}
	}
	j.used[l.piece] = false
	j.chain = j.chain[:len(j.chain)-1]
}

// withoutRepeats returns some open lines without those that are drawn over an earlier one.
func withoutRepeats(pieces []*outline, tolerance float64) []*outline {
	const steps = 60
	var kept []*outline
	var samples [][]complex128
	for _, piece := range pieces {
		path := resample(piece.points, steps)
		repeats := func(earlier []complex128) bool { return distances(path, earlier).greatest < tolerance }
		if !slices.ContainsFunc(samples, repeats) {
			kept = append(kept, piece)
			samples = append(samples, path)
		}
	}
	return kept
}

// road is the closed lines that all follow the same road: its two edges, or one line that is drawn several times.
type road struct {
	lines   []*outline
	samples [][]complex128
}

// sameLine is the distance, as a share of their length, within which two lines are the same.
const sameLine = 0.001

// groupByRoad sorts closed lines into the roads that they follow.
func groupByRoad(lines []*outline) []*road {
	const steps = 450
	var roads []*road
	for _, line := range lines {
		path := resample(line.path(), steps)
		i := slices.IndexFunc(roads, func(r *road) bool { return runTogether(r.samples[0], path) })
		if i < 0 {
			i = len(roads)
			roads = append(roads, new(road))
		}
		roads[i].lines = append(roads[i].lines, line)
		roads[i].samples = append(roads[i].samples, path)
	}
	return roads
}

// runTogether reports whether two closed paths keep the same small distance apart, all the way round.
func runTogether(a, b []complex128) bool {
	const maxWidth = 0.035 // as a share of the length
	length := max(pathLength(a), pathLength(b))
	boxA, boxB := bounds(a), bounds(b)
	if max(cmplx.Abs(boxA.min-boxB.min), cmplx.Abs(boxA.max-boxB.max)) > 2*maxWidth*length {
		return false
	}
	apart := distances(a, b)
	slack := 2 * sameLine * length
	return apart.median < maxWidth*length && apart.most < 2*apart.median+slack && apart.greatest < 5*apart.median+slack
}

// middle returns the line along the middle of a road.
func (r *road) middle() *outline {
	// furthest returns the line that is furthest from one of them, and how far that is.
	furthest := func(from int) (index int, distance float64) {
		index = from
		for i, path := range r.samples {
			if apart := distances(r.samples[from], path).median; apart > distance {
				index, distance = i, apart
			}
		}
		return index, distance
	}
	edge, _ := furthest(0)
	otherEdge, width := furthest(edge)
	first := r.lines[0]
	if width < sameLine*first.length() {
		return first
	}
	first, second := r.lines[min(edge, otherEdge)], r.lines[max(edge, otherEdge)]
	middle := &outline{points: midline(first.path(), second.path()), closed: true, stroked: true, name: first.name}
	middle.notes = []string{"the road is drawn with two edges, so its middle was taken"}
	return middle
}
