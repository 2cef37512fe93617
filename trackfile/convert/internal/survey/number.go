package survey

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

var (
	// plainSigns turns typographic minus signs into hyphens, and removes spaces and apostrophes that group digits.
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00A0", "", "\u202F", "", " ", "", "'", "", "’", "")
	// groupedThousands matches a whole number such as 1,500.
	groupedThousands = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+$`)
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
	if !commaIsLast || usesDecimalPoints && groupedThousands.MatchString(text) {
		return strings.ReplaceAll(text, ",", "")
	}
	text = strings.ReplaceAll(text, ".", "")
	return strings.Replace(text, ",", ".", 1)
}

// countNumbers returns how many of some cells are numbers.
func countNumbers(cells []string) int {
	count := 0
	for _, cell := range cells {
		if _, ok := parseNumber(cell, false); ok {
			count++
		}
	}
	return count
}
