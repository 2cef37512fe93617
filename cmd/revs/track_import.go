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

	"github.com/spf13/cobra"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/trackfile/convert"
)

type importOptions struct {
	outputFlags
	convert.Options
	preview, extract string
	columns          string
	list             bool
}

func (a *app) importCommand() *cobra.Command {
	var o importOptions
	cmd := &cobra.Command{
		Use:   "import FILE [-o FILE]",
		Short: "Make a track from a real circuit or another game's",
		Long: `Make a track from a map (GeoJSON, Overpass JSON, OSM, KML, KMZ), a log or a centre
line (GPX, CSV, VBO, NMEA), a drawing (SVG), a Stunts track or replay, a Papyrus
track, a Grand Theft Auto city, or a Commodore 64 tape or disc of Revs+.
The format is recognised by content. "revs play FILE" does it all in one step.`,
		Example: `  revs track import monza.csv -o monza.toml --preview monza.png
  revs track import spa.svg --length 7.004km --reverse
  revs track import DEFAULT.TRK --list
  revs track import DEFAULT.TRK --route 2 -o stunts.bin
  revs track import NYC.CMP --via 105,119 --via Park --via 30,40
  revs track import game.d64 --extract files`,
		Args: arguments(cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := o.check(); err != nil {
				return usageError(cmd, err)
			}
			return a.importFile(o, args[0])
		},
	}
	o.register(cmd,
		"write source to `FILE`, or a built track if it ends in .bin (default: the circuit's name, ending in .toml)")
	flags := cmd.Flags()
	flags.BoolVar(&o.list, "list", false, "list the file's routes, and the files in a Commodore 64 image")
	flags.StringVar(&o.Route, "route", "", "take the route with this `NUMBER` or name")
	flags.StringArrayVar(&o.Via, "via", nil,
		"in a city, go through `PLACE`: X,Y in blocks, or an area's name (repeatable)")
	flags.StringVar(&o.Name, "name", "", "call the track `NAME`")
	flags.Var((*scaleFlag)(&o.Scale), "scale", "multiply the lap's size by `N`, such as 0.3048 for a file in feet")
	flags.Var((*lengthFlag)(&o.Length), "length",
		"make the lap `LENGTH` long: metres, or with a unit, as in 5.8km or 3.6mi")
	flags.BoolVar(&o.Reverse, "reverse", false, "go the other way round, from the same start line")
	flags.StringVar(&o.columns, "columns", "",
		"name the columns of a CSV file in order, in a `LIST` such as lon,lat,-,height")
	flags.StringVar(&o.preview, "preview", "",
		"draw the original under the result in `FILE`, which ends in .svg or .png")
	flags.StringVar(&o.extract, "extract", "", "write the files of a Commodore 64 image into `FOLDER`")
	a.jsonFlag(cmd)
	return cmd
}

func (o *importOptions) check() error {
	if err := checkMapPath(o.preview); err != nil {
		return err
	}
	makesNoTrack := o.list || o.extract != ""
	describesTrack := cmp.Or(o.path, o.preview, o.Route, o.Name, strings.Join(o.Via, "")) != ""
	changesLap := o.Scale != 0 || o.Length != 0 || o.Reverse
	if makesNoTrack && (describesTrack || changesLap) {
		return errors.New("--list and --extract make no track, so they take none of the other flags")
	}
	return nil
}

// severalPlaces matches two or more places in one argument, such as "105,119 30,40".
var severalPlaces = regexp.MustCompile(`^\s*\d+,\d+(,\d)?([\s;:/]+\d+,\d+(,\d)?)+\s*$`)

// splitPlaces returns the places that the --via flags name. A single flag may list several.
func splitPlaces(via []string) []string {
	if len(via) != 1 || !severalPlaces.MatchString(via[0]) {
		return via
	}
	isSeparator := func(c rune) bool { return c != ',' && (c < '0' || c > '9') }
	return strings.FieldsFunc(via[0], isSeparator)
}

func (a *app) importFile(o importOptions, path string) error {
	file, err := library.OpenForeign(path, o.columns)
	switch {
	case err != nil:
		return err
	case o.extract != "":
		return a.extract(path, file.List(), o.extract, o.force)
	case o.list:
		return a.listForeign(path, file.List())
	}
	o.Via = splitPlaces(o.Via)
	result, err := file.Import(o.Options)
	if err != nil {
		return err
	}
	files, err := o.files(result)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(files, func(f namedData) bool { return sameFile(f.path, path) }) {
		return fmt.Errorf("%s is the file being imported; write to another", path)
	}
	paths, err := writeAll(files, o.force)
	if err != nil {
		return err
	}
	for _, warning := range result.Warnings {
		a.warn(path + ": " + warning)
	}
	if a.json {
		return printJSON(a, importResult{Result: result, Files: paths})
	}
	a.printf("%s", launch.ImportReport(result))
	return a.wrote(result.Name, paths...)
}

type importResult struct {
	*convert.Result
	Files []string `json:"files"`
}

// files returns what an import is to write: the track as source or a binary, and any preview.
func (o *importOptions) files(result *convert.Result) ([]namedData, error) {
	track := namedData{path: cmp.Or(o.path, sourceName(result.Name)), data: result.Source}
	if extension(track.path) == binaryExtension {
		track.data = result.Built.Track.Bytes()
	}
	if o.preview == "" {
		return []namedData{track}, nil
	}
	m, err := result.Preview()
	if err != nil {
		return nil, err
	}
	picture, err := encodeMap(m, o.preview)
	if err != nil {
		return nil, err
	}
	return []namedData{track, {path: o.preview, data: picture}}, nil
}

// listForeign prints a foreign file's routes, and any files that it holds.
func (a *app) listForeign(path string, listing convert.Listing) error {
	if a.json {
		return printJSON(a, listing)
	}
	heading := fmt.Sprintf("%s is %s, with %s. %s",
		path, listing.Format, words.Count(len(listing.Routes), "route"), listing.About)
	a.printf("%s\n", strings.TrimSpace(heading))
	var routes [][]string
	for _, r := range listing.Routes {
		mark := ""
		if r.Default {
			mark = "default"
		}
		length := fmt.Sprintf("%.2f km", r.Kilometres)
		remarks := strings.Join(slices.Concat(r.Warnings, r.Notes), "; ")
		routes = append(routes, []string{mark, strconv.Itoa(r.Number), r.Name, length, remarks})
	}
	a.printTable(routes)
	if len(listing.Members) == 0 {
		return nil
	}
	var members [][]string
	for _, m := range listing.Members {
		members = append(members, []string{"", m.Name, m.Kind, words.Count(m.Size, "byte"), m.Damage})
	}
	a.printf("Files\n")
	a.printTable(members)
	return nil
}

// extract writes the whole files of a tape or disc into a folder, and then reports any damaged ones.
func (a *app) extract(path string, listing convert.Listing, folder string, force bool) error {
	members, damage := library.ExtractFiles(path, listing)
	if len(members) == 0 {
		return cmp.Or(damage, fmt.Errorf("%s is %s, with no files in it", path, listing.Format))
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var files []namedData
	for _, m := range members {
		files = append(files, namedData{path: filepath.Join(folder, m.Name), data: m.Data})
	}
	paths, err := writeAll(files, force)
	if err != nil {
		return errors.Join(damage, err)
	}
	if !a.json {
		paths = []string{folder} // A person does not need every name.
	}
	return errors.Join(damage, a.wrote(words.Count(len(files), "file"), paths...))
}
