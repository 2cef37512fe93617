package gametest

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/emu/asm"
	"github.com/revs-emu/revs/trackfile"
)

// Piece is a straight or a curve.
type Piece struct {
	Segments int
	Degrees  float64 // right is positive
	Hump     float64 // the most that a segment rises on the way up; it ends at the height that it began
}

// Circuit makes a plain track of some pieces twice over. They must turn through
// 180 degrees, either way, and then the lap closes whatever they are.
func Circuit(t testing.TB, name string, half []Piece) *trackfile.Track {
	t.Helper()
	const width, rivalSpeed = 352, 110
	track, settings := trackfile.New(name), Track(t, "Pinwheel").Settings()
	at, heading, vectors, segments := trackfile.Point{Y: 8000}, 0.0, byte(0), 0
	toward := func(degrees, length float64, grain int) trackfile.Point {
		sin, cos := math.Sincos((heading + degrees) * math.Pi / 180)
		return trackfile.Point{X: int(math.Round(sin * length / float64(grain))), Z: int(math.Round(cos * length / float64(grain)))}.Times(grain)
	}
	for i := range 2 * len(half) {
		p := half[i%len(half)]
		s := trackfile.Section{Length: byte(p.Segments), Inner: at, Outer: at.Add(toward(-90, width, 4)), Vector: vectors, ListSize: 2}
		if s.Turn, s.Speed = byte(p.Segments-1), rivalSpeed; p.Degrees != 0 || p.Hump != 0 {
			s.Flags, s.Turn = trackfile.Curved, 0
		}
		track.SetSection(i, s)
		for n, step := 0, p.Degrees/float64(p.Segments); n < p.Segments; n++ {
			along := toward(step/2, trackfile.SegmentLength, 1)
			along.Y = int(math.Round(p.Hump * math.Sin(2*math.Pi*(float64(n)+0.5)/float64(p.Segments))))
			if heading, at = heading+step, at.Add(along); n == 0 || s.Flags != 0 {
				track.SetVector(vectors, trackfile.Vector{Along: along, Across: toward(-90, width, 4)})
				vectors++
			}
		}
		segments += p.Segments
	}
	for i := range trackfile.SignCount {
		track.SetSign(i, trackfile.Sign{Offset: trackfile.Point{X: -1280, Z: 640}})
	}
	settings.SectionBytes, settings.VectorCount = byte(16*len(half)), vectors
	settings.LapLength, settings.StartLine = uint16(segments), uint16(segments-half[0].Segments/2)
	track.SetSettings(settings)
	track.FixChecksum()
	return track
}

// WithCode gives our circuit with some source assembled over it, and its checksum mended.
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
