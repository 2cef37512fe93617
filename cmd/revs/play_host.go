package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/revs-emu/revs/bbc/media"
	"github.com/revs-emu/revs/internal/base/safefile"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/window"
)

// newPlayer returns what the window shows, with the user's library, settings and saves.
func (a *app) newPlayer(ctx context.Context, lib *library.Library, rom []byte) (*play.App, *window.Speaker) {
	path, speaker := filepath.Join(lib.Dir, settings.FileName), new(window.Speaker)
	chosen, damage := readSettings(path)
	f := play.New(ctx, play.Host{
		Library: lib, Store: saves.Dir(lib.Dir), Speaker: speaker, Settings: chosen, SettingsAt: path, OS: rom,
		Install: lib.Install, Download: a.downloadDiscs, Warn: a.warn, CanQuit: true,
	})
	f.Complain(damage)
	return f, speaker
}

// readSettings always gives some. If there is no file, it writes one to be edited, where it can.
func readSettings(path string) (*settings.Settings, error) {
	data, err := media.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if window.CheckDisplay() == nil && os.MkdirAll(filepath.Dir(path), 0o777) == nil {
			_ = safefile.Write(path, settings.Template(), false)
		}
		return settings.Default(), nil
	} else if err != nil {
		return settings.Default(), err
	}
	return settings.Parse(path, data)
}
