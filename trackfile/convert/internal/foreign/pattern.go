package foreign

import (
	"regexp"
	"sync"
)

// Pattern returns a function that gives a regular expression, which it compiles on the first call. The readers
// have dozens, and compiling them all would slow the start of every program that links this package.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
