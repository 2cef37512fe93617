package gta

import (
	"errors"
	"fmt"
	"image/color"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var errNoPatrol = errors.New("the city has no patrol to follow; give waypoints with --via")

// street is the blocks within which two lanes are taken to be of one street.
const street = 6

var coordinates = regexp.MustCompile(`^(\d{1,3}) *, *(\d{1,3})(?: *, *([0-5]))?$`)

// via makes a lap through waypoints: X,Y or X,Y,Z in blocks, or the names of areas.
func (g *graph) via(waypoints []string) (*foreign.Line, error) {
	const most = 100
	if len(waypoints) < 2 || len(waypoints) > most {
		return nil, fmt.Errorf("a lap needs from 2 to %d waypoints", most)
	}
	var places []cube
	for _, text := range waypoints {
		at, reach, err := g.waypoint(text)
		if err != nil {
			return nil, err
		}
		i := g.nearest(at, reach)
		if i == none {
			return nil, fmt.Errorf("there is no road near the waypoint %s; --preview shows the city", textfile.Quote(text))
		}
		places = append(places, g.nodes[i].cube)
	}
	return g.circuit(places)
}

func (g *graph) waypoint(text string) (at cube, reach int, err error) {
	const near = 12
	if match := coordinates.FindStringSubmatch(strings.TrimSpace(text)); match != nil {
		at.x, _ = strconv.Atoi(match[1])
		at.y, _ = strconv.Atoi(match[2])
		if at.z, err = strconv.Atoi(match[3]); err != nil {
			at.z = -1
		}
		return at, near, nil
	}
	var names []string
	for _, a := range g.areas {
		if names = append(names, a.name); strings.EqualFold(a.name, strings.TrimSpace(text)) {
			return cube{a.x + a.width/2, a.y + a.height/2, -1}, max(a.width, a.height) / 2, nil
		}
	}
	return at, 0, fmt.Errorf("the waypoint %s is neither X,Y in blocks from the north-west, nor an area: %s", textfile.Quote(text), strings.Join(names, ", "))
}

// circuit joins some places by road, and back to the first.
func (g *graph) circuit(places []cube) (*foreign.Line, error) {
	const shortest = 40 // blocks
	lap, err := g.join(places)
	if err != nil {
		return nil, err
	}
	line, whole := &foreign.Line{Slack: blockMetres / 4}, len(lap)
	if lap = g.withoutSpurs(lap); len(lap) < shortest {
		return nil, errors.New("the route only goes up a street and back, so it makes no circuit")
	} else if whole-len(lap) > 2*street {
		line.Notef("left out %.0f m where the route goes up a street and back", float64(whole-len(lap))*blockMetres)
	}
	var cubes []cube
	for _, i := range g.fromLongestStraight(lap) {
		n := &g.nodes[i]
		cubes = append(cubes, n.cube)
		line.Points = append(line.Points, foreign.Point{
			At: place(float64(n.x)+0.5, float64(n.y)+0.5), Height: float64(n.height(0)+n.height(1)) / 32 * blockMetres, Width: g.width(n) * blockMetres,
		})
	}
	line.Name, line.Scenery = g.district(cubes), g.scenery()
	return line, nil
}

func (g *graph) join(places []cube) (lap []int, err error) {
	const reach, longest = 4, 10_000 // blocks
	var stops []int
	for _, p := range places {
		if i := g.nearest(p, reach); i != none {
			stops = append(stops, i)
		}
	}
	used, marked := map[[2]int]bool{}, 0
	for i, from := range stops {
		to := stops[(i+1)%len(stops)]
		leg := g.search(from, to, used)
		if a, b := g.nodes[from], g.nodes[to]; g.effort == 0 || len(lap)+len(leg) > longest {
			return nil, errors.New("the route wanders too far to be followed; give fewer waypoints, or put them in order")
		} else if leg == nil && from != to {
			return nil, fmt.Errorf("no road leads from %d,%d to %d,%d", a.x, a.y, b.x, b.y)
		}
		// The last few blocks stay free, since the next leg has to start among them.
		for lap = append(lap, leg...); marked < len(lap)-2*street; marked++ {
			for around := range (street + 1) * (street + 1) {
				n := g.nodes[lap[marked]]
				used[[2]int{n.x + around%(street+1) - street/2, n.y + around/(street+1) - street/2}] = true
			}
		}
	}
	return lap, nil
}

// withoutSpurs cuts out every part that goes up a street and comes back down it.
func (g *graph) withoutSpurs(lap []int) []int {
	const turnsBack = street + 3 // blocks each way that end within one street
	gap := func(i, j int) int {
		a, b := g.nodes[lap[(i+len(lap))%len(lap)]], g.nodes[lap[j%len(lap)]]
		return max(a.x-b.x, b.x-a.x) + max(a.y-b.y, b.y-a.y)
	}
	for tip := 0; tip < len(lap) && len(lap) > 4*turnsBack; tip++ {
		if gap(tip-turnsBack, tip+turnsBack) > street {
			continue
		}
		// The two sides are followed away from the tip, each waiting for the other at a corner.
		back, on := tip-turnsBack, tip+turnsBack
		for on-back < len(lap)-2 && min(gap(back-1, on), gap(back, on+1), gap(back-1, on+1)) <= street {
			switch least := min(gap(back-1, on), gap(back, on+1)); {
			case gap(back-1, on+1) <= least+1 && gap(back-1, on+1) <= street:
				back, on = back-1, on+1
			case gap(back-1, on) == least:
				back--
			default:
				on++
			}
		}
		twice := slices.Concat(lap, lap)
		lap, tip = twice[on%len(lap):][:len(lap)-(on-back)+1], -1
	}
	return lap
}

// fromLongestStraight starts a lap two thirds of the way along that.
func (g *graph) fromLongestStraight(lap []int) []int {
	start, longest := 0, 0
	for i := range lap {
		first, length := g.nodes[lap[i]], 1
		for ; length < len(lap); length++ {
			if n := g.nodes[lap[(i+length)%len(lap)]]; max(n.x-first.x, first.x-n.x, n.y-first.y, first.y-n.y) != length {
				break
			}
		}
		if length > longest {
			start, longest = (i+2*length/3)%len(lap), length
		}
	}
	return slices.Concat(lap[start:], lap[:start])
}

// width counts the lanes beside one another.
func (g *graph) width(n *node) float64 {
	var runs [2]int
	for direction, step := range steps {
		for at := n.cube; runs[direction/2] < street; runs[direction/2]++ {
			if at.x, at.y = at.x+step.x, at.y+step.y; at.x < 0 || at.x >= size || at.y < 0 || at.y >= size || g.blocks[at.x][at.y][at.z].kind() != roadway {
				break
			}
		}
	}
	return float64(1 + min(runs[0], runs[1]))
}

// scenery is the city from above, with its objects, services and areas.
func (c *city) scenery() (shapes []foreign.Shape) {
	colours := [8]color.RGBA{
		water: {0xBF, 0xDC, 0xF2, 0xFF}, roadway: {0xB8, 0xBE, 0xC6, 0xFF}, pavement: {0xEC, 0xEC, 0xE8, 0xFF},
		field: {0xDD, 0xD8, 0xCB, 0xFF}, building: {0xD3, 0xCB, 0xBB, 0xFF},
	}
	dark := color.RGBA{0x55, 0x5E, 0x69, 0xFF}
	for kind := water; kind <= building; kind++ {
		for y := range size {
			for x, from := 0, 0; x <= size; x++ {
				if x < size && c.seen(x, y) == kind {
					continue
				} else if x > from {
					shapes = append(shapes, foreign.Box(colours[kind], place(float64(from), float64(y)), place(float64(x), float64(y+1))))
				}
				from = x + 1
			}
		}
	}
	for _, o := range c.objects {
		if at := place(o.x, o.y); o.parked {
			shapes = append(shapes, foreign.Box(dark, at-1-1i, at+1+1i))
		}
	}
	for _, l := range c.locations {
		shapes = append(shapes, foreign.Shape{Colour: color.RGBA{0x2B, 0x6C, 0xB0, 0xFF}, Corners: []complex128{place(float64(l.x), float64(l.y))}, Label: l.name})
	}
	for _, a := range c.areas {
		shapes = append(shapes, foreign.Shape{Colour: dark, Corners: []complex128{place(float64(a.x+a.width/2), float64(a.y+a.height/2))}, Label: a.name})
	}
	return shapes
}

// seen gives the kind of a square's highest block.
func (c *city) seen(x, y int) int {
	for _, b := range c.blocks[x][y] {
		if b.kind() != air {
			return b.kind()
		}
	}
	return air
}
