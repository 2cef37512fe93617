package autopilot

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// A hot lap is driven at the limit of the tyres, with wings chosen for the track, and it passes slower
// cars. It is about a tenth quicker than [Pilot.Race], which it needs to be to outqualify the other drivers.

// planHotLap chooses the wings for a setup that has none yet. It returns that setup, and a copy of the
// pilot's course that has the line and the speeds for it.
func (p *Pilot) planHotLap(s setup) (setup, *Course) {
	c := *p.Course
	if c.hotLaps[s] == nil {
		c.hotLaps[s] = p.findFastestLap(s)
	}
	best := c.hotLaps[s]
	c.racingLine = best.line()
	c.speedFactor = slices.Repeat([]float64{1}, len(c.road))
	c.speeds = best.speeds
	c.slowBy = 0.96
	c.planSpeeds()
	return best.setup, &c
}

// findFastestLap returns the model of the fastest lap that it can find, with any wings.
func (p *Pilot) findFastestLap(s setup) *lapModel {
	const (
		maxWing    = 40
		wingStep   = 8
		extraFront = 6
		// racingClearance is the distance that racing.Line keeps from the verges that it is given.
		racingClearance = 70
	)
	c := p.Course
	right, left := slices.Clone(c.right), slices.Clone(c.left)
	for i := range right {
		across := left[i] - right[i]
		widen := scaled(across, (racingClearance-s.clearance)/max(cmplx.Abs(across), 1))
		right[i] -= widen
		left[i] += widen
	}
	smoothest := racing.Line(right, left)

	var best *lapModel
	bestLoops := math.Inf(1)
	for s.front = maxWing; s.front >= 2*wingStep; s.front -= wingStep {
		s.rear = s.front - extraFront
		model := newLapModel(c, smoothest, s, p.controller.gears)
		if loops := model.lapLoops(); best == nil || loops < bestLoops {
			best = model
			bestLoops = loops
		}
	}
	best.improve(p.session.Pause)
	return best
}

// fix is where the car is in relation to the racing line.
type fix struct {
	index   float64 // of the line's points, with a fraction; it may be just outside the lap
	offset  float64 // to the right of the line
	heading float64 // of the line there
	step    float64 // the distance between the line's points there
}

// fixOnLine returns where the car is in relation to the racing line.
func (p *Pilot) fixOnLine() fix {
	const reach = 2 // The engine's segment for the car is no further than this from the nearest point.
	line, at := p.racingLine, p.locate(p.car)
	i := p.segment() - reach
	for i < p.segment()+reach && dot(at-line.At(i+1), line.At(i+2)-line.At(i)) > 0 {
		i++
	}
	step := line.At(i+1) - line.At(i)
	length := max(cmplx.Abs(step), 1)
	relative := relativeTo(cmplx.Phase(step), at-line.At(i))
	index := float64(i) + real(relative)/length
	// The line is a curve, which runs parallel to the step only at the step's middle.
	turn := interpolate(line.Curvature, index) * (real(relative) - length/2)
	return fix{index: index, offset: imag(relative), heading: cmplx.Phase(step) + turn, step: length}
}

// interpolate returns the value at an index with a fraction, from the values at the whole indexes each side.
func interpolate(value func(int) float64, index float64) float64 {
	whole := math.Floor(index)
	share := index - whole
	return value(int(whole))*(1-share) + value(int(whole)+1)*share
}

