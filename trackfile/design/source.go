package design

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/internal/base/textfile"
)

const (
	// version is the newest version of track source that can be read, and the one that is written.
	version = 2

	maxFileSize = 256 << 10
	maxNesting  = 64
	maxErrors   = 10
)

// document is the content of a source file. A field's "is" tag describes the values that the
// setting takes, for use in errors. A pointer is nil if the file leaves the setting out.
type document struct {
	Version *int     `toml:"version" is:"a whole number, as in version = 2"`
	Name    string   `toml:"name" is:"text in quotes"`
	Width   *float64 `toml:"width" is:"a number of metres, with no quotes or unit"`
	Heading float64  `toml:"heading" is:"a number of degrees from north"`
	Start   *float64 `toml:"start" is:"a number of metres, with no quotes or unit"`
	Layout  string   `toml:"layout" is:"a word in quotes"`
	Hook    string   `toml:"hook" is:"a file's name in quotes"`

	Road  []pieceEntry `toml:"road" is:"a list of pieces, as in road = [ { straight = 400 }, ... ]"`
	Signs *[]signEntry `toml:"signs" is:"a list, as in signs = [ { at = 350, shows = \"right\" } ]"`

	Gears struct {
		Ratios []int `toml:"ratios" is:"a list of seven whole numbers"`
		Powers []int `toml:"powers" is:"a list of seven whole numbers"`
	} `toml:"gears" is:"a table, as in [gears]"`
	Race struct {
		ClassTimes         []string `toml:"class_times" is:"a list of times in quotes, as in [\"1:33\", \"1:29\"]"`
		BaseSpeeds         []int    `toml:"base_speeds" is:"a list of three whole numbers"`
		TimerAdjust        *int     `toml:"timer_adjust" is:"a whole number"`
		QualifyingPosition *int     `toml:"qualifying_position" is:"a whole number"`
		CarSpacing         *int     `toml:"car_spacing" is:"a whole number"`
		Slowdown           *int     `toml:"slowdown" is:"a whole number"`
	} `toml:"race" is:"a table, as in [race]"`
	Exact *exactTables `toml:"exact" is:"a table, as in [exact]"`
}

// pieceEntry is an item of the list "road".
type pieceEntry struct {
	Straight *float64 `toml:"straight" is:"a number of metres, with no quotes or unit"`
	Left     *float64 `toml:"left" is:"a number of degrees, with no quotes or unit"`
	Right    *float64 `toml:"right" is:"a number of degrees, with no quotes or unit"`
	Radius   *float64 `toml:"radius" is:"a number of metres, with no quotes or unit"`
	Gradient float64  `toml:"gradient" is:"a percentage, with no quotes or % sign"`
	Fixed    bool     `toml:"fixed" is:"true or false, with no quotes"`
	Kerbs    string   `toml:"kerbs" is:"a word in quotes"`
	Markers  string   `toml:"markers" is:"a word in quotes"`
	Line     string   `toml:"line" is:"a word in quotes"`
	Speed    *float64 `toml:"speed" is:"a number of km/h, with no quotes or unit"`
	View     *int     `toml:"view" is:"a whole number"`
}

// signEntry is an item of the list "signs".
type signEntry struct {
	At       *float64 `toml:"at" is:"a number of metres, with no quotes or unit"`
	Shows    string   `toml:"shows" is:"a word in quotes"`
	Side     string   `toml:"side" is:"a word in quotes"`
	Distance *float64 `toml:"distance" is:"a number of metres, with no quotes or unit"`
}

// Error is a fault in the source. [Build] joins those that it finds.
type Error struct {
	File string
	Line int
	// Cause says what is wrong, and Cure says how to put it right.
	Cause, Cure string
}

// Error returns the fault as "file:line: cause; cure".
func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %s; %s", e.File, e.Line, e.Cause, e.Cure) }

var (
	// roadKey matches the start of the list of pieces, in either of TOML's forms.
	roadKey = regexp.MustCompile(`(?m)^\s*(?:road\s*=\s*\[|\[\[\s*road\s*\]\])`)
	// pieceKey matches a setting that only a piece has.
	pieceKey = regexp.MustCompile(`(?m)(?:^|[{,])\s*(?:straight|radius)\s*=`)
)

