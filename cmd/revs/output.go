package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"
	"text/tabwriter"
	"unicode"

	"golang.org/x/term"
)

// Everything shown goes through this file, so that nothing in a file's name or
// content can command the terminal.

// plain replaces control characters, other than newlines and tabs.
func plain(text string) string {
	return strings.Map(func(c rune) rune {
		if c != '\n' && c != '\t' && (unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c)) {
			return '?'
		}
		return c
	}, text)
}

// printf prints a result.
func (a *app) printf(format string, args ...any) {
	_, _ = io.WriteString(a.stdout, plain(fmt.Sprintf(format, args...)))
}

// notef prints progress or an error.
func (a *app) notef(format string, args ...any) {
	_, _ = io.WriteString(a.stderr, plain(fmt.Sprintf(format, args...)))
}

func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.notef("revs: warning: %s\n", warning)
	}
}

// printTable prints rows in columns.
func (a *app) printTable(rows [][]string) {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	oneLine := strings.NewReplacer("\t", " ", "\n", " ")
	for _, row := range rows {
		for _, cell := range row {
			_, _ = io.WriteString(table, oneLine.Replace(plain(cell))+"\t")
		}
		_, _ = io.WriteString(table, "\n")
	}
	_ = table.Flush()
	for line := range strings.Lines(text.String()) {
		a.printf("%s\n", strings.TrimRight(line, " \n"))
	}
}

func printJSON[T any](a *app, result T) error {
	a.printed = true
	text, err := indented(result, "")
	if err == nil {
		_, err = io.WriteString(a.stdout, text+"\n")
	}
	return err
}

func indented[T any](value T, prefix string) (string, error) {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetIndent(prefix, "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return strings.TrimSuffix(text.String(), "\n"), err
}

// printJSONWithList prints an object with one more member, a list that is never all in memory.
func printJSONWithList[T, Item any](a *app, object T, name string, items iter.Seq[Item]) error {
	a.printed = true
	out := bufio.NewWriter(a.stdout) // which keeps its first error for Flush
	text, err := indented(object, "")
	if err != nil {
		return err
	}
	_, _ = fmt.Fprintf(out, "%s,\n  %q: [", strings.TrimSuffix(text, "\n}"), name)
	before, end := "\n    ", "]\n}\n"
	for item := range items {
		if text, err = indented(item, "    "); err != nil {
			return err
		}
		_, _ = out.WriteString(before + text)
		before, end = ",\n    ", "\n  ]\n}\n"
	}
	_, _ = out.WriteString(end)
	return out.Flush()
}

func isTerminal(input io.Reader) bool {
	file, ok := input.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// plainWriter makes what is written to it plain.
type plainWriter struct{ io.Writer }

func (w plainWriter) Write(text []byte) (int, error) {
	_, err := io.WriteString(w.Writer, plain(string(text)))
	return len(text), err
}
