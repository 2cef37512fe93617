package play

import (
	"path"
	"strings"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/play/editorscreen"
	"github.com/revs-emu/revs/internal/play/ui"
)

// Share hands the circuit over in some form.
func (e *editing) Share(form editorscreen.Form) {
	switch form {
	case editorscreen.AsSource:
		e.shareSource()
	case editorscreen.AsTrack:
		e.app.Complain(e.shareTrack())
	case editorscreen.AsLink:
		e.app.Complain(e.shareLink())
	}
}

// tell shows some words until the player has read them, since they may have a path to be copied.
func (e *editing) tell(title, words string) { e.ask(title, words, ui.Button{Label: "OK"}) }

// giveFile gives the player a file that is named for the circuit, and returns where it is in words.
func (e *editing) giveFile(ending string, data []byte) (where string, err error) {
	a := e.app
	name := e.doc.Stem() + ending
	if a.GiveFile != nil {
		a.GiveFile(name, data)
		return name + ", in your downloads", nil
	}
	name, err = document.AddFile(a.Designs, path.Join(document.SharedFolder, name), data)
	return a.Designs.Where(name), err
}

// shareSource has the source downloaded, or else saves it and says where it is.
func (e *editing) shareSource() {
	hook := strings.Join(e.doc.HookFiles(), ", ")
	if e.app.GiveFile == nil {
		e.saveThen(func() {
			words := "It is " + e.doc.Where() + "."
			if hook != "" {
				words += " Send its hook with it: " + hook + "."
			}
			e.tell("The source is ready to send", words)
		})
		return
	}
	where, _ := e.giveFile(document.Extension, e.doc.Text) // A download reports no error.
	words := "It is " + where + "."
	if hook != "" {
		words += " Its hook (" + hook + ") is not in that file. A link or a built track has the hook too."
	}
	e.tell("The source is ready to send", words)
}

func (e *editing) shareTrack() error {
	t, err := e.doc.Build()
	if err != nil {
		return err
	}
	where, err := e.giveFile(".bin", t.Bytes())
	if err == nil {
		e.tell("The track is ready to send", "It is "+where+". Dropped on any revs window or page, it plays.")
	}
	return err
}

func (e *editing) shareLink() error {
	a := e.app
	page := a.Settings.Share.Page
	if page == "" {
		e.tell("A link needs the browser player's address",
			`Put the page from "make web" on a web server, or use someone else's. Then start with `+
				`"revs edit --page ADDRESS", or set page under [share] in `+a.SettingsAt+".")
		return nil
	}
	link, err := e.doc.Link(page)
	if err != nil {
		return err
	}
	go func() { // A clipboard may keep its caller waiting.
		copied := a.Copy != nil && a.Copy(link) == nil
		a.Post(func() { a.Complain(e.reportLink(link, copied)) })
	}()
	return nil
}

// reportLink puts a link in a file, and says where it is. A browser is spared the download if it has
// taken the link on its clipboard.
func (e *editing) reportLink(link string, copied bool) error {
	words := "It is on the clipboard."
	if !copied || e.app.GiveFile == nil {
		where, err := e.giveFile("-link.txt", []byte(link+"\n"))
		switch {
		case err == nil && copied:
			words = "It is on the clipboard, and in " + where + "."
		case err == nil:
			words = "The clipboard could not be used, so it is in " + where + "."
		case !copied:
			return err
		}
	}
	e.tell("The link is ready to send", words+" Whoever opens it can drive the circuit, and edit a copy.")
	return nil
}
