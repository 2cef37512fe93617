package c64

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// trackImage is a Revs+ track as it is in memory. Up to installerAt, it is laid out as a BBC Micro track is.
type trackImage []byte

// These are offsets in a trackImage.
const (
	installerAt    = 0x722
	hookAt         = 0x730
	trackNameAt    = 0x7D0
	tagAt          = 0x7FC
	trackImageSize = 0x800
)

// A track is known by these two marks, at installerAt and tagAt.
const (
	installerJump = "\x4C\x00\x9C" // JMP $9C00
	tag           = "REVS"
)

// opRTS is the 6502's instruction to return, which is the whole hook of a track that has no code.
const opRTS = 0x60

// findTracks returns the tracks in a file. They are not files of their own, so it searches for their marks.
func findTracks(data []byte) []trackImage {
	var tracks []trackImage
	for start := 0; start+tagAt < len(data); start++ {
		skipped := bytes.Index(data[start+tagAt:], []byte(tag))
		if skipped < 0 {
			break
		}
		start += skipped
		if bytes.HasPrefix(data[start+installerAt:], []byte(installerJump)) {
			tracks = append(tracks, data[start:][:trackImageSize])
		}
	}
	return tracks
}

// name returns the track's name in title case. It is stored in capitals.
func (m trackImage) name() string {
	capitals := foreign.Bytes(m).Name(trackNameAt, tagAt-trackNameAt)
	return cases.Title(language.BritishEnglish).String(capitals)
}

// line returns the track's centre line, with gears and speeds that suit the BBC Micro's engine.
func (m trackImage) line() (*foreign.Line, error) {
	// The tables can be parsed as a BBC Micro track, once they have the tail of a blank one.
	blank := trackfile.New(m.name()).Bytes()
	t, err := trackfile.Parse(slices.Concat(m[:installerAt], blank[installerAt:]))
	if err != nil {
		return nil, err
	}
	if t.SectionCount() < 2 || t.Segments() < t.SectionCount() {
		return nil, errors.New("the track has no road")
	}
	convertSpeeds(t)
	road := t.Road()
	guessed := 0
	if m[hookAt] != opRTS {
		road, guessed = m.generatedRoad(t)
	}
	line := foreign.FromTrack(m.name(), t, road)
	line.Notef("its gears and speeds were scaled for the BBC Micro's engine; " +
		"its code, signs and kerbs were replaced by ours")
	if guessed > 0 {
		line.Notef("the curves of %s could not be read, and were guessed from their ends",
			foreign.Count(guessed, "section"))
	}
	return line, nil
}

// convertSpeeds changes a track's gears and speeds from the Commodore 64 engine's units to the BBC Micro engine's.
// The factors come from comparing published tables of the tracks that exist on both machines.
func convertSpeeds(t *trackfile.Track) {
	const (
		speedFactor = 1.44 // The same speed is this many times greater in the Commodore 64's units.
		powerFactor = 0.96
		flatOut     = math.MaxUint8
	)
	settings := t.Settings()
	scaleBytes(settings.GearRatios[:], speedFactor)
	scaleBytes(settings.GearPowers[:], powerFactor)
	scaleBytes(settings.BaseSpeeds[:], 1/speedFactor)
	t.SetSettings(settings)

	// A section's speed is the limit for the section after it, if that one has a limit.
	for i := range t.SectionCount() {
		s := t.Section(i)
		next := t.Section((i + 1) % t.SectionCount())
		if s.Speed != flatOut && next.Flags&trackfile.SpeedLimit != 0 {
			s.Speed = byte(math.Round(float64(s.Speed) / speedFactor))
			t.SetSection(i, s)
		}
	}
}

// scaleBytes multiplies each value by a factor, stopping at the most that a byte can hold.
func scaleBytes(values []byte, factor float64) {
	for i, value := range values {
		values[i] = byte(min(math.Round(float64(value)*factor), math.MaxUint8))
	}
}
