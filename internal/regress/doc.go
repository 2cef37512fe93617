// Package regress tests tracks by driving them in the real engine, and compares each with its baseline,
// a record of what it did when it was last known to be right. docs/testing.md is the user's manual.
//
// [Find] turns the paths that a user names into a [Job] for each track. [Run] tests one job: it runs the
// static checks, and then has the autopilot drive a series of steps, stopping at the first that fails.
// [RunAll] runs many jobs at once. Each gives a [Result], which a [Summary] counts and package report
// prints.
//
// A step fails when the session faults, when the autopilot gives up, or when the road or a car is seen
// to jump. The inputs up to that moment become the failure's recording. The machine is deterministic, so
// the test itself runs fast with no picture, and the screenshot is taken afterwards by replaying the
// recording. A baseline's lap is replayed from stored inputs in the same way, so a change to the
// autopilot cannot fail an old baseline.
//
// Start reading at [Run] in regress.go. steps.go has the driving, inspect.go what is watched meanwhile,
// and evidence.go the screenshots and recordings. baseline.go writes a baseline, compare.go compares a
// track with one, and baseline_file.go has the file's format.
//
// A test needs one of the game's own engines, since the autopilot cannot drive scout. It finds only the
// faults that its steps reach, so the result lists the parts of the track's hook that never ran.
package regress
