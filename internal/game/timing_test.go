package game_test

import (
	"bytes"
	"image"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// cyclesPerLoop returns the mean cycles of the next few driving loops.
func cyclesPerLoop(g gametest.Game, loops int) float64 {
	g.WaitLoops(1)
	start := g.Cycles()
	g.WaitLoops(loops)
	return float64(g.Cycles()-start) / float64(loops)
}

var situations = []string{"motor off", "idling", "steering at rest", "moving"}

// loopTimes measures the driving loop in each situation. Keys change only at
// the loop's head, so that both operating systems drive the same way.
func loopTimes(g gametest.Game) (times []float64) {
	hold := func(keys string, down bool, loops int) {
		for _, char := range keys {
			g.Machine.SetKey(game.KeyFor(char), down)
		}
		g.WaitLoops(loops)
	}
	g.Practice().WaitLoops(10)
	times = append(times, cyclesPerLoop(g, 200))
	g.StartMotor()
	g.WaitLoops(50)
	times = append(times, cyclesPerLoop(g, 600))
	hold("l", true, 1) // a key that is down changes what the keyboard costs
	times = append(times, cyclesPerLoop(g, 300))
	hold("l", false, 100)
	hold("s", true, 20)
	hold("q", true, 2)
	hold("q", false, 1)
	return append(times, cyclesPerLoop(g, 45))
}

func TestTheGameRunsAtItsTrueSpeed(t *testing.T) {
	// Motor off and idling, as measured in jsbeeb with OS 1.20.
	measured := map[string][]float64{game.Acornsoft: {180_978, 199_745}, game.Superior: {189_322, 208_800}}
	for _, track := range []string{"Silverstone", "Brands Hatch"} {
		forEachRelease(t, track, func(t *testing.T, g gametest.Game) {
			ours := loopTimes(g)
			acorns := loopTimes(gametest.Start(t, g.Engine.Name, track, gametest.OS120(t)))
			for i, situation := range situations {
				t.Logf("%-16s OS 1.20 %.0f, ours %.0f (%+.2f%%)",
					situation, acorns[i], ours[i], 100*(ours[i]/acorns[i]-1))
				assert.InEpsilon(t, acorns[i], ours[i], 0.02, situation)
				if want := measured[g.Engine.Name]; track == "Silverstone" && i < len(want) {
					assert.InEpsilon(t, want[i], ours[i], 0.02, situation)
				}
			}
		})
	}
}

// Revs sets its timer going once and never puts it back in step, so a field or
// a timer one cycle out would move the colour bands by a line in 128 fields.
func TestPaletteChangesKeepTheirScanlines(t *testing.T) {
	const fields, fieldCycles, scanline = 10_000, 40_000, 128
	const bandNumber, bandHandler = 0x4F43, 0x4E66
	const stillRows = 256 // below these, the game redraws the wheel and the dials
	forEachRelease(t, "Silverstone", func(t *testing.T, g gametest.Game) {
		g.Practice().StartMotor() // so that the operating system is busy
		g.Wait(3)
		first := look(g)
		count := 0
		g.Machine.OnField(func(p *image.Paletted) {
			count++
			for y := range stillRows {
				if !bytes.Equal(p.Pix[y*p.Stride:][:640], first.Pix[y*640:][:640]) {
					t.Fatalf("row %d has changed in field %d", y, count)
				}
			}
		})
		g.SetBreakpoint(bandHandler, true)
		var start, earliest, latest [5]int
		for count < fields {
			require.False(t, g.Run(g.Cycles()+fieldCycles))
			band := g.Machine.Peek(bandNumber)
			if start[band] == 0 {
				start[band] = int(g.Cycles())
			}
			offset := (int(g.Cycles())-start[band]+fieldCycles/2)%fieldCycles - fieldCycles/2
			earliest[band] = min(earliest[band], offset)
			latest[band] = max(latest[band], offset)
			g.Step()
		}
		for band := range start {
			t.Logf("change %d varies by %d cycles", band+1, latest[band]-earliest[band])
			assert.NotZero(t, start[band])
			assert.Less(t, latest[band]-earliest[band], scanline)
		}
	})
}
