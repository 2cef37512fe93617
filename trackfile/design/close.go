package design

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// This file adjusts a road so that it ends where it starts: in place, in heading and in height.

// pose is a place and a heading. The place has north real and east imaginary. The heading is in
// radians, clockwise from north.
type pose struct {
	at      complex128
	heading float64
}

// after returns the pose at the end of an arc, or of a straight if the angle is 0.
func (p pose) after(length, angle float64) pose {
	chord := length
	if angle != 0 {
		chord *= math.Sin(angle/2) / (angle / 2)
	}
	return pose{p.at + cmplx.Rect(chord, p.heading+angle/2), p.heading + angle}
}

// follow returns where some pieces end if they start northwards from the origin, and their length.
func follow(pieces []piece) (end pose, lap float64) {
	for _, p := range pieces {
		end = end.after(p.length, p.angle)
		lap += p.length
	}
	return end, lap
}

// closeLap returns the pieces as adjusted to close the lap, and records the changes in r.
// It records a fault if the lap cannot be closed, or is then too short or too long.
func (s *source) closeLap(r *Result, given []piece) []piece {
	closed := s.closePlan(given)
	if closed == nil {
		return nil
	}
	end, _ := follow(given)
	r.Gap = tenths(cmplx.Abs(end.at))
	r.Adjustments = s.adjustments(given, closed)
	r.Tilt = hundredths(s.closeHeight(closed))

	lap := 0.0
	for _, p := range closed {
		lap += s.vergeLength(p)
	}
	switch {
	case lap < MinLap:
		s.fail("road",
			fmt.Sprintf("the lap is %.0f m along its right verge, and the engine hangs on less than %.0f", lap, MinLap),
			"lengthen the straights")
	case lap > MaxLap:
		s.fail("road", fmt.Sprintf("the lap is %.0f m, and the most is %.0f", lap, MaxLap), "shorten it")
	}
	return closed
}

// closePlan returns the pieces as adjusted so that, seen from above, the lap ends where it starts
// and faces the same way. If that cannot be done, it records a fault and returns nil.
func (s *source) closePlan(given []piece) []piece {
	const mostTurnMissed = 100 * math.Pi / 180
	end, lap := follow(given)
	wholeTurns := 2 * math.Pi * math.Round(end.heading/(2*math.Pi))
	if math.Abs(end.heading-wholeTurns) > mostTurnMissed {
		s.fail("road",
			fmt.Sprintf("the corners add up to %.0f degrees to the %s",
				degrees(math.Abs(end.heading)), sideOf(end.heading)),
			"a lap needs 360, with lefts taken from rights; add corners or change their angles")
		return nil
	}
	solver := planSolver{given: given, variables: s.variables(given), lap: lap, heading: wholeTurns}
	closed := solver.solve()
	if closed == nil {
		s.failToClose(given, end)
	}
	return closed
}

// variable is a length, an angle or a radius that may be changed to close the lap. The solver
// chooses an exponent for each variable, and scales the variable by e to that power. So a variable
// never changes sign, and never passes its lower limit.
type variable struct {
	piece int
	scale func(p *piece, factor float64)
	// weight is the cost of a change, per square of the exponent.
	weight float64
}

// variables returns what may be changed in the pieces that are not fixed. Each change is weighted
// by the length of road that it touches, so that long and short pieces change in like proportion.
// Angles cost more, since they give a corner its character and move all the road that follows.
func (s *source) variables(pieces []piece) (variables []variable) {
	const (
		costPerRadian = 400 // A radian of corner costs as much as this many metres of straight.
		radiusCost    = 3   // So does a metre of corner, when its radius changes.
	)
	tightest := tightestRadius(s.width())
	scaleStraight := func(p *piece, factor float64) {
		p.length = shortestStraight + (p.length-shortestStraight)*factor
	}
	scaleAngle := func(p *piece, factor float64) {
		p.length *= factor
		p.angle *= factor
	}
	scaleRadius := func(p *piece, factor float64) {
		radius := tightest + (p.radius()-tightest)*factor
		p.length = radius * math.Abs(p.angle)
	}
	for i, p := range pieces {
		if p.Fixed {
			continue
		}
		if p.isStraight() {
			variables = append(variables, variable{i, scaleStraight, p.length})
			continue
		}
		variables = append(variables,
			variable{i, scaleAngle, p.length + costPerRadian*math.Abs(p.angle)},
			variable{i, scaleRadius, radiusCost * p.length})
	}
	return variables
}

