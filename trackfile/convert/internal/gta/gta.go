// Package gta reads the cities of Grand Theft Auto (1997), and makes street circuits in them.
//
// A city is 256 by 256 by 6 cubic blocks, each as wide as a lane of traffic. It holds no race circuit, so a lap has to
// be found through its streets. Start reading at [Read]. The file is parsed in city.go and its blocks in block.go.
// Then graph.go links the blocks of road, search.go finds a way between two of them, and circuit.go joins a list of
// places into a lap. Those places come from one of the city's police patrols, or from the user (waypoints.go).
//
// The style files, which hold the graphics, are not read. The reader has been tried on only one real city, Liberty
// City. The searches in a file share one budget of steps, so that no file can make them run for long.
package gta

import (
	"errors"
	"fmt"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var errNoPatrol = errors.New("the city has no patrol to follow; give waypoints with --via")

// Is reports whether data looks like a city.
func Is(data []byte) bool {
	const (
		version  = 331
		unusedAt = 7 // a byte of the header that is always 0
	)
	return len(data) > unusedAt && foreign.Bytes(data).I32(0) == version && data[unusedAt] == 0
}

// Read reads a city, and offers each of its police patrols as a route.
// The default is the patrol that goes round the most ground.
func Read(data []byte) (*foreign.File, error) {
	c, err := readCity(data)
	if err != nil {
		return nil, err
	}
	g := newGraph(c)
	file := &foreign.File{Format: "a Grand Theft Auto city", Via: g.via}
	file.About = fmt.Sprintf(
		"It has %d blocks of road, %d objects, %d patrols, %d lists of roadblocks, %d service locations and %d areas.",
		len(g.nodes), len(c.objects), len(c.patrols), c.roadblockLists, len(c.services), len(c.areas))
	largest := 0
	for i, patrol := range c.patrols {
		file.Routes = append(file.Routes, foreign.Route{
			Name: c.district(patrol),
			Line: func() (*foreign.Line, error) { return g.circuit(patrol) },
		})
		if enclosed := twiceEnclosedArea(patrol); enclosed > largest {
			largest = enclosed
			file.Default = i + 1
		}
	}
	if len(c.patrols) == 0 {
		file.WhyNoRoute = errNoPatrol
	}
	return file, nil
}

// twiceEnclosedArea returns twice the area inside a loop, by the shoelace formula.
func twiceEnclosedArea(loop []cube) int {
	sum := 0
	for i, a := range loop {
		b := loop[(i+1)%len(loop)]
		sum += a.x*b.y - a.y*b.x
	}
	return abs(sum)
}

func abs(n int) int { return max(n, -n) }
