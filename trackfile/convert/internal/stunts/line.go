package stunts

import (
	"image/color"
	"maps"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// The game has no real scale. These are the measures that the makers of its maps use, in metres.
const (
	cellMetres = 62.42
	// In the game's own units, a hill is 450 high and a cell is 1024 wide.
	levelMetres = cellMetres * 450 / 1024
	roadWidth   = cellMetres / 5
)

// cellDiagonal leads from a cell's south-west corner to its north-east corner, in cells.
const cellDiagonal = 1 + 1i

// curveSteps is the number of steps in the curve through each piece.
const curveSteps = 12

// line returns the centre line of a lap. It takes its name, author and first notes from common.
func (t *track) line(lap []lane, common foreign.Line) *foreign.Line {
	var points []foreign.Point
	for _, l := range lap {
		points = append(points, t.curve(l)...)
	}
	const startLine = curveSteps / 2 // It is in the middle of the first piece.
	line := &foreign.Line{
		Name:    common.Name,
		Author:  common.Author,
		Points:  slices.Concat(points[startLine:], points[:startLine]),
		Notes:   slices.Clone(common.Notes),
		Scenery: t.scenery(),
	}
	t.noteStunts(lap, line)
	t.noteJoins(lap, line)
	return line
}

// noteStunts adds a note that counts the stunts in a lap, if there are any.
func (t *track) noteStunts(lap []lane, line *foreign.Line) {
	counts := map[string]int{}
	for _, l := range lap {
		if stunt := t.roads[l.roadIndex()].stunt; stunt != "" {
			counts[stunt]++
		}
	}
	var phrases []string
	for _, stunt := range slices.Sorted(maps.Keys(counts)) {
		phrases = append(phrases, foreign.Count(counts[stunt], stunt))
	}
	if len(phrases) > 0 {
		line.Notef("laid flat as plain road: %s", strings.Join(phrases, ", "))
	}
}

// noteJoins adds notes that count the places where one piece of a lap does not meet the next.
func (t *track) noteJoins(lap []lane, line *foreign.Line) {
	jumps, steps := 0, 0
	for i, l := range lap {
		exit := t.exit(l)
		entry := t.entry(lap[(i+1)%len(lap)])
		if entry.edge != exit.facing(1) {
			jumps++
		} else if t.height(entry) != t.height(exit) {
			steps++
		}
	}
	if jumps > 0 {
		line.Notef("bridged %s", foreign.Count(jumps, "jump"))
	}
	if steps > 0 {
		line.Notef("smoothed %s where pieces meet at different heights", foreign.Count(steps, "step"))
	}
}

// outward returns the unit vector that points out through a side.
func (s side) outward() complex128 {
	x, y := s.step()
	return foreign.Place(float64(x), float64(y))
}

// middle returns the position of the middle of an edge, in metres.
func (e edge) middle() complex128 {
	corner := foreign.Place(float64(e.x), float64(e.y))
	return (corner + (cellDiagonal+e.side.outward())/2) * cellMetres
}

// curve returns points along a lane, including both its ends. They lie on a cubic Bézier curve.
func (t *track) curve(l lane) []foreign.Point {
	// With handles of this share of the chord, a corner is very nearly a quarter of a circle.
	const handleShare = 0.3905
	from, to := t.entry(l), t.exit(l)
	p0, p3 := from.middle(), to.middle()
	handle := complex(handleShare*cmplx.Abs(p3-p0), 0)
	p1 := p0 - from.side.outward()*handle
	p2 := p3 - to.side.outward()*handle

	var points []foreign.Point
	for n := range curveSteps + 1 {
		share := float64(n) / curveSteps
		u, v := complex(share, 0), complex(1-share, 0)
		halfLevels := float64(t.height(from))*(1-share) + float64(t.height(to))*share
		points = append(points, foreign.Point{
			At:     v*v*v*p0 + 3*v*v*u*p1 + 3*v*u*u*p2 + u*u*u*p3,
			Height: halfLevels * levelMetres / 2,
			Width:  roadWidth,
		})
	}
	return points
}

var (
	waterColour = color.RGBA{0xBF, 0xDC, 0xF2, 0xFF}
	hillColour  = color.RGBA{0xCB, 0xDD, 0xB4, 0xFF}
	roadColour  = color.RGBA{0xB8, 0xBE, 0xC6, 0xFF}
)

// scenery returns shapes for the hills, the water and every road, whether or not a lap uses it.
func (t *track) scenery() []foreign.Shape {
	var shapes []foreign.Shape
	for cell := range gridSize {
		x, y := cell%gridSide, cell/gridSide
		terrain := t.terrain(x, y)
		if terrain == flatGround {
			continue
		}
		colour := waterColour
		if highCorners[terrain] != 0 {
			colour = hillColour
		}
		corner := foreign.Place(float64(x), float64(y)) * cellMetres
		shapes = append(shapes, foreign.Box(colour, corner, corner+cellMetres*cellDiagonal))
	}
	for i := range t.roads {
		points := t.curve(newLane(i, 0))
		for n := range curveSteps {
			from, to := points[n].At, points[n+1].At
			ahead := cmplx.Rect(1, cmplx.Phase(to-from))
			toVerge := ahead * roadWidth / 2 * 1i
			corners := []complex128{from - toVerge, to - toVerge, to + toVerge, from + toVerge}
			shapes = append(shapes, foreign.Shape{Colour: roadColour, Corners: corners})
		}
	}
	return shapes
}
