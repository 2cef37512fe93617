package scene

import (
	"math"

	"github.com/revs-emu/revs/internal/scene/flat"
)

// tree is drawn as a flat cut-out that always faces the camera.
type tree struct {
	foot    Vec
	height  float64
	colour  flat.Colour
	conifer bool
}

// placeTrees plants clumps of trees behind the fences, clear of the road and of the buildings.
func (w *World) placeTrees() {
	const tries, clumpWidth, farthestBack = 2, 110, 130
	for i := 0; i < len(w.stations); i += 2 * stationsPerSegment {
		for n := range 2 * tries {
			luck := chance(i, 500+n)
			foot := w.stations[i].sides[n%2].beyondVerge(lawnWidth + 5 + farthestBack*luck*luck)
			foot = foot.Add(w.stations[i].forward.Times(9 * chance(i, 510+n)))
			wooded := noise(foot.X/clumpWidth, foot.Z/clumpWidth)
			if chance(i, 520+n) > ramp(wooded, 0.35, 0.8)+0.03 || !w.roomToPlant(foot) {
				continue
			}
			foot.Y = w.land.height(foot)
			t := tree{foot: foot, height: 7 + 7*chance(i, 530+n), colour: leaves.Mix(meadow, 0.35*chance(i, 540+n))}
			if noise(foot.Z/clumpWidth/2, foot.X/clumpWidth/2)+0.3*chance(i, 550+n) > 0.8 {
				t.conifer = true
				t.colour = needles.Mix(leaves, 0.5*chance(i, 540+n))
			}
			w.trees = append(w.trees, t)
		}
	}
}

func (w *World) roomToPlant(foot Vec) bool {
	for _, p := range w.props {
		if p.axes.origin.Sub(foot).level().Length() < p.radius {
			return false
		}
	}
	// A tree that grew under a high bank would show through it.
	const highBank = 4
	segment, distance := w.Nearest(foot)
	beyondVerge := distance - w.halfWidth()
	if w.station(segment*stationsPerSegment).centre.Y-w.land.height(foot) > highBank {
		return beyondVerge > 2*lawnWidth
	}
	return beyondVerge > lawnWidth+3
}

func (r *Renderer) queueTrees() {
	for i := range r.world.trees {
		t := &r.world.trees[i]
		if !r.lens.sees(t.foot, t.height) {
			continue
		}
		if distance := r.lens.distanceTo(t.foot); distance < r.sight.reach {
			r.enqueue(treeItem, i, distance)
		}
	}
}

// The outlines of trees, for a height of 1. A crown is drawn whole in shade, and then its sunlit part.
var (
	trunkOutline = []Vec{{-0.03, 0, 0}, {-0.022, 0.35, 0}, {0.022, 0.35, 0}, {0.03, 0, 0}}
	broadCrown   = []Vec{
		{-0.12, 0.2, 0}, {-0.32, 0.28, 0}, {-0.4, 0.5, 0}, {-0.33, 0.76, 0}, {-0.16, 0.95, 0},
		{0.06, 1, 0}, {0.27, 0.86, 0}, {0.39, 0.6, 0}, {0.36, 0.36, 0}, {0.18, 0.22, 0},
	}
	broadLit = []Vec{
		{-0.4, 0.5, 0}, {-0.33, 0.76, 0}, {-0.16, 0.95, 0}, {0.06, 1, 0}, {0.2, 0.78, 0},
		{0.08, 0.52, 0}, {-0.18, 0.42, 0},
	}
	distantCrown = []Vec{{-0.3, 0.22, 0}, {-0.39, 0.62, 0}, {-0.14, 0.98, 0}, {0.25, 0.9, 0}, {0.38, 0.32, 0}}
	coniferCrown = []Vec{{-0.26, 0.14, 0}, {0, 1.1, 0}, {0.26, 0.14, 0}}
	coniferLit   = []Vec{{-0.26, 0.14, 0}, {0, 1.1, 0}, {0.02, 0.14, 0}}
)

func (r *Renderer) drawTree(i int) {
	l := &r.lens
	t := &r.world.trees[i]
	distance := l.distanceTo(t.foot)
	air := r.sight.airAt(distance)
	// Each tree turns to the camera's place, and not to its direction, so none twists as the camera pans.
	away := t.foot.Sub(l.camera.origin).level().unit()
	width := t.height * (0.85 + 0.35*chance(i, 0))
	cutOut := l.camera.axesIn(axes{origin: t.foot, right: Vec{away.Z, 0, -away.X}.Times(width), up: Vec{Y: t.height}})

	crown, lit := broadCrown, broadLit
	near := ramp(distance*r.sight.coarseness, 380, 240)
	if t.conifer {
		crown, lit = coniferCrown, coniferLit
	} else if near == 0 {
		crown = distantCrown
	}
	if near > 0 {
		l.modelPolygon(&cutOut, air.tint(bark).Faded(math.Sqrt(near)), sideEdges, trunkOutline)
	}
	l.modelPolygon(&cutOut, air.tint(t.colour.Lit(0.95-0.13*near)), flat.Soft, crown)
	if near > 0 {
		l.modelPolygon(&cutOut, air.tint(t.colour.Lit(0.95+0.17*near)), flat.Soft, lit)
	}
}
