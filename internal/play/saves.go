package play

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
)

// The folders of the store. States and laps have one within for each track.
const (
	statesFolder = "states"
	lapsFolder   = "laps"
	// ScreenshotsFolder is for pictures, which a host may want to treat apart.
	ScreenshotsFolder = "screenshots"

	stateExtension, lapExtension = ".state", ".rec"
)

// folderFor goes by what is in a track, so that it holds whatever its file is called.
func folderFor(kind string, t library.Track) string {
	return fmt.Sprintf("%s/%s %s", kind, library.FileName(t.Track.Name()), replay.Digest(t.Bytes()))
}

// readSaved reads a state or a lap, all the way through.
func (f *Front) readSaved(name string) (*replay.Recording, error) {
	where := f.Store.Where(name)
	data, err := f.Store.Read(name)
	var r *replay.Recording
	if err == nil {
		r, err = replay.Parse(where, data)
	}
	if err == nil {
		if _, err = game.DecodeSnapshot(r.State); err != nil {
			err = fmt.Errorf("%s: %w", where, err)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("%w; it has been left alone", err)
	}
	return r, nil
}

// bestLap gives the latest that can be read, or nil. Each was faster than all before it.
func (f *Front) bestLap(t library.Track) *replay.Recording {
	for _, name := range saves.Newest(f.Store, folderFor(lapsFolder, t), lapExtension) {
		lap, err := f.readSaved(name)
		if f.Complain(err); err == nil {
			return lap
		}
	}
	return nil
}

func (f *Front) keepBestLap(t library.Track, lap *replay.Recording) {
	if _, err := saves.Add(f.Store, folderFor(lapsFolder, t), lapExtension, lap.Text()); err != nil {
		f.Complain(fmt.Errorf("your best lap was not kept: %w", err))
		return
	}
	f.picker.setBest(t, laps.Time(lap))
	f.say("Your best lap here: " + game.LapTime(laps.Time(lap)))
}

func (f *Front) watchBestLap(t library.Track) error {
	lap := f.bestLap(t)
	if lap == nil {
		return fmt.Errorf("you have no timed lap of %s yet", t.Name)
	}
	return f.replay(t, lap)
}

func (f *Front) saveState() error {
	state, err := f.playing.player.State()
	if err != nil {
		return fmt.Errorf("nothing was saved: %w", err)
	}
	name, err := saves.Add(f.Store, folderFor(statesFolder, f.playing.Track), stateExtension, state.Text())
	if err == nil {
		f.say("Saved " + f.Store.Where(name))
	}
	return err
}

func (f *Front) loadState() error {
	track := f.playing.Track
	names := saves.Newest(f.Store, folderFor(statesFolder, track), stateExtension)
	if err := f.playing.mayGoBack(); err != nil {
		return err
	} else if len(names) == 0 {
		return fmt.Errorf("no state has been saved on %s", track.Name)
	}
	state, err := f.readSaved(names[0])
	if err == nil {
		err = f.replay(track, state)
	}
	if err == nil {
		f.say("Loaded " + f.Store.Where(names[0]))
	}
	return err
}

func (f *Front) screenshot() error {
	var picture bytes.Buffer
	if f.playing.still.Rect.Empty() {
		return errors.New("there is no picture yet")
	} else if err := png.Encode(&picture, &f.playing.still.Paletted); err != nil {
		return err
	}
	name, err := saves.Add(f.Store, ScreenshotsFolder, ".png", picture.Bytes())
	if err == nil {
		f.say("Saved " + f.Store.Where(name))
	}
	return err
}
