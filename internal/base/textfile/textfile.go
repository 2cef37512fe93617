// Package textfile reads our line-based text formats, however an editor has
// saved them.
package textfile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode gives a file's text in UTF-8, with plain newlines.
func Decode(data []byte) string {
	data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1A", "").Replace(string(data))
}

var comment = regexp.MustCompile(`#.*`)

// DecodeTOML is Decode for a parser that takes only strict UTF-8. Text pasted from a
// page has hard spaces, and a comment in an old code page does no harm.
func DecodeTOML(data []byte) string {
	text := strings.ReplaceAll(Decode(data), "\u00A0", " ")
	return comment.ReplaceAllStringFunc(text, func(words string) string { return strings.ToValidUTF8(words, "?") })
}

// Cut takes the first word off some text.
func Cut(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	if at := strings.IndexAny(text, " \t"); at >= 0 {
		return text[:at], strings.TrimSpace(text[at:])
	}
	return text, ""
}

// Quote gives some of a user's text for a message.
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

// Header is the first line.
func (f Format) Header() string { return fmt.Sprintf("revs %s %d\n", f.Kind, f.Version) }

// Read checks the first line, and gives each later one to read as its first word
// and the rest. It drops blank lines, and comments from a # that is not in
// quotes. An error names the file and the line.
func (f Format) Read(name string, data []byte, read func(word, rest string) error) error {
	started, number := false, 0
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

func (f Format) checkHeader(name, word, rest string) error {
	kind, digits := Cut(rest)
	version, err := strconv.Atoi(digits)
	if !strings.EqualFold(word+" "+kind, "revs "+f.Kind) || err != nil || version < 1 {
		return fmt.Errorf("%s is not a %s: its first line should be %q", name, f.Kind, strings.TrimSpace(f.Header()))
	}
	if version > f.Version {
		return fmt.Errorf("%s is a %s of version %d, and this revs reads up to %d; upgrade revs", name, f.Kind, version, f.Version)
	}
	return nil
}

func uncommented(line string) string {
	quoted := false
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\' && quoted:
			i++
		case c == '"':
			quoted = !quoted
		case c == '#' && !quoted:
			return line[:i]
		}
	}
	return line
}
