package design

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile"
)

// These are the limits on a circuit. The gradient is in per cent, and the rest are in metres.
const (
	// MinWidth and MaxWidth bound the road's width.
	MinWidth = 8.0
	MaxWidth = 16.0
	// MinInsideRadius is the smallest radius that the verge on the inside of a corner may have.
	MinInsideRadius = 10.0
	// MaxGradient is the steepest slope, up or down.
	MaxGradient = 10.0
	// MinLap and MaxLap bound the length of the right verge. The engine hangs on a shorter lap.
	MinLap = 1350.0
	MaxLap = 15000.0
	// MaxSpan is the greatest extent of a circuit from east to west, and from north to south.
	MaxSpan = 2500.0
	// MaxClimb is the greatest height from the lowest point of a circuit to the highest.
	MaxClimb = 250.0

	defaultWidth     = 13.5
	shortestStraight = 5.0
)

// longestName is the number of characters that fit in the game's menus.
const longestName = 26

// piece is a straight or a corner, either as the author gave it or as it has been adjusted.
type piece struct {
	*pieceEntry
	path     string  // path says where the piece is in the source.
	length   float64 // length is in metres, along the middle of the road.
	angle    float64 // angle is in radians, and is positive to the right.
	gradient float64 // gradient is in per cent.
}

func (p piece) isStraight() bool { return p.angle == 0 }

// radius returns the radius of a corner, to the middle of the road.
func (p piece) radius() float64 { return p.length / math.Abs(p.angle) }

// lastKey returns the last part of a path, such as "radius" for "road.3.radius".
func lastKey(path string) string { return path[strings.LastIndex(path, ".")+1:] }

// checkRange reports whether a number is absent or within a range, and records a fault if not.
func (s *source) checkRange(path string, value *float64, low, high float64, unit string) bool {
	const slack = 1e-9
	if value == nil || (*value >= low-slack && *value <= high+slack) {
		return true
	}
	cure := fmt.Sprintf("use from %s to %s %s", formatNumber(low), formatNumber(high), unit)
	s.fail(path, fmt.Sprintf("%s is %.6g", lastKey(path), *value), strings.TrimSpace(cure))
	return false
}

// checkChoice records a fault unless a word is absent or is one of the choices.
func (s *source) checkChoice(path, word string, choices ...string) {
	if word != "" && !slices.Contains(choices, word) {
		s.fail(path, lastKey(path)+" is "+textfile.Quote(word), `use "`+strings.Join(choices, `", "`)+`"`)
	}
}

// width returns the width of the road, in metres.
func (s *source) width() float64 { return valueOr(s.Width, defaultWidth) }

// tightestRadius returns the smallest radius that a corner may have, to the middle of a road of
// some width.
func tightestRadius(width float64) float64 { return MinInsideRadius + width/2 }

// readRoad checks every setting that decides the road, and returns the road's pieces.
func (s *source) readRoad() (pieces []piece) {
	if !s.checkRange("width", s.Width, MinWidth, MaxWidth, "m") {
		// The narrowest road is assumed, so that a bad width does not make the radii wrong too.
		s.Width = new(MinWidth)
	}
	s.checkRange("heading", &s.Heading, -360, 360, "degrees")
	s.checkRange("start", s.Start, 0, MaxLap, "m")
	s.checkChoice("layout", s.Layout, "auto", string(trackfile.Plain), string(trackfile.GeneratedLayout))
	switch {
	case len(s.Road) == 0:
		s.fail("road", "there is no road",
			`add road = [ { straight = 400 }, { right = 90, radius = 60 }, ... ]; "revs track new" writes an example`)
	case len(s.Road) > trackfile.MaxPieces:
		s.fail(fmt.Sprint("road.", trackfile.MaxPieces),
			fmt.Sprintf("the road has %d pieces, and there is room for %d", len(s.Road), trackfile.MaxPieces),
			"join pieces that are alike")
		return nil
	}
	for i := range s.Road {
		pieces = append(pieces, s.readPiece(fmt.Sprint("road.", i), &s.Road[i]))
	}
	return pieces
}

