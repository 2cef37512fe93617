package settings

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
)

// Change gives one setting a new value, which is written as TOML has it.
type Change struct{ Table, Key, Value string }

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
	// The groups are the indent, the mark of a line that is only an example, and whatever follows the value.
	setting := regexp.MustCompile(`^(\s*)(#\s*)?["']?` + regexp.QuoteMeta(c.Key) + `["']?\s*=\s*[^\s#]+(.*)$`)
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
