package editor

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// This file reshapes a closed road towards a goal.
//
// It takes short steps. Each is the least change of some lengths, angles and radii that nears the goal
// and keeps the lap closed, found by damped least squares. A step first tries the nearest pieces with
// their radii held, which moves the road like a belt round pulleys. Only if that makes poor progress
// does it use more. A number that reaches its limit is held there while the others go on, so the road
// slides along a limit. The result depends only on the first road and the goal, not on earlier moves.

// stage says which variables a step may change.
type stage struct {
	// reach is the number of pieces on each side of the edited ones.
	reach         int
	angles, radii bool
}

// These are the stages of each kind of edit, from the first choice to the last.
var (
	dragStages   = []stage{{2, true, false}, {2, true, true}, {4, true, true}}
	radiusStages = slices.Concat([]stage{{1, false, false}}, dragStages)
	// A typed number or a deletion must be met in full, so it may use more of the lap.
	widerStages = []stage{{8, true, true}, {40, true, true}}
)

// solver reshapes one road. The road is rotated so that the edited pieces are in its middle, and
// so its start is far from them and stays still.
type solver struct {
	road  road
	first int // first is the index that the rotated road's first piece had.
	// from and to are the first and the last of the edited pieces.
	from, to int
	// held holds the variables that must not change, and driven is the one that a goal sets.
	held   []variable
	driven *variable
	// lowest replaces the lower limit of the driven variable, if it is not nil.
	lowest *float64
	limits limits
	// met and metLap are the limits that the latest step met, on one piece and on the whole lap, or nil.
	met, metLap *Limit
}

// newSolver returns a solver for a road, in which one piece is edited.
func newSolver(r road, piece int) *solver {
	middle := len(r.pieces) / 2
	r.survey()
	s := &solver{first: piece - middle, from: middle, to: middle}
	s.road = r.rotated(s.first)
	s.limits = limitsOf(&s.road)
	return s
}

// result returns the road with its own first piece first again. An angle that has become too small
// to write is made just large enough.
func (s *solver) result() road {
	for i, p := range s.road.pieces {
		v := variable{i, ofAngle}
		isVanishing := s.lowest != nil && v == *s.driven
		if p.isCorner() && math.Abs(p.angle) < smallestAngle && !isVanishing {
			s.pin(v, math.Copysign(smallestAngle, p.angle), dragStages)
		}
	}
	return s.road.rotated(-s.first)
}

// variables returns what a stage may change.
func (s *solver) variables(st stage) (variables []variable) {
	pieces := s.road.pieces
	// A side ends with a corner if angles may change, since a straight there could only slide along itself.
	end := func(i, direction int) int {
		for count := 0; i+direction >= 0 && i+direction < len(pieces); {
			i += direction
			if !pieces[i].fixed {
				count++
			}
			if count >= st.reach && (!st.angles || pieces[i].isCorner() && !pieces[i].fixed) {
				break
			}
		}
		return i
	}
	for i, last := end(s.from, -1), end(s.to, 1); i <= last; i++ {
		for _, v := range []variable{{i, ofLength}, {i, ofAngle}, {i, ofRadius}} {
			exists := pieces[i].isCorner() == (v.quantity != ofLength)
			allowed := (v.quantity != ofAngle || st.angles) && (v.quantity != ofRadius || st.radii)
			isFree := allowed && !pieces[i].fixed && !slices.Contains(s.held, v)
			if exists && (isFree || s.driven != nil && v == *s.driven) {
				variables = append(variables, v)
			}
		}
	}
	return variables
}

// pursue moves the road as near to a goal as it can. It returns nil if it got there, and otherwise
// the limit that stopped it.
func (s *solver) pursue(g goal, stages []stage) *Limit {
	const (
		mostSteps              = 150
		longestStep, shortStep = 25.0, 0.2 // metres
		arrived                = 0.002
		// These are shares of a step's length.
		goodProgress, worthWidening, leastProgress = 0.7, 0.05, 0.001
	)
	var limit *Limit
	stride := longestStep
	for range mostSteps {
		remaining := g.remaining(&s.road)
		if remaining < arrived {
			return nil
		}
		length := min(stride, remaining)
		best, most := s.road, 0.0
		for n, st := range stages {
			s.met, s.metLap = nil, nil
			next, ok := s.step(g, length/remaining, s.variables(st))
			limit = cmp.Or(s.metLap, s.met, limit)
			needed := most + worthWidening
			if n == 0 {
				needed = leastProgress
			}
			if progress := (remaining - g.remaining(&next)) / length; ok && progress > needed {
				best, most = next, progress
			}
			// A drag does not push other parts of the lap about to get round a limit on the whole of it.
			if most >= goodProgress || ok && s.metLap != nil && s.driven == nil {
				break
			}
		}
		s.road = best
		if most > 0 {
			stride = min(2*stride, longestStep)
			continue
		}
		if length < shortStep {
			break
		}
		stride = length / 4
	}
	if limit == nil {
		limit = s.whyStuck()
	}
	return limit
}

