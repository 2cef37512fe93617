package convert

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// Listing describes what is in a file.
type Listing struct {
	// Format is a phrase, such as "a Stunts track".
	Format string `json:"format"`
	// About is some sentences on what else the file holds, or "".
	About   string   `json:"about"`
	Routes  []Route  `json:"routes"`
	Members []Member `json:"members"`
}

// Route is a lap that a file offers.
type Route struct {
	// Number counts from 1.
	Number int    `json:"number"`
	Name   string `json:"name"`
	// Default is true for the route that is imported when none is chosen.
	Default bool `json:"default"`
	// Kilometres is the length of the original lap, before any scaling.
	Kilometres float64 `json:"kilometres"`
	// Notes say what an import would drop, or why the route is not a lap.
	Notes []string `json:"notes"`
	// Warnings tell of guesses that may be wrong.
	Warnings []string `json:"warnings"`
}

// Member is a file inside a Commodore 64 image.
type Member struct {
	Name string `json:"name"`
	// Kind is "prg", "seq", "usr" or "rel".
	Kind string `json:"kind"`
	Size int    `json:"size"`
	// Damage says why Data is incomplete, or is "".
	Damage string `json:"damage"`
	Data   []byte `json:"-"`
}

// List describes the routes in the file, and any files inside it.
func (f *File) List() Listing {
	c := f.contents
	l := Listing{Format: c.Format, About: strings.TrimSpace(c.About), Routes: []Route{}, Members: []Member{}}
	if len(c.Routes) == 0 && c.WhyNoRoute != nil && c.Members == nil {
		l.About = strings.TrimSpace(fmt.Sprintf("%s There is none because %v.", l.About, c.WhyNoRoute))
	}
	for i, r := range c.Routes {
		l.Routes = append(l.Routes, f.describeRoute(i+1, r))
	}
	for _, m := range c.Members {
		member := Member{Name: m.Name, Kind: m.Kind, Size: len(m.Data), Data: m.Data}
		if m.Damage != nil {
			member.Damage = m.Damage.Error()
		}
		l.Members = append(l.Members, member)
	}
	return l
}

func (f *File) describeRoute(number int, r foreign.Route) Route {
	route := Route{Number: number, Name: r.Name, Default: number == f.defaultRoute(), Warnings: []string{}}
	line, err := r.Line()
	if err != nil {
		route.Notes = []string{err.Error()}
		return route
	}
	line, _ = Options{}.adjust(line)
	route.Warnings = append(route.Warnings, line.Warnings...)
	if !strings.HasPrefix(r.Name, line.Name+", ") { // Otherwise the route's name says which lap of the circuit it is.
		route.Name = cmp.Or(line.Name, r.Name)
	}
	route.Kilometres = rounded(foreign.Length(line.Points)/1000, 3)
	route.Notes = append([]string{}, line.Notes...) // A nil slice would be null in JSON.
	return route
}
