package scene

import "github.com/revs-emu/revs/internal/scene/flat"

// hoardings are the colours of the boards along the fence.
var hoardings = [...]flat.Colour{white, white, red, white, blue, white, yellow, white}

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
