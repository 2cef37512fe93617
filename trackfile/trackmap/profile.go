package trackmap

import (
	"fmt"
	"math"
	"strconv"

	"github.com/revs-emu/revs/internal/base/axis"
	"github.com/revs-emu/revs/trackfile"
)

const (
	// profileLeft is the x of the profile's left edge.
	profileLeft = pageWidth - margin - profileWidth
	// leastProfileRange is the fewest metres of height that a profile covers, so that a
	// nearly level road looks level.
	leastProfileRange = 10
)

// profile is a graph of height against distance round the lap.
type profile struct {
	*Map
	top float64
	// lap is the distance that the graph covers, and metres is the height.
	lap, metres float64
}

// at returns the place on the page for a distance round the lap and a height.
func (p profile) at(along, up float64) point {
	bottomLeft := complex(profileLeft, p.top+profileHeight)
	return bottomLeft + complex(along/p.lap*profileWidth, -up/p.metres*profileHeight)
}

// drawHeightScale draws a few level lines across the graph, each labelled with its height.
func (p profile) drawHeightScale() {
	interval := axis.StepBelow(p.metres / 2.5)
	for up := 0.0; up <= p.metres; up += interval {
		p.line(gridLine, 1, p.at(0, up), p.at(p.lap, up))
		p.write(faint, 12, right, p.at(0, up)-8+4i, fmt.Sprintf("%.0f m", up))
	}
}

// drawDistanceScale draws the graph's lower edge, with labelled ticks.
func (p profile) drawDistanceScale() {
	p.line(faint, 1, p.at(0, 0), p.at(p.lap, 0))
	interval := axis.StepBelow(p.lap / 5)
	for along := 0.0; along <= p.lap; along += interval {
		tick := p.at(along, 0)
		p.line(faint, 1, tick, tick+5i)
		p.write(faint, 12, centre, tick+20i, formatDistance(along))
	}
}

// drawProfile draws the height of a road round one lap, from the segment at the start line.
func (m *Map) drawProfile(top float64, road trackfile.Road, start int) {
	lowest, highest := heightRange(road)
	p := profile{
		Map:    m,
		top:    top,
		lap:    float64(len(road)) * trackfile.SegmentLength * trackfile.MetresPerUnit,
		metres: max(float64(highest-lowest)*trackfile.MetresPerHeight, leastProfileRange),
	}
	var outline []point
	for n := range len(road) + 1 {
		along := p.lap * float64(n) / float64(len(road))
		up := float64(road[(start+n)%len(road)].Inner.Y-lowest) * trackfile.MetresPerHeight
		outline = append(outline, p.at(along, up))
	}
	p.drawHeightScale()
	p.fill(hill, append([]point{p.at(p.lap, 0), p.at(0, 0)}, outline...)...)
	p.drawSectionStarts(outline, road, start)
	p.line(ridge, 2, outline...)
	p.drawDistanceScale()
}

// drawSectionStarts draws a line down from the outline where each section starts, and numbers as
// many of them as there is room for.
func (p profile) drawSectionStarts(outline []point, road trackfile.Road, start int) {
	const labelWidth = 16
	labelY := p.top - 10
	lastLabelX := math.Inf(-1)
	for n := range road {
		i := (start + n) % len(road)
		if !startsSection(road, i) {
			continue
		}
		x := real(outline[n])
		p.line(white, 1, outline[n], complex(x, p.top+profileHeight))
		if x-lastLabelX > labelWidth {
			p.write(faint, 11, centre, complex(x, labelY), strconv.Itoa(road[i].Section))
			lastLabelX = x
		}
	}
	p.write(faint, 11, right, complex(profileLeft-12, labelY), "section")
}

// heightRange returns the lowest and the highest y of a road.
func heightRange(road trackfile.Road) (lowest, highest int) {
	lowest, highest = math.MaxInt, math.MinInt
	for _, s := range road {
		lowest = min(lowest, s.Inner.Y)
		highest = max(highest, s.Inner.Y)
	}
	return lowest, highest
}

// formatDistance returns a distance in metres or kilometres, whichever suits it.
func formatDistance(metres float64) string {
	if metres >= 1000 {
		return fmt.Sprintf("%g km", metres/1000)
	}
	return fmt.Sprintf("%g m", metres)
}
