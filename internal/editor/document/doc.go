// Package document looks after the file of a circuit that is being edited. It knows nothing of what the edits
// are, and nothing of the screen.
//
// Start reading at [Document] in document.go. A document has the text that is being edited, and the text that
// its file last had. Comparing those two with the file as it is now tells who has changed what, so neither
// side's work is overwritten.
//
//   - open.go makes a document of a file, a track or a link, and build.go builds its track.
//   - save.go writes the file, and follow.go notices changes that another program makes to it.
//   - draft.go keeps unsaved work safe from a crash.
//   - link.go packs a source and its hook into a link to the browser player.
//   - store.go has the places where files are kept: a folder on a desktop, or a browser's local storage.
//
// A change that another program makes in the instant between a save's check and its write is not seen.
package document
