package editor

import (
	"slices"
	"strings"
)

// This file adds, removes and reorders the items of a list, in either of TOML's forms.
// Each of its changes is made at once.

// setting is a key, with its value in TOML's syntax.
type setting struct{ name, value string }

// formatInline returns settings as an inline table.
func formatInline(settings []setting) string {
	var parts []string
	for _, s := range settings {
		parts = append(parts, s.name+" = "+s.value)
	}
	return "{ " + strings.Join(parts, ", ") + " }"
}

// settingsOf returns the settings of a table.
func (d *document) settingsOf(t *table) (settings []setting) {
	for _, e := range t.entries {
		settings = append(settings, setting{e.name, d.text[e.value.start:e.value.end]})
	}
	return settings
}

// afterItem returns the offset just past an inline item and its comma, and whether it has a comma.
func (d *document) afterItem(t *table) (at int, hasComma bool) {
	if comma := d.nextCode(t.end, ""); d.plain[comma] == ',' {
		return comma + 1, true
	}
	return t.end, false
}

// isAlone reports whether an item shares its lines with nothing but its comma and a comment.
func (d *document) isAlone(t *table) bool {
	if !t.inline {
		return true
	}
	after, _ := d.afterItem(t)
	end := d.lineEnd(t.end)
	return d.startsLine(t.start) && after <= end && d.nextCode(after, "") >= end
}

// addItem adds an item to a list, after one that is there.
func (d *document) addItem(list string, after int, settings []setting) {
	d.flush()
	defer d.flush()
	t := d.item(list, after)
	if !t.inline {
		text := d.newline + d.newline + d.indent(t.start) + "[[" + list + "]]"
		for _, s := range settings {
			text += d.newline + d.indent(t.entries[0].key.start) + s.name + " = " + s.value
		}
		d.insert(t.end, text)
		return
	}
	if !d.isAlone(t) {
		d.insert(t.end, ", "+formatInline(settings))
		return
	}
	line := d.newline + d.indent(t.start) + formatInline(settings)
	if _, hasComma := d.afterItem(t); hasComma {
		line += ","
	} else {
		d.insert(t.end, ",")
	}
	d.insert(d.lineEnd(t.end), line)
}

// fillList gives items to a list that is empty or absent.
func (d *document) fillList(list string, items [][]setting) {
	d.flush()
	defer d.flush()
	lines := ""
	for _, settings := range items {
		lines += d.newline + "  " + formatInline(settings) + ","
	}
	i := d.top.find(list)
	switch {
	case i < 0 && lines == "":
		d.set(&d.top, list, "[]")
	case i < 0:
		d.set(&d.top, list, "["+lines+d.newline+"]")
	default:
		inside := d.top.entries[i].value.start + len("[")
		if end := d.lineEnd(inside); d.nextCode(inside, "") > end {
			d.insert(end, lines)
		} else {
			d.insert(inside, lines+d.newline)
		}
	}
}

// removeItem removes an item from a list. Its comments stay, each on a line of its own.
func (d *document) removeItem(list string, i int) {
	d.flush()
	defer d.flush()
	t := d.item(list, i)
	if d.isAlone(t) {
		whole := span{d.skip(t.start, " \t"), d.lineEnd(t.end)}
		if comments := d.commentsIn(whole); comments != nil {
			d.replace(whole, strings.Join(comments, d.newline+d.indent(t.start)))
			return
		}
		lines := d.linesOf(t.span)
		// A blank line that set a [[table]] apart goes with it.
		if !t.inline && lines.start > 0 && d.lineStart(lines.start) == lines.start {
			lines.start = d.linesOf(span{lines.start, lines.start}).start
		}
		d.replace(lines, "")
		return
	}
	kept := ""
	for _, comment := range d.commentsIn(t.span) {
		kept += comment + d.newline + d.indent(t.start)
	}
	d.replace(t.span, kept)
	if after, hasComma := d.afterItem(t); hasComma {
		d.replace(span{after - 1, d.skip(after, " \t")}, "")
	}
}

// commentsIn returns the comments in a span of a list. No value in a list can hold a "#".
func (d *document) commentsIn(s span) (comments []string) {
	for at := s.start; at < s.end; at++ {
		if d.plain[at] == '#' {
			end := d.lineEnd(at)
			comments = append(comments, d.text[at:end])
			at = end
		}
	}
	return comments
}

// removeList removes a list and its key. The comments in it stay.
func (d *document) removeList(list string) {
	if i := d.top.find(list); i >= 0 {
		e := d.top.entries[i]
		for _, comment := range d.commentsIn(e.value) {
			d.insert(d.lineStart(e.key.start), comment+d.newline)
		}
		d.flush()
	}
	d.remove(&d.top, list)
	d.flush()
	for len(d.lists[list]) > 0 {
		d.removeItem(list, 0)
	}
}

// reverseList reverses the order of a list. If each item has lines to itself, its comments go with it.
func (d *document) reverseList(list string) {
	d.flush()
	defer d.flush()
	items := d.lists[list]
	allAlone := !slices.ContainsFunc(items, func(t *table) bool { return !d.isAlone(t) })
	parts := make([][]span, len(items))
	for i, t := range items {
		parts[i] = []span{t.span}
		if allAlone {
			parts[i] = []span{d.commentsAbove(t), t.span}
		}
		if allAlone && t.inline {
			after, _ := d.afterItem(t)
			parts[i] = append(parts[i], span{after, d.lineEnd(after)})
		}
	}
	for i := range parts {
		for n, from := range parts[len(parts)-1-i] {
			d.replace(parts[i][n], d.text[from.start:from.end])
		}
	}
}

// commentsAbove returns the lines of comment that come just before an item.
func (d *document) commentsAbove(t *table) span {
	end := d.lineStart(t.start)
	start := end
	for start > 0 && d.plain[start-1] == '\n' {
		above := d.lineStart(start - 1)
		if d.plain[d.skip(above, " \t")] != '#' {
			break
		}
		start = above
	}
	return span{start, end}
}
