// Package scene draws a track and the cars on it as triangles, from any camera. It knows no window system
// and nothing of the engine: it is given a [Moment], and fills a [flat.List].
//
// [NewWorld] works out, once, all that stands still: the road and its bridges, the land round it, and the
// signs, trees and buildings. [Renderer.Draw] in render.go, the place to start reading, then draws a frame.
//
// There is no depth buffer. Everything in sight is sorted by distance and drawn from far to near, which
// is also how a crest hides what is behind it. Within a car, the order comes from a small tree of planes
// between its parts. The method can go wrong only where two things pass through each other.
//
// Lengths are in metres, with x east, y up and z north. A yaw is in radians, clockwise from north.
//
// The package motion, beneath this one, makes moments from a running game.
package scene