// step returns the road after one step, which aims to go a share of the way to a goal.
func (s *solver) step(g goal, share float64, variables []variable) (road, bool) {
	const damping = 0.005
	rows := closingRows(&s.road)
	for _, r := range g(&s.road) {
		rows = append(rows, row{slope: r.slope, wanted: r.wanted * share, damping: damping})
	}
	next, ok := s.solve(&s.road, rows, variables)
	if !ok {
		return s.road, false
	}
	// If the step breaks a limit of the whole lap, it is taken again, along that limit.
	if broken := s.limits.broken(&next); len(broken) > 0 {
		for _, b := range broken {
			rows = append(rows, b.row(&s.road))
			s.metLap = b.limit
		}
		next, ok = s.solve(&s.road, rows, variables)
	}
	if !ok {
		return s.road, false
	}
	return s.close(next, variables)
}

// close returns a road that has been changed as little as possible, to close it within the lap's limits.
func (s *solver) close(r road, variables []variable) (road, bool) {
	const mostRounds, closed = 8, 1e-5
	for range mostRounds {
		rows := closingRows(&r)
		broken := s.limits.broken(&r)
		if offset, angle := r.miss(); cmplx.Abs(offset)+math.Abs(angle)*leverage < closed && len(broken) == 0 {
			return r, true
		}
		for _, b := range broken {
			rows = append(rows, b.row(&r))
		}
		var ok bool
		if r, ok = s.solve(&r, rows, variables); !ok {
			break
		}
	}
	return s.road, false
}

// pin sets a variable to a value that is very near its own, holds it there, and closes the lap again.
func (s *solver) pin(v variable, value float64, stages []stage) bool {
	s.held = append(s.held, v)
	r := s.road.clone()
	*v.in(&r) = value
	r.survey()
	for _, st := range stages {
		variables := slices.DeleteFunc(s.variables(st), func(other variable) bool { return other == v })
		if closed, ok := s.close(r, variables); ok {
			s.road = closed
			return true
		}
	}
	return false
}

// solve returns a road with the least change that satisfies some equations. A variable that would pass
// its limit stops there, and the rest are solved again.
func (s *solver) solve(r *road, rows []row, variables []variable) (road, bool) {
	const rounding = 1e-10 // This lets equations depend on one another.
	next := r.clone()
	if len(variables) == 0 {
		return next, false
	}
	// The unknowns are the changes times their scales, so that the least change is the shortest vector.
	scales := make([]float64, len(variables))
	slopes := mat.NewDense(len(rows), len(variables), nil)
	wanted := mat.NewVecDense(len(rows), nil)
	for j, v := range variables {
		scales[j] = v.scale(r) * s.reluctance(v)
		for i, row := range rows {
			slopes.Set(i, j, row.slope(v)/scales[j])
			wanted.SetVec(i, row.wanted)
		}
	}
	stopped := make([]bool, len(variables))
	for {
		var normal mat.SymDense
		normal.SymOuterK(1, slopes)
		for i, row := range rows {
			normal.SetSym(i, i, normal.At(i, i)+row.damping+rounding)
		}
		var factors mat.Cholesky
		var multipliers, changes mat.VecDense
		if !factors.Factorize(&normal) || factors.SolveVecTo(&multipliers, wanted) != nil {
			return next, false
		}
		changes.MulVec(slopes.T(), &multipliers)

		worst, excess := -1, 0.0
		for j, v := range variables {
			if stopped[j] {
				continue
			}
			value := *v.in(r) + changes.AtVec(j)/scales[j]
			allowed, limit := s.bound(v, value)
			*v.in(&next) = allowed
			if over := math.Abs(value-allowed) * scales[j]; over > excess {
				worst, excess, s.met = j, over, limit
			}
		}
		if worst < 0 {
			next.survey()
			return next, true
		}
		v := variables[worst]
		change := (*v.in(&next) - *v.in(r)) * scales[worst]
		for i := range rows {
			wanted.SetVec(i, wanted.AtVec(i)-slopes.At(i, worst)*change)
			slopes.Set(i, worst, 0)
		}
		stopped[worst] = true
	}
}

// reluctance makes a variable dearer to change the further it is from the edited pieces.
func (s *solver) reluctance(v variable) float64 {
	const nearby, perPiece = 2, 0.5
	away := max(s.from-v.piece, v.piece-s.to, nearby)
	return 1 + perPiece*float64(away-nearby)
}

// drive moves one variable of the edited piece to a value. The piece's other variables are held.
func (s *solver) drive(q quantity, value float64, stages []stage) *Limit {
	v := variable{s.from, q}
	s.driven = &v
	if q == ofAngle {
		s.held = append(s.held, variable{s.from, ofRadius})
	}
	scale := v.scale(&s.road)
	slope := func(other variable) float64 {
		if other == v {
			return scale
		}
		return 0
	}
	limit := s.pursue(func(r *road) []row { return []row{{slope: slope, wanted: (value - *v.in(r)) * scale}} }, stages)
	if limit == nil && !s.pin(v, value, stages) {
		return s.whyStuck()
	}
	return limit
}
