// Package laps finds the laps in the log of a drive, and builds one line from those that are clean.
//
// Start reading at [Find]. It samples the log evenly (sample.go), and looks for the distance after which the log most
// often comes back to where it has been (period.go). The loop of that length that is nearest to the most of the log
// becomes the reference (reference.go). The log is then cut into laps against the reference (cut.go), so that every
// lap has a point at each of the reference's stations, and the laps can be compared and averaged (average.go).
//
// Only positions are used, and not times. A lap must be at least 150 m long. If a log has laps of two layouts, the
// one on which more distance was driven is found. [Strays] is separate, and finds fixes that are far astray.
package laps

import (
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	// spacing is the distance in metres between samples.
	spacing = 4.0
	// sameRoad is the distance in metres within which two passes are taken to be on the same piece of road.
	sameRoad = 10.0
	// offCircuit is the distance in metres from the reference at which the car has certainly left the circuit.
	offCircuit = 25.0
	// shortestLap is in metres.
	shortestLap = 150.0
)

// Lap is one clean lap.
type Lap struct {
	// Number counts from 1, and includes the laps that were dropped.
	Number int
	Points []foreign.Point
}

// Circuit is what was found in a log.
type Circuit struct {
	// Line is the average of the clean laps. It starts where the log first joins the circuit.
	Line  []foreign.Point
	Clean []Lap
	// Dropped is the number of laps that were not whole, or that left the line of the others.
	Dropped int
	// Backward is the distance that was driven the other way, rounded to whole laps. Dropped does not include it.
	Backward int
}

// Find returns the circuit that a log goes round. The log's positions are in metres.
// It returns nil unless the log makes a whole lap, and goes on far enough to show that it is beginning another.
func Find(log []foreign.Point) *Circuit {
	samples := sampleEvenly(log)
	loops := commonLoops(samples)
	if len(loops) == 0 {
		return nil
	}
	line := bestLoop(samples, loops)
	var clean []pass
	var dropped int
	// The second round measures the laps against their average, which is a better reference than any one of them.
	for range 2 {
		var passes []pass
		passes, dropped = cut(samples, line)
		clean = keepClean(passes)
		if len(clean) == 0 || len(longest(clean)) < len(line) {
			return nil
		}
		dropped += len(passes) - len(clean)
		line = average(clean)
	}
	c := &Circuit{Line: line, Dropped: dropped, Backward: countBackward(samples, line)}
	for _, p := range clean {
		c.Clean = append(c.Clean, Lap{Number: p.number, Points: average([]pass{p.completedFrom(line)})})
	}
	return c
}
