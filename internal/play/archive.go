package play

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"path"
	"strings"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
)

// lapKind says whether a lap was driven with aids. Each kind has a best of its own.
type lapKind int

const (
	plainLap lapKind = iota
	aidedLap
	lapKinds
)

// The folders of the store. Those for states and laps have a folder inside for each track.
const (
	statesFolder = "states"
	// ScreenshotsFolder is for pictures, which a host may want to treat differently.
	ScreenshotsFolder = "screenshots"
)

var lapsFolders = [lapKinds]string{plainLap: "laps", aidedLap: "aided-laps"}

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
	leftAlone := func(err error) error {
		words := "The saved file " + path.Base(name) + " is damaged or too new to read. It has been left alone."
		return plainError{words, fmt.Errorf("%w; it has been left alone", err)}
	}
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
func (a *archive) bestLap(t library.Track, kind lapKind) *launch.Recording {
	for _, name := range saves.Newest(a.store, folderFor(lapsFolders[kind], t), lapExtension) {
		lap, err := a.read(name)
		if err == nil {
			return lap
		}
		a.notices.complain(err)
	}
	return nil
}

func (a *archive) addBestLap(t library.Track, kind lapKind, lap *replay.Recording) error {
	_, err := a.add("Your best lap", folderFor(lapsFolders[kind], t), lapExtension, lap.Text())
	return err
}

// states returns the names of a track's saved states, newest first.
func (a *archive) states(t library.Track) []string {
	return saves.Newest(a.store, folderFor(statesFolder, t), stateExtension)
}

func stateLabel(name string) string { return fmt.Sprint("State ", saves.Number(name)) }

func (a *archive) addState(t library.Track, state *replay.Recording) error {
	name, err := a.add("The state", folderFor(statesFolder, t), stateExtension, state.Text())
	if err == nil {
		a.notices.say(stateLabel(name) + " is saved.")
	}
	return err
}

func (a *archive) addScreenshot(picture image.Image) error {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return err
	}
	_, err := a.add("The screenshot", ScreenshotsFolder, ".png", encoded.Bytes())
	if err == nil {
		a.notices.say("The screenshot is saved. Help says where.")
	}
	return err
}

// add adds a file, and returns its name. what names its content, for an error.
func (a *archive) add(what, folder, extension string, data []byte) (name string, err error) {
	name, err = saves.Add(a.store, folder, extension, data)
	if err != nil {
		words := what + " could not be saved. There may be no room, or no permission to write."
		return "", plainError{words, fmt.Errorf("%s was not saved: %w", strings.ToLower(what), err)}
	}
	return name, nil
}
