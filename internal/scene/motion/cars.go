package motion

import (
	"math"

	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/trackfile"
)

// segmentMetres is the usual length of a segment.
const segmentMetres = trackfile.SegmentLength * trackfile.MetresPerUnit

// driverAt returns the car that is being driven in a blend, and how many segments round the lap it is.
// It takes the car's height and slope from the road, which has none of the engine's steps.
func driverAt(w *scene.World, b *blend, scout bool) (car scene.Car, along float64) {
	const span = 1 << 16
	// liftAngle is how far a step of lift tips the picture. It is gentler than the engine's whole scanline.
	const liftAngle = 0.002
	x := b.cyclic(span, func(s *sample) float64 { return s.X })
	z := b.cyclic(span, func(s *sample) float64 { return s.Z })
	place := b.middle().Car.Place
	segment := w.Segment(place.Section, place.Segment)
	at := w.FromEngine(x, z, segment)
	if scout { // Scout does not know what segment its car is in.
		at = scene.Vec{X: x, Z: z}.Times(trackfile.MetresPerUnit)
		segment, _ = w.Nearest(at)
	} else {
		at = w.Fenced(at, float64(segment))
	}
	along = w.Along(at, float64(segment))

	yaw := b.cyclic(2*math.Pi, func(s *sample) float64 { return s.Car.Heading })
	if scout { // It turns in jerks of nearly three degrees, which the trailing yaw smooths out.
		yaw = b.cyclic(2*math.Pi, func(s *sample) float64 { return s.trailing })
	}
	car.Pose = w.Stand(at, yaw, along)
	car.Airborne = trackfile.MetresPerHeight * b.number(func(s *sample) float64 { return float64(s.Height) })
	car.At.Y += car.Airborne
	car.Pitch += liftAngle * b.number(func(s *sample) float64 { return s.lift })
	// The wheels go straight to where they will be. They need no curve, and so they answer a key sooner.
	car.Steer = b.samples[1].Car.Wheel + b.progress*(b.samples[2].Car.Wheel-b.samples[1].Car.Wheel)
	car.Travelled = trackfile.MetresPerUnit * b.number(func(s *sample) float64 { return s.travelled })
	return car, along
}

// rivalAt returns another car. It is blended along and across the road, so that it follows the curves.
func rivalAt(w *scene.World, b *blend, n int) scene.Car {
	alongOf := func(s *sample) float64 {
		r := s.Rivals[n]
		return float64(w.Segment(int(r.Section), int(r.Segment))) + float64(r.Through)/256
	}
	acrossOf := func(s *sample) float64 { return float64(s.Rivals[n].Across) / 256 }
	lap := float64(w.Segments())
	along, across := b.cyclic(lap, alongOf), b.number(acrossOf)

	// The engine slides a rival across the road without turning it. Here it points the way that it is going.
	const reach, slowest, mostDrift = 0.5, 0.3, 0.05 // in segments, and in shares of the road's width
	rate := b.rate()
	drift := rate.number(acrossOf) / max(rate.cyclic(lap, alongOf)-alongOf(b.middle()), slowest)
	drift = max(-mostDrift, min(drift, mostDrift))
	behind := w.OnRoad(along-reach, across-reach*drift)
	way := w.OnRoad(along+reach, across+reach*drift).Sub(behind)
	way = way.Times(1 / max(way.Length(), 1e-9))

	car := scene.Car{Driver: int(b.middle().Rivals[n].Driver), Travelled: along * segmentMetres}
	car.At = w.OnRoad(along, across).Add(way.Times(scene.TailLength))
	car.Yaw = way.Yaw()
	car.Pitch = math.Asin(way.Y)
	return car
}

// rate returns the blend that gives a number's change in a loop, in place of its value.
func (b *blend) rate() blend {
	t := b.progress
	return blend{samples: b.samples, weights: [3]float64{t - 1, 1 - 2*t, t}}
}
