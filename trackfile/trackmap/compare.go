package trackmap

import (
	"image/color"
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

// Original is the circuit that a track was imported from, in the track's coordinates.
type Original struct {
	// Line is the middle of the original road, in even steps from the start line. Its heights
	// may be measured from any level.
	Line []trackfile.Point
	// Furthest is the place where the track strays most from the original.
	Furthest trackfile.Point
	// Scenery is drawn beneath the roads.
	Scenery []Shape
}

// Shape is a piece of scenery. It is a filled polygon, or a label if it has a Label and one corner.
type Shape struct {
	Colour  color.RGBA
	Corners []trackfile.Point
	Label   string
}

// These are the widths of the two roads on the plan, in pixels.
const (
	originalWidth = 11
	importedWidth = 2.5
)

// Compare draws a track over its original. facts is a line of text to go under the title.
// The track must have the plain or the generated layout.
func Compare(title, facts string, track *trackfile.Track, original Original) (*Map, error) {
	road := track.Road().Unwrapped()
	if len(road) < 2 || len(original.Line) < 2 {
		return nil, errNoRoad
	}
	m := &Map{title: title}
	p := newPlan(m, track, road)
	m.startPage(p, facts)
	p.drawScenery(original.Scenery)
	var originalLine []point
	for _, at := range original.Line {
		originalLine = append(originalLine, p.onPage(at))
	}
	m.loop(amber, originalWidth, originalLine)
	m.loop(ink, importedWidth, p.middle)
	m.drawRing(p.onPage(original.Furthest))
	p.drawStartLine(20)
	p.drawDirection()
	p.drawScaleBar()
	p.drawCompass()

	m.drawComparisonLegend(p.bottom() + legendBelow)
	var imported []trackfile.Point
	for _, s := range slices.Concat(road[p.start:], road[:p.start]) {
		imported = append(imported, s.Inner)
	}
	m.compareHeights(p.bottom()+profileBelow, original.Line, imported)
	return m, nil
}

// loop adds a closed line. The line goes on past its start, so that the join has no crack.
func (m *Map) loop(colour color.RGBA, width float64, points []point) {
	m.line(colour, width, slices.Concat(points, points[:2])...)
}

// drawRing draws the circle that marks the greatest deviation.
func (m *Map) drawRing(at point) {
	const (
		radius = 13
		steps  = 24
		step   = 0.966 + 0.259i // This turns by a 24th of a circle.
	)
	points := []point{at + radius}
	for range steps + 1 {
		spoke := points[len(points)-1] - at
		points = append(points, at+spoke*unit(step))
	}
	m.line(red, 2, points...)
}

func (m *Map) drawComparisonLegend(baseline float64) {
	at := complex(margin, baseline)
	m.line(amber, originalWidth, at-5i, at+24-5i)
	m.write(faint, 14, left, at+32, "the original")
	m.line(ink, importedWidth, at+140-5i, at+164-5i)
	m.write(faint, 14, left, at+172, "the middle of the Revs road")
	m.drawRing(at + 400 - 5i)
	m.write(faint, 14, left, at+422, "greatest deviation")
}

// drawScenery draws the shapes that lie on the plan. A corner that is outside the plan is moved to
// its edge. A label is left out if it is near the edge or near another label.
func (p *plan) drawScenery(shapes []Shape) {
	const labelInset, labelWidth, labelSize = 40, 70, 12
	var labels []point
	hasRoom := func(at point) bool {
		overlaps := func(other point) bool {
			return math.Abs(real(at-other)) < labelWidth && math.Abs(imag(at-other)) < labelSize
		}
		return p.clamp(at, labelInset) == at && !slices.ContainsFunc(labels, overlaps)
	}
	for _, s := range shapes {
		var corners []point
		for _, corner := range s.Corners {
			corners = append(corners, p.clamp(p.onPage(corner), 0))
		}
		switch {
		case s.Label != "" && len(corners) == 1 && hasRoom(corners[0]):
			p.write(s.Colour, labelSize, centre, corners[0], s.Label)
			labels = append(labels, corners[0])
		case !isFlat(corners):
			p.fill(s.Colour, corners...)
		}
	}
}

// clamp returns the nearest place to at that is at least inset pixels inside the plan.
func (p *plan) clamp(at point, inset float64) point {
	x := max(real(planTopLeft)+inset, min(real(at), real(p.bottomRight)-inset))
	y := max(imag(planTopLeft)+inset, min(imag(at), imag(p.bottomRight)-inset))
	return complex(x, y)
}

// isFlat reports whether every corner is level with the first, or straight above or below it.
// A polygon that lies wholly outside the plan is like that once it has been clamped.
func isFlat(corners []point) bool {
	for _, corner := range corners {
		if real(corner) != real(corners[0]) && imag(corner) != imag(corners[0]) {
			return false
		}
	}
	return true
}

// compareHeights draws the profiles of the original and the imported road, with their means level.
func (m *Map) compareHeights(top float64, original, imported []trackfile.Point) {
	originalHeights := heightsAboutMean(original)
	importedHeights := heightsAboutMean(imported)
	both := slices.Concat(originalHeights, importedHeights)
	lowest := slices.Min(both)
	// The two laps differ in length, so distance is measured as a share of the lap.
	p := profile{Map: m, top: top, lap: 1, metres: max(slices.Max(both)-lowest, leastProfileRange)}
	outline := func(heights []float64) (line []point) {
		for i, height := range heights {
			line = append(line, p.at(float64(i)/float64(len(heights)), height-lowest))
		}
		return line
	}
	p.drawHeightScale()
	p.line(amber, 5, outline(originalHeights)...)
	p.line(ink, 2, outline(importedHeights)...)
	p.write(faint, 12, centre, p.at(0.5, 0)+24i, "height round the lap, from the start line")
}

// heightsAboutMean returns how many metres each point is above the mean height of them all.
func heightsAboutMean(points []trackfile.Point) []float64 {
	heights := make([]float64, len(points))
	mean := 0.0
	for i, at := range points {
		heights[i] = float64(at.Y) * trackfile.MetresPerHeight
		mean += heights[i] / float64(len(points))
	}
	for i := range heights {
		heights[i] -= mean
	}
	return heights
}
