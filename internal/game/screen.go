package game

// Ink is one of the four colours in which the engine draws the view from the car.
type Ink uint8

// The inks. InkRed shows as blue above the horizon.
const (
	InkBlack Ink = iota
	InkRed
	InkWhite
	InkGreen
)

// ScreenWidth is the width of the driving screen in the game's own pixels.
const ScreenWidth = 160

// ViewOfColumn returns the scanlines, from top up to bottom, of the main part of the view from the car in one
// column of the driving screen. That part is below the plain sky, which hides some of the engine's code, and above
// the dashboard and tyres.
func ViewOfColumn(x int) (top, bottom int) {
	const (
		skyBottom, dashboardTop, tyresTop = 82, 116, 131
		dashboardLeft, dashboardRight     = 44, 116
	)
	if x >= dashboardLeft && x < dashboardRight {
		return skyBottom, dashboardTop
	}
	return skyBottom, tyresTop
}

// Ink returns a pixel of the view from the car, read from the screen's memory. At the head of the driving
// loop the view is complete, and shows what [Telemetry.Frame] returns.
func (t Telemetry) Ink(x, scanline int) Ink {
	const (
		addrScreen    = 0x5A80
		cellLines     = 8 // A character cell is one byte wide, and its bytes follow each other in memory.
		pixelsPerByte = 4
		// The leftmost pixel of a byte has these two bits.
		highBit, lowBit = 7, 3
	)
	cell := scanline/cellLines*(ScreenWidth/pixelsPerByte) + x/pixelsPerByte
	pixels := t.machine.Peek(uint16(addrScreen+cell*cellLines+scanline%cellLines)) << (x % pixelsPerByte)
	return Ink(pixels>>highBit<<1 | pixels>>lowBit&1)
}
