// Package drawing reads the laps in an SVG drawing.
//
// Start reading at [Read]. The XML becomes a tree of elements (document.go), whose styles are worked out (style.go).
// A walk of the tree (walk.go) turns each visible shape into outlines of straight steps (shapes.go and pathdata.go).
// Pieces of road are then put together (roads.go), and the closed lines that result are ranked as laps (laps.go).
//
// A position is a complex number, with x as its real part and y, which goes down the page, as its imaginary part.
//
// Only geometry is read. Clipping and masks are ignored, and a style sheet's rule applies only if its selector is made
// of tags, classes and ids. No other file is ever opened. The limits on a drawing are the constants in this file.
package drawing

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/markup"
)

// These are the limits on a drawing. Each copy that a use element makes counts towards them.
const (
	maxElements = 200_000
	maxDepth    = 200
	maxPoints   = 2_000_000
	// maxText is the most bytes that entities may add, and the most bytes of attributes that may be read.
	maxText = 64 << 20
	// maxStyleWork is the most comparisons of an element with a selector.
	maxStyleWork = 20_000_000
)

var errTooComplex = fmt.Errorf("it is too complex: the limits are %d elements, %d deep, and %d points, "+
	"counting every copy; save the circuit's path in a drawing of its own", maxElements, maxDepth, maxPoints)

// Is reports whether text is the start of an SVG drawing.
func Is(text string) bool { return markup.Root(text) == "svg" }

// Read reads a drawing, and offers each of its laps as a route. The likeliest comes first, and is the default.
func Read(text string) (*foreign.File, error) {
	doc, err := parseDocument(text)
	if err != nil {
		return nil, err
	}
	page, err := draw(doc)
	if err != nil {
		return nil, err
	}
	laps := findLaps(page)
	file := &foreign.File{Format: "an SVG drawing", WhyNoRoute: page.whyNoLap()}
	for i, lap := range laps {
		line := lap.line()
		line.Warnings = slices.Concat(line.Warnings, page.warnings())
		if len(laps) == 1 {
			line.Name = doc.title()
		}
		if i == 0 && len(laps) > 1 && laps[1].likelihood() > closeSecond*lap.likelihood() {
			line.Warnf("another of the drawing's %d closed paths is almost as likely to be the circuit; "+
				"check the preview, and choose with --route", len(laps))
		}
		route := foreign.Route{Name: lap.name, Line: func() (*foreign.Line, error) { return line, nil }}
		file.Routes = append(file.Routes, route)
		file.Default = 1
	}
	return file, nil
}

// line returns a lap as a line on the ground, with the top of the page to the north.
func (o *outline) line() *foreign.Line {
	line := &foreign.Line{Unitless: true, Notes: slices.Clone(o.notes), Warnings: o.warnings}
	for _, at := range o.points {
		at -= o.points[0]
		line.Points = append(line.Points, foreign.Point{At: foreign.Place(real(at), -imag(at))})
	}
	direction := "as a figure of eight"
	if turns := countTurns(o.points); turns > 0 {
		direction = "clockwise"
	} else if turns < 0 {
		direction = "anticlockwise"
	}
	line.Notef("the start line is where the path starts, and the path is drawn %s; --reverse goes the other way",
		direction)
	return line
}

// warnings returns what is doubtful about the whole page.
func (p *page) warnings() []string {
	if len(p.faults) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("left out %s that could not be read; the first is at %v",
		foreign.Count(len(p.faults), "shape"), p.faults[0])}
}

// whyNoLap returns the likeliest reason for a page to have no lap.
func (p *page) whyNoLap() error {
	switch {
	case len(p.faults) > 0:
		return fmt.Errorf("a shape in it cannot be read, at %w", p.faults[0])
	case p.hasPicture:
		return errors.New("it has a picture in place of a path; trace the circuit as one closed path")
	case slices.ContainsFunc(p.outlines, func(o *outline) bool { return !o.closed }):
		return errors.New("none of its lines goes all the way round; join the circuit into one closed path")
	}
	return errors.New("it has no visible closed path other than a background; draw the circuit as one")
}

// madeUpName matches the names that editors give to things that their user has not named.
var madeUpName = foreign.Pattern(`(?i)^(untitled|artboard|asset|layer|group|frame|vector|shape|svg|xmlid|g|` +
	`path|rect|rectangle|circle|ellipse|polygon|polyline|line|use)?[\s\d_-]*$`)

// givenName returns the first of some names that a person seems to have chosen, or "".
func givenName(names ...string) string {
	const maxLength = 80
	for _, name := range names {
		if len(name) <= maxLength && !madeUpName().MatchString(name) {
			return strings.Join(strings.FieldsFunc(name, isSpaceOrControl), " ")
		}
	}
	return ""
}
