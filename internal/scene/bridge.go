package scene

import "github.com/revs-emu/revs/internal/scene/flat"

const (
	// shoulderWidth is how far a bridge's deck goes beyond each verge.
	shoulderWidth = 2
	// deckDepth is how thick a deck is, where there is room under it.
	deckDepth = 1.2
)

// layBridges makes a bridge of the road wherever it is over a lower road, or so near that its bank would be.
func (w *World) layBridges() {
	// A deck takes no more than a share of the height between the two roads.
	const leastDrop, clearOfVerge, mostShare = 0.4, 8, 0.15
	const sameStretch = 12 * stationsPerSegment
	reach := 2*w.halfWidth() + clearOfVerge
	for i := range w.stations {
		s := &w.stations[i]
		for j := i + sameStretch; j < i+len(w.stations)-sameStretch; j += stationsPerSegment {
			offset := s.centre.Sub(w.station(j).centre)
			if offset.Y > leastDrop && offset.level().dot(offset) < reach*reach {
				s.deck = max(s.deck, min(deckDepth, mostShare*offset.Y))
			}
		}
	}
}

// bridged reports whether the road has a deck under it at a station, and no banks.
func (s *station) bridged() bool { return s.deck > 0 }

// bridged reports whether any of a piece is on a bridge.
func (w *World) bridged(p *piece) bool {
	for i := range p.length + 1 {
		if w.station(p.index + i).bridged() {
			return true
		}
	}
	return false
}

// queueBridge queues the deck under a piece. Seen from below, the deck hides the cars that are on it.
func (r *Renderer) queueBridge(p *piece, n int) {
	distance := max(p.distance, r.lens.distanceTo(p.to.centre))
	if r.lens.camera.origin.Y < p.from.centre.Y {
		distance -= r.world.halfWidth() + 2*carRadius
	} else {
		distance += r.world.halfWidth() + shoulderWidth + grassSetBack
	}
	r.enqueue(bridgeItem, n, distance)
}

// drawBridge draws the underside and the sides of the deck under a piece.
func (r *Renderer) drawBridge(p *piece) {
	air := r.sight.airAt(p.distance)
	depth := max(p.from.deck, p.to.deck)
	var from, to [2]Vec
	for side := range from {
		from[side] = p.from.sides[side].beyondVerge(shoulderWidth)
		to[side] = p.to.sides[side].beyondVerge(shoulderWidth)
	}
	r.lens.ground(air.tint(concrete.Lit(0.55)), flat.Hard,
		from[rightSide].raised(-depth), to[rightSide].raised(-depth),
		to[leftSide].raised(-depth), from[leftSide].raised(-depth))
	for side := range from {
		colour := air.tint(concrete.Lit(lightOn(p.from.sides[side].out, sun)))
		r.strip(side, colour, sideEdges, from[side], to[side], to[side].raised(-depth), from[side].raised(-depth))
	}
}

// drawAbutments closes the banks on one side of a piece, if a bridge starts or ends with that piece.
func (r *Renderer) drawAbutments(p *piece, side int) {
	if !r.world.bridged(&piece{index: p.index - p.length, length: p.length}) {
		r.drawAbutment(p.from, side, p.from.forward)
	}
	if !r.world.bridged(&piece{index: p.index + p.length, length: p.length}) {
		r.drawAbutment(p.to, side, p.to.forward.Times(-1))
	}
}

// drawAbutment draws a wall under one half of a station, from the middle of the road to the foot of the bank.
func (r *Renderer) drawAbutment(s *station, side int, facing Vec) {
	if facing.dot(r.lens.camera.origin.Sub(s.centre)) <= 0 {
		return
	}
	edge := &s.sides[side]
	base := s.centre
	base.Y = min(r.world.land.height(base), edge.foot.Y)
	colour := r.sight.airAt(r.lens.distanceTo(base)).tint(concrete.Lit(0.85 * lightOn(facing, sun)))
	r.lens.polygon(colour, flat.Hard, s.centre, edge.lawn, edge.foot, base)
}
