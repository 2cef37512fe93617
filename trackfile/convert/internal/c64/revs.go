package c64

import (
	"bytes"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// image is a track, laid out as the BBC Micro's are as far as the hook.
type image []byte

// The offsets in it.
const (
	installerAt, hookAt, nameAt, tagAt, imageSize = 0x722, 0x730, 0x7D0, 0x7FC, 0x800

	installer, tag = "\x4C\x00\x9C", "REVS"
	opRTS          = 0x60

	// For each sub-section: a rate of turn, a change of slope and a length.
	turnsHigh, turnsLow, slopeChanges, subLengths = 0x128, 0x228, 0x328, 0x428
	// For each section: how it starts.
	slopes, headingsLow, headingsHigh, firstSubs = 0x528, 0x546, 0x564, 0x582
)

func findTracks(data []byte) (images []image) {
	for at := tagAt; at < len(data); at++ {
		found := bytes.Index(data[at:], []byte(tag))
		if found < 0 {
			break
		}
		if at += found; bytes.HasPrefix(data[at-tagAt+installerAt:], []byte(installer)) {
			images = append(images, data[at-tagAt:][:imageSize])
		}
	}
	return images
}

func (m image) name() string {
	return cases.Title(language.BritishEnglish).String(foreign.Bytes(m).Name(nameAt, tagAt-nameAt))
}

func (m image) line() (*foreign.Line, error) {
	t, err := trackfile.Parse(slices.Concat(m[:installerAt], trackfile.New(m.name()).Bytes()[installerAt:]))
	if err != nil {
		return nil, err
	} else if t.SectionCount() < 2 || t.Segments() < t.SectionCount() {
		return nil, errors.New("the track has no road")
	}
	convertSpeeds(t)
	road, guessed := t.Road(), 0
	if m[hookAt] != opRTS {
		road, guessed = m.generatedRoad(t)
	}
	line := foreign.FromTrack(m.name(), t, road)
	line.Notef("its gears and speeds were scaled for the BBC Micro's engine; its code, signs and kerbs were replaced by ours")
	if guessed > 0 {
		line.Notef("the curves of %s could not be read, and were guessed from their ends", foreign.Count(guessed, "section"))
	}
	return line, nil
}

// convertSpeeds allows for the two engines' measures.
func convertSpeeds(t *trackfile.Track) {
	const faster, power, flatOut = 1.44, 0.96, math.MaxUint8
	scale := func(values []byte, by float64) {
		for i, value := range values {
			values[i] = byte(min(math.Round(float64(value)*by), math.MaxUint8))
		}
	}
	settings := t.Settings()
	scale(settings.GearRatios[:], faster)
	scale(settings.GearPowers[:], power)
	scale(settings.BaseSpeeds[:], 1/faster)
	t.SetSettings(settings)
	for i := range t.SectionCount() {
		if s := t.Section(i); s.Speed != flatOut && t.Section((i+1)%t.SectionCount()).Flags&trackfile.SpeedLimit != 0 {
			s.Speed = byte(math.Round(float64(s.Speed) / faster))
			t.SetSection(i, s)
		}
	}
}

// generatedRoad works out the curves that a track's hook would make. Their tables need
// not be quite where the BBC Micro has them, so it looks nearby for the places that
// lead from each section's start to the next's. It counts the sections that none do.
func (m image) generatedRoad(t *trackfile.Track) (road trackfile.Road, guessed int) {
	const reach, patience = 24, 3
	var best [2]int
	most := 0
	for n := 0; n < (2*reach+1)*(2*reach+1) && most < t.SectionCount(); n++ {
		shifts, fits := [2]int{(n+reach)%(2*reach+1) - reach, (n/(2*reach+1)+reach)%(2*reach+1) - reach}, 0
		for i := 0; i < t.SectionCount() && i-fits < patience+fits; i++ {
			if m.section(t, i, shifts[0], shifts[1]) != nil {
				fits++
			}
		}
		if fits > most {
			best, most = shifts, fits
		}
	}
	sketch := t.Sketch()
	for i := range t.SectionCount() {
		segments := m.section(t, i, best[0], best[1])
		if segments == nil {
			segments, guessed = sketch[len(road):][:t.Section(i).Length], guessed+1
		}
		road = append(road, segments...)
	}
	return road, guessed
}

// section follows one section, and gives nil unless it ends near the next. Any miss is shared out along it.
func (m image) section(t *trackfile.Track, i, subShift, shift int) (road trackfile.Road) {
	const fullTurn, noTurning, subs = 1 << 16, 1, 64
	s, next := t.Section(i), t.Section((i+1)%t.SectionCount())
	heading, slope := int(m[headingsHigh+shift+i])<<8|int(m[headingsLow+shift+i]), int8(m[slopes+shift+i])
	config := m[firstSubs+shift+i]
	sub, done, width := int(config>>2), 0, cmplx.Abs(racing.Plan(s.Outer.Sub(s.Inner).Wrapped()))
	type stop struct {
		at, across complex128
		height     int
	}
	stops := []stop{{across: racing.Plan(s.Outer.Sub(s.Inner).Wrapped())}}
	for n := range int(s.Length) {
		if at := subShift + sub%subs; config&noTurning == 0 && (n == 0 || s.Flags&trackfile.Generated != 0) {
			heading, slope = heading+int(m[turnsHigh+at])<<8+int(m[turnsLow+at]), slope+int8(m[slopeChanges+at])
			if done++; done >= int(m[subLengths+at]) {
				sub, done = sub+1, 0
			}
		}
		ahead := cmplx.Rect(1, 2*math.Pi*float64(heading)/fullTurn)
		stops = append(stops, stop{stops[n].at + ahead*trackfile.SegmentLength, ahead * complex(0, -width), stops[n].height + int(slope)})
	}
	way, end := next.Inner.Sub(s.Inner).Wrapped(), stops[s.Length]
	miss, drop := racing.Plan(way)-end.at, way.Y-end.height
	if s.Length == 0 || cmplx.Abs(miss) > 40+2*float64(s.Length) || max(drop, -drop) > 100+2*int(s.Length) {
		return nil
	}
	for n, here := range stops[:s.Length] {
		at := here.at + miss*complex(float64(n)/float64(s.Length), 0)
		inner := s.Inner.Add(trackfile.Point{X: int(imag(at)), Y: here.height + drop*n/int(s.Length), Z: int(real(at))})
		road = append(road, trackfile.Segment{Section: i, Inner: inner, Outer: inner.Add(trackfile.Point{X: int(imag(here.across)), Z: int(real(here.across))})})
	}
	return road
}
