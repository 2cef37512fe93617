package drawing

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// scanner reads the numbers in an attribute, which may be packed together, as in "1.5.5-2".
// It keeps its first error, and is at its end from then on.
type scanner struct {
	text string
	at   int
	err  error
}

// more skips any separators, and reports whether there is anything left to read.
func (s *scanner) more() bool {
	s.skip(", \t\r\n\f")
	return s.err == nil && s.at < len(s.text)
}

// skip moves past any of some characters.
func (s *scanner) skip(characters string) {
	for s.accept(characters) {
		continue
	}
}

// accept moves past the next character if it is one of some, and reports whether it was.
func (s *scanner) accept(characters string) bool {
	if s.at < len(s.text) && strings.IndexByte(characters, s.text[s.at]) >= 0 {
		s.at++
		return true
	}
	return false
}

// fail records that something else was wanted at the scanner's position.
func (s *scanner) fail(wanted string) {
	const shown = 12
	switch {
	case s.err != nil:
	case s.at == len(s.text):
		s.err = fmt.Errorf("it ends where there should be %s", wanted)
	default:
		s.err = fmt.Errorf("it has %q where there should be %s", s.text[s.at:min(s.at+shown, len(s.text))], wanted)
	}
}

func (s *scanner) number() float64 {
	const (
		digits  = "0123456789"
		largest = 1e15
	)
	s.more()
	start := s.at
	s.accept("+-")
	s.skip(digits)
	s.accept(".")
	s.skip(digits)
	beforeExponent := s.at
	if s.accept("eE") {
		s.accept("+-")
		if s.accept(digits) {
			s.skip(digits)
		} else {
			s.at = beforeExponent // The letter starts a unit, such as em.
		}
	}
	number, err := strconv.ParseFloat(s.text[start:s.at], 64)
	if err != nil || math.Abs(number) > largest {
		s.at = start
		s.fail("a number")
		return 0
	}
	return number
}

func (s *scanner) point() complex128 {
	x := s.number()
	y := s.number()
	return complex(x, y)
}

// flag reads one of an arc's flags, which is a single digit with no need of a separator.
func (s *scanner) flag() bool {
	s.more()
	if s.accept("1") {
		return true
	}
	if !s.accept("0") {
		s.fail("0 or 1")
	}
	return false
}

// word reads any lower-case letters, or a per cent sign.
func (s *scanner) word() string {
	start := s.at
	s.skip("abcdefghijklmnopqrstuvwxyz%")
	return s.text[start:s.at]
}

// units has the size of each unit of length in pixels, and of each unit of angle in degrees.
var units = map[string]float64{
	"": 1, "px": 1, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "pt": 96.0 / 72, "pc": 16, "em": 16, "ex": 8,
	"deg": 1, "rad": 180 / math.Pi, "turn": 360,
}

// quantity reads a number with any unit. A percentage is a share of whole.
func (s *scanner) quantity(whole float64) float64 {
	number := s.number()
	unit := s.word()
	if unit == "%" {
		return number / 100 * whole
	}
	if units[unit] == 0 {
		s.at -= len(unit)
		s.fail("a unit")
	}
	return number * units[unit]
}
