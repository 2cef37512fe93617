package drawing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	// maxLines is how many of the closed lines, and of the open ones, are considered. They are the longest.
	maxLines = 40
	// minSpan is the least size of a lap, as a share of the largest line's. It rules out lettering and symbols.
	minSpan = 0.25
	// closeSecond is the share of the best lap's likelihood above which another is worth a warning.
	closeSecond = 0.6
)

// findLaps returns the closed lines on a page that may be laps, with the likeliest first.
func findLaps(p *page) []*outline {
	outlines := withoutBackground(joinStrips(p.outlines), p.hasPicture)
	span := 0.0
	for _, o := range outlines {
		span = max(span, o.span())
	}
	closed, open := closedAndOpen(outlines)
	if i := slices.IndexFunc(closed, func(o *outline) bool { return o.isStrip }); i >= 0 {
		return closed[i : i+1]
	}
	closed = append(closed, lapsOfOpenLines(open, span)...)
	closed = slices.DeleteFunc(closed, func(o *outline) bool { return o.span() < minSpan*span || isSliver(o) })

	var laps []*outline
	for _, r := range groupByRoad(closed) {
		laps = append(laps, r.middle())
	}
	slices.SortStableFunc(laps, func(a, b *outline) int { return cmp.Compare(b.likelihood(), a.likelihood()) })
	for _, lap := range laps {
		if lap.filled && !lap.stroked {
			lap.warnings = append(lap.warnings,
				"the lap is an edge of a filled shape, and not a line or a band of even width; check the preview")
		}
		if slices.ContainsFunc(open, func(o *outline) bool { return o.length() > 1.2*lap.length() }) {
			lap.warnings = append(lap.warnings,
				"the drawing has a longer line that is not closed; if it is the circuit, join its ends")
		}
	}
	return laps
}

// withoutBackground returns the outlines that are not rectangles, since those are backgrounds, frames and keys.
// If there is nothing else on the page, a rectangle that is drawn with a line may be the lap.
func withoutBackground(outlines []*outline, hasPicture bool) []*outline {
	rest := slices.DeleteFunc(slices.Clone(outlines), isRectangle)
	if len(rest) > 0 || hasPicture {
		return rest
	}
	return slices.DeleteFunc(outlines, func(o *outline) bool { return !o.stroked })
}

// isRectangle reports whether an outline all but fills the box that holds it.
func isRectangle(o *outline) bool {
	const minShare = 0.98
	size := bounds(o.points).size()
	isWhole := o.closed || !o.stroked || o.gap() == 0
	return isWhole && math.Abs(signedArea(o.points)) >= minShare*real(size)*imag(size)
}

// isSliver reports whether a closed line only goes out and comes back the same way.
func isSliver(o *outline) bool {
	const steps, maxShare = 200, 0.002
	path := resample(o.path(), steps)
	area := 0.0 // This is swept from the start, so that the two halves of a figure of eight do not cancel out.
	for i := 2; i < len(path); i++ {
		area += math.Abs(signedArea([]complex128{path[0], path[i-1], path[i]}))
	}
	return area <= maxShare*o.span()*o.span()
}

// closedAndOpen returns the longest of the closed lines and of the open ones, each in the order of drawing.
func closedAndOpen(outlines []*outline) (closed, open []*outline) {
	const closingGap = 0.005 // as a share of the length
	for _, o := range outlines {
		o.closed = o.closed || !o.stroked || o.gap() <= closingGap*o.length()
		if o.closed {
			closed = append(closed, o)
		} else {
			open = append(open, o)
		}
	}
	var rings []*outline
	for _, o := range longest(closed) {
		var middle *outline
		if o.filled && !hasPartner(o, closed) {
			middle = ribbonMiddle(o)
		}
		if middle != nil {
			open = append(open, middle)
		} else {
			rings = append(rings, o)
		}
	}
	return rings, longest(open)
}

// hasPartner reports whether an outline's shape has another of about its size in the same place, as a band has.
func hasPartner(o *outline, all []*outline) bool {
	own, span := bounds(o.points), o.span()
	return slices.ContainsFunc(all, func(other *outline) bool {
		if other == o || other.shape != o.shape {
			return false
		}
		theirs := bounds(other.points)
		return pathLength([]complex128{own.min, theirs.min})+pathLength([]complex128{own.max, theirs.max}) < span/5
	})
}

// longest returns up to maxLines of the longest outlines that have any length, in the order in which they are given.
func longest(outlines []*outline) []*outline {
	lengths := make([]float64, len(outlines))
	for i, o := range outlines {
		lengths[i] = o.length()
	}
	least := 0.0
	if len(outlines) > maxLines {
		least = slices.Sorted(slices.Values(lengths))[len(outlines)-maxLines]
	}
	var kept, tied []*outline
	for i, o := range outlines {
		if lengths[i] > least {
			kept = append(kept, o)
		} else if lengths[i] == least && least > 0 {
			tied = append(tied, o)
		}
	}
	return append(kept, tied[:min(len(tied), maxLines-len(kept))]...)
}

// lapsOfOpenLines returns the lap that open lines make together, and those that single lines almost make.
// span is the size of the largest line in the drawing.
func lapsOfOpenLines(open []*outline, span float64) []*outline {
	const (
		meetingGap = 0.025 // as a share of span
		// These are shares of a line's length.
		quietGap, maxGap = 0.03, 0.15
	)
	var laps, pieces []*outline
	for _, o := range withoutRepeats(open, meetingGap*span/5) {
		if o.length() > 2*meetingGap*span {
			pieces = append(pieces, o)
		}
	}
	joined := joinPieces(pieces, meetingGap*span)
	if joined != nil {
		laps = append(laps, joined)
	}
	for _, o := range pieces {
		share := o.gap() / o.length()
		isPartOfJoined := joined != nil && slices.Contains(joined.points, o.points[len(o.points)/2])
		if share > maxGap || isPartOfJoined {
			continue
		}
		lap := *o
		lap.closed = true
		remark := fmt.Sprintf("the line stops short of its start by %.1f%% of its length, and that was bridged",
			100*share)
		if share > quietGap {
			lap.warnings = append(lap.warnings, remark)
		} else {
			lap.notes = append(lap.notes, remark)
		}
		laps = append(laps, &lap)
	}
	return laps
}

var (
	circuitName = foreign.Pattern(`(?i)track|circuit|course|strecke|\blap\b`)
	sceneryName = foreign.Pattern(`(?i)\bpit|background|border|frame|grass|lake|water|text|logo|outfield|infield`)
)

// likelihood returns a score for a closed line's being the circuit. A long line is likelier than a short one,
// and a line is likelier than the edge of an area. Its name may say what it is.
func (o *outline) likelihood() float64 {
	score := o.length()
	if !o.stroked {
		score /= 4
	} else if o.filled {
		score /= 2
	}
	if sceneryName().MatchString(o.name) {
		score /= 4
	} else if circuitName().MatchString(o.name) {
		score *= 2
	}
	return score
}
