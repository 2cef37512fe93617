package autopilot

import (
	"math"
	"math/cmplx"

	"github.com/revs-emu/revs/internal/racing"
)

// lapModel estimates the time of a lap along a line, and moves the line to shorten it.
//
// The smoothest line is not the fastest. The car has little power, so it pays to turn in late and to leave
// a bend quickly. The model finds that by trial: it pushes a stretch of the line sideways, and keeps the
// change if the estimate falls.
type lapModel struct {
	setup
	stations []station
	// acceleration is the speed that full throttle adds in a loop on a straight, for each whole speed.
	acceleration [beyondTopSpeed + 1]float64
}

// station is where the line crosses the start of one segment.
type station struct {
	middle, leftwards point   // the middle of the road, and a unit vector across it
	room              float64 // how far the line may be from the middle
	offset            float64 // how far to the left of the middle it is
	at                point

	curvature   float64
	step        float64 // the distance to the next station
	cornerSpeed float64
	topSpeed    float64 // allowing for the bends that follow
	speed       float64 // allowing also for the motor

	// speedAfter was last worked out from these three numbers. Most trials leave them as they were.
	lastSpeed, lastCurvature, lastStep float64
	speedAfter                         float64
}

// newLapModel returns a model of a lap along a line.
func newLapModel(c *Course, line racing.Ring, s setup, gears gearbox) *lapModel {
	m := &lapModel{setup: s, stations: make([]station, len(line))}
	for i := range m.acceleration {
		speed := float64(i)
		pull := gears.pull(gears.best(neutralGear, speed), speed)
		m.acceleration[i] = driveShare*pull/racing.Mass - s.drag(speed)
	}
	for i := range m.stations {
		width := max(cmplx.Abs(c.left[i]-c.right[i]), 1)
		leftwards := scaled(c.left[i]-c.right[i], 1/width)
		m.stations[i] = station{
			middle:    c.middle[i],
			leftwards: leftwards,
			room:      max(width/2-s.clearance, 0),
			offset:    dot(line[i]-c.middle[i], leftwards),
			at:        line[i],
			topSpeed:  beyondTopSpeed,
		}
	}
	return m
}

// station returns station i. The index may go round the lap in either direction.
func (m *lapModel) station(i int) *station {
	if i < 0 || i >= len(m.stations) {
		i = wrap(i, len(m.stations))
	}
	return &m.stations[i]
}

// line returns the line as it now is.
func (m *lapModel) line() racing.Ring {
	line := make(racing.Ring, len(m.stations))
	for i, s := range m.stations {
		line[i] = s.at
	}
	return line
}

// lapLoops works out every station afresh, and returns the driving loops in a flying lap.
func (m *lapModel) lapLoops() float64 {
	n := len(m.stations)
	m.measure(0, n-1)
	m.brake(-n, n-1)
	m.drive(0, n-1) // This lap only brings the car up to speed.
	return m.drive(0, n-1)
}

// measure works out the line's shape from one station to another.
func (m *lapModel) measure(from, to int) {
	for i := from; i <= to; i++ {
		s := m.station(i)
		step := m.station(i+1).at - s.at
		s.step = math.Sqrt(dot(step, step))
		s.curvature = tightness(m.station(i-2).at, s.at, m.station(i+2).at)
		s.cornerSpeed = m.cornerSpeed(s.curvature)
	}
}

// brake works out the top speeds from one station to another.
func (m *lapModel) brake(from, to int) {
	speed := m.station(to + 1).topSpeed
	for i := to; i >= from; i-- {
		s := m.station(i)
		speed = m.speedBefore(speed, s.step, s.cornerSpeed)
		s.topSpeed = speed
	}
}

// drive works out the speeds from one station to another, and returns the driving loops that they take.
func (m *lapModel) drive(from, to int) float64 {
	const slowest = 10
	loops := 0.0
	s := m.station(from - 1)
	for i := from; i <= to; i++ {
		speed := m.accelerate(s)
		s = m.station(i)
		s.speed = max(min(speed, s.topSpeed), slowest)
		loops += s.step / s.speed
	}
	return loops
}

// accelerate returns the speed at the next station, if the car leaves a station at full throttle.
func (m *lapModel) accelerate(s *station) float64 {
	if s.speed == s.lastSpeed && s.curvature == s.lastCurvature && s.step == s.lastStep {
		return s.speedAfter
	}
	s.lastSpeed, s.lastCurvature, s.lastStep = s.speed, s.curvature, s.step
	// Tyres that are cornering point away from the car's path, and so hold it back.
	scrub := s.speed * s.speed * s.speed * s.curvature * s.curvature
	gain := m.acceleration[int(s.speed)] - scrub
	s.speedAfter = math.Sqrt(max(s.speed*s.speed+2*gain*s.step, 0))
	return s.speedAfter
}

// improve moves the line to shorten the lap. It calls pause, if that is set, every few milliseconds.
func (m *lapModel) improve(pause func()) {
	const (
		passes     = 10
		firstPush  = 0.31 // in units, for a stretch that reaches one station each way
		shrinkPush = 0.85 // after each pass
	)
	m.lapLoops()
	push := firstPush
	for pass := range passes {
		for _, reach := range []int{20, 10, 5} {
			stride := reach / 2
			distance := push * math.Pow(float64(reach), 1.5) // A long stretch bends less for the same push.
			for centre := pass % stride; centre < len(m.stations); centre += stride {
				m.tryPushing(centre, reach, distance)
			}
			if pause != nil {
				pause()
			}
		}
		push *= shrinkPush
	}
}

// tryPushing pushes the line at a station by some distance to the left, or else to the right, if either
// saves time. The push fades to nothing over reach stations each way.
func (m *lapModel) tryPushing(centre, reach int, distance float64) {
	// A change alters the braking before it, and the speed for a long way after it.
	const stationsBefore, stationsAfter = 20, 80
	first := centre - reach
	offsets := make([]float64, 2*reach+1)
	for i := range offsets {
		offsets[i] = m.station(first + i).offset
	}
	loopsWith := func(push float64) float64 {
		for i, offset := range offsets {
			fromCentre := float64(i-reach) / float64(reach)
			fade := 1 - fromCentre*fromCentre
			s := m.station(first + i)
			s.offset = clamp(offset+push*fade*fade*fade, -s.room, s.room)
			s.at = s.middle + scaled(s.leftwards, s.offset)
		}
		from, to := first-2, centre+reach+2 // Curvature is measured over two stations each way.
		m.measure(from, to)
		m.brake(from-stationsBefore, to)
		return m.drive(from-stationsBefore, to+stationsAfter)
	}
	unchanged := loopsWith(0)
	if loopsWith(distance) >= unchanged && loopsWith(-distance) >= unchanged {
		loopsWith(0)
	}
}
