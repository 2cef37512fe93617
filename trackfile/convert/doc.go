// Package convert makes Revs tracks from real circuits and from other games' tracks.
//
// It reads maps, GPS logs, centre lines in CSV and drawings in SVG; tracks from Stunts and from Papyrus' racing games;
// the cities of Grand Theft Auto; and Commodore 64 tapes and discs. docs/importing.md describes each format.
//
// # Using it
//
// Start with [Open], which recognises a format by its content. A file may offer several laps, called routes, and
// [File.List] describes them. [File.Import] turns one route into a [Result], which has track source, the track that
// the source builds, and notes on what had to change. [Source] does a like job for a Revs track that is already built.
//
// # How it works
//
// Each format has a reader in a package under internal, and every reader returns the same thing: a closed centre line
// in metres. The fitter, in internal/fit, approximates that line with straights and corners. This package writes those
// as source, builds the source with package design, and measures how far the built road strays from the line.
// No game engine is needed.
//
// # Limits
//
// A Revs track has one width, a limited number of pieces, gentle slopes and no banking, and it must fit the engine's
// square of ground. So an import is an approximation, which may be scaled or turned, though never mirrored. A lap is
// refused if the best fit strays more than 60 m from it, and a file is refused if it is over 32 MiB. The Papyrus
// reader, and the search for tracks in Commodore 64 images, have not been tried on files from the real games.
package convert
