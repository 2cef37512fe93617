// Package markup has what the readers of maps and drawings share in reading XML.
//
// Its text must already be UTF-8. Logs are read by a scanner of their own, which recovers from damage.
package markup

import (
	"encoding/xml"
	"io"
	"regexp"
	"strings"
)

var (
	// prologPart matches white space, a comment, a processing instruction or a document type with any declarations.
	prologPart = regexp.MustCompile(`^(?s:[\s\x{FEFF}]+|<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^\[>]*(\[.*?\]\s*)?>)`)
	// startTag matches a start tag, as far as the end of its name.
	startTag = regexp.MustCompile(`^<(?:\w+:)?(\w+)[\s/>]`)
)

// Split returns what comes before a document's root element, and the rest.
func Split(text string) (prolog, body string) {
	length := 0
	for {
		part := prologPart.FindString(text[length:])
		if part == "" {
			return text[:length], text[length:]
		}
		length += len(part)
	}
}

// Root returns the name of a document's outermost element without its prefix, or "" if the text is not XML.
func Root(text string) string {
	_, body := Split(text)
	if match := startTag.FindStringSubmatch(body); match != nil {
		return match[1]
	}
	return ""
}

// NewDecoder returns a decoder of a document's body. It does not read the prolog, whose version or encoding it might
// refuse. Its numbers of lines are true, and its offsets are true once skipped is added to them.
func NewDecoder(prolog, body string) (decoder *xml.Decoder, skipped int) {
	lineEnds := strings.Repeat("\n", strings.Count(prolog, "\n"))
	decoder = xml.NewDecoder(io.MultiReader(strings.NewReader(lineEnds), strings.NewReader(body)))
	decoder.Strict = false // People who edit a name by hand leave its ampersands bare.
	return decoder, len(prolog) - len(lineEnds)
}
