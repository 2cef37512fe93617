package survey

import (
	"cmp"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/ways"
)

// listHint ends a message about a choice between laps.
const listHint = `"revs track import --list" shows the laps, and --route chooses one`

// mapLap is a lap, with the network in which it was found.
type mapLap struct {
	ways.Lap
	in *network
}

// fileOfLaps offers the laps that the search has found. The first is the default.
func (s *mapSearch) fileOfLaps(format string) *foreign.File {
	const minOtherLap = 400 // metres; anything shorter beside a circuit is a skid pad or a turning circle
	var laps []mapLap
	for _, n := range []*network{s.main, s.minor} {
		for _, lap := range n.Laps {
			if laps == nil || s.isDrawing || lap.Length > min(minOtherLap, laps[0].Length/2) {
				laps = append(laps, mapLap{lap, n})
			}
		}
	}
	file := &foreign.File{Format: format, Default: 1}
	if s.main.CutShort {
		file.About = "It has too many roads to try every lap, so the search was cut short."
		if len(s.byKind[raceway]) == 0 {
			file.Default = 0 // Any lap of a whole town would be arbitrary.
		}
	}
	venue := s.venueName(laps[0])
	for i, name := range s.routeNames(venue, laps) {
		file.Routes = append(file.Routes, foreign.Route{Name: name, Line: func() (*foreign.Line, error) {
			line := s.lineOf(laps[i])
			if venue != "" {
				line.Name = name
			}
			if i == 0 {
				s.warnOfChoice(line, laps)
			}
			return line, nil
		}})
	}
	return file
}

// warnOfChoice adds a warning to the default lap for each reason to doubt that it is the main circuit.
func (s *mapSearch) warnOfChoice(line *foreign.Line, laps []mapLap) {
	first := laps[0]
	hasRival := slices.ContainsFunc(laps[1:], func(lap mapLap) bool { return lap.Length > first.Length/2 })
	switch {
	case len(laps) > 1 && (first.in.Forks || hasRival):
		line.Warnf("the map has %d laps, and this one of %.2f km was guessed to be the main circuit; %s",
			len(laps), first.Length/1000, listHint)
	case len(laps) > 1:
		line.Notef("left out %s; %s", foreign.Count(len(laps)-1, "smaller track"), listHint)
	case first.in.Forks:
		line.Notef("chose between roads that run side by side")
	}
	// Loose raceway is mostly run-off and access roads, of which even a big venue has less than it has circuit.
	if !first.in.hasStreets && s.main.Loose > first.Length*2/3 {
		line.Warnf("this lap of %.2f km may be only a scrap of the circuit, since %.1f km of the map's raceway is on "+
			"no lap; check it with --preview, and for a street circuit export its relation, "+
			"which includes the public roads", first.Length/1000, s.main.Loose/1000)
	} else if first.in == s.minor && len(s.byKind[raceway]) > 0 {
		line.Warnf("this lap is a minor track, since the map's main raceway does not close; check it with --preview")
	}
	if first.in.CutShort {
		line.Warnf("the map has too many roads to try every lap, so the search was cut short; " +
			"export only the circuit's ways")
	}
}

// pathOf returns a lap's points, in degrees. The last repeats the first.
func (s *mapSearch) pathOf(lap mapLap) path {
	refs := lap.Points
	if s.isDrawing {
		first := slices.Index(refs, lap.firstDrawn())
		refs = slices.Concat(refs[first:], refs[:first])
	}
	p := path{inDegrees: true}
	for _, ref := range append(slices.Clip(refs), refs[0]) {
		p.points = append(p.points, lap.in.roads[ref.Way].points[ref.Point])
	}
	return p
}

// firstDrawn returns the start of the lap's first line in the file.
// Someone who draws a lap in parts is likely to begin at the start line.
func (lap mapLap) firstDrawn() ways.Ref {
	return slices.MinFunc(lap.Points, func(a, b ways.Ref) int {
		return cmp.Or(cmp.Compare(min(a.Point, 1), min(b.Point, 1)), cmp.Compare(a.Way, b.Way))
	})
}

