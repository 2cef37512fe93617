package regress

import (
	"fmt"
	"math"
	"slices"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/trackfile"
)

// explainFault describes a session's fault. If the stack had overflowed first, or the track's code had
// been overwritten, it blames that.
func (t *test) explainFault(f *Failure, fault *game.Fault) {
	f.Kind = string(fault.Kind)
	f.PC = &fault.Address
	if fault.Kind == game.FaultStrayJump {
		f.Cure = "aim it at the start of an instruction; a label is safer than a counted offset"
		return
	}
	if t.monitor.Overflowed() && fault.Kind != game.FaultStack {
		f.Kind = string(game.FaultStack)
		f.Message = "the stack overflowed, and then the game " + f.Message
	}
	if f.Kind == string(game.FaultStack) {
		f.Cure = "give each PHA or PHP in the hook its PLA or PLP, and each JSR its RTS, on every path"
	}
	f.Overwrite = t.findOverwrite()
	if f.Overwrite != nil {
		f.Cure = "unless the hook means to change its own code, check the address and the index of that store"
	}
}

// explainMishap finds the likeliest cause of a mishap, from what the car was doing. It blames the
// autopilot only if nothing is wrong with the track.
func (t *test) explainMishap(f *Failure, mishap *autopilot.Mishap) {
	f.Kind = kindUndriven
	if slices.Contains(t.Steps, Step{StepChecks, Failed}) {
		f.Cure = "mend the errors that the checks found"
		return
	}
	if mishap.What == autopilot.RoadLost {
		f.Kind = kindRoadLost
		f.Cure = "the engine can lose the road just before a corner that doubles back sharply; " +
			"open out the corner ahead"
		return
	}
	if mishap.What == autopilot.Stuck {
		f.Kind = kindStuck
	}
	c := t.circumstances(mishap)
	f.Message += "; it was " + c.String()
	if field, cure := c.gearFault(t.job.Track.Settings()); field != "" {
		f.Address = fieldAddress(t.job.Track, field)
		f.Cure = cure
		return
	}
	f.Cure = c.roadCure()
	if f.Kind == kindUndriven {
		f.Blame = BlameDriver
		f.Message += fmt.Sprintf("; no fault was found in the track, whose %s", c.nearbyBend())
	}
}

// circumstances is what the car was doing when the autopilot gave up.
type circumstances struct {
	what string // as in [autopilot.Mishap]
	// lostControl is true if the car spun, crashed or left the road, and false if it failed to get somewhere.
	lostControl bool
	gear        int // the last that the car was in, other than neutral, as an index of the track's settings
	kph         float64
	jumped      bool    // the car had just been in the air
	gradient    float64 // in per cent; uphill is positive for the way that the car was going
	radius      float64 // of the tightest bend nearby, in metres
	hasHook     bool
}

// The indexes of gears in the track's settings.
const (
	reverseGear = 0
	firstGear   = 2
)

// A bend with a radius of more than straightRadius metres is as good as straight. One with less than
// tightRadius may be too hard to drive.
const (
	straightRadius = 1000
	tightRadius    = 100
)

// circumstances looks back over the last few seconds of driving.
func (t *test) circumstances(mishap *autopilot.Mishap) circumstances {
	const recentLoops = 30
	car := t.pilot.Car()
	segment := t.Course.Index(car.Place)
	c := circumstances{
		what:        mishap.What,
		lostControl: mishap.Tries > 0,
		gear:        firstGear,
		kph:         car.KPH(),
		gradient:    t.Course.Gradient(segment),
		radius:      t.Course.Radius(segment),
		hasHook:     t.job.Track.HasHook(),
	}
	if source := t.job.Source; source != nil && source.Result != nil {
		c.hasHook = source.Hook != nil // Our own hook is not the author's to look at.
	}
	trace := t.pilot.Trace
	for _, sample := range trace[max(len(trace)-recentLoops, 0):] {
		if sample.Gear != 0 && sample.Gear+1 < len(usualPowers) {
			c.gear = sample.Gear + 1
		}
		if sample.Airborne && !sample.OnGrass && t.nearCrest(t.Course.Index(sample.Place)) {
			c.jumped = true
		}
	}
	if car.Backwards != (c.gear == reverseGear) {
		c.gradient = -c.gradient
	}
	return c
}

