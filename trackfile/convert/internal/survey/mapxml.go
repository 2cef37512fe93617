package survey

import (
	"encoding/xml"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/markup"
)

// decodeMapXML passes a decoder of some XML to read, and adds the place in the text to any error.
func decodeMapXML(text string, read func(*xml.Decoder) error) error {
	decoder, skipped := markup.NewDecoder(markup.Split(text))
	decoder.Entity = xml.HTMLEntity
	if err := read(decoder); err != nil {
		return foreign.Errorf(skipped+int(decoder.InputOffset()), "%w", err)
	}
	return nil
}
