package gametest

import (
	"math"
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/trackfile"
)

// Piece is a straight or a curve.
type Piece struct {
	Segments int
	Degrees  float64 // the whole turn; right is positive
	Hump     float64 // the steepest rise of one segment; the piece ends at the height at which it began
}

// Circuit returns a plain track that is some pieces twice over. The pieces must turn through 180 degrees,
// either way. The lap then closes, whatever they are.
func Circuit(t testing.TB, name string, half []Piece) *trackfile.Track {
	t.Helper()
	const sectionSize = 8 // bytes
	b := roadBuilder{track: trackfile.New(name), at: trackfile.Point{Y: 8000}}
	pieces := slices.Concat(half, half)
	segments := 0
	for i, piece := range pieces {
		b.addSection(i, piece)
		segments += piece.Segments
	}
	for i := range trackfile.SignCount {
		b.track.SetSign(i, trackfile.Sign{Offset: trackfile.Point{X: -1280, Z: 640}})
	}
	settings := Track(t, "Pinwheel").Settings()
	settings.SectionBytes = byte(sectionSize * len(pieces))
	settings.VectorCount = b.vectors
	settings.LapLength = uint16(segments)
	settings.StartLine = uint16(segments - half[0].Segments/2)
	b.track.SetSettings(settings)
	b.track.FixChecksum()
	return b.track
}

// roadBuilder lays a road, a section at a time.
type roadBuilder struct {
	track   *trackfile.Track
	at      trackfile.Point // the end of the inner verge so far
	heading float64         // in degrees, clockwise from north
	vectors byte            // the number that have been used
}

// addSection lays a piece as section i.
func (b *roadBuilder) addSection(i int, p Piece) {
	const rivalSpeed = 110
	section := trackfile.Section{
		Length:   byte(p.Segments),
		Inner:    b.at,
		Outer:    b.at.Add(b.across()),
		Vector:   b.vectors,
		ListSize: 2,
		Speed:    rivalSpeed,
	}
	curved := p.Degrees != 0 || p.Hump != 0
	if curved {
		section.Flags = trackfile.Curved
	} else {
		section.Turn = byte(p.Segments - 1)
	}
	b.track.SetSection(i, section)

	turn := p.Degrees / float64(p.Segments)
	for n := range p.Segments {
		along := b.vector(turn/2, trackfile.SegmentLength, 1)
		along.Y = int(math.Round(p.Hump * math.Sin(2*math.Pi*(float64(n)+0.5)/float64(p.Segments))))
		b.heading += turn
		b.at = b.at.Add(along)
		if curved || n == 0 { // A straight has one vector for all its segments.
			b.track.SetVector(b.vectors, trackfile.Vector{Along: along, Across: b.across()})
			b.vectors++
		}
	}
}

// across returns the vector from the inner verge to the outer. A track stores it in steps of four units.
func (b *roadBuilder) across() trackfile.Point {
	const width, step = 352, 4
	return b.vector(-90, width, step)
}

// vector returns a level vector at some degrees from the heading, rounded to multiples of step.
func (b *roadBuilder) vector(degrees, length float64, step int) trackfile.Point {
	sin, cos := math.Sincos((b.heading + degrees) * math.Pi / 180)
	return trackfile.Point{
		X: int(math.Round(sin * length / float64(step))),
		Z: int(math.Round(cos * length / float64(step))),
	}.Times(step)
}

// WithCode returns our circuit Pinwheel with some source assembled over it, and its checksum mended.
func WithCode(t testing.TB, source string) *trackfile.Track {
	t.Helper()
	program, err := asm.Assemble(fstest.MapFS{"hook": {Data: []byte(source)}}, "hook")
	require.NoError(t, err)
	data := Track(t, "Pinwheel").Bytes()
	for b := range program.Bytes() {
		data[b.Address-trackfile.Base] = b.Value
	}
	track, err := trackfile.Parse(data)
	require.NoError(t, err)
	track.FixChecksum()
	return track
}
