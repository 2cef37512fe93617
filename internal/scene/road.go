package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// The road is drawn in pieces, each from one station to a later one. Near the camera a piece is one station
// long. Further off, pieces are twice, four times or eight times as long.
const longestPiece = 8

// pieceLength returns the most stations that a piece may span at a distance, as the picture makes it seem.
func pieceLength(apparent float64) int {
	switch {
	case apparent < 50:
		return 1
	case apparent < 150:
		return 2
	case apparent < 380:
		return 4
	}
	return longestPiece
}

// piece is a length of road that is about to be drawn.
type piece struct {
	index, length int // in stations
	from, to      *station
	distance      float64
	bridged       bool
}

// A piece's edges, when its corners go along the left, across the far end, and back along the right.
const (
	leftEdge flat.Edges = 1 << iota
	farEdge
	rightEdge
	nearEdge

	sideEdges = leftEdge | rightEdge
)

// queueRoad queues the pieces of road, grass and fence that are in sight.
func (r *Renderer) queueRoad() {
	const widest = 60 // from the middle of the road to the foot of a bank
	stations := r.world.stations
	r.pieces = r.pieces[:0]
	for block := 0; block < len(stations); block += longestPiece {
		end := min(block+longestPiece, len(stations))
		middle := stations[(block+end)/2].centre
		if !r.lens.sees(middle, widest) {
			continue
		}
		distance := r.lens.distanceTo(middle)
		length := pieceLength(distance * r.sight.coarseness)
		for i := block; i < end && distance < r.sight.reach; i += length {
			r.queuePiece(i, min(length, end-i))
		}
	}
}

// queuePiece queues each part of a piece by its farthest corner, so that nothing that stands on it is
// drawn before it.
func (r *Renderer) queuePiece(index, length int) {
	p := piece{index: index, length: length, from: r.world.station(index), to: r.world.station(index + length)}
	if !joined(p.from, p.to) {
		return
	}
	l := &r.lens
	p.distance = l.distanceTo(p.from.centre)
	p.bridged = r.world.bridged(&p)
	n := len(r.pieces)
	r.pieces = append(r.pieces, p)

	farthestVerge := 0.0
	for side := range p.from.sides {
		from, to := &p.from.sides[side], &p.to.sides[side]
		verge := max(l.distanceTo(from.verge), l.distanceTo(to.verge))
		farthestVerge = max(farthestVerge, verge)
		lawn := max(l.distanceTo(from.lawn), l.distanceTo(to.lawn))
		r.enqueue(grassItem, 2*n+side, max(verge, lawn)+grassSetBack)
		if from.limited && to.limited && l.engine == nil {
			r.enqueue(fenceItem, 2*n+side, l.distanceTo(from.beyondVerge(fenceDistance)))
		}
	}
	r.enqueue(roadItem, n, farthestVerge)
	if p.bridged {
		r.queueBridge(&p, n)
	}
}

// strip draws ground between two lines along one side of a piece. The soft edges are named as they would
// be on the right of the road, where the inner line is the left one.
func (r *Renderer) strip(side int, colour flat.Colour, soft flat.Edges, innerFrom, innerTo, outerTo, outerFrom Vec) {
	if side == rightSide {
		r.lens.ground(colour, soft, innerFrom, innerTo, outerTo, outerFrom)
		return
	}
	mirrored := soft&^sideEdges | soft&leftEdge<<2 | soft&rightEdge>>2
	r.lens.ground(colour, mirrored, outerFrom, outerTo, innerTo, innerFrom)
}

// crestEdge returns the end of a piece that may be seen against something else, because the road falls
// out of sight just after it.
func (r *Renderer) crestEdge(p *piece) flat.Edges {
	eye := r.lens.camera.origin
	hidden := func(near, far Vec) bool {
		return (far.Y-eye.Y)*r.lens.distanceTo(near) <= (near.Y-eye.Y)*r.lens.distanceTo(far)
	}
	if r.lens.distanceTo(p.to.centre) > p.distance {
		if hidden(p.to.centre, r.world.station(p.index+2*p.length).centre) {
			return farEdge
		}
	} else if hidden(p.from.centre, r.world.station(p.index-p.length).centre) {
		return nearEdge
	}
	return flat.Hard
}

