package survey

import (
	"bytes"
	"iter"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// View returns a file's text without copying it, unless it is in UTF-16. A log may be a hundred megabytes long.
// The text shares memory with data, so a reader must copy whatever it keeps. It may not be valid UTF-8.
func View(data []byte) string {
	if bytes.HasPrefix(data, []byte("\xFF\xFE")) || bytes.HasPrefix(data, []byte("\xFE\xFF")) {
		return Decode(data)
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	return unsafe.String(unsafe.SliceData(data), len(data))
}

// asUTF8 returns part of a view as UTF-8. If it is not that already, it is read as Windows-1252.
func asUTF8(text string) string {
	if !utf8.ValidString(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // This replaces what it does not understand.
	}
	return text
}

// numberedLines yields each line of a view in UTF-8, with its number. It accepts the line ends of any system,
// and drops DOS's end-of-file mark and the zeros that a logger leaves when it loses power.
func numberedLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for lines := range strings.Lines(text) {
			lines = strings.TrimSuffix(strings.TrimSuffix(lines, "\n"), "\r")
			for line := range strings.SplitSeq(lines, "\r") {
				number++
				if !yield(number, asUTF8(strings.Trim(line, "\x00\x1A"))) {
					return
				}
			}
		}
	}
}

// roomForPoints returns an empty slice with room for a point for each time that a mark is in some text.
// A long log would otherwise need several times as much memory while its slice grew.
func roomForPoints(text, mark string) []foreign.Point {
	return make([]foreign.Point, 0, min(strings.Count(text, mark)+1, maxPoints))
}

// topLines returns lines from the top of a view, of which up to count are not blank.
// Some loggers keep room for a summary by writing hundreds of blank lines.
func topLines(text string, count int) (lines []string) {
	const sampleSize = 64 << 10
	for _, line := range numberedLines(text[:min(len(text), sampleSize)]) {
		if count == 0 {
			break
		}
		if strings.TrimSpace(line) != "" {
			count--
		}
		lines = append(lines, line)
	}
	return lines
}
