package scene

import (
	"errors"
	"math"

	"github.com/revs-emu/revs/trackfile"
)

// The road is drawn through two stations for each of the engine's segments, so that its curves look round.
const stationsPerSegment = 2

// The two sides of the road, as indices.
const (
	rightSide = iota
	leftSide
)

const (
	// crashDistance is how far beyond a verge the engine lets a driver go before the car crashes.
	crashDistance = 512 * trackfile.MetresPerUnit
	// fenceDistance is where the fence stands, so that the car's nose is then touching it.
	fenceDistance = crashDistance + 2.4
)

// station is a line across the road.
type station struct {
	centre Vec
	// forward is the road's direction. It is level, and has a length of 1.
	forward Vec
	sides   [2]roadside
	// line is where the quickest way round crosses the station.
	line Vec
	// deck is the thickness of the bridge that carries the road here, or 0 if there is none.
	deck float64
}

// roadside is what lies along a station on one side of the road, from the verge outwards.
type roadside struct {
	verge Vec
	// out points away from the road. It is level, and has a length of 1.
	out Vec
	// The grass is level with the road as far as lawn, and then a bank goes down to foot, under the land.
	lawn, foot Vec
	redKerb    bool
	// limited says that the engine crashes the car here, and fenced that there is also ground for a fence.
	limited, fenced bool
}

func (s *roadside) beyondVerge(metres float64) Vec { return s.verge.Add(s.out.Times(metres)) }

// World is all that stands still on a circuit. It does not change once it is made, so it may be shared.
type World struct {
	// road is the engine's, in one piece. sectionStarts has the index in it of each section's first segment.
	road          trackfile.Road
	sectionStarts []int

	stations  []station
	startLine int // a station
	land      land
	props     []prop
	trees     []tree
	// cameras are the places of the trackside cameras, evenly spaced round the lap.
	cameras []Vec
}

// NewWorld builds the world round a track's road.
func NewWorld(track *trackfile.Track, road trackfile.Road) (*World, error) {
	w, err := newBareWorld(track, road)
	if err != nil {
		return nil, err
	}
	w.layRacingLine()
	w.layBridges()
	w.layLawns()
	w.land = newLand(w.stations, fineCell)
	w.layBanks()
	w.layMarks(track, 0, len(w.road))
	w.placeSigns(track)
	w.placeBuildings()
	w.placeTrees()
	w.placeCameras()
	return w, nil
}

// NewRoughWorld builds a world quickly, for a road that changes in every frame. It has the road and narrow verges
// on open land, kerbs only as far as they show from one segment, and nothing for the trackside camera.
func NewRoughWorld(track *trackfile.Track, road trackfile.Road, segment int) (*World, error) {
	const vergeWidth, marksBehind, marksAhead = 6, 10, 80
	w, err := newBareWorld(track, road)
	if err != nil {
		return nil, err
	}
	for i := range w.stations {
		s := &w.stations[i]
		s.line = s.centre
		for n := range s.sides {
			s.sides[n].lawn = s.sides[n].beyondVerge(vergeWidth)
			s.sides[n].foot = s.sides[n].beyondVerge(2 * vergeWidth)
		}
	}
	w.land = newLand(w.stations, roughCell)
	w.layBanks()
	w.layMarks(track, segment-marksBehind, marksBehind+marksAhead)
	return w, nil
}

// newBareWorld returns a world that has only its stations.
func newBareWorld(track *trackfile.Track, road trackfile.Road) (*World, error) {
	const fewestSegments = 8
	if len(road) < fewestSegments {
		return nil, errors.New("the track has too little road to draw")
	}
	w := &World{road: road.Unwrapped()}
	for i, segment := range road {
		for len(w.sectionStarts) <= segment.Section {
			w.sectionStarts = append(w.sectionStarts, i)
		}
	}
	w.startLine = track.StartSegment() % len(road) * stationsPerSegment
	w.layStations()
	return w, nil
}

func wrap(i, n int) int {
	if i >= 0 && i < n {
		return i // Dividing is slow, and seldom needed.
	}
	return (i%n + n) % n
}

func (w *World) station(i int) *station { return &w.stations[wrap(i, len(w.stations))] }

// Road returns the engine's road, which must not be changed.
func (w *World) Road() trackfile.Road { return w.road }

// Segments returns the number of segments in a lap.
func (w *World) Segments() int { return len(w.road) }

