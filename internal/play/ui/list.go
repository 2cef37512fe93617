package ui

import (
	"fmt"
	"image"
	"math"
	"strings"
)

// Item is a row of a list.
type Item struct {
	Label string
	// Note and Value are shown on the right, the first dimly and the second brightly.
	Note, Value string
	// Help is a sentence about the item, for the screen to show while it is selected.
	Help string
	// Do is what accepting the item does. Step changes its value one way or the other. With only a Step,
	// accepting steps forwards.
	Do   func()
	Step func(by int)
	// Heading makes the row a title for those that follow, which cannot be selected.
	Heading bool
	// Warning shows the value as something wrong.
	Warning bool
	// Picture, if it is set, is shown on the left, with the note beneath the label.
	Picture image.Image
}

// List is a column of items that scrolls. The zero value is ready to use.
type List struct {
	Selected int
	// RowHeight, if it is not 0, is used in place of the page's.
	RowHeight float64
	// TapSelects makes a tap on an item only select it, unless it was selected already.
	TapSelects bool

	top, rows int // the first row that can be seen, and how many can
	followed  int // one more than the selection that was last scrolled into view
	dragging  bool
	dragTop   int // top, when the drag began
}

// Top returns the index of the first item that can be seen.
func (l *List) Top() int { return l.top }

// Reveal has the selected item scrolled into view. Call it when the items have changed.
func (l *List) Reveal() { l.followed = 0 }

// Show runs the list in a box, and returns the selected item's help.
func (l *List) Show(p *Page, slot string, box Box, items []Item) (help string) {
	if len(items) == 0 {
		return ""
	}
	v := listView{box: box, items: items, rowHeight: max(l.RowHeight, p.RowHeight())}
	v.rows = max(int(box.Height/v.rowHeight), 1)
	l.Selected = max(0, min(l.Selected, len(items)-1))
	l.move(p, v)
	l.scroll(p, v)
	v.top = l.top
	l.act(p, v)
	v.selected = l.Selected
	p.AddLayer(slot, v.key(), box, v.paint)
	return items[l.Selected].Help
}

// move moves the selection by keys. Single steps go round from one end to the other.
func (l *List) move(p *Page, v listView) {
	count := len(v.items)
	l.Selected = max(0, min(l.Selected+p.Pages*v.rows, count-1))
	l.Selected = (l.Selected + p.Down + count) % count
	step := 1
	if p.Down < 0 {
		step = -1
	}
	for tries := 0; v.items[l.Selected].Heading && tries < count; tries++ {
		l.Selected = (l.Selected + step + count) % count
	}
}

// scroll follows the mouse's wheel, a drag, and a selection that has moved or is being squeezed out.
func (l *List) scroll(p *Page, v listView) {
	const rowsPerNotch = 2
	if l.followed != l.Selected+1 || l.rows != v.rows && l.Selected >= l.top && l.Selected < l.top+l.rows {
		l.followed = l.Selected + 1
		first := l.Selected
		if first > 0 && v.items[first-1].Heading {
			first--
		}
		l.top = max(min(l.top, first), l.Selected-v.rows+1)
	}
	l.rows = v.rows
	l.top += rowsPerNotch * p.Wheel

	pointer := p.Pointer
	switch {
	case !pointer.Down || !v.box.Contains(pointer.From):
		l.dragging = false
	case !l.dragging:
		l.dragging = true
		l.dragTop = l.top
	case real(pointer.From) > v.box.Right()-barWidth-4 && len(v.items) > v.rows: // on the scroll bar
		l.top = int((imag(pointer.At)-v.box.Y)/v.box.Height*float64(len(v.items))) - v.rows/2
	default:
		l.top = l.dragTop - int(math.Round(imag(pointer.At-pointer.From)/v.rowHeight))
	}
	l.top = max(0, min(l.top, len(v.items)-v.rows))
}

// act does what a key or a tap asks of an item.
func (l *List) act(p *Page, v listView) {
	accept, step := p.Accept, p.Right
	for i := v.top; i < v.end(); i++ {
		row := v.rowBox(i)
		if v.items[i].Heading || !p.Tapped(row) {
			continue
		}
		accept = !l.TapSelects || l.Selected == i
		l.Selected = i
		l.followed = i + 1
		if v.items[i].Step != nil && stepperBox(row).backHalf().Contains(p.Pointer.At) {
			accept, step = false, -1
		}
	}
	switch item := v.items[l.Selected]; {
	case accept && item.Do != nil:
		p.Accept = false
		item.Do()
	case accept && item.Step != nil:
		p.Accept = false
		item.Step(1)
	case step != 0 && item.Step != nil:
		p.Right = 0
		item.Step(step)
	}
}

