package axis_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/base/axis"
)

func TestAStepIsARoundNumberWithinItsLimit(t *testing.T) {
	for limit, want := range map[float64]float64{0.3: 0.2, 1: 1, 1.9: 1, 2: 2, 49: 20, 50: 50, 999: 500, 1200: 1000} {
		assert.InDelta(t, want, axis.StepBelow(limit), 1e-9, "below %g", limit)
	}
}
