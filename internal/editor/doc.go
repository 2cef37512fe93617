// Package editor is the model of the track editor. It knows nothing of screens or of files on disk.
//
// # Using it
//
// [Open] and [FromLoop] return an [Editor]. [Editor.Text] is the document, and [Editor.Plan] is all
// that a screen shows of it. Each edit makes a new [Plan], and never changes an old one, so a screen
// may cache by the pointer and hand a plan to another goroutine. The editor itself must be used by
// one goroutine at a time.
//
// [Plan.Hit] finds the [Handle] under the pointer, and [Editor.Begin] starts a [Drag] of it. The other
// edits are methods of the editor. Each either makes one step that can be undone, or returns an error
// that can be shown to the user and changes nothing.
//
// Places are in metres east and north, in a frame that stays still across edits. A distance is in
// metres along the middle of the road from the start of the first piece, as in track source.
//
// # How it works
//
// The text is the only document. An edit takes the road from the plan (road.go), reshapes the fewest
// pieces that will keep the lap closed (solve.go, limits.go, heights.go), writes the numbers that changed
// (write.go) into the text (text.go, lists.go), and builds that text to make the next plan (plan.go).
// An edit whose text does not build is dropped. Undoing goes back to an earlier text and its plan.
//
// # Limits
//
// If a source misses its start by over a metre, the builder's closing moves the whole road. An edit that
// would upset that closing writes the closed numbers of every piece, with a note (unclosed.go). The plan shows
// the road as designed, and the built road strays from that a little, since it has only 256 headings.
package editor
