package editor

import (
	"math"
	"slices"
	"strconv"

	"github.com/revs-emu/revs/trackfile/design"
)

// These are the decimal places of the numbers that are written. With them, a lap misses its start by
// a few centimetres at most, so the builder's closing changes nothing that can be seen.
const (
	metrePlaces    = 2
	degreePlaces   = 3
	gradientPlaces = 3
	distancePlaces = 1
)

// draft is an edit in the making.
type draft struct {
	plan *Plan // plan is the one that is being edited.
	doc  *document
	// origin and height say where the first piece will start.
	origin   complex128
	height   float64
	selected Handle
	notes    []string

	// leaveUnclosed asks that a road which does not meet its start be left for the builder to close.
	// If it is left so, meant is the closed road that the builder should make of it.
	leaveUnclosed bool
	meant         *road
	// typed is the number that the user typed, or nil.
	typed *variable
}

func newDraft(s state) *draft {
	return &draft{
		plan: s.plan, doc: parseDocument(s.text), selected: s.selected,
		origin: s.plan.road.origin.at, height: s.plan.road.height,
	}
}

func formatNumber(x float64, places int) string {
	return strconv.FormatFloat(rounded(x, places), 'f', -1, 64)
}

// formatAngle returns the key and the value for a corner's angle. A wide corner needs more places.
func formatAngle(p piece) setting {
	const widestForUsualPlaces = 1000
	places := degreePlaces + max(0, int(math.Ceil(math.Log10(p.radius/widestForUsualPlaces))))
	value := formatNumber(degrees(math.Abs(p.angle)), places)
	if p.angle < 0 {
		return setting{left, value}
	}
	return setting{right, value}
}

// shapeOf returns the settings that give a piece its shape.
func shapeOf(p piece, width float64) []setting {
	if !p.isCorner() {
		return []setting{{"straight", formatNumber(p.straight, metrePlaces)}}
	}
	return []setting{formatAngle(p), {"radius", formatNumber(max(p.radius, tightest(width)), metrePlaces)}}
}

// writeRoad puts a reshaped road in the text, and keeps the start line and the signs in their places.
// before is the road that was reshaped. The pieces of both are in the order of their sources.
func (d *draft) writeRoad(before, after road) {
	d.writePieces(d.toWrite(after))
	if turn := math.Remainder(after.origin.heading-before.origin.heading, 2*math.Pi); math.Abs(turn) > 1e-6 {
		d.writeHeading(after.origin.heading)
	}
	d.origin, d.height = after.origin.at, after.height

	moved := func(distance float64) float64 { return carry(distance, &before, &after) }
	d.keepStart(moved(d.plan.Start), after)
	for i, t := range d.doc.lists[signsKey] {
		old := d.plan.Signs[i].Distance
		d.writeDistance(t, "at", old, moved(old), after.length())
	}
	d.doc.flush()
}

func (d *draft) writeHeading(heading float64) {
	d.doc.set(&d.doc.top, "heading", formatNumber(wrap(rounded(degrees(heading), degreePlaces), 360), degreePlaces))
}

// writePieces changes the items of the list "road" to match a road. The first piece that comes from
// an item is of the same kind, and keeps the item and its comment.
func (d *draft) writePieces(r road) {
	made := make([][]piece, len(d.plan.Pieces))
	for _, p := range r.pieces {
		made[p.source] = append(made[p.source], p)
	}
	// The list is changed from its end, so that the indices of the earlier items hold.
	for i, pieces := range slices.Backward(made) {
		if len(pieces) == 0 {
			d.doc.removeItem(roadKey, i)
			continue
		}
		for _, p := range slices.Backward(pieces[1:]) {
			d.doc.addItem(roadKey, i, d.newItem(p, r.width))
		}
		d.writePiece(d.doc.item(roadKey, i), pieces[0], r.width)
	}
	d.doc.flush()
}

