// Package compat proves that the working tree keeps two promises to the users of every release.
//
// The first promise is that a program written against a release's exported Go API, commands, flags
// or JSON keeps working. The second is that whatever a release stored still opens whole: recordings,
// saved states, best laps and baselines replay to the same game with no warning, and track sources
// build the same bytes.
//
// The package holds only tests, behind the build tag "compat". Run them with "make compat". They take
// each release from git, build it, give it and the working tree's program the same work, and compare
// the results. So they need the repository's history and the outside files. Start reading at
// release_test.go, which lists the releases.
//
// Only the window stores settings, states and best laps. For those, each release has a folder in
// testdata with a small program that is compiled into the release and calls the window's own code.
//
// The tests do not open a window or a browser, and do not compare text that is meant for people,
// the debugger's commands or the debug adapter's messages.
package compat
