// Package tracks holds the circuits that are built in. They are our own work.
//
// Each circuit is a file of track source in this folder, which is embedded in the program and built
// by the package design when it is needed. [Names] lists the circuits, [Source] returns the text of
// one, and [All] builds them.
//
// Best laps, saved states and baselines identify a track by a digest of its bytes. So the road and
// the settings of a released circuit must never change.
package tracks

import (
	"embed"
	"strings"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

//go:embed *.toml
var sources embed.FS

// Names returns the names of the circuits.
func Names() []string { return []string{"Pinwheel", "Larkfield", "High Tor", "Corvane"} }

// Source returns the source of a circuit, or nil if there is none of that name. The name may be in
// upper or lower case.
func Source(name string) []byte {
	file := strings.ReplaceAll(strings.ToLower(name), " ", "-") + ".toml"
	text, err := sources.ReadFile(file)
	if err != nil {
		return nil
	}
	return text
}

// All builds every circuit, in the order of [Names]. It panics only if the embedded source is
// wrong, which the tests rule out.
func All() (all []*trackfile.Track) {
	for _, name := range Names() {
		built, err := design.Build(name, Source(name), design.Options{})
		if err != nil {
			panic(err)
		}
		all = append(all, built.Track)
	}
	return all
}
