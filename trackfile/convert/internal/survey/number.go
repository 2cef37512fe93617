package survey

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

var (
	// plainSigns turns typographic minus signs into hyphens, and removes spaces and apostrophes that group digits.
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00A0", "", "\u202F", "", " ", "", "'", "", "’", "")
	// groupedThousands matches a whole number such as 1,500.
	groupedThousands = foreign.Pattern(`^[-+]?[1-9]\d{0,2}(,\d{3})+$`)
)

// parseNumber reads a finite number, however a spreadsheet may have written it.
//
// If the text has both a point and a comma, the later is the decimal mark. A comma alone is a decimal
// mark too, unless the file is known to use decimal points and the comma could be grouping thousands.
func parseNumber(text string, usesDecimalPoints bool) (x float64, ok bool) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		x, err = strconv.ParseFloat(plainNumber(text, usesDecimalPoints), 64)
	}
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// plainNumber rewrites a number in the form that strconv reads.
func plainNumber(text string, usesDecimalPoints bool) string {
	text = plainSigns.Replace(norm.NFKC.String(text))
	text = strings.TrimSuffix(text, "m")
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") { // Accountants write a negative number so.
		text = "-" + text[1:len(text)-1]
	}
	commaIsLast := strings.LastIndex(text, ",") > strings.LastIndex(text, ".")
	if !commaIsLast || usesDecimalPoints && groupedThousands().MatchString(text) {
		return strings.ReplaceAll(text, ",", "")
	}
	text = strings.ReplaceAll(text, ".", "")
	return strings.Replace(text, ",", ".", 1)
}

// angle matches degrees, with perhaps minutes and seconds, and perhaps a hemisphere before or after them.
var angle = foreign.Pattern(
	`^([NSEW]?) ?(-?)([\d.,]+) ?(?:° ?(?:([\d.,]+) ?['′’] ?(?:([\d.,]+) ?(?:["″”]|''))?)?)? ?([NSEW]?)$`)

// parseAngle reads degrees, such as -0.99, 0.99W or 0°59'24"W. It returns any hemisphere without applying it.
func parseAngle(text string, usesDecimalPoints bool) (degrees float64, hemisphere string, ok bool) {
	if !strings.ContainsAny(text, "NSEW°") {
		degrees, ok = parseNumber(text, usesDecimalPoints)
		return degrees, "", ok
	}
	parts := angle().FindStringSubmatch(text)
	if parts == nil { // The letter may be that of an exponent.
		degrees, ok = parseNumber(text, usesDecimalPoints)
		return degrees, "", ok
	}
	for i, part := range parts[3:6] {
		x, ok := parseNumber(cmp.Or(part, "0"), false)
		if !ok {
			return 0, "", false
		}
		degrees += x / math.Pow(60, float64(i))
	}
	if parts[2] == "-" {
		degrees = -degrees
	}
	hemisphere = parts[1] + parts[6]
	return degrees, hemisphere, len(hemisphere) <= 1
}

// isNumber reports whether a cell is a number or an angle.
func isNumber(cell string) bool {
	if strings.Contains(cell, ":") { // This is a quick way out for the time that begins each row of a log.
		return false
	}
	_, hemisphere, ok := parseAngle(cell, false)
	return ok && (hemisphere == "" || strings.ContainsAny(cell, ".,°")) // A label such as S1 is no angle.
}

// countNumbers returns how many of some cells are numbers.
func countNumbers(cells []string) int {
	count := 0
	for _, cell := range cells {
		if isNumber(cell) {
			count++
		}
	}
	return count
}
