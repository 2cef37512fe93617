// Package textfile reads the text files that users edit, however an editor has saved them.
//
// [Decode] accepts UTF-8, or UTF-16 with a byte order mark, and any line endings. [Format] reads
// our line-based formats, such as recordings and baselines: it checks the first line, drops
// comments, and hands each other line to the caller. Other encodings are not converted.
package textfile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode returns a file's text in UTF-8, with plain newlines and without DOS's end-of-file mark.
func Decode(data []byte) string {
	data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1A", "").Replace(string(data))
}

var comment = regexp.MustCompile(`#.*`)

// DecodeTOML is like [Decode], for a parser that takes only strict UTF-8. It also replaces the
// no-break spaces of text pasted from a web page, and any invalid bytes in comments.
func DecodeTOML(data []byte) string {
	text := strings.ReplaceAll(Decode(data), "\u00A0", " ")
	return comment.ReplaceAllStringFunc(text, func(words string) string { return strings.ToValidUTF8(words, "?") })
}

// Cut returns the first word of some text and the rest, with no space round either.
func Cut(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	if at := strings.IndexAny(text, " \t"); at >= 0 {
		return text[:at], strings.TrimSpace(text[at:])
	}
	return text, ""
}

// Quote returns a user's text in quotes for a message, shortened if it is long.
func Quote(text string) string {
	const longest = 40
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	return strconv.Quote(text)
}

// Format is a kind of file that starts with the line "revs KIND VERSION".
type Format struct {
	Kind    string
	Version int
}

// Header returns the first line of a file in this format.
func (f Format) Header() string { return fmt.Sprintf("revs %s %d\n", f.Kind, f.Version) }

// Read checks a file's first line. For each later line, it calls read with the first word, in
// lower case, and the rest. It drops blank lines, and comments from a # that is not in
// quotes. An error names the file and the line.
func (f Format) Read(name string, data []byte, read func(word, rest string) error) error {
	started := false
	number := 0
	for line := range strings.Lines(Decode(data)) {
		number++
		word, rest := Cut(uncommented(line))
		switch {
		case word == "":
		case !started:
			if err := f.checkHeader(name, word, rest); err != nil {
				return err
			}
			started = true
		default:
			if err := read(strings.ToLower(word), rest); err != nil {
				return fmt.Errorf("%s:%d: %w", name, number, err)
			}
		}
	}
	if !started {
		return f.checkHeader(name, "", "")
	}
	return nil
}

// checkHeader checks that a first line is of this format, and of a version that can be read.
func (f Format) checkHeader(name, word, rest string) error {
	kind, digits := Cut(rest)
	version, err := strconv.Atoi(digits)
	if !strings.EqualFold(word+" "+kind, "revs "+f.Kind) || err != nil || version < 1 {
		return fmt.Errorf("%s is not a %s: its first line should be %q", name, f.Kind, strings.TrimSpace(f.Header()))
	}
	if version > f.Version {
		return fmt.Errorf("%s is a %s of version %d, and this revs reads up to %d; upgrade revs",
			name, f.Kind, version, f.Version)
	}
	return nil
}

// uncommented returns a line without its comment.
func uncommented(line string) string {
	quoted := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\' && quoted:
			i++ // The next character is escaped.
		case c == '"':
			quoted = !quoted
		case c == '#' && !quoted:
			return line[:i]
		}
	}
	return line
}
