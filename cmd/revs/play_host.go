package main

import (
	"cmp"
	"context"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/window"
)

// newPlayer returns what the window shows, with the user's library, settings and saves. rom is nil for our
// own operating system.
func (a *app) newPlayer(ctx context.Context, lib *library.Library, rom []byte) (*play.App, *window.Speaker) {
	return a.newPlayerWith(ctx, lib, rom, viewFlags{})
}

// newPlayerWith is like newPlayer, but lets flags stand in for the settings' view and camera.
func (a *app) newPlayerWith(
	ctx context.Context, lib *library.Library, rom []byte, flags viewFlags,
) (*play.App, *window.Speaker) {
	file := settings.FileIn(lib.Dir)
	if window.CheckDisplay() == nil {
		file.WriteTemplate()
	}
	chosen, damage := file.Load()
	chosen.Picture.View = cmp.Or(flags.view, chosen.Picture.View)
	chosen.Picture.Camera = cmp.Or(flags.cameraName, chosen.Picture.Camera)
	speaker := new(window.Speaker)
	player := play.New(ctx, play.Host{
		Library:     lib,
		Store:       saves.Dir(lib.Dir),
		Speaker:     speaker,
		Settings:    chosen,
		SettingsAt:  string(file),
		SaveSetting: file.Save,
		OS:          rom,
		Install:     lib.Install,
		Download:    a.downloadDiscs,
		Warn:        a.warn,
		CanQuit:     true,
	})
	player.Complain(damage)
	return player, speaker
}
