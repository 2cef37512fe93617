// Package crosscheck compares revs with jsbeeb, an emulator that shares no code with it.
//
// A test first runs our machine through a recorder, which notes each file loaded and each key pressed,
// with its cycle, in a job. peer.mjs then runs the same job in jsbeeb, under Node.js. Both sides note
// the registers and RAM at every arrival at the driving loop, and a digest of every field, and the
// test compares the two lists. Sound is not compared. Start reading at peer_test.go.
//
// The package holds only tests, behind the build tag "crosscheck". Run them with "make crosscheck".
package crosscheck
