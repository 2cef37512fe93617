package design

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// This file traces the parts of a built track back to the source that made them.

// origins holds what a build knew about where each part of its track came from.
type origins struct {
	source *source
	// The rest are nil for a track that was built from [exact] tables.
	closed   []piece
	course   *course
	sections []section
	signs    []placedSign
}

// Line returns the line of the source that has the piece of road which made a segment. The segment
// is counted from the start of its section. For a track built from [exact] tables, the line is that
// of the section's entry. Line returns 0 if there is no such segment.
func (r *Result) Line(section, segment int) int {
	o := r.origins
	if o.source == nil || section < 0 || section >= r.Track.SectionCount() {
		return 0
	}
	if segment < 0 || segment >= int(r.Track.Section(section).Length) {
		return 0
	}
	if o.course == nil {
		return o.source.lines[fmt.Sprint("exact.sections.", section)]
	}
	return o.source.lines[o.pieceAt(section, segment).path]
}

// Setting returns the setting that decides the track's byte at an address, as far as can be told,
// and its line in the source. The name is as the source spells it, after that of its table if it is
// in one: "width", "race.slowdown", or "road" for a piece of the road. The line is 0 if the setting
// was left at its default. The name is "" if no setting decides the byte.
func (r *Result) Setting(address uint16) (name string, line int) {
	if r.origins.source == nil {
		return "", 0
	}
	path := r.pathOf(address)
	name = strings.TrimRight(path, ".0123456789")
	return name, r.origins.source.lines[path]
}

// pathOf returns the path in the source of whatever decides the byte at an address, or "".
func (r *Result) pathOf(address uint16) string {
	if r.Hook != nil {
		for b := range r.Hook.Bytes() {
			if b.Address == address {
				return "hook"
			}
		}
	}
	for _, f := range r.Track.Fields() {
		if !f.Opaque && slices.Contains(f.Addresses, address) {
			return r.pathOfField(f.Name)
		}
	}
	return ""
}

// settingPaths maps the ending of a field's name to the setting that is stored in the field.
var settingPaths = map[string]string{
	"lap time":                  "race.class_times",
	"base speed":                "race.base_speeds",
	"qualifying start position": "race.qualifying_position",
	"car spacing":               "race.car_spacing",
	"timer adjustment":          "race.timer_adjust",
	"race slowdown":             "race.slowdown",
	" ratio":                    "gears.ratios",
	" power":                    "gears.powers",
	"name":                      "name",
}

// pathOfField returns the path in the source of whatever decides one of the track's fields, or "".
func (r *Result) pathOfField(field string) string {
	for ending, path := range settingPaths {
		if strings.HasSuffix(field, ending) {
			return path
		}
	}
	// A field of a table has a name such as "section 3 length". For any other field, index stays 0.
	var table string
	var index int
	_, _ = fmt.Sscanf(field, "%s %d", &table, &index)

	o := r.origins
	isCount := slices.Contains([]string{"section count", "vector count", "lap length"}, field)
	if o.course == nil {
		return exactPath(table, index, isCount || field == "start line")
	}
	switch {
	case isCount, field == "closing heading", field == "opening rise":
		return "road"
	case field == "start line":
		return "start"
	case field == "object scale", strings.Contains(field, " across"):
		return "width"
	case table == "section" && index < len(o.sections):
		return o.pieceAt(index, 0).path
	case table == "piece" && index < len(o.course.given):
		return o.course.given[index].path
	case table == "vector":
		return o.pathOfVector(index)
	case table == "sign" && len(o.signs) > 0:
		// The signs are repeated to fill their table.
		return cmp.Or(o.signs[index%len(o.signs)].path, "signs")
	}
	return ""
}

// exactPath returns the path of an entry in the [exact] tables, or "" if they have no such table.
func exactPath(table string, index int, isCount bool) string {
	switch {
	case isCount:
		return "exact.counts"
	case table == "section", table == "sign", table == "vector":
		return fmt.Sprintf("exact.%ss.%d", table, index)
	}
	return ""
}

// pieceAt returns the piece that made a segment of a section.
func (o origins) pieceAt(section, segment int) piece {
	return o.course.given[o.course.pieceAt(o.sections[section].start+segment)]
}

// pathOfVector returns the path of the piece that made a vector of the plain layout, or "".
func (o origins) pathOfVector(index int) string {
	for i, s := range o.sections {
		count := 1
		if s.curved {
			count = s.length()
		}
		if index < count {
			return o.pieceAt(i, index).path
		}
		index -= count
	}
	return ""
}
