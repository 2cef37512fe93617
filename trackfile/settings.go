package trackfile

import (
	"encoding/binary"
	"fmt"
)

// Settings are the values at the end of a track, in the file's order. The arrays of three are
// indexed by class: Novice, Amateur, Professional. The arrays of seven are indexed by gear:
// reverse, neutral, and first to fifth.
type Settings struct {
	// SectionBytes is the number of sections, times 8.
	SectionBytes byte
	// VectorCount is the number at which vector indices wrap round to 0. A count of 0 means 256.
	VectorCount byte
	// LapLength is the number of segments in a lap.
	LapLength uint16
	// StartLine is the number of segments from the start line to the start of section 0.
	StartLine uint16
	// ClassSeconds and ClassMinutes hold a lap time for each class, in binary-coded decimal.
	// A driver who qualifies faster than a class's time moves up from that class.
	ClassSeconds, ClassMinutes [3]byte
	// GearRatios and GearPowers set the motor's speed and its pull in each gear.
	GearRatios, GearPowers [7]byte
	// BaseSpeeds sets the other drivers' pace in each class.
	BaseSpeeds [3]byte
	// StartPosition is the player's place in the field for qualifying.
	StartPosition byte
	// CarSpacing is the distance between the cars as qualifying starts.
	CarSpacing byte
	// TimerAdjust sets how many driving loops pass between extra ticks of the game's clock.
	// A value of 255 means that there are none.
	TimerAdjust byte
	// RaceSlowdown is taken off the other drivers' speed in a race.
	RaceSlowdown byte
}

// These are the addresses of the fields of [Settings].
const (
	addrSectionBytes  = addrSettings
	addrVectorCount   = addrSettings + 1
	addrLapLength     = addrSettings + 2
	addrStartLine     = addrSettings + 4
	addrClassSeconds  = addrSettings + 6
	addrClassMinutes  = addrSettings + 9
	addrGearRatios    = addrSettings + 12
	addrGearPowers    = addrSettings + 19
	addrBaseSpeeds    = addrSettings + 26
	addrStartPosition = addrSettings + 29
	addrCarSpacing    = addrSettings + 30
	addrTimerAdjust   = addrSettings + 31
	addrRaceSlowdown  = addrSettings + 32
)

// Settings returns the track's settings.
func (t *Track) Settings() (s Settings) {
	// Decode cannot fail, since every track is long enough.
	_, _ = binary.Decode(t.at(addrSettings), binary.LittleEndian, &s)
	return s
}

// SetSettings stores the track's settings.
func (t *Track) SetSettings(s Settings) {
	// Encode cannot fail, since every track is long enough.
	_, _ = binary.Encode(t.at(addrSettings), binary.LittleEndian, &s)
}

// ClassNames returns the names of the classes, in the order that [Settings] uses.
func ClassNames() [3]string { return [3]string{"Novice", "Amateur", "Professional"} }

// GearNames returns the names of the gears, in the order that [Settings] uses.
func GearNames() [7]string { return [7]string{"R", "N", "1", "2", "3", "4", "5"} }

// ClassTime returns the lap time for a class, such as "1:33".
func (s Settings) ClassTime(class int) string {
	return fmt.Sprintf("%X:%02X", s.ClassMinutes[class], s.ClassSeconds[class])
}
