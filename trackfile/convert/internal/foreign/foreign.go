// Package foreign is what every reader of another format gives: laps, each a
// centre line in metres.
package foreign

import (
	"encoding/binary"
	"fmt"
	"image/color"
	"math/cmplx"
	"strings"

	"github.com/revs-emu/revs/trackfile"
)

// Place gives a place from above. North is real and east imaginary, so that
// angles go clockwise from north, as they do in track source.
func Place(east, north float64) complex128 { return complex(north, east) }

// Point is on the middle of a road.
type Point struct {
	At     complex128
	Height float64
	Width  float64 // 0 if it is not known
	Speed  float64 // the other drivers', in km/h; 0 if it is not known
}

// Between gives a point on the way to another.
func (p Point) Between(q Point, share float64) Point {
	return Point{p.At + (q.At-p.At)*complex(share, 0), p.Height + (q.Height-p.Height)*share, p.Width + (q.Width-p.Width)*share, p.Speed}
}

// Line is a lap. It starts at the start line, and its last point leads to its first.
type Line struct {
	Name, Author string
	Points       []Point
	// Slack is the metres of wander that mean nothing, such as changes of lane.
	Slack float64
	// Notes say what has been changed or dropped.
	Notes []string
	// Like has gears and race settings to keep, or is nil.
	Like    *trackfile.Track
	Scenery []Shape
}

// Notef adds a note.
func (l *Line) Notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// Length is that of a closed line.
func Length(points []Point) (metres float64) {
	for i, p := range points {
		metres += cmplx.Abs(points[(i+1)%len(points)].At - p.At)
	}
	return metres
}

// Shape is something for a preview to draw: a polygon, or a label at its one corner.
type Shape struct {
	Colour  color.RGBA
	Corners []complex128
	Label   string
}

// Box gives a rectangle from two opposite corners.
func Box(colour color.RGBA, a, b complex128) Shape {
	return Shape{Colour: colour, Corners: []complex128{a, complex(real(a), imag(b)), b, complex(real(b), imag(a))}}
}

// Route is a lap that a file offers.
type Route struct {
	Name string // may be ""
	Line func() (*Line, error)
}

// Member is a file inside another.
type Member struct {
	Name, Kind string
	Data       []byte
	Damage     error
}

// File is what a reader has found.
type File struct {
	Format string
	// About says what else is in it.
	About  string
	Routes []Route
	// Default is the route that needs no choosing, counted from 1, or else 0.
	Default int
	// Lacks says why there is no route.
	Lacks   error
	Members []Member
	// Via makes a lap through some waypoints. It is nil but for a city.
	Via func(waypoints []string) (*Line, error)
}

// Errorf gives an error at an offset.
func Errorf(offset int, format string, args ...any) error {
	return fmt.Errorf("at byte %d: %w", offset, fmt.Errorf(format, args...))
}

// Bytes is a binary file of little-endian numbers. Read only what [Bytes.Need] has allowed.
type Bytes []byte

// Need makes sure that some bytes are there.
func (b Bytes) Need(at, size int, what string) error {
	if at < 0 || size < 0 || at > len(b) || size > len(b)-at {
		return Errorf(at, "%s should take %d bytes, but the file ends at byte %d; it may have been cut short", what, size, len(b))
	}
	return nil
}

// U16 reads an unsigned number.
func (b Bytes) U16(at int) int { return int(binary.LittleEndian.Uint16(b[at:])) }

// I32 reads a signed number. A size or position that needs the top bit is absurd anyway.
func (b Bytes) I32(at int) int { return int(int32(binary.LittleEndian.Uint32(b[at:]))) }

// Name reads a name that is padded, or ends at a zero.
func (b Bytes) Name(at, size int) string {
	var name []byte
	for _, c := range b[at : at+size] {
		if c == 0 || c == 0xA0 || c == 0xFF {
			break
		} else if c < ' ' || c > '~' {
			c = '?'
		}
		name = append(name, c)
	}
	return strings.TrimSpace(string(name))
}

// Count gives "1 jump" or "2 jumps".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
