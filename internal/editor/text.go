package editor

import (
	"bytes"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

// This file changes the settings in TOML text, and leaves every other byte as it was.

// These are the keys of the lists in track source.
const (
	roadKey  = "road"
	signsKey = "signs"
)

const byteOrderMark = "\uFEFF"

// span is the bytes of the text from start up to, but not including, end.
type span struct{ start, end int }

// entry is a key with its value. The name is in lower case, since the builder ignores case.
type entry struct {
	name       string
	key, value span
	word       string // word is the value, if that is a string.
}

// table is the top level of the text, or an item of one of its lists. The span of an item
// is from brace to brace, or else from its [[header]] to the end of its last line.
type table struct {
	span
	entries []entry
	inline  bool
}

func (t *table) find(name string) int {
	return slices.IndexFunc(t.entries, func(e entry) bool { return e.name == name })
}

// splice replaces a span of the text.
type splice struct {
	span
	with string
}

// document is source text that builds, with the places of its settings. Changes are collected as
// splices, which must not overlap, until flush makes them.
type document struct {
	// text is in UTF-8. plain is as long, but with plain characters for those that the parser refuses.
	text, plain string
	encoding    encoding.Encoding // encoding is nil for UTF-8.
	newline     string

	top     table
	lists   map[string][]*table
	splices []splice
}

func parseDocument(data []byte) *document {
	d := &document{}
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		d.encoding = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		d.encoding = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	if d.encoding != nil {
		data, _ = d.encoding.NewDecoder().Bytes(data) // This replaces what it cannot decode, and never fails.
	}
	d.text = string(data)
	d.newline = "\n"
	if at := strings.IndexAny(d.text, "\r\n"); at >= 0 && d.text[at] == '\r' {
		d.newline = "\r"
		if strings.HasPrefix(d.text[at:], "\r\n") {
			d.newline = "\r\n"
		}
	}
	d.parse()
	return d
}

var plainCharacters = strings.NewReplacer(
	"\r\n", "\r\n", "\r", "\n", "\x1A", " ", "\u00A0", "  ", byteOrderMark, "   ")

// parse finds the settings in the text.
func (d *document) parse() {
	plain := []byte(plainCharacters.Replace(d.text))
	for i, c := range plain {
		if c > '\x7F' {
			plain[i] = '?'
		}
	}
	d.plain = string(plain)
	d.top = table{}
	d.lists = map[string][]*table{}

	var parser unstable.Parser
	parser.Reset(plain)
	current := &d.top
	for parser.NextExpression() {
		node := parser.Expression()
		name, key := keyOf(node)
		if node.Kind != unstable.KeyValue {
			current = &table{span: span{d.lineStart(key.start), d.lineEnd(key.end)}}
			if node.Kind == unstable.ArrayTable {
				d.lists[name] = append(d.lists[name], current)
			}
			continue
		}
		e := d.entryOf(node)
		current.entries = append(current.entries, e)
		current.end = d.lineEnd(e.value.end)
		if current == &d.top && node.Value().Kind == unstable.Array {
			for items := node.Value().Children(); items.Next(); {
				d.lists[name] = append(d.lists[name], d.inlineTable(items.Node()))
			}
		}
	}
}

func spanOf(node *unstable.Node) span {
	return span{int(node.Raw.Offset), int(node.Raw.Offset + node.Raw.Length)}
}

// keyOf returns the name and the place of a node's key, which may be dotted.
func keyOf(node *unstable.Node) (name string, key span) {
	var parts []string
	for keys := node.Key(); keys.Next(); {
		if parts == nil {
			key = spanOf(keys.Node())
		}
		key.end = spanOf(keys.Node()).end
		parts = append(parts, string(keys.Node().Data))
	}
	return strings.ToLower(strings.Join(parts, ".")), key
}

func (d *document) entryOf(node *unstable.Node) entry {
	name, key := keyOf(node)
	e := entry{name: name, key: key, value: span{d.skip(key.end, " \t="), spanOf(node).end}}
	if node.Value().Kind == unstable.String {
		e.word = string(node.Value().Data)
	}
	return e
}

func (d *document) inlineTable(node *unstable.Node) *table {
	t := &table{span: spanOf(node), inline: true}
	for children := node.Children(); children.Next(); {
		e := d.entryOf(children.Node())
		t.entries = append(t.entries, e)
		t.end = e.value.end
	}
	t.end = d.nextCode(t.end, ",") + len("}")
	return t
}

// skip returns the offset of the first byte, from an offset onwards, that is not one of some characters.
func (d *document) skip(at int, characters string) int {
	return len(d.plain) - len(strings.TrimLeft(d.plain[at:], characters))
}

// nextCode is like skip, but it skips spaces, line endings and comments too.
func (d *document) nextCode(at int, characters string) int {
	for {
		at = d.skip(at, " \t\r\n"+characters)
		if !strings.HasPrefix(d.plain[at:], "#") {
			return at
		}
		at = d.lineEnd(at)
	}
}

// lineStart returns the start of the line that holds an offset. A byte order mark is not part of a line.
func (d *document) lineStart(at int) int {
	start := strings.LastIndexByte(d.plain[:at], '\n') + 1
	if start == 0 && strings.HasPrefix(d.text, byteOrderMark) {
		return len(byteOrderMark)
	}
	return start
}

// lineEnd returns the offset of the ending of the line that holds an offset.
func (d *document) lineEnd(at int) int {
	if length := strings.IndexAny(d.text[at:], "\r\n\x1A"); length >= 0 {
		return at + length
	}
	return len(d.text)
}

// nextLine returns the start of the line after the one that holds an offset, or the end of the text.
func (d *document) nextLine(at int) int {
	if length := strings.IndexByte(d.plain[at:], '\n'); length >= 0 {
		return at + length + 1
	}
	return d.lineEnd(at)
}

// lineOf returns the number of the line that holds an offset.
func (d *document) lineOf(at int) int { return 1 + strings.Count(d.plain[:at], "\n") }

// startsLine reports whether only spaces come before an offset on its line.
func (d *document) startsLine(at int) bool { return d.skip(d.lineStart(at), " \t") >= at }

// indent returns the spaces at the start of the line that holds an offset.
func (d *document) indent(at int) string {
	start := d.lineStart(at)
	return d.text[start:d.skip(start, " \t")]
}

func (d *document) item(list string, i int) *table { return d.lists[list][i] }

func (d *document) replace(s span, with string) { d.splices = append(d.splices, splice{s, with}) }

func (d *document) insert(at int, text string) { d.replace(span{at, at}, text) }

// set gives a key of a table a value, which is in TOML's syntax.
func (d *document) set(t *table, name, value string) {
	if i := t.find(name); i >= 0 {
		d.replace(t.entries[i].value, value)
		return
	}
	last := t.entries[len(t.entries)-1]
	if t == &d.top && name != signsKey {
		// A short setting goes with the others, before the lists.
		isList := func(e entry) bool { return e.name == roadKey || e.name == signsKey }
		if i := slices.IndexFunc(t.entries, isList); i > 0 {
			last = t.entries[i-1]
		}
	}
	// The new key is spaced as the table's first is.
	first := t.entries[0]
	setting := name + d.text[first.key.end:first.value.start] + value
	if t.inline {
		d.insert(last.value.end, ", "+setting)
		return
	}
	d.insert(d.lineEnd(last.value.end), d.newline+d.indent(last.key.start)+setting)
}

// remove removes a key from a table, if it is there. It keeps any comment on the key's line.
func (d *document) remove(t *table, name string) {
	i := t.find(name)
	if i < 0 {
		return
	}
	e := t.entries[i]
	whole := span{e.key.start, e.value.end}
	if t.inline && i > 0 && !strings.Contains(d.plain[t.entries[i-1].value.end:e.key.start], "\n") {
		d.replace(span{t.entries[i-1].value.end, whole.end}, "")
		return
	}
	if comma := d.nextCode(whole.end, ""); t.inline && d.plain[comma] == ',' {
		whole.end = comma + 1
	}
	whole.end = d.skip(whole.end, " \t")
	if d.startsLine(whole.start) && whole.end >= d.lineEnd(e.value.end) {
		whole = d.linesOf(span{whole.start, e.value.end})
	}
	d.replace(whole, "")
}

// linesOf returns the whole lines that hold a span, with the line ending before them if there is one,
// and otherwise the one after.
func (d *document) linesOf(s span) span {
	start := d.lineStart(s.start)
	before := d.plain[:start]
	if !strings.HasSuffix(before, "\n") {
		return span{start, d.nextLine(s.end)}
	}
	before = strings.TrimSuffix(strings.TrimSuffix(before, "\n"), "\r")
	return span{len(before), d.lineEnd(s.end)}
}

// flush makes the changes so far. Tables that were found before it are then out of date.
func (d *document) flush() {
	if len(d.splices) == 0 {
		return
	}
	slices.SortStableFunc(d.splices, func(a, b splice) int { return a.start - b.start })
	var text strings.Builder
	done := 0
	for _, s := range d.splices {
		text.WriteString(d.text[done:max(s.start, done)])
		text.WriteString(s.with)
		done = max(s.end, done)
	}
	d.text = text.String() + d.text[done:]
	d.splices = nil
	d.parse()
}

// bytes returns the changed text, in the encoding that it came in.
func (d *document) bytes() []byte {
	d.flush()
	if d.encoding == nil {
		return []byte(d.text)
	}
	data, _ := d.encoding.NewEncoder().Bytes([]byte(d.text)) // UTF-16 can encode any text.
	return data
}
