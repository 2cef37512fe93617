package motion

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/scene"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/trackfile"
)

// frontMarks returns the segment that the engine has just made, and the flags by which it will draw it.
func frontMarks(d drive) (game.Place, trackfile.Flags) {
	const addrFrontIndex, addrSegmentFlags = 0x24, 0x0702
	const addrSections, addrSegments, frontObject, sectionSize = 0x06E8, 0x0880, 23, 8
	peek := d.Machine.Peek
	place := game.Place{
		Section: int(peek(addrSections+frontObject)) / sectionSize,
		Segment: int(peek(addrSegments + frontObject)),
	}
	return place, trackfile.Flags(peek(addrSegmentFlags + uint16(peek(addrFrontIndex))))
}

// Silverstone has no hook, Donington Park has its author's, and Corvane has the generated layout.
func TestKerbsAndMarkersAreTheEngines(t *testing.T) {
	const kerbs, markers = trackfile.RedLeft | trackfile.RedRight, trackfile.MarkersLeft | trackfile.MarkersRight
	for _, track := range []string{"Silverstone", "Donington Park", "Corvane"} {
		t.Run(track, func(t *testing.T) {
			t.Parallel()
			d := record(t, game.Superior, track, practise(gametest.Track(t, track).Segments()))
			var seen trackfile.Flags
			for d.WaitLoops(2); d.Cycles() < d.recording.End; d.WaitLoops(1) {
				place, theirs := frontMarks(d)
				compared := markers
				if theirs&markers != 0 {
					compared |= trackfile.RedMarkers
				}
				if place.Segment > 0 { // The engine leaves a gap in the kerb where two sections meet.
					compared |= kerbs
				}
				ours := scene.Marks(d.Track, place.Section, place.Segment)
				assert.Equal(t, theirs&compared, ours&compared, "%+v", place)
				seen |= theirs
			}
			assert.Equal(t, kerbs|markers, seen&(kerbs|markers))
		})
	}
}
