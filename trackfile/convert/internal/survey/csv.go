package survey

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var (
	// decimalPoint matches a point that cannot be grouping thousands, since it is not followed by three digits.
	decimalPoint = foreign.Pattern(`\d\.(\d\d?|\d{4,})\b`)
	// spreadsheetError matches a cell such as #DIV/0!, which would otherwise pass for a comment.
	spreadsheetError = foreign.Pattern(`^#(N/A|[A-Z/0]+[!?])$`)

	// totalLabels are the first cells of rows that a spreadsheet adds beneath the points.
	totalLabels = []string{"total", "totals", "sum"}

	errNoCoordinates     = errors.New("it has no coordinates")
	errMissingCoordinate = errors.New("a coordinate is missing; the file may have been cut short")
)

// IsCSV reports whether some text looks like a table of numbers.
func IsCSV(text string) bool { return findSeparator(text) != 0 }

// ReadCSV reads a table that has a point in each row. columns is "", or says what each column holds,
// as in "lon,lat,-,height". It then replaces any header.
func ReadCSV(text, columns string) (*foreign.File, error) {
	given, err := parseColumnList(columns)
	if err != nil {
		return nil, err
	}
	t := &table{given: given}
	err = t.read(text)
	if t.hasBothKinds {
		inDegrees := &table{prefersDegrees: true}
		if inDegrees.read(text) == nil && (err != nil || !sameSize(t.path, inDegrees.path)) {
			t, err = inDegrees, nil
			t.said.notef("read the latitudes and longitudes, since the x and y columns are not the same lap in metres")
		}
	}
	if err != nil {
		return nil, err
	}
	if given == nil {
		if err := t.checkAxes(); err != nil {
			return nil, err
		}
		t.warnOfUnreadHeight()
		t.warnOfRadians()
	}
	t.warnOfRounding()
	file, err := newLog("a centre line in CSV", []path{t.path}, t.said)
	if err == nil && !t.path.inDegrees {
		warnOfSize(file)
	}
	return file, err
}

// table is the state of the CSV reader.
type table struct {
	given          []column // the columns that the user named, or nil
	prefersDegrees bool     // It is to read degrees from a table that has metres too.

	separator         rune
	usesDecimalPoints bool
	lineNumber        int
	cells             []string // those of the current line
	columns           []column // nil until the header or the first point has been read
	headings          []string // the cells of the header
	hasHeader         bool
	hasBothKinds      bool // The header names both metres and degrees.
	hasPairs          bool // A cell holds both coordinates.
	belowHeader       bool // No point has been read since the header.
	path              path
	said              remarks
	losses

	// unknownHeader is the last row of words, above the points, that did not name the coordinates.
	unknownHeader string
	// heldError is the error for a row that would do no harm as the last: a footer, or a row that was cut short.
	// It is returned if another point follows.
	heldError error
}

// errorf returns an error that names the current line.
func (t *table) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", t.lineNumber, fmt.Errorf(format, args...))
}

// read reads the whole table into its path.
func (t *table) read(text string) error {
	const sampleSize = 4096
	t.separator = findSeparator(text)
	t.usesDecimalPoints = decimalPoint().MatchString(text[:min(len(text), sampleSize)])
	t.path.points = roomForPoints(text, "\n")
	preamble := preambleLength(text, t.separator)
	for number, line := range numberedLines(text) {
		t.lineNumber = number
		if number <= preamble {
			continue
		}
		if err := t.readLine(line); err != nil {
			return err
		}
	}
	if errors.Is(t.heldError, errMissingCoordinate) {
		t.addDamage(t.heldError)
	}
	return t.report(&t.said, "row", len(t.path.points))
}

// readLine reads a line of any kind.
func (t *table) readLine(line string) error {
	t.cells = splitCells(t.cells, line, t.separator)
	if t.hasPairs || t.columns == nil {
		t.cells = t.withPairsSplit()
	}
	if len(t.cells) == 0 {
		return nil
	}
	first := t.cells[0]
	isComment := strings.HasPrefix(first, "#")
	if isComment && spreadsheetError().MatchString(first) {
		return t.damagedRow(t.errorf("%s is not a number", textfile.Quote(first)))
	}
	if isComment || !slices.ContainsFunc(t.cells, isNumber) || t.columns == nil && countNumbers(t.cells) < 2 {
		t.readWords(line)
		return nil
	}
	isTotal := func(label string) bool { return strings.EqualFold(first, label) }
	if len(t.path.points) > 0 && slices.ContainsFunc(totalLabels, isTotal) {
		return nil
	}
	if t.heldError != nil {
		if err := t.damagedRow(t.heldError); err != nil {
			return err
		}
		t.heldError = nil
	}
	if t.columns == nil {
		if err := t.chooseColumns(line); err != nil {
			return err
		}
	}
	if len(t.path.points) == maxPoints {
		return errTooMany
	}
	switch err := t.readPoint(); {
	case err == nil:
		t.belowHeader = false
	case errors.Is(err, errNoCoordinates):
		t.noFix++
	case errors.Is(err, errMissingCoordinate):
		t.heldError = t.errorf("%w", err)
	default:
		return t.damagedRow(t.errorf("%w", err))
	}
	return nil
}

