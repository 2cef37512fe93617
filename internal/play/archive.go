package play

import (
	"bytes"
	"fmt"
	"image"
	"image/png"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
)

// The folders of the store. The first two have a folder inside for each track.
const (
	statesFolder = "states"
	lapsFolder   = "laps"
	// ScreenshotsFolder is for pictures, which a host may want to treat differently.
	ScreenshotsFolder = "screenshots"
)

const (
	stateExtension = ".state"
	lapExtension   = ".rec"
)

// archive keeps the player's best laps, saved states and screenshots.
type archive struct {
	store   saves.Store
	notices *notices
}

// folderFor names a track's folder by what is in the track, so that renaming its file loses nothing.
func folderFor(kind string, t library.Track) string {
	return fmt.Sprintf("%s/%s %s", kind, library.FileName(t.Track.Name()), replay.Digest(t.Bytes()))
}

// read reads a state or a lap, and checks that it is whole.
func (a *archive) read(name string) (*launch.Recording, error) {
	leftAlone := func(err error) error { return fmt.Errorf("%w; it has been left alone", err) }
	data, err := a.store.Read(name)
	if err != nil {
		return nil, leftAlone(err)
	}
	r, err := launch.ParseRecording(a.store.Where(name), data)
	if err != nil {
		return nil, leftAlone(err)
	}
	if _, err := game.DecodeSnapshot(r.State); err != nil {
		return nil, leftAlone(fmt.Errorf("%s: %w", r.Name, err))
	}
	return r, nil
}

// bestLap returns the latest lap that can be read, or nil. Each lap was faster than all before it.
func (a *archive) bestLap(t library.Track) *launch.Recording {
	for _, name := range saves.Newest(a.store, folderFor(lapsFolder, t), lapExtension) {
		lap, err := a.read(name)
		if err == nil {
			return lap
		}
		a.notices.complain(err)
	}
	return nil
}

func (a *archive) addBestLap(t library.Track, lap *replay.Recording) error {
	if _, err := saves.Add(a.store, folderFor(lapsFolder, t), lapExtension, lap.Text()); err != nil {
		return fmt.Errorf("your best lap was not kept: %w", err)
	}
	return nil
}

func (a *archive) latestState(t library.Track) (*launch.Recording, error) {
	names := saves.Newest(a.store, folderFor(statesFolder, t), stateExtension)
	if len(names) == 0 {
		return nil, fmt.Errorf("no state has been saved on %s", t.Name)
	}
	return a.read(names[0])
}

func (a *archive) addState(t library.Track, state *replay.Recording) error {
	return a.add(folderFor(statesFolder, t), stateExtension, state.Text())
}

func (a *archive) addScreenshot(picture image.Image) error {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return err
	}
	return a.add(ScreenshotsFolder, ".png", encoded.Bytes())
}

// add adds a file, and tells the player where it is.
func (a *archive) add(folder, extension string, data []byte) error {
	name, err := saves.Add(a.store, folder, extension, data)
	if err != nil {
		return err
	}
	a.notices.say("Saved " + a.store.Where(name))
	return nil
}
