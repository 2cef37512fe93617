package autopilot

import (
	"math"
	"slices"
)

// loopsInAMinute is roughly the number of driving loops in a minute.
const loopsInAMinute = 600

// While it drives, the pilot keeps its latest few checkpoints.
const (
	maxCheckpoints     = 8
	checkpointInterval = 25 // driving loops
)

// driveWithRetries follows the aims that next returns, until done. After any trouble it lowers the speeds
// near that place, rewinds, and tries again.
func (p *Pilot) driveWithRetries(next func() aim, done func() bool) error {
	const (
		maxTries  = 10 // at one place
		samePlace = 30 // trouble within this many segments of the first is at the same place
		rewindBy  = 2  // checkpoints to drop, so that there is room to slow down
	)
	checkpoints := []*Checkpoint{p.Checkpoint()}
	crashes := p.car.Crashes
	start := p.travelled
	var tries, troubleAt int
	furthest := 0           // the most segments that the car has been from the start
	progressedAt := p.loops // the loop in which it got there
	for !done() {
		if err := p.driveOneLoop(next()); err != nil {
			return err
		}
		distance := abs(p.travelled - start)
		if distance > furthest || p.session.Telemetry.OnTheGrid() {
			furthest = distance
			progressedAt = p.loops
		}
		if p.loops-progressedAt > loopsInAMinute {
			return &Mishap{What: Stuck}
		}

		trouble := p.trouble(crashes)
		if trouble == "" {
			if latest := checkpoints[len(checkpoints)-1]; p.loops-latest.loops >= checkpointInterval {
				checkpoints = p.addCheckpoint(checkpoints)
			}
			continue
		}

		if abs(p.travelled-troubleAt) > samePlace {
			tries = 0
			troubleAt = p.travelled
		}
		tries++
		if tries == maxTries || p.Retries > len(p.road) {
			return &Mishap{What: trouble, Tries: tries}
		}
		p.slowDownNear(p.segment())
		p.Retries++
		checkpoints = checkpoints[:max(len(checkpoints)-rewindBy, 1)]
		p.Rewind(checkpoints[len(checkpoints)-1])
		furthest = 0
		progressedAt = p.loops
	}
	return nil
}

// trouble returns what has gone wrong with ordinary driving, or "" if nothing has. crashes is the car's
// count of crashes when that driving began.
func (p *Pilot) trouble(crashes int) string {
	const (
		leeway    = 30  // units beyond the verge that still count as the road
		maxSlip   = 0.3 // sideways speed, as a share of forward speed
		slowSpeed = 20  // a slower car may slip as much as one at this speed
	)
	car := p.car
	beyond := p.beyondVerge(p.locate(car), p.segment())
	switch {
	case car.Crashes != crashes:
		return "crashed"
	case p.sparesRivals && p.session.Telemetry.RivalKnockedOut():
		return "knocked another car out of the race"
	case car.AtFence && beyond <= leeway:
		return RoadLost
	case math.Abs(car.Sideways) > maxSlip*max(math.Abs(car.Forward), slowSpeed):
		return "spun"
	case beyond > leeway:
		return "left the road"
	}
	return ""
}

// addCheckpoint appends a checkpoint of the present moment. If the list is full, it reuses the oldest.
func (p *Pilot) addCheckpoint(checkpoints []*Checkpoint) []*Checkpoint {
	if len(checkpoints) < maxCheckpoints {
		return append(checkpoints, p.Checkpoint())
	}
	oldest := checkpoints[0]
	checkpoints = slices.Delete(checkpoints, 0, 1)
	if p.publish != nil {
		p.publishBefore(checkpoints)
	}
	p.save(oldest)
	return append(checkpoints, oldest)
}

// publishBefore publishes the events that precede all the checkpoints, and drops them and their samples.
func (p *Pilot) publishBefore(checkpoints []*Checkpoint) {
	events, samples := checkpoints[0].events, checkpoints[0].samples
	p.publish(p.Events[:events])
	p.Events = slices.Delete(p.Events, 0, events)
	p.Trace = slices.Delete(p.Trace, 0, samples)
	for _, c := range checkpoints {
		c.events -= events
		c.samples -= samples
	}
}

// driveRegardless follows the aims that next returns, until done, whatever happens to the car. After a
// minute it gives up, with a mishap that says failure.
func (p *Pilot) driveRegardless(failure string, next func() aim, done func() bool) error {
	for loops := 0; !done(); loops++ {
		if loops == loopsInAMinute {
			return &Mishap{What: failure}
		}
		if err := p.driveOneLoop(next()); err != nil {
			return err
		}
	}
	return nil
}
