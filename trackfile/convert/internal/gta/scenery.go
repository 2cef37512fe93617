package gta

import (
	"image/color"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var (
	groundColours = [...]color.RGBA{
		water:    {0xBF, 0xDC, 0xF2, 0xFF},
		roadway:  {0xB8, 0xBE, 0xC6, 0xFF},
		pavement: {0xEC, 0xEC, 0xE8, 0xFF},
		field:    {0xDD, 0xD8, 0xCB, 0xFF},
		building: {0xD3, 0xCB, 0xBB, 0xFF},
	}
	darkGrey = color.RGBA{0x55, 0x5E, 0x69, 0xFF}
	blue     = color.RGBA{0x2B, 0x6C, 0xB0, 0xFF}
)

// scenery returns shapes for the city as it is seen from above, with its parked cars, services and areas.
func (c *city) scenery() []foreign.Shape {
	const halfCar = 1 + 1i // metres from the middle of a car's mark to its corner
	var shapes []foreign.Shape
	for k := water; k <= building; k++ {
		for y := range citySide {
			shapes = c.appendRuns(shapes, k, y)
		}
	}
	for _, o := range c.objects {
		if o.isParkedCar {
			at := inMetres(o.x, o.y)
			shapes = append(shapes, foreign.Box(darkGrey, at-halfCar, at+halfCar))
		}
	}
	for _, s := range c.services {
		shapes = append(shapes, label(s.name, blue, s.square))
	}
	for _, a := range c.areas {
		shapes = append(shapes, label(a.name, darkGrey, a.centre()))
	}
	return shapes
}

// appendRuns appends a box for each run of squares of one kind in row y.
func (c *city) appendRuns(shapes []foreign.Shape, k kind, y int) []foreign.Shape {
	from := 0
	for x := 0; x <= citySide; x++ {
		if x < citySide && c.topKind(x, y) == k {
			continue
		}
		if x > from {
			northWest := inMetres(float64(from), float64(y))
			southEast := inMetres(float64(x), float64(y+1))
			shapes = append(shapes, foreign.Box(groundColours[k], northWest, southEast))
		}
		from = x + 1
	}
	return shapes
}

// topKind returns the kind of the highest block in a square that is not air.
func (c *city) topKind(x, y int) kind {
	for _, b := range c.blocks[x][y] {
		if b.kind() != air {
			return b.kind()
		}
	}
	return air
}

func label(text string, colour color.RGBA, at square) foreign.Shape {
	return foreign.Shape{Colour: colour, Corners: []complex128{inMetres(float64(at.x), float64(at.y))}, Label: text}
}