// hotAim returns the aim for a hot lap, going no faster than maxSpeed.
func (p *Pilot) hotAim(s setup, maxSpeed float64) aim {
	const (
		minSpeed = 30 // The ordinary aim does better below this speed.
		// The car answers the wheel a little late, so it steers for the curve this many loops ahead.
		steeringLead = 1.2
		// These are the sideways accelerations that correct a unit of offset, and a unit a loop of drift.
		offsetGain, driftGain = 0.06, 0.4
	)
	velocity, yawRate := p.session.Telemetry.Motion()
	speed := cmplx.Abs(velocity)
	f := p.fixOnLine()
	pointsInALoop := speed / f.step
	topSpeedAt := func(i int) float64 { return p.topSpeed[wrap(i, len(p.road))] }
	wantSpeed := min(maxSpeed, interpolate(topSpeedAt, f.index+pointsInALoop))
	if speed < minSpeed {
		return p.aimAlong(p.racingLine, forwards, wantSpeed)
	}

	turnAt := func(index float64) float64 { return speed * speed * interpolate(p.racingLine.Curvature, index) }
	// The velocity is that of the last loop, so it lags the line by half a loop's turn.
	drift := imag(relativeTo(f.heading, velocity)) + turnAt(f.index)/2
	offset := f.offset - p.passingOffset(f, speed)
	turn := turnAt(f.index+steeringLead*pointsInALoop) - offsetGain*offset - driftGain*drift
	wheel := s.wheelAngle(turn, relativeTo(p.car.Heading, velocity), yawRate)
	pull := p.controller.gears.pull(p.car.Gear, speed)
	return aim{curvature: wheel / wheelbase, speed: wantSpeed, pedal: s.pedal(speed, wantSpeed, pull)}
}

// wheelAngle returns the angle of the front wheels for some acceleration to the right. velocity is as the
// car sees it. If the rear slides, the angle that results is opposite lock.
func (s setup) wheelAngle(turn float64, velocity point, yawRate float64) float64 {
	const slipGain = 0.3 // the share of the error in the rear's slip that is mended in a loop
	speed := cmplx.Abs(velocity)
	rearGrip, frontGrip := s.rear.grip(speed), s.front.grip(speed)
	turn = clamp(turn, -rearGrip/racing.Mass, rearGrip/racing.Mass)

	rearSlip := imag(velocity) - toRearAxle*yawRate
	wantSlip := -turn * racing.Mass / tyreStiffness
	wantYawRate := (turn + slipGain*(rearSlip-wantSlip)) / speed
	rearForce := clamp(-tyreStiffness*rearSlip, -skidShare*rearGrip, skidShare*rearGrip)
	frontForce := clamp(rearForce+(wantYawRate-yawRate)/yawPerForce, -frontGrip, frontGrip)
	return (frontForce/tyreStiffness + imag(velocity) + toFrontAxle*yawRate) / max(real(velocity), 1)
}

// pedal returns the throttle or brake that reaches a speed in one loop, or comes as near as it can without
// locking or spinning the wheels. pull is the force of full throttle.
func (s setup) pedal(speed, wantSpeed, pull float64) int8 {
	const (
		maxBrake     = 96
		maxPullShare = 0.9 // of the grip
	)
	grip := s.rear.grip(speed)
	force := (wantSpeed - speed + s.drag(speed)) * racing.Mass
	if force < 0 {
		return -int8(clamp(-force/(fullBrakeShare*grip)*fullPedal, deadPedal+1, maxBrake))
	}
	throttle := min(force/driveShare, maxPullShare*grip) / max(pull, 1)
	return int8(clamp(throttle*fullPedal, deadPedal, fullPedal))
}

// passingOffset returns how far to the right of the racing line the car must be, to miss any car that is
// alongside it or soon will be.
func (p *Pilot) passingOffset(f fix, speed float64) float64 {
	const (
		foresight = 7   // driving loops
		alongside = 100 // units ahead or behind
		berth     = 70  // units to leave between the cars' centres
		edge      = 10  // units to leave to the verge
	)
	i := int(math.Round(f.index))
	across := p.right.At(i) - p.left.At(i)
	width := max(cmplx.Abs(across), 1)
	line := dot(p.racingLine.At(i)-p.left.At(i), across) / width // These distances are from the left verge.
	for _, rival := range p.session.Telemetry.Traffic() {
		segmentsAhead := float64(i+p.SegmentsBetween(i, p.Index(rival.Place))) + rival.Through - f.index
		gap := segmentsAhead * trackfile.SegmentLength
		gapSoon := gap + foresight*(rival.Speed-speed)
		if min(gap, gapSoon) > alongside || max(gap, gapSoon) < -alongside {
			continue
		}
		theirs := (1 - rival.Across) * width
		roomOnLeft, roomOnRight := theirs-berth > edge, theirs+berth < width-edge
		if !roomOnLeft || roomOnRight && line+f.offset > theirs {
			return max(theirs+berth-line, 0)
		}
		return min(theirs-berth-line, 0)
	}
	return 0
}
