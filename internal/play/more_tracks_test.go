package play_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/revs-emu/revs/internal/testkit/outside"
)

func TestThePickerDownloadsRealCircuits(t *testing.T) {
	t.Parallel()
	r := withGame(t)
	r.Server = outside.Serve(t, "bacinger/f1-circuits", "az-2016.geojson")
	r.tap("left", "left", "left", "enter")
	assert.Contains(t, r.words(), "Tomislav Bacinger")
	r.choose("Download real circuits")
	r.await("the failure", r.says("The download failed after 2 circuits."))

	r.Server = outside.Serve(t, "bacinger/f1-circuits")
	r.choose("Download real circuits")
	r.await("progress", r.says(" of 40"))
	r.await("the picker", r.says("Added 38 real circuits to the list."))
	assert.Contains(t, r.words(), "> Baku")
	assert.Len(t, r.files("tracks/*.bin"), 46)
}
