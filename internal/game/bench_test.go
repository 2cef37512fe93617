package game_test

import (
	"image"
	"testing"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// BenchmarkDriving runs the first eight seconds of a lap again and again.
func BenchmarkDriving(b *testing.B) {
	const span = 8 * bbc.ClockRate
	for _, output := range []string{"nothing", "picture+sound"} {
		for _, track := range []string{"Silverstone", "Brands Hatch"} {
			b.Run(output+"/"+track, func(b *testing.B) {
				g := gametest.Start(b, game.Acornsoft, track, nil).Practice()
				g.DriveOff()
				if output != "nothing" {
					g.Machine.OnField(func(*image.Paletted) {})
					g.Machine.OnSound(func([]int16) {})
				}
				m := g.Machine
				start := new(bbc.Snapshot)
				m.Save(start)
				lap := func() {
					m.Restore(start)
					end := m.Cycles() + span
					for m.Cycles() < end {
						m.Run(end) // It stops at the session's breakpoint in each driving loop.
						m.Step()
					}
				}
				lap() // so that the buffers have grown
				b.ReportAllocs()
				for b.Loop() {
					lap()
				}
				b.ReportMetric(float64(b.N)*span/b.Elapsed().Seconds()/1e6, "MHz")
			})
		}
	}
}

func BenchmarkSnapshot(b *testing.B) {
	g := gametest.Start(b, game.Scout, "Pinwheel", nil).Practice()
	ring := make([]bbc.Snapshot, 256) // too many for the processor's caches, as a rewind buffer is
	for i := range ring {
		g.Wait(0.003)
		g.Machine.Save(&ring[i])
	}
	for _, c := range []struct {
		name string
		do   func(*bbc.Snapshot)
	}{{"restore", g.Machine.Restore}, {"save", g.Machine.Save}} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				c.do(&ring[i%len(ring)])
			}
		})
	}
}
