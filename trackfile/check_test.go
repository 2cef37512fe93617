package trackfile_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// findings mends a track's checksum, and returns the severity, kind and address of each of its
// problems. It runs the engine to get the road of the extra layout.
func findings(t *testing.T, track *trackfile.Track) (found []string) {
	t.Helper()
	track.FixChecksum()
	road := track.Road()
	if track.Layout() == trackfile.Extra {
		road, _ = game.Survey(game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: track})
	}
	for _, p := range track.Check(road) {
		require.NotEmpty(t, p.Cure)
		found = append(found, fmt.Sprintf("%s %s %X", p.Severity, p.Kind, p.Address))
	}
	return found
}

func TestSoundTracksGiveNoErrors(t *testing.T) {
	forEachTrack(t, func(t *testing.T, name string, track *trackfile.Track) {
		var want []string
		if name == "Nurburgring" {
			want = []string{"warning overflow 5343"}
		}
		assert.Equal(t, want, findings(t, track))
	})
}

// fault is some bytes to store at an address, and the finding that they should cause.
type fault struct {
	addr int
	with []byte
	want string
}

func requireFound(t *testing.T, name string, faults []fault) {
	t.Helper()
	track := gametest.Track(t, name)
	for _, f := range faults {
		found := findings(t, poked(t, track, f.addr, f.with...))
		assert.Contains(t, found, f.want, "% X at &%04X", f.with, f.addr)
		assert.Less(t, len(found), 7, "one fault must not give a flood: %v", found)
	}
}

func TestFaultsInThePlainLayout(t *testing.T) {
	requireFound(t, "Pinwheel", []fault{
		{0x59FA, []byte{0}, "error section-count 59FA"},
		{0x59FA, []byte{129}, "error section-count 59FA"},
		{0x59FA, []byte{27 * 8}, "error section-count 59FA"},
		{0x59FA, []byte{15 * 8}, "error not-closed 5903"},
		{0x59FB, []byte{9}, "error vector-index 59FB"},
		{0x59FC, []byte{0}, "error lap-length 59FC"},
		{0x59FE, []byte{0xFF, 0x7F}, "error start-line 59FE"},
		{0x5917, []byte{0}, "error section-length 5917"},
		{0x5917, []byte{45}, "error gap 5919"},
		{0x5915, []byte{250}, "error vector-index 5915"},
		{0x5313, []byte{0x7F}, "error gap 5913"},
		{0x5912, []byte{0xA0}, "warning gap 5912"},
		{0x5310, []byte{0x27}, "error list-size 5310"},
		{0x5405, []byte{0x90}, "error kink 5405"},
		{0x5605, []byte{0}, "error segment-length 5405"},
		{0x5505, []byte{20}, "warning crest 5505"},
		{0x5700, []byte{88}, "error across 5700"},
		{0x5700, []byte{0xFE}, "error width 5700"},
		{0x53D0, []byte{0xFE}, "error sign-on-road 53D0"},
		{0x59EB, []byte{20 * 8}, "error sign-section 59EB"},
		{0x59EB, []byte{8 + 6}, "error sign-object 59EB"},
		{0x59EB, []byte{8 + 2}, "warning sign-blank 59EB"},
		{0x5A00, []byte{0x1A}, "error bcd 5A00"},
		{0x5A01, []byte{0x60}, "error bcd 5A01"},
		{0x5A03, []byte{0x0C}, "error bcd 5A03"},
		{0x5A01, []byte{0x59}, "warning class-times 5A01"},
		{0x5A09, []byte{0}, "warning gears 5A09"},
		{0x5A0A, []byte{99}, "warning gears 5A0A"},
		{0x5A15, []byte{0}, "error base-speed 5A15"},
		{0x5A17, []byte{20}, "error start-position 5A17"},
		{0x5A18, []byte{200}, "warning car-spacing 5A18"},
		{0x5A22, []byte{0}, "error hook 5A22"},
		{0x5A22, []byte{0x4C, 0x00, 0x77}, "error hook 5A23"},
		{0x5A22, []byte{0x4C, 0xF0, 0x58}, "error hook 5A23"},
	})
	problems := poked(t, gametest.Track(t, "Pinwheel"), 0x5A25, 0).Check(nil)
	require.Len(t, problems, 1)
	assert.Equal(t, "checksum", problems[0].Kind)
}

