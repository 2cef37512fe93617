package survey

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var (
	// decimalPoint matches a point that cannot be grouping thousands, since it is not followed by three digits.
	decimalPoint = regexp.MustCompile(`\d\.(\d\d?|\d{4,})\b`)
	// spreadsheetError matches a cell such as #DIV/0!, which would otherwise pass for a comment.
	spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?])$`)

	// totalLabels are the first cells of rows that a spreadsheet adds beneath the points.
	totalLabels = []string{"total", "totals", "sum"}
	// blanks are the ways of writing that a cell has no value.
	blanks = []string{"", "-", "na", "n/a", "nan", "null"}
)

// IsCSV reports whether some text looks like a table of numbers.
func IsCSV(text string) bool { return findSeparator(textfile.Decode([]byte(text))) != 0 }

// ReadCSV reads a table that has a point in each row.
func ReadCSV(text string) (*foreign.File, error) {
	const sampleSize = 4096
	text = textfile.Decode([]byte(text))
	t := &table{
		separator:         findSeparator(text),
		usesDecimalPoints: decimalPoint.MatchString(text[:min(len(text), sampleSize)]),
	}
	for line := range strings.Lines(text) {
		t.lineNumber++
		if err := t.readLine(strings.TrimSuffix(line, "\n")); err != nil {
			return nil, err
		}
	}
	return newFile("a centre line in CSV", []path{t.path})
}

// table is the state of the CSV reader.
type table struct {
	separator         rune
	usesDecimalPoints bool
	lineNumber        int
	columns           []column // nil until the header or the first point has been read
	path              path

	// unknownHeader is the last row of words, above the points, that did not name the coordinates.
	unknownHeader string
	// strayRow is the error for the first row of words beneath a point.
	// That row may be only a footer, so the error is held back unless another point follows.
	strayRow error
}

// errorf returns an error that names the current line.
func (t *table) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", t.lineNumber, fmt.Errorf(format, args...))
}

// readLine reads a line of any kind.
func (t *table) readLine(line string) error {
	cells := splitCells(line, t.separator)
	if len(cells) == 0 {
		return nil
	}
	if spreadsheetError.MatchString(cells[0]) {
		return t.errorf("%s is not a number", textfile.Quote(cells[0]))
	}
	numbers := countNumbers(cells)
	if numbers == 0 || strings.HasPrefix(cells[0], "#") || t.columns == nil && numbers < 2 {
		t.readWords(line, cells)
		return nil
	}
	if len(t.path.points) > 0 && slices.Contains(totalLabels, strings.ToLower(cells[0])) {
		return nil
	}
	if t.strayRow != nil {
		return t.strayRow
	}
	if t.columns == nil {
		// A header that was not understood shows that the columns are not the default ones.
		hasHeader := len(splitCells(t.unknownHeader, t.separator)) == len(cells)
		t.columns = defaultColumns[len(cells)]
		if hasHeader || t.columns == nil {
			return t.errorf("nothing says which columns are which; head them x and y in metres, or lat and lon")
		}
	}
	if len(t.path.points) == maxPoints {
		return errTooMany
	}
	if err := t.readPoint(cells); err != nil {
		return t.errorf("%w", err)
	}
	return nil
}

// readWords reads a line that is not a point. It may be a header, a title, a comment or a footer.
func (t *table) readWords(line string, cells []string) {
	header := parseHeader(cells)
	hasPoints := len(t.path.points) > 0
	switch {
	case header != nil:
		t.columns = header
	case !hasPoints && len(cells) > 1 && !strings.HasPrefix(line, "#"):
		t.unknownHeader = line
	case hasPoints && t.strayRow == nil && !strings.HasPrefix(cells[0], "#"):
		t.strayRow = t.errorf("%s is not a row of numbers", textfile.Quote(line))
	}
}

// readPoint adds the point in a row to the path.
func (t *table) readPoint(cells []string) error {
	if len(cells) > len(t.columns) {
		return fmt.Errorf("it has %d cells, and the table has %d columns; "+
			"if commas mark decimals, separate the cells with semicolons", len(cells), len(t.columns))
	}
	values := [roleCount]float64{height: unknownHeight}
	for i, c := range t.columns {
		if c.role == unused {
			continue
		}
		if i >= len(cells) || slices.Contains(blanks, strings.ToLower(cells[i])) {
			if c.role == width {
				values[width] = math.Inf(-1) // If one side's width is missing, the whole width is unknown.
			} else if c.role != height {
				return errors.New("a coordinate is missing; the file may have been cut short")
			}
			continue
		}
		x, ok := parseNumber(cells[i], t.usesDecimalPoints)
		if !ok {
			return fmt.Errorf("%s is not a number", textfile.Quote(cells[i]))
		}
		if c.role == width {
			values[width] += x * c.unit
		} else {
			values[c.role] = x * c.unit
		}
		if c.role == latitude {
			t.path.inDegrees = true
		}
	}
	at := foreign.Place(values[east], values[north])
	if t.path.inDegrees {
		at = foreign.Place(values[longitude], values[latitude])
	}
	t.path.points = append(t.path.points, foreign.Point{At: at, Height: values[height], Width: max(values[width], 0)})
	return checkDegrees(values[longitude], values[latitude])
}

// findSeparator returns the first separator that splits most lines near the top of the text into numbers.
// Failing that, it returns one that splits the first line into a header. If there is none, it returns 0.
func findSeparator(text string) rune {
	const sampleSize, sampleLines, minRows = 64 << 10, 60, 3
	lines := strings.SplitN(text[:min(len(text), sampleSize)], "\n", sampleLines+1)
	lines = lines[:min(len(lines), sampleLines)]
	lines = slices.DeleteFunc(lines, isBlankOrComment)
	for _, separator := range "\t;|, " {
		rows := 0
		for _, line := range lines {
			if cells := splitCells(line, separator); countNumbers(cells) >= max(2, len(cells)/2) {
				rows++
			}
		}
		if rows >= minRows && 2*rows > len(lines) {
			return separator
		}
	}
	for _, separator := range "\t;|," {
		if len(lines) > 0 && parseHeader(splitCells(lines[0], separator)) != nil {
			return separator
		}
	}
	return 0
}

func isBlankOrComment(line string) bool {
	return strings.Trim(line, " \t,;|\"") == "" || line[0] == '#'
}

// splitCells splits a line into cells, and drops any empty cells from its end.
func splitCells(line string, separator rune) []string {
	var cells []string
	switch {
	case separator == ' ':
		cells = strings.Fields(strings.TrimLeft(line, "# "))
	case strings.Contains(line, `"`):
		r := csv.NewReader(strings.NewReader(line))
		r.Comma = separator
		r.LazyQuotes = true
		r.TrimLeadingSpace = separator != '\t'
		cells, _ = r.Read() // With lazy quotes, no single line is malformed.
	default:
		cells = strings.Split(line, string(separator))
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
