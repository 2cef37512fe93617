package console

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/game/symbols"
)

// listSize is the number of lines that list shows, unless it is given both ends.
const listSize = 10

// listing is the lines that list last showed.
type listing struct {
	line        symbols.Line // any line of the file
	first, last int
}

func listSource(c *Console, in call) error {
	l, err := c.parseListing(in.args)
	if err != nil {
		return err
	}
	file := l.line.File()
	switch {
	case l.first > len(file):
		return fmt.Errorf(`%s ends at line %d; "list 1" goes to its start`, l.line.Name(), len(file))
	case l.last < 1:
		return fmt.Errorf("that is before the start of %s", l.line.Name())
	case l.last < l.first:
		return fmt.Errorf("the listing ends at line %d, before it starts at line %d", l.last, l.first)
	}
	l.first = max(l.first, 1)
	l.last = min(l.last, len(file))
	current, isShown := c.Debugger.Symbols.Source(c.Frame().PC)
	isShown = isShown && current.FullName() == l.line.FullName()
	for n := l.first; n <= l.last; n++ {
		c.printlnf("%s %4d  %s", marker(isShown && n == current.Line), n, file[n-1])
	}
	c.listed = &l
	return nil
}

// parseListing returns the lines that the arguments of list ask for. They may run off the file's ends.
func (c *Console) parseListing(args string) (listing, error) {
	before := c.listed
	switch {
	case before != nil && (args == "" || args == "+"):
		return listingFrom(before.line, before.last+1), nil
	case before != nil && args == "-":
		return listingFrom(before.line, before.first-listSize), nil
	case args == "" || args == "+" || args == "-" || args == ".":
		line, ok := c.currentLine()
		if !ok {
			return listing{}, errNoSource
		}
		if args == "-" {
			return listingFrom(line, listingAround(line).first-listSize), nil
		}
		return listingAround(line), nil
	case strings.Contains(args, ","):
		from, to, _ := strings.Cut(args, ",")
		return c.parseListingEnds(strings.TrimSpace(from), strings.TrimSpace(to))
	default:
		line, err := c.parseListLine(args)
		return listingAround(line), err
	}
}

func listingFrom(file symbols.Line, first int) listing {
	return listing{line: file, first: first, last: first + listSize - 1}
}

func listingAround(line symbols.Line) listing { return listingFrom(line, max(line.Line-listSize/2, 1)) }

// parseListingEnds reads FIRST,LAST, from which either end may be missing.
func (c *Console) parseListingEnds(from, to string) (listing, error) {
	if from == "" {
		last, err := c.parseListLine(to)
		return listingFrom(last, last.Line-listSize+1), err
	}
	first, err := c.parseListLine(from)
	if err != nil {
		return listing{}, err
	}
	l := listingFrom(first, first.Line)
	n, _ := strconv.ParseInt(to, 10, 32)
	switch {
	case to == "":
	case bareNumber.MatchString(to):
		l.last = int(n)
	case lineOffset.MatchString(to):
		l.last = l.first + int(n)
	default:
		last, err := c.parseListLine(to)
		if err != nil {
			return listing{}, err
		}
		if last.FullName() != first.FullName() {
			return listing{}, errors.New("the two ends are in different files")
		}
		l.last = last.Line
	}
	return l, nil
}

var fileAndLine = regexp.MustCompile(`^(.+):(\d{1,9})$`)

// parseListLine reads the name of a line. Unlike the place of a breakpoint, the line need have no code.
func (c *Console) parseListLine(text string) (symbols.Line, error) {
	d := c.Debugger
	if match := fileAndLine.FindStringSubmatch(text); match != nil {
		line, found := d.Symbols.SourceFile(match[1])
		if !found {
			return line, fmt.Errorf(`no source called %s is loaded; "symbols FILE" loads one`, match[1])
		}
		line.Line, _ = strconv.Atoi(match[2])
		return line, nil
	}
	if offset, err := strconv.ParseInt(text, 10, 32); err == nil && c.listed != nil && lineOffset.MatchString(text) {
		line := c.listed.line
		line.Line = max(c.listed.last+int(offset), 1)
		return line, nil
	}
	line, isLine, err := c.parseLine(text)
	if isLine || err != nil {
		return line, err
	}
	place, err := parsePlace(d, text)
	if err != nil {
		return line, err
	}
	line, found := d.Symbols.Source(place.Low)
	if !found {
		return line, fmt.Errorf(`there is no source for %s; "symbols FILE" loads some`, d.Inspect.Label(place.Low))
	}
	// A label whose code starts with a macro is beside the call, and not in the macro.
	_, isLabel := d.Symbols.Lookup(text)
	if callers := line.Callers(); isLabel && len(callers) > 0 && !strings.Contains(text, ".") {
		call := callers[len(callers)-1]
		if starts, _ := d.Symbols.AllAtLine(call.FullName(), call.Line); slices.Contains(starts, place.Low) {
			return call, nil
		}
	}
	return line, nil
}
