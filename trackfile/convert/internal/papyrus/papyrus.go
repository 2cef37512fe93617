// Package papyrus reads the tracks of IndyCar Racing II and NASCAR Racing, loose or
// in an archive. It is written from a description, with no real file to try, so it
// checks all that the description implies and names whatever does not hold.
package papyrus

import (
	"bytes"
	"math"
	"path"
	"strings"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

const (
	signature    = "KART"
	metresInUnit = 0.0254 / 500
	word         = 4

	headerSize, heightSize, surfaceSize, sectionSize, wallSize = 68, 32, 12, 52, 20
	mostLines, mostSections, mostStrips                        = 10, 2000, 200

	straight, curve = 1, 2
)

// An archive has a count, and then an entry for each file.
const entrySize, entryLength, entryName, entryPosition, nameSize = 27, 2, 10, 23, 13

// tracksIn gives the entries of an archive that name tracks.
func tracksIn(data foreign.Bytes) (entries []int) {
	for i := 0; len(data) >= 2 && i < data.U16(0) && 2+(i+1)*entrySize <= len(data); i++ {
		at := 2 + i*entrySize
		name := data.Name(at+entryName, nameSize)
		if strings.Contains(name, "?") {
			return nil
		} else if strings.EqualFold(path.Ext(name), ".trk") && data.I32(at+entryPosition) >= 2+data.U16(0)*entrySize {
			entries = append(entries, at)
		}
	}
	return entries
}

// Is says whether some data is a track, or an archive with one in it.
func Is(data []byte) bool { return bytes.HasPrefix(data, []byte(signature)) || tracksIn(data) != nil }

// Read reads a track, or those in an archive.
func Read(data []byte) (*foreign.File, error) {
	file := &foreign.File{Format: "a Papyrus track"}
	add := func(name string, at, size int) error {
		line, err := readTrack(data[:at+size], at)
		if err == nil {
			line.Name = name
			file.Routes = append(file.Routes, foreign.Route{Name: name, Line: func() (*foreign.Line, error) { return line, nil }})
		}
		return err
	}
	if bytes.HasPrefix(data, []byte(signature)) {
		return file, add("", 0, len(data))
	}
	const mostTracks = 16
	archive, entries := foreign.Bytes(data), tracksIn(data)
	file.Format = "a Papyrus archive"
	for _, entry := range entries[:min(len(entries), mostTracks)] {
		name, at, size := archive.Name(entry+entryName, nameSize), archive.I32(entry+entryPosition), archive.I32(entry+entryLength)
		if err := archive.Need(at, size, name); err != nil {
			return nil, err
		}
		if err := add(strings.TrimSuffix(name, path.Ext(name)), at, size); err != nil {
			return nil, err
		}
	}
	return file, nil
}

// track is a file whose tables have been found. Positions count from the start of any archive.
type track struct {
	foreign.Bytes
	base, lap, lines, count          int
	heights, surfaces, sections, end int
}

func (t *track) word(at, n int) int { return t.I32(at + n*word) }

// offset gives a height line's, to the left of the reference line.
func (t *track) offset(line int) int { return t.word(t.base, 7+line) }

func readHeader(data foreign.Bytes, base int) (*track, error) {
	if err := data.Need(base, headerSize, "the header"); err != nil {
		return nil, err
	}
	t := &track{Bytes: data, base: base}
	t.lap, t.lines, t.count = t.word(base, 2), t.word(base, 3), t.word(base, 4)
	surfaceBytes, sectionBytes := t.word(base, 5), t.word(base, 6)
	switch {
	case !bytes.HasPrefix(data[base:], []byte(signature)):
		return nil, foreign.Errorf(base, "the track does not start with %s", signature)
	case t.word(base, 1) != 1:
		return nil, foreign.Errorf(base+word, "this is version %d of the format, from a later game, and only version 1 is read", t.word(base, 1))
	case t.lines < 2 || t.lines > mostLines:
		return nil, foreign.Errorf(base+3*word, "there are %d height lines, and there should be from 2 to %d", t.lines, mostLines)
	case t.count < 2 || t.count > mostSections:
		return nil, foreign.Errorf(base+4*word, "there are %d sections, and there should be from 2 to %d", t.count, mostSections)
	case surfaceBytes < 0 || surfaceBytes%surfaceSize != 0:
		return nil, foreign.Errorf(base+5*word, "the surface table has %d bytes, which is not a whole number of %d-byte records", surfaceBytes, surfaceSize)
	}
	for line := 1; line < t.lines; line++ {
		if t.offset(line) < t.offset(line-1) {
			return nil, foreign.Errorf(base+(7+line)*word, "the height lines are not in order from right to left")
		}
	}
	t.heights = base + headerSize + word*t.count
	t.surfaces = t.heights + heightSize*t.count*t.lines
	if err := data.Need(base, t.surfaces-base, "the header and the height table"); err != nil {
		return nil, err
	} else if err := data.Need(t.surfaces, surfaceBytes, "the surface table"); err != nil {
		return nil, err
	}
	t.sections = t.surfaces + surfaceBytes
	if err := data.Need(t.sections, sectionBytes, "the section table"); err != nil {
		return nil, err
	} else if t.end = t.sections + sectionBytes; t.end != len(data) {
		return nil, foreign.Errorf(t.end, "the header says that the track ends here, but it goes on for %d more bytes", len(data)-t.end)
	}
	return t, nil
}

// section is the position of a record, with what it refers to.
type section struct {
	at, kind, start, length int
	heading                 float64 // anticlockwise from east
	heights                 int     // the position of its first height record
	surfaces, strips, walls int
}

func angle(word int) float64 { return float64(word) * math.Pi / (1 << 31) }

func (t *track) readSections() (sections []section, err error) {
	at, gone := t.sections, 0
	for i := range t.count {
		if listed := t.word(t.base+headerSize, i); listed != at-t.sections {
			return nil, foreign.Errorf(t.base+headerSize+i*word, "section %d is said to be at %d in its table, but the one before ends at %d", i, listed, at-t.sections)
		} else if err := t.Need(at, sectionSize, "a section"); err != nil {
			return nil, err
		}
		s := section{at: at, kind: t.word(at, 0), start: t.word(at, 1), length: t.word(at, 2), heading: angle(t.word(at, 3)), strips: t.word(at, 10), walls: t.word(at, 12)}
		firstHeight, firstSurface := t.word(at, 9), t.word(at, 11)
		s.heights, s.surfaces = t.heights+firstHeight*heightSize, t.surfaces+firstSurface*surfaceSize
		switch {
		case s.kind != straight && s.kind != curve:
			return nil, foreign.Errorf(at, "section %d is of kind %d, which is neither a straight nor a curve", i, s.kind)
		case s.start != gone || s.length <= 0:
			return nil, foreign.Errorf(at+word, "section %d starts at %d and is %d long, but the one before ends at %d", i, s.start, s.length, gone)
		case firstHeight < 0 || firstHeight > (t.count-1)*t.lines:
			return nil, foreign.Errorf(at+9*word, "section %d's heights are outside their table", i)
		case firstSurface < 0 || s.strips < 0 || s.strips > mostStrips || firstSurface > (t.sections-t.surfaces)/surfaceSize-s.strips:
			return nil, foreign.Errorf(at+10*word, "section %d's surfaces are outside their table", i)
		case s.walls < 0 || s.walls > mostStrips || s.walls > (t.end-at-sectionSize)/wallSize:
			return nil, foreign.Errorf(at+12*word, "section %d has %d walls, for which there is no room", i, s.walls)
		}
		sections, at, gone = append(sections, s), at+sectionSize+s.walls*wallSize, gone+s.length
	}
	if at != t.end {
		return nil, foreign.Errorf(at, "the last section ends here, %d bytes before its table does", t.end-at)
	} else if gone != t.lap {
		return nil, foreign.Errorf(t.base+2*word, "the lap is %d long, but its sections add up to %d", t.lap, gone)
	}
	return sections, nil
}
