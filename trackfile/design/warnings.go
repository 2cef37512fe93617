package design

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/revs-emu/revs/trackfile"
)

// This file warns of source that builds, but not into the track that its author is likely to want.
// Nothing here changes the track's bytes.

// warn adds a warning about the setting at a path in the source.
func (s *source) warn(r *Result, path, text string) { s.warnOnLine(r, s.line(path), text) }

// warnOnLine adds a warning about a line of the source.
func (s *source) warnOnLine(r *Result, line int, text string) {
	r.places[len(r.Warnings)] = warningPlace{line: line, text: text, segment: -1}
	r.Warnings = append(r.Warnings, fmt.Sprintf("%s:%d: %s", s.file, line, text))
}

// warningPlace is a warning without its file's name, and with its place on the road.
type warningPlace struct {
	line    int
	text    string
	segment int    // segment is -1 if the warning is not about one place.
	cure    string // cure is set only if the text lacks one.
}

// placeLastWarning records the segment that the latest warning is about, and a cure if its text has none.
func (r *Result) placeLastWarning(segment int, cure string) {
	last := len(r.Warnings) - 1
	place := r.places[last]
	place.segment = segment
	place.cure = cure
	r.places[last] = place
}

// checkTrack checks the finished track, and reports each problem at a line of the source.
func (s *source) checkTrack(r *Result, c *course) {
	for _, o := range c.overlaps() {
		s.warn(r, c.given[o.earlier].path,
			fmt.Sprintf("this piece runs over the one on line %d; "+
				"the original view shows only the road that you are on",
				s.line(c.given[o.later].path)))
		r.placeLastWarning(o.segment, "move the two apart, unless they are meant to cross")
	}
	problems := r.Track.Check(r.Track.Road())
	for _, p := range problems {
		path, isSetting := r.settingOf(p)
		line := cmp.Or(r.Line(p.Section, p.Segment), s.line(path))
		switch {
		case p.Severity == trackfile.Error:
			s.failOnLine(line, p.Message, p.Cure)
		case isSetting:
			s.warnOfSetting(r, path, p.Message+"; "+p.Cure)
		case p.Kind == "sign-blank":
			s.warn(r, r.pathOf(p.Address), p.Message+"; "+p.Cure)
		default:
			s.warnOnLine(r, line, p.Message+"; "+p.Cure)
			if r.Line(p.Section, p.Segment) != 0 {
				r.placeLastWarning(r.origins.sections[p.Section].start+p.Segment, "")
			}
		}
	}
	if !slices.ContainsFunc(problems, func(p trackfile.Problem) bool { return p.Kind == "class-times" }) {
		s.checkClassTimes(r, c)
	}
	s.checkDescents(r, c)
	s.checkSteepCorners(r, c)
}

// checkExactSettings warns of problems in the [gears] and [race] tables of a track that was built
// from [exact] tables. None is an error, since such source must build even a broken track.
func (s *source) checkExactSettings(r *Result) {
	for _, p := range r.Track.Check(nil) {
		if path, isSetting := r.settingOf(p); isSetting {
			s.warnOfSetting(r, path, p.Message+"; "+p.Cure)
		}
	}
}

// settingOf returns the path of the setting in [gears] or [race] that causes a problem.
// If none does, it returns "road" and false.
func (r *Result) settingOf(p trackfile.Problem) (path string, ok bool) {
	path = r.pathOf(p.Address)
	if strings.HasPrefix(path, "gears.") || strings.HasPrefix(path, "race.") {
		return path, true
	}
	return "road", false
}

// warnOfSetting adds a warning that starts with the name of the setting at a path.
func (s *source) warnOfSetting(r *Result, path, text string) {
	s.warn(r, path, lastKey(path)+": "+text)
}

// checkClassTimes warns if the source gives a class time that is far quicker than a good lap.
// This is a closer limit than [trackfile.Track.Check] can set, since it allows for the corners.
func (s *source) checkClassTimes(r *Result, c *course) {
	const quickest = 0.8
	if s.Race.ClassTimes == nil {
		return
	}
	given := r.Track.Settings()
	usual := given
	setClassTimes(&usual, c.line.LapLoops(given))
	for _, class := range []int{novice, amateur} {
		if float64(classSeconds(given, class)) < quickest*float64(classSeconds(usual, novice)) {
			s.warnOfSetting(r, "race.class_times",
				fmt.Sprintf("the %s time is %s, which nobody can reach: a good lap takes about %s; "+
					`remove the setting, or measure it with "revs track build --tune"`,
					trackfile.ClassNames()[class], given.ClassTime(class), usual.ClassTime(novice)))
		}
	}
}

