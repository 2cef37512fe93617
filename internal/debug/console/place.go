package console

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/symbols"
	"github.com/revs-emu/revs/trackfile"
)

// This file reads places in code, where a bare number is a line of the current file, as it is in gdb.

var (
	bareNumber = regexp.MustCompile(`^\d+$`)
	lineOffset = regexp.MustCompile(`^[-+]\d+$`)
)

// lowestCode is the first address above the stack. A smaller number is not mistaken for an address of code.
const lowestCode = 0x200

var errNoSource = errors.New(`there is no source here; "symbols FILE" loads some, and "disassemble" shows the code`)

// currentLine returns the line that numbers are relative to. That is the line of the selected frame, or
// else the start of the user's source. The user's source also wins before the hook has begun.
func (c *Console) currentLine() (symbols.Line, bool) {
	pc := c.Frame().PC
	line, found := c.Debugger.Symbols.Source(pc)
	if found && (line.Path != "" || pc != trackfile.HookAddress) {
		return line, true
	}
	if users, ok := c.Debugger.Symbols.UsersSource(); ok {
		return users, true
	}
	return line, found
}

// currentFile returns a line of the file that was last listed, or else the current line.
func (c *Console) currentFile() (symbols.Line, bool) {
	if c.listed != nil {
		return c.listed.line, true
	}
	return c.currentLine()
}

// parseLine reads LINE, +LINES or -LINES. It returns false if text is none of those, and so is an address.
func (c *Console) parseLine(text string) (line symbols.Line, isLine bool, err error) {
	n, _ := strconv.ParseInt(text, 10, 32) // A number that is too large becomes the largest, which no line is.
	switch {
	case lineOffset.MatchString(text):
		line, isLine = c.Debugger.Symbols.Source(c.Frame().PC)
		if !isLine {
			return line, false, fmt.Errorf("%s counts lines, but there is no source here; *pc%[1]s counts bytes", text)
		}
		line.Line = max(line.Line+int(n), 1)
		return line, true, nil
	case !bareNumber.MatchString(text):
		return line, false, nil
	}
	line, hasSource := c.currentFile()
	if !hasSource {
		c.note("%s is read as an address, since there is no source here.", text)
		return line, false, nil
	}
	length := len(line.File())
	switch {
	case n >= 1 && int(n) <= length:
		line.Line = int(n)
		return line, true, nil
	case n < lowestCode:
		return line, false, fmt.Errorf("%s has lines 1 to %d; *%s is the address", line.Name(), length, text)
	default:
		c.note("%s is read as an address, since %s has only %d lines.", text, line.Name(), length)
		return line, false, nil
	}
}

// parseCodePlace reads a place in code that must be given.
func (c *Console) parseCodePlace(text string) (debug.Place, error) {
	line, isLine, err := c.parseLine(text)
	if err != nil {
		return debug.Place{}, err
	}
	if !isLine {
		return parsePlace(c.Debugger, text)
	}
	place, err := c.Debugger.Eval.Locate(fmt.Sprintf("%s:%d", line.FullName(), line.Line))
	if err != nil {
		return place, fmt.Errorf("%s has no code at or after line %d", line.Name(), line.Line)
	}
	if bareNumber.MatchString(text) {
		c.note("%s is read as a line of %s; *%[1]s is the address.", text, line.Name())
	}
	return place, nil
}

// sourceText returns " at FILE:LINE" for an address, with the lines that called any macro, or else "".
func sourceText(d *debug.Debugger, addr uint16) string {
	line, ok := d.Symbols.Source(addr)
	if !ok {
		return ""
	}
	return fmt.Sprintf(" at %s:%d%s", line.Name(), line.Line, macroText(line))
}

// macroText names the lines that called the macros which hold a line.
func macroText(line symbols.Line) string {
	var text strings.Builder
	for _, caller := range line.Callers() {
		fmt.Fprintf(&text, ", in a macro used at %s:%d", caller.Name(), caller.Line)
	}
	return text.String()
}

// parsePlace reads a place that must be given.
func parsePlace(d *debug.Debugger, text string) (debug.Place, error) {
	if text == "" {
		return debug.Place{}, errUsage
	}
	return d.Eval.Locate(text)
}

// rangeSize returns the number of bytes in a place, or 0 if it is not a range.
func rangeSize(place debug.Place) int {
	if place.High == place.Low {
		return 0
	}
	return int(place.High-place.Low) + 1
}
