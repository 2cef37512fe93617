package survey

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/ways"
)

// These are the most laps that are offered of each kind.
const (
	maxMainLaps  = 12
	maxMinorLaps = 2
)

// network is some of a map's roads, and the laps that have been found along them.
type network struct {
	ways.Result
	// roads has the road for each of the search's ways. A one-way road has its points in the order of driving.
	roads []road
	// hasStreets is true if the search included public roads, and ignoresOneWay if it let any road be driven both ways.
	hasStreets, ignoresOneWay bool
}

// at returns the position of a point, in degrees.
func (n *network) at(ref ways.Ref) complex128 { return n.roads[ref.Way].points[ref.Point].At }

// mapSearch finds the laps in a map.
type mapSearch struct {
	*roadMap
	// isDrawing is true if the lines have none of a map's tags, so that their order and direction are the author's.
	isDrawing bool
	byKind    [notARoad + 1][]road
	main      *network
	minor     *network
}

// file offers each lap of the map as a route.
func (m *roadMap) file(format string) (*foreign.File, error) {
	if len(m.roads) == 0 && m.isOSM {
		return nil, errors.New("it has no ways; export the circuit's ways, which are tagged highway=raceway")
	}
	if len(m.roads) == 0 {
		return nil, errors.New("it has no line of three or more points; draw the circuit as a path or a polygon, " +
			"or export its points in order as CSV")
	}
	mayKeepLines := !m.isOSM && !m.movesStart && !slices.ContainsFunc(m.roads, func(r road) bool {
		return r.tags.isBackward()
	})
	if mayKeepLines && len(m.roads) <= 1 {
		return m.fileOfLines(format, m.paths())
	}
	s := &mapSearch{roadMap: m, isDrawing: !m.isOSM && !m.hasMapTags()}
	s.run()
	if mayKeepLines && s.needsNoJoining() {
		return m.fileOfLines(format, m.paths())
	}
	if len(s.main.Laps)+len(s.minor.Laps) > 0 {
		return s.fileOfLaps(format), nil
	}
	if s.isDrawing && len(m.roads) <= maxPaths {
		return m.fileOfLines(format, joinPaths(m.paths()))
	}
	return &foreign.File{Format: format, WhyNoRoute: s.whyNoLap()}, nil
}

func (m *roadMap) paths() []path {
	paths := make([]path, len(m.roads))
	for i, r := range m.roads {
		paths[i] = r.path
		paths[i].name = cmp.Or(r.name, m.title)
	}
	return paths
}

// run searches the raceways. Only if they have no lap does it relax the rules.
func (s *mapSearch) run() {
	roads := s.roads
	if !s.isDrawing {
		roads = slices.SortedStableFunc(slices.Values(roads), compareRoads)
	}
	for _, r := range roads {
		kind := r.kind()
		s.byKind[kind] = append(s.byKind[kind], r)
	}
	s.minor = s.search(&network{}, maxMinorLaps, minorTrack)
	s.main = s.search(&network{}, maxMainLaps, raceway)
	if len(s.main.Laps) > 0 {
		return
	}
	relaxed := s.search(&network{ignoresOneWay: true}, maxMainLaps, raceway)
	if len(relaxed.Laps) == 0 && len(s.byKind[street]) > 0 && (len(s.byKind[raceway]) > 0 || len(s.minor.Laps) == 0) {
		relaxed = s.search(&network{hasStreets: true}, maxMainLaps, raceway, street)
	}
	s.main.CutShort = s.main.CutShort || relaxed.CutShort
	if len(relaxed.Laps) > 0 {
		s.main = relaxed
	}
}

// compareRoads puts roads in an order that does not depend on their order in the file.
func compareRoads(a, b road) int {
	byPoints := slices.CompareFunc(a.points, b.points, func(p, q foreign.Point) int {
		return cmp.Or(cmp.Compare(real(p.At), real(q.At)), cmp.Compare(imag(p.At), imag(q.At)))
	})
	return cmp.Or(byPoints, cmp.Compare(a.name, b.name))
}

// search fills in a network from the roads of some kinds, and returns it.
func (s *mapSearch) search(n *network, maxLaps int, kinds ...roadKind) *network {
	var all []ways.Way
	var origin complex128
	for _, kind := range kinds {
		mostAreOneWay := oneWayShare(s.byKind[kind]) > 0.5
		for _, r := range s.byKind[kind] {
			if all == nil {
				origin = r.start()
			}
			if r.tags.isBackward() {
				r.points = slices.Clone(r.points)
				slices.Reverse(r.points)
			}
			// A street is closed for a race, so a circuit may take it in either direction.
			isClosedStreet := r.circuits != nil && r.tags["highway"] != "raceway"
			worth := r.worth(kind, mostAreOneWay)
			if kind == street && len(s.byKind[raceway]) == 0 {
				worth = 1 // These streets are all that the user has exported, so the more of them the better.
			}
			n.roads = append(n.roads, r)
			all = append(all, ways.Way{
				Points: positionsFrom(origin, r.points),
				OneWay: r.tags.isOneWay() && !n.ignoresOneWay && !isClosedStreet,
				Worth:  worth,
			})
		}
	}
	n.Result = ways.Find(all, maxLaps)
	return n
}