// listView is a list as it is in one frame.
type listView struct {
	box                 Box
	items               []Item
	rowHeight           float64
	rows, top, selected int
}

const (
	barWidth = 6
	padding  = 12
)

func (v listView) end() int { return min(v.top+v.rows, len(v.items)) }

func (v listView) rowBox(i int) Box {
	row := Box{v.box.X, v.box.Y + float64(i-v.top)*v.rowHeight, v.box.Width, v.rowHeight}
	if len(v.items) > v.rows {
		row.Width -= barWidth + 4
	}
	return row
}

// stepperBox returns the part of a row that has a value between two arrows.
func stepperBox(row Box) Box { return row.TakeRight(min(170, 0.48*row.Width), 0) }

func (b Box) backHalf() Box { return Box{b.X, b.Y, 0.4 * b.Width, b.Height} }

func (v listView) key() string {
	var key strings.Builder
	fmt.Fprint(&key, v.top, len(v.items), v.rowHeight)
	for i := v.top; i < v.end(); i++ {
		mark := "|"
		if i == v.selected {
			mark = ">"
		}
		item := v.items[i]
		fmt.Fprintf(&key, " %s %s: %s", mark, item.Label, strings.TrimSpace(item.Note+" "+item.Value))
	}
	return key.String()
}

func (v listView) paint(c *Canvas) {
	for i := v.top; i < v.end(); i++ {
		if i == v.selected {
			c.Box(Selected, v.rowBox(i))
		}
		paintItem(c, v.rowBox(i), v.items[i])
	}
	if count := float64(len(v.items)); len(v.items) > v.rows {
		bar := Box{v.box.Right() - barWidth, v.box.Y, barWidth, float64(v.rows) * v.rowHeight}
		c.Box(Panel, bar)
		length := max(bar.Height*float64(v.rows)/count, 16)
		bar.Y += (bar.Height - length) * float64(v.top) / (count - float64(v.rows))
		bar.Height = length
		c.Box(Dim, bar)
	}
}

func paintItem(c *Canvas, row Box, item Item) {
	const labelSize, valueSize, leastValueWidth = 17, 15, 58
	baseline := row.Height/2 + 6
	if item.Heading {
		c.Heading(Yellow, 16, row.At(padding, baseline+3), item.Label)
		return
	}
	left, right := float64(padding), row.Width-padding
	if item.Picture != nil {
		paintPictureItem(c, row, item)
		return
	}
	colour := Yellow
	if item.Warning {
		colour = Red
	}
	switch {
	case item.Step != nil:
		stepper := stepperBox(row)
		c.Arrow(Dim, stepper.At(14, row.Height/2), -1, 6)
		c.Arrow(Dim, stepper.At(stepper.Width-14, row.Height/2), 1, 6)
		value := Shorten(item.Value, valueSize, stepper.Width-48)
		c.Text(colour, valueSize, stepper.At(stepper.Width/2, baseline), Centre, value)
		right -= stepper.Width - padding
	case item.Value != "":
		// A long value may take whatever room the label leaves, and at least two fifths of the row.
		room := max(right-left-TextWidth(item.Label, labelSize)-padding, 0.4*row.Width)
		value := Shorten(item.Value, valueSize, room)
		c.Text(colour, valueSize, row.At(right, baseline), Right, value)
		right -= max(TextWidth(value, valueSize), leastValueWidth) + padding
	}
	// The note is left out if it would squeeze the label too much.
	width := TextWidth(item.Note, 14)
	if item.Note != "" && right-left-width > min(TextWidth(item.Label, labelSize), 150) {
		c.Text(Dim, 14, row.At(right, baseline), Right, item.Note)
		right -= width + padding
	}
	c.Text(Bright, labelSize, row.At(left, baseline), Left, Shorten(item.Label, labelSize, right-left))
}

func paintPictureItem(c *Canvas, row Box, item Item) {
	row = row.Inset(4)
	size := item.Picture.Bounds().Size()
	c.Picture(row.TakeLeft(row.Height*float64(size.X)/float64(size.Y), padding), item.Picture)
	c.Text(Bright, 17, row.At(0, row.Height/2-4), Left, Shorten(item.Label, 17, row.Width))
	c.Text(Dim, 14, row.At(0, row.Height/2+17), Left, Shorten(item.Note, 14, row.Width))
}
