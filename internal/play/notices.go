package play

import (
	"time"

	"github.com/revs-emu/revs/internal/play/ui"
)

// notice is some words on a panel.
type notice struct {
	slot    string
	text    string
	isError bool
}

// noticeLayout says where a column of notices goes.
type noticeLayout struct {
	top float64
	// width is the widest that ordinary text may be. An error may always be as wide as widestNotice.
	width float64
}

const widestNotice = 720

var usualNoticeLayout = noticeLayout{top: 6, width: widestNotice}

// notices shows the latest message for a while, beneath any notices that the screen in front has.
type notices struct {
	warn func(...string)

	message notice
	until   time.Time // when the message goes, or zero if it has not been shown yet
	// buildError stays over the game until the track builds again.
	buildError string

	// The screen in front may set these as it draws. They last for one frame.
	pinned []notice
	layout *noticeLayout
}

// say shows some words for a while, unless an error has yet to be seen.
func (n *notices) say(text string) {
	if !n.message.isError || !n.until.IsZero() {
		n.set(text, false)
	}
}

// complain shows an error, which may be nil.
func (n *notices) complain(err error) {
	if err != nil {
		n.set(err.Error(), true)
		n.warn(err.Error())
	}
}

func (n *notices) set(text string, isError bool) {
	n.message = notice{slot: "message", text: text, isError: isError}
	n.until = time.Time{}
}

// dismiss takes the message away, unless it is an error.
func (n *notices) dismiss() {
	if !n.message.isError {
		n.set("", false)
	}
}

func (n *notices) draw(page *ui.Page, now time.Time) {
	const shortest, perLetter, gap = 2 * time.Second, 45 * time.Millisecond, 6
	if n.message.text != "" && n.until.IsZero() {
		n.until = now.Add(shortest + time.Duration(len(n.message.text))*perLetter)
	} else if now.After(n.until) {
		n.set("", false)
	}
	layout := usualNoticeLayout
	if n.layout != nil {
		layout = *n.layout
	}
	for _, notice := range append(n.pinned, n.message) {
		if notice.text != "" {
			layout.top += notice.draw(page, layout) + gap
		}
	}
	n.pinned = nil
	n.layout = nil
}

// draw adds the notice to the page, and returns its height.
func (n notice) draw(page *ui.Page, layout noticeLayout) float64 {
	const size, padding, mostLines, mostBytes = 16, 12, 10, 1500
	if n.isError {
		layout.width = widestNotice
	}
	text := ui.Printable(n.text[:min(len(n.text), mostBytes)])
	lines, width := ui.Wrap(text, size, layout.width)
	lines = lines[:min(len(lines), mostLines)]
	height := float64(len(lines))*size*ui.Leading + padding
	box := ui.Rect((ui.PageWidth-width)/2-padding, layout.top, width+2*padding, height)
	page.AddLayer(n.slot, n.text, box, func(c *ui.Canvas) {
		if n.isError {
			c.Box(ui.Danger, box)
		} else {
			c.Box(ui.Shade, box)
		}
		for i, line := range lines {
			baseline := padding/2 + size*(float64(i)*ui.Leading+1.05)
			c.Text(ui.Bright, size, box.At(padding, baseline), ui.Left, line)
		}
	})
	return height
}
