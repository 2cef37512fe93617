package play

import "github.com/revs-emu/revs/internal/play/editorscreen"

// EditorHost returns what the editor's keys and buttons call.
func (a *App) EditorHost() editorscreen.Host { return a.editing }

// EditSource changes the editor's source, as an edit would.
func (a *App) EditSource(source []byte) {
	a.Complain(a.editing.screen.Replace(source))
	a.editing.Changed()
}

// DescribeTest returns a test's result as the editor shows it.
var DescribeTest = describeTest
