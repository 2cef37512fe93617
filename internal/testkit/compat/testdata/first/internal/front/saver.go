package front

import (
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/replay"
	"github.com/revs-emu/revs/internal/store"
)

// StoreState stores a state where the window does.
func StoreState(s store.Store, t library.Track, state *replay.Recording) error {
	_, err := store.Add(s, folderFor(statesFolder, t), stateExtension, state.Text())
	return err
}

// StoreLap stores a best lap where the window does.
func StoreLap(s store.Store, t library.Track, lap *replay.Recording) error {
	_, err := store.Add(s, folderFor(lapsFolder, t), lapExtension, lap.Text())
	return err
}
