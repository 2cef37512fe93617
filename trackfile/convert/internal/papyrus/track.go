package papyrus

import (
	"math"

	"github.com/revs-emu/revs/trackfile/convert/internal/foreign"
)

// Every field is a signed 32-bit word. A track has a header, the position of each section's record,
// and then three tables: heights, surfaces and sections. The constants below are offsets and sizes in bytes.
const wordSize = 4

// These are the fields of the header.
const (
	headerVersion      = 4
	headerLapLength    = 8
	headerLineCount    = 12
	headerSectionCount = 16
	headerSurfaceBytes = 20
	headerSectionBytes = 24
	headerLineOffsets  = 28 // a word for each height line, from right to left
	headerSize         = 68
)

// These are the fields of a section's record, which is followed by the records of its walls.
const (
	sectionKind         = 0
	sectionStart        = 4 // the distance from the start line
	sectionLength       = 8 // measured over the hills, not in plan
	sectionHeading      = 12
	sectionCentre       = 16 // a curve's x and y
	sectionHalfTurn     = 24 // half of a curve's change of heading
	sectionFirstHeight  = 36
	sectionStripCount   = 40
	sectionFirstSurface = 44
	sectionWallCount    = 48
	sectionSize         = 52
)

// These are the fields of the smaller records. There is a height record for each height line of each section,
// and a surface record for each strip of a section's ground, from right to left.
const (
	heightCubic = 0  // four coefficients, highest power first
	heightPlace = 24 // the x and y at which the line starts on a straight, or its radius on a curve
	heightSize  = 32

	surfaceOffsets  = 0 // the offset of the strip's right edge, at the section's start and at its end
	surfaceMaterial = 8
	surfaceSize     = 12

	wallOffsets = 4 // the offset of the wall, at the section's start and at its end
	wallSize    = 20
)

// These are the kinds of section.
const (
	straight = 1
	curve    = 2
)

const (
	maxLines    = 10
	maxSections = 2000
	maxStrips   = 200
	maxWalls    = 200
)

// track is a track whose tables have been found and checked.
// Its positions count from the start of the whole file, so that errors are right for a track in an archive.
type track struct {
	foreign.Bytes
	headerAt, heightsAt, surfacesAt, sectionsAt int
	lineCount, sectionCount                     int
	sections                                    []section
}

// section is one straight or curve.
type section struct {
	at         int // the position of its record
	kind       int
	length     int
	heading    float64 // at its start, in radians anticlockwise from east
	heightsAt  int     // the position of its first height record
	surfacesAt int     // the position of its first surface record
	stripCount int
	wallCount  int
}

func (s section) heightRecord(line int) int   { return s.heightsAt + line*heightSize }
func (s section) surfaceRecord(strip int) int { return s.surfacesAt + strip*surfaceSize }
func (s section) wallRecord(wall int) int     { return s.at + sectionSize + wall*wallSize }

// radians converts an angle from the file's form, in which 2³¹ is half a turn.
func radians(angle int) float64 { return float64(angle) * math.Pi / (1 << 31) }

// header returns a field of the header.
func (t *track) header(field int) int { return t.I32(t.headerAt + field) }

// lineOffset returns how far a height line is to the left of the reference line.
func (t *track) lineOffset(line int) int { return t.header(headerLineOffsets + line*wordSize) }

// readTrack reads the track that runs from an offset to the end of data.
func readTrack(data foreign.Bytes, at int) (*track, error) {
	if err := data.Need(at, headerSize, "the header"); err != nil {
		return nil, err
	}
	t := &track{Bytes: data, headerAt: at}
	t.lineCount = t.header(headerLineCount)
	t.sectionCount = t.header(headerSectionCount)
	if err := t.checkHeader(); err != nil {
		return nil, err
	}
	if err := t.findTables(); err != nil {
		return nil, err
	}
	if err := t.readSections(); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *track) checkHeader() error {
	at := t.headerAt
	version := t.header(headerVersion)
	surfaceBytes := t.header(headerSurfaceBytes)
	switch {
	case !hasSignature(t.Bytes[at:]):
		return foreign.Errorf(at, "the track does not start with %s", signature)
	case version != 1:
		return foreign.Errorf(at+headerVersion,
			"this is version %d of the format, from a later game, and only version 1 is read", version)
	case t.lineCount < 2 || t.lineCount > maxLines:
		return foreign.Errorf(at+headerLineCount,
			"there are %d height lines, and there should be from 2 to %d", t.lineCount, maxLines)
	case t.sectionCount < 2 || t.sectionCount > maxSections:
		return foreign.Errorf(at+headerSectionCount,
			"there are %d sections, and there should be from 2 to %d", t.sectionCount, maxSections)
	case surfaceBytes < 0 || surfaceBytes%surfaceSize != 0:
		return foreign.Errorf(at+headerSurfaceBytes,
			"the surface table has %d bytes, which is not a whole number of %d-byte records", surfaceBytes, surfaceSize)
	}
	for line := 1; line < t.lineCount; line++ {
		if t.lineOffset(line) < t.lineOffset(line-1) {
			return foreign.Errorf(at+headerLineOffsets+line*wordSize,
				"the height lines are not in order from right to left")
		}
	}
	return nil
}

