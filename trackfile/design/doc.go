// Package design builds Revs tracks from source, which is a TOML file of straights and corners in
// metres and degrees. docs/making-tracks.md is the reference for that file.
//
// [Build] turns source into a track. [Circuit.Source] and [Example] write source. A built track
// holds only its author's work and, if it needs one, our own hook.
//
// # How a track is built
//
// To read the code, start with [Build] in build.go. It takes these steps in turn.
//
//  1. Parse the file and check each setting (source.go, validate.go). Every error names a line,
//     a cause and a cure (explain.go).
//  2. Adjust the lengths, angles, radii and gradients until the lap ends where it starts (close.go).
//  3. Fit the road to the whole numbers that the engine works in (grid.go, heights.go).
//  4. Choose the plain or the generated layout, and group the pieces into the engine's
//     sections (layout.go, sections.go).
//  5. Add kerbs, markers and signs (course.go, signs.go), the other drivers' speeds and
//     steering (rivals.go, pace.go), and the settings (settings.go).
//  6. Assemble the author's own hook, if there is one (hook.go), and check the result (warnings.go).
//
// Source that was written from a built track may also have [exact] tables, which hold that track's
// own numbers. While the road has not been edited, those replace steps 2 to 6 (exact.go).
//
// [Result.Line] and [Result.Setting] lead back from a built track to its source (origin.go).
// [Result.Outline] describes the closed road to an editor (outline.go).
//
// # The same bytes for ever
//
// Best laps, saved states and baselines identify a track by a digest of its bytes. So a source of
// any version must build the same bytes on every host and in every release. Any change to the
// arithmetic here, even to the order of floating-point operations, needs a new version of source.
// Versions 1 and 2 differ only in the hook that the generated layout carries.
//
// # Limits
//
// The road has one width and no camber. [MinLap], [MaxSpan] and the constants beside them give the
// other limits. The builder does not run the game, so the class times are estimates until [Tune]
// sets them from a measured lap.
package design
