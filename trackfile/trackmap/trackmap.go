// Package trackmap draws a track's plan and height profile, as SVG or PNG.
package trackmap

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/trackfile"
)

// The page, in SVG's pixels. Its height depends on the plan's, and the legend
// and the profile are placed from the plan's foot.
const (
	pageWidth, margin = 1100, 40
	planFrom          = margin + 110i
	planWidth         = pageWidth - 2*margin

	legendBelow, profileBelow, pageBelow = 28, 80, 250
	profileSize                          = planWidth - 50 + 120i
)

var (
	paper, ink, faint = rgb(0xFFFFFF), rgb(0x1F2933), rgb(0x6B7785)
	grass, tarmac     = rgb(0xE4F0DA), rgb(0x59616B)
	white, kerb       = rgb(0xFFFFFF), rgb(0xD7263D)
	signpost, rule    = rgb(0xF4B400), rgb(0xD9DEE4)
	hill, ridge       = rgb(0xCFE3BF), rgb(0x4A7C2F)
)

// New draws a map of a track that has a given road. A note, if there is one,
// goes under the title.
func New(title, note string, track *trackfile.Track, road trackfile.Road) (*Map, error) {
	if len(road) < 2 {
		return nil, errors.New("it has no road to draw")
	}
	m, p := newPage(title, track, road.Unwrapped())
	foot := imag(p.corner)
	lowest, highest := heightRange(p.road)
	facts := fmt.Sprintf("%.2f km  ·  %d segments  ·  %d sections  ·  %s  ·  %.0f m from lowest to highest",
		track.Kilometres(), track.Segments(), track.SectionCount(), p.direction(), float64(highest-lowest)*trackfile.MetresPerHeight)
	m.write(faint, 16, left, margin+92i, facts)
	p.draw()
	if note != "" {
		m.write(kerb, 15, left, planFrom+16+26i, note)
	}
	m.drawLegend(complex(0, foot+legendBelow))
	m.drawProfile(complex(pageWidth-margin-real(profileSize), foot+profileBelow), p.road, p.start)
	return m, nil
}

// newPage gives a page with only a title, and the plan that is to go on it.
func newPage(title string, track *trackfile.Track, road trackfile.Road) (*Map, *plan) {
	const titleRoom = 1500 // characters times their size
	m := &Map{title: title}
	p := newPlan(m, track, road)
	m.height = int(imag(p.corner)) + pageBelow
	m.box(paper, 0, complex(pageWidth, float64(m.height)))
	m.write(ink, min(34, titleRoom/float64(len([]rune(title))+1)), left, margin+62i, title).bold = true
	return m, p
}

func (m *Map) drawLegend(legendLine point) {
	at := margin + legendLine
	for _, entry := range []struct {
		name string
		draw func(at point)
	}{
		{"start line", func(at point) { m.drawChequers(at, 1, 16) }},
		{"section start", func(at point) { m.drawBadge(at, "0") }},
		{"red and white verge", func(at point) { m.line(kerb, 4, at-10, at-3); m.line(kerb, 4, at+3, at+10) }},
		{"sign and its number", func(at point) { m.drawSign(at, trackfile.SignRightTurn) }},
	} {
		entry.draw(at + 10 - 5i)
		m.write(faint, 14, left, at+28, entry.name)
		at += complex(60+7*float64(len(entry.name)), 0)
	}
	m.write(faint, 14, right, pageWidth-margin+legendLine, "The road's width is not to scale.")
}

func (m *Map) drawBadge(at point, text string) {
	m.disc(ink, at, 10)
	m.write(white, 11, centre, at+4i, text).bold = true
}

// drawChequers draws a start line across a road.
func (m *Map) drawChequers(at, ahead point, width float64) {
	const squares = 4
	step := scaled(ahead, width/squares)
	square := func(x, y int, size point) []point {
		corner := at + step*complex(float64(x-1), float64(y-squares/2))
		return []point{corner, corner + step*complex(real(size), 0), corner + step*size, corner + step*complex(0, imag(size))}
	}
	m.fill(white, square(0, 0, complex(2, squares))...)
	for y := range squares {
		m.fill(ink, square(y%2, y, 1+1i)...)
	}
}

