// Package foreign defines what the readers of other formats return, so that the fitter need know none of them.
//
// Start reading at [File], which offers routes. Each [Route] makes a [Line] on demand: a closed centre line in metres,
// with heights, widths and notes on whatever the reader had to drop. A position on the ground is a complex number
// (see [Place]). A line cannot describe banking, a road that forks, or anything beside the road but shapes for the
// preview.
//
// The package also has what several readers need: [Bytes] for binary files, and [FromTrack] for Revs' own tracks.
package foreign

import (
	"fmt"
	"image/color"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/trackfile"
)

// File is what a reader has found in a file.
type File struct {
	// Format is a phrase, such as "a Stunts track".
	Format string
	// About is some sentences on what else the file holds, or "".
	About  string
	Routes []Route
	// Default is the number, counted from 1, of the route to take when none is chosen. It is 0 if there is no default.
	Default int
	// WhyNoRoute explains an empty Routes. It is ignored if there are any.
	WhyNoRoute error
	// Members are the files inside an archive or a disc image.
	Members []Member
	// Via makes a lap through some waypoints. It is nil unless the file is a city.
	Via func(waypoints []string) (*Line, error)
}

// Route is a lap that a file offers.
type Route struct {
	// Name may be "".
	Name string
	// Line works out the lap. A file may have hundreds of routes, so that is left until one is wanted.
	Line func() (*Line, error)
}

// Member is a file inside another.
type Member struct {
	Name, Kind string
	Data       []byte
	// Damage says why Data is incomplete, or is nil.
	Damage error
}

// Line is the centre line of a lap.
type Line struct {
	Name, Author string
	// Points begin at the start line. The last point leads back to the first.
	Points []Point
	// Slack is how many metres the line may wander without meaning to, as it does in a change of lane.
	Slack float64
	// Notes say what has been changed or dropped.
	Notes []string
	// Warnings tell of guesses that may be wrong. Each should name the flag that settles it, if there is one.
	Warnings []string
	// SizeWarning is a warning that the units may be wrong, or "". It is given only if the user has not set the size.
	SizeWarning string
	// Unitless is true for a drawing, whose positions are in no known unit. Its Slack is still in metres.
	Unitless bool
	// Credit is a sentence that the data's licence asks to be kept with it, or "".
	Credit string
	// Like is a track whose gears and race settings should be kept, or nil.
	Like *trackfile.Track
	// Scenery is drawn under the lap in a preview.
	Scenery []Shape
}

// Notef adds a note to the line.
func (l *Line) Notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// Warnf adds a warning to the line.
func (l *Line) Warnf(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

// Clone returns a copy of the line that can be changed without changing the original.
func (l *Line) Clone() *Line {
	clone := *l
	clone.Points = slices.Clone(l.Points)
	clone.Notes = slices.Clone(l.Notes)
	clone.Warnings = slices.Clone(l.Warnings)
	clone.Scenery = slices.Clone(l.Scenery)
	for i, shape := range l.Scenery {
		clone.Scenery[i].Corners = slices.Clone(shape.Corners)
	}
	return &clone
}

// Place returns a position on the ground. North is the real part and east is the imaginary part,
// so that angles go clockwise from north, as they do in track source.
func Place(east, north float64) complex128 { return complex(north, east) }

// Point is a point in the middle of a road. Its lengths are in metres.
type Point struct {
	At     complex128
	Height float64
	Width  float64 // 0 if it is not known
	Speed  float64 // the other drivers' speed in km/h, or 0 if it is not known
}

// Between returns the point that is a share of the way from p to q. That point has p's speed.
func (p Point) Between(q Point, share float64) Point {
	return Point{
		At:     p.At + (q.At-p.At)*complex(share, 0),
		Height: p.Height + (q.Height-p.Height)*share,
		Width:  p.Width + (q.Width-p.Width)*share,
		Speed:  p.Speed,
	}
}

// Length returns the length of a closed line, including the step from its last point back to its first.
func Length(points []Point) (metres float64) {
	for i, p := range points {
		metres += cmplx.Abs(points[(i+1)%len(points)].At - p.At)
	}
	return metres
}

// Shape is something for a preview to draw: either a polygon, or a label with one corner for its position.
type Shape struct {
	Colour  color.RGBA
	Corners []complex128
	Label   string
}

// Box returns the rectangle that has a and b as opposite corners.
func Box(colour color.RGBA, a, b complex128) Shape {
	return Shape{Colour: colour, Corners: []complex128{a, complex(real(a), imag(b)), b, complex(real(b), imag(a))}}
}

// Count returns a number with its noun, such as "1 jump" or "2 jumps".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
