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
	"syscall/js"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/play"
)

// storage is the browser's, by way of the page. It holds base 64, under the names that files have on a desktop.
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

// Create has a screenshot downloaded. A browser allows about 5 MB, so only a track's latest few states and laps are kept.
func (s storage) Create(name string, data []byte) error {
	const latest = 3
	folder := path.Dir(name)
	if folder == play.ScreenshotsFolder {
		array := js.Global().Get("Uint8Array").New(len(data))
		js.CopyBytesToJS(array, data)
		page.Call("download", array)
		return nil
	} else if !page.Call("read", name).IsNull() {
		return fs.ErrExist
	} else if !page.Call("write", name, base64.StdEncoding.EncodeToString(data)).Bool() {
		return errors.New("the browser would not keep it: its storage is full, or turned off")
	}
	for i, old := range saves.Newest(s, folder, path.Ext(name)) {
		if i >= latest && folder != gameFolder {
			page.Call("remove", old)
		}
	}
	return nil
}

func (storage) Where(name string) string {
	if path.Dir(name) == play.ScreenshotsFolder {
		return "the picture, as a download"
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
func (s storage) install(lib *library.Library, found *library.Found) (err error) {
	var files [][]byte
	for _, e := range found.Engines {
		if lib.Engine(e.Name) == nil {
			lib.Engines, files = append(lib.Engines, e), append(files, e.Code)
		}
	}
	for _, t := range found.Tracks {
		if !slices.ContainsFunc(lib.Tracks, func(have library.Track) bool { return bytes.Equal(have.Bytes(), t.Bytes()) }) {
			lib.Tracks, files = append(lib.Tracks, t), append(files, t.Bytes())
		}
	}
	for _, data := range files {
		if _, err = saves.Add(s, gameFolder, gameExtension, data); err != nil {
			break
		}
	}
	return err
}
