//go:build crosscheck

package crosscheck

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
	"github.com/revs-emu/revs/roms"
)

// drive drives for a minute. Its last quarter is with the throttle open and the
// wheel left alone, so that the car also skids, leaves the road and crashes.
func (r *recorder) drive() (fastest byte) {
	const speed, steps = 0x63, 60 * 16
	for step := range steps {
		keys := gametest.Steer(r.Machine, step)
		if step > steps*3/4 {
			keys['s'], keys['l'], keys[';'] = true, false, false
		}
		for _, char := range gametest.SteerKeys {
			r.key(char, keys[char])
		}
		r.wait(second / 16)
		fastest = max(fastest, r.Peek(speed))
	}
	return fastest
}

// From power-on, with the same ROM and the same keys on the same cycles, both
// emulators must have the same registers, cycle count and RAM at every arrival
// at the driving loop, and must draw every field the same.
func TestDriving(t *testing.T) {
	for _, track := range gametest.Tracks {
		for _, engine := range gametest.Engines {
			t.Run(track+"/"+engine, func(t *testing.T) {
				t.Parallel()
				compareDriving(t, record(t, gametest.OS120(t), gametest.Engine(t, engine), gametest.Track(t, track)))
			})
		}
	}
	t.Run("our operating system", func(t *testing.T) {
		t.Parallel()
		compareDriving(t, record(t, roms.OS().Code, gametest.Engine(t, game.Acornsoft), gametest.Track(t, "Silverstone")))
	})
}

func compareDriving(t *testing.T, r *recorder) {
	t.Helper()
	r.typeSlowly(practiceKeys)
	r.wait(second)
	r.watch(drivingView)
	fastest := r.drive()
	require.Greater(t, fastest, byte(40), "the car must really be driven")

	theirs := r.job.inPeer(t)
	requireSame(t, "arrival", theirs.Arrivals, r.ours.Arrivals)
	requireSame(t, "field", theirs.Fields, r.ours.Fields)
	t.Logf("%d arrivals and %d fields agree; top speed %d", len(theirs.Arrivals), len(theirs.Fields), fastest)
}

func requireSame[T comparable](t *testing.T, what string, theirs, ours []T) {
	t.Helper()
	for i := range min(len(theirs), len(ours)) {
		require.Equal(t, theirs[i], ours[i], "%s %d", what, i+1)
	}
	require.Equal(t, len(theirs), len(ours), "the number of each %s", what)
}

// Our operating system must give the picture that jsbeeb gives with Acorn's,
// apart from the lettering.
func TestPictureWithOurOS(t *testing.T) {
	engine, track := gametest.Engine(t, game.Acornsoft), gametest.Track(t, "Silverstone")
	pictures := func(keys string, v *view) (ours, theirs []byte) {
		both := [2]*recorder{record(t, roms.OS().Code, engine, track), record(t, gametest.OS120(t), engine, track)}
		for _, r := range both {
			r.typeSlowly(keys)
			r.wait(second)
			r.watch(v)
			r.wait(second / 10)
		}
		theirs = both[1].job.inPeer(t).Picture
		require.Len(t, both[0].ours.Picture, len(theirs))
		return both[0].ours.Picture, theirs
	}

	t.Run("driving", func(t *testing.T) {
		const lastTextRow, gearLeft, gearTop = 40, 544, 380
		ours, theirs := pictures(practiceKeys, drivingView)
		for i := range ours {
			if x, y := i%640, i/640; y >= lastTextRow && (x < gearLeft || y < gearTop) {
				require.Equal(t, theirs[i], ours[i], "at %d,%d", x, y)
			}
		}
	})

	// In mode 7 the glyphs differ, so each character must have the same colours,
	// and each mosaic the same blocks.
	t.Run("menu", func(t *testing.T) {
		ours, theirs := pictures("1", menuView)
		for i, pixel := range ours { // paper, ink, and thirds of ink
			ours[i] = [4]byte{pixel & 7, blend, blend, pixel >> 3 & 7}[pixel>>6]
		}
		for cell := range 40 * 25 {
			x, y := cell%40*16, cell/40*20
			assert.Equal(t, colours(theirs, x, y), colours(ours, x, y), "row %d, column %d", cell/40, cell%40)
			for block := 0; cell/40 == 3 && block < 6; block++ { // the chequered band
				at := (y+2+block/2*7)*640 + x + 4 + block%2*8
				assert.Equal(t, theirs[at], ours[at], "column %d, block %d", cell%40, block)
			}
		}
	})
}

const blend = 8

// colours gives the set of plain colours in a mode 7 character.
func colours(picture []byte, x, y int) (set [blend]bool) {
	for i := range 16 * 20 {
		if pixel := picture[(y+i/16)*640+x+i%16]; pixel != blend {
			set[pixel] = true
		}
	}
	return set
}
