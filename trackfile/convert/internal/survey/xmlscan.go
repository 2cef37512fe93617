package survey

import (
	"encoding/xml"
	"strings"
)

// tag is a start tag or an end tag of XML.
type tag struct {
	name       string // without any prefix
	attributes string
	isEnd      bool
	isEmpty    bool // It is a start tag that also ends its element.
	start, end int  // offsets in the text
}

// tagScanner finds the tags in XML. Unlike encoding/xml, it carries on after damage, and it allocates nothing,
// which matters for a log of millions of elements. It checks nothing.
type tagScanner struct {
	text   string
	offset int
}

// notTags has the beginnings and ends of the markup that is not a tag.
var notTags = [][2]string{{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", ">"}, {"<!", ">"}}

// next returns the next whole tag. It fails at the end of the text.
func (s *tagScanner) next() (t tag, ok bool) {
	for {
		skipped := strings.IndexByte(s.text[s.offset:], '<')
		if skipped < 0 {
			s.offset = len(s.text)
			return t, false
		}
		start := s.offset + skipped
		rest := s.text[start:]
		if length := markupLength(rest); length > 0 {
			s.offset = start + length
			continue
		}
		length, isWhole := tagLength(rest)
		s.offset = start + length
		if isWhole {
			return parseTag(rest[1:length-1], start, s.offset), true
		}
	}
}

// markupLength returns the length of the comment or the like that begins some text, or 0 if none does.
func markupLength(text string) int {
	if len(text) < 2 || text[1] != '!' && text[1] != '?' {
		return 0
	}
	for _, ends := range notTags {
		if !strings.HasPrefix(text, ends[0]) {
			continue
		}
		if at := strings.Index(text, ends[1]); at >= 0 {
			return at + len(ends[1])
		}
		break
	}
	return len(text)
}

// tagLength returns the length of the tag that begins some text. A tag that is broken off ends where the next begins.
func tagLength(text string) (length int, isWhole bool) {
	var quote byte
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '<':
			return i, false
		case c == '>' && quote == 0:
			return i + 1, true
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		}
	}
	return len(text), false
}

// parseTag parses the text between a tag's brackets.
func parseTag(inside string, start, end int) tag {
	t := tag{start: start, end: end}
	inside, t.isEnd = strings.CutPrefix(inside, "/")
	inside, t.isEmpty = strings.CutSuffix(inside, "/")
	length := 0
	for length < len(inside) && inside[length] > ' ' {
		length++
	}
	t.name, t.attributes = withoutPrefix(inside[:length]), inside[length:]
	return t
}

func withoutPrefix(name string) string { return name[strings.IndexByte(name, ':')+1:] }

// attribute returns the value of one of the tag's attributes, or "".
func (t tag) attribute(wanted string) string {
	for rest := t.attributes; ; {
		name, quoted, _ := strings.Cut(rest, "=")
		quoted = strings.TrimSpace(quoted)
		if quoted == "" {
			return ""
		}
		var value string
		value, rest, _ = strings.Cut(quoted[1:], quoted[:1])
		if withoutPrefix(strings.TrimSpace(name)) == wanted {
			return strings.TrimSpace(xmlText(value))
		}
	}
}

// xmlText returns the text of an element's content, with its entities and CDATA sections decoded.
// A bare ampersand stands for itself.
func xmlText(content string) string {
	content = asUTF8(content)
	if !strings.ContainsAny(content, "&<\r") {
		return content
	}
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.Strict = false
	decoder.Entity = xml.HTMLEntity
	var text strings.Builder
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return text.String()
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
}
