package console

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game/probe"
)

// This file has the x command.

// examination is some memory that is to be shown.
type examination struct {
	addr   uint16
	count  int  // of bytes, words, strings or instructions
	format byte // one of valueFormats, or i for instructions, or s for strings
	size   int  // of a number, in bytes
}

// examined is the result of an examination.
type examined struct {
	lines      []string
	last, next uint16 // the addresses of the last item, and of the one after it
}

const bytesPerRow = 16

// examineSuffix matches the count after "x/", and then a format and a size in either order.
var examineSuffix = regexp.MustCompile(`^(-?)(\d*)([bhw]?)([xzduotcais]?)([bhw]?)$`)

func examine(c *Console, in call) error {
	if in.args == "" && c.nextExamination == nil {
		return errUsage
	}
	var view examination
	if in.args == "" && in.suffix == "" {
		view = *c.nextExamination
	} else {
		var err error
		view, err = c.parseExamination(in.suffix, in.args)
		if err != nil {
			return err
		}
	}
	d := c.Debugger
	result := view.read(d)
	c.printLines(result.lines)
	c.Examined = view.addr
	d.Eval.RememberExamined(result.last, view.number(d, result.last))
	view.addr = result.next
	c.nextExamination = &view
	return nil
}

// parseExamination reads the suffix and the place of an x command. With no place, it goes on from the last.
func (c *Console) parseExamination(suffix, where string) (examination, error) {
	const maxItems = 1 << 16
	match := examineSuffix.FindStringSubmatch(suffix)
	if match == nil || match[3] != "" && match[5] != "" {
		return examination{}, fmt.Errorf("/%s is not a count, a format (x, z, d, u, o, t, c, a, s or i) "+
			"and a size (b for a byte, and h or w for two)", suffix)
	}
	backwards, countText, size, format := match[1] != "", match[2], match[3]+match[5], match[4]
	view := examination{format: cmp.Or(format, "x")[0], size: 1}
	if size == "h" || size == "w" || format == "a" {
		view.size = 2
	}
	if size == "w" {
		c.note("w is read as the 6502's word of two bytes, which gdb calls h.")
	}
	place, err := c.parseExaminedPlace(where)
	if err != nil {
		return view, err
	}
	view.addr = place.Low
	view.count, err = parseCount(c.Debugger, countText, view.usualCount(c.Debugger, place), maxItems)
	if err != nil || !backwards {
		return view, err
	}
	switch view.format {
	case 's':
		return view, errors.New("strings cannot be read backwards; give an earlier address")
	case 'i':
		view.addr = c.Debugger.Inspect.Lines(view.addr, view.count, 1)[0].Address
	default:
		view.addr -= uint16(view.count * view.size)
	}
	return view, nil
}

func (c *Console) parseExaminedPlace(where string) (debug.Place, error) {
	if where == "" {
		return debug.At(c.nextExamination.addr, c.nextExamination.addr), nil
	}
	if rest, ok := strings.CutPrefix(where, "*"); ok {
		c.note("%s is read as the address %s; word(%[2]s) is where that points.", where, rest)
	}
	if where == "$sp" || where == "sp" {
		c.note("%s is read as the register's one byte; the top of the stack is at &101+s.", where)
	}
	return c.Debugger.Eval.Locate(where)
}

// usualCount returns the number of items to show if the user has not said.
func (view examination) usualCount(d *debug.Debugger, place debug.Place) int {
	size := rangeSize(place)
	switch {
	case size > 0 && view.format == 'i':
		return len(codeRange(d, place.Low, size))
	case size > 0 && view.format != 's':
		return (size + view.size - 1) / view.size
	case view.format == 'x':
		return bytesPerRow
	default:
		return 1
	}
}

// number returns the byte or word at an address. For the format d, it has a sign.
func (view examination) number(d *debug.Debugger, addr uint16) int {
	word := probe.Word(d.Session.Machine, addr)
	switch {
	case view.size == 1 && view.format == 'd':
		return int(int8(word))
	case view.size == 1:
		return int(uint8(word))
	case view.format == 'd':
		return int(int16(word))
	default:
		return int(word)
	}
}

func (view examination) read(d *debug.Debugger) examined {
	result := examined{next: view.addr}
	for done := 0; done < view.count; {
		count := min(view.itemsPerRow(), view.count-done)
		text, itemSize := view.row(d, result.next, count)
		result.lines = append(result.lines, text)
		result.next += uint16(count * itemSize)
		result.last = result.next - uint16(itemSize)
		done += count
	}
	return result
}

// itemsPerRow returns as many items as fit in 80 columns, rounded down to a power of two.
func (view examination) itemsPerRow() int {
	switch view.format {
	case 'i', 's', 'a':
		return 1
	case 'x', 'z':
		if view.size == 1 {
			return bytesPerRow
		}
		return 1
	case 't', 'c':
		return 4
	default:
		return 8
	}
}

// row returns the text of some items, and the number of bytes in each.
func (view examination) row(d *debug.Debugger, addr uint16, count int) (text string, itemSize int) {
	isHex := view.format == 'x' || view.format == 'z'
	switch {
	case view.format == 'i':
		line := d.Inspect.Line(addr)
		return codeText(d, line), len(line.Bytes)
	case view.format == 's':
		s := stringAt(d, addr)
		return fmt.Sprintf("%04X  %s", addr, strconv.QuoteToASCII(s)), min(len(s)+1, maxStringLength)
	case isHex && view.size == 1:
		hex, characters := d.Inspect.Dump(addr, count)
		return fmt.Sprintf("%-54s %s", hex, characters), 1
	case isHex || view.format == 'a':
		return fmt.Sprintf("%04X  %s", addr, formatValue(d, 'a', view.number(d, addr))), view.size
	}
	var row strings.Builder
	fmt.Fprintf(&row, "%04X", addr)
	for i := range count {
		n := view.number(d, addr+uint16(i*view.size))
		if view.format == 't' {
			fmt.Fprintf(&row, "  %0*b", 8*view.size, n)
		} else {
			fmt.Fprintf(&row, "  %*s", 2+2*view.size, formatValue(d, view.format, n))
		}
	}
	return row.String(), view.size
}

const maxStringLength = 200

// stringAt returns the text at an address, up to a zero byte.
func stringAt(d *debug.Debugger, addr uint16) string {
	var text []byte
	for ; len(text) < maxStringLength && d.Inspect.Peek(addr) != 0; addr++ {
		text = append(text, d.Inspect.Peek(addr))
	}
	return string(text)
}
