// Package autopilot drives Revs. It reads the game's memory, but acts only through the keys and the
// joystick, so whatever it does can be recorded and replayed.
//
// It knows the car, but nothing of any particular track. It has three layers:
//
//   - A [Course] (course.go) works out a racing line, and a speed for each segment, from the road's shape.
//   - A [Pilot] (pilot.go) makes moves such as [Pilot.Race] and [Pilot.TurnRound] (moves.go). In each driving
//     loop, a move chooses an aim, which is a curvature and a speed.
//   - A controller (controller.go) turns the aim into steering, pedal and gear changes.
//
// When the car spins, crashes or leaves the road, the pilot lowers its speeds near that place, rewinds the
// session to a recent [Checkpoint], and tries again (drive.go). The inputs that remain are those of a clean run.
// If a whole manoeuvre fails, [Pilot.Persevere] repeats it with more care, or elsewhere (persevere.go).
//
// Start reading at [Drive] in live.go, which supplies the inputs for a demonstration.
//
// The pilot also drives the start of a game for a player, and then hands the car over (opening.go). [Park]
// leaves it at a place in practice. [ReachGrid] qualifies for a race, with a hot lap (hotlap.go) that has
// its own model of the car (handling.go) and its own line (fastline.go).
//
// The pilot overtakes only on a hot lap, and it cannot drive scout. Baselines hold the inputs and lap times
// of its moves, so a change to their arithmetic, even in the order of operations, changes what users see.
// Nothing stored depends on a hot lap.
package autopilot
