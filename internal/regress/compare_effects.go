package regress

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/base/words"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/trackfile"
)

// compareVersion2 compares the track with a baseline of version 2. It records a failure for each thing that
// has been changed, and adds the effects to the first of them.
//
// Any change to a byte that the game holds is a failure, even if no effect is seen. The test cannot try
// everything that a player might do, so it can say only that the parts that it compared are the same.
func (t *test) compareVersion2(old *baseline) error {
	now := t.newBaseline()
	memory := trackMemory(t.job.Track)
	fields, blocks := compareContent(old.content, now.content, memory)
	c := &comparison{test: t, old: old, now: now}

	road, roadDiffers := c.compareRoad()
	reshaped := roadDiffers && isRebuilt(fields)
	switch {
	case reshaped:
		c.causes = c.reshapedCauses(fields)
	case roadDiffers:
		c.causes = c.directCauses(fields)
		c.effects = append(c.effects, road)
	default:
		c.causes = c.directCauses(fields)
	}
	// A rebuilt road leaves other bytes unused, and that is no change to a hook.
	ownHook := t.job.Track.HasHook()
	if source := t.job.Source; source != nil && source.Result != nil {
		ownHook = source.Hook != nil
	}
	if len(blocks) > 0 && (!reshaped || ownHook) {
		c.causes = append(c.causes, t.hookCause(blocks, memory))
	}
	if err := c.compareBehaviour(roadDiffers); err != nil {
		return err
	}
	c.report()
	return nil
}

// isRebuilt reports whether so many fields have changed that the road must have been built afresh. The
// fields are then the builder's work, and naming them would not tell the author what was changed.
func isRebuilt(fields []fieldChange) bool {
	const mostByHand = 8
	return len(fields) > mostByHand
}

// comparison gathers the differences from a baseline of version 2.
type comparison struct {
	*test
	old, now *baseline

	causes  []change
	effects []change
	same    []string // what was compared, and found to be the same
	// seen has the pictures and evidence of the difference, if it showed in a lap.
	seen *Failure
}

// compareRoad describes the first difference in the road, if there is one.
func (c *comparison) compareRoad() (road change, differs bool) {
	if len(c.now.road) == 0 {
		return change{}, false
	}
	if slices.Equal(c.old.road, c.now.road) {
		c.same = append(c.same, "the road")
		return change{}, false
	}
	text, place := firstRoadChange(c.old.road, c.now.road)
	return change{kind: kindRoad, text: text + c.metresRound(place), place: &place}, true
}

// metresRound returns a clause that says how far round the lap a place is.
func (c *comparison) metresRound(place game.Place) string {
	return fmt.Sprintf(", %.0f m round the lap", game.MetresFromLine(c.job.Track, place))
}

// directCauses returns the causes for a road that has not been rebuilt. The builder works out the class times
// and base speeds unless the source states them, so they are then an effect of whatever else has changed.
func (c *comparison) directCauses(fields []fieldChange) []change {
	workedOut := []string{"race.class_times", "race.base_speeds"}
	var edited, derived []fieldChange
	for _, f := range fields {
		origin := newLocator(c.job).origin(nil, &f.address)
		if origin != nil && slices.Contains(workedOut, origin.Setting) && origin.SettingLine == 0 {
			derived = append(derived, f)
		} else {
			edited = append(edited, f)
		}
	}
	if len(edited) == 0 || len(derived) == 0 {
		return c.fieldCauses(fields)
	}
	c.effects = append(c.effects, change{kind: kindField, text: listFields(derived)})
	return c.fieldCauses(edited)
}

// addressOfSetting returns the address of a byte that one of the source's settings decides, or nil.
func (c *comparison) addressOfSetting(name string) *uint16 {
	for addr := uint16(trackfile.Base); addr < trackfile.HookAddress; addr++ {
		if origin := newLocator(c.job).origin(nil, &addr); origin != nil && origin.Setting == name {
			return &addr
		}
	}
	return nil
}