func (m *Map) drawSign(at point, object trackfile.Object) {
	m.box(ink, at-7-7i, at+7+7i)
	m.box(signpost, at-6-6i, at+6+6i)
	switch object {
	case trackfile.SignStartFlag:
		m.drawChequers(at, 1i, 12)
	case trackfile.SignStraight:
		m.line(ink, 2, at-4i, at+4i)
	case trackfile.SignRightTurn:
		m.line(ink, 2, at-2+4i, at-2-2i, at+4-2i)
	case trackfile.SignLeftTurn:
		m.line(ink, 2, at+2+4i, at+2-2i, at-4-2i)
	case trackfile.SignChicane:
		m.line(ink, 2, at-2+4i, at-2+1i, at+2-1i, at+2-4i)
	}
}

func heightRange(road trackfile.Road) (lowest, highest int) {
	lowest, highest = road[0].Inner.Y, road[0].Inner.Y
	for _, s := range road {
		lowest, highest = min(lowest, s.Inner.Y), max(highest, s.Inner.Y)
	}
	return lowest, highest
}

// roundBelow gives the greatest of 1, 2, 5, 10, 20 and so on that is at most n.
func roundBelow(n float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(n)))
	for _, step := range []float64{5, 2} {
		if step*decade <= n {
			return step * decade
		}
	}
	return decade
}

// drawProfile draws the height round a lap from the start line.
func (m *Map) drawProfile(profileFrom point, road trackfile.Road, start int) {
	const leastRange, width, height = 10, real(profileSize), imag(profileSize) // metres, pixels
	lowest, highest := heightRange(road)
	metres := max(float64(highest-lowest)*trackfile.MetresPerHeight, leastRange)
	lap := float64(len(road)) * trackfile.SegmentLength * trackfile.MetresPerUnit
	foot := profileFrom + complex(0, height)
	at := func(along, up float64) point { return foot + complex(along/lap*width, -up/metres*height) }

	for up := 0.0; up <= metres; up += roundBelow(metres / 2.5) {
		m.line(rule, 1, at(0, up), at(lap, up))
		m.write(faint, 12, right, at(0, up)-8+4i, fmt.Sprintf("%.0f m", up))
	}
	var outline []point
	for n := range len(road) + 1 {
		up := float64(road[(start+n)%len(road)].Inner.Y-lowest) * trackfile.MetresPerHeight
		outline = append(outline, at(lap*float64(n)/float64(len(road)), up))
	}
	m.fill(hill, append([]point{at(lap, 0), at(0, 0)}, outline...)...)
	labelled := math.Inf(-1)
	for n, top := range outline[:len(road)] {
		if i := (start + n) % len(road); startsSection(road, i) {
			m.line(white, 1, top, complex(real(top), imag(foot)))
			if real(top)-labelled > 16 {
				m.write(faint, 11, centre, complex(real(top), imag(profileFrom)-10), fmt.Sprint(road[i].Section))
				labelled = real(top)
			}
		}
	}
	m.write(faint, 11, right, profileFrom-12-10i, "section")
	m.line(ridge, 2, outline...)
	m.line(faint, 1, at(0, 0), at(lap, 0))
	for along := 0.0; along <= lap; along += roundBelow(lap / 5) {
		m.line(faint, 1, at(along, 0), at(along, 0)+5i)
		m.write(faint, 12, centre, at(along, 0)+20i, distance(along))
	}
}

func distance(metres float64) string {
	if metres >= 1000 {
		return fmt.Sprintf("%g km", metres/1000)
	}
	return fmt.Sprintf("%g m", metres)
}

func startsSection(road trackfile.Road, i int) bool {
	return i == 0 || road[i].Section != road[i-1].Section
}

func nearest(points []point, to point) float64 {
	least := math.Inf(1)
	for _, p := range points {
		least = min(least, cmplx.Abs(p-to))
	}
	return least
}
