package game

import (
	"math"

	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/roms"
)

// readScoutCar finds scout's car on the track. Scout drives it on a plan, in pixels, so this undoes the
// scaling in roms/scout/plan.asm. The car is taken to have started in the middle of the road.
func (t Telemetry) readScoutCar(f *Frame) {
	const (
		planWidth, planHeight = 280, 200 // in half pixels and in lines, which are about the same size
		planLeft, planBottom  = 10, 244  // in pixels and in lines
		signOffset            = 0x8000   // scout adds this to coordinates
	)
	symbols := roms.Scout().Symbols
	word := func(name string, offset uint16) int { return int(probe.Word(t.machine, symbols[name]+offset)) }
	west, south := word("lowest", 0), word("lowest", 2)
	width, height := word("highest", 0)-west, word("highest", 2)-south

	// The scale is in 65536ths. Scout shrinks it by a sixteenth at a time until the plan fits.
	scale := 0x1000 - 0x1000/16
	for width*scale>>16 > planWidth || height*scale>>16 > planHeight {
		scale -= scale / 16
	}
	start := t.track.Section(0)
	startColumn := ((start.Inner.X+signOffset-west)*scale>>16+word("margins", 0))/2 + planLeft
	startLine := planBottom - (start.Inner.Z+signOffset-south)*scale>>16 - word("margins", 2)

	unitsPerLine := (1 << 16) / float64(scale)
	column, line := float64(word("carX", 0))/256-0.5, float64(word("carY", 0))/256-0.5
	across := start.Outer.Sub(start.Inner).Wrapped()
	f.X = float64(start.Inner.X+across.X/2) + (column-float64(startColumn))*2*unitsPerLine
	f.Z = float64(start.Inner.Z+across.Z/2) - (line-float64(startLine))*unitsPerLine
	f.Car.Heading = 2 * math.Pi * float64(t.machine.Peek(symbols["heading"])) / 256
}
