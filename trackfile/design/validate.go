package design

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile"
)

// The limits on a circuit, in metres and per cent.
const (
	// MinWidth and MaxWidth bound the road's width.
	MinWidth = 8.0
	MaxWidth = 16.0
	// MinInsideRadius is the tightest that the verge on the inside of a corner may be.
	MinInsideRadius = 10.0
	// MaxGradient is the steepest slope, up or down.
	MaxGradient = 10.0
	// MinLap and MaxLap bound the length of the right verge. The engine hangs on a shorter lap.
	MinLap = 1350.0
	MaxLap = 15000.0
	// MaxSpan is the most from east to west, and from north to south.
	MaxSpan = 2500.0
	// MaxClimb is the most from the lowest point to the highest.
	MaxClimb = 250.0

	usualWidth       = 13.5
	shortestStraight = 5.0
	longestName      = 26
)

// piece is a straight or a corner, as the author gave it or as it has been adjusted.
type piece struct {
	*pieceEntry
	path     string
	length   float64 // along the middle of the road, in metres
	angle    float64 // in radians; right is positive
	gradient float64 // in per cent
}

func (p piece) radius() float64 { return p.length / math.Abs(p.angle) }

func figure(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100+0, 'f', -1, 64) }

// within checks a number, which may be absent.
func (s *source) within(path string, value *float64, low, high float64, unit string) bool {
	const slack = 1e-9
	if value == nil || *value >= low-slack && *value <= high+slack {
		return true
	}
	key := path[strings.LastIndex(path, ".")+1:]
	s.fail(path, fmt.Sprintf("%s is %.6g", key, *value), strings.TrimSpace(fmt.Sprintf("use from %s to %s %s", figure(low), figure(high), unit)))
	return false
}

func (s *source) oneOf(path, word string, choices ...string) {
	if word != "" && !slices.Contains(choices, word) {
		key := path[strings.LastIndex(path, ".")+1:]
		s.fail(path, key+" is "+textfile.Quote(word), `use "`+strings.Join(choices, `", "`)+`"`)
	}
}

func or[T int | float64](value *T, usual T) T {
	if value == nil {
		return usual
	}
	return *value
}

func (s *source) width() float64 { return or(s.Width, usualWidth) }

// readRoad checks all that decides the road, and gives its pieces.
func (s *source) readRoad() (pieces []piece) {
	if !s.within("width", s.Width, MinWidth, MaxWidth, "m") {
		s.Width = new(MinWidth) // so that no radius is blamed for it
	}
	s.within("heading", &s.Heading, -360, 360, "degrees")
	s.within("start", s.Start, 0, MaxLap, "m")
	s.oneOf("layout", s.Layout, "auto", string(trackfile.Plain), string(trackfile.GeneratedLayout))
	switch {
	case len(s.Road) == 0:
		s.fail("road", "there is no road", `add road = [ { straight = 400 }, { right = 90, radius = 60 }, ... ]; "revs track new" writes an example`)
	case len(s.Road) > trackfile.MaxPieces:
		s.fail(fmt.Sprint("road.", trackfile.MaxPieces), fmt.Sprintf("the road has %d pieces, and there is room for %d", len(s.Road), trackfile.MaxPieces),
			"join pieces that are alike")
		return nil
	}
	for i := range s.Road {
		pieces = append(pieces, s.readPiece(fmt.Sprint("road.", i), &s.Road[i]))
	}
	return pieces
}

func (s *source) readPiece(path string, e *pieceEntry) piece {
	const gentlest, widest, mostView = 0.1, 1e6, 5
	p := piece{pieceEntry: e, path: path, gradient: e.Gradient}
	kinds := len(slices.DeleteFunc([]*float64{e.Straight, e.Left, e.Right}, func(value *float64) bool { return value == nil }))
	switch {
	case kinds != 1:
		s.fail(path, "a piece is one of straight, left and right", "write { straight = 400 }, or { left = 90, radius = 60 }")
	case e.Straight != nil && e.Radius != nil:
		s.fail(path+".radius", "a straight has no radius", "remove it, or make this a corner with left or right")
	case e.Straight != nil:
		s.within(path+".straight", e.Straight, shortestStraight, MaxSpan*math.Sqrt2, "m")
		p.length = *e.Straight
	case e.Radius == nil:
		s.fail(path, "this corner has no radius", "add one in metres: 25 is a hairpin, 60 a medium corner and 150 a fast one")
	default:
		s.within(path+".left", e.Left, gentlest, 360, "degrees")
		s.within(path+".right", e.Right, gentlest, 360, "degrees")
		s.within(path+".radius", e.Radius, MinInsideRadius+s.width()/2, widest, "m, on a road of this width")
		p.angle = (or(e.Right, 0) - or(e.Left, 0)) * math.Pi / 180
		p.length = math.Abs(p.angle) * *e.Radius
	}
	s.within(path+".gradient", &e.Gradient, -MaxGradient, MaxGradient, "per cent")
	s.within(path+".speed", e.Speed, 30, 250, "km/h")
	if e.View != nil {
		s.within(path+".view", new(float64(*e.View)), 0, mostView, "sections")
	}
	s.oneOf(path+".kerbs", e.Kerbs, "none", "left", "right", "both")
	s.oneOf(path+".markers", e.Markers, "none", "left", "right", "both")
	s.oneOf(path+".line", e.Line, "left", "right", "middle")
	return p
}