// oneWayShare returns the share of the length of some roads that is one-way.
func oneWayShare(roads []road) float64 {
	var oneWay, all float64
	for _, r := range roads {
		length := r.openLength()
		all += length
		if r.tags.isOneWay() {
			oneWay += length
		}
	}
	return oneWay / max(all, 1)
}

// hasMapTags reports whether any road has the tags of a road in OpenStreetMap.
func (m *roadMap) hasMapTags() bool {
	return slices.ContainsFunc(m.roads, func(r road) bool { return r.tags["highway"] != "" })
}

// needsNoJoining reports whether every lap is one whole line, so that the lines can be offered as the file has them.
func (s *mapSearch) needsNoJoining() bool {
	const nearlyAll = 0.99
	if !s.isDrawing {
		// The lines of a real map are mostly not laps. They are offered only if they are one lap and its pit lane.
		isOneLap := len(s.main.Laps) == 1 && len(s.byKind[raceway]) == 1
		if !isOneLap || len(s.roads) > 1+len(s.byKind[pitLane]) {
			return false
		}
	}
	for _, n := range []*network{s.main, s.minor} {
		for _, lap := range n.Laps {
			isOneLine := false
			for way, length := range lap.Along {
				isOneLine = isOneLine || length > nearlyAll*(lap.Length-lap.Bridged) ||
					n.roads[way].start() == n.roads[way].end() && length > nearlyAll*n.roads[way].openLength()
			}
			if !isOneLine {
				return false
			}
		}
	}
	return len(s.main.Laps) > 0 && len(s.roads) <= maxPaths && !s.hasLinesToJoin()
}

// hasLinesToJoin reports whether any open raceway starts where another ends.
func (s *mapSearch) hasLinesToJoin() bool {
	isEnd := map[complex128]bool{}
	open := slices.DeleteFunc(slices.Clone(s.byKind[raceway]), func(r road) bool { return r.start() == r.end() })
	for _, r := range open {
		isEnd[r.end()] = true
	}
	return slices.ContainsFunc(open, func(r road) bool { return isEnd[r.start()] })
}

// whyNoLap explains a map that has no lap.
func (s *mapSearch) whyNoLap() error {
	switch {
	case s.main.CutShort:
		return errors.New("it has too many roads to search, and no lap was found; export only the circuit's ways")
	case len(s.byKind[raceway])+len(s.byKind[minorTrack])+len(s.byKind[street]) == 0:
		return errors.New("none of its lines is a road to race on; export the ways that are tagged highway=raceway")
	}
	return fmt.Errorf("its roads do not close into a lap, and only %.1f km of them is raceway; "+
		"for a street circuit, export the circuit's relation, which includes the public roads",
		(s.main.Length+s.minor.Length)/1000)
}

// fileOfLines offers each line as a route, in the file's order.
func (m *roadMap) fileOfLines(format string, paths []path) (*foreign.File, error) {
	paths = slices.DeleteFunc(paths, func(p path) bool { return len(p.points) < 3 })
	offer := newFile
	if m.mayBeLog {
		offer = func(format string, paths []path) (*foreign.File, error) { return newLog(format, paths, remarks{}) }
	}
	file, err := offer(format, slices.Clone(paths))
	if err != nil {
		return nil, err
	}
	lengths := make([]float64, len(paths))
	for i, p := range paths {
		lengths[i] = (&road{path: p}).openLength()
	}
	longest := slices.Index(lengths, slices.Max(lengths))
	// A circuit may come with a skid pad or a kart track, but a file of several real circuits has no default.
	isRival := func(length float64) bool { return length > lengths[longest]/2 }
	hasRival := slices.ContainsFunc(lengths[:longest], isRival) || slices.ContainsFunc(lengths[longest+1:], isRival)
	isGuess := file.Default == 0 && len(paths) > 1 && !hasRival
	if isGuess {
		file.Default = longest + 1
	}
	for i, route := range file.Routes {
		file.Routes[i].Line = func() (*foreign.Line, error) {
			line, err := route.Line()
			if err != nil {
				return nil, err
			}
			line.Credit = m.credit
			line.Warnings = append(line.Warnings, m.warnings...)
			switch {
			case i+1 != file.Default || i >= len(paths):
			case isGuess:
				line.Notef("took the longest of the file's %d lines; %s", len(paths), listHint)
			case lengths[i] < lengths[longest]/2:
				line.Warnf("this lap is only a scrap of the file, whose longest line of %.1f km is open; %s",
					lengths[longest]/1000, listHint)
			}
			return line, nil
		}
	}
	return file, nil
}

// joinPaths joins each open path to one that starts where it ends. It is for lines among which the search has found
// no lap, since they may still make one line with a wide gap, or a log that goes round several times.
func joinPaths(paths []path) []path {
	isJoinable := func(p path) bool { return p.start() != p.end() && !pitLaneName().MatchString(p.name) }
	paths = slices.DeleteFunc(paths, func(p path) bool { return len(p.points) < 2 })
	for i := 0; i < len(paths); i++ {
		for isJoinable(paths[i]) {
			end := paths[i].end()
			next := slices.IndexFunc(paths, func(p path) bool { return p.start() == end && isJoinable(p) })
			if next < 0 {
				break
			}
			paths[i].points = append(slices.Clip(paths[i].points), paths[next].points[1:]...)
			paths = slices.Delete(paths, next, next+1)
			if next < i {
				i--
			}
		}
	}
	return paths
}
