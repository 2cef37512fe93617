package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

var (
	guideGo    = flat.RGB(0x38E070)
	guideEase  = flat.RGB(0xFFD23F)
	guideBrake = flat.RGB(0xFF3828)
)

// drawGuide draws the racing line on a piece of road, as arrowheads ahead of the car. They are green where
// the car's present speed would do, and turn through yellow to red where it must be slower.
func (r *Renderer) drawGuide(p *piece, m *Moment) {
	const halfWidth, nearest, farthest = 0.55, 1, 42 // The last two are in segments.
	const easeFrom, brakeFrom = -8, 8                // km/h over the advised speed
	segments := len(r.Guide)
	for i := p.index; i < p.index+p.length; i++ {
		ahead := math.Mod(float64(i)/stationsPerSegment-m.Along, float64(segments))
		if ahead < 0 {
			ahead += float64(segments)
		}
		opacity := 0.75 * min(ramp(ahead, nearest, nearest+1), ramp(ahead, farthest, farthest-10))
		if opacity == 0 {
			continue
		}
		excess := m.KPH - r.Guide[i/stationsPerSegment%segments]
		colour := guideGo.Mix(guideEase, ramp(excess, easeFrom, 0)).Mix(guideBrake, ramp(excess, 0, brakeFrom))

		from, to := r.world.station(i), r.world.station(i+1)
		aside := from.sides[rightSide].out.Times(halfWidth)
		tip := from.line.towards(to.line, 0.85)
		r.lens.polygon(colour.Faded(opacity), flat.Soft, from.line.Sub(aside), tip, from.line.Add(aside))
	}
}
