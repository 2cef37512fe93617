package design

import (
	"bytes"
	_ "embed"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/trackfile"
)

//go:embed example.toml
var example string

// Example returns the commented source of a small circuit, under a given name.
func Example(name string) []byte {
	return []byte(strings.Replace(example, `"My Circuit"`, strconv.Quote(PlainName(name)), 1))
}

// Piece is a straight, or a corner if it has an angle.
type Piece struct {
	Length   float64 // Length is in metres, along the middle of the road.
	Angle    float64 // Angle is in degrees, and is positive to the right.
	Gradient float64 // Gradient is in per cent.
	Speed    float64 // Speed is the other drivers' speed in km/h, or 0 to let the builder choose it.
}

// Circuit is a design that can be written as source.
type Circuit struct {
	Name string
	// Comments holds lines to put at the top of the file.
	Comments []string
	// Width is the road's width in metres. Heading is the first piece's direction, in degrees
	// from north. Start is the distance in metres from the start of that piece to the start line.
	Width, Heading, Start float64
	Road                  []Piece
	// Like, if it is set, is a track whose gears and race settings are written too.
	Like *trackfile.Track
	// Exact adds the tables of Like, so that the source builds that track byte for byte.
	// Like must have the plain layout.
	Exact bool
}

// Source returns the circuit as track source. Numbers are rounded, and any straight or radius that
// is below its limit is raised to it.
func (c *Circuit) Source() ([]byte, error) {
	var text bytes.Buffer
	for _, comment := range c.Comments {
		line := "# " + strings.Map(spaceIfUnprintable, comment)
		text.WriteString(strings.TrimSpace(line) + "\n")
	}
	width := tenths(c.Width)
	heading := math.Mod(math.Mod(c.Heading, 360)+360, 360)
	fmt.Fprintf(&text, "version = %d\n", version)
	fmt.Fprintf(&text, "name = %q\n", PlainName(c.Name))
	fmt.Fprintf(&text, "width = %s\n", formatNumber(width))
	fmt.Fprintf(&text, "heading = %s\n", formatNumber(heading))
	fmt.Fprintf(&text, "start = %s\n", formatNumber(tenths(c.Start)))
	text.WriteString("\nroad = [\n")
	for _, p := range c.Road {
		writePiece(&text, p, width)
	}
	text.WriteString("]\n")
	if c.Like == nil {
		return text.Bytes(), nil
	}
	writeSettings(&text, c.Like.Settings())
	if c.Exact {
		if err := writeExact(&text, c.Like); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}

func spaceIfUnprintable(c rune) rune {
	if !strconv.IsPrint(c) {
		return ' '
	}
	return c
}

// writePiece writes a line of the list "road", for a road of some width.
func writePiece(text *bytes.Buffer, p Piece, width float64) {
	if p.Angle == 0 {
		length := max(tenths(p.Length), shortestStraight)
		fmt.Fprintf(text, "  { straight = %s", formatNumber(length))
	} else {
		angle := math.Abs(p.Angle)
		// The limit is rounded up, so that the radius as written is not below it.
		tightest := math.Ceil(tightestRadius(width)*10) / 10
		radius := max(tenths(p.Length/angle*180/math.Pi), tightest)
		fmt.Fprintf(text, "  { %s = %s, radius = %s", sideOf(p.Angle), formatNumber(angle), formatNumber(radius))
	}
	if gradient := tenths(p.Gradient); gradient != 0 {
		fmt.Fprintf(text, ", gradient = %s", formatNumber(gradient))
	}
	if p.Speed != 0 {
		fmt.Fprintf(text, ", speed = %.0f", p.Speed)
	}
	text.WriteString(" },\n")
}

// writeSettings writes the [gears] and [race] tables. It leaves out class times that are not
// valid, since they could not be read back.
func writeSettings(text *bytes.Buffer, s trackfile.Settings) {
	text.WriteString("\n[gears]\n")
	fmt.Fprintf(text, "ratios = %s\n", formatList(s.GearRatios[:]))
	fmt.Fprintf(text, "powers = %s\n", formatList(s.GearPowers[:]))

	text.WriteString("\n[race]\n")
	times := []string{s.ClassTime(novice), s.ClassTime(amateur)}
	if last := s.ClassTime(professional); last != "0:00" && lapTime.MatchString(last) {
		times = append(times, last)
	}
	if lapTime.MatchString(times[novice]) && lapTime.MatchString(times[amateur]) {
		fmt.Fprintf(text, "class_times = [\"%s\"]\n", strings.Join(times, `", "`))
	}
	fmt.Fprintf(text, "base_speeds = %s\n", formatList(s.BaseSpeeds[:]))
	fmt.Fprintf(text, "timer_adjust = %d\n", s.TimerAdjust)
	fmt.Fprintf(text, "qualifying_position = %d\n", s.StartPosition)
	fmt.Fprintf(text, "car_spacing = %d\n", s.CarSpacing)
	fmt.Fprintf(text, "slowdown = %d\n", s.RaceSlowdown)
}

// formatList returns numbers as a TOML list.
func formatList[T byte | int](values []T) string {
	items := make([]string, len(values))
	for i, value := range values {
		items[i] = strconv.Itoa(int(value))
	}
	return "[" + strings.Join(items, ", ") + "]"
}