// planSolver finds the exponents that close a lap with the least weighted sum of their squares.
// It uses Gauss-Newton steps of limited size.
type planSolver struct {
	given     []piece
	variables []variable
	lap       float64 // lap is the length of the road as given.
	heading   float64 // heading is the one with which the road must end.
}

// A miss has three components. They are the distances north and east from the start to the end, as
// shares of the lap, and the error in the final heading.
const missSize = 3

// solve returns the closed pieces, or nil if the lap cannot be closed by a reasonable change.
func (s *planSolver) solve() []piece {
	const (
		mostSteps   = 200
		closeEnough = 1e-7
		mostFactor  = 2.5
	)
	if len(s.variables) == 0 {
		return s.acceptAsGiven()
	}
	isTooBig := func(exponent float64) bool { return math.Abs(exponent) > math.Log(mostFactor) }
	exponents := make([]float64, len(s.variables))
	for range mostSteps {
		pieces, miss := s.apply(exponents)
		if mat.Norm(mat.NewVecDense(missSize, miss), 2) < closeEnough {
			if slices.ContainsFunc(exponents, isTooBig) {
				return nil
			}
			return pieces
		}
		if !s.step(exponents, miss) {
			return nil
		}
	}
	return nil
}

// acceptAsGiven deals with a road whose pieces are all fixed. It returns a copy of the pieces if
// they nearly close, since the grid can take up a small gap, and otherwise nil.
func (s *planSolver) acceptAsGiven() []piece {
	const mostMetres, mostRadians = 1, 0.01
	end, _ := follow(s.given)
	if cmplx.Abs(end.at) < mostMetres && math.Abs(end.heading-s.heading) < mostRadians {
		return slices.Clone(s.given)
	}
	return nil
}

// apply returns the pieces as scaled by some exponents, and how far they then miss their start.
func (s *planSolver) apply(exponents []float64) (pieces []piece, miss []float64) {
	pieces = slices.Clone(s.given)
	for i, v := range s.variables {
		v.scale(&pieces[v.piece], math.Exp(exponents[i]))
	}
	end, _ := follow(pieces)
	return pieces, []float64{real(end.at) / s.lap, imag(end.at) / s.lap, end.heading - s.heading}
}

// step moves the exponents towards the cheapest ones that would close the lap if their effects
// were linear. It reports false if the variables have no effect on the miss.
func (s *planSolver) step(exponents, miss []float64) bool {
	const (
		nudge         = 1e-6
		rankTolerance = 1e-6
		longestStep   = 0.2
	)
	// Each exponent is multiplied by the root of its weight, so that the cheapest solution is the
	// shortest vector. The Jacobian is measured by nudging each exponent in turn.
	jacobian := mat.NewDense(missSize, len(s.variables), nil)
	weighted := mat.NewVecDense(len(s.variables), nil)
	for i, v := range s.variables {
		exponents[i] += nudge
		_, nudged := s.apply(exponents)
		exponents[i] -= nudge
		for row := range nudged {
			jacobian.Set(row, i, (nudged[row]-miss[row])/nudge/math.Sqrt(v.weight))
		}
		weighted.SetVec(i, exponents[i]*math.Sqrt(v.weight))
	}

	var wantedEffect mat.VecDense
	wantedEffect.MulVec(jacobian, weighted)
	wantedEffect.SubVec(&wantedEffect, mat.NewVecDense(missSize, miss))
	var svd mat.SVD
	if !svd.Factorize(jacobian, mat.SVDThin) || svd.Rank(rankTolerance) == 0 {
		return false
	}
	var cheapest mat.VecDense
	svd.SolveVecTo(&cheapest, &wantedEffect, svd.Rank(rankTolerance))

	// The step is shortened if it would move any exponent by more than longestStep.
	changes := make([]float64, len(exponents))
	biggest := longestStep
	for i, v := range s.variables {
		changes[i] = cheapest.AtVec(i)/math.Sqrt(v.weight) - exponents[i]
		biggest = max(biggest, math.Abs(changes[i]))
	}
	for i := range exponents {
		exponents[i] += changes[i] * longestStep / biggest
	}
	return true
}

