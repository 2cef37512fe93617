package crtc

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func programmed(values ...byte) *CRTC {
	c := new(CRTC)
	for reg, value := range values {
		c.Select(byte(reg))
		c.Write(value)
	}
	return c
}

// PAL has 625 lines of 64 µs in two fields. Without interlace the chip gives 312 in each.
func TestFieldLengths(t *testing.T) {
	for name, c := range map[string]struct {
		chip      *CRTC
		lines     float64
		displayed int
	}{
		"mode 4":            {programmed(63, 40, 49, 0x24, 38, 0, 32, 34, 1, 7), 312.5, 40 * 256},
		"without interlace": {programmed(63, 40, 49, 0x24, 38, 0, 32, 34, 0, 7), 312, 40 * 256},
		"mode 6":            {programmed(63, 40, 49, 0x24, 30, 2, 25, 27, 1, 9), 312.5, 40 * 250},
		"mode 7":            {programmed(63, 40, 51, 0x24, 30, 2, 25, 27, 0x93, 18), 312.5, 40 * 250},
	} {
		for field := range 6 {
			var lengths [2]int // of sync, and of the rest
			displayed := 0
			for part := range lengths {
				for level := c.chip.VSync(); c.chip.VSync() == level; {
					span := c.chip.Next(1000)
					lengths[part] += span.Length
					if span.Display {
						displayed += span.Length
					}
				}
			}
			if field > 1 {
				assert.InDelta(t, c.lines*64, lengths[0]+lengths[1], 1, name)
				assert.Equal(t, 2*64, lengths[1], "%s: sync lasts two lines", name)
				assert.Equal(t, c.displayed, displayed, name)
			}
		}
	}
}

// Skip and long spans are short cuts. Whatever is written whenever, they must
// agree with clocking the chip a character at a time, and Coming must be true.
func TestShortCutsAgreeWithSingleCharacters(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		single := programmed(15, 10, 12, 0x22, 6, 1, 4, 5, 1, 3)
		spans, skips := *single, *single
		for range 40 {
			reg, value := byte(random.IntN(14)), byte(random.Uint32())>>random.IntN(8)
			for _, c := range []*CRTC{single, &spans, &skips} {
				c.Select(reg)
				c.Write(value)
			}
			n := random.IntN(1 << random.IntN(13))
			for left := n; left > 0; {
				left -= skips.Skip(left)
			}
			first, count, chars := single.Coming()
			for left := n; left > 0; {
				span := spans.Next(left)
				for i := range uint16(span.Length) {
					if chars == 0 {
						first, count, chars = single.Coming()
					}
					want := Span{
						Length:  1,
						Addr:    (span.Addr + i) & addressMask,
						Raster:  span.Raster,
						Signals: Signals{Display: span.Display, HSync: span.HSync && i == 0},
					}
					got := single.Next(1)
					if got != want || got.Display && int((got.Addr-first)&addressMask) >= count {
						t.Fatalf("got %+v, want %+v within %d of %d; state %+v", got, want, count, first, single)
					}
					chars--
				}
				left -= span.Length
			}
			require.Equal(t, *single, spans)
			require.Equal(t, *single, skips)
		}
	}
}

// disturb writes a random value to a register, and then runs the chip on for a while.
func disturb(random *rand.Rand, c *CRTC) {
	c.Select(byte(random.IntN(registerCount)))
	c.Write(byte(random.Uint32()) >> random.IntN(8))
	c.Skip(random.IntN(300))
}

func TestAPlainLineAgreesWithSingleCharacters(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	lines := 0
	for range 2000 {
		c := programmed(15, 10, 12, 0x22, 6, 1, 4, 5, 1, 3)
		for range 3 {
			disturb(random, c)
			for range 300 {
				displayed, afterSync, ok := c.PlainLine(1000)
				if !ok {
					c.Next(1000)
					continue
				}
				single := *c
				length := c.SkipPlainLine()
				for i := range length {
					want := Span{Length: 1, Addr: (displayed.Addr + uint16(i)) & addressMask, Raster: displayed.Raster}
					want.Display = displayed.Display && i < displayed.Length
					want.HSync = i == length-afterSync
					if got := single.Next(1); got != want {
						t.Fatalf("character %d is %+v, want %+v; state %+v", i, got, want, single)
					}
				}
				if single != *c {
					t.Fatalf("the line ends in %+v, want %+v", *c, single)
				}
				lines++
			}
		}
	}
	assert.Greater(t, lines, 10_000)
}

func TestLookingAheadAgreesWithSkipping(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var lookAhead LookAhead
	for range 100 {
		c := programmed(15, 10, 12, 0x22, 6, 1, 4, 5, 1, 3)
		for i := range 700 { // The count of fields wraps round in this time.
			if i%300 == 299 {
				disturb(random, c)
			}
			c.Select(regCursorLow)
			c.Write(byte(i))
			later, characters := lookAhead.Skip(*c, 2000)
			if want := c.Skip(2000); characters != want || later != *c {
				t.Fatalf("got %+v after %d, want %+v after %d", later, characters, *c, want)
			}
		}
	}
}
