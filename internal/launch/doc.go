// Package launch goes from what a user names to a running session. It is the one way in for the command
// line, the window, the browser's page and the debugger, so that they all choose alike.
//
// There are two steps. A [Launcher] first turns names into a [Plan]: it finds the track, chooses the
// engine, and reads any operating system ROM or recording. [Launcher.Start] then switches a machine on
// and returns a [Game], with the inputs of whoever is to drive it. The window already holds its tracks,
// so it writes its own plans and takes only the second step.
//
// Start reading at [Launcher.Plan] in plan.go. choose.go finds tracks and engines, open.go sorts out a
// file that has been dropped, race.go starts from a grid or a place, and watch.go builds a track again
// whenever it is saved. For use with no window,
// run.go runs a game (or bare.go's plain machine) to a goal, and view.go draws it and finds ghosts.
//
// The package prints nothing, and never runs anything in real time.
package launch