// readPiece checks an entry of the road, and returns it as a piece.
func (s *source) readPiece(path string, e *pieceEntry) piece {
	const (
		longestStraight   = MaxSpan * math.Sqrt2
		smallestAngle     = 0.1
		widestRadius      = 1e6
		slowest, fastest  = 30, 250
		mostSectionsDrawn = 5
	)
	p := piece{pieceEntry: e, path: path, gradient: e.Gradient}
	switch {
	case countGiven(e.Straight, e.Left, e.Right) != 1:
		s.fail(path, "a piece is one of straight, left and right",
			"write { straight = 400 }, or { left = 90, radius = 60 }")
	case e.Straight != nil && e.Radius != nil:
		s.fail(path+".radius", "a straight has no radius", "remove it, or make this a corner with left or right")
	case e.Straight != nil:
		s.checkRange(path+".straight", e.Straight, shortestStraight, longestStraight, "m")
		p.length = *e.Straight
	case e.Radius == nil:
		s.fail(path, "this corner has no radius",
			"add one in metres: 25 is a hairpin, 60 a medium corner and 150 a fast one")
	default:
		s.checkRange(path+".left", e.Left, smallestAngle, 360, "degrees")
		s.checkRange(path+".right", e.Right, smallestAngle, 360, "degrees")
		s.checkRange(path+".radius", e.Radius, tightestRadius(s.width()), widestRadius, "m, on a road of this width")
		p.angle = radians(valueOr(e.Right, 0) - valueOr(e.Left, 0))
		p.length = math.Abs(p.angle) * *e.Radius
	}
	s.checkRange(path+".gradient", &e.Gradient, -MaxGradient, MaxGradient, "per cent")
	s.checkRange(path+".speed", e.Speed, slowest, fastest, "km/h")
	if e.View != nil {
		s.checkRange(path+".view", new(float64(*e.View)), 0, mostSectionsDrawn, "sections")
	}
	s.checkChoice(path+".kerbs", e.Kerbs, "none", "left", "right", "both")
	s.checkChoice(path+".markers", e.Markers, "none", "left", "right", "both")
	s.checkChoice(path+".line", e.Line, "left", "right", "middle")
	return p
}

// countGiven returns how many of some optional settings are present.
func countGiven(settings ...*float64) (count int) {
	for _, setting := range settings {
		if setting != nil {
			count++
		}
	}
	return count
}

// PlainName returns a name in a form that a track can have: ASCII, and short enough for the game's
// menus. It returns "Circuit" if nothing is left of the name.
func PlainName(name string) string {
	words := strings.Fields(toASCII(name, ' '))
	name = strings.Join(words, " ")
	name = strings.TrimSpace(name[:min(len(name), longestName)])
	return cmp.Or(name, "Circuit")
}

// lookalikes replaces the characters that have an ASCII form but no accent to drop.
var lookalikes = strings.NewReplacer("ß", "ss", "ø", "o", "Ø", "O", "’", "'", "–", "-")

// toASCII drops accents, and puts a substitute for any other character that the BBC Micro cannot show.
func toASCII(text string, substitute rune) string {
	// Decomposing the text makes each accent a character of its own.
	decomposed := norm.NFD.String(lookalikes.Replace(text))
	return strings.Map(func(c rune) rune {
		switch {
		case unicode.Is(unicode.Mn, c):
			return -1
		case c < ' ' || c > '~':
			return substitute
		}
		return c
	}, decomposed)
}

// readName checks the track's name, and returns it in ASCII.
func (s *source) readName() string {
	const unshowable = '\x00'
	name := strings.TrimSpace(toASCII(s.Name, unshowable))
	switch {
	case name == "":
		s.fail("name", "the track has no name", `add name = "My Circuit" near the top`)
	case strings.ContainsRune(name, unshowable):
		s.fail("name", "the name has a character that the BBC Micro does not",
			"use Latin letters, digits and punctuation")
	case len(name) > longestName:
		s.fail("name", fmt.Sprintf("the name has %d characters", len(name)), fmt.Sprintf("use at most %d", longestName))
	}
	return name
}
