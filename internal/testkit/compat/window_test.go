//go:build compat

package compat

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
)

// The window looks for a track's states and laps in folders that it names itself. This test presses
// the keys that open them, without a display.
func TestTheWindowFindsStatesAndBestLaps(t *testing.T) {
	const watchBestLap, loadState = "w", "9"
	forEachRelease(t, func(t *testing.T, r *release) {
		before := newPlayer(t, r.tree)
		before.runSaver(r, "drive", "silverstone", "acornsoft") // The picker opens on Silverstone.

		lib, err := library.OpenIn(before.path(homeFolder))
		require.NoError(t, err)
		store := &watchedStore{Dir: saves.Dir(lib.Dir)}
		chosen := settings.Default()
		chosen.Aids.Asked = true
		app := play.New(t.Context(), play.Host{
			Library:  lib,
			Store:    store,
			Speaker:  noSpeaker{},
			Settings: chosen,
			Warn:     func(warnings ...string) { assert.Empty(t, warnings) },
		})

		var input play.Input
		input.Now = time.Unix(1, 0)
		for _, held := range [][]string{nil, {watchBestLap}, nil, {loadState}, nil} {
			input.Now = input.Now.Add(time.Second / 50)
			input.Held = held
			app.Advance(input.Now)
			app.Update(input)
		}
		for _, name := range before.find(homeFolder + "/*/Silverstone */*") {
			assert.Contains(t, store.read, before.path(name))
		}
	})
}

// watchedStore notes the path of each file that is read from it.
type watchedStore struct {
	saves.Dir
	read []string
}

func (s *watchedStore) Read(name string) ([]byte, error) {
	s.read = append(s.read, s.Where(name))
	return s.Dir.Read(name)
}

// noSpeaker is a host's lack of a sound device.
type noSpeaker struct{}

func (noSpeaker) Play([]int16)  {}
func (noSpeaker) Queued() int   { return 0 }
func (noSpeaker) Working() bool { return false }
