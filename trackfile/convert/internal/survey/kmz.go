package survey

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"

	"github.com/revs-emu/revs/internal/base/kmz"
	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// maxKMLSize is the most bytes that the KML in a KMZ may unpack to.
const maxKMLSize = 32 << 20

// ReadKMZ reads the main document in a KMZ. It unpacks nothing else.
func ReadKMZ(data []byte) (*foreign.File, error) {
	document := kmz.Document(data)
	if document == nil {
		return nil, errors.New("it holds no KML document")
	}
	name := textfile.Quote(document.Name)
	if document.UncompressedSize64 > maxKMLSize {
		return nil, fmt.Errorf("%s in it unpacks to more than the limit of %d MiB", name, maxKMLSize>>20)
	}
	text, err := unpack(document)
	if err != nil {
		return nil, fmt.Errorf("%s in it cannot be unpacked, so export it again: %w", name, err)
	}
	file, err := readKML("KMZ", text)
	if err != nil {
		return nil, fmt.Errorf("%s in it: %w", name, err)
	}
	return file, nil
}

// unpack returns the text of a file in a zip. The zip reader stops at the size that the archive states.
func unpack(f *zip.File) (string, error) {
	stream, err := f.Open()
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(stream)
	return Decode(data), errors.Join(err, stream.Close())
}
