package fit

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// The unknowns are the start's north, east and heading, and then each arc's length and angle.
const (
	startUnknowns = 3
	// perRadian makes an angle's unknown about as big in its effect as a length's.
	perRadian = 40.0
)

// refine is Levenberg and Marquardt's method. At first each mark stays where it is
// on its arc, which cannot go astray; then the marks slide to the nearest place.
func (c *chain) refine() {
	const tiedRounds, rounds, tries, settled = 4, 30, 8, 0.995
	damping := 1e-2
	for round := range rounds {
		tied := round < tiedRounds
		if c.follow(); round == tiedRounds {
			c.slide()
		}
		misses, slopes := c.misses(tied, true)
		var normal mat.SymDense
		var downhill mat.VecDense
		normal.SymOuterK(1, slopes.T())
		downhill.MulVec(slopes.T(), misses)
		was, now := mat.Dot(misses, misses), math.Inf(1)
		for try := 0; try < tries && !(now < was); try++ {
			next := c.stepped(&normal, &downhill, damping)
			if next.follow(); !tied {
				next.slide()
			}
			misses, _ = next.misses(tied, false)
			if now, damping = mat.Dot(misses, misses), damping*8; now < was {
				*c, damping = *next, max(damping/32, 1e-3)
			}
		}
		if tied {
			damping = min(damping, 1)
		} else if !(now < was*settled) && round > 2*tiedRounds {
			break
		}
	}
}

// stepped gives the chain after a step, or as it is if there is none to be had.
func (c *chain) stepped(normal *mat.SymDense, downhill *mat.VecDense, damping float64) *chain {
	const longest = 1e4
	next, damped := c.clone(), mat.NewSymDense(downhill.Len(), nil)
	damped.CopySym(normal)
	for i := range downhill.Len() {
		damped.SetSym(i, i, damped.At(i, i)+damping)
	}
	var factors mat.Cholesky
	var step mat.VecDense
	if !factors.Factorize(damped) || factors.SolveVecTo(&step, downhill) != nil || !(step.Norm(2) < longest) {
		return next
	}
	next.start.at -= complex(step.AtVec(0), step.AtVec(1))
	next.start.heading -= step.AtVec(2) / perRadian
	for i := range next.arcs {
		a := &next.arcs[i]
		a.length = max(a.length-step.AtVec(startUnknowns+2*i), 1)
		a.angle -= step.AtVec(startUnknowns+2*i+1) / perRadian
	}
	return next
}

// effects gives how a place on the chain moves with each unknown, up to its own arc's.
func (c *chain) effects(into []complex128, own [][2]complex128, piece int, share float64) []complex128 {
	at := c.poses[piece].after(c.arcs[piece].length*share, c.arcs[piece].angle*share).at
	into = append(into[:0], 1, 1i, 1i*(at-c.start.at)/perRadian)
	for i, a := range c.arcs[:piece] {
		swing := own[i][1] + 1i*(at-c.poses[i+1].at)/perRadian
		if a.straight {
			swing = 0
		}
		into = append(into, own[i][0], swing)
	}
	last := c.ownEffects(piece, share)
	return append(into, last[:]...)
}

// ownEffects gives how a place on an arc moves with that arc's length and angle.
func (c *chain) ownEffects(piece int, share float64) (effects [2]complex128) {
	const nudge = 1e-5
	a, from := c.arcs[piece], pose{heading: c.poses[piece].heading}
	at := from.after(a.length*share, a.angle*share).at
	if effects[0] = at / complex(a.length, 0); !a.straight {
		effects[1] = (from.after(a.length*share, (a.angle+nudge)*share).at - at) / nudge / perRadian
	}
	return effects
}

// misses gives all that should be nothing: each mark's distance from its point, the
// gap at the end, and the length that any arc lacks. It gives their slopes if asked.
func (c *chain) misses(tied, withSlopes bool) (*mat.VecDense, *mat.Dense) {
	const gapWeight, turnWeight, lackWeight, tieWeight = 3, 3000, 6, 0.3
	unknowns := startUnknowns + 2*len(c.arcs)
	var misses, slopes []float64
	row := make([]float64, unknowns)
	add := func(miss float64) []float64 {
		if misses = append(misses, miss); withSlopes {
			slopes = append(slopes, make([]float64, unknowns)...)
			return slopes[len(slopes)-unknowns:]
		}
		return row
	}
	var effects []complex128
	// addPart adds the part of a gap that lies in a direction, whose size is a weight.
	addPart := func(gap, direction complex128) {
		row := add(real(gap * cmplx.Conj(direction)))
		for i, effect := range effects {
			row[i] = real(effect * cmplx.Conj(direction))
		}
	}
	own := make([][2]complex128, len(c.arcs))
	for i := range own {
		own[i] = c.ownEffects(i, 1)
	}
	for _, m := range c.marks {
		p := c.poseAt(m.along)
		if withSlopes {
			effects = c.effects(effects, own, int(m.along), m.along-math.Floor(m.along))
		}
		gap, ahead := p.at-c.Points[m.point].At, cmplx.Rect(1, p.heading)
		if addPart(gap, ahead*1i); tied {
			addPart(gap, ahead*tieWeight)
		} else if !withSlopes || math.Abs(real(gap*cmplx.Conj(ahead))) > 0.1 { // it has not been able to slide all the way
			addPart(gap, ahead)
		}
	}

	end := c.poses[len(c.arcs)]
	effects = c.effects(effects, own, len(c.arcs)-1, 1)
	effects[0], effects[1] = 0, 0
	addPart(end.at-c.start.at, gapWeight)
	addPart(end.at-c.start.at, gapWeight*1i)
	turning := add(turnWeight * math.Remainder(end.heading-c.start.heading, 2*math.Pi))
	for i, a := range c.arcs {
		if !a.straight {
			turning[startUnknowns+2*i+1] = turnWeight / perRadian
		}
	}
	for i, a := range c.arcs {
		if least := max(shortest, c.tightest()*math.Abs(a.angle)); a.length < least {
			lack := add(lackWeight * (least - a.length))
			if lack[startUnknowns+2*i] = -lackWeight; least > shortest {
				lack[startUnknowns+2*i+1] = lackWeight * math.Copysign(c.tightest(), a.angle) / perRadian
			}
		}
	}
	if !withSlopes {
		return mat.NewVecDense(len(misses), misses), nil
	}
	return mat.NewVecDense(len(misses), misses), mat.NewDense(len(misses), unknowns, slopes)
}
