package settings

import (
	"bytes"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// Change gives one setting a new value, which is written as TOML has it. An empty value turns the
// setting's line into a comment, so that it has its default again.
type Change struct{ Table, Key, Value string }

// Literal writes a setting's value as TOML has it.
func Literal[T bool | int | float64 | string](value T) string {
	text := fmt.Sprint(value)
	if reflect.TypeFor[T]().Kind() == reflect.String {
		return quote(text)
	}
	return text
}

// quote writes text as a TOML value. It leaves out any control characters.
func quote(text string) string {
	text = strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return -1
		}
		return c
	}, text)
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

// Apply returns a file's content with the change made. It alters or adds one line, and keeps all the
// others and every comment. For no content it starts from the template. It will not change a file that has a fault.
func (c Change) Apply(data []byte) ([]byte, error) {
	if data == nil {
		data = Template()
	}
	if _, err := parse(data); err != nil {
		return nil, err
	}
	text := string(data)
	if bytes.IndexByte(data, 0) >= 0 { // It is in UTF-16.
		text = textfile.Decode(data)
	}
	changed := []byte(c.edit(text))
	if _, err := parse(changed); err != nil {
		return nil, fmt.Errorf("its [%s] table is written in a way that cannot be changed here", c.Table)
	}
	return changed, nil
}

var tableHeading = regexp.MustCompile(`^\x{FEFF}?\s*\[\s*["']?([\w.]*)["']?\s*\]`)

func (c Change) edit(text string) string {
	newline := "\n"
	if strings.Contains(text, "\r\n") {
		newline = "\r\n"
	}
	const value = `(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s#]+)`
	// The groups are the indent, the mark of a line that is only an example, and whatever follows the value.
	setting := regexp.MustCompile(`^(\s*)(#\s*)?["']?` + regexp.QuoteMeta(c.Key) + `["']?\s*=\s*` + value + `(.*)$`)
	assignment := c.Key + " = " + c.Value

	lines := strings.Split(strings.TrimSuffix(text, "\x1A"), newline)
	heading, found := -1, -1
	table := ""
	for i, line := range lines {
		if match := tableHeading.FindStringSubmatch(line); match != nil {
			table = match[1]
			if table == c.Table {
				heading = i
			}
		}
		// A line that is in force comes before an example.
		match := setting.FindStringSubmatch(line)
		if match != nil && table == c.Table && (match[2] == "" || found < 0) {
			found = i
		}
	}
	switch {
	case c.Value == "":
		if found >= 0 && !strings.HasPrefix(strings.TrimSpace(lines[found]), "#") {
			lines[found] = "# " + lines[found]
		}
	case found >= 0:
		match := setting.FindStringSubmatch(lines[found])
		lines[found] = match[1] + assignment + match[3]
	case heading >= 0:
		lines = slices.Insert(lines, heading+1, assignment)
	default:
		lines = append(lines, "["+c.Table+"]", assignment, "")
	}
	return strings.Join(lines, newline)
}
