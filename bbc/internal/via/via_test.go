package via

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The data sheet's figure: N, N-1 ... 0, &FFFF, then the latch again.
func TestTimer1CountsAsTheDataSheetShows(t *testing.T) {
	v := New()
	v.Sync(1)
	v.Write(regACR, acrT1FreeRun)
	v.Write(regIER, intAny|intT1)
	v.Write(regT1CL, 2)
	v.Write(regT1CH, 0)
	assert.EqualValues(t, 1+4*tick, v.NextInterrupt())
	for i, want := range []byte{2, 1, 0, 0xFF, 2, 1, 0, 0xFF, 2} {
		v.Sync(v.now + tick)
		assert.Equal(t, want == 0xFF, v.IRQ() && i%4 == 3, "tick %d", i)
		assert.Equal(t, want, v.Read(regT1CL), "tick %d", i)
		assert.Equal(t, want == 0xFF, v.IRQ(), "a read clears the flag, except on the tick that sets it")
	}
}

func TestControlLines(t *testing.T) {
	v := New()
	v.Write(regPCR, pcrC2Rising)
	v.Write(regACR, acrLatchA)
	v.A.PulledLow = 0x0F
	v.SetLine(CA1, true)
	v.SetLine(CA2, true)
	assert.Equal(t, CA2, Line(v.Read(regIFR)), "CA2 is set to notice rising edges")
	v.SetLine(CA1, false)
	v.SetLine(CA2, false)
	assert.Equal(t, CA2|CA1, Line(v.Read(regIFR)), "CA1 is set to notice falling edges")
	v.A.PulledLow = 0
	assert.EqualValues(t, 0xF0, v.Read(regORANoHandshake), "latched at the edge")
	assert.NotZero(t, v.Read(regIFR))
	v.Read(regORA)
	assert.Zero(t, v.Read(regIFR))
}

func TestCatchingUpAtOnceEqualsEveryCycle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	lazy, eager := New(), New()
	for range 20_000 {
		now := (lazy.now + 1 + random.Uint64N(1<<random.IntN(10))) | 1
		promised, was := lazy.NextInterrupt(), lazy.IRQ()
		for eager.now < now {
			eager.Sync(eager.now + 1)
			if !was && eager.IRQ() != (eager.now >= promised) {
				t.Fatalf("an interrupt was promised for %d, but at %d it is %v", promised, eager.now, eager.IRQ())
			}
		}
		lazy.Sync(now)
		require.Equal(t, eager, lazy)
		reg, value := byte(random.IntN(16)), byte(random.Uint32())
		if reg == regT1CH || reg == regT1LH || reg == regT2CH {
			value = 0
		}
		lazy.Write(reg, value)
		eager.Write(reg, value)
	}
}
