// Package words has small helpers for writing messages.
package words

import (
	"fmt"
	"strings"
)

// Count returns a number with its noun, as in "1 track" or "2 tracks".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// ForShell quotes text, if it needs quoting, for a command that the user is to type.
func ForShell(text string) string {
	if !strings.ContainsAny(text, " \t'\"$&;|<>()*?[]!#`") {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
