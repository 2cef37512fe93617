package play

import (
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/revs-emu/revs/internal/play/ui"
)

// notices shows the latest message or error for a while. Each screen has a place for it that covers nothing.
type notices struct {
	warn func(...string)

	message string
	isError bool
	until   time.Time // when the message goes, or zero if it has not been shown yet
	now     time.Time
	// buildError stays over the game until the track builds again.
	buildError string
}

// plainError is an error that has words for a player, as well as a cause for the terminal.
type plainError struct {
	words string
	cause error
}

func (e plainError) Error() string { return e.cause.Error() }

// refusal is a reason why something cannot be done now. It is not a fault, so the terminal is not told.
type refusal string

func (r refusal) Error() string { return string(r) }

// say shows some words for a while, unless an error has yet to be seen.
func (n *notices) say(text string) {
	if !n.isError || !n.until.IsZero() {
		n.set(text, false)
	}
}

// complain shows an error, which may be nil. The terminal gets it in full.
func (n *notices) complain(err error) {
	if err == nil {
		return
	}
	if reason, isRefusal := errors.AsType[refusal](err); isRefusal {
		n.say(string(reason))
		return
	}
	n.warn(err.Error())
	if plain, isPlain := errors.AsType[plainError](err); isPlain {
		n.set(plain.words, true)
	} else {
		n.set(forPlayers(err.Error()), true)
	}
}

// folders matches the part of a full path that comes before the file's name.
var folders = regexp.MustCompile(`(^|\s)(?:[A-Z]:)?(?:[/\\][^/\\:\n]*[^/\\:\s])+[/\\]`)

// plainWord matches a word that may be given a capital, as a file's name may not.
var plainWord = regexp.MustCompile(`^[a-z]+$`)

// forPlayers makes a sentence of an error's text, and leaves the folders out of any path in it.
func forPlayers(text string) string {
	text = folders.ReplaceAllString(text, "$1")
	firstWord, _, _ := strings.Cut(text, " ")
	if plainWord.MatchString(firstWord) {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	if strings.Contains(text, "\n") {
		return text
	}
	return strings.TrimSuffix(text, ".") + "."
}

func (n *notices) set(text string, isError bool) {
	n.message = text
	n.isError = isError
	n.until = time.Time{}
}

// dismissSeen takes away a message that has been shown, since it was about another screen.
func (n *notices) dismissSeen() {
	if !n.until.IsZero() {
		n.set("", false)
	}
}

// expire takes the message away once its time is up.
func (n *notices) expire(now time.Time) {
	n.now = now
	if !n.until.IsZero() && now.After(n.until) {
		n.set("", false)
	}
}

// text returns the message, which may be empty, for showing. Its time starts then.
func (n *notices) text(page *ui.Page) ui.Text {
	const shortest, perLetter = 2 * time.Second, 45 * time.Millisecond
	if n.message != "" && n.until.IsZero() {
		n.until = n.now.Add(shortest + time.Duration(len(n.message))*perLetter)
	}
	return notice(page, n.message, n.isError)
}

// notice returns some words on a panel.
func notice(page *ui.Page, words string, isError bool) ui.Text {
	text := ui.Text{Words: words, Size: 16, Colour: ui.Bright, Behind: ui.Shade}
	if page.Small() {
		text.Size = 14
	}
	if isError {
		text.Behind = ui.Danger
	}
	return text
}

// footer takes room from the bottom of a box, for a screen's line of help. It returns a function that shows
// the help there, or the message while there is one. So the help may depend on widgets that come later.
func (n *notices) footer(page *ui.Page, from *ui.Box) (show func(help string)) {
	const helpSize, narrow = 14, 520
	lines := 2.0
	if from.Width < narrow {
		lines = 3
	}
	height := lines * helpSize * ui.Leading
	message := n.text(page)
	if message.Words == "" {
		box := from.TakeBottom(height, 6)
		return func(help string) { ui.Text{Words: help, Size: helpSize, Colour: ui.Dim}.Show(page, "help", box) }
	}
	if !n.isError {
		message.Behind = ui.Panel
	}
	_, needed := message.Measure(from.Width)
	box := from.TakeBottom(max(height, needed), 6)
	return func(string) { message.Show(page, "message", box) }
}
