package scene

import "github.com/revs-emu/revs/internal/scene/flat"

// placeBuildings puts a gantry over the start line, and stands and pits behind the fence where there is room.
func (w *World) placeBuildings() {
	const spacing = 5 * stationsPerSegment
	start := w.station(w.startLine)
	w.addProp(makeGantry(w.halfWidth()+3), w.halfWidth()+4, start.centre, start)
	pits := makePits()
	for n := -3; n <= 2; n++ {
		i := w.startLine + n*spacing
		w.addBuilding(i, rightSide, pits, nil)
		w.addBuilding(i, leftSide, makeStand(n, 13).mirrored(), makeStand(n, 2).mirrored())
	}
}

// addBuilding puts a building beside a station, if there is room. It leans with the road's slope.
func (w *World) addBuilding(i, side int, near, distant *model) {
	s := w.station(i)
	front := s.sides[side].beyondVerge(lawnWidth)
	if w.roomToBuild(front, s.sides[side].out, s.forward) {
		pose := w.Stand(s.centre, s.forward.Yaw(), float64(i)/stationsPerSegment)
		pose.At = front
		w.props = append(w.props, prop{
			axes: pose.axes(), radius: buildingLength, model: near, distant: distant, setBack: buildingLength / 2,
		})
	}
}

// A building stands to the right of its origin.
const (
	buildingLength = 22.0
	buildingDepth  = 9.0
)

func (w *World) roomToBuild(front, out, forward Vec) bool {
	for _, depth := range [...]float64{0, buildingDepth} {
		for _, along := range [...]float64{-buildingLength / 2, buildingLength / 2} {
			if w.distanceFromRoad(front.Add(out.Times(depth)).Add(forward.Times(along))) < fenceDistance-1 {
				return false
			}
		}
	}
	return true
}

// makeGantry returns the bridge that carries the start lights.
func makeGantry(halfSpan float64) *model {
	const bottom, top, depth, letterHeight = 5.2, 7.0, 0.6, 1.1
	beam := box(plain(blue), Vec{-halfSpan, bottom, 0}, Vec{halfSpan, top, depth})
	for _, left := range []float64{-halfSpan, halfSpan - 3.6} {
		beam = append(beam, panel(plain(white), left, bottom, left+3.6, top, 0))
		beam = append(beam, chequers(left, bottom, 0.6, 6, 3, 0)...)
	}
	const name = "REVS"
	origin := Vec{X: -flat.TextWidth(name, letterHeight) / 2, Y: (bottom + top - letterHeight) / 2}
	flat.Strokes(name, func(s flat.Stroke) {
		var points []Vec
		for _, p := range s.Points[:s.Count] {
			points = append(points, origin.Add(Vec{X: float64(p.X), Y: float64(p.Y)}.Times(letterHeight)))
		}
		beam = append(beam, stroke(plain(yellow.Lit(1.2)), 0.2, points...)...)
	})
	lights := box(plain(black), Vec{-1.5, bottom - 1, 0}, Vec{1.5, bottom, depth})
	for x := -1.0; x <= 1; x++ {
		lamp := circle(Vec{0.95 * x, bottom - 0.5, 0}, xAxis.Times(0.36), yAxis.Times(0.36), 12)
		lights = append(lights, newFace(finish{paint: lampPaint}, zAxis, lamp...))
	}
	pillar := leaf(box(plain(concrete), Vec{halfSpan, 0, 0}, Vec{halfSpan + depth, top, depth}))
	return split(xAxis, -halfSpan, pillar.mirrored(), split(xAxis, halfSpan, leaf(lights, beam), pillar))
}

// facingRoad returns a rectangle on the side of a building that looks towards the road.
func facingRoad(colour flat.Colour, low, high Vec) face {
	inside := low.Add(Vec{1, -1, 0})
	return newFace(plain(colour), inside, low, Vec{low.X, low.Y, high.Z}, high, Vec{high.X, high.Y, low.Z})
}

// makeStand returns a grandstand with a crowd in it, in some number of groups to a row.
func makeStand(seed, seats int) *model {
	const half, front, back, roofHeight = buildingLength / 2, 1.6, 6.4, 9.2
	const rows = 5
	end := func(z float64) []Vec {
		return []Vec{{0, 0, z}, {0, front, z}, {buildingDepth, back, z}, {buildingDepth, 0, z}}
	}
	terrace := loft(plain(concrete), end(-half), end(half))
	terrace[1].finish = plain(steel.Lit(0.55))
	crowd := [...]flat.Colour{white, red, yellow, cyan, blue, flat.RGB(0xF0B890), flat.RGB(0xFF7A1C)}
	for row := range rows {
		for seat := range seats {
			at := func(up, along float64) Vec {
				share := (float64(row) + up) / rows
				z := buildingLength*(float64(seat)+along)/float64(seats) - half
				return Vec{buildingDepth * share, front + (back-front)*share, z}
			}
			luck := chance(seed*rows+row, seat)
			colour := crowd[int(luck*1000)%len(crowd)]
			terrace = append(terrace, facingRoad(colour, at(0.2, 0.4*luck), at(0.8, 0.4*luck+0.5)))
		}
	}
	wall := box(plain(concrete.Lit(0.8)), Vec{buildingDepth, 0, -half}, Vec{buildingDepth + 0.3, roofHeight, half})
	roof := box(plain(red), Vec{1, roofHeight, -half}, Vec{buildingDepth + 0.3, roofHeight + 0.6, half})
	return split(yAxis, roofHeight, split(xAxis, buildingDepth, leaf(terrace), leaf(wall)), leaf(roof))
}

// makePits returns a row of garages with a gallery above them.
func makePits() *model {
	const half, height, doors = buildingLength / 2, 6.2, 4
	const pitch = buildingLength / doors
	walls := box(plain(white), Vec{0, 0, -half}, Vec{buildingDepth, height, half})
	walls = append(walls, facingRoad(flat.RGB(0x2C5C9C), Vec{0, 4, 0.6 - half}, Vec{0, 5.4, half - 0.6}))
	for door := range doors {
		z := float64(door)*pitch - half
		walls = append(walls, facingRoad(tarmac, Vec{0, 0, z + 0.6}, Vec{0, 3, z + pitch - 0.6}))
	}
	roof := box(plain(blue), Vec{-0.8, height, -half}, Vec{buildingDepth, height + 0.5, half})
	return split(yAxis, height, leaf(walls), leaf(roof))
}
