package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"text/tabwriter"
	"unicode"

	"golang.org/x/term"
)

// Everything that is shown goes through this file, so that nothing in a file's name or content can send
// commands to the terminal.

// plain replaces each control character with a question mark, apart from newlines and tabs.
func plain(text string) string {
	return strings.Map(func(c rune) rune {
		if c != '\n' && c != '\t' && (unicode.IsControl(c) || unicode.Is(unicode.Bidi_Control, c)) {
			return '?'
		}
		return c
	}, text)
}

// printf prints a result on standard output.
func (a *app) printf(format string, args ...any) {
	_, _ = io.WriteString(a.stdout, plain(fmt.Sprintf(format, args...)))
}

// notef prints progress or an error on standard error.
func (a *app) notef(format string, args ...any) {
	_, _ = io.WriteString(a.stderr, plain(fmt.Sprintf(format, args...)))
}

// warn prints each warning on a line of standard error.
func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.notef("revs: warning: %s\n", warning)
	}
}

// printTable prints rows with their cells lined up in columns.
func (a *app) printTable(rows [][]string) {
	const gap = 2
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, gap, ' ', 0)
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

// printJSON prints a command's result as its one JSON object.
func printJSON[T any](a *app, result T) error {
	a.printed = true
	encoder := json.NewEncoder(a.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// address returns an address in the BBC Micro's notation.
func address(addr uint16) string { return fmt.Sprintf("&%04X", addr) }

func isTerminal(input io.Reader) bool {
	file, ok := input.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// plainWriter replaces the control characters in what is written to it, as plain does.
type plainWriter struct{ io.Writer }

func (w plainWriter) Write(text []byte) (int, error) {
	_, err := io.WriteString(w.Writer, plain(string(text)))
	return len(text), err
}
