package design

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// This file turns the TOML parser's errors into causes and cures.

// settingsIn returns the keys of a table, each with a description of the values that it takes.
// The table is named by the keys that lead to it, so no keys name the top of the file.
// It returns nil if there is no such table.
func settingsIn(table ...string) map[string]string {
	t := reflect.TypeFor[document]()
	for _, key := range table {
		t = innerTable(t, key)
		if t == nil {
			return nil
		}
	}
	settings := map[string]string{}
	for field := range t.Fields() {
		settings[field.Tag.Get("toml")] = field.Tag.Get("is")
	}
	return settings
}

// innerTable returns the struct type of the table, or list of tables, that a struct has under a
// key. It returns nil if the key is unknown or holds anything else.
func innerTable(outer reflect.Type, key string) reflect.Type {
	for field := range outer.Fields() {
		if field.Tag.Get("toml") != key {
			continue
		}
		t := field.Type
		for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		if t.Kind() == reflect.Struct {
			return t
		}
	}
	return nil
}

// tableHolding returns the keys that lead to the table which has a given key on a given line.
func (s *source) tableHolding(line int, key string) []string {
	isListIndex := func(part string) bool { return strings.Trim(part, "0123456789") == "" }
	for _, path := range slices.Sorted(maps.Keys(s.lines)) {
		if s.lines[path] == line && lastKey(path) == key {
			parts := strings.Split(path, ".")
			return slices.DeleteFunc(parts[:len(parts)-1], isListIndex)
		}
	}
	return nil
}

// explainUnknown records a fault for an unknown key. If the key belongs in another table, the
// cure says which. Otherwise the cure lists the keys that are allowed here.
func (s *source) explainUnknown(e *toml.DecodeError) {
	line, _ := e.Position()
	key := e.Key()[len(e.Key())-1]
	var cure string
	switch {
	case settingsIn()[key] != "":
		cure = "move it above the first line that starts with ["
	case settingsIn("race")[key] != "":
		cure = "put it under [race]"
	case settingsIn("gears")[key] != "":
		cure = "put it under [gears]"
	default:
		allowed := settingsIn(s.tableHolding(line, key)...)
		cure = "the settings here are " + strings.Join(slices.Sorted(maps.Keys(allowed)), ", ")
	}
	s.failOnLine(line, "there is no setting "+textfile.Quote(key)+" here", cure)
}

var (
	// keyBefore matches a key whose value is still open at the end of the text.
	keyBefore = regexp.MustCompile(`(\w+)\s*=\s*(?:\[[^=]*|[^=,{}]*)$`)
	// otherBase matches a hexadecimal, octal or binary number at the start of the text.
	otherBase = regexp.MustCompile(`^0[xob]\w+`)
	// decimalComma matches a value such as 13,5.
	decimalComma = regexp.MustCompile(`=\s*-?\d+,\d`)
)

// explainMalformed records a fault for bad syntax or a value of the wrong type, and guesses the cure.
// The parser has one type for all such errors, so only their text tells them apart.
func (s *source) explainMalformed(e *toml.DecodeError, lines []string) {
	line, column := e.Position()
	text := lines[min(line, len(lines))-1]
	cause := strings.TrimPrefix(e.Error(), "toml: ")
	cure := cmp.Or(
		s.describeValue(line, text[:clamp(column-1, 0, len(text))]),
		"look for a missing comma, quote or bracket here or just above")
	stoppedAtPiece := strings.HasPrefix(strings.TrimSpace(text), "{") && column <= strings.Index(text, "{")+1
	switch {
	case strings.HasPrefix(cause, "cannot decode") || strings.HasPrefix(cause, "cannot store"):
		cause = "this value is of the wrong kind"
	case strings.Contains(cause, "strconv."):
		cause = "this number is too big or badly written"
		number := otherBase.FindString(text[clamp(column-1, 0, len(text)):])
		if value, err := strconv.ParseInt(number, 0, 64); err == nil {
			cause = "this number must be in decimal"
			cure = fmt.Sprintf("write %s as %d", number, value)
		}
	case strings.ContainsAny(text, "“”‘’"):
		cure = `use plain quotes ("), and a text editor that does not curl them`
	case decimalComma.MatchString(text):
		cure = "write a decimal point, not a comma"
	case strings.Contains(cause, "already"):
		cure = "give each setting once"
	case stoppedAtPiece:
		cure = "put a comma after the piece before this one, and keep pieces between road = [ and ]"
	}
	s.failOnLine(line, cause, cure)
}

// describeValue says what the setting takes whose value the parser stopped in. before is the text
// of the line up to that point. It returns "" if the parser was not in a known setting.
func (s *source) describeValue(line int, before string) string {
	match := keyBefore.FindStringSubmatch(before)
	if match == nil {
		return ""
	}
	key := match[1]
	// The table is unknown if the parser never finished it, so the likeliest are tried too.
	takes := cmp.Or(settingsIn(s.tableHolding(line, key)...)[key], settingsIn("road")[key], settingsIn("race")[key])
	if takes == "" {
		return ""
	}
	return key + " takes " + takes
}