// apparent returns how far away a piece seems. Detail fades out with this, before it could flicker.
func (r *Renderer) apparent(p *piece) float64 { return p.distance * r.sight.coarseness }

// drawGrass draws the mown grass on one side of a piece, and the bank beyond it.
func (r *Renderer) drawGrass(p *piece, side int) {
	const stripeStations, stripeContrast = 4, 0.055
	from, to := &p.from.sides[side], &p.to.sides[side]
	air := r.sight.airAt(p.distance)
	if p.bridged {
		r.drawAbutments(p, side)
		shoulderFrom, shoulderTo := from.beyondVerge(shoulderWidth), to.beyondVerge(shoulderWidth)
		r.strip(side, air.tint(concrete), rightEdge, from.verge, to.verge, shoulderTo, shoulderFrom)
		return
	}
	r.strip(side, air.tint(grass.Lit(0.88)), rightEdge, from.lawn, to.lawn, to.foot, from.foot)

	contrast := stripeContrast * ramp(r.apparent(p), 300, 40)
	if p.index/stripeStations%2 == 0 {
		contrast = -contrast
	}
	colour := air.tint(grass.Lit(1 + contrast))
	before := len(r.lens.out.Indices)
	r.strip(side, colour, rightEdge|r.crestEdge(p), from.verge, to.verge, to.lawn, from.lawn)
	if drawn := len(r.lens.out.Indices) > before; drawn && p.length == 1 {
		r.drawTufts(p, side, colour)
	}
}

// drawTufts scatters patches of darker and lighter grass, which show the car's speed when it is off the road.
func (r *Renderer) drawTufts(p *piece, side int, lawn flat.Colour) {
	const tufts = 7
	from, to := &p.from.sides[side], &p.to.sides[side]
	for n := range tufts {
		seed := 2*tufts*side + 2*n
		outwards := chance(p.index, seed)
		start := from.verge.towards(from.lawn, outwards)
		middle := start.towards(to.verge.towards(to.lawn, outwards), 0.5)
		strength := ramp(r.lens.distanceTo(middle)*r.sight.coarseness, 38, 12)
		if strength == 0 {
			continue
		}
		luck := chance(p.index, seed+1)
		along, aside := middle.Sub(start).Times(0.3+0.5*luck), from.out.Times(0.2+0.25*luck)
		colour := lawn.Lit(1 + strength*0.11*float64(n%2*2-1))
		r.lens.polygon(colour, flat.Soft, middle.Sub(along), middle.Sub(aside), middle.Add(along), middle.Add(aside))
	}
}

// drawRoad draws a piece of road and all that is painted on it.
func (r *Renderer) drawRoad(p *piece) {
	air := r.sight.airAt(p.distance)
	patchiness := 0.07 * ramp(r.apparent(p), 120, 20)
	colour := air.tint(tarmac.Lit(1 + patchiness*(chance(p.index/stationsPerSegment, 1)-0.5)))
	before := len(r.lens.out.Indices)
	r.lens.ground(colour, sideEdges|r.crestEdge(p),
		p.from.sides[leftSide].verge, p.to.sides[leftSide].verge,
		p.to.sides[rightSide].verge, p.from.sides[rightSide].verge)
	if drawn := len(r.lens.out.Indices) > before; drawn && p.length <= stationsPerSegment {
		r.drawWear(p)
	}
	for side := range p.from.sides {
		r.drawKerb(p, side, air)
	}
	if toLine := wrap(r.world.startLine-p.index, len(r.world.stations)); toLine > 0 && toLine <= p.length {
		r.drawStartLine(air)
	}
}

