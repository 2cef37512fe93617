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

// drive drives for a minute, and returns the top speed. For the last quarter it holds the
// throttle open and does not steer, so that the car also skids, leaves the road and crashes.
func (r *recorder) drive() (fastest byte) {
	const steps = 60 * 16
	for step := range steps {
		keys := gametest.Steer(r.Machine, step)
		if step > steps*3/4 {
			keys['s'], keys['l'], keys[';'] = true, false, false
		}
		for _, char := range gametest.SteerKeys {
			r.key(char, keys[char])
		}
		r.wait(second / 16)
		fastest = max(fastest, r.Peek(speedAddr))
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
				r := record(t, gametest.OS120(t), gametest.Engine(t, engine), gametest.Track(t, track))
				compareDriving(t, r)
			})
		}
	}
	t.Run("our operating system", func(t *testing.T) {
		t.Parallel()
		r := record(t, roms.OS().Code, gametest.Engine(t, game.Acornsoft), gametest.Track(t, "Silverstone"))
		compareDriving(t, r)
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
	engine := gametest.Engine(t, game.Acornsoft)
	track := gametest.Track(t, "Silverstone")
	pictures := func(keys string, v *view) (ours, theirs []byte) {
		withOurs := record(t, roms.OS().Code, engine, track)
		withAcorns := record(t, gametest.OS120(t), engine, track)
		for _, r := range []*recorder{withOurs, withAcorns} {
			r.typeSlowly(keys)
			r.wait(second)
			r.watch(v)
			r.wait(second / 10)
		}
		theirs = withAcorns.job.inPeer(t).Picture
		require.Len(t, withOurs.ours.Picture, len(theirs))
		return withOurs.ours.Picture, theirs
	}

	t.Run("driving", func(t *testing.T) {
		const lastTextRow, gearLeft, gearTop = 40, 544, 380
		ours, theirs := pictures(practiceKeys, drivingView)
		for i := range ours {
			x, y := i%pictureWidth, i/pictureWidth
			if y >= lastTextRow && (x < gearLeft || y < gearTop) {
				require.Equal(t, theirs[i], ours[i], "at %d,%d", x, y)
			}
		}
	})

	// In mode 7 the glyphs differ, so each character must have the same colours,
	// and each mosaic the same blocks.
	t.Run("menu", func(t *testing.T) {
		ours, theirs := pictures("1", menuView)
		for i, pixel := range ours {
			ours[i] = plainColour(pixel)
		}
		const columns, rows, chequeredRow = 40, 25, 3
		for row := range rows {
			for column := range columns {
				x, y := column*characterWidth, row*characterHeight
				assert.Equal(t, colours(theirs, x, y), colours(ours, x, y), "row %d, column %d", row, column)
				if row != chequeredRow {
					continue
				}
				// A mosaic has two columns of three blocks. Compare a pixel well inside each.
				for block := range 6 {
					at := (y+2+block/2*7)*pictureWidth + x + 4 + block%2*8
					assert.Equal(t, theirs[at], ours[at], "column %d, block %d", column, block)
				}
			}
		}
	})
}

const (
	pictureWidth = 640
	// The size of a mode 7 character, in pixels.
	characterWidth, characterHeight = 16, 20
	// blend is what peer.mjs reports for a pixel that mixes two colours.
	blend = 8
)

// plainColour converts one of our mode 7 pixels to the form that peer.mjs reports. Our pixel has
// the paper's colour in bits 0 to 2, the ink's in bits 3 to 5, and the thirds of ink in bits 6 and 7.
func plainColour(pixel byte) byte {
	switch pixel >> 6 {
	case 0:
		return pixel & 7
	case 3:
		return pixel >> 3 & 7
	default:
		return blend
	}
}

// colours returns the set of plain colours in the mode 7 character whose top left is at x, y.
func colours(picture []byte, x, y int) (set [blend]bool) {
	for row := range characterHeight {
		start := (y+row)*pictureWidth + x
		for _, pixel := range picture[start : start+characterWidth] {
			if pixel != blend {
				set[pixel] = true
			}
		}
	}
	return set
}