// newItem returns the settings for a piece that was put into another. If they are of one kind,
// it is a part of the other, and has the same options.
func (d *draft) newItem(p piece, width float64) []setting {
	settings := shapeOf(p, width)
	if rounded(p.gradient, gradientPlaces) != 0 {
		settings = append(settings, setting{"gradient", formatNumber(p.gradient, gradientPlaces)})
	}
	if p.isCorner() == d.plan.Pieces[p.source].IsCorner() {
		settings = append(settings, d.optionsOf(p.source)...)
	}
	return settings
}

// optionsOf returns the settings of a piece other than its shape and its gradient.
func (d *draft) optionsOf(piece int) []setting {
	return slices.DeleteFunc(d.doc.settingsOf(d.doc.item(roadKey, piece)), func(s setting) bool {
		return slices.Contains([]string{"straight", left, right, "radius", "gradient"}, s.name)
	})
}

// writePiece writes the numbers of a piece that differ from those in its item.
func (d *draft) writePiece(t *table, p piece, width float64) {
	old := d.plan.written.pieces[p.source]
	oldShape := shapeOf(old, d.plan.Width)
	for i, s := range shapeOf(p, width) {
		if s.name != oldShape[i].name {
			d.doc.replace(t.entries[t.find(oldShape[i].name)].key, s.name)
		}
		if s.value != oldShape[i].value {
			d.doc.set(t, oldShape[i].name, s.value)
		}
	}
	if rounded(p.gradient, gradientPlaces) != rounded(old.gradient, gradientPlaces) {
		d.writeGradient(t, p.gradient)
	}
}

func (d *draft) writeGradient(t *table, gradient float64) {
	if rounded(gradient, gradientPlaces) == 0 {
		d.doc.remove(t, "gradient")
		return
	}
	d.doc.set(t, "gradient", formatNumber(gradient, gradientPlaces))
}

// writeDistance writes a distance on a lap of some length, unless it is much the same as the old one.
func (d *draft) writeDistance(t *table, name string, old, distance, lap float64) {
	const unnoticed = 0.1
	distance = onLap(distance, lap)
	if math.Abs(distance-old) >= unnoticed {
		d.doc.set(t, name, formatNumber(distance, distancePlaces))
	}
}

// onLap returns 0 for a distance at the very end of a lap, which is the same place but which the builder
// might refuse. It returns any other distance as it is.
func onLap(distance, lap float64) float64 {
	const nearEnd = 0.5
	if distance > lap-nearEnd {
		return 0
	}
	return distance
}

// keepStart puts the start line at a distance on a road. An automatic start line stays automatic
// if that puts it in the same place.
func (d *draft) keepStart(distance float64, r road) {
	old := d.plan.Start
	if d.plan.AutomaticStart {
		var pieces []design.Piece
		for _, p := range r.pieces {
			pieces = append(pieces, design.Piece{Length: p.length(), Angle: degrees(p.angle)})
		}
		automatic := design.DefaultStart(pieces)
		if math.Abs(automatic-distance) < 1 {
			return
		}
		old = math.Inf(1)
	}
	d.writeDistance(&d.doc.top, "start", old, distance, r.length())
}

// carry returns the distance on a reshaped road of the place that was at a distance before.
func carry(distance float64, before, after *road) float64 {
	m := before.markAt(distance)
	old := before.pieces[m.piece]
	for i, p := range after.pieces {
		if p.source == old.source && p.sameShape(old) {
			return after.distanceOf(mark{i, m.share})
		}
	}
	isNeighbour := func(i int) bool {
		apart := before.index(after.pieces[i].source - old.source)
		return min(apart, len(before.pieces)-apart) <= 1
	}
	isOwn := func(i int) bool { return after.pieces[i].source == old.source }
	// A place goes with its own piece, unless that has been deleted or a neighbour has taken its ground.
	const takenOver = 1.0 // metres
	at := before.poseAt(m).at
	near, away := after.nearest(at, isNeighbour)
	if own, ownAway := after.nearest(at, isOwn); away > takenOver && !math.IsInf(ownAway, 1) {
		near = own
	}
	return after.distanceOf(near)
}
