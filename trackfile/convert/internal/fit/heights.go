package fit

import (
	"math"
	"slices"
	"sort"

	"github.com/revs-emu/revs/trackfile/design"
)

const (
	// heightTolerance is the error in height, in metres, that is not worth another piece.
	heightTolerance = 0.6
	// maxGradient, in per cent, leaves room for the builder to tilt the lap so that its two ends meet.
	maxGradient = design.MaxGradient - 1
	// MaxClimb is the most that the highest point may be above the lowest, in metres.
	MaxClimb = 0.9 * design.MaxClimb
)

// heights returns the height of each point, smoothed and brought within the limits on gradient and climb.
// If a gradient was over the limit it also returns the steepest, in per cent, and otherwise 0.
// Likewise it returns the climb from the lowest point to the highest, in metres, if that was over the limit.
func (t *Target) heights() (heights []float64, steepest, tooHigh float64) {
	for _, p := range t.Points {
		heights = append(heights, p.Height)
	}
	heights = t.smooth(heights, 6+10*t.slack)

	rises := make([]float64, len(heights))
	for i, height := range heights {
		rises[i] = heights[(i+1)%len(heights)] - height
	}
	if gradient := max(slices.Max(rises), -slices.Min(rises)) / t.spacing * 100; gradient > design.MaxGradient {
		steepest = gradient
	}
	spreadExcess(rises, maxGradient/100*t.spacing)
	for i, rise := range rises[:len(rises)-1] {
		heights[i+1] = heights[i] + rise
	}

	if climb := extent(heights); climb > MaxClimb {
		tooHigh = climb
		for i := range heights {
			heights[i] *= MaxClimb / climb
		}
	}
	return heights, steepest, tooHigh
}

// fitHeights sets each arc's gradient. First it splits the arcs that one gradient suits worst,
// until all are within the tolerance or there are maxArcs of them.
func (c *chain) fitHeights(heights []float64, maxArcs int) {
	p := c.profile(heights)
	for len(c.arcs) < maxArcs {
		i, share, found := c.worstHeight(p)
		if !found {
			break
		}
		a := c.arcs[i]
		c.replace(i, i+1, a.part(share), a.part(1-share))
	}

	// A gradient is measured along the right verge. What one arc cannot climb is left for the next.
	metres := 0.0
	height := p.heightAt(0)
	for i := range c.arcs {
		a := &c.arcs[i]
		metres += a.length
		verge := a.length - a.angle*c.Width/2
		a.gradient = clamp((p.heightAt(metres)-height)/verge*100, -maxGradient, maxGradient)
		height += a.gradient * verge / 100
	}
}

// worstHeight finds where the profile is furthest from an even slope between the ends of an arc. It returns
// that arc's index and the share of the way along it. It finds nothing if every error is within the tolerance.
func (c *chain) worstHeight(p profile) (index int, share float64, found bool) {
	const minPart, stride = 30.0, 5.0 // metres
	worst := heightTolerance
	from := 0.0
	for i, a := range c.arcs {
		startHeight := p.heightAt(from)
		rise := p.heightAt(from+a.length) - startHeight
		for s := minPart; s <= a.length-minPart; s += stride {
			if miss := math.Abs(p.heightAt(from+s) - startHeight - rise*s/a.length); miss > worst {
				worst = miss
				index, share, found = i, s/a.length, true
			}
		}
		from += a.length
	}
	return index, share, found
}

// profile is a list of heights, in order of their distance along a chain.
type profile []spotHeight

type spotHeight struct{ metres, height float64 }

// profile returns the height at each mark. It covers the laps before and after too, so that it has no edge
// at the start of the chain.
func (c *chain) profile(heights []float64) profile {
	var p profile
	lap := c.metresTo(station(len(c.arcs)))
	for _, m := range c.marks {
		metres := c.metresTo(m.along)
		height := heights[m.point]
		p = append(p, spotHeight{metres - lap, height}, spotHeight{metres, height}, spotHeight{metres + lap, height})
	}
	sort.SliceStable(p, func(i, j int) bool { return p[i].metres < p[j].metres })
	return p
}

// heightAt interpolates the height at a distance along the chain.
func (p profile) heightAt(metres float64) float64 {
	next := sort.Search(len(p)-1, func(i int) bool { return p[i].metres > metres })
	next = max(next, 1)
	a, b := p[next-1], p[next]
	return a.height + (b.height-a.height)*(metres-a.metres)/max(b.metres-a.metres, 1e-9)
}
