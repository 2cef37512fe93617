// Package convert makes track source from other things: real circuits, other games'
// tracks, and built Revs tracks. docs/importing.md lists the formats.
package convert

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/trackfile/convert/internal/c64"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/gta"
	"github.com/revs-emu/revs/trackfile/convert/internal/papyrus"
	"github.com/revs-emu/revs/trackfile/convert/internal/stunts"
	"github.com/revs-emu/revs/trackfile/convert/internal/survey"
)

const maxFileSize = 32 << 20

// readerFor goes from the formats with signatures to those with none. It gives nil for any other.
func readerFor(data []byte) func([]byte) (*foreign.File, error) {
	const sniffed = 128 << 10
	fromText := func(read func(string) (*foreign.File, error)) func([]byte) (*foreign.File, error) {
		return func(data []byte) (*foreign.File, error) { return read(survey.Decode(data)) }
	}
	switch text := survey.Decode(data[:min(len(data), sniffed)]); {
	case gta.Is(data):
		return gta.Read
	case c64.Is(data):
		return c64.Read
	case papyrus.Is(data):
		return papyrus.Read
	case strings.Contains(text, "\x00") && stunts.Is(data):
		return stunts.Read
	case survey.IsGeoJSON(text):
		return fromText(survey.ReadGeoJSON)
	case survey.IsGPX(text):
		return fromText(survey.ReadGPX)
	case !strings.Contains(text, "\x00") && survey.IsCSV(text):
		return fromText(survey.ReadCSV)
	}
	return nil
}

// Recognise says whether some data is meant to be in a format that can be imported.
func Recognise(data []byte) bool { return readerFor(data) != nil }

// File is a file in such a format. It must be used by one goroutine at a time.
type File struct {
	name string
	read *foreign.File
}

// Open reads a file by its content. The name is for messages, and for a circuit that has none of its own.
func Open(name string, data []byte) (*File, error) {
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s has more than the limit of %d MiB for an import", name, maxFileSize>>20)
	}
	read := readerFor(data)
	if read == nil {
		return nil, fmt.Errorf("%s: %w", name, unrecognised(name, data))
	}
	f, err := read(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &File{name, f}, nil
}

// unrecognised explains a file of no known format. Those with no signature may have been cut short.
func unrecognised(name string, data []byte) error {
	least := map[string]int{".trk": 1802, ".rpl": 1828, ".d64": 174848}[strings.ToLower(filepath.Ext(name))]
	kind, known := media.Describe(data)
	if len(data) < least && (!known || bytes.Contains(data, []byte{0})) {
		return foreign.Errorf(len(data), "the file ends, and one of its kind has at least %d bytes; it may have been cut short", least)
	}
	return foreign.Errorf(0, "it is %s, and not CSV, GeoJSON or GPX, nor from Stunts, Papyrus, Grand Theft Auto or a Commodore 64", kind)
}

// Listing is what is in a file.
type Listing struct {
	// Format is a phrase, such as "a Stunts track".
	Format string `json:"format"`
	// About is some sentences, or "".
	About   string   `json:"about"`
	Routes  []Route  `json:"routes"`
	Members []Member `json:"members"`
}

// Route is a lap that a file offers.
type Route struct {
	Number     int     `json:"number"`
	Name       string  `json:"name"`
	Default    bool    `json:"default"`
	Kilometres float64 `json:"kilometres"`
	// Notes say what would be dropped, or why it is no lap.
	Notes []string `json:"notes"`
}

// Member is a file inside a Commodore 64 image.
type Member struct {
	Name string `json:"name"`
	// Kind is "prg", "seq", "usr" or "rel".
	Kind string `json:"kind"`
	Size int    `json:"size"`
	// Damage says why Data is not whole, or is "".
	Damage string `json:"damage"`
	Data   []byte `json:"-"`
}