func TestFaultsInTheExtraLayout(t *testing.T) {
	requireFound(t, "Brands Hatch", []fault{
		{0x53F9, []byte{59}, "error sub-section 53F9"},
		{0x5730, []byte{0}, "error sub-section 5730"},
		{0x5884, []byte{60 * 4}, "error sub-section 5884"},
		{0x5866, []byte{0x80}, "error kink 5866"},
		{0x542F, []byte{0x30}, "error kink 542F"},
		{0x5629, []byte{0}, "error gap 590A"},
		{0x5562, []byte{0xF2}, "error sign-on-road 5562"},
		{0x5925, []byte{40}, "error vector-index 5925"},
	})
}

func TestTheShortestLapIsTheEnginesLimit(t *testing.T) {
	for segments, sound := range map[int]bool{287: false, 288: true} {
		track := gametest.Track(t, "Pinwheel")
		settings := track.Settings()
		settings.LapLength = uint16(segments)
		settings.StartLine = 0
		settings.CarSpacing = 1 // The cars are as close as on the starting grid.
		track.SetSettings(settings)
		for i := range track.SectionCount() {
			s := track.Section(i)
			s.Length = byte((segments + i) / track.SectionCount())
			track.SetSection(i, s)
		}
		assert.Equal(t, sound, !slices.Contains(findings(t, track), "error lap-length 59FC"))
		_, err := game.Survey(game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: track})
		assert.Equal(t, sound, err == nil, "%d segments: %v", segments, err)
	}
}

// moved moves every section of a track by an offset, and returns the track.
func moved(track *trackfile.Track, by trackfile.Point) *trackfile.Track {
	for i := range track.SectionCount() {
		s := track.Section(i)
		s.Inner, s.Outer = s.Inner.Add(by), s.Outer.Add(by)
		track.SetSection(i, s)
	}
	track.FixChecksum()
	return track
}

func TestOverflow(t *testing.T) {
	wrapping := moved(gametest.Track(t, "Pinwheel"), trackfile.Point{Z: 30_000})
	assert.Equal(t, []string{"warning overflow 5303"}, findings(t, wrapping))

	// This track is one straight that never comes back.
	long := gametest.Track(t, "Pinwheel")
	for i := range long.SectionCount() {
		long.SetSection(i, trackfile.Section{
			Length: 50,
			Inner:  trackfile.Point{Z: i * 6000},
			Outer:  trackfile.Point{X: -352, Z: i * 6000},
		})
	}
	assert.Contains(t, findings(t, long), "error overflow 532B")
}

// This test shows why Check gives only a warning for a coordinate that wraps.
func TestTheEngineCopesWithCoordinatesThatWrap(t *testing.T) {
	view := func(by int) []byte {
		track := moved(gametest.Track(t, "Silverstone"), trackfile.Point{Z: by})
		g := gametest.StartWith(t, game.Config{Engine: gametest.Engine(t, game.Acornsoft), Track: track}).Practice()
		g.WaitLoops(20)
		return g.Machine.RAM()[0x6700:0x6E00]
	}
	assert.Equal(t, view(0), view(31_000))
}

func TestRoadIsTheEngines(t *testing.T) {
	forEachTrack(t, func(t *testing.T, _ string, track *trackfile.Track) {
		var roads []trackfile.Road
		for _, engine := range gametest.Engines {
			road, err := game.Survey(game.Config{Engine: gametest.Engine(t, engine), Track: track})
			require.NoError(t, err)
			roads = append(roads, road)
		}
		require.Len(t, roads[0], track.Segments())
		assert.Equal(t, roads[0], roads[1])
		if track.Layout() == trackfile.Plain {
			assert.Equal(t, roads[0], track.Road())
		}
		sketch := track.Sketch().Unwrapped()
		for i, s := range roads[0].Unwrapped() {
			miss := s.Inner.Sub(sketch[i].Inner)
			require.Less(t, miss.X*miss.X+miss.Z*miss.Z, 600*600, "the sketch strays at segment %d", i)
		}
	})
}
