package editorscreen

import "github.com/revs-emu/revs/internal/play/ui"

// Host is what the screen needs of the app. The screen calls it only from [Screen.Update].
type Host interface {
	// Drive starts a game on the screen's source, at a place in metres from the start of the first piece.
	Drive(at float64)
	// Test starts "revs test" on the source in the background. It reports through [Screen.SetTest].
	Test()
	// Save saves the source. It may first need to [Screen.Ask] something.
	Save()
	// Share hands the track over in some form.
	Share(Form)
	// Changed says that the user has finished an edit, an undo or a redo, or has started a circuit. It is not
	// called in the middle of a drag.
	Changed()
	// New asks for a new circuit, in a new file. The host calls [Screen.Clear], once any unsaved work is safe.
	New()
	// ChooseFile asks the player for a track or a picture, or says how to drop one on the window.
	ChooseFile()
	// Close leaves the editor, once any unsaved work is safe.
	Close()
	// File returns the state of the document's file.
	File() File
	// Message returns the app's latest message or error, whose words are empty if there is none.
	Message(*ui.Page) ui.Text
	// AskText asks for some text on a device that has no keyboard. The result handled is false if the host
	// has no way to ask. If the user cancels, the text is the initial text.
	AskText(prompt, initial string) (text string, handled bool)
}

// File is the state of the document's file.
type File struct {
	// Name is the file's name without its folder, or "" if the document has never been saved.
	Name string
	// Unsaved says that the document differs from the file.
	Unsaved bool
}

// Form is a way to share a track.
type Form int

// The forms.
const (
	AsSource Form = iota
	AsTrack
	AsLink
)

// Question is something that the user must answer before going on.
type Question struct {
	Title, Words string
	// Answers are shown as buttons. The question goes away before an answer's Do, which may be nil, is called.
	// The first has the focus, and the back key chooses the last, so that one must lose nothing.
	Answers []ui.Button
}

// Test is the progress or the result of a test.
type Test struct {
	Running bool
	// Summary is a few words, such as "Driving a lap on acornsoft" or "Passed, with a lap of 1:31.2".
	Summary string
	Failed  bool
	Pins    []Pin
}

// Pin is a result of a test, which is marked on the plan.
type Pin struct {
	// At is in metres from the start of the first piece. It is negative for a result that has no place.
	At float64
	// Words says what was found, and Cure how to put it right.
	Words, Cure string
	// Error is false for a warning.
	Error bool
}
