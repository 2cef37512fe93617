//go:build unix

package launch_test

import (
	"fmt"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/tracks"
)

// These benchmarks produce the figures in docs/racing.md. Run them with -benchtime 1x -v.

// BenchmarkReachGrid asks for five positions in each class, and logs each race that falls short.
func BenchmarkReachGrid(b *testing.B) {
	survey(b, func(choice launch.Choice) (plans []launch.Plan) {
		for class := game.Novice; class <= game.Professional; class++ {
			for _, grid := range []int{1, 5, 10, 15, 20} {
				race := launch.Race{Class: class, Laps: 5, Grid: grid}
				plans = append(plans, launch.Plan{Choice: choice, Race: &race})
			}
		}
		return plans
	})
}

// BenchmarkPark asks for five places round the lap.
func BenchmarkPark(b *testing.B) {
	survey(b, func(choice launch.Choice) (plans []launch.Plan) {
		const places = 5
		for i := range places {
			metres := choice.Track.Kilometres() * 1000 * float64(i) / places
			plans = append(plans, launch.Plan{Choice: choice, At: &metres})
		}
		return plans
	})
}

// survey runs some plans on every track and both engines. It reports the processor time from starting a
// plan to reaching its handover, and the number of plans that fall short.
func survey(b *testing.B, plansFor func(launch.Choice) []launch.Plan) {
	b.Helper()
	for _, track := range slices.Concat(gametest.Tracks, tracks.Names()) {
		for _, engine := range gametest.Engines {
			b.Run(fmt.Sprintf("%s/%s", track, engine), func(b *testing.B) {
				plans := plansFor(choose(b, engine, track))
				var total, longest time.Duration
				shortfalls := 0
				for _, plan := range plans {
					began := processorTime(b)
					g := runToReady(b, plan)
					took := processorTime(b) - began
					total += took
					longest = max(longest, took)
					if g.Shortfall != "" {
						shortfalls++
						b.Log(plan.Race, g.Shortfall)
					}
				}
				b.ReportMetric(total.Seconds()/float64(len(plans)), "mean-s")
				b.ReportMetric(longest.Seconds(), "longest-s")
				b.ReportMetric(float64(shortfalls), "shortfalls")
			})
		}
	}
}

// processorTime returns the processor time that this process has used.
func processorTime(b *testing.B) time.Duration {
	b.Helper()
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
