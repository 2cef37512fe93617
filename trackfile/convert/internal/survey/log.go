package survey

import (
	"fmt"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/laps"
)

// FirstLapRoute ends the name of the route that has a log's first lap as it was recorded.
const FirstLapRoute = "first lap as logged"

// remarks are what a reader has to say about every route of a file.
type remarks struct{ notes, warnings []string }

func (r *remarks) notef(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

func (r *remarks) warnf(format string, args ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, args...))
}

// explain adds the remarks to an error, since what was dropped or guessed may be its cause.
func (r *remarks) explain(err error) error {
	all := slices.Concat(r.warnings, r.notes)
	if len(all) == 0 {
		return err
	}
	return fmt.Errorf("%w (%s)", err, strings.Join(all, "; "))
}

// addTo returns a function that works out a line as another does, and adds the remarks to it.
func (r *remarks) addTo(makeLine func() (*foreign.Line, error)) func() (*foreign.Line, error) {
	return func() (*foreign.Line, error) {
		line, err := makeLine()
		if err != nil {
			return nil, r.explain(err)
		}
		line.Notes = slices.Concat(r.notes, line.Notes)
		line.Warnings = slices.Concat(r.warnings, line.Warnings)
		return line, nil
	}
}

// newLog is like newFile, for paths that may be logs of a drive. It drops their bad fixes, and a path that goes round
// more than once gives the average of its clean laps. The single laps are offered after all of the paths,
// so that a path's route has the same number as the path.
func newLog(format string, paths []path, r remarks) (*foreign.File, error) {
	const maxSearched = 100 // A file of more paths than this is searched for laps only as a whole.
	paths = slices.DeleteFunc(paths, func(p path) bool { return len(p.points) < 3 })
	logged := slices.Clone(paths)
	dropBadFixes(paths, &r)
	file, err := newFile(format, slices.Clone(paths))
	if err != nil {
		return nil, r.explain(err)
	}
	var drives []int // the numbers of the paths that go round more than once
	for i, p := range paths {
		if len(paths) > maxSearched {
			break
		}
		if d := findDrive(p); d != nil {
			drives = append(drives, i+1)
			file.Routes[i].Line = d.line
			file.Routes = append(file.Routes, d.firstLapRoute(logged[i])...)
			file.Routes = append(file.Routes, d.lapRoutes()...)
		} else if a := findApproach(p); a != nil {
			route, others := a.routes(p, logged[i])
			file.Routes[i] = route
			file.Routes = append(file.Routes, others...)
		}
	}
	if file.Default == 0 || slices.Contains(drives, file.Default) {
		if route, ok := joinedRoute(paths); ok {
			file.Routes = append(file.Routes, route)
			file.Default = len(file.Routes)
		} else if len(drives) == 1 {
			file.Default = drives[0]
		}
	}
	for i, route := range file.Routes {
		file.Routes[i].Line = r.addTo(route.Line)
	}
	return file, nil
}

// joinedRoute returns the route of all the paths together, if they are parts of one lap or of one day's driving.
func joinedRoute(paths []path) (route foreign.Route, ok bool) {
	const (
		sameLap = 50  // metres from the end of one part of a lap to the start of the next
		sameDay = 500 // metres from the end of one stint to the start of the next
	)
	if len(paths) < 2 {
		return route, false
	}
	whole := path{name: paths[0].name, inDegrees: paths[0].inDegrees}
	widestGap, hasClosedPart := 0.0, false
	for i, p := range paths {
		if i > 0 {
			widestGap = max(widestGap, p.metresBetween(paths[i-1].end(), p.start()))
		}
		hasClosedPart = hasClosedPart || p.metresBetween(p.start(), p.end()) < sameLap
		whole.points = append(whole.points, p.points...)
	}
	if widestGap > sameDay {
		return route, false
	}
	route = foreign.Route{Name: routeName(whole.name, "all together"), Line: whole.line}
	if d := findDrive(whole); d != nil && len(d.Clean) > 1 {
		route.Line = d.line
	} else if hasClosedPart || widestGap > sameLap || whole.metresBetween(whole.start(), whole.end()) > sameDay {
		return route, false
	}
	var r remarks
	r.notef("joined the file's %d tracks, which follow on from one another", len(paths))
	route.Line = r.addTo(route.Line)
	return route, true
}

