//go:build mutants

package mutants

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/regress"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile/design"
)

// randomCircuit rounds the corners of a random polygon. Its width, its steepest slope and its tightest
// radius are each often at the limit of what source may ask for.
func randomCircuit(random *rand.Rand) design.Circuit {
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	oneOf := func(choices ...float64) float64 { return choices[random.IntN(len(choices))] }
	width := oneOf(design.MinWidth, design.MaxWidth, between(design.MinWidth, design.MaxWidth), 13.5)
	steepest := oneOf(0, 4, 8, design.MaxGradient)
	tightest := oneOf(design.MinInsideRadius+width/2, 25, 40, 80)

	count := 4 + random.IntN(8)
	size := between(260, 520)
	corners := make([]complex128, count)
	direction := oneOf(-1, 1)
	for i := range corners {
		angle := direction * 2 * math.Pi * (float64(i) + between(-0.2, 0.2)) / float64(count)
		corners[i] = cmplx.Rect(size*between(0.5, 1), angle)
	}
	side := func(i int) complex128 { return corners[(i+1)%count] - corners[i%count] }
	// A cut is the length that a rounded corner takes from the side before it, and from the side after.
	turns, cuts, gradients := make([]float64, count), make([]float64, count), make([]float64, count)
	for i := range count {
		turns[i] = cmplx.Phase(side(i+1) / side(i))
		room := 0.45 * min(cmplx.Abs(side(i)), cmplx.Abs(side(i+1)))
		radius := oneOf(1.02*tightest, between(tightest, 200))
		cuts[i] = min(radius*math.Tan(math.Abs(turns[i])/2), room)
		gradients[i] = steepest * oneOf(-1, 1, between(-1, 1))
	}
	levelOut(gradients, func(i int) float64 { return cmplx.Abs(side(i)) - cuts[i] - cuts[(i+count-1)%count] })

	c := design.Circuit{Name: "Random", Width: width, Heading: between(0, 360), Start: 50}
	for i := range count {
		straight := cmplx.Abs(side(i)) - cuts[i] - cuts[(i+count-1)%count]
		c.Road = append(c.Road, design.Piece{Length: straight, Gradient: gradients[i]})
		if turn := math.Abs(turns[i]); turn > 0.01 {
			length := cuts[i] / math.Tan(turn/2) * turn
			c.Road = append(c.Road, design.Piece{Length: length, Angle: turns[i] * 180 / math.Pi})
		}
	}
	return c
}

// levelOut eases either the climbs or the descents, so that a lap ends at the height where it began.
func levelOut(gradients []float64, length func(i int) float64) {
	var up, down float64
	for i, gradient := range gradients {
		up += max(gradient, 0) * length(i)
		down += max(-gradient, 0) * length(i)
	}
	for i, gradient := range gradients {
		if gradient > 0 && up > down {
			gradients[i] *= down / up
		} else if gradient < 0 && down > up {
			gradients[i] *= up / down
		}
	}
}

// legalDesign returns the first random design from a seed that builds.
func legalDesign(t *testing.T, seed uint64) ([]byte, *design.Result) {
	t.Helper()
	for random := rand.New(rand.NewPCG(seed, 2)); ; {
		circuit := randomCircuit(random)
		source, err := circuit.Source()
		if err != nil {
			continue
		}
		if built, err := design.Build("random.toml", source, design.Options{}); err == nil {
			return source, built
		}
	}
}

func TestLegalDesignsPassOrAreWarnedOf(t *testing.T) {
	var passed, warned, warnedNeedlessly atomic.Int32
	t.Run("seed", func(t *testing.T) {
		for n := range uint64(*designCount) {
			t.Run(fmt.Sprint(*firstSeed+n), func(t *testing.T) {
				t.Parallel()
				source, built := legalDesign(t, *firstSeed+n)
				failures := testOnBothEngines(t, built, source)
				switch {
				case failures == 0 && len(built.Warnings) > 0:
					warnedNeedlessly.Add(1)
					passed.Add(1)
				case failures == 0:
					passed.Add(1)
				case len(built.Warnings) > 0:
					t.Logf("The build warned: %q", built.Warnings)
					warned.Add(1)
				default:
					t.Errorf("The build gave no warning of:\n%s", source)
				}
			})
		}
	})
	t.Logf("Of %d designs, %d pass on both engines (%d despite a warning), and %d fail after a warning.",
		*designCount, passed.Load(), warnedNeedlessly.Load(), warned.Load())
}

// testOnBothEngines returns the number of failures. None may be blamed on the autopilot.
func testOnBothEngines(t *testing.T, built *design.Result, source []byte) (failures int) {
	t.Helper()
	for _, engine := range gametest.Engines {
		job := regress.Job{Name: "Random"}
		job.Engine = gametest.Engine(t, engine)
		job.Track = built.Track
		result, err := regress.Run(t.Context(), job)
		require.NoError(t, err)
		require.Empty(t, result.Error)
		assertNoBlankPicture(t, result)
		for _, f := range result.Failures {
			t.Logf("On %s, %s fails with %s: %s (%s)", engine, f.Step, f.Kind, f.Message, f.Where())
			assert.NotEqual(t, regress.BlameDriver, f.Blame, "%s", source)
			failures++
		}
	}
	return failures
}