// PlainName gives a name as a track can have it: in ASCII, and short enough for the game's menus.
func PlainName(name string) string {
	name = strings.Join(strings.Fields(toASCII(name, ' ')), " ")
	return cmp.Or(strings.TrimSpace(name[:min(len(name), longestName)]), "Circuit")
}

// toASCII drops accents, and replaces whatever else the BBC Micro cannot show.
func toASCII(text string, other rune) string {
	return strings.Map(func(c rune) rune {
		if unicode.Is(unicode.Mn, c) {
			return -1
		} else if c < ' ' || c > '~' {
			return other
		}
		return c
	}, norm.NFD.String(strings.NewReplacer("ß", "ss", "ø", "o", "Ø", "O", "’", "'", "–", "-").Replace(text)))
}

func (s *source) readName() string {
	name := strings.TrimSpace(toASCII(s.Name, 0))
	switch {
	case name == "":
		s.fail("name", "the track has no name", `add name = "My Circuit" near the top`)
	case strings.Contains(name, "\x00"):
		s.fail("name", "the name has a character that the BBC Micro does not", "use Latin letters, digits and punctuation")
	case len(name) > longestName:
		s.fail("name", fmt.Sprintf("the name has %d characters", len(name)), fmt.Sprintf("use at most %d", longestName))
	}
	return name
}

var lapTime = regexp.MustCompile(`^(\d{1,2}):([0-5]\d)$`)

// readSettings puts whichever settings the source gives over some others.
func (s *source) readSettings(into *trackfile.Settings) {
	one := func(path string, value *int, to *byte) {
		if value != nil && s.within(path, new(float64(*value)), 0, math.MaxUint8, "") {
			*to = byte(*value)
		}
	}
	list := func(path string, values []int, to []byte, order string) {
		if values != nil && len(values) != len(to) {
			s.fail(path, fmt.Sprintf("the list has %d numbers", len(values)), fmt.Sprintf("give %d: %s", len(to), order))
			return
		}
		for i := range values {
			one(path, &values[i], &to[i])
		}
	}
	const gears = "reverse, neutral, and first to fifth"
	list("gears.ratios", s.Gears.Ratios, into.GearRatios[:], gears)
	list("gears.powers", s.Gears.Powers, into.GearPowers[:], gears)
	list("race.base_speeds", s.Race.BaseSpeeds, into.BaseSpeeds[:], "Novice, Amateur and Professional")
	one("race.timer_adjust", s.Race.TimerAdjust, &into.TimerAdjust)
	one("race.qualifying_position", s.Race.QualifyingPosition, &into.StartPosition)
	one("race.car_spacing", s.Race.CarSpacing, &into.CarSpacing)
	one("race.slowdown", s.Race.Slowdown, &into.RaceSlowdown)
	times := s.Race.ClassTimes
	if times != nil && len(times) != 2 && len(times) != 3 {
		s.fail("race.class_times", fmt.Sprintf("the list has %d times", len(times)), "give the times that qualify out of Novice and out of Amateur")
		return
	}
	for class, text := range times {
		match := lapTime.FindStringSubmatch(text)
		if match == nil {
			s.fail("race.class_times", textfile.Quote(text)+" is not a time", `write minutes and whole seconds, as in "1:33"`)
			continue
		}
		minutes, _ := strconv.Atoi(match[1])
		seconds, _ := strconv.Atoi(match[2])
		setClassTime(into, class, 60*minutes+seconds)
	}
}

func setClassTime(s *trackfile.Settings, class, seconds int) {
	bcd := func(n int) byte { return byte(n/10<<4 | n%10) }
	s.ClassMinutes[class], s.ClassSeconds[class] = bcd(min(seconds/60, 99)), bcd(seconds%60)
}
