package convert

import (
	"fmt"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
	"github.com/revs-emu/revs/trackfile/convert/internal/survey"
)

// MaxLogSize is the limit in bytes on a log or a table. Files of other formats may have a quarter as many.
const MaxLogSize = 128 << 20

// FirstLapRoute chooses, as [Options.Route], the first lap of a log just as it was recorded.
// Only a log of several laps has that route, and its default is the average of them.
const FirstLapRoute = survey.FirstLapRoute

// OpenTable is like [Open], for a CSV file whose columns are named by the caller. columns lists them in order,
// as in "lon,lat,-,height", and replaces any header. If it is "", OpenTable is the same as Open.
func OpenTable(name string, data []byte, columns string) (*File, error) {
	if columns == "" || len(data) > MaxLogSize {
		return Open(name, data)
	}
	text := survey.View(data)
	if !survey.IsCSV(text) || survey.IsNMEA(text) || survey.IsVBO(text) {
		return nil, fmt.Errorf("%s is not a table in CSV, so --columns does not apply to it", name)
	}
	contents, err := survey.ReadCSV(text, columns)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &File{name: name, contents: contents}, nil
}

// sizeLimit returns the limit in bytes for the format of data. The readers of logs need little memory of their own.
func sizeLimit(data []byte) int {
	const sampleSize = 128 << 10
	text := survey.View(data[:min(len(data), sampleSize)])
	isMarkup := strings.IndexAny(strings.TrimSpace(text), "<{") == 0
	if survey.IsGPX(text) || !isMarkup && (survey.IsVBO(text) || survey.IsNMEA(text) || survey.IsCSV(text)) {
		return MaxLogSize
	}
	return maxFileSize
}

// isTable reports whether some text is CSV. Zeros would show that it is binary, but a logger that loses power
// leaves some after its rows.
func isTable(text string) bool {
	const enoughRows = 1024 // bytes
	before, _, hasZero := strings.Cut(text, "\x00")
	return (!hasZero || len(before) >= enoughRows) && survey.IsCSV(before)
}

// logReader returns a reader that passes a file's text to read without copying it.
func logReader(read func(text string) (*foreign.File, error)) reader {
	return func(data []byte) (*foreign.File, error) { return read(survey.View(data)) }
}

// readTable reads CSV by its own header.
func readTable(text string) (*foreign.File, error) { return survey.ReadCSV(text, "") }
