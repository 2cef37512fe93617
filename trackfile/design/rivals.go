package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// The other drivers run on rails along the right verge. They brake only in a
// straight section, to the speed that it names, and keep to that in any sections
// after it that have a speed limit.
const (
	// segmentsAtSpeed is the speed, in their measure, of a segment in each loop.
	segmentsAtSpeed = 128
	// flatOut is a speed that hardly any of them reaches.
	flatOut = 160
	noLimit = math.MaxUint8
	// brakingRate is the speed that they lose in a loop.
	brakingRate = 4
	slowest     = 24
)

// findLimits works out their speeds from the racing line's curves.
func (c *course) findLimits(daring int) {
	c.limits = c.limits[:0]
	for i, s := range c.road {
		speed := racing.CornerSpeed(c.line.Curvature(i)) * float64(daring) / 100
		if kph := c.from[s.Section].Speed; kph != nil {
			speed = *kph / 3.6 / trackfile.MetresPerUnit * racing.LoopSeconds
		}
		step := (c.line.Step(i-1) + c.line.Step(i) + c.line.Step(i+1)) / 3
		c.limits = append(c.limits, max(slowest, min(whole(speed/step*segmentsAtSpeed), noLimit)))
	}
}

// limit is their speed for a section. The ends of a straight are left out, since
// the line curves there only because of the corners.
func (c *course) limit(s section) int {
	limit := noLimit
	for i := s.start; i < s.end; i++ {
		if p := c.from[c.road[i].Section]; p.angle != 0 || p.Speed != nil {
			limit = min(limit, c.limits[i])
		}
	}
	return limit
}

// markCorners sets the generated layout's curved flags, which there decide only
// where the other drivers may brake, how they steer, and where markers stand.
func (c *course) markCorners(sections []section) {
	const muchSlower = 0.8
	for i, s := range sections {
		limit, next := c.limit(s), c.limit(sections[(i+1)%len(sections)])
		mustBrake := float64(next) < muchSlower*float64(min(limit, flatOut)) && brakingRate*s.length() >= min(limit, flatOut)-next
		sections[i].curved = (limit < flatOut || c.firstBend(s) != 0) && !mustBrake
	}
	if !slices.ContainsFunc(sections, func(s section) bool { return !s.curved }) {
		fastest := slices.MaxFunc(sections, func(a, b section) int { return c.limit(a) - c.limit(b) })
		sections[slices.Index(sections, fastest)].curved = false
	}
}

// guide is what the other drivers are told in a section.
type guide struct {
	limited     bool
	turn, speed byte
	steering    trackfile.Steering
}

// lead is how many segments before the end of a section they turn in for the next.
func lead(s section) int {
	const usual = 5
	if s.curved {
		return 1
	}
	return min(usual, s.length()-1)
}

func (c *course) guides(sections []section) []guide {
	count := len(sections)
	guides := make([]guide, count)
	// Going backwards, need is the speed at which they must come to the section after.
	need := noLimit
	for n := 2*count - 1; n >= 0; n-- {
		i := n % count
		s, g := sections[i], &guides[i]
		if s.curved {
			// A slower corner that follows at once is prepared for in this one.
			if after := sections[(i+1)%count]; !after.curved && need < flatOut {
				need += (flatOut - need) / 4
			}
			need = min(need, c.limit(s))
			g.limited = need < flatOut
			continue
		}
		g.turn, g.speed = byte(s.length()-lead(s)), byte(need)
		if need >= flatOut {
			g.speed = noLimit
		}
		need = min(need+brakingRate*int(g.turn), c.limit(s))
	}
	for i, s := range sections {
		before, after := sections[(i+count-1)%count], sections[(i+1)%count]
		if s.curved {
			c.steerThrough(&guides[i], before, s, after)
		} else {
			c.drift(&guides[i], s, sections[i+1:], sections[:i])
		}
	}
	return guides
}

// steering is an amount in each loop, out of the road's width of 256, towards a side.
func steering(amount, side int) trackfile.Steering {
	const unscaled, toTheRight = 2, 1
	s := trackfile.Steering(min(amount*abs(side), 63)<<2 | unscaled)
	if side > 0 {
		s |= toTheRight
	}
	return s
}

func (c *course) chosenSide(s section, usual int) int {
	if line := c.given(s).Line; line != "" {
		return map[string]int{"left": -1, "right": 1}[line]
	}
	return usual
}

// drift takes them along a straight to the outside of the next corner.
func (c *course) drift(g *guide, s section, later, earlier []section) {
	const gentlest, briskest, across = 3, 16, 200
	bend := 0
	for _, next := range slices.Concat(later, earlier) {
		bend = cmp.Or(bend, c.firstBend(next))
	}
	g.steering = steering(max(gentlest, min(across/s.length(), briskest)), c.chosenSide(s, -bend))
}

// steerThrough takes them in to a corner's apex and out again.
func (c *course) steerThrough(g *guide, before, s, after section) {
	const across, briskest, runOut, longest = 190, 30, 8, 120
	side := c.chosenSide(s, c.firstBend(s))
	if side == 0 {
		return
	}
	// The turn must be over before the next section's begins.
	total := lead(before) + s.length() - 3
	if !after.curved {
		total += min(runOut, (after.length()-lead(after))/2)
	}
	in := min(lead(before)+s.length()/2, total, longest)
	out := min(total-in, longest)
	if after.curved && c.firstBend(after) == side {
		in, out = min(total, longest), 0
	}
	if in > 0 {
		loops := max(in*segmentsAtSpeed/min(c.limit(s), segmentsAtSpeed), 1)
		g.turn, g.speed, g.steering = byte(in+out), byte(out), steering(max(1, min(across/loops, briskest)), side)
	}
}
