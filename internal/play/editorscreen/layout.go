package editorscreen

import (
	"github.com/revs-emu/revs/internal/play/ui"
)

// layout is where the parts of the screen are. A part for which there is no room has an empty box, and is
// reached through a tab instead.
type layout struct {
	bar, help, plan      ui.Box
	profile, view        ui.Box
	figures, tabs, sheet ui.Box
	// side is the whole of the room that the view, the figures, the tabs and the sheet share.
	side ui.Box
	// compact says that the page is too small to show the profile and the view all the time.
	compact bool
}

const (
	gap      = 6
	helpSize = 14
)

// layOut divides up a page. With no circuit yet, the plan has the profile's room too.
func layOut(p *ui.Page, hasCircuit bool) (l layout) {
	room := p.Box.Inset(gap)
	l.compact = p.Box.Height < 520 || p.Box.Width < 700
	rowHeight := 30.0
	if p.Touch {
		rowHeight = 38
	}
	helpLines := 2.0
	if room.Width < 520 {
		helpLines = 3
	}
	l.bar = room.TakeTop(rowHeight, gap)
	l.help = room.TakeBottom(helpLines*helpSize*ui.Leading, 2)
	switch {
	case l.compact && room.Height > room.Width:
		l.side = room.TakeBottom(clamp(0.42*room.Height, 160, 320), gap)
	case l.compact:
		l.side = room.TakeRight(min(0.55*room.Width, 270), gap)
	default:
		l.side = room.TakeRight(clamp(0.27*room.Width, 264, 320), gap)
	}
	side := l.side
	if !l.compact && hasCircuit {
		l.profile = room.TakeBottom(clamp(0.22*room.Height, 100, 150), gap)
		l.view = side.TakeTop(side.Width/2, gap)
		l.figures = side.TakeTop(figuresHeight+budgetsHeight, gap)
	} else {
		l.figures = side.TakeTop(figuresHeight, 2)
	}
	l.tabs = side.TakeTop(rowHeight-4, gap)
	l.sheet = side
	l.plan = room
	return l
}