// reshapedCauses describes the change of shape in a road that has been rebuilt, and photographs it. A
// setting that has changed too is a cause if the source states it, and otherwise the builder derived it.
func (c *comparison) reshapedCauses(fields []fieldChange) []change {
	shape := findReshaping(c.old.road, c.now.road)
	c.photograph(shape)
	place := c.now.road[shape.now].Place
	text := "the road has a new shape: " + shape.text

	var stated, derived []fieldChange
	for _, f := range fields {
		if !f.isSetting() {
			continue
		}
		if origin := newLocator(c.job).origin(nil, &f.address); origin != nil && origin.SettingLine != 0 {
			stated = append(stated, f)
		} else {
			derived = append(derived, f)
		}
	}
	if len(derived) > 0 {
		c.effects = append(c.effects, change{kind: kindField, text: listFields(derived)})
	}
	cause := change{kind: kindRoad, text: text, place: &place}
	if shape.widened {
		if cause.address = c.addressOfSetting("width"); cause.address != nil {
			cause.place = nil // The width is the same all round the lap.
		}
	}
	return append([]change{cause}, c.fieldCauses(stated)...)
}

// photograph keeps the baseline's last view before a change of shape, and takes the same view now.
func (c *comparison) photograph(shape reshaping) {
	var before split
	lead := len(c.old.road) // the segments from that view to the change
	for _, s := range c.old.splits {
		at := slices.IndexFunc(c.old.road, func(p roadPoint) bool { return p.Place == s.Place })
		ahead := (shape.old - at + len(c.old.road)) % len(c.old.road)
		if s.loop > 0 && at >= 0 && ahead < lead {
			before = s
			lead = ahead
		}
	}
	viewpoint := c.Course.Index(c.Course.Place(shape.now - lead))
	approach := &baseline{}
	for loop, sample := range c.practice {
		approach.controls = append(approach.controls, sample.Controls)
		past := c.Course.SegmentsBetween(viewpoint, c.Course.Index(sample.Place))
		if loop > 0 && (past == 0 || past == 1) {
			approach.splits = []split{{loop: loop}}
			break
		}
	}
	if len(approach.splits) == 0 {
		return
	}
	// These controls have been driven once already, and any fault that they meet has been reported.
	_ = c.replayLap(approach, func(_ int, after split) bool {
		c.seen = &Failure{Before: unlessBlank(before.view), After: after.view}
		return false
	})
}

// compareBehaviour compares the patches, the lap and the rivals' laps, as far as this machine allows.
func (c *comparison) compareBehaviour(roadDiffers bool) error {
	machineChanges := c.noteMachineChanges(c.old, c.now)
	if !c.started() {
		return nil
	}
	if c.old.Engine.Fits(c.now.Engine) && c.old.patchDigest != c.now.patchDigest {
		c.effects = append(c.effects, c.patchEffect(c.old, c.now))
	}
	if machineChanges {
		return nil
	}
	// The baseline's inputs mean nothing on another road.
	if !roadDiffers {
		if err := c.compareLap(); err != nil {
			return err
		}
	}
	c.compareRivals()
	return nil
}

// compareLap replays the baseline's lap, and keeps any difference as an effect.
func (c *comparison) compareLap() error {
	f, err := c.replayDifference(c.old, describeSplits)
	switch {
	case err != nil:
		return c.failOnce(err)
	case f == nil:
		c.same = append(c.same, "the lap with the baseline's inputs")
	default:
		c.seen = f
		c.effects = append(c.effects, change{kind: f.Kind, text: f.Message, place: f.Place})
	}
	return nil
}

