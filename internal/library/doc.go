// Package library keeps the user's installed engines and tracks, and finds engines and tracks in whatever
// the user names.
//
// Start reading at [Found] in found.go. It searches files, folders and containers such as disc images, and
// sorts what it finds by content, never by name. A track's source is built as it is found (source.go).
//
// A [Library] is what was found in the library's own folder, which holds:
//
//	library.json       the version of this layout
//	.lock              empty; locked by whichever program is installing
//	engines/NAME.bin
//	tracks/NAME.bin    NAME is what the track is called on the command line
//
// [Library.Install] adds files to that folder, and never replaces or deletes one. [Library.FindTrack]
// (find.go) resolves a TRACK argument, which may be a path or the name of an installed or built-in track.
//
// A library is read when it is opened. It notices files that other programs have added only when it
// installs, which programs do in turn (lock.go).
package library
