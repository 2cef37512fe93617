// Package motion turns a running game into smooth movement, for the scene package to draw. It only reads
// the game's memory, so the game goes exactly as it would without it.
//
// The engine moves its cars about eleven times a second, in driving loops that are not all equally long.
// A [Follower], which is the place to start reading, keeps a frame from the head of each loop. Three things
// make a picture at any instant out of those:
//
//   - An even clock. Each frame is given a time of its own, which keeps close to the real one but does not
//     share its unevenness (timeline.go).
//   - A curve. Places and angles follow a quadratic B-spline through three frames, so speed never jumps.
//   - Running ahead. The engine reads the controls at the very start of a loop, and after that the loop's
//     result is fixed. A second machine runs the rest of the loop at once, so the picture can start to move
//     towards that result, long before the engine has drawn it (future.go).
//
// Nothing is blended across a cut, which is a pause or a jump such as follows a crash. A [Ghost] is the
// frames of one lap, shown beside the player's at the same number of loops from the start line.
package motion