// nearCrest reports whether the slope falls away near a segment.
func (t *test) nearCrest(segment int) bool {
	const (
		reach   = 8 // segments on each side
		minFall = 2 // per cent
	)
	return t.Course.Gradient(segment-reach)-t.Course.Gradient(segment+reach) > minFall
}

func (c circumstances) String() string {
	slope := "on the level"
	switch percent := math.Round(c.gradient); {
	case percent > 0:
		slope = fmt.Sprintf("going up a slope of %.0f%%", percent)
	case percent < 0:
		slope = fmt.Sprintf("going down a slope of %.0f%%", -percent)
	}
	return fmt.Sprintf("in %s at %.0f km/h, %s", gearName(c.gear), c.kph, slope)
}

func (c circumstances) nearbyBend() string {
	if c.radius > straightRadius {
		return "road is straight here"
	}
	return fmt.Sprintf("tightest radius near here is %.0f m", c.radius)
}

func gearName(gear int) string {
	names := [...]string{"reverse", "neutral", "first", "second", "third", "fourth", "fifth"}
	return names[gear] + " gear"
}

// These are the gears of a source that does not set its own. The car is known to drive well with them.
var (
	usualRatios = [...]byte{104, 0, 104, 70, 56, 48, 43}
	usualPowers = [...]byte{162, 0, 162, 109, 87, 75, 67}
)

// gearFault returns the name of the field that makes the car's gear unfit for what the car was doing, and
// the cure. It returns empty strings if the gear is near enough to the usual one.
func (c circumstances) gearFault(s trackfile.Settings) (field, cure string) {
	const tooHigh, tooLow = 1.25, 0.6 // as shares of the usual value
	power := float64(s.GearPowers[c.gear]) / float64(usualPowers[c.gear])
	ratio := float64(s.GearRatios[c.gear]) / float64(usualRatios[c.gear])
	names := trackfile.GearNames()
	powerCure := func(verb, effect string) (string, string) {
		return "gear " + names[c.gear] + " power",
			fmt.Sprintf("%s the power of %s (gears.powers): it is %d, %s, and %d is usual",
				verb, gearName(c.gear), s.GearPowers[c.gear], effect, usualPowers[c.gear])
	}
	ratioCure := func(verb string) (string, string) {
		return "gear " + names[c.gear] + " ratio",
			fmt.Sprintf("%s the ratio of %s (gears.ratios): it is %d, and %d is usual",
				verb, gearName(c.gear), s.GearRatios[c.gear], usualRatios[c.gear])
	}
	switch {
	case c.lostControl && power > tooHigh:
		return powerCure("lower", "which spins the wheels")
	case power < tooLow && (!c.lostControl || power == 0):
		return powerCure("raise", "which is too little to drive the car")
	case ratio < tooLow && (!c.lostControl || ratio == 0):
		return ratioCure("raise")
	case ratio > 1/tooLow:
		return ratioCure("lower")
	}
	return "", ""
}

// roadCure returns the cure for a mishap that the gears do not explain.
func (c circumstances) roadCure() string {
	const (
		steep    = 5 // per cent
		tryFirst = "drive it yourself; if it is too hard, "
	)
	switch {
	case c.lostControl && c.jumped:
		return tryFirst + "flatten the crest that throws the car into the air, by making the gradients more alike"
	case c.lostControl && c.radius < tightRadius:
		return tryFirst + "open the corner out with a larger radius"
	case !c.lostControl && c.gradient > steep:
		return "lessen the gradient, or raise the power of " + gearName(c.gear) + " (gears.powers)"
	case c.hasHook:
		return "neither the road nor the gears explain it; look at what the hook does here"
	case c.what == autopilot.CannotTurn:
		return tryFirst + "give the road a greater width"
	case math.Abs(c.gradient) > steep:
		return tryFirst + "lessen the gradient"
	}
	return "neither the road nor the gears explain it; watch the recording, and drive it yourself"
}

// fieldAddress returns the address of a track's field, or nil if it has none of that name.
func fieldAddress(track *trackfile.Track, name string) *uint16 {
	fields := track.Fields()
	i := slices.IndexFunc(fields, func(f trackfile.Field) bool { return f.Name == name })
	if i < 0 {
		return nil
	}
	return &fields[i].Addresses[0]
}
