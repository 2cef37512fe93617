package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// hoardings are the colours of the boards along the fence.
var hoardings = [...]flat.Colour{white, white, red, white, blue, white, yellow, white}

// drawLimit shows where the engine crashes the car, on one side of a piece.
func (r *Renderer) drawLimit(p *piece, side int, m *Moment) {
	if p.from.sides[side].fenced && p.to.sides[side].fenced {
		r.drawFence(p, side)
	} else {
		r.drawBarrier(p, side, m)
	}
}

// drawBarrier draws a striped band where there is no room for a fence. The band may cross other road,
// where it means nothing, so it shows only beside the player, and only as the car leaves the road for it.
func (r *Renderer) drawBarrier(p *piece, side int, m *Moment) {
	const height, opacity = 0.9, 0.75
	const fullyShown, lastShown = 8, 16 // in segments from the player
	const fadeIn = 4                    // in metres beyond the verge
	w := r.world
	segmentsAway := math.Abs(math.Remainder(float64(p.index)/stationsPerSegment-m.Along, float64(w.Segments())))
	beside := &w.station(int(math.Round(m.Along * stationsPerSegment))).sides[side]
	strayed := m.Player.At.Sub(beside.verge).dot(beside.out)
	strength := ramp(segmentsAway, lastShown, fullyShown) * ramp(strayed, 0, fadeIn)
	if strength == 0 {
		return
	}
	colour := red
	if p.index/p.length%2 == 1 {
		colour = white
	}
	from, to := p.from.sides[side].beyondVerge(fenceDistance), p.to.sides[side].beyondVerge(fenceDistance)
	r.lens.polygon(colour.Faded(opacity*strength), sideEdges, from, to, to.raised(height), from.raised(height))
}

// drawFence draws the boards, posts and wire that stand where the engine crashes the car.
func (r *Renderer) drawFence(p *piece, side int) {
	const boardHeight, postHeight, postWidth = 0.72, 2.4, 0.06
	from, to := p.from.sides[side].beyondVerge(fenceDistance), p.to.sides[side].beyondVerge(fenceDistance)
	air := r.sight.airAt(p.distance)
	inwards := p.from.sides[side].out.Times(-1)
	board := hoardings[int(chance(p.index/longestPiece, side)*float64(len(hoardings)))]
	alternate := float64(p.index / stationsPerSegment % 2)
	light := 0.45*lightOn(inwards, sun) + 0.5 + 0.05*alternate*ramp(r.apparent(p), 140, 70)
	r.lens.polygon(air.tint(board.Lit(light)), sideEdges, from, to, to.raised(boardHeight), from.raised(boardHeight))

	strength := ramp(r.apparent(p), 140, 50)
	if strength == 0 {
		return
	}
	if p.length == 1 { // Close to, the boards have two grooves.
		for _, height := range [...]float64{0.2, 0.45} {
			low, high := height, height+0.07
			groove := black.Faded(0.2 * ramp(r.apparent(p), 40, 15))
			r.lens.polygon(groove, sideEdges, from.raised(low), to.raised(low), to.raised(high), from.raised(high))
		}
	}
	wire := steel.Faded(0.16 * strength)
	r.lens.polygon(wire, rightEdge,
		from.raised(boardHeight), to.raised(boardHeight), to.raised(postHeight), from.raised(postHeight))
	if p.index%stationsPerSegment == 0 {
		aside := r.lens.camera.right.Times(postWidth / 2)
		left, right := from.Sub(aside), from.Add(aside)
		r.lens.polygon(air.tint(steel.Lit(0.7)).Faded(strength), sideEdges,
			left, left.raised(postHeight), right.raised(postHeight), right)
	}
}
