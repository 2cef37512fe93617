package editorscreen

import (
	"cmp"
	"fmt"

	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/trackfile/design"
)

const figuresHeight, budgetsHeight = 38, 52

// showFigures shows the lap's length, time and climb.
func (s *Screen) showFigures(p *ui.Page, box ui.Box) {
	l := s.lap
	if s.pointsAt(p, box) {
		s.help = "The lap time is an estimate for a good driver. The climb is from the lowest point to the highest."
	}
	low, high := l.heights()
	tenths := int(l.LapSeconds*10 + 0.5)
	figures := [][2]string{
		{"Length", fmt.Sprintf("%.2f km", l.Length/1000)},
		{"Lap, about", fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)},
		{"Climb", fmt.Sprintf("%.0f m", high-low)},
	}
	p.AddLayer("figures", fmt.Sprint(figures), box, func(c *ui.Canvas) {
		for i, f := range figures {
			x := box.Width * (float64(i) + 0.5) / float64(len(figures))
			c.Text(ui.Dim, 11, box.At(x, 11), ui.Centre, f[0])
			c.Text(ui.Bright, 18, box.At(x, 31), ui.Centre, f[1])
		}
	})
}

// showBudgets shows how full each of the engine's budgets is, as bars in two rows.
func (s *Screen) showBudgets(p *ui.Page, box ui.Box) {
	const rows = 2
	budgets := s.lap.Budgets
	if s.lap.Exact {
		words := "This is the track byte for byte. Its budgets and signs show once you change its road."
		ui.Text{Words: words, Size: 12, Colour: ui.Dim}.Show(p, "budgets", box)
		return
	}
	columns := (len(budgets) + rows - 1) / rows
	cell := func(i int) ui.Box {
		width, height := (box.Width+gap)/float64(columns), box.Height/rows
		return ui.Rect(box.X+float64(i%columns)*width, box.Y+float64(i/columns)*height, width-gap, height)
	}
	for i, b := range budgets {
		if s.pointsAt(p, cell(i)) {
			s.help = fmt.Sprintf("This track uses %d of the %d %s that the engine has room for.",
				b.Used, b.Limit, b.Name)
		}
	}
	p.AddLayer("budgets", fmt.Sprint(budgets), box, func(c *ui.Canvas) {
		for i, b := range budgets {
			paintBudget(c, cell(i), b)
		}
	})
}

// shortNames has labels for the budgets whose own names would not fit.
var shortNames = map[string]string{
	"metres across": "extent", "metres of height": "height", "bytes of your own hook": "hook",
}

func paintBudget(c *ui.Canvas, box ui.Box, b design.Budget) {
	const nearlyFull = 0.9
	c.Text(ui.Dim, 11, box.At(0, 13), ui.Left, ui.Shorten(cmp.Or(shortNames[b.Name], b.Name), 11, box.Width))
	bar := ui.Rect(box.X, box.Y+17, box.Width, 5)
	c.Box(hovered, bar)
	share := clamp(float64(b.Used)/float64(max(b.Limit, 1)), 0, 1)
	bar.Width *= share
	if share < nearlyFull {
		c.Box(ui.Blue, bar)
	} else {
		c.Box(ui.Yellow, bar)
	}
}
