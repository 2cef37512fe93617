package convert

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/design"
)

// Source returns source for a built track, given its road, with notes on what the source lacks.
//
// For a track of the plain layout, the source includes the exact tables, and builds the track byte for byte.
// For any other layout, the source is a design that has been fitted to the road.
func Source(name string, t *trackfile.Track, road trackfile.Road) (source []byte, notes []string, err error) {
	credit := "Made from the track " + design.PlainName(name) + "."
	r, fitErr := fitLine(foreign.FromTrack(name, t, road), credit)
	if t.Layout() != trackfile.Plain {
		if fitErr != nil {
			return nil, nil, fitErr
		}
		note := fmt.Sprintf("the design keeps within %g m of its road; its hook, signs and kerbs are replaced by ours",
			r.Deviation)
		return r.Source, append([]string{note}, r.Notes...), nil
	}

	var circuit design.Circuit
	if fitErr == nil {
		circuit = r.circuit
	} else {
		circuit = design.Circuit{Name: name, Like: t, Width: design.MaxWidth}
		reason := strings.TrimSpace(fitErr.Error())
		notes = []string{"only its exact tables are given, since no design fits it: " + reason}
	}
	circuit.Exact = true
	source, err = circuit.Source()
	return source, notes, err
}
