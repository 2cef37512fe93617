package debug_test

import (
	"image"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/testkit/gametest"
)

// The moments are a field apart, and span two of the history's checkpoints.
func TestAScreenshotIsAlwaysTheLastWholeField(t *testing.T) {
	t.Parallel()
	const field = bbc.ClockRate / 50
	d := open(t, game.Acornsoft, "Silverstone", "DrivingLoop")
	watched := gametest.StartWith(t, d.Session.Config)
	watched.Menus.Practice()
	start := d.Session.Cycles() + bbc.ClockRate
	watched.Run(start - 3*field)
	want := new(picture.Still)
	watched.Machine.OnField(want.Keep)
	for i := range uint64(26) {
		d.GoTo(t.Context(), start+i*field)
		watched.Run(d.Session.Cycles())
		got := d.Screenshot()
		require.Equal(t, image.Rect(0, 0, 640, 416), got.Rect, "field %d", i)
		require.Equal(t, want.Pix, got.Pix, "field %d", i)
		require.Equal(t, watched.Cycles(), d.Session.Cycles())
	}
}
