package console

import (
	"fmt"
	"slices"
	"strings"
)

// display is an expression that is shown at every stop.
type display struct {
	id                 int
	format, expression string
	disabled           bool
}

func (item *display) String() string {
	if item.format == "" {
		return fmt.Sprintf("%d: %s", item.id, item.expression)
	}
	return fmt.Sprintf("%d: /%s %s", item.id, item.format, item.expression)
}

// showsMemory reports whether the display's format is one that only x has.
func (item *display) showsMemory() bool {
	return len(item.format) > 1 || !strings.Contains(valueFormats, item.format)
}

func addDisplay(c *Console, in call) error {
	if in.args == "" && in.suffix != "" {
		return errUsage
	}
	if in.args == "" {
		c.showDisplays()
		return nil
	}
	item := &display{id: c.lastDisplayID + 1, format: in.suffix, expression: in.args}
	lines, err := c.displayLines(item)
	if err != nil {
		return err
	}
	c.lastDisplayID++
	c.displays = append(c.displays, item)
	c.printLines(lines)
	return nil
}

// showDisplays prints each display that is enabled. One that has lost its label says so.
func (c *Console) showDisplays() {
	for _, item := range c.displays {
		if item.disabled {
			continue
		}
		lines, err := c.displayLines(item)
		c.Debugger.Eval.TakeNotes() // They were given when the display was added.
		if err != nil {
			lines = []string{fmt.Sprintf("%v has no value: %v.", item, err)}
		}
		c.printLines(lines)
	}
}

func (c *Console) displayLines(item *display) ([]string, error) {
	if !item.showsMemory() {
		text, err := valueText(c.Debugger, item.format, item.expression)
		return []string{fmt.Sprintf("%v = %s", item, text)}, err
	}
	view, err := c.parseExamination(item.format, item.expression)
	if err != nil {
		return nil, err
	}
	return append([]string{item.String()}, view.read(c.Debugger).lines...), nil
}

// findDisplays returns the displays whose numbers are listed, or all of them if none is.
func (c *Console) findDisplays(list string) ([]*display, error) {
	id := func(item *display) int { return item.id }
	return choose(c.displays, id, list, `display %s; "info display" lists them`)
}

func undisplay(c *Console, in call) error {
	chosen, err := c.findDisplays(in.args)
	if err != nil {
		return err
	}
	isChosen := func(item *display) bool { return slices.Contains(chosen, item) }
	c.displays = slices.DeleteFunc(slices.Clone(c.displays), isChosen)
	return nil
}

func (c *Console) disableDisplays(list string, disabled bool) error {
	chosen, err := c.findDisplays(list)
	for _, item := range chosen {
		item.disabled = disabled
	}
	return err
}