// routeName returns the name of a route that is made from a path, which may have no name.
func routeName(pathName, kind string) string {
	return strings.TrimPrefix(pathName+", "+kind, ", ")
}

// drive is a path that goes round a circuit more than once.
type drive struct {
	name string
	*laps.Circuit
}

// findDrive returns the laps of a path. It returns nil if the path is no more than one lap,
// with perhaps a little of the next. Such a path is taken as it stands, since there is nothing to average.
func findDrive(p path) *drive {
	const (
		farFromOrigin = 10_000 // metres
		closedGap     = 0.01   // as a share of the lap
	)
	points := p.inMetres()
	circuit := laps.Find(points)
	if circuit != nil && p.inDegrees && cmplx.Abs(circuit.Line[0].At) > farFromOrigin {
		// A projection is true only near its origin, so after a long drive the origin is moved to the circuit.
		points = p.inMetresFrom(p.points[nearestIndex(points, circuit.Line[0].At)].At)
		circuit = laps.Find(points)
	}
	if circuit == nil {
		return nil
	}
	d := &drive{name: p.name, Circuit: circuit}
	if len(d.Clean)+d.Dropped > 2 || len(d.Clean) > 1 {
		return d
	}
	line, err := p.line()
	if err == nil && (d.isOneLap(line) || d.Dropped == 0 && gapShare(points) < closedGap) {
		return nil
	}
	return d
}

// nearestIndex returns the index of the point that is nearest to a position.
func nearestIndex(points []foreign.Point, at complex128) (nearest int) {
	for i, p := range points {
		if cmplx.Abs(p.At-at) < cmplx.Abs(points[nearest].At-at) {
			nearest = i
		}
	}
	return nearest
}

// isOneLap reports whether a line is about as long as one of the drive's laps.
func (d *drive) isOneLap(line *foreign.Line) bool {
	const shortest, longest = 0.9, 1.4 // A line as it was logged is lengthened by its jitter.
	ratio := foreign.Length(line.Points) / foreign.Length(d.Line)
	return ratio > shortest && ratio < longest
}

// line returns the average of the clean laps.
func (d *drive) line() (*foreign.Line, error) {
	line := &foreign.Line{Name: d.name, Points: slices.Clone(d.Line)}
	if len(d.Clean) == 1 {
		line.Notef("took the log's one clean lap")
	} else {
		line.Notef("averaged the log's %d clean laps; --list shows each", len(d.Clean))
	}
	if d.Dropped > 0 {
		line.Notef("left out %s that ended early or left the line, as in the pits", foreign.Count(d.Dropped, "lap"))
	}
	if d.Backward > 0 {
		line.Warnf("left out %s driven the other way; --reverse goes that way", foreign.Count(d.Backward, "lap"))
	}
	if d.Dropped > len(d.Clean) {
		line.Warnf("most of the log's laps were left out, so it may be of more than one layout; " +
			"check the result with --preview")
	}
	return line, nil
}

// firstLapRoute offers the first lap of a path just as it was logged, if that is a true lap.
// Recordings and baselines that were made before laps were averaged are of this route, so it must never change.
func (d *drive) firstLapRoute(logged path) []foreign.Route {
	line, err := logged.line()
	if err != nil || !d.isOneLap(line) {
		return nil
	}
	makeLine := func() (*foreign.Line, error) { return line.Clone(), nil }
	return []foreign.Route{{Name: routeName(d.name, FirstLapRoute), Line: makeLine}}
}

// lapRoutes offers each clean lap, if there are several.
func (d *drive) lapRoutes() (routes []foreign.Route) {
	const maxRoutes = 200
	if len(d.Clean) == 1 {
		return nil
	}
	for i, lap := range d.Clean[:min(len(d.Clean), maxRoutes)] {
		makeLine := func() (*foreign.Line, error) {
			line := &foreign.Line{Name: d.name, Points: slices.Clone(lap.Points)}
			line.Notef("took lap %d of the log alone", lap.Number)
			return line, nil
		}
		name := routeName(d.name, fmt.Sprintf("clean lap %d", i+1))
		routes = append(routes, foreign.Route{Name: name, Line: makeLine})
	}
	return routes
}
