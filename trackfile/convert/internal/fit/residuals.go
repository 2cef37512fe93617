package fit

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

// These weights set how much each kind of residual matters. A metre of sideways miss at one mark has a weight of 1.
const (
	pinnedWeight  = 0.3  // for each metre along the road between a pinned mark and its point
	gapWeight     = 3    // for each metre between the end of the chain and its start
	headingWeight = 3000 // for each radian between the headings there
	lengthWeight  = 6    // for each metre by which an arc is too short
)

// cost returns the sum of the squares of the chain's residuals.
func (c *chain) cost(pinned bool) float64 {
	residuals := c.equations(pinned, false).vector()
	return mat.Dot(residuals, residuals)
}

// linearise returns the chain's residuals, and the derivative of each with respect to each unknown.
func (c *chain) linearise(pinned bool) (residuals *mat.VecDense, jacobian *mat.Dense) {
	e := c.equations(pinned, true)
	return e.vector(), mat.NewDense(len(e.residuals), e.unknowns, e.jacobian)
}

// equations collects residuals, which are the quantities that a perfect fit would bring to zero.
type equations struct {
	unknowns  int
	residuals []float64
	// jacobian has a row of derivatives for each residual, if withJacobian is set.
	// Otherwise the derivatives are written to scratch, and ignored.
	jacobian     []float64
	withJacobian bool
	scratch      []float64
}

func (e *equations) vector() *mat.VecDense { return mat.NewVecDense(len(e.residuals), e.residuals) }

// add adds a residual, and returns its row of derivatives. The caller must fill that in before adding another.
func (e *equations) add(residual float64) (derivatives []float64) {
	e.residuals = append(e.residuals, residual)
	if !e.withJacobian {
		return e.scratch
	}
	e.jacobian = append(e.jacobian, make([]float64, e.unknowns)...)
	return e.jacobian[len(e.jacobian)-e.unknowns:]
}

// addComponent adds the component of a gap that lies in a direction. The direction's magnitude is the weight.
// The motions say how the gap changes with each unknown.
func (e *equations) addComponent(gap, direction complex128, motions []complex128) {
	derivatives := e.add(component(gap, direction))
	for i, motion := range motions {
		derivatives[i] = component(motion, direction)
	}
}

// component returns the dot product of two vectors.
func component(v, direction complex128) float64 { return real(v * cmplx.Conj(direction)) }

// equations returns all the residuals of the chain, whose poses must be up to date.
func (c *chain) equations(pinned, withJacobian bool) *equations {
	unknowns := firstArcUnknown + 2*len(c.arcs)
	e := &equations{unknowns: unknowns, withJacobian: withJacobian, scratch: make([]float64, unknowns)}
	ends := make([]arcMotion, len(c.arcs))
	for i := range ends {
		ends[i] = c.arcMotion(i, 1)
	}
	c.addMarks(e, ends, pinned)
	c.addClosure(e, ends)
	c.addShortArcs(e)
	return e
}

// addMarks adds the distance from each mark to its point.
func (c *chain) addMarks(e *equations, ends []arcMotion, pinned bool) {
	const slideTolerance = 0.1 // metres
	var motions []complex128
	for _, m := range c.marks {
		i, share := m.along.split()
		if e.withJacobian {
			motions = c.appendMotions(motions[:0], ends, i, share)
		}
		p := c.poseOn(i, share)
		gap := p.at - c.Points[m.point].At
		ahead := cmplx.Rect(1, p.heading)
		e.addComponent(gap, ahead*1i, motions)

		// A mark that is free to slide will close a gap along the road by itself. So the solver
		// hears of that gap only if the mark could not slide far enough, though the cost always counts it.
		if pinned {
			e.addComponent(gap, ahead*pinnedWeight, motions)
		} else if !e.withJacobian || math.Abs(component(gap, ahead)) > slideTolerance {
			e.addComponent(gap, ahead, motions)
		}
	}
}

// addClosure adds the differences in position and heading between the end of the chain and its start.
func (c *chain) addClosure(e *equations, ends []arcMotion) {
	end := c.poses[len(c.arcs)]
	motions := c.appendMotions(nil, ends, len(c.arcs)-1, 1)
	// Moving the start moves the end just as far, which leaves the gap as it was.
	motions[northUnknown] = 0
	motions[eastUnknown] = 0
	gap := end.at - c.start.at
	e.addComponent(gap, gapWeight, motions)
	e.addComponent(gap, gapWeight*1i, motions)

	derivatives := e.add(headingWeight * math.Remainder(end.heading-c.start.heading, 2*math.Pi))
	for i, a := range c.arcs {
		if !a.straight {
			derivatives[angleUnknown(i)] = headingWeight / unitsPerRadian
		}
	}
}

// addShortArcs adds the length that each arc lacks, if it is shorter than a piece may be or too short for its turn.
func (c *chain) addShortArcs(e *equations) {
	for i, a := range c.arcs {
		needed := max(minArcLength, c.minRadius()*math.Abs(a.angle))
		if a.length < needed {
			derivatives := e.add(lengthWeight * (needed - a.length))
			derivatives[lengthUnknown(i)] = -lengthWeight
			if needed > minArcLength {
				derivatives[angleUnknown(i)] = lengthWeight * math.Copysign(c.minRadius(), a.angle) / unitsPerRadian
			}
		}
	}
}

// arcMotion is how far a place on an arc moves for each unit of that arc's own two unknowns.
type arcMotion struct{ byLength, byAngle complex128 }

// arcMotion returns the motion of the place that is a share of the way along arc i.
func (c *chain) arcMotion(i int, share float64) arcMotion {
	const nudge = 1e-5 // radians, for a finite difference
	a := c.arcs[i]
	from := pose{heading: c.poses[i].heading}
	at := from.after(a.length*share, a.angle*share).at
	motion := arcMotion{byLength: at / complex(a.length, 0)}
	if !a.straight {
		nudged := from.after(a.length*share, (a.angle+nudge)*share).at
		motion.byAngle = (nudged - at) / nudge / unitsPerRadian
	}
	return motion
}

// appendMotions appends how far a place on the chain moves for a unit of each unknown, in the unknowns' order.
// The place is a share of the way along an arc. Later arcs cannot move it, so their unknowns are left off.
// The ends are the motions of each arc's end.
func (c *chain) appendMotions(motions []complex128, ends []arcMotion, index int, share float64) []complex128 {
	at := c.poseOn(index, share).at
	swingAbout := func(pivot complex128) complex128 { return 1i * (at - pivot) / unitsPerRadian }
	motions = append(motions, 1, 1i, swingAbout(c.start.at))
	for i, a := range c.arcs[:index] {
		// Bending an arc moves its end, and also swings the rest of the chain about that end.
		var byAngle complex128
		if !a.straight {
			byAngle = ends[i].byAngle + swingAbout(c.poses[i+1].at)
		}
		motions = append(motions, ends[i].byLength, byAngle)
	}
	own := c.arcMotion(index, share)
	return append(motions, own.byLength, own.byAngle)
}