// withPairsSplit returns the current cells, with any pair of coordinates in one cell made into two cells.
func (t *table) withPairsSplit() []string {
	split := splitPairs(t.cells)
	t.hasPairs = t.hasPairs || len(split) > len(t.cells)
	return split
}

// damagedRow passes over a bad row of a log, which can spare a fix. It returns the error for a table in metres,
// where every point may matter and the user can mend it.
func (t *table) damagedRow(err error) error {
	if !hasRole(t.columns, latitude) {
		return err
	}
	t.addDamage(err)
	return nil
}

// readWords reads a line that is not a point. It may be a header, a row of units, a title, a comment or a footer.
func (t *table) readWords(line string) {
	header, hasBothKinds := parseHeader(t.cells, t.prefersDegrees)
	hasPoints := len(t.path.points) > 0
	switch {
	case header != nil && t.given == nil:
		t.columns = header
		t.headings = slices.Clone(t.cells)
		t.hasBothKinds = hasBothKinds
		t.hasHeader = true
		t.belowHeader = true
	case header != nil:
	case t.belowHeader && applyUnits(t.columns, t.cells):
	case !hasPoints && len(t.cells) > 1 && !strings.HasPrefix(line, "#"):
		t.unknownHeader = line
	case hasPoints && t.heldError == nil && !strings.HasPrefix(t.cells[0], "#"):
		t.heldError = t.errorf("%s is not a row of numbers", textfile.Quote(line))
	}
}

// chooseColumns sets the columns of a table whose first point has no header that was understood.
func (t *table) chooseColumns(line string) error {
	// A header that was not understood shows that the columns are not the default ones.
	hasHeader := len(splitCells(nil, t.unknownHeader, t.separator)) == len(t.cells)
	switch {
	case t.given != nil:
		t.columns = t.given
	case t.hasPairs:
		t.columns = t.pairColumns(splitCells(nil, line, t.separator))
	case !hasHeader:
		t.columns = defaultColumns[len(t.cells)]
	}
	if t.columns == nil {
		return t.errorf("nothing says which columns are which; head them x and y in metres, or lat and lon, " +
			"or name them in order, as in --columns=-,lat,lon,height")
	}
	return nil
}

// readPoint adds the point in the current row to the path.
func (t *table) readPoint() error {
	if len(t.cells) > len(t.columns) && t.given == nil {
		return fmt.Errorf("it has %d cells, and the table has %d columns; "+
			"if commas mark decimals, separate the cells with semicolons", len(t.cells), len(t.columns))
	}
	values := [roleCount]float64{height: unknownHeight}
	inDegrees, missing := false, 0
	for i, c := range t.columns {
		if c.role == unused {
			continue
		}
		inDegrees = inDegrees || c.role == latitude
		if i >= len(t.cells) || isBlank(t.cells[i]) {
			if c.role == width {
				values[width] = math.Inf(-1) // If one side's width is missing, the whole width is unknown.
			} else if c.role != height {
				missing++
			}
			continue
		}
		x, ok := t.number(i)
		if !ok {
			return fmt.Errorf("%s is not a number", textfile.Quote(t.cells[i]))
		}
		if c.role == width {
			values[width] += x * c.unit
		} else {
			values[c.role] = x * c.unit
		}
	}
	switch {
	case missing > 1:
		return errNoCoordinates
	case missing == 1:
		return errMissingCoordinate
	}
	if err := checkDegrees(values[longitude], values[latitude]); err != nil {
		return t.withUnitHint(err, values[latitude])
	}
	at := foreign.Place(values[east], values[north])
	if inDegrees {
		at = foreign.Place(values[longitude], values[latitude])
	}
	t.path.inDegrees = inDegrees
	t.path.points = append(t.path.points, foreign.Point{At: at, Height: values[height], Width: max(values[width], 0)})
	return nil
}

// withUnitHint adds to the error for a position that is off the globe, if its latitude is a whole number in
// one of the units that receivers use.
func (t *table) withUnitHint(err error, north float64) error {
	const minWhole = 1e7
	if math.Abs(north) < minWhole || north != math.Trunc(north) {
		return err
	}
	return fmt.Errorf("%w, or name their unit: --columns=%s for ten-millionths of a degree, or --columns=%s",
		err, t.angleList("e7"), t.angleList("semicircles"))
}

// number returns the number in cell i. An angle may have its hemisphere in the same cell or in the next.
func (t *table) number(i int) (x float64, ok bool) {
	negative := [roleCount]string{latitude: "S", longitude: "W"}[t.columns[i].role]
	if negative == "" {
		return parseNumber(t.cells[i], t.usesDecimalPoints)
	}
	x, hemisphere, ok := parseAngle(t.cells[i], t.usesDecimalPoints)
	if hemisphere != "" && strings.ContainsAny(hemisphere, "NS") != (t.columns[i].role == latitude) {
		return 0, false
	}
	if hemisphere == negative || i+1 < len(t.cells) && t.cells[i+1] == negative {
		x = -math.Abs(x)
	}
	return x, ok
}