// classSeconds returns a class's time in seconds.
func classSeconds(s trackfile.Settings, class int) int {
	fromBCD := func(b byte) int { return 10*int(b>>4) + int(b&0x0F) }
	return 60*fromBCD(s.ClassMinutes[class]) + fromBCD(s.ClassSeconds[class])
}

// checkClosing warns if closing the lap has made it into another circuit. The warning is at the piece
// that changed most.
func (s *source) checkClosing(r *Result) {
	const mostTilt = 3
	if len(r.Adjustments) > 0 {
		worst := slices.MaxFunc(r.Adjustments, func(a, b Adjustment) int { return cmp.Compare(a.excess(), b.excess()) })
		if worst.excess() > 1 {
			s.warnOnLine(r, worst.Line,
				fmt.Sprintf("THIS IS NOT THE ROAD THAT YOU WROTE: it ends %.0f m from its start, and to close it "+
					`%s = %s became %s; change the pieces until it ends nearer ("revs track build" lists every change)`,
					r.Gap, worst.What, formatNumber(worst.From), formatNumber(worst.To)))
		}
	}
	if math.Abs(r.Tilt) > mostTilt {
		s.warn(r, "road",
			fmt.Sprintf("to end the lap at the height where it starts, %+g%% was added to the gradients; "+
				"balance the climbs with the descents", r.Tilt))
	}
}

// excess returns the size of a change, where 1 is the most that leaves a piece recognisable.
func (a Adjustment) excess() float64 {
	const mostDegrees, mostShare, mostMetres = 30, 0.4, 50
	change := math.Abs(a.To - a.From)
	if a.What == "left" || a.What == "right" {
		return change / mostDegrees
	}
	return change / max(mostShare*a.From, mostMetres)
}

// checkDescents warns of a descent that version 1's hook draws wrongly. The steeper and wider the
// road is, the higher the far verge is drawn beside the car, until it hides the road ahead.
func (s *source) checkDescents(r *Result, c *course) {
	// This limits the fall in a segment times the road's width, both in the track's units.
	const mostFallByWidth = 26000
	if *s.Version > 1 || r.Track.Shape() == nil {
		return
	}
	steepest := slices.MinFunc(c.road, func(a, b trackfile.Segment) int { return a.Along.Y - b.Along.Y })
	if fall := -steepest.Along.Y; fall*c.Width() > mostFallByWidth {
		s.warn(r, c.given[steepest.Section].path,
			fmt.Sprintf("the view can go black on this descent of %.0f%%; "+
				`change "version = 1" to "version = 2", which mends that but starts the track's best laps afresh`,
				float64(fall)/risePerPercent))
		r.placeLastWarning(slices.Index(c.road, steepest), "")
	}
}

// checkSteepCorners warns of each corner that is too tight for the slope in it or next to it. The engine
// tilts its view for the road straight ahead, so it misplaces road that turns sharply away from that.
// The limits come from testing built tracks on both engines.
func (s *source) checkSteepCorners(r *Result, c *course) {
	const (
		smallestAngle = 40
		nearby        = 8 // segments
		// No corner is too tight for harmlessGradient. Each per cent beyond that needs some more
		// metres of radius, according to whether the slope is in the corner or only near it.
		harmlessGradient             = 4
		metresWithin, metresWhenNear = 12, 8
	)
	warned := map[string]bool{}
	for i, p := range c.given {
		if degrees(math.Abs(p.angle)) < smallestAngle || warned[p.path] {
			continue
		}
		within := math.Abs(p.gradient)
		near := c.steepest(c.starts[i]-nearby, c.starts[i+1]+nearby)
		needed := max(metresWithin*(within-harmlessGradient), metresWhenNear*(near-harmlessGradient))
		if round(p.radius()) >= round(needed) {
			continue
		}
		warned[p.path] = true
		s.warn(r, p.path,
			fmt.Sprintf("the engine may misdraw a corner of radius %.0f m at a slope of %.0f%%; "+
				"open it to %d m, or ease the slope in it and for %.0f m on each side",
				p.radius(), max(within, near), round(needed), nearby*segmentMetres))
		r.placeLastWarning((c.starts[i]+c.starts[i+1])/2, "")
	}
}

// steepest returns the steepest gradient, up or down and in per cent, of the segments from start up to,
// but not including, end. Either may be beyond the ends of the lap.
func (c *course) steepest(start, end int) float64 {
	rise := 0
	for i := start; i < end; i++ {
		rise = max(rise, abs(c.road[(i+len(c.road))%len(c.road)].Along.Y))
	}
	return float64(rise) / risePerPercent
}
