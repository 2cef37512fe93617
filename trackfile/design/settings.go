package design

import (
	"fmt"
	"math"
	"regexp"
	"strconv"

	"github.com/revs-emu/revs/internal/base/textfile"
	"github.com/revs-emu/revs/trackfile"
)

// These are the indices of the classes in a track's settings.
const (
	novice = iota
	amateur
	professional
)

// chooseSettings returns the settings that the source gives, with defaults that suit the course
// for the rest. It also fixes the other drivers' speeds in the corners.
func (s *source) chooseSettings(c *course, sections []section) trackfile.Settings {
	const cars, widestSpacing = 20, 40
	settings := trackfile.Settings{
		GearRatios:    [7]byte{104, 0, 104, 70, 56, 48, 43},
		GearPowers:    [7]byte{162, 0, 162, 109, 87, 75, 67},
		StartPosition: 4,
		CarSpacing:    byte(min(len(c.road)/cars-2, widestSpacing)),
		TimerAdjust:   24,
	}
	// The other drivers are matched to the default gears, and the class times to the source's gears.
	settings.BaseSpeeds = c.matchPace(sections, c.line.LapLoops(settings))
	s.readSettings(&settings)
	if s.Race.ClassTimes == nil {
		setClassTimes(&settings, c.line.LapLoops(settings))
	}
	return settings
}

// Tune sets a track's timer adjustment, and sets its class times from the number of driving
// loops that a good lap was measured to take. It also corrects the checksum.
func Tune(t *trackfile.Track, loops float64, timerAdjust byte) {
	settings := t.Settings()
	settings.TimerAdjust = timerAdjust
	setClassTimes(&settings, loops)
	t.SetSettings(settings)
	t.FixChecksum()
}

// setClassTimes sets the class times from the number of driving loops in a good lap. They have the
// same proportions to that lap as on the released tracks, and are rounded up to whole seconds.
func setClassTimes(s *trackfile.Settings, loops float64) {
	const (
		secondsPerTick = 0.09
		noExtraTicks   = math.MaxUint8
		amateurShare   = 0.957
	)
	seconds := loops * secondsPerTick
	if s.TimerAdjust != noExtraTicks {
		seconds += seconds / (float64(s.TimerAdjust) + 1)
	}
	setClassTime(s, novice, round(seconds+0.5))
	setClassTime(s, amateur, round(seconds*amateurShare+0.5))
}

func setClassTime(s *trackfile.Settings, class, seconds int) {
	const mostMinutes = 99
	s.ClassMinutes[class] = toBCD(min(seconds/60, mostMinutes))
	s.ClassSeconds[class] = toBCD(seconds % 60)
}

// toBCD returns a number from 0 to 99 in binary-coded decimal.
func toBCD(n int) byte { return byte((n/10)<<4 | n%10) }

// readSettings checks the source's [gears] and [race] tables, and copies whichever settings
// they give. The other settings are left as they are.
func (s *source) readSettings(into *trackfile.Settings) {
	const gears = "reverse, neutral, and first to fifth"
	s.readBytes("gears.ratios", s.Gears.Ratios, into.GearRatios[:], gears)
	s.readBytes("gears.powers", s.Gears.Powers, into.GearPowers[:], gears)
	s.readBytes("race.base_speeds", s.Race.BaseSpeeds, into.BaseSpeeds[:], "Novice, Amateur and Professional")
	s.readByte("race.timer_adjust", s.Race.TimerAdjust, &into.TimerAdjust)
	s.readByte("race.qualifying_position", s.Race.QualifyingPosition, &into.StartPosition)
	s.readByte("race.car_spacing", s.Race.CarSpacing, &into.CarSpacing)
	s.readByte("race.slowdown", s.Race.Slowdown, &into.RaceSlowdown)
	s.readClassTimes(into)
}

// readByte checks and copies a setting of one byte, if the source gives it.
func (s *source) readByte(path string, value *int, into *byte) {
	if value != nil && s.checkRange(path, new(float64(*value)), 0, math.MaxUint8, "") {
		*into = byte(*value)
	}
}

// readBytes checks and copies a list of bytes, if the source gives it. order names the list's
// items, for the error.
func (s *source) readBytes(path string, values []int, into []byte, order string) {
	if values != nil && len(values) != len(into) {
		s.fail(path, fmt.Sprintf("the list has %d numbers", len(values)), fmt.Sprintf("give %d: %s", len(into), order))
		return
	}
	for i := range values {
		s.readByte(path, &values[i], &into[i])
	}
}

// lapTime matches minutes and seconds.
var lapTime = regexp.MustCompile(`^(\d{1,2}):([0-5]\d)$`)

// readClassTimes checks and copies the class times. The Professional time is optional.
func (s *source) readClassTimes(into *trackfile.Settings) {
	const path = "race.class_times"
	times := s.Race.ClassTimes
	if times != nil && len(times) != 2 && len(times) != 3 {
		s.fail(path, fmt.Sprintf("the list has %d times", len(times)),
			"give the times that qualify out of Novice and out of Amateur")
		return
	}
	for class, text := range times {
		match := lapTime.FindStringSubmatch(text)
		if match == nil {
			s.fail(path, textfile.Quote(text)+" is not a time", `write minutes and whole seconds, as in "1:33"`)
			continue
		}
		// The pattern has matched only digits.
		minutes, _ := strconv.Atoi(match[1])
		seconds, _ := strconv.Atoi(match[2])
		setClassTime(into, class, 60*minutes+seconds)
	}
}