// lineOf returns the centre line of a lap, with notes on what had to be guessed.
func (s *mapSearch) lineOf(lap mapLap) *foreign.Line {
	const nearlyAll = 0.9
	p := s.pathOf(lap)
	line := &foreign.Line{Points: p.inMetres()}
	start, isMarked := s.markedStart(p)
	// Lines with no tags may be the parts of a log, which goes round several times before it closes.
	var logged *foreign.Line
	if s.isDrawing {
		logged, _ = p.line() // If it is no log, the lap is still whole.
	}
	switch {
	case logged != nil && foreign.Length(logged.Points) < nearlyAll*lap.Length:
		line = logged
		lap.Bridged = 0
	case isMarked:
		line.Points = startAt(line.Points, start)
	case !s.isDrawing:
		start, where := s.guessStart(p)
		line.Points = startAt(line.Points, start)
		line.Notef("the map marks no start line, so that was put %s", where)
	}
	line.Credit = s.credit
	line.Warnings = append(line.Warnings, s.warnings...)
	if lap.Bridged >= 1 {
		line.Notef("bridged %.0f m of gaps between the map's lines", lap.Bridged)
	}
	s.noteDirection(line, lap)
	if lap.in.hasStreets {
		line.Warnf("the map has no whole raceway, so the lap was guessed along public roads; %s", listHint)
	}
	return line
}

// noteDirection says so if the map does not settle the direction of a lap.
func (s *mapSearch) noteDirection(line *foreign.Line, lap mapLap) {
	const hint = `"revs track import --reverse" turns it round`
	isTagged := false
	for way := range lap.Along {
		isTagged = isTagged || lap.in.roads[way].tags.isOneWay()
	}
	switch {
	case lap.in.ignoresOneWay:
		line.Warnf("no lap obeys all of the map's one-way tags, so its direction was guessed; %s", hint)
	case s.isDrawing && !isTagged && lap.Against > 0:
		line.Notef("its lines point in different directions, so it goes the way that most of them do; %s", hint)
	case s.isDrawing:
	case !isTagged || !lap.hasOneWayRaceway() && lap.Against > 0:
		line.Warnf("the map does not say which way the lap is driven, so that was guessed; %s", hint)
	}
}

// hasOneWayRaceway reports whether any part of the lap is a raceway with a direction.
func (lap mapLap) hasOneWayRaceway() bool {
	for way := range lap.Along {
		if t := lap.in.roads[way].tags; t.isOneWay() && t["highway"] == "raceway" {
			return true
		}
	}
	return false
}

// markedStart returns the place on a lap that is nearest to one of the map's start lines, if any is near enough.
func (s *mapSearch) markedStart(lap path) (best ways.Start, ok bool) {
	const maxMarks = 100
	marks := slices.Clone(s.starts)
	for _, r := range s.byKind[startLine][:min(len(s.byKind[startLine]), maxMarks)] {
		marks = append(marks, (r.start()+r.end())/2)
	}
	slices.SortFunc(marks, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
	})
	positions := positionsFrom(lap.start(), lap.points)
	nearest := 30.0 // metres
	for _, mark := range marks {
		start, distance := ways.StartNear(positions, offsetInMetres(lap.start(), mark))
		if distance < nearest {
			best, nearest, ok = start, distance, true
		}
	}
	return best, ok
}

// guessStart returns a likely place for a lap's start line, and a phrase that says where that is.
func (s *mapSearch) guessStart(lap path) (best ways.Start, where string) {
	const (
		maxDistance = 80  // metres from the pit lane to the lap
		minStraight = 100 // metres
		maxPitLanes = 100
	)
	positions := positionsFrom(lap.start(), lap.points)
	bestScore := 0.0
	for _, r := range s.byKind[pitLane][:min(len(s.byKind[pitLane]), maxPitLanes)] {
		// The garages are along the straight part of a pit lane.
		middle, score := ways.LongestStraight(positionsFrom(lap.start(), r.points))
		start, distance := ways.StartNear(positions, middle)
		if score < minStraight || distance > maxDistance {
			continue
		}
		if lesserPitName().MatchString(r.name) {
			score /= 4
		}
		if score > bestScore {
			best, bestScore = start, score
		}
	}
	if bestScore > 0 {
		return best, "beside the pit lane"
	}
	middle, _ := ways.LongestStraight(positions)
	best, _ = ways.StartNear(positions, middle)
	return best, "on the longest straight"
}

// startAt returns a lap that begins and ends at a start line. The last of the given points must repeat the first.
func startAt(points []foreign.Point, start ways.Start) []foreign.Point {
	const samePlace = 0.01 // metres
	first := points[start.Point].Between(points[(start.Point+1)%len(points)], start.Share)
	lap := slices.Concat([]foreign.Point{first}, points[start.Point+1:], points[:start.Point+1], []foreign.Point{first})
	return slices.CompactFunc(lap, func(p, q foreign.Point) bool { return cmplx.Abs(p.At-q.At) < samePlace })
}