// findTables works out where the three tables are, and checks that they fill the track exactly.
func (t *track) findTables() error {
	t.heightsAt = t.headerAt + headerSize + wordSize*t.sectionCount
	t.surfacesAt = t.heightsAt + heightSize*t.sectionCount*t.lineCount
	if err := t.Need(t.headerAt, t.surfacesAt-t.headerAt, "the header and the height table"); err != nil {
		return err
	}
	surfaceBytes := t.header(headerSurfaceBytes)
	if err := t.Need(t.surfacesAt, surfaceBytes, "the surface table"); err != nil {
		return err
	}
	t.sectionsAt = t.surfacesAt + surfaceBytes
	sectionBytes := t.header(headerSectionBytes)
	if err := t.Need(t.sectionsAt, sectionBytes, "the section table"); err != nil {
		return err
	}
	if end := t.sectionsAt + sectionBytes; end != len(t.Bytes) {
		return foreign.Errorf(end,
			"the header says that the track ends here, but it goes on for %d more bytes", len(t.Bytes)-end)
	}
	return nil
}

// readSections reads the section table, and checks that its records follow one another and add up to the lap.
func (t *track) readSections() error {
	at := t.sectionsAt
	distance := 0
	for i := range t.sectionCount {
		listedAt := t.headerAt + headerSize + i*wordSize
		if listed := t.I32(listedAt); listed != at-t.sectionsAt {
			return foreign.Errorf(listedAt,
				"section %d is said to be at %d in its table, but the one before ends at %d",
				i, listed, at-t.sectionsAt)
		}
		s, err := t.readSection(i, at, distance)
		if err != nil {
			return err
		}
		t.sections = append(t.sections, s)
		at += sectionSize + s.wallCount*wallSize
		distance += s.length
	}
	if at != len(t.Bytes) {
		return foreign.Errorf(at, "the last section ends here, %d bytes before its table does", len(t.Bytes)-at)
	}
	if lap := t.header(headerLapLength); lap != distance {
		return foreign.Errorf(t.headerAt+headerLapLength,
			"the lap is %d long, but its sections add up to %d", lap, distance)
	}
	return nil
}

// readSection reads the record of section i, which should start at a given distance from the start line.
func (t *track) readSection(i, at, distance int) (section, error) {
	if err := t.Need(at, sectionSize, "a section"); err != nil {
		return section{}, err
	}
	start := t.I32(at + sectionStart)
	firstHeight := t.I32(at + sectionFirstHeight)
	firstSurface := t.I32(at + sectionFirstSurface)
	s := section{
		at:         at,
		kind:       t.I32(at + sectionKind),
		length:     t.I32(at + sectionLength),
		heading:    radians(t.I32(at + sectionHeading)),
		heightsAt:  t.heightsAt + firstHeight*heightSize,
		surfacesAt: t.surfacesAt + firstSurface*surfaceSize,
		stripCount: t.I32(at + sectionStripCount),
		wallCount:  t.I32(at + sectionWallCount),
	}
	surfaceCount := (t.sectionsAt - t.surfacesAt) / surfaceSize
	roomForWalls := (len(t.Bytes) - at - sectionSize) / wallSize
	switch {
	case s.kind != straight && s.kind != curve:
		return s, foreign.Errorf(at, "section %d is of kind %d, which is neither a straight nor a curve", i, s.kind)
	case start != distance || s.length <= 0:
		return s, foreign.Errorf(at+sectionStart,
			"section %d starts at %d and is %d long, but the one before ends at %d", i, start, s.length, distance)
	case firstHeight < 0 || firstHeight > (t.sectionCount-1)*t.lineCount:
		return s, foreign.Errorf(at+sectionFirstHeight, "section %d's heights are outside their table", i)
	case firstSurface < 0 || s.stripCount < 0 || s.stripCount > maxStrips || firstSurface > surfaceCount-s.stripCount:
		return s, foreign.Errorf(at+sectionStripCount, "section %d's surfaces are outside their table", i)
	case s.wallCount < 0 || s.wallCount > maxWalls || s.wallCount > roomForWalls:
		return s, foreign.Errorf(at+sectionWallCount,
			"section %d has %d walls, for which there is no room", i, s.wallCount)
	}
	return s, nil
}
