package fit

import (
	"math"
	"slices"
	"sort"

	"github.com/revs-emu/revs/trackfile/design"
)

const (
	// closeEnough is the metres of height that are not worth another piece.
	closeEnough = 0.6
	// steepest leaves some room for the lap to be tilted shut.
	steepest = design.MaxGradient - 1
)

// heights gives the line's, smoothed, with slopes that are too steep spread out.
func (t *Target) heights(r *Result) []float64 {
	var heights, rises []float64
	for _, p := range t.Points {
		heights = append(heights, p.Height)
	}
	heights = t.smooth(heights, 6+10*t.slack)
	for i, height := range heights {
		rises = append(rises, heights[(i+1)%len(heights)]-height)
	}
	if gradient := max(slices.Max(rises), -slices.Min(rises)) / t.step * 100; gradient > design.MaxGradient {
		r.Steepest = gradient
	}
	limit(rises, steepest/100*t.step)
	for i, rise := range rises[:len(rises)-1] {
		heights[i+1] = heights[i] + rise
	}
	if climb := slices.Max(heights) - slices.Min(heights); climb > 0.9*design.MaxClimb {
		for i := range heights {
			heights[i] *= 0.9 * design.MaxClimb / climb
		}
	}
	return heights
}

// layHeights gives each arc a gradient, first cutting those in which the slope changes most.
func (c *chain) layHeights(heights []float64, most int) {
	const shortestPart, stride = 30.0, 5.0
	heightAt := c.profile(heights)
	for len(c.arcs) < most {
		worst, where, furthest, from := -1, 0.0, closeEnough, 0.0
		for i, a := range c.arcs {
			low, high := heightAt(from), heightAt(from+a.length)
			for s := shortestPart; s <= a.length-shortestPart; s += stride {
				if gap := math.Abs(heightAt(from+s) - low - (high-low)*s/a.length); gap > furthest {
					worst, where, furthest = i, s/a.length, gap
				}
			}
			from += a.length
		}
		if worst < 0 {
			break
		}
		a := c.arcs[worst]
		c.replace(worst, worst+1, arc{a.length * where, a.angle * where, a.straight, 0}, arc{a.length * (1 - where), a.angle * (1 - where), a.straight, 0})
	}
	// A gradient is along the right verge. What one arc cannot climb is left for the next.
	from, reached := 0.0, heightAt(0)
	for i, a := range c.arcs {
		verge := a.length - a.angle*c.Width/2
		c.arcs[i].gradient = max(-steepest, min((heightAt(from+a.length)-reached)/verge*100, steepest))
		from, reached = from+a.length, reached+c.arcs[i].gradient*verge/100
	}
}

// profile gives the height at any distance along the chain.
func (c *chain) profile(heights []float64) func(metres float64) float64 {
	type level struct{ metres, height float64 }
	var levels []level
	lap := c.metresTo(float64(len(c.arcs)))
	for _, m := range c.marks {
		metres := c.metresTo(m.along)
		levels = append(levels, level{metres - lap, heights[m.point]}, level{metres, heights[m.point]}, level{metres + lap, heights[m.point]})
	}
	sort.SliceStable(levels, func(i, j int) bool { return levels[i].metres < levels[j].metres })
	return func(metres float64) float64 {
		i := max(sort.Search(len(levels)-1, func(i int) bool { return levels[i].metres > metres }), 1)
		a, b := levels[i-1], levels[i]
		return a.height + (b.height-a.height)*(metres-a.metres)/max(b.metres-a.metres, 1e-9)
	}
}
