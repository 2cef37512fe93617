package play

import (
	"fmt"
	"image"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/ui"
)

// gameLayout shares out the page while a game is in front.
type gameLayout struct {
	// view is for the picture. Notices, the map and the replay bar go over its sky.
	view ui.Box
	// left and right are for buttons, on a touch screen or for a mouse in the game's menus. Otherwise they are empty.
	left, right ui.Box
	// footer is for notices while the game shows its text, which has no room to spare.
	footer ui.Box
}

func layOutGame(page ui.Box, touch, inMenus bool) gameLayout {
	const footerHeight, tallestView, buttonsHeight, buttonsWidth = 56, 1.2, 210, 150
	l := gameLayout{view: page}
	switch {
	case touch && page.Height > page.Width:
		l.right = l.view.TakeBottom(max(buttonsHeight, page.Height-tallestView*page.Width), 0)
		l.left = l.right.TakeLeft(page.Width/2, 0)
	case touch:
		width := min(buttonsWidth, page.Width/5)
		l.left = l.view.TakeLeft(width, 0)
		l.right = l.view.TakeRight(width, 0)
	}
	if inMenus {
		l.footer = l.view.TakeBottom(footerHeight, 0)
	}
	return l
}

func (g *gameScreen) layout() gameLayout {
	c := g.app.controls
	inMenus := g.status.InMenus && !g.guest
	return layOutGame(g.app.page, c.Touch || c.Clicking && inMenus, inMenus)
}

// fitPicture returns the largest box with the shape of the game's picture that fits in the middle of a view.
func fitPicture(view ui.Box, picture image.Point) ui.Box {
	width, height := float64(picture.X)*bbc.PixelAspect, float64(picture.Y)
	scale := min(view.Width/width, view.Height/height)
	width, height = scale*width, scale*height
	return ui.Rect(view.X+(view.Width-width)/2, view.Y+(view.Height-height)/2, width, height)
}

// drawPicture puts the game's title and one of its two views in the output, unless a screen hides them.
func (g *gameScreen) drawPicture(out *Output) {
	const textLines = 0.1 // the share of the original picture that has its two lines of text
	a := g.app
	wasVisible := g.visible
	g.visible = false
	if a.front != a.picker {
		out.Title = g.title()
	}
	if !a.showsGame() {
		return
	}
	view := g.layout().view
	g.sky = view
	out.View = view.Pixels(a.scale)
	if g.scene = a.views.draw(g, out.View.Size()); g.scene != nil {
		out.Scene = g.scene
		g.sky.TakeTop(a.views.renderer.BoardBottom()/a.scale, 0)
		return
	}
	changed := g.player.TakeField(&g.still)
	g.visible = true
	out.Picture = &g.still
	out.Fresh = changed || !wasVisible
	out.Scanlines = a.Settings.Picture.Scanlines
	if !g.still.Rect.Empty() {
		place := fitPicture(view, g.still.Rect.Size())
		out.View = place.Pixels(a.scale)
		g.sky.TakeTop(place.Y-view.Y+textLines*place.Height, 0)
	}
}

// draw adds all that goes over the picture and beside it.
func (g *gameScreen) draw(page *ui.Page) {
	const gap = 6
	a := g.app
	layout := g.layout()
	sky := g.sky.Inset(gap)
	g.showTouchButtons(page, layout, &sky)
	if a.Settings.Window.Overlay && g.status.OnTrack && !g.guest {
		g.minimap.draw(page, &sky, g.Session.Track, g.status)
	}
	if g.replay.shownFor(g) {
		g.replay.show(page, &sky, g)
	}

	var problem string
	if fault := g.status.Fault; fault != nil {
		problem = "The game has stopped: " + fault.Message
	}
	hintText, message := notice(page, hint(g), false), a.notices.text(page)
	if layout.footer.Height > 0 {
		inFooter := &hintText
		if message.Words != "" && !a.notices.isError {
			inFooter = &message
			hintText.Words = ""
		}
		layout.footer.TakeTop(gap, 0)
		showNotice(page, "footer", &layout.footer, *inFooter, layout.view)
		inFooter.Words = ""
	}
	showNotice(page, "fault", &sky, notice(page, problem, true), layout.view)
	showNotice(page, "build", &sky, notice(page, a.notices.buildError, true), layout.view)
	showNotice(page, "hint", &sky, hintText, layout.view)
	showNotice(page, "message", &sky, message, layout.view)
}

