// Package tracks holds the circuits that are built in, as source. They are our own work.
package tracks

import (
	"embed"
	"strings"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/design"
)

//go:embed *.toml
var sources embed.FS

// Names names the circuits.
func Names() []string { return []string{"Pinwheel", "Larkfield", "High Tor", "Corvane"} }

// Source gives a circuit's source, or nil if there is none of that name.
func Source(name string) []byte {
	text, _ := sources.ReadFile(strings.ReplaceAll(strings.ToLower(name), " ", "-") + ".toml")
	return text
}

// All builds every circuit. It panics only if the embedded source is wrong, which the tests rule out.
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
