package trackmap

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

// Original is what a track was imported from, in the track's coordinates.
type Original struct {
	// Line is its middle, in even steps from the start line. Its heights may be from any level.
	Line []trackfile.Point
	// Furthest is where the track strays most from it.
	Furthest trackfile.Point
	Scenery  []Shape
}

// Shape is a polygon, or a label at its one corner.
type Shape struct {
	Colour  color.RGBA
	Corners []trackfile.Point
	Label   string
}

var amber = rgb(0xF9A03F)

// Compare draws a track, in the plain or generated layout, over its original.
func Compare(title, facts string, track *trackfile.Track, original Original) (*Map, error) {
	road := track.Road().Unwrapped()
	if len(road) < 2 || len(original.Line) < 2 {
		return nil, errors.New("it has no road to draw")
	}
	m, p := newPage(title, track, road)
	m.write(faint, 16, left, margin+92i, facts)
	m.box(grass, planFrom, p.corner)
	p.drawScenery(original.Scenery)
	var line []point
	for _, at := range original.Line {
		line = append(line, p.onPage(at))
	}
	m.line(amber, 11, append(line, line[:2]...)...)
	m.line(ink, 2.5, slices.Concat(p.middle, p.middle[:2])...)
	m.ring(p.onPage(original.Furthest))
	p.drawChequers(p.middle[p.start], p.ahead(p.start), 20)
	p.drawDirection()
	p.drawScale()

	legend := complex(margin, imag(p.corner)+legendBelow)
	m.line(amber, 11, legend-5i, legend+24-5i)
	m.write(faint, 14, left, legend+32, "the original")
	m.line(ink, 2.5, legend+140-5i, legend+164-5i)
	m.write(faint, 14, left, legend+172, "the middle of the Revs road")
	m.ring(legend + 400 - 5i)
	m.write(faint, 14, left, legend+422, "greatest deviation")
	m.compareHeights(complex(pageWidth-margin-real(profileSize), imag(p.corner)+profileBelow), slices.Concat(road[p.start:], road[:p.start]), original.Line)
	return m, nil
}

func (m *Map) ring(at point) {
	const radius, steps = 13, 24
	points := []point{at + radius}
	for range steps + 1 {
		points = append(points, at+(points[len(points)-1]-at)*unit(0.966+0.259i))
	}
	m.line(kerb, 2, points...)
}

func (p *plan) onPage(at trackfile.Point) point { return p.origin + scaled(fromAbove(at), p.scale) }

// drawScenery presses whatever is outside the plan flat against its edge.
func (p *plan) drawScenery(shapes []Shape) {
	const labelInset, labelWidth, labelSize = 40, 70, 12
	within := func(at point, inset float64) point {
		return complex(max(real(planFrom)+inset, min(real(at), real(p.corner)-inset)), max(imag(planFrom)+inset, min(imag(at), imag(p.corner)-inset)))
	}
	var labels []point
	crowded := func(at point) bool {
		return slices.ContainsFunc(labels, func(other point) bool {
			return math.Abs(real(at-other)) < labelWidth && math.Abs(imag(at-other)) < labelSize
		})
	}
	for _, s := range shapes {
		var corners []point
		shown := false
		for _, corner := range s.Corners {
			corners = append(corners, within(p.onPage(corner), 0))
			shown = shown || real(corners[0]) != real(corners[len(corners)-1]) && imag(corners[0]) != imag(corners[len(corners)-1])
		}
		if s.Label != "" && len(corners) == 1 && within(corners[0], labelInset) == corners[0] && !crowded(corners[0]) {
			p.write(s.Colour, labelSize, centre, corners[0], s.Label)
			labels = append(labels, corners[0])
		} else if shown {
			p.fill(s.Colour, corners...)
		}
	}
}

// compareHeights draws both profiles about the same mean.
func (m *Map) compareHeights(from point, road trackfile.Road, original []trackfile.Point) {
	var profiles [2][]float64
	for _, at := range original {
		profiles[0] = append(profiles[0], float64(at.Y)*trackfile.MetresPerHeight)
	}
	for _, s := range road {
		profiles[1] = append(profiles[1], float64(s.Inner.Y)*trackfile.MetresPerHeight)
	}
	for _, heights := range profiles {
		mean := 0.0
		for _, height := range heights {
			mean += height / float64(len(heights))
		}
		for i := range heights {
			heights[i] -= mean
		}
	}
	const leastRange = 10 // metres
	both := slices.Concat(profiles[:]...)
	lowest := slices.Min(both)
	metres := max(slices.Max(both)-lowest, leastRange)
	at := func(share, up float64) point {
		return from + complex(share*real(profileSize), (1-up/metres)*imag(profileSize))
	}
	for up := 0.0; up <= metres; up += roundBelow(metres / 2.5) {
		m.line(rule, 1, at(0, up), at(1, up))
		m.write(faint, 12, right, at(0, up)-8+4i, fmt.Sprintf("%.0f m", up))
	}
	for n, heights := range profiles {
		var line []point
		for i, height := range heights {
			line = append(line, at(float64(i)/float64(len(heights)), height-lowest))
		}
		m.line([]color.RGBA{amber, ink}[n], []float64{5, 2}[n], line...)
	}
	m.write(faint, 12, centre, at(0.5, 0)+24i, "height round the lap, from the start line")
}