// showNotice shows any words at the top of a box, as near to the middle of the view as it can, and takes
// that room from the box.
func showNotice(page *ui.Page, slot string, from *ui.Box, text ui.Text, view ui.Box) {
	const widest = 720
	if text.Words == "" {
		return
	}
	width, height := text.Measure(min(from.Width, widest))
	box := from.TakeTop(height, 4)
	box.X = min(max(box.X, view.X+(view.Width-width)/2), box.Right()-width)
	box.Width = width
	text.Show(page, slot, box)
}

// touchRows returns the actions of the buttons on each side of a touch screen, from the bottom row up.
func (g *gameScreen) touchRows() (left, right [][]settings.Action) {
	type row = []settings.Action
	chosen := g.app.Settings.Aids
	isScout := g.Engine.Name == game.Scout
	left = []row{{settings.SteerLeft, settings.SteerRight}, {settings.Menu, settings.Rewind}}
	switch {
	case g.status.Watching:
		return left, []row{{settings.Starter}}
	case g.status.InMenus:
		return []row{{settings.Up, settings.Down}, left[1]}, []row{{settings.Accept}}
	}
	right = []row{{settings.Brake, settings.Throttle}}
	if !chosen.Gears && !isScout {
		right = append(right, row{settings.GearDown, settings.GearUp})
	}
	if !chosen.Starter && !isScout && !g.status.Car.Running {
		right = append(right, row{settings.Starter})
	}
	return left, right
}

// showTouchButtons shows the buttons for a finger or the mouse, and tells the controls where they are. While
// the mouse is moving over the track, it takes room from the sky for the menu's button.
func (g *gameScreen) showTouchButtons(page *ui.Page, layout gameLayout, sky *ui.Box) {
	const menuWidth, menuHeight = 80, 40
	c := g.app.controls
	c.Buttons = c.Buttons[:0]
	if layout.left.Width > 0 {
		left, right := g.touchRows()
		c.Buttons = appendTouchButtons(c.Buttons, layout.left, left)
		c.Buttons = appendTouchButtons(c.Buttons, layout.right, right)
	} else if !c.MouseIsIdle() && !g.app.Settings.Steering.Mouse && !g.guest && !g.replay.shownFor(g) {
		box := sky.TakeRight(menuWidth, 0)
		box.Height = menuHeight
		c.Buttons = append(c.Buttons, controls.TouchButton{Box: box, Action: settings.Menu})
	}
	for _, button := range c.Buttons {
		label := controls.TouchLabels[button.Action]
		if button.Action == settings.Starter && g.status.Watching {
			label = "Take over"
		}
		size, colour := 16.0, ui.Panel
		if len([]rune(label)) == 1 {
			size = 30
		}
		if c.Touching(button.Action) {
			colour = ui.Selected
		}
		face := button.Box.Inset(3)
		page.AddLayer("touch "+string(button.Action), fmt.Sprint(label, colour), face, func(canvas *ui.Canvas) {
			canvas.Box(colour, face)
			canvas.Text(ui.Bright, size, face.At(face.Width/2, face.Height/2+size/3), ui.Centre, label)
		})
	}
}

// appendTouchButtons fills a box with rows of buttons from the bottom up. The first row, which is held for
// long, is the tallest. The others keep away from it, so that a finger does not slip on to them.
func appendTouchButtons(buttons []controls.TouchButton, box ui.Box, rows [][]settings.Action) []controls.TouchButton {
	const rowHeight, clearance, tallest = 50, 20, 170
	box = box.Inset(3)
	height := min(box.Height-2*rowHeight-clearance, tallest)
	for i, actions := range rows {
		var row ui.Box
		if i == 0 {
			row = box.TakeBottom(height, clearance)
		} else {
			row = box.TakeBottom(rowHeight, 0)
		}
		width := row.Width / float64(len(actions))
		for _, action := range actions {
			buttons = append(buttons, controls.TouchButton{Box: row.TakeLeft(width, 0), Action: action})
		}
	}
	return buttons
}
