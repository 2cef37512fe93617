package media

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"github.com/revs-emu/revs/internal/base/unread"
)

// signatures are the bytes by which files of other kinds are known.
var signatures = []struct {
	at          int
	bytes, kind string
}{
	{0, "version https://git-lfs", "a Git LFS pointer, standing in for the real file"},
	{0, "7z\xBC\xAF", "a 7-Zip archive; unpack it first"},
	{0, "Rar!", "a RAR archive; unpack it first"},
	{0, "BZh", "a bzip2 archive; unpack it first"},
	{0, "\xFD7zXZ", "an xz archive; unpack it first"},
	{257, "ustar", "a tar archive; unpack it first"},
	{0, "HXCPICFE", "an HFE flux image; convert it to .ssd"},
	{0, "HXCHFEV3", "an HFE flux image; convert it to .ssd"},
	{0, "Compressed Square Wave", "a CSW tape image; convert it to .uef"},
	{0x201, "Hugo", "an ADFS disc image; copy its files to a DFS disc"},
	{0, uefSignature, "a UEF image with no files saved in the standard way"},
	{0, "PK\x05\x06", "an empty zip archive"},
	{0, "BEMSNAP", "a B-em snapshot"},
	{0, "GCR-1541", "a Commodore 64 G64 disc image"},
	{0, "C64", "a Commodore 64 tape or cartridge image"},
	{0, "\x7FELF", "a Linux program"},
	{0, "MZ\x90\x00", "a Windows program"},
}

// Describe says what some data is, as a phrase such as "a BBC BASIC program".
// If it cannot tell, the phrase gives the size, and known is false.
func Describe(data []byte) (kind string, known bool) {
	kind = kindOf(data)
	if kind != "" {
		return kind, true
	}
	return fmt.Sprintf("%d bytes of an unknown kind", len(data)), false
}

// kindOf returns the phrase that describes data, or "" if it is of no known kind.
func kindOf(data []byte) string {
	for _, s := range signatures {
		if bytes.HasPrefix(skip(data, s.at), []byte(s.bytes)) {
			return s.kind
		}
	}
	if format := unread.ByContent(data); format != nil {
		return format.Kind
	}
	const d64Size, d64WithErrors = 174_848, 175_531
	switch {
	case len(data) == 0:
		return "an empty file"
	case isBASIC(data):
		return "a BBC BASIC program"
	case isDisc(data, 0):
		return "an empty disc image"
	case isSidewaysROM(data):
		return "a sideways ROM"
	case isStuntsTrack(data):
		return "a Stunts track"
	case len(data) == d64Size || len(data) == d64WithErrors:
		return "a Commodore 64 D64 disc image"
	}
	return everydayKind(bytes.TrimPrefix(data, []byte("\uFEFF")))
}

// htmlStart matches the tags by which the WHATWG's MIME Sniffing standard knows a web page.
var htmlStart = regexp.MustCompile(
	`(?i)^<(!DOCTYPE HTML|HTML|HEAD|SCRIPT|IFRAME|H1|DIV|FONT|TABLE|A|STYLE|TITLE|B|BODY|BR|P|!--)[ >]`)

// everydayKind returns the phrase for a document, a sound, an archive or text, or else "".
// net/http can tell these apart too, but importing it would add megabytes to the browser's program.
func everydayKind(data []byte) string {
	const examined = 512
	data = data[:min(len(data), examined)]
	markup := bytes.TrimLeft(data, "\t\n\f\r ")
	startsWith := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case htmlStart.Match(markup):
		return "a web page; if it was meant to be a download, use the site's raw or download link"
	case bytes.HasPrefix(markup, []byte("<?xml")):
		return "an XML document"
	case startsWith("RIFF") && bytes.HasPrefix(skip(data, 8), []byte("WAVE")):
		return "a sound recording"
	case startsWith("PK\x03\x04"):
		return "a zip archive with no readable file, or inside too many others"
	case startsWith("\x1F\x8B\x08"):
		return "a gzip archive inside too many others"
	case startsWith("\xFE\xFF"), startsWith("\xFF\xFE"): // These mark UTF-16.
		return "a text file"
	case !slices.ContainsFunc(data, isBinary):
		return "a text file"
	}
	return ""
}

// isBinary reports whether a byte is a control code that text does not use.
func isBinary(b byte) bool {
	return b < ' ' && bytes.IndexByte([]byte("\t\n\f\r\x1B"), b) < 0
}

// isBASIC reports whether data is a tokenised BBC BASIC program. It follows the
// lines to the mark that ends them. Each line has a head of four bytes: a carriage
// return, a two-byte line number and the line's length.
func isBASIC(data []byte) bool {
	const head, endMark = 4, 0xFF
	for lines := 0; len(data) >= 2 && data[0] == '\r'; lines++ {
		if data[1] == endMark {
			return lines > 0
		}
		if len(data) < head || data[head-1] < head {
			return false
		}
		data = skip(data, int(data[head-1]))
	}
	return false
}

// isSidewaysROM makes the operating system's own test: the header must point at a copyright message.
func isSidewaysROM(data []byte) bool {
	const copyrightOffset = 7
	return len(data) > 0x100 && bytes.HasPrefix(data[data[copyrightOffset]:], []byte("\x00(C)"))
}

// isStuntsTrack reports whether data looks like a track from the game Stunts. That
// is a 30 by 30 grid of road, a byte for the horizon, a grid of terrain and one
// more byte. Track editors may add data of their own after those.
func isStuntsTrack(data []byte) bool {
	const (
		gridSize    = 30 * 30
		usualSize   = 2*gridSize + 2
		largestSize = 16 << 10
		lastTerrain = 0x12 // the highest kind of terrain in the game's own editor
	)
	if len(data) < usualSize-1 || len(data) > largestSize {
		return false
	}
	road := data[:gridSize]
	terrain := data[gridSize+1:][:gridSize]
	emptySquares := bytes.Count(road, []byte{0})
	if emptySquares == gridSize {
		return false
	}
	if slices.Max(terrain) <= lastTerrain {
		return true
	}
	// Some tracks use other kinds of terrain. They are known by their size and their share of empty squares.
	return len(data) == usualSize && emptySquares > gridSize/10
}
