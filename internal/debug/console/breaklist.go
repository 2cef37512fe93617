package console

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/internal/debug"
)

// This file has the commands that change breakpoints which are already set.

// choose returns the items whose numbers are in a list such as "1 3-5", or all of them if the list is empty.
// missing completes the error for a word that matches none.
func choose[T any](items []T, id func(T) int, list, missing string) ([]T, error) {
	if list == "" {
		return items, nil
	}
	var chosen []T
	for word := range strings.FieldsSeq(list) {
		from, to, isRange := strings.Cut(word, "-")
		if !isRange {
			to = from
		}
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(to)
		before := len(chosen)
		for _, item := range items {
			if id(item) >= first && id(item) <= last {
				chosen = append(chosen, item)
			}
		}
		if firstErr != nil || lastErr != nil || len(chosen) == before {
			return nil, fmt.Errorf("there is no "+missing, textfile.Quote(word))
		}
	}
	return chosen, nil
}

// findBreakpoints returns the breakpoints whose numbers are listed, or all of them if none is.
func findBreakpoints(d *debug.Debugger, list string) ([]*debug.Breakpoint, error) {
	id := func(b *debug.Breakpoint) int { return b.ID }
	return choose(d.Breakpoints.All(), id, list, `breakpoint %s; "info breakpoints" lists them`)
}

// findBreakpoint returns the breakpoint whose number is word.
func findBreakpoint(d *debug.Debugger, word string) (*debug.Breakpoint, error) {
	if word == "" || strings.Contains(word, "-") {
		return nil, errUsage
	}
	found, err := findBreakpoints(d, word)
	if err != nil {
		return nil, err
	}
	return found[0], nil
}

// cutKeyword removes the first word of args if that is a keyword, or the start of one.
func cutKeyword(args, keyword string) (rest string, found bool) {
	word, rest := textfile.Cut(args)
	if len(word) < 2 || !strings.HasPrefix(keyword, word) {
		return args, false
	}
	return rest, true
}

func deleteBreakpoints(c *Console, in call) error {
	if list, ok := cutKeyword(in.args, "display"); ok {
		return undisplay(c, call{args: list})
	}
	list, _ := cutKeyword(in.args, "breakpoints")
	chosen, err := findBreakpoints(c.Debugger, list)
	for _, b := range chosen {
		c.Debugger.Breakpoints.Delete(b)
	}
	return err
}

// clearBreakpoints deletes the breakpoints at a place, or on the selected frame's line.
func clearBreakpoints(c *Console, in call) error {
	d := c.Debugger
	pc := c.Frame().PC
	line, byLine := d.Symbols.Source(pc)
	place := debug.At(pc, pc)
	var err error
	if in.args == "track" {
		place = debug.TrackPlace()
	} else if in.args != "" {
		place, err = c.parseCodePlace(in.args)
	}
	if err != nil {
		return err
	}
	isThere := func(addr uint16) bool {
		if other, _ := d.Symbols.Source(addr); in.args == "" && byLine {
			return other == line
		}
		return addr == place.Low || slices.Contains(place.Others, addr)
	}
	var numbers []string
	for _, b := range d.Breakpoints.All() {
		if b.IsWatchpoint() || b.Entry != (in.args == "track") {
			continue
		}
		if isThere(b.Low) || slices.ContainsFunc(b.Others, isThere) {
			d.Breakpoints.Delete(b)
			numbers = append(numbers, strconv.Itoa(b.ID))
		}
	}
	if len(numbers) == 0 {
		where := d.Inspect.PlaceText(place)
		return fmt.Errorf(`there is no breakpoint at %s; "delete N" removes one by its number`, where)
	}
	c.printlnf("Deleted breakpoint %s.", strings.Join(numbers, ", "))
	return nil
}

func disable(c *Console, in call) error {
	if list, ok := cutKeyword(in.args, "display"); ok {
		return c.disableDisplays(list, true)
	}
	list, _ := cutKeyword(in.args, "breakpoints")
	chosen, err := findBreakpoints(c.Debugger, list)
	for _, b := range chosen {
		b.Disabled = true
	}
	return err
}

func enable(c *Console, in call) error {
	if list, ok := cutKeyword(in.args, "display"); ok {
		return c.disableDisplays(list, false)
	}
	list, _ := cutKeyword(in.args, "breakpoints")
	mode, rest := textfile.Cut(list)
	stops := 0
	var err error
	switch mode {
	case "once":
		list, stops = rest, 1
	case "delete":
		list = rest
	case "count":
		var countText string
		countText, list = textfile.Cut(rest)
		stops, err = parseCount(c.Debugger, countText, 0, maxCount)
	}
	chosen, findErr := findBreakpoints(c.Debugger, list)
	if err := errors.Join(err, findErr); err != nil {
		return err
	}
	if mode != "" && list == "" {
		return errUsage
	}
	for _, b := range chosen {
		if b.Lost != nil {
			c.printlnf("%s %d stays disabled: %v.", b.Kind(), b.ID, b.Lost)
			continue
		}
		b.Disabled = false
		b.DisableAfter = stops
		b.Temporary = b.Temporary || mode == "delete"
	}
	return nil
}

func setCondition(c *Console, in call) error {
	number, condition := textfile.Cut(in.args)
	b, err := findBreakpoint(c.Debugger, number)
	if err != nil {
		return err
	}
	return c.Debugger.Breakpoints.SetCondition(b, condition)
}

func ignoreHits(c *Console, in call) error {
	number, countText := textfile.Cut(in.args)
	b, err := findBreakpoint(c.Debugger, number)
	if err != nil {
		return err
	}
	count, err := c.Debugger.Eval.Evaluate(countText)
	if err != nil {
		return err
	}
	b.Ignore = max(count, 0)
	return nil
}