// Segment returns the index in the lap of a section's nth segment.
func (w *World) Segment(section, n int) int {
	return (w.sectionStarts[min(section, len(w.sectionStarts)-1)] + n) % len(w.road)
}

// FromEngine converts a place that is near a segment from the engine's coordinates, which wrap round at
// 16 bits. The result has the height of the segment.
func (w *World) FromEngine(x, z float64, segment int) Vec {
	const span = 1 << 16
	verge := w.road[segment].Inner
	offset := Vec{X: math.Remainder(x-float64(verge.X), span), Z: math.Remainder(z-float64(verge.Z), span)}
	return FromTrack(verge).Add(offset.Times(trackfile.MetresPerUnit))
}

// OnRoad returns the point that is some segments round the lap, and a share of the way across the road
// from its right verge to its left.
func (w *World) OnRoad(along, across float64) Vec {
	index := math.Floor(along * stationsPerSegment)
	from, to := w.station(int(index)), w.station(int(index)+1)
	point := func(s *station) Vec { return s.sides[rightSide].verge.towards(s.sides[leftSide].verge, across) }
	if !joined(from, to) {
		return point(from)
	}
	return point(from).towards(point(to), along*stationsPerSegment-index)
}

// Along returns how many segments round the lap a point is. It follows the road from near, which is a
// first guess, so it is not misled where the circuit passes close to itself.
func (w *World) Along(p Vec, near float64) float64 {
	const mostSteps = 40
	past := func(i int) float64 { return p.Sub(w.station(i).centre).dot(w.station(i).forward) }
	i := int(math.Floor(near * stationsPerSegment))
	for step := 0; step < mostSteps && past(i) < 0; step++ {
		i--
	}
	for step := 0; step < mostSteps && past(i+1) >= 0; step++ {
		i++
	}
	share := clamp(past(i)/max(past(i)-past(i+1), 1e-9), 0, 1)
	return (float64(i) + share) / stationsPerSegment
}

// Nearest returns the segment that is nearest to a point, anywhere in the lap, and how far the point is
// from the middle of the road there.
func (w *World) Nearest(p Vec) (segment int, distance float64) {
	least := math.Inf(1)
	for i := range w.road {
		offset := w.stations[i*stationsPerSegment].centre.Sub(p).level()
		if squared := offset.dot(offset); squared < least {
			segment, least = i, squared
		}
	}
	return segment, math.Sqrt(least)
}

// Height returns the height of the ground at a point that is near some segment. The engine's ground is
// level across the road as far as the fence. Only scout can go beyond that, on to the land.
func (w *World) Height(p Vec, near float64) float64 {
	const bankWidth = 12
	middle := w.OnRoad(w.Along(p, near), 0.5)
	beyondLawn := p.Sub(middle).level().Length() - w.halfWidth() - lawnWidth
	if beyondLawn <= 0 {
		return middle.Y
	}
	return middle.Y + (w.land.height(p)-middle.Y)*ramp(beyondLawn, 0, bankWidth)
}

// Fenced returns a point that is near some segment, moved back if need be to where the engine crashes the
// car. The engine finds a crash only after a whole loop's move, which may take the car through the fence.
func (w *World) Fenced(p Vec, near float64) Vec {
	middle := w.OnRoad(w.Along(p, near), 0.5)
	out := p.Sub(middle).level()
	excess := out.Length() - w.halfWidth() - crashDistance
	return p.Sub(out.unit().Times(max(excess, 0)))
}

// Stand returns the pose of a car on the ground at a point that is near some segment.
func (w *World) Stand(p Vec, yaw, near float64) Pose {
	const feeler = 4 // The slope is taken this far each way, so that it does not jump between segments.
	sin, cos := math.Sincos(yaw)
	reach := Vec{sin, 0, cos}.Times(feeler)
	rise := w.Height(p.Add(reach), near) - w.Height(p.Sub(reach), near)
	p.Y = w.Height(p, near)
	return Pose{At: p, Yaw: yaw, Pitch: math.Atan2(rise, 2*feeler)}
}

func (w *World) halfWidth() float64 {
	return w.stations[0].sides[rightSide].verge.Sub(w.stations[0].centre).Length()
}

// joined reports whether there is road between two stations that follow each other. A lap that goes all
// the way round the engine's coordinates, or that is broken, has a gap.
func joined(from, to *station) bool {
	const longest = 60
	offset := to.centre.Sub(from.centre)
	return offset.dot(offset) < longest*longest
}
