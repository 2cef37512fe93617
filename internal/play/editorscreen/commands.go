package editorscreen

import (
	"cmp"
	"fmt"

	"github.com/revs-emu/revs/internal/play/ui"
)

// showToolbar runs the buttons along the top, and shows the file's name between them if there is room.
func (s *Screen) showToolbar(p *ui.Page, box ui.Box) {
	const leastTitle = 80
	empty := s.doc == nil
	left := []command{
		{label: "Menu", help: "Start again, open a file, share the track or leave (Esc).", do: s.showMenu},
		{label: "Undo", help: "Undo the last change (Ctrl+Z).", keys: []string{"ctrl+z"},
			do: s.undo, off: !s.canUndo()},
		{label: "Redo", help: "Redo what was undone (Ctrl+Y).", keys: []string{"ctrl+y", "ctrl+shift+z"},
			do: s.redo, off: !s.canRedo()},
	}
	right := []command{
		{label: "Save", help: "Save the source (Ctrl+S).", keys: []string{"ctrl+s"}, do: s.host.Save, off: empty},
		{label: "Test", help: "Have an autopilot try the track, and pin what it finds on the plan (T).",
			keys: []string{"t"}, do: s.host.Test, off: empty},
		{label: "Drive", help: "Drive from the green arrow (D).", keys: []string{"d"}, do: s.drive, off: empty,
			inviting: true},
	}
	if box.Width < barWidth(left)+barWidth(right)+leastTitle {
		s.showBar(p, "toolbar", box, append(left, right...))
		return
	}
	s.showBar(p, "toolbar", box.TakeLeft(barWidth(left), gap), left)
	s.showBar(p, "actions", box.TakeRight(barWidth(right), gap), right)
	const titleSize = 15
	title := s.title()
	if ui.TextWidth(title, titleSize) > box.Width {
		title = s.shortTitle()
	}
	p.AddLayer("title", title, box, func(c *ui.Canvas) {
		c.Text(ui.Dim, titleSize, middle(box)+5i, ui.Centre, ui.Shorten(title, titleSize, box.Width))
	})
}

// title names the circuit and its file.
func (s *Screen) title() string {
	if s.doc == nil {
		return "Track editor"
	}
	title, file := s.lap.Name, s.host.File()
	if file.Name != "" {
		title += " · " + file.Name
	}
	if file.Unsaved {
		title += " · not saved"
	}
	return title
}

// shortTitle is for a narrow bar, which may cut off its end. So it begins with what matters most.
func (s *Screen) shortTitle() string {
	if s.doc == nil {
		return "Editor"
	}
	file := s.host.File()
	name := cmp.Or(file.Name, s.lap.Name)
	if file.Unsaved {
		return "Not saved · " + name
	}
	return name
}

func (s *Screen) drive() { s.host.Drive(s.place) }

func (s *Screen) showMenu() {
	answers := []ui.Button{{Label: "New circuit", Do: s.host.New}, {Label: "Open…", Do: s.host.ChooseFile}}
	if s.doc != nil {
		answers = append(answers, ui.Button{Label: "Share…", Do: s.showSharing})
	}
	answers = append(answers, ui.Button{Label: "Leave the editor", Do: s.host.Close})
	answers = append(answers, ui.Button{Label: "Back", Key: "Esc"})
	s.Ask(Question{Title: "Menu", Words: s.title(), Answers: answers})
}

func (s *Screen) showSharing() {
	share := func(form Form) func() { return func() { s.host.Share(form) } }
	s.Ask(Question{
		Title: "Share the track",
		Words: "Source can be edited again. A built track is what the game loads. A link plays it in a browser. " +
			"A track that came with the original game is not yours to share, even after editing.",
		Answers: []ui.Button{
			{Label: "Source", Do: share(AsSource)},
			{Label: "Built track", Do: share(AsTrack)},
			{Label: "Link", Do: share(AsLink)},
			{Label: "Back", Key: "Esc"},
		},
	})
}

// showHelp shows the one most pressing of the things that there are to say.
func (s *Screen) showHelp(p *ui.Page, box ui.Box) {
	text := ui.Text{Words: s.help, Size: helpSize, Colour: ui.Dim}
	message := s.host.Message(p)
	switch {
	case s.stopped != "":
		text.Words, text.Colour = s.stopped, ui.Yellow
	case message.Words != "":
		text.Words, text.Colour = message.Words, ui.Bright
		if message.Behind == ui.Danger {
			text.Colour = ui.Red
		}
	case s.said != "" && s.gesture == nil:
		text.Words, text.Colour = s.said, ui.Yellow
	case s.doc != nil && s.doc.Err() != nil:
		text.Words, text.Colour = "The source does not build, so mend it or undo. "+s.doc.Err().Error(), ui.Red
	case s.test.Running:
		text.Words, text.Colour = fmt.Sprintf("Testing: %s", s.test.Summary), ui.Blue
	}
	// A long message is written smaller, and then covers some of the plan, so that none of it is lost.
	_, height := text.Measure(box.Width)
	if height > box.Height+3 {
		text.Size -= 2
		_, height = text.Measure(box.Width)
	}
	if height > box.Height+3 {
		text.Behind = ui.Panel
		_, height = text.Measure(box.Width)
		box.Y, box.Height = box.Bottom()-height, height
	}
	text.Show(p, "help", box)
	p.Layers[len(p.Layers)-1].Key += fmt.Sprint(" ", text.Colour)
}
