package trackmap

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/revs-emu/revs/trackfile"
)

// These constants lay out the page, in SVG's pixels. From the top it has a title, a line of facts,
// the plan, a legend and the profile. The plan's height depends on the track.
const (
	pageWidth = 1100
	margin    = 40

	titleAt     = margin + 62i
	factsAt     = margin + 92i
	planTopLeft = margin + 110i
	planWidth   = pageWidth - 2*margin

	// These are measured from the bottom of the plan.
	legendBelow  = 28
	profileBelow = 80
	pageBelow    = 250

	// The profile leaves room on its left for the labels of its heights.
	profileWidth  = planWidth - 50
	profileHeight = 120
)

var (
	paper    = rgb(0xFFFFFF)
	ink      = rgb(0x1F2933)
	faint    = rgb(0x6B7785)
	gridLine = rgb(0xD9DEE4)
	grass    = rgb(0xE4F0DA)
	tarmac   = rgb(0x59616B)
	white    = rgb(0xFFFFFF)
	red      = rgb(0xD7263D)
	amber    = rgb(0xF9A03F)
	signpost = rgb(0xF4B400)
	hill     = rgb(0xCFE3BF)
	ridge    = rgb(0x4A7C2F)
)

var errNoRoad = errors.New("it has no road to draw")

// New draws a map of a track. road is the track's road, from [trackfile.Track.Road],
// [trackfile.Track.Sketch] or the engine. If note is not empty, it is shown in red at the top of the
// plan. New fails only if the road has fewer than two segments.
func New(title, note string, track *trackfile.Track, road trackfile.Road) (*Map, error) {
	if len(road) < 2 {
		return nil, errNoRoad
	}
	m := &Map{title: title}
	p := newPlan(m, track, road.Unwrapped())
	m.startPage(p, p.facts())
	p.draw()
	if note != "" {
		m.write(red, 15, left, planTopLeft+16+26i, note)
	}
	m.drawLegend(p.bottom() + legendBelow)
	m.drawProfile(p.bottom()+profileBelow, p.road, p.start)
	return m, nil
}

// startPage sizes the page to suit a plan. It draws the title, the facts and the plan's background.
func (m *Map) startPage(p *plan, facts string) {
	const (
		largestTitle = 34
		// A long title is made smaller, so that its size times its length is within titleRoom.
		titleRoom = 1500
	)
	m.height = int(p.bottom()) + pageBelow
	m.box(paper, 0, complex(pageWidth, float64(m.height)))
	titleSize := min(largestTitle, titleRoom/float64(utf8.RuneCountInString(m.title)+1))
	m.writeBold(ink, titleSize, left, titleAt, m.title)
	m.write(faint, 16, left, factsAt, facts)
	m.box(grass, planTopLeft, p.bottomRight)
}

// facts returns the line of figures that goes under the title.
func (p *plan) facts() string {
	direction := "clockwise"
	if isAnticlockwise(p.middle) {
		direction = "anticlockwise"
	}
	lowest, highest := heightRange(p.road)
	climb := float64(highest-lowest) * trackfile.MetresPerHeight
	return fmt.Sprintf("%.2f km  ·  %d segments  ·  %d sections  ·  %s  ·  %.0f m from lowest to highest",
		p.track.Kilometres(), p.track.Segments(), p.track.SectionCount(), direction, climb)
}

// drawLegend draws a row of the plan's symbols, each with its name.
func (m *Map) drawLegend(baseline float64) {
	const symbolRoom, characterWidth = 60, 7
	drawKerb := func(at point) {
		m.line(red, 4, at-10, at-3)
		m.line(red, 4, at+3, at+10)
	}
	entries := []struct {
		name string
		draw func(at point)
	}{
		{"start line", func(at point) { m.drawChequers(at, 1, 16) }},
		{"section start", func(at point) { m.drawBadge(at, "0") }},
		{"red and white verge", drawKerb},
		{"sign and its number", func(at point) { m.drawSign(at, trackfile.SignRightTurn) }},
	}
	at := complex(margin, baseline)
	for _, entry := range entries {
		entry.draw(at + 10 - 5i)
		m.write(faint, 14, left, at+28, entry.name)
		at += complex(symbolRoom+characterWidth*float64(len(entry.name)), 0)
	}
	m.write(faint, 14, right, complex(pageWidth-margin, baseline), "The road's width is not to scale.")
}

// drawBadge draws a section's number in a disc.
func (m *Map) drawBadge(at point, text string) {
	m.disc(ink, at, 10)
	m.writeBold(white, 11, centre, at+4i, text)
}

// drawChequers draws a start line, centred on a place, across a road that runs in the direction ahead.
func (m *Map) drawChequers(at, ahead point, width float64) {
	const rows, columns = 2, 4
	step := scaled(ahead, width/columns)
	// The arguments count squares. The real part of size is along the road.
	rectangle := func(row, column int, size point) []point {
		corner := at + step*complex(float64(row-rows/2), float64(column-columns/2))
		return []point{
			corner,
			corner + step*complex(real(size), 0),
			corner + step*size,
			corner + step*complex(0, imag(size)),
		}
	}
	m.fill(white, rectangle(0, 0, complex(rows, columns))...)
	for column := range columns {
		m.fill(ink, rectangle(column%rows, column, 1+1i)...)
	}
}

// drawSign draws a small signboard with a picture of what the sign shows.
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
