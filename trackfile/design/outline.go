package design

import (
	"cmp"
	"strings"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// Outline describes a built track in the terms of its source, for an editor to show.
// A distance is in metres along the middle of the road, from the start of the first piece.
type Outline struct {
	// Road has a piece for each that the source has, as it is once the lap has been closed.
	Road []Piece
	// Start is the distance to the start line.
	Start float64
	// Segments describes each segment of the built road.
	Segments []OutlineSegment
	// Signs holds the signs that the builder chose, apart from the start flag.
	Signs []OutlineSign
	// Warnings holds each of the result's warnings, in parts.
	Warnings []OutlineWarning
	// LapSeconds is the estimated time of a good lap.
	LapSeconds float64
	// Exact is true if the track was built from [exact] tables, so that Road only resembles it.
	Exact bool
}

// OutlineSegment is a segment of a built road.
type OutlineSegment struct {
	// Distance is where the segment starts, and Speed is the estimated km/h there in a good lap.
	Distance, Speed float64
	// Kerbs may have [trackfile.RedLeft] and [trackfile.RedRight].
	Kerbs trackfile.Flags
}

// OutlineSign is a sign, in the words of track source.
type OutlineSign struct {
	At          float64
	Shows, Side string
}

// OutlineWarning is a warning with its place.
type OutlineWarning struct {
	// Line is in the source. It is 0 for a warning about a hook, whose Cause names its own file.
	Line int
	// Segment is the index of the segment that the warning is about, or -1.
	Segment     int
	Cause, Cure string
}

// Outline describes the track that was built. It returns an error only for a source whose [exact]
// tables build, but whose straights and corners would not.
func (r *Result) Outline() (*Outline, error) {
	s := *r.origins.source
	closed := r.origins.closed
	o := &Outline{Exact: closed == nil, Warnings: r.outlineWarnings()}
	if o.Exact {
		given := s.readRoad()
		if len(s.faults) == 0 {
			closed = s.closeLap(new(Result), given)
		}
		if closed == nil {
			return nil, s.err()
		}
	}
	for _, p := range closed {
		o.Road = append(o.Road, Piece{Length: p.length, Angle: degrees(p.angle), Gradient: p.gradient})
	}
	o.Start = valueOr(s.Start, defaultStart(closed))

	road := r.Track.Road()
	if len(road) == 0 {
		s.fail("exact", "the tables have no road", "delete the [exact] tables")
		return nil, s.err()
	}
	var line racing.Ring
	if c := r.origins.course; c != nil {
		line = c.line
		o.addSegments(c.given, func(part int) int { return int(c.Pieces[part].Length) })
	} else {
		right, left, _ := racing.Verges(road)
		line = racing.Line(right, left)
		o.addSegments(closed, s.shareSegments(closed, len(road)))
	}
	o.addSpeeds(line, r.Track.Settings())
	for i, kerbs := range r.kerbs(road) {
		o.Segments[i].Kerbs = kerbs
	}
	o.addSigns(r.origins.signs)
	return o, nil
}

// DefaultStart returns the distance to the start line on a road whose source gives none.
func DefaultStart(road []Piece) float64 {
	pieces := make([]piece, len(road))
	for i, p := range road {
		pieces[i] = piece{length: p.Length, angle: radians(p.Angle)}
	}
	return defaultStart(pieces)
}

// shareSegments shares out segments by the length of the right verge. It returns a function that
// gives the number in each piece.
func (s *source) shareSegments(pieces []piece, segments int) func(piece int) int {
	ends := []float64{0}
	for i, p := range pieces {
		ends = append(ends, ends[i]+s.vergeLength(p))
	}
	perMetre := float64(segments) / ends[len(pieces)]
	return func(piece int) int { return round(ends[piece+1]*perMetre) - round(ends[piece]*perMetre) }
}

// addSegments adds the segments of some pieces, given the number in each.
func (o *Outline) addSegments(pieces []piece, segmentsIn func(piece int) int) {
	distance := 0.0
	for i, p := range pieces {
		count := segmentsIn(i)
		for n := range count {
			o.Segments = append(o.Segments, OutlineSegment{Distance: distance + p.length*float64(n)/float64(count)})
		}
		distance += p.length
	}
}

// addSpeeds estimates the speeds and the time of a good lap of a racing line.
func (o *Outline) addSpeeds(line racing.Ring, gears trackfile.Settings) {
	const kphPerUnit = 3.6 * trackfile.MetresPerUnit / racing.LoopSeconds
	for i, speed := range line.LapSpeeds(gears) {
		o.Segments[i].Speed = speed * kphPerUnit
		o.LapSeconds += line.Step(i) / speed * racing.LoopSeconds
	}
}

// kerbs returns the kerbs that the track shows at each segment of its road.
func (r *Result) kerbs(road trackfile.Road) (kerbs []trackfile.Flags) {
	const kerbsOnStraight = 10 // segments
	c := r.origins.course
	isGenerated := r.Track.Layout() == trackfile.GeneratedLayout && c != nil
	sectionStart := 0
	for i, segment := range road {
		if segment.Section != road[sectionStart].Section {
			sectionStart = i
		}
		if !isGenerated {
			kerbs = append(kerbs, r.Track.Kerbs(segment.Section, i-sectionStart))
			continue
		}
		// The track would have to decode its whole shape for each segment, so the course is asked.
		kerbs = append(kerbs, 0)
		if piece := c.pieceAt(i); c.Turn(piece) != 0 || i-c.starts[piece] < kerbsOnStraight {
			kerbs[i] = c.Pieces[piece].Kerbs
		}
	}
	return kerbs
}

// addSigns adds the warning signs that the builder chose.
func (o *Outline) addSigns(signs []placedSign) {
	for _, sign := range signs {
		for _, shows := range []string{"left", "right", "chicane"} {
			if sign.path == "" && sign.Object == signObjects[shows] {
				at := o.Segments[sign.segment].Distance
				o.Signs = append(o.Signs, OutlineSign{At: at, Shows: shows, Side: sign.side.String()})
			}
		}
	}
}

// outlineWarnings returns the warnings in parts. The text of each is its cause, a semicolon and its cure.
func (r *Result) outlineWarnings() (warnings []OutlineWarning) {
	for i, text := range r.Warnings {
		place, known := r.places[i]
		if !known {
			place = warningPlace{text: text, segment: -1}
		}
		cause, cure := place.text, ""
		if place.cure == "" {
			cause, cure, _ = strings.Cut(place.text, "; ")
		}
		warnings = append(warnings, OutlineWarning{place.line, place.segment, cause, cmp.Or(place.cure, cure)})
	}
	return warnings
}
