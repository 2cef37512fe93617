package survey

import (
	"encoding/csv"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	// separators are those that a table may have, in the order in which they are tried. Spaces are tried after them.
	separators = "\t;|,"
	// maxPreamble is the number of lines in which a header is looked for.
	maxPreamble = 200
	// minRows is the number of rows of numbers that show that some text is a table.
	minRows = 3
)

// blanks are the ways of writing that a cell has no value.
var blanks = []string{"", "-", "na", "n/a", "nan", "null"}

func isBlank(cell string) bool {
	return slices.ContainsFunc(blanks, func(blank string) bool { return strings.EqualFold(cell, blank) })
}

// findSeparator returns the separator of the table in some text, or 0 if there is no table.
// It prefers one that splits most lines near the top into numbers. A long preamble hides those, so it also
// accepts one that splits the first line, or a line with rows of numbers beneath it, into a header.
func findSeparator(text string) rune {
	if separator := separatorOfRows(text, slices.Clip); separator != 0 {
		return separator
	}
	lines := slices.DeleteFunc(topLines(text, maxPreamble), isBlankOrComment)
	for i, line := range lines {
		for _, separator := range separators {
			cells := splitCells(nil, line, separator)
			if len(cells) > 1 && isHeader(cells) && (i == 0 || hasRows(lines[i+1:], separator, minRows)) {
				return separator
			}
		}
	}
	return separatorOfRows(text, splitPairs)
}

// separatorOfRows returns the first separator that splits most lines near the top of some text into numbers, or 0.
// Each line's cells are passed through prepare before they are counted.
func separatorOfRows(text string, prepare func(cells []string) []string) rune {
	const sampleLines = 60
	lines := slices.DeleteFunc(topLines(text, sampleLines), isBlankOrComment)
	for _, separator := range separators + " " {
		rows := 0
		for _, line := range lines {
			if cells := prepare(splitCells(nil, line, separator)); countNumbers(cells) >= max(2, len(cells)/2) {
				rows++
			}
		}
		if rows >= minRows && 2*rows > len(lines) {
			return separator
		}
	}
	return 0
}

// hasRows reports whether at least count of some lines have a number among several cells.
func hasRows(lines []string, separator rune, count int) bool {
	for _, line := range lines {
		if cells := splitCells(nil, line, separator); len(cells) > 1 && countNumbers(cells) > 0 {
			count--
		}
	}
	return count <= 0
}

// preambleLength returns the number of lines above a table's header. It returns 0 if there is no header near the top,
// or if the points begin before it.
func preambleLength(text string, separator rune) int {
	const maxRowsOfNumbers = 2
	rows := 0
	for i, line := range topLines(text, maxPreamble) {
		cells := splitCells(nil, line, separator)
		if isHeader(cells) {
			return i
		}
		if len(cells) > 1 && countNumbers(cells) == len(cells) {
			rows++
		}
		if rows > maxRowsOfNumbers {
			break
		}
	}
	return 0
}

func isBlankOrComment(line string) bool {
	return strings.Trim(line, " \t,;|\"") == "" || line[0] == '#'
}

// raceCaptureHeading matches a heading as RaceCapture writes it, with its unit, range and rate: "Altitude"|"ft"|0|9|10.
var raceCaptureHeading = foreign.Pattern(`"([^",]*)"\|"([^",]*)"[^,]*`)

// splitCells splits a line into cells, and drops any empty cells from its end. It reuses the memory of buffer.
func splitCells(buffer []string, line string, separator rune) []string {
	cells := buffer[:0]
	if separator == ',' && strings.HasPrefix(line, `"Interval"|`) {
		line = raceCaptureHeading().ReplaceAllString(line, "$1 ($2)")
	}
	if separator == ' ' {
		cells = slices.AppendSeq(cells, strings.FieldsSeq(strings.TrimLeft(line, "# ")))
	} else if plain, ok := splitPlainCells(cells, line, separator); ok {
		cells = plain
	} else {
		r := csv.NewReader(strings.NewReader(line))
		r.Comma = separator
		r.LazyQuotes = true
		r.TrimLeadingSpace = separator != '\t'
		cells, _ = r.Read() // With lazy quotes, no single line is malformed.
	}
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// splitPlainCells appends the cells of a line whose quotes, if it has any, are each round a whole cell.
// It fails for any other line. It is many times quicker than making a csv.Reader.
func splitPlainCells(cells []string, line string, separator rune) (_ []string, ok bool) {
	for {
		length := strings.IndexByte(line, byte(separator))
		if strings.HasPrefix(line, `"`) {
			length = strings.IndexByte(line[1:], '"') + 2
			if length == 1 || length < len(line) && line[length] != byte(separator) {
				return nil, false
			}
			cells = append(cells, line[1:length-1])
		} else {
			if length < 0 {
				length = len(line)
			}
			if strings.IndexByte(line[:length], '"') >= 0 {
				return nil, false
			}
			cells = append(cells, line[:length])
		}
		if length == len(line) {
			return cells, true
		}
		line = line[length+1:]
	}
}

// pair matches a cell that holds both coordinates, such as "(52.07, -1.01)" or "POINT (-1.01 52.07)".
var pair = foreign.Pattern(`^(?i:point)? ?[(\[]?\s*(-?\d+\.\d+)(?:\s*,\s*|\s+)(-?\d+\.\d+)\s*[)\]]?$`)

// splitPairs returns some cells with each that holds a pair of numbers made into two.
func splitPairs(cells []string) (split []string) {
	for _, cell := range cells {
		if numbers := pair().FindStringSubmatch(cell); numbers != nil {
			split = append(split, numbers[1:]...)
		} else {
			split = append(split, cell)
		}
	}
	return split
}
