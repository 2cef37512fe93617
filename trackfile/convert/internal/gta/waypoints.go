package gta

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// coordinates matches X,Y or X,Y,Z.
var coordinates = regexp.MustCompile(`^(\d{1,3}) *, *(\d{1,3})(?: *, *([0-5]))?$`)

// via returns a lap through the road that is nearest to each of some waypoints.
func (g *graph) via(waypoints []string) (*foreign.Line, error) {
	const maxWaypoints = 100
	if len(waypoints) < 2 || len(waypoints) > maxWaypoints {
		return nil, fmt.Errorf("a lap needs from 2 to %d waypoints", maxWaypoints)
	}
	var places []cube
	for _, text := range waypoints {
		at, reach, err := g.parseWaypoint(text)
		if err != nil {
			return nil, err
		}
		i := g.nearest(at, reach)
		if i == noNode {
			return nil, fmt.Errorf("there is no road near the waypoint %s; --preview shows the city",
				textfile.Quote(text))
		}
		places = append(places, g.nodes[i].cube)
	}
	return g.circuit(places)
}

// parseWaypoint reads a waypoint, which is either coordinates in blocks or the name of an area.
// It returns the place, and how many blocks from there to look for a road.
func (c *city) parseWaypoint(text string) (at cube, reach int, err error) {
	const coordinatesReach = 12
	trimmed := strings.TrimSpace(text)
	if match := coordinates.FindStringSubmatch(trimmed); match != nil {
		// The pattern admits only short runs of digits, so these conversions cannot fail.
		at.x, _ = strconv.Atoi(match[1])
		at.y, _ = strconv.Atoi(match[2])
		at.z = anyLayer
		if match[3] != "" {
			at.z, _ = strconv.Atoi(match[3])
		}
		return at, coordinatesReach, nil
	}
	var names []string
	for _, a := range c.areas {
		if strings.EqualFold(a.name, trimmed) {
			return cube{a.centre(), anyLayer}, max(a.width, a.height) / 2, nil
		}
		names = append(names, a.name)
	}
	return cube{}, 0, fmt.Errorf("the waypoint %s is neither X,Y in blocks from the north-west, nor an area: %s",
		textfile.Quote(text), strings.Join(names, ", "))
}
