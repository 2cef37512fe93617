package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/convert"
)

type importOptions struct {
	outputFlags
	convert.Options
	preview, extract string
	list             bool
}

func (a *app) importCommand() *cobra.Command {
	var o importOptions
	cmd := &cobra.Command{
		Use:   "import FILE [-o FILE]",
		Short: "Make a track from a real circuit or another game's",
		Long: `Make a track from a real circuit (CSV, GeoJSON, GPX), a Stunts track or replay, a
Papyrus track, a Grand Theft Auto city, or a Commodore 64 tape or disc of Revs+.
The format is recognised by content. "revs play FILE" does it all in one step.`,
		Example: `  revs track import monza.csv -o monza.toml --preview monza.png
  revs track import DEFAULT.TRK --list
  revs track import DEFAULT.TRK --route 2 -o stunts.bin
  revs track import NYC.CMP --via 105,119 --via Park --via 30,40
  revs track import game.d64 --extract files`,
		Args: arguments(cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := (&outputFlags{path: o.preview}).checkMap(); err != nil {
				return usageError(cmd, err)
			} else if (o.list || o.extract != "") && cmp.Or(o.path, o.preview, o.Route, o.Name, strings.Join(o.Via, "")) != "" {
				return usageError(cmd, errors.New("--list and --extract make no track, so they take none of the other flags"))
			}
			return a.importFile(o, args[0])
		},
	}
	o.register(cmd, "write source to `FILE`, or a built track if it ends in .bin (default: the circuit's name, ending in .toml)")
	flags := cmd.Flags()
	flags.BoolVar(&o.list, "list", false, "list the file's routes, and the files in a Commodore 64 image")
	flags.StringVar(&o.Route, "route", "", "take the route with this `NUMBER` or name")
	flags.StringArrayVar(&o.Via, "via", nil, "in a city, go through `PLACE`: X,Y in blocks, or an area's name (repeatable)")
	flags.StringVar(&o.Name, "name", "", "call the track `NAME`")
	flags.StringVar(&o.preview, "preview", "", "draw the original under the result in `FILE`, which ends in .svg or .png")
	flags.StringVar(&o.extract, "extract", "", "write the files of a Commodore 64 image into `FOLDER`")
	a.jsonFlag(cmd)
	return cmd
}

// openForeign opens a file, or the one file that can be imported from an archive.
func openForeign(path string) (*convert.File, error) {
	data, err := media.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var found library.Found
	if !convert.Recognise(data) && found.SearchData(path, data) == nil {
		switch {
		case len(found.Importable) == 1:
			path, data = found.Importable[0].Path(), found.Importable[0].Data
		case len(found.Tracks)+len(found.BuildFailures) > 0:
			return nil, fmt.Errorf(`%s has a Revs track already; "revs track source" turns one into source`, path)
		case len(found.Importable) > 1:
			return nil, fmt.Errorf("%s holds several files that could be imported; unpack it, and name one", path)
		}
	}
	return convert.Open(path, data)
}

// severalPlaces is a list of waypoints given in one argument.
var severalPlaces = regexp.MustCompile(`^\s*\d+,\d+(,\d)?([\s;:/]+\d+,\d+(,\d)?)+\s*$`)

func (a *app) importFile(o importOptions, path string) error {
	file, err := openForeign(path)
	switch {
	case err != nil:
		return err
	case o.extract != "":
		return a.extract(path, file.List(), o.extract, o.force)
	case o.list:
		return a.listForeign(path, file.List())
	}
	if len(o.Via) == 1 && severalPlaces.MatchString(o.Via[0]) {
		o.Via = strings.FieldsFunc(o.Via[0], func(c rune) bool { return c != ',' && (c < '0' || c > '9') })
	}
	r, err := file.Import(o.Options)
	if err != nil {
		return err
	}
	o.path = cmp.Or(o.path, sourceName(r.Name))
	files := []namedData{{o.path, r.Source}}
	if o.extension() == ".bin" {
		files[0].data = r.Built.Track.Bytes()
	}
	if o.preview != "" {
		m, err := r.Preview()
		if err != nil {
			return err
		}
		picture, err := (&outputFlags{path: o.preview}).render(m)
		if err != nil {
			return err
		}
		files = append(files, namedData{o.preview, picture})
	}
	if slices.ContainsFunc(files, func(f namedData) bool { return sameFile(f.path, path) }) {
		return fmt.Errorf("%s is the file being imported; write to another", path)
	}
	paths, err := writeAll(files, o.force)
	if err != nil {
		return err
	} else if a.json {
		return printJSON(a, struct {
			*convert.Result
			Files []string `json:"files"`
		}{r, paths})
	}
	a.printf("%s", launch.ImportReport(r))
	return a.wrote(r.Name, paths...)
}

func (a *app) listForeign(path string, l convert.Listing) error {
	if a.json {
		return printJSON(a, l)
	}
	a.printf("%s\n", strings.TrimSpace(fmt.Sprintf("%s is %s, with %s. %s", path, l.Format, words.Count(len(l.Routes), "route"), l.About)))
	var routes, members [][]string
	for _, r := range l.Routes {
		mark := ""
		if r.Default {
			mark = "default"
		}
		routes = append(routes, []string{mark, strconv.Itoa(r.Number), r.Name, fmt.Sprintf("%.2f km", r.Kilometres), strings.Join(r.Notes, "; ")})
	}
	for _, m := range l.Members {
		members = append(members, []string{"", m.Name, m.Kind, words.Count(m.Size, "byte"), m.Damage})
	}
	if a.printTable(routes); members != nil {
		a.printf("Files\n")
		a.printTable(members)
	}
	return nil
}

// extract writes every whole file, under a name that is safe and its own.
func (a *app) extract(path string, l convert.Listing, folder string, force bool) error {
	var files []namedData
	var damage []error
	taken := map[string]bool{}
	for _, m := range l.Members {
		if m.Damage != "" {
			damage = append(damage, fmt.Errorf("%s: %s was not extracted: %s", path, m.Name, m.Damage))
			continue
		}
		name := library.FileName(m.Name)
		for n := 2; taken[strings.ToLower(name+"."+m.Kind)]; n++ {
			name = fmt.Sprintf("%s %d", library.FileName(m.Name), n)
		}
		taken[strings.ToLower(name+"."+m.Kind)] = true
		files = append(files, namedData{filepath.Join(folder, name+"."+m.Kind), m.Data})
	}
	if files == nil {
		return cmp.Or(errors.Join(damage...), fmt.Errorf("%s is %s, with no files in it", path, l.Format))
	} else if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	paths, err := writeAll(files, force)
	if err == nil && !a.json {
		paths = []string{folder}
	}
	if err == nil {
		err = a.wrote(words.Count(len(files), "file"), paths...)
	}
	return errors.Join(append(damage, err)...)
}