// Recognise reports whether data is meant to be track source, even if it has faults.
func Recognise(data []byte) bool {
	text := textfile.Decode(data[:min(len(data), maxFileSize)])
	if strings.Contains(text, "\x00") {
		return false
	}
	return roadKey.MatchString(text) || (pieceKey.MatchString(text) && strings.Contains(text, "version"))
}

// source is a document, with the line that each part of it is on and the faults found so far.
//
// A part of the document is named by a path of keys and list indices, such as "road.3.radius".
type source struct {
	document
	file   string
	lines  map[string]int // lines maps each path to its line number.
	faults []*Error
}

// line returns the line number for a path. If the file lacks that path, it returns the line of
// the nearest table or list that would hold it.
func (s *source) line(path string) int {
	for s.lines[path] == 0 && path != "" {
		lastDot := strings.LastIndex(path, ".")
		path = path[:max(lastDot, 0)]
	}
	return max(s.lines[path], 1)
}

// fail records a fault in the part of the source at a path.
func (s *source) fail(path, cause, cure string) { s.failOnLine(s.line(path), cause, cure) }

// failOnLine records a fault on a line of the source.
func (s *source) failOnLine(line int, cause, cure string) {
	s.faults = append(s.faults, &Error{File: s.file, Line: line, Cause: cause, Cure: cure})
}

// err returns the first few faults so far, in the file's order, or nil if there are none.
func (s *source) err() error {
	slices.SortStableFunc(s.faults, func(a, b *Error) int { return a.Line - b.Line })
	var all []error
	for _, fault := range s.faults[:min(len(s.faults), maxErrors)] {
		all = append(all, fault)
	}
	return errors.Join(all...)
}

// parse decodes a source file. It checks the syntax, the keys and the types, but not the values.
func parse(file string, data []byte) (*source, error) {
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s has more than the limit of %d KiB for track source", file, maxFileSize>>10)
	}
	text := textfile.DecodeTOML(data)
	if err := checkText(file, text); err != nil {
		return nil, err
	}
	s := &source{file: file, lines: findLines([]byte(text))}

	// A newer version may have any settings at all, so the version is read first, and alone.
	// If the file is malformed, the full decoding below says so.
	var head struct{ Version int }
	_ = toml.Unmarshal([]byte(text), &head)
	if head.Version > version {
		s.fail("version",
			fmt.Sprintf("this is version %d of track source, and this revs reads up to %d", head.Version, version),
			"upgrade revs")
		return nil, s.err()
	}

	err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&s.document)
	var unknown *toml.StrictMissingError
	var malformed *toml.DecodeError
	switch {
	case errors.As(err, &unknown):
		for _, e := range unknown.Errors {
			s.explainUnknown(&e)
		}
	case errors.As(err, &malformed):
		s.explainMalformed(malformed, strings.Split(text, "\n"))
	case err != nil:
		s.fail("", strings.TrimPrefix(err.Error(), "toml: "), "give each setting once")
	case s.Version == nil || *s.Version < 1:
		s.fail("version", "the file does not give its format's version", `put "version = 2" at the top`)
	}
	return s, s.err()
}

// checkText refuses text that the TOML parser would handle badly: any that is not UTF-8,
// or whose brackets are nested very deeply.
func checkText(file, text string) error {
	depth := 0
	for i, line := range strings.Split(text, "\n") {
		fault := func(cause, cure string) error { return &Error{File: file, Line: i + 1, Cause: cause, Cure: cure} }
		if !utf8.ValidString(line) || strings.Contains(line, "\x00") {
			return fault("this line is not UTF-8 text", "save the file as UTF-8")
		}
		code, _, _ := strings.Cut(line, "#")
		opened := strings.Count(code, "[") + strings.Count(code, "{")
		closed := strings.Count(code, "]") + strings.Count(code, "}")
		depth = max(depth+opened-closed, 0)
		if depth > maxNesting {
			return fault("too many brackets are open", "close each piece with } and each list with ]")
		}
	}
	return nil
}
