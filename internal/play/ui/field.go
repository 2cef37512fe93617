package ui

import "fmt"

// Field is a line of text that can be typed. The zero value is ready to use.
type Field struct {
	Text string
	// Active says that typing goes into the field. The back key empties the field and ends that.
	Active bool
}

// Edit does what has been typed. Call it before any widget that would take the back key.
func (f *Field) Edit(p *Page) {
	const mostLetters = 40
	if p.Back && (f.Active || f.Text != "") {
		p.Back = false
		*f = Field{}
	}
	if !f.Active {
		return
	}
	letters := []rune(f.Text + p.Typed)
	if p.Erase && len(letters) > 0 {
		letters = letters[:len(letters)-1]
	}
	f.Text = string(letters[:min(len(letters), mostLetters)])
}

// Show shows the field, or a prompt while it is empty and idle. It reports whether it has been tapped.
func (f *Field) Show(p *Page, slot string, box Box, prompt string) (tapped bool) {
	const size = 15
	text, colour, behind := Shorten(f.Text, size, box.Width-2*padding), Bright, Panel
	switch {
	case f.Active:
		text += "|"
		behind = Selected
	case text == "":
		text, colour = Shorten(prompt, size, box.Width-2*padding), Dim
	}
	p.AddLayer(slot, fmt.Sprint(text, " ", f.Active), box, func(c *Canvas) {
		c.Box(behind, box)
		c.Text(colour, size, box.At(padding, box.Height/2+5), Left, text)
	})
	return p.Tapped(box)
}
