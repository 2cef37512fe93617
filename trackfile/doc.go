// Package trackfile reads, writes and checks the track files of Revs. docs/track-format.md
// describes the format.
//
// A [Track] keeps the bytes of the file, and its methods decode and encode them in place. Whatever
// is read is therefore written back unchanged, including code and unused bytes. Addresses are those
// that apply after the engine has moved the track to [Base].
//
// # The road
//
// A lap is a ring of sections ([Section]), and a section is a run of segments ([Segment]), each
// about 4.6 m long. A section stores the point at which it starts. Each of its segments adds a
// [Vector] to that point. The track's [Layout] says where the vectors come from: they are either
// stored in tables, or made during the game by the track's own 6502 code, which is called its hook.
//
// # Where to start
//
// [Parse] reads a file and [New] makes an empty one. [Track.Road] returns the shape of the road,
// [Track.Check] lists what is wrong with a track, [Track.Fields] names every byte, and [Diff]
// compares two tracks. Call [Track.FixChecksum] after any change, or the engine rejects the track.
// To build a track from straights and corners, use the package design.
//
// To read the code, start with track.go for the file as a whole, and tables.go for its parts.
//
// # Limits
//
// This package runs no 6502 code, so [Track.Road] works only for the plain and generated layouts.
// For the others, [Track.Sketch] estimates the road from the starts of the sections.
package trackfile
