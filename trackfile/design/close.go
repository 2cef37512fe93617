package design

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// pose is a place, with north real and east imaginary, and a heading clockwise from north.
type pose struct {
	at      complex128
	heading float64
}

// after gives where an arc or a straight leads.
func (p pose) after(length, angle float64) pose {
	if angle != 0 {
		length *= math.Sin(angle/2) / (angle / 2)
	}
	return pose{p.at + cmplx.Rect(length, p.heading+angle/2), p.heading + angle}
}

func follow(pieces []piece) (end pose, lap float64) {
	for _, p := range pieces {
		end, lap = end.after(p.length, p.angle), lap+p.length
	}
	return end, lap
}

// lever is a length, angle or radius that closing may change. It is scaled by e to
// the power of a number, so it never changes sign or passes its limit.
type lever struct {
	piece  int
	pull   func(p *piece, factor float64)
	weight float64 // the cost of changing it, for the square of that number
}

// levers weighs every change by the length of road that it touches, so that long
// pieces and short change by like proportions. Angles are dearer, since they give
// a corner its character and move all that follows.
func (s *source) levers(pieces []piece) (levers []lever) {
	const perRadian, radiusCost = 400, 3 // in metres of straight
	tightest := MinInsideRadius + s.width()/2
	for i, p := range pieces {
		switch {
		case p.Fixed:
		case p.angle == 0:
			levers = append(levers, lever{i, func(p *piece, by float64) { p.length = shortestStraight + (p.length-shortestStraight)*by }, p.length})
		default:
			levers = append(levers,
				lever{i, func(p *piece, by float64) { p.length, p.angle = p.length*by, p.angle*by }, p.length + perRadian*math.Abs(p.angle)},
				lever{i, func(p *piece, by float64) { p.length = (tightest + (p.radius()-tightest)*by) * math.Abs(p.angle) }, radiusCost * p.length})
		}
	}
	return levers
}

// closePlan makes the lap end where it starts, and facing the same way, by the
// least weighted sum of squared changes.
func (s *source) closePlan(given []piece) []piece {
	const rounds, nudge, closed, longestStep, mostChange, mostTurn = 200, 1e-6, 1e-7, 0.2, 2.5, 100 * math.Pi / 180
	end, lap := follow(given)
	turn := 2 * math.Pi * math.Round(end.heading/(2*math.Pi))
	if math.Abs(end.heading-turn) > mostTurn {
		s.fail("road", fmt.Sprintf("the corners add up to %.0f degrees to the %s", math.Abs(end.heading)*180/math.Pi, sideOf(end.heading)),
			"a lap needs 360, with lefts taken from rights; add corners or change their angles")
		return nil
	}
	levers := s.levers(given)
	pulled := func(by []float64) ([]piece, []float64) {
		pieces := slices.Clone(given)
		for i, l := range levers {
			l.pull(&pieces[l.piece], math.Exp(by[i]))
		}
		end, _ := follow(pieces)
		return pieces, []float64{real(end.at) / lap, imag(end.at) / lap, end.heading - turn}
	}
	by := make([]float64, len(levers))
	for range rounds {
		pieces, miss := pulled(by)
		if mat.Norm(mat.NewVecDense(3, miss), 2) < closed || len(levers) == 0 && cmplx.Abs(end.at) < 1 && math.Abs(miss[2]) < 0.01 {
			if slices.ContainsFunc(by, func(x float64) bool { return math.Abs(x) > math.Log(mostChange) }) {
				break
			}
			return pieces
		} else if len(levers) == 0 {
			break
		}
		// Go towards the least pull that would close the lap if its effects were linear.
		effects, scaled := mat.NewDense(3, len(levers), nil), mat.NewVecDense(len(levers), nil)
		for i, l := range levers {
			by[i] += nudge
			_, moved := pulled(by)
			by[i] -= nudge
			for row := range moved {
				effects.Set(row, i, (moved[row]-miss[row])/nudge/math.Sqrt(l.weight))
			}
			scaled.SetVec(i, by[i]*math.Sqrt(l.weight))
		}
		var want, least mat.VecDense
		want.MulVec(effects, scaled)
		want.SubVec(&want, mat.NewVecDense(3, miss))
		var svd mat.SVD
		if !svd.Factorize(effects, mat.SVDThin) || svd.Rank(nudge) == 0 {
			break
		}
		svd.SolveVecTo(&least, &want, svd.Rank(nudge))
		step, furthest := make([]float64, len(by)), longestStep
		for i, l := range levers {
			step[i] = least.AtVec(i)/math.Sqrt(l.weight) - by[i]
			furthest = max(furthest, math.Abs(step[i]))
		}
		for i := range by {
			by[i] += step[i] * longestStep / furthest
		}
	}
	s.failToClose(given, end)
	return nil
}

func sideOf(right float64) string {
	if right < 0 {
		return "left"
	}
	return "right"
}

func (s *source) failToClose(given []piece, end pose) {
	along := "past"
	if real(end.at) < 0 {
		along = "short of"
	}
	cure := "change the straights until it ends nearer"
	if slices.ContainsFunc(given, func(p piece) bool { return p.Fixed }) {
		cure += `, or let more pieces move by removing "fixed"`
	}
	s.fail(given[len(given)-1].path, fmt.Sprintf("the road ends %.0f m %s its start and %.0f m to the %s of it, which is too far to close",
		math.Abs(real(end.at)), along, math.Abs(imag(end.at)), sideOf(imag(end.at))), cure)
}

// verge is the length of a piece's right verge, which the segments follow.
func (s *source) verge(p piece) float64 { return p.length - p.angle*s.width()/2 }

func (s *source) climb(pieces []piece) (metres float64) {
	for _, p := range pieces {
		metres += p.gradient / 100 * s.verge(p)
	}
	return metres
}

// closeHeight tilts every piece that may move by the same amount, and gives that.
func (s *source) closeHeight(pieces []piece) (tilt float64) {
	const halvings, level = 60, 0.05
	given := slices.Clone(pieces)
	for step, i := 2*MaxGradient, 0; i < halvings && math.Abs(s.climb(pieces)) > 1e-9; step, i = step/2, i+1 {
		tilt -= math.Copysign(step, s.climb(pieces))
		for i, p := range given {
			if !p.Fixed {
				pieces[i].gradient = max(-MaxGradient, min(p.gradient+tilt, MaxGradient))
			}
		}
	}
	if left := s.climb(pieces); math.Abs(left) > level {
		s.fail(pieces[len(pieces)-1].path, fmt.Sprintf("the road ends %.1f m above its start, and cannot be tilted enough", s.climb(given)),
			`balance the gradients, or let more pieces move by removing "fixed"`)
	}
	return tilt
}

// Adjustment is a change that was made to close the lap.
type Adjustment struct {
	Line int `json:"line"`
	// What is "straight", "left", "right" or "radius".
	What string  `json:"what"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// adjustments lists the changes that are big enough to show.
func (s *source) adjustments(given, closed []piece) []Adjustment {
	all := []Adjustment{}
	for i, was := range given {
		add := func(what string, from, to float64) {
			if math.Abs(to-from) >= 0.1 {
				all = append(all, Adjustment{s.line(was.path), what, math.Round(from*100) / 100, math.Round(to*10) / 10})
			}
		}
		if now := closed[i]; was.angle == 0 {
			add("straight", was.length, now.length)
		} else {
			add(sideOf(was.angle), math.Abs(was.angle)*180/math.Pi, math.Abs(now.angle)*180/math.Pi)
			add("radius", was.radius(), now.radius())
		}
	}
	return all
}
