package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// land is the countryside: a grid of heights that follows the road near it, and rolls gently further off.
// The engine knows nothing of it.
type land struct {
	corner        Vec // the south-west one
	cell          float64
	columns, rows int // of cells
	// heights has an entry for each corner of a cell, a row at a time.
	heights []float64
	// colours has an entry for each cell's two triangles.
	colours [][2]flat.Colour
}

// These are the sides of the land's cells in metres, in a world and in a rough one.
const fineCell, roughCell = 44, 100

func newLand(stations []station, usualCell float64) land {
	const mostCells, margin = 120, 700
	low, high := stations[0].centre, stations[0].centre
	for _, s := range stations {
		low = Vec{X: min(low.X, s.centre.X), Z: min(low.Z, s.centre.Z)}
		high = Vec{X: max(high.X, s.centre.X), Z: max(high.Z, s.centre.Z)}
	}
	size := high.Sub(low).Add(Vec{X: 2 * margin, Z: 2 * margin})
	l := land{corner: low.Sub(Vec{X: margin, Z: margin}), cell: max(usualCell, max(size.X, size.Z)/mostCells)}
	l.columns = int(size.X/l.cell) + 1
	l.rows = int(size.Z/l.cell) + 1
	l.heights = make([]float64, (l.columns+1)*(l.rows+1))
	for row := range l.rows + 1 {
		for column := range l.columns + 1 {
			l.heights[l.index(column, row)] = naturalHeight(l.point(column, row), stations)
		}
	}
	for _, s := range stations {
		for _, p := range [...]Vec{s.centre, s.sides[rightSide].lawn, s.sides[leftSide].lawn} {
			l.keepBelow(p)
		}
	}
	l.colour()
	return l
}

// naturalHeight returns an average of the road's heights in which the nearest counts most, plus some hills.
func naturalHeight(p Vec, stations []station) float64 {
	const stride, hillHeight, hillWidth = 6 * stationsPerSegment, 34, 260
	var sum, weights float64
	nearest := math.Inf(1)
	for i := 0; i < len(stations); i += stride {
		offset := stations[i].centre.Sub(p).level()
		squared := offset.dot(offset) + 100
		weight := 1 / (squared * squared)
		sum += weight * stations[i].centre.Y
		weights += weight
		nearest = min(nearest, squared)
	}
	hill := noise(p.X/hillWidth, p.Z/hillWidth) - 0.25
	return sum/weights + hill*hillHeight*ramp(math.Sqrt(nearest), 70, 420)
}

func (l *land) index(column, row int) int { return row*(l.columns+1) + column }

// point returns a corner of the grid.
func (l *land) point(column, row int) Vec {
	return Vec{l.corner.X + float64(column)*l.cell, l.heights[l.index(column, row)], l.corner.Z + float64(row)*l.cell}
}

// locate returns the cell that a point is in, or the nearest, and how far east and north it is in that.
func (l *land) locate(p Vec) (column, row int, east, north float64) {
	x := clamp((p.X-l.corner.X)/l.cell, 0, float64(l.columns)-1e-6)
	z := clamp((p.Z-l.corner.Z)/l.cell, 0, float64(l.rows)-1e-6)
	return int(x), int(z), x - math.Floor(x), z - math.Floor(z)
}

// height returns the land's height under a point. A cell is split from its south-west corner to its north-east.
func (l *land) height(p Vec) float64 {
	column, row, east, north := l.locate(p)
	at := func(dx, dz int) float64 { return l.heights[l.index(column+dx, row+dz)] }
	if north > east {
		return at(0, 0) + (at(0, 1)-at(0, 0))*north + (at(1, 1)-at(0, 1))*east
	}
	return at(0, 0) + (at(1, 0)-at(0, 0))*east + (at(1, 1)-at(1, 0))*north
}

// keepBelow lowers the cell under a point of the road or its grass, if the land would come through there.
func (l *land) keepBelow(p Vec) {
	const clearance = 0.15
	excess := l.height(p) + clearance - p.Y
	if excess <= 0 {
		return
	}
	column, row, _, _ := l.locate(p)
	for corner := range 4 {
		l.heights[l.index(column+corner%2, row+corner/2)] -= excess
	}
}

// triangles returns a cell's two triangles, each wound clockwise from above.
func (l *land) triangles(column, row int) [2][3]Vec {
	southWest, northEast := l.point(column, row), l.point(column+1, row+1)
	return [2][3]Vec{
		{southWest, l.point(column, row+1), northEast},
		{southWest, northEast, l.point(column+1, row)},
	}
}

// colour makes fields of different greens, and lights them. Slopes are lit as if steeper, so that they show.
func (l *land) colour() {
	const fieldCells, steepening = 3, 3
	for row := range l.rows {
		for column := range l.columns {
			field := grass.Mix(meadow, chance(column/fieldCells, row/fieldCells))
			var colours [2]flat.Colour
			for i, t := range l.triangles(column, row) {
				normal := t[1].Sub(t[0]).cross(t[2].Sub(t[0]))
				normal.Y /= steepening
				colours[i] = field.Lit(lightOn(normal.unit(), sun) - 0.08 + 0.04*chance(column+i, -row))
			}
			l.colours = append(l.colours, colours)
		}
	}
}

// queueLand queues the cells that are in sight. They are put back in the order, so that the road and its
// grass are drawn over the land that is under them.
func (r *Renderer) queueLand() {
	l := &r.world.land
	eye := r.lens.camera.origin
	reach := Vec{X: r.sight.reach, Z: r.sight.reach}
	firstColumn, firstRow, _, _ := l.locate(eye.Sub(reach))
	lastColumn, lastRow, _, _ := l.locate(eye.Add(reach))
	for row := firstRow; row <= lastRow; row++ {
		for column := firstColumn; column <= lastColumn; column++ {
			middle := l.point(column, row).towards(l.point(column+1, row+1), 0.5)
			if !r.lens.sees(middle, l.cell) {
				continue
			}
			if distance := r.lens.distanceTo(middle); distance < r.sight.reach {
				r.enqueue(landItem, row*l.columns+column, distance+l.cell+landSetBack)
			}
		}
	}
}

func (r *Renderer) drawLand(cell int) {
	l := &r.world.land
	eye := r.lens.camera.origin
	for i, t := range l.triangles(cell%l.columns, cell/l.columns) {
		normal := t[1].Sub(t[0]).cross(t[2].Sub(t[0]))
		if normal.dot(eye.Sub(t[0])) <= 0 {
			continue
		}
		// Only land that is above the camera can be seen against the sky.
		soft := flat.Hard
		if max(t[0].Y, t[1].Y, t[2].Y) > eye.Y {
			soft = flat.Soft
		}
		air := r.sight.airAt(r.lens.distanceTo(t[0].towards(t[2], 0.5)))
		r.lens.polygon(air.tint(l.colours[cell][i]), soft, t[:]...)
	}
}
