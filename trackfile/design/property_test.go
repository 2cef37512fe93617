package design_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/internal/testkit/regresstest"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

// randomDesign returns the source of a random circuit. It rounds the corners of a star-shaped
// polygon, and then spoils the lengths and angles a little so that the road does not close.
func randomDesign(t *testing.T, seed uint64) string {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 7))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	count := 4 + random.IntN(14)
	size := between(450, 1000)
	direction := float64(1 - 2*random.IntN(2))
	steepness := float64(4 * random.IntN(3))
	corners := make([]complex128, count)
	for i := range corners {
		radius := size * between(0.6, 1)
		angle := direction * 2 * math.Pi * (float64(i) + between(-0.2, 0.2)) / float64(count)
		corners[i] = cmplx.Rect(radius, angle)
	}
	side := func(i int) complex128 { return corners[(i+1)%count] - corners[i%count] }
	// A cut is the length that a rounded corner takes from the side before it, and from the side after.
	turns, cuts := make([]float64, count), make([]float64, count)
	for i := range count {
		turns[i] = cmplx.Phase(side(i+1) / side(i))
		room := 0.45 * min(cmplx.Abs(side(i)), cmplx.Abs(side(i+1)))
		cuts[i] = min(between(20, 200)*math.Tan(math.Abs(turns[i])/2), room)
	}
	c := design.Circuit{Name: fmt.Sprint("Seed ", seed), Width: between(9, 16), Heading: between(0, 360), Start: 50}
	for i := range count {
		straight := cmplx.Abs(side(i)) - cuts[i] - cuts[(i+count-1)%count]
		c.Road = append(c.Road, design.Piece{
			Length:   straight * between(0.95, 1.05),
			Gradient: steepness * between(-1, 1),
		})
		if turn := math.Abs(turns[i]); turn > 0.01 {
			c.Road = append(c.Road, design.Piece{
				Length:   cuts[i] / math.Tan(turn/2) * turn,
				Angle:    turns[i] * 180 / math.Pi * between(0.97, 1.03),
				Gradient: steepness * between(-0.5, 0.5),
			})
		}
	}
	source, err := c.Source()
	require.NoError(t, err)
	return string(source)
}

func TestRandomDesignsBuildCloseAndPassTheChecks(t *testing.T) {
	t.Parallel()
	layouts := map[trackfile.Layout]int{}
	for seed := range uint64(40) {
		source := randomDesign(t, seed)
		track := gametest.Build(t, source)
		layouts[track.Layout()]++
		road := track.Road()
		assert.Empty(t, track.Check(road), source)
		for i, s := range road {
			require.Equal(t, road[(i+1)%len(road)].Inner, s.End(), "a seam after segment %d of\n%s", i, source)
		}
	}
	assert.Len(t, layouts, 2, "both layouts were tried")
}

func TestRandomDesignsLapInTheEngine(t *testing.T) {
	for seed := range uint64(4) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			track := gametest.Build(t, randomDesign(t, seed))
			assert.Equal(t, track.Road(), regresstest.Pass(t, gametest.Engines[seed%2], track).Road)
		})
	}
}