// sideOf returns "left" for a negative angle or offset, and otherwise "right".
func sideOf(rightwards float64) string {
	if rightwards < 0 {
		return "left"
	}
	return "right"
}

// failToClose records a fault that says where the road ends.
func (s *source) failToClose(given []piece, end pose) {
	ahead, aside := real(end.at), imag(end.at)
	relation := "past"
	if ahead < 0 {
		relation = "short of"
	}
	cause := fmt.Sprintf("the road ends %.0f m %s its start and %.0f m to the %s of it, which is too far to close",
		math.Abs(ahead), relation, math.Abs(aside), sideOf(aside))
	cure := "change the straights until it ends nearer"
	if slices.ContainsFunc(given, func(p piece) bool { return p.Fixed }) {
		cure += `, or let more pieces move by removing "fixed"`
	}
	s.fail(given[len(given)-1].path, cause, cure)
}

// vergeLength returns the length of a piece's right verge, which is what the segments follow.
func (s *source) vergeLength(p piece) float64 { return p.length - p.angle*s.width()/2 }

// climb returns how far the end of some pieces is above their start.
func (s *source) climb(pieces []piece) (metres float64) {
	for _, p := range pieces {
		metres += p.gradient / 100 * s.vergeLength(p)
	}
	return metres
}

// closeHeight adds the same amount to the gradient of every piece that is not fixed, so that the
// lap ends at the height where it starts. It returns that amount. No gradient may pass its limit,
// so the amount is found by bisection.
func (s *source) closeHeight(pieces []piece) (tilt float64) {
	const (
		halvings = 60
		// The search stops when the lap misses by exact metres, and fails if it misses by over tolerable.
		exact, tolerable = 1e-9, 0.05
	)
	given := slices.Clone(pieces)
	step := 2 * MaxGradient
	for range halvings {
		climb := s.climb(pieces)
		if math.Abs(climb) <= exact {
			break
		}
		tilt -= math.Copysign(step, climb)
		step /= 2
		for i, p := range given {
			if !p.Fixed {
				pieces[i].gradient = clamp(p.gradient+tilt, -MaxGradient, MaxGradient)
			}
		}
	}
	if math.Abs(s.climb(pieces)) > tolerable {
		s.fail(pieces[len(pieces)-1].path,
			fmt.Sprintf("the road ends %.1f m above its start, and cannot be tilted enough", s.climb(given)),
			`balance the gradients, or let more pieces move by removing "fixed"`)
	}
	return tilt
}

// Adjustment is a change that was made to close the lap.
type Adjustment struct {
	// Line is the piece's line in the source.
	Line int `json:"line"`
	// What is the setting that changed: "straight", "left", "right" or "radius".
	What string  `json:"what"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// adjustments returns the changes that are big enough to be worth showing.
func (s *source) adjustments(given, closed []piece) []Adjustment {
	const smallestShown = 0.1
	all := []Adjustment{}
	for i, before := range given {
		add := func(what string, from, to float64) {
			if math.Abs(to-from) >= smallestShown {
				line := s.line(before.path)
				all = append(all, Adjustment{Line: line, What: what, From: hundredths(from), To: tenths(to)})
			}
		}
		after := closed[i]
		if before.isStraight() {
			add("straight", before.length, after.length)
			continue
		}
		add(sideOf(before.angle), degrees(math.Abs(before.angle)), degrees(math.Abs(after.angle)))
		add("radius", before.radius(), after.radius())
	}
	return all
}
