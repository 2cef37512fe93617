package scene

import (
	"strconv"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// screen lays out what is drawn flat on the picture. Its measures are in units, of which a picture in
// the usual shape has 540 from top to bottom.
type screen struct {
	out           *flat.List
	width, height float64
	// stage is the height that the picture would have if it were no taller than 4:3.
	stage float64
	unit  float64
}

func newScreen(out *flat.List) screen {
	s := screen{out: out, width: float64(out.Width), height: float64(out.Height)}
	s.stage = min(s.height, s.width*3/4)
	s.unit = s.stage / 540
	return s
}

// focal returns the focal length that gives a picture in the usual shape a field of 71 degrees.
func (s screen) focal() float64 { return 675 * s.unit }

// fromBottom returns the point that is right of the middle of the bottom edge, and above it.
func (s screen) fromBottom(right, up float64) flat.Point {
	return flat.Pt(s.width/2+right*s.unit, s.height-up*s.unit)
}

var (
	panelColour = flat.RGB(0x0A0E18).Faded(0.72)
	labelColour = flat.RGB(0xB4C2D8)
)

// numerals has the text of each number that an instrument can show, so that a frame need not make any.
var numerals = func() (all [1000]string) {
	for i := range all {
		all[i] = strconv.Itoa(i)
	}
	return all
}()

func numeral(x float64) string { return numerals[int(clamp(x+0.5, 0, float64(len(numerals)-1)))] }

func gearName(gear int) string {
	switch {
	case gear < 0:
		return "R"
	case gear == 0:
		return "N"
	}
	return numeral(float64(gear))
}

// drawDial draws the rev counter, with the gear on its right and the speed on its left.
func (s screen) drawDial(centre flat.Point, radius float64, m *Moment) {
	const mostRPM, redFrom, sweep = 8000, 6000, 2.2
	angle := func(rpm float64) float64 { return sweep * (2*min(rpm, 1.05*mostRPM)/mostRPM - 1) }
	at := func(right, down float64) flat.Point {
		return flat.Pt(float64(centre.X)+right*radius, float64(centre.Y)+down*radius)
	}
	s.out.Disc(steel, centre, 1.04*radius)
	s.out.Disc(black.Lit(0.5), centre, 0.98*radius)
	s.out.Arc(red, 0.1*radius, centre, 0.88*radius, angle(redFrom), angle(mostRPM))
	for rpm := 0.0; rpm <= mostRPM; rpm += 1000 {
		a := angle(rpm)
		s.out.Line(white, 0.035*radius, flat.OnCircle(centre, 0.82*radius, a), flat.OnCircle(centre, 0.94*radius, a))
		figure := flat.OnCircle(at(0, 0.085), 0.64*radius, a)
		s.out.Text(white, 0.19*radius, figure, flat.Centre, numeral(rpm/1000))
	}
	needle := angle(m.RPM)
	tail, tip := flat.OnCircle(centre, -0.15*radius, needle), flat.OnCircle(centre, 0.86*radius, needle)
	s.out.Line(yellow, 0.06*radius, tail, tip)
	s.out.Disc(steel, centre, 0.09*radius)

	s.out.Text(white, 0.4*radius, at(-1.72, 0.55), flat.Centre, numeral(m.KPH))
	s.out.Text(labelColour, 0.18*radius, at(-1.75, 0.88), flat.Centre, "km/h")
	s.out.Text(yellow, 0.62*radius, at(1.62, 0.55), flat.Centre, gearName(m.Gear))
	s.out.Text(labelColour, 0.18*radius, at(1.6, 0.88), flat.Centre, "gear")
}

// drawCornerInstruments draws the dial and the steering for a camera that is outside the car.
func (s screen) drawCornerInstruments(m *Moment) {
	const radius, halfWidth, fullLock = 40, 104, 0.25
	middle := s.width/s.unit/2 - halfWidth - 12
	s.drawPanel(s.fromBottom(middle-halfWidth, 78), s.fromBottom(middle+halfWidth, 12))
	s.drawDial(s.fromBottom(middle+4, 68), radius*s.unit, m)

	const barWidth, barHeight = 80, 19
	s.out.Line(steel, 2*s.unit, s.fromBottom(middle-barWidth, barHeight), s.fromBottom(middle+barWidth, barHeight))
	mark := middle + barWidth*clamp(m.Player.Steer/fullLock, -1, 1)
	s.out.Line(yellow, 6*s.unit, s.fromBottom(mark-4, barHeight), s.fromBottom(mark+4, barHeight))
}

// drawPanel draws a dark panel between two corners, leaning as the letters do.
func (s screen) drawPanel(topLeft, bottomRight flat.Point) {
	lean := 0.08 * (bottomRight.Y - topLeft.Y)
	s.out.Polygon(panelColour, flat.Soft,
		flat.Point{X: topLeft.X + lean, Y: topLeft.Y}, flat.Point{X: bottomRight.X + lean, Y: topLeft.Y},
		flat.Point{X: bottomRight.X - lean, Y: bottomRight.Y}, flat.Point{X: topLeft.X - lean, Y: bottomRight.Y})
}

// at returns the point that is some units from the top left corner.
func (s screen) at(x, y float64) flat.Point { return flat.Pt(x*s.unit, y*s.unit) }

// The measures of the panels along the top.
const boardMargin, boardTop, boardHeight, boardPadding, boardGap = 14, 8, 44, 11, 5

// drawBoard draws the figures, and then the start lights or else the neighbours, on two rows if need be. It
// returns the row where they end.
func (s screen) drawBoard(b *Board, lights Lights) (bottom float64) {
	const labelSize, valueSize, neighboursWidth = 8.5, 17, 250
	widthOf := func(f Figure) float64 {
		return max(flat.TextWidth(f.Label, labelSize), flat.TextWidth(f.Value, valueSize)) + 2*boardPadding
	}
	needed := float64(2*boardMargin - boardGap)
	for _, f := range b.Figures {
		needed += widthOf(f) + boardGap
	}
	unit := s.unit
	s.unit = min(unit, s.width/needed)

	left := float64(boardMargin)
	bottom = boardTop + boardHeight
	for _, f := range b.Figures {
		s.drawPanel(s.at(left, boardTop), s.at(left+widthOf(f), bottom))
		s.out.Text(labelColour, labelSize*s.unit, s.at(left+boardPadding+2, boardTop+14), flat.Left, f.Label)
		s.out.Text(yellow, valueSize*s.unit, s.at(left+boardPadding-1, bottom-7), flat.Left, f.Value)
		left += widthOf(f) + boardGap
	}
	if lights != NoLights {
		s.drawLights(lights, left)
	} else if len(b.Neighbours) > 0 {
		right := s.width/s.unit - boardMargin
		if right-neighboursWidth < left {
			bottom += boardGap + boardHeight
		}
		s.drawNeighbours(b.Neighbours, right-neighboursWidth, right, bottom-boardHeight)
	}
	return bottom * s.unit / unit
}

func (s screen) drawNeighbours(neighbours []Figure, left, right, top float64) {
	const labelSize, nameSize, rowHeight = 8.5, 11, 18
	s.drawPanel(s.at(left, top), s.at(right, top+boardHeight))
	for i, f := range neighbours {
		baseline := top + float64(rowHeight*(i+1))
		s.out.Text(labelColour, labelSize*s.unit, s.at(left+boardPadding, baseline), flat.Left, f.Label)
		s.out.Text(white, nameSize*s.unit, s.at(right-boardPadding, baseline), flat.Right, f.Value)
	}
}

// aboveRoad returns the row, in units, that is some units above the horizon of a level road.
func (s screen) aboveRoad(units float64) float64 { return s.height/s.unit - 302 - units }

func (s screen) drawMessage(message string) {
	const largest, padding = 19, 11
	middle := s.width / s.unit / 2
	size := min(largest, largest*(2*middle-60)/flat.TextWidth(message, largest))
	half, baseline := flat.TextWidth(message, size)/2+2*padding, s.aboveRoad(44)
	s.drawPanel(s.at(middle-half, baseline-size-padding), s.at(middle+half, baseline+padding))
	s.out.Text(yellow, size*s.unit, s.at(middle, baseline), flat.Centre, message)
}

// drawLights repeats the start lights on the screen, since the gantry is far from the back of the grid. They
// go as near to the middle as they can without passing left.
func (s screen) drawLights(lights Lights, left float64) {
	const radius, pitch = 15, 38
	middle, y := max(s.width/s.unit/2, left+1.7*pitch), float64(boardTop+boardHeight/2)
	s.drawPanel(s.at(middle-1.7*pitch, y-radius-7), s.at(middle+1.7*pitch, y+radius+7))
	for x := -1.0; x <= 1; x++ {
		s.out.Disc(black, s.at(middle+x*pitch, y), (radius+2)*s.unit)
		s.out.Disc(lights.colour(), s.at(middle+x*pitch, y), radius*s.unit)
	}
}
