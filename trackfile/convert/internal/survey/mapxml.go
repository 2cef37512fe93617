package survey

import (
	"encoding/xml"
	"io"
	"regexp"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var (
	// mapRoot matches the start of an XML document, as far as the name of its root element.
	mapRoot = regexp.MustCompile(`^(?s:\s|<\?.*?\?>|<!--.*?-->|<![A-Z][^>]*>)*<(?:\w+:)?(\w+)[\s/>]`)
	// mapDeclaration matches an XML declaration.
	mapDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*>`)
)

// rootElement returns the name of an XML document's outermost element, or "" if the text is not XML.
func rootElement(text string) string {
	if match := mapRoot.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}

// decodeMapXML passes a decoder of some XML to read, and adds the place in the text to any error.
// It skips the declaration, since the text is UTF-8 by now and the decoder would refuse version 1.1.
func decodeMapXML(text string, read func(*xml.Decoder) error) error {
	declaration := mapDeclaration.FindString(text)
	lineEnds := strings.Repeat("\n", strings.Count(declaration, "\n")) // These keep the numbers of lines true.
	decoder := xml.NewDecoder(io.MultiReader(strings.NewReader(lineEnds), strings.NewReader(text[len(declaration):])))
	decoder.Entity = xml.HTMLEntity
	decoder.Strict = false // People who edit a name by hand leave its ampersands bare.
	if err := read(decoder); err != nil {
		return foreign.Errorf(len(declaration)-len(lineEnds)+int(decoder.InputOffset()), "%w", err)
	}
	return nil
}