// drawWear draws the rubber along the racing line, and streaks that show the car's speed.
func (r *Renderer) drawWear(p *piece) {
	const streaks, tyreTrack, rubberWidth = 9, 0.7, 0.3
	fromRight, toRight := p.from.sides[rightSide].out, p.to.sides[rightSide].out
	shade := black.Faded(0.13 * ramp(r.apparent(p), 130, 30))
	for _, offset := range [...]float64{-tyreTrack, tyreTrack} {
		left, right := offset-rubberWidth, offset+rubberWidth
		r.lens.ground(shade, sideEdges,
			p.from.line.Add(fromRight.Times(left)), p.to.line.Add(toRight.Times(left)),
			p.to.line.Add(toRight.Times(right)), p.from.line.Add(fromRight.Times(right)))
	}
	strength := ramp(r.apparent(p), 40, 10)
	for n := 0; n < streaks && strength > 0; n++ {
		across := 0.03 + 0.94*chance(p.index, 100+n)
		start := p.from.sides[rightSide].verge.towards(p.from.sides[leftSide].verge, across)
		end := p.to.sides[rightSide].verge.towards(p.to.sides[leftSide].verge, across)
		luck := chance(p.index, 200+n)
		start, end = start.towards(end, 0.6*luck), start.towards(end, 0.6*luck+0.4)
		aside := fromRight.Times(0.015 + 0.04*chance(p.index, 300+n))
		colour := white.Faded(0.075 * strength)
		if n%3 == 0 {
			colour = black.Faded(0.22 * strength)
		}
		r.lens.ground(colour, sideEdges, start.Sub(aside), end.Sub(aside), end.Add(aside), start.Add(aside))
	}
}

// drawKerb draws the marks along a verge. As in the game, every other segment's mark is white, and the
// rest are black or, at a corner, red.
func (r *Renderer) drawKerb(p *piece, side int, air air) {
	const lineWidth, kerbWidth = 0.3, 1.1
	from, to := &p.from.sides[side], &p.to.sides[side]
	dark, width := black, lineWidth
	if from.redKerb {
		dark, width = red, kerbWidth
	}
	colour := dark
	if p.index/stationsPerSegment%2 == 1 {
		colour = white
	}
	colour = colour.Mix(dark.Mix(white, 0.45), ramp(r.apparent(p), 70, 140))

	// A mark that is thinner than a pixel is drawn a pixel wide, so it must be fainter.
	eye := r.lens.camera.origin
	toEye := eye.Sub(from.verge)
	fromLine := math.Hypot(toEye.dot(from.out), toEye.Y)
	pixels := width * r.lens.focal / max(toEye.Length(), 1) * math.Abs(toEye.Y) / max(fromLine, 0.1)
	colour = air.tint(colour).Faded(clamp(0.25+pixels, 0, 1))
	soft := sideEdges
	if p.length == 1 && p.index%stationsPerSegment == 0 && pixels > 2 {
		soft |= nearEdge
	}
	r.strip(side, colour, soft, from.verge, to.verge, to.beyondVerge(width), from.beyondVerge(width))
}

// drawStartLine draws a chequered band that ends on the start line.
func (r *Renderer) drawStartLine(air air) {
	const columns, rows = 18, 3
	w := r.world
	line := float64(w.startLine) / stationsPerSegment
	at := func(column, row int) Vec {
		return w.OnRoad(line-float64(row)/rows/stationsPerSegment, float64(column)/columns)
	}
	r.lens.ground(air.tint(white), flat.Soft, at(columns, rows), at(columns, 0), at(0, 0), at(0, rows))
	if r.lens.distanceTo(at(0, 0))*r.sight.coarseness > 90 {
		return
	}
	for row := range rows {
		for column := row % 2; column < columns; column += 2 {
			r.lens.ground(air.tint(black), sideEdges,
				at(column+1, row+1), at(column+1, row), at(column, row), at(column, row+1))
		}
	}
}
