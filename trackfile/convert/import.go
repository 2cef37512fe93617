package convert

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// Options say which lap to import, how to change it, and what to call it.
type Options struct {
	// Route is a route's number, or all or part of its name. It may be "" if the file has a default route.
	Route string
	// Via lists waypoints in a city, to be used in place of a route.
	Via []string
	// Name replaces the circuit's own name, unless it is "".
	Name string
	// Scale multiplies the size of the lap, unless it is 0. For a drawing, it is the metres in one of its units.
	Scale float64
	// Length makes the lap this many metres long, unless it is 0. It cannot be used with Scale.
	Length float64
	// Reverse makes the lap go the other way round, from the same start line.
	Reverse bool
}

// Import fits a design to one of the file's laps, and builds it.
func (f *File) Import(o Options) (*Result, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	line, number, err := f.chooseLine(o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name, err)
	}
	line, scale := o.adjust(line)
	base := f.name[strings.LastIndexAny(f.name, `/\:`)+1:]
	line.Name = cmp.Or(o.Name, line.Name, strings.TrimSuffix(base, filepath.Ext(base)))

	routes := len(f.contents.Routes)
	credit := fmt.Sprintf("Imported from %s, %s.", base, f.contents.Format)
	if number > 0 && routes > 1 {
		credit += fmt.Sprintf(" This is route %d of %d.", number, routes)
	}
	r, err := fitLine(line, credit)
	if err != nil {
		if len(line.Warnings) > 0 { // What was guessed may be the cause.
			err = fmt.Errorf("%w (%s)", err, strings.Join(line.Warnings, "; "))
		}
		return nil, fmt.Errorf("%s cannot be made into a track: %w", f.name, err)
	}
	if scale != 1 {
		r.Scale = significant(scale * r.target.Scale)
	}
	r.Format = f.contents.Format
	r.Route = number
	r.Routes = routes
	firstLap := f.routeNamed(FirstLapRoute)
	r.HasFirstLapRoute = firstLap != 0 && firstLap != number
	return r, nil
}

// chooseLine returns the lap that the options ask for, and its route's number, which is 0 for a lap through waypoints.
func (f *File) chooseLine(o Options) (line *foreign.Line, number int, err error) {
	if o.Via != nil {
		if o.Route != "" {
			return nil, 0, errors.New("--route and --via both choose the lap; give one")
		}
		if f.contents.Via == nil {
			return nil, 0, fmt.Errorf("it is %s, and --via is for cities", f.contents.Format)
		}
		line, err = f.contents.Via(o.Via)
		return line, 0, err
	}

	number, err = f.chooseRoute(o.Route)
	if err != nil {
		return nil, 0, err
	}
	line, err = f.contents.Routes[number-1].Line()
	if err != nil && len(f.contents.Routes) > 1 {
		err = fmt.Errorf("route %d: %w", number, err)
	}
	return line, number, err
}

// chooseRoute returns the number of the route that is wanted, or of the default route if wanted is "".
func (f *File) chooseRoute(wanted string) (int, error) {
	count := len(f.contents.Routes)
	if count == 0 {
		reason := cmp.Or(f.contents.WhyNoRoute, errors.New("it has no lap"))
		return 0, fmt.Errorf("it is %s, but %w", f.contents.Format, reason)
	}
	if wanted == "" {
		if f.defaultRoute() == 0 {
			return 0, fmt.Errorf("it has %d circuits (%s); choose one with --route", count, f.firstRouteNames())
		}
		return f.defaultRoute(), nil
	}
	number, err := strconv.Atoi(wanted)
	if err != nil {
		number = f.routeNamed(wanted)
	}
	if number < 1 || number > count {
		return 0, fmt.Errorf("it has no route %q; --list shows its %s", wanted, foreign.Count(count, "route"))
	}
	return number, nil
}

// defaultRoute returns the number of the route to take when none is chosen, or 0 if the user must choose.
func (f *File) defaultRoute() int {
	if len(f.contents.Routes) == 1 {
		return 1
	}
	return f.contents.Default
}

// routeNamed returns the number of the route whose name best matches wanted, or 0 if none does. It ignores case.
// A whole name is better than the start of one, and that is better than any other part.
func (f *File) routeNamed(wanted string) int {
	for _, matches := range []func(name, wanted string) bool{strings.EqualFold, strings.HasPrefix, strings.Contains} {
		for i, r := range f.contents.Routes {
			if matches(strings.ToLower(r.Name), strings.ToLower(wanted)) {
				return i + 1
			}
		}
	}
	return 0
}

// firstRouteNames lists the numbers and names of the first few routes, for a message.
func (f *File) firstRouteNames() string {
	const maxNames = 8
	var names []string
	for i, r := range f.contents.Routes {
		if i == maxNames {
			names = append(names, "and more that --list shows")
			break
		}
		names = append(names, fmt.Sprintf("%d %s", i+1, r.Name))
	}
	return strings.Join(names, ", ")
}
