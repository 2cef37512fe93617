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

// Example gives commented source that builds a circuit with a name.
func Example(name string) []byte {
	return []byte(strings.Replace(example, `"My Circuit"`, strconv.Quote(PlainName(name)), 1))
}

// Piece is a straight, or a corner if it has an angle.
type Piece struct {
	Length   float64 // along the middle of the road, in metres
	Angle    float64 // in degrees; right is positive
	Gradient float64 // in per cent
	Speed    float64 // the other drivers', in km/h; 0 has it worked out
}

// Circuit is a design that is to be written as source.
type Circuit struct {
	Name string
	// Comments go at the top of the file.
	Comments []string
	// Width and Start are in metres, and Heading in degrees from north.
	Width, Heading, Start float64
	Road                  []Piece
	// Like, if set, is a track whose gears and race settings are to be written.
	Like *trackfile.Track
	// Exact asks for Like's tables too, so that the source builds it byte for
	// byte. It must have the plain layout.
	Exact bool
}

func list[T byte | int](values []T) string {
	return "[" + strings.Join(strings.Fields(strings.Trim(fmt.Sprint(values), "[]")), ", ") + "]"
}

func tenths(x float64) float64 { return math.Round(x*10)/10 + 0 }

// Source writes a circuit.
func (c *Circuit) Source() ([]byte, error) {
	var text bytes.Buffer
	for _, comment := range c.Comments {
		text.WriteString(strings.TrimSpace("# "+strings.Map(printable, comment)) + "\n")
	}
	width := tenths(c.Width)
	fmt.Fprintf(&text, "version = %d\nname = %q\nwidth = %s\nheading = %s\nstart = %s\n\nroad = [\n",
		version, PlainName(c.Name), figure(width), figure(math.Mod(math.Mod(c.Heading, 360)+360, 360)), figure(tenths(c.Start)))
	for _, p := range c.Road {
		if p.Angle == 0 {
			fmt.Fprintf(&text, "  { straight = %s", figure(max(tenths(p.Length), shortestStraight)))
		} else {
			radius := max(tenths(p.Length/math.Abs(p.Angle)*180/math.Pi), math.Ceil((MinInsideRadius+width/2)*10)/10)
			fmt.Fprintf(&text, "  { %s = %s, radius = %s", sideOf(p.Angle), figure(math.Abs(p.Angle)), figure(radius))
		}
		if gradient := tenths(p.Gradient); gradient != 0 {
			fmt.Fprintf(&text, ", gradient = %s", figure(gradient))
		}
		if p.Speed != 0 {
			fmt.Fprintf(&text, ", speed = %.0f", p.Speed)
		}
		text.WriteString(" },\n")
	}
	text.WriteString("]\n")
	if c.Like != nil {
		writeSettings(&text, c.Like.Settings())
	}
	if c.Like != nil && c.Exact {
		if err := writeExact(&text, c.Like); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}

func printable(c rune) rune {
	if !strconv.IsPrint(c) {
		return ' '
	}
	return c
}

func writeSettings(text *bytes.Buffer, s trackfile.Settings) {
	fmt.Fprintf(text, "\n[gears]\nratios = %s\npowers = %s\n\n[race]\n", list(s.GearRatios[:]), list(s.GearPowers[:]))
	times := []string{s.ClassTime(0), s.ClassTime(1)}
	if last := s.ClassTime(2); last != "0:00" && lapTime.MatchString(last) {
		times = append(times, last)
	}
	if lapTime.MatchString(times[0]) && lapTime.MatchString(times[1]) {
		fmt.Fprintf(text, "class_times = [\"%s\"]\n", strings.Join(times, `", "`))
	}
	fmt.Fprintf(text, "base_speeds = %s\ntimer_adjust = %d\nqualifying_position = %d\ncar_spacing = %d\nslowdown = %d\n",
		list(s.BaseSpeeds[:]), s.TimerAdjust, s.StartPosition, s.CarSpacing, s.RaceSlowdown)
}