// List says what is in the file.
func (f *File) List() Listing {
	l := Listing{Format: f.read.Format, About: strings.TrimSpace(f.read.About), Routes: []Route{}, Members: []Member{}}
	if len(f.read.Routes) == 0 && f.read.Lacks != nil && f.read.Members == nil {
		l.About = strings.TrimSpace(fmt.Sprintf("%s There is none because %v.", l.About, f.read.Lacks))
	}
	for i, r := range f.read.Routes {
		route := Route{Number: i + 1, Name: r.Name, Default: i+1 == f.usual(), Notes: []string{}}
		if line, err := r.Line(); err != nil {
			route.Notes = []string{err.Error()}
		} else {
			route.Name, route.Kilometres = cmp.Or(line.Name, r.Name), rounded(foreign.Length(line.Points)/1000, 3)
			route.Notes = append(route.Notes, line.Notes...)
		}
		l.Routes = append(l.Routes, route)
	}
	for _, m := range f.read.Members {
		member := Member{Name: m.Name, Kind: m.Kind, Size: len(m.Data), Data: m.Data}
		if m.Damage != nil {
			member.Damage = m.Damage.Error()
		}
		l.Members = append(l.Members, member)
	}
	return l
}

func (f *File) usual() int {
	if len(f.read.Routes) == 1 {
		return 1
	}
	return f.read.Default
}

// Options choose a lap.
type Options struct {
	// Route is a route's number, or the start of its name. It may be "" if there is a default.
	Route string
	// Via is waypoints in a city, in place of a route.
	Via []string
	// Name, if set, replaces the circuit's own.
	Name string
}

// Import fits a design to a lap, and builds it.
func (f *File) Import(o Options) (*Result, error) {
	line, number, err := f.choose(o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name, err)
	}
	base := f.name[strings.LastIndexAny(f.name, `/\:`)+1:]
	line.Name = cmp.Or(o.Name, line.Name, strings.TrimSuffix(base, filepath.Ext(base)))
	origin := fmt.Sprintf("Imported from %s, %s.", base, f.read.Format)
	if number > 0 && len(f.read.Routes) > 1 {
		origin += fmt.Sprintf(" This is route %d of %d.", number, len(f.read.Routes))
	}
	r, err := fitLine(line, origin)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be made into a track: %w", f.name, err)
	}
	r.Format, r.Route, r.Routes = f.read.Format, number, len(f.read.Routes)
	return r, nil
}

func (f *File) choose(o Options) (line *foreign.Line, number int, err error) {
	routes := f.read.Routes
	switch {
	case o.Via != nil && o.Route != "":
		return nil, 0, errors.New("--route and --via both choose the lap; give one")
	case o.Via != nil && f.read.Via == nil:
		return nil, 0, fmt.Errorf("it is %s, and --via is for cities", f.read.Format)
	case o.Via != nil:
		line, err = f.read.Via(o.Via)
		return line, 0, err
	case len(routes) == 0:
		return nil, 0, fmt.Errorf("it is %s, but %w", f.read.Format, cmp.Or(f.read.Lacks, errors.New("it has no lap")))
	case o.Route == "" && f.usual() == 0:
		return nil, 0, fmt.Errorf("it has %d circuits%s; choose one with --route", len(routes), f.someNames())
	case o.Route == "":
		number = f.usual()
	default:
		if number = f.find(o.Route); number < 1 || number > len(routes) {
			return nil, 0, fmt.Errorf("it has no route %q; --list shows its %s", o.Route, foreign.Count(len(routes), "route"))
		}
	}
	if line, err = routes[number-1].Line(); err != nil && len(routes) > 1 {
		err = fmt.Errorf("route %d: %w", number, err)
	}
	return line, number, err
}

func (f *File) find(route string) (number int) {
	if number, err := strconv.Atoi(route); err == nil {
		return number
	}
	for _, fits := range []func(name, start string) bool{strings.EqualFold, strings.HasPrefix, strings.Contains} {
		for i, r := range f.read.Routes {
			if fits(strings.ToLower(r.Name), strings.ToLower(route)) {
				return i + 1
			}
		}
	}
	return 0
}

func (f *File) someNames() (list string) {
	const most = 8
	for i, r := range f.read.Routes[:min(len(f.read.Routes), most)] {
		list += fmt.Sprintf(", %d %s", i+1, r.Name)
	}
	if len(f.read.Routes) > most {
		list += ", and more that --list shows"
	}
	return " (" + list[len(", "):] + ")"
}
