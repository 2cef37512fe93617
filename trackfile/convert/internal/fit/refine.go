package fit

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// The solver's unknowns are the pose of the chain's start, and then the length and angle of each arc.
const (
	northUnknown = iota
	eastUnknown
	headingUnknown
	firstArcUnknown
)

func lengthUnknown(arcIndex int) int { return firstArcUnknown + 2*arcIndex }
func angleUnknown(arcIndex int) int  { return firstArcUnknown + 2*arcIndex + 1 }

// unitsPerRadian scales the unknowns that are angles, so that a unit of angle has about as much
// effect as a metre of length, and the same damping suits both.
const unitsPerRadian = 40.0

// refine adjusts the chain to lie on the line and to close, by the Levenberg-Marquardt method.
//
// In the first rounds the chain may be far from the line, where the nearest place to a point could be the wrong one.
// So the marks are pinned to their arcs at first, and only later slide to the nearest place.
func (c *chain) refine() {
	const (
		pinnedRounds = 4
		maxRounds    = 30
		maxTries     = 8
		minDamping   = 1e-3
		// A round has made progress if it leaves less than this share of the cost.
		progress = 0.995
	)
	damping := 1e-2
	for round := range maxRounds {
		pinned := round < pinnedRounds
		c.updatePoses()
		if round == pinnedRounds {
			c.slideMarks()
		}
		residuals, jacobian := c.linearise(pinned)
		var normal mat.SymDense
		normal.SymOuterK(1, jacobian.T())
		var gradient mat.VecDense
		gradient.MulVec(jacobian.T(), residuals)

		oldCost := mat.Dot(residuals, residuals)
		newCost := math.Inf(1)
		for range maxTries {
			next := c.afterStep(&normal, &gradient, damping)
			next.updatePoses()
			if !pinned {
				next.slideMarks()
			}
			newCost = next.cost(pinned)
			if newCost < oldCost {
				*c = *next
				damping = max(damping/4, minDamping)
				break
			}
			damping *= 8
		}

		improved := newCost < oldCost*progress
		if pinned {
			damping = min(damping, 1)
		} else if !improved && round > 2*pinnedRounds {
			break
		}
	}
}

// afterStep returns a copy of the chain, moved by the solution of the damped normal equations.
// If they have no sensible solution, the copy is unchanged.
func (c *chain) afterStep(normal *mat.SymDense, gradient *mat.VecDense, damping float64) *chain {
	next := c.clone()
	step, ok := solveDamped(normal, gradient, damping)
	if !ok {
		return next
	}
	next.start.at -= complex(step.AtVec(northUnknown), step.AtVec(eastUnknown))
	next.start.heading -= step.AtVec(headingUnknown) / unitsPerRadian
	for i := range next.arcs {
		a := &next.arcs[i]
		a.length = max(a.length-step.AtVec(lengthUnknown(i)), 1)
		a.angle -= step.AtVec(angleUnknown(i)) / unitsPerRadian
	}
	return next
}

// solveDamped solves (normal + damping × I) step = gradient. It fails if the step would be huge or not a number.
func solveDamped(normal *mat.SymDense, gradient *mat.VecDense, damping float64) (step *mat.VecDense, ok bool) {
	const maxStep = 1e4
	damped := mat.NewSymDense(gradient.Len(), nil)
	damped.CopySym(normal)
	for i := range gradient.Len() {
		damped.SetSym(i, i, damped.At(i, i)+damping)
	}
	var factors mat.Cholesky
	if !factors.Factorize(damped) {
		return nil, false
	}
	step = new(mat.VecDense)
	if err := factors.SolveVecTo(step, gradient); err != nil {
		return nil, false
	}
	return step, step.Norm(2) < maxStep
}
