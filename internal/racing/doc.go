// Package racing holds what is known of the car in Revs, and finds the line and the speeds at
// which it should take a road. The autopilot drives by it, and the track builder uses it to set the
// other drivers' speeds and the class times.
//
// Start with car.go, which models the tyres and the motor. In line.go, [Verges] and [Line] turn a
// road into a racing line, and [Ring.Speeds] finds how fast each point of a line can be taken.
// [Ring.LapLoops] estimates a lap time from those. driving.go has the gearbox and the steering, for
// whatever drives the car.
//
// Lengths are in the track's units, time is in driving loops, and the force on an axle is in the
// engine's own measure. A place is a complex number with north real and east imaginary, so that
// angles go clockwise, as the engine's do.
//
// The model ignores hills, and assumes one setting of the wings. Built tracks depend on its
// results, so a change to any number here can change the bytes that a track source builds.
package racing
