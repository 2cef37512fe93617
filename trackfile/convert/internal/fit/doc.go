// Package fit turns a centre line into straights and corners that are within Revs' limits.
//
// Start reading at [Target.Fit], which runs all but the first of these steps:
//
//  1. [Prepare] scales and turns the line if the engine has no room for it, and spaces its points evenly (target.go).
//  2. Dynamic programming cuts the line into the fewest arcs that keep near it (cut.go). Laid end to end, the arcs
//     make a chain (chain.go), which as yet neither lies on the line nor closes.
//  3. Least squares adjusts all the lengths and angles together until the chain does both (refine.go, residuals.go).
//  4. Arcs that hardly bend are straightened, and neighbours that are alike are joined (simplify.go). If that changes
//     anything, step 3 runs again.
//  5. Each arc gets a gradient, and spare pieces are spent on splitting arcs at crests and dips (heights.go).
//
// Lengths are in metres and angles in radians, clockwise from north, except that a [Result] has degrees. A position is
// a complex number, as [foreign.Place] describes.
//
// The fit is a local optimum, and may be far from a line that has more corners than there are pieces. The caller must
// build the result and measure it. Recordings identify a track by its bytes, so the same line must always produce the
// same pieces: even reordering a floating-point sum here can change them.
package fit