// describeSplits is like compareSplits, but it puts the clock first, and recognises a failed start.
func describeSplits(was, is split) (kind, message string) {
	switch {
	case is.clock != was.clock:
		return kindSplit, fmt.Sprintf("the clock reads %s, and read %s", is.clock, was.clock)
	case is.speed == 0 && was.speed > 0:
		return kindSplit, "the car is at a standstill (any change of timing moves the game's random numbers, " +
			"which decide when the motor starts)"
	default:
		return compareSplits(was, is)
	}
}

// compareRivals compares the other drivers' laps in each session that both the baseline and this test have.
func (c *comparison) compareRivals() {
	// Other random numbers seldom move the median lap by this share of it.
	const chance = 0.04

	var shifts []string
	compared, differing := 0, 0
	for _, is := range c.Races {
		was, found := findRace(c.old.races, is)
		// The autopilot drives in the race, so its laps can describe a change but cannot show that there is one.
		exact := is.Session == sessionQualifying
		if !found || !exact && len(c.causes) == 0 {
			continue
		}
		if exact {
			compared++
		}
		if exact && !slices.Equal(is.Laps, was.Laps) {
			differing++
		}
		if math.Abs(is.middleLap()-was.middleLap()) > chance*was.middleLap() {
			shifts = append(shifts, fmt.Sprintf("%s in %s (it was %s)",
				formatLap(is.middleLap()), is.title(), formatLap(was.middleLap())))
		}
	}
	switch {
	case len(shifts) > 0:
		text := "the rivals' median lap is " + listInWords(shifts)
		c.effects = append(c.effects, change{kind: kindRivals, text: text})
	case differing > 0:
		text := fmt.Sprintf("the rivals' laps differ in %s, but at the median by no more than chance (%.0f%%)",
			words.Count(differing, "qualifying session"), 100*chance)
		c.effects = append(c.effects, change{kind: kindRivals, text: text})
	case compared > 0:
		c.same = append(c.same, "the rivals' qualifying laps")
	}
}

// report records the causes as failures. With no cause in the track, it records the effects themselves.
func (c *comparison) report() {
	broken := len(c.Failures) > 0
	changes := c.causes
	if len(changes) == 0 {
		changes = c.effects
	} else {
		changes[0].text += ". " + c.describeEffects(broken)
	}
	for i, d := range changes {
		// A cause that has no place of its own is pinned where it has moved the road.
		if len(changes) == 1 && d.place == nil && len(c.effects) > 0 && c.effects[0].kind == kindRoad {
			d.place = c.effects[0].place
		}
		f := c.addDifference(d.kind, d.text, d.place)
		f.Address = d.address
		if broken {
			f.Cure = "undo the change, or mend what has failed above"
		}
		if i == 0 && c.seen != nil {
			f.Before, f.After = c.seen.Before, c.seen.After
			f.Cycle, f.Picture, f.Recording = c.seen.Cycle, c.seen.Picture, c.seen.Recording
		}
		if f.Recording == nil {
			c.illustrate(f)
		}
	}
}

// describeEffects returns a sentence, without its full stop, on what the causes have done. broken says
// that an earlier step has failed.
func (c *comparison) describeEffects(broken bool) string {
	var texts []string
	for _, effect := range c.effects {
		texts = append(texts, effect.text)
	}
	switch {
	case len(texts) > 0 && len(c.causes) > 1:
		return "Effect, with the changes that follow: " + strings.Join(texts, "; ")
	case len(texts) > 0:
		return "Effect: " + strings.Join(texts, "; ")
	case broken:
		return "It may be why the test has failed"
	case len(c.old.MachineChanges(c.now.Setup)) > 0:
		return "Its effect cannot be measured on another engine or operating system"
	case len(c.same) > 0:
		return "No effect was seen on " + listInWords(c.same)
	default:
		return "Its effect could not be measured"
	}
}

// listInWords joins some phrases with commas and a last "and".
func listInWords(phrases []string) string {
	last := len(phrases) - 1
	if last < 1 {
		return strings.Join(phrases, "")
	}
	return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
}
