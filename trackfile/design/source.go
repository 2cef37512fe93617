package design

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/revs-emu/revs/internal/base/textfile"
)

const (
	version     = 1
	maxFileSize = 256 << 10
	maxNesting  = 64
	maxErrors   = 10
)

// document is a source file. Each field's tag "is" says what it takes, for errors.
type document struct {
	Version *int     `toml:"version" is:"a whole number, as in version = 1"`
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

type signEntry struct {
	At       *float64 `toml:"at" is:"a number of metres, with no quotes or unit"`
	Shows    string   `toml:"shows" is:"a word in quotes"`
	Side     string   `toml:"side" is:"a word in quotes"`
	Distance *float64 `toml:"distance" is:"a number of metres, with no quotes or unit"`
}

// Error is a fault in the source. [Build] joins all that it finds.
type Error struct {
	File        string
	Line        int
	Cause, Cure string
}

func (e *Error) Error() string { return fmt.Sprintf("%s:%d: %s; %s", e.File, e.Line, e.Cause, e.Cure) }

var (
	roadKey  = regexp.MustCompile(`(?m)^\s*(?:road\s*=\s*\[|\[\[\s*road\s*\]\])`)
	pieceKey = regexp.MustCompile(`(?m)(?:^|[{,])\s*(?:straight|radius)\s*=`)
)

// Recognise says whether some data is meant to be track source, sound or not.
func Recognise(data []byte) bool {
	text := textfile.Decode(data[:min(len(data), maxFileSize)])
	return !strings.Contains(text, "\x00") && (roadKey.MatchString(text) || pieceKey.MatchString(text) && strings.Contains(text, "version"))
}

// source is a document, with where each part of it is and what is wrong with it.
type source struct {
	document
	file   string
	lines  map[string]int // by paths such as road.3.radius
	faults []*Error
}

// line finds a path, or the nearest thing round it.
func (s *source) line(path string) int {
	for s.lines[path] == 0 && path != "" {
		path = path[:max(strings.LastIndex(path, "."), 0)]
	}
	return max(s.lines[path], 1)
}

func (s *source) fail(path, cause, cure string) {
	s.faults = append(s.faults, &Error{s.file, s.line(path), cause, cure})
}

// err gives the faults so far, in the file's order, or nil.
func (s *source) err() error {
	slices.SortStableFunc(s.faults, func(a, b *Error) int { return a.Line - b.Line })
	var all []error
	for _, fault := range s.faults[:min(len(s.faults), maxErrors)] {
		all = append(all, fault)
	}
	return errors.Join(all...)
}

func parse(file string, data []byte) (*source, error) {
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s has more than the limit of %d KiB for track source", file, maxFileSize>>10)
	}
	text := textfile.DecodeTOML(data)
	if err := checkText(file, text); err != nil {
		return nil, err
	}
	s := &source{file: file, lines: map[string]int{}}
	s.findLines([]byte(text))
	// A newer version may have anything in it, so that is looked at first.
	var head struct{ Version int }
	if _ = toml.Unmarshal([]byte(text), &head); head.Version > version {
		s.fail("version", fmt.Sprintf("this is version %d of track source, and this revs reads up to %d", head.Version, version), "upgrade revs")
		return nil, s.err()
	}
	err := toml.NewDecoder(strings.NewReader(text)).DisallowUnknownFields().Decode(&s.document)
	unknown, malformed := new(toml.StrictMissingError), new(toml.DecodeError)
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
		s.fail("version", "the file does not give its format's version", `put "version = 1" at the top`)
	}
	return s, s.err()
}

// checkText refuses what the TOML parser would take badly.
func checkText(file, text string) error {
	depth := 0
	for number, line := range strings.Split(text, "\n") {
		code, _, _ := strings.Cut(line, "#")
		depth += strings.Count(code, "[") + strings.Count(code, "{")
		switch {
		case !utf8.ValidString(line) || strings.Contains(line, "\x00"):
			return &Error{file, number + 1, "this line is not UTF-8 text", "save the file as UTF-8"}
		case depth > maxNesting && strings.Count(code, "]")+strings.Count(code, "}") < depth-maxNesting:
			return &Error{file, number + 1, "too many brackets are open", "close each piece with } and each list with ]"}
		}
		depth = max(depth-strings.Count(code, "]")-strings.Count(code, "}"), 0)
	}
	return nil
}

// findLines notes where every key and list item is, as far as the text can be parsed.
func (s *source) findLines(text []byte) {
	var p unstable.Parser
	p.Reset(text)
	var breaks []int
	for i, c := range text {
		if c == '\n' {
			breaks = append(breaks, i)
		}
	}
	note := func(path string, n *unstable.Node) {
		if before, _ := slices.BinarySearch(breaks, int(n.Raw.Offset)); n.Raw.Length > 0 && s.lines[path] == 0 {
			s.lines[path] = before + 1
		}
	}
	keyed := func(path string, n *unstable.Node) (whole string, last *unstable.Node) {
		for key := n.Key(); key.Next(); {
			last = key.Node()
			path = strings.TrimPrefix(path+"."+string(last.Data), ".")
			note(path, last)
		}
		return path, last
	}
	var visit func(path string, n *unstable.Node)
	visit = func(path string, n *unstable.Node) {
		if n.Kind == unstable.KeyValue {
			path, _ = keyed(path, n)
			n = n.Value()
		}
		note(path, n)
		for i, child := 0, n.Children(); child.Next(); i++ {
			if n.Kind == unstable.Array {
				visit(path+"."+strconv.Itoa(i), child.Node())
			} else {
				visit(path, child.Node())
			}
		}
	}
	table, counts := "", map[string]int{}
	for p.NextExpression() {
		switch n := p.Expression(); n.Kind {
		case unstable.Table:
			table, _ = keyed("", n)
		case unstable.ArrayTable:
			list, key := keyed("", n)
			table = list + "." + strconv.Itoa(counts[list])
			counts[list]++
			note(table, key)
		default:
			visit(table, n)
		}
	}
}
