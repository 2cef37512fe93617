//go:build js

package main

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
)

// storage is the browser's local storage, by way of the page. It holds each file in base 64, under the name
// that the file would have on a desktop.
type storage struct{}

const gameFolder, gameExtension = "game", ".bin"

func (storage) List(folder string) (names []string) {
	keys := page.Call("keys")
	for i := range keys.Length() {
		if name, inside := strings.CutPrefix(keys.Index(i).String(), folder+"/"); inside {
			names = append(names, name)
		}
	}
	return names
}

func (storage) Read(name string) ([]byte, error) {
	text := page.Call("read", name)
	if text.IsNull() {
		return nil, fs.ErrNotExist
	}
	data, err := base64.StdEncoding.DecodeString(text.String())
	if err != nil {
		return nil, fmt.Errorf("%s is damaged", name)
	}
	return data, nil
}

// Create keeps a file, or has a screenshot downloaded. A browser allows about 5 MB, so only a track's
// latest few states and laps are kept.
func (s storage) Create(name string, data []byte) error {
	const latest = 3
	folder := path.Dir(name)
	if folder == play.ScreenshotsFolder {
		giveFile("revs.png", data)
		return nil
	}
	if !page.Call("read", name).IsNull() {
		return fs.ErrExist
	}
	if err := s.write(name, data); err != nil {
		return err
	}
	if strings.HasPrefix(name, document.DesignsFolder+"/") {
		return nil // A circuit's name may be a number too.
	}
	for i, old := range saves.Newest(s, folder, path.Ext(name)) {
		if i >= latest && folder != gameFolder {
			page.Call("remove", old)
		}
	}
	return nil
}

func (s storage) Replace(name string, data []byte) error { return s.write(name, data) }

func (storage) Remove(name string) { page.Call("remove", name) }

func (storage) write(name string, data []byte) error {
	if !page.Call("write", name, base64.StdEncoding.EncodeToString(data)).Bool() {
		return errors.New("the browser would not keep it: its storage is full, or turned off")
	}
	return nil
}

// loadSettings always returns settings. They are the defaults if none are kept, or those have a fault.
func (s storage) loadSettings() (*settings.Settings, error) {
	text, err := s.Read(settings.FileName)
	if errors.Is(err, fs.ErrNotExist) {
		return settings.Default(), nil
	}
	if err != nil {
		return settings.Default(), err
	}
	return settings.Parse("Settings", text)
}

func (s storage) saveSetting(change settings.Change) error {
	text, err := s.Read(settings.FileName)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	text, err = change.Apply(text)
	if err != nil {
		return fmt.Errorf("the settings: %w", err)
	}
	return s.write(settings.FileName, text)
}

func (storage) Where(name string) string {
	if name == play.ScreenshotsFolder {
		return "your downloads"
	}
	return name + " in this browser"
}

func (s storage) loadGame(lib *library.Library) (damage error) {
	for _, name := range slices.Backward(saves.Newest(s, gameFolder, gameExtension)) {
		data, err := s.Read(name)
		if err == nil {
			err = lib.SearchData(name, data)
		}
		damage = errors.Join(damage, err)
	}
	return damage
}

// install adds to the library even if the browser will not keep it.
func (s storage) install(lib *library.Library, found *library.Found) error {
	var files [][]byte
	for _, e := range found.Engines {
		if lib.Engine(e.Name) == nil {
			lib.Engines = append(lib.Engines, e)
			files = append(files, e.Code)
		}
	}
	for _, t := range found.Tracks {
		same := func(have library.Track) bool { return bytes.Equal(have.Bytes(), t.Bytes()) }
		if !slices.ContainsFunc(lib.Tracks, same) {
			lib.Tracks = append(lib.Tracks, t)
			files = append(files, t.Bytes())
		}
	}
	for _, data := range files {
		if _, err := saves.Add(s, gameFolder, gameExtension, data); err != nil {
			return err
		}
	}
	return nil
}
