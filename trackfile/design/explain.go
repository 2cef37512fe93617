package design

import (
	"cmp"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// This file turns the TOML parser's complaints into causes and cures.

// settingsIn gives the keys of the table at a path, and what each takes.
func settingsIn(path []string) map[string]string {
	t := reflect.TypeFor[document]()
	for {
		for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		if t.Kind() != reflect.Struct {
			return nil
		}
		settings, inner := map[string]string{}, reflect.TypeFor[int]()
		for field := range t.Fields() {
			if settings[field.Tag.Get("toml")] = field.Tag.Get("is"); len(path) > 0 && field.Tag.Get("toml") == path[0] {
				inner = field.Type
			}
		}
		if len(path) == 0 {
			return settings
		}
		t, path = inner, path[1:]
	}
}

// tableOn finds the table that has a key on a line.
func (s *source) tableOn(line int, key string) []string {
	for _, path := range slices.Sorted(maps.Keys(s.lines)) {
		if parts := strings.Split(path, "."); s.lines[path] == line && parts[len(parts)-1] == key {
			return slices.DeleteFunc(parts[:len(parts)-1], func(part string) bool { return strings.Trim(part, "0123456789") == "" })
		}
	}
	return nil
}

func (s *source) explainUnknown(e *toml.DecodeError) {
	line, _ := e.Position()
	key := e.Key()[len(e.Key())-1]
	table := s.tableOn(line, key)
	cure := "the settings here are " + strings.Join(slices.Sorted(maps.Keys(settingsIn(table))), ", ")
	for _, home := range []string{"gears", "race"} {
		if settingsIn([]string{home})[key] != "" {
			cure = "put it under [" + home + "]"
		}
	}
	if settingsIn(nil)[key] != "" {
		cure = "move it above the first line that starts with ["
	}
	s.faults = append(s.faults, &Error{s.file, line, "there is no setting " + textfile.Quote(key) + " here", cure})
}

var (
	keyBefore    = regexp.MustCompile(`(\w+)\s*=\s*(?:\[[^=]*|[^=,{}]*)$`)
	decimalComma = regexp.MustCompile(`=\s*-?\d+,\d`)
)

func (s *source) explainMalformed(e *toml.DecodeError, text []string) {
	line, column := e.Position()
	here := text[min(line, len(text))-1]
	cause, cure := strings.TrimPrefix(e.Error(), "toml: "), ""
	if match := keyBefore.FindStringSubmatch(here[:min(max(column-1, 0), len(here))]); match != nil {
		key := match[1]
		takes := cmp.Or(settingsIn(s.tableOn(line, key))[key], settingsIn([]string{"road"})[key], settingsIn([]string{"race"})[key])
		if takes != "" {
			cure = key + " takes " + takes
		}
	}
	switch {
	case strings.HasPrefix(cause, "cannot decode") || strings.HasPrefix(cause, "cannot store"):
		cause = "this value is of the wrong kind"
	case strings.ContainsAny(here, "“”‘’"):
		cure = `use plain quotes ("), and a text editor that does not curl them`
	case decimalComma.MatchString(here):
		cure = "write a decimal point, not a comma"
	case strings.Contains(cause, "already"):
		cure = "give each setting once"
	case strings.HasPrefix(strings.TrimSpace(here), "{") && column <= strings.Index(here, "{")+1:
		cure = "put a comma after the piece before this one, and keep pieces between road = [ and ]"
	}
	s.faults = append(s.faults, &Error{s.file, line, cause, cmp.Or(cure, "look for a missing comma, quote or bracket here or just above")})
}
