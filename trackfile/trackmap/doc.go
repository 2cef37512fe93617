// Package trackmap draws a track's plan and its height profile, as SVG or PNG.
//
// [New] draws a track with its sections, kerbs and signs. [Compare] draws an imported track over
// the original that it was made from. Both return a [Map], which [Map.SVG] and [Map.PNG] turn into
// a file.
//
// A map is a list of only two kinds of mark: filled polygons and lines of text. Every line, disc and
// arrow is reduced to polygons (canvas.go), so the two renderers (render.go) are small and agree
// with each other. To read the code, start with [New] in trackmap.go, which lays out the page.
// plan.go draws the road from above, and profile.go draws its height.
//
// The page has a fixed width, and north is always up. The road is drawn at a fixed width too, which
// is not to scale. An SVG file names its fonts without holding them, so its text may look a little
// different from the PNG's.
package trackmap
