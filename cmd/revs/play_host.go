package main

import (
	"context"

	"github.com/atotto/clipboard"

	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/window"
)

// newPlayer returns what the window shows, with the user's library, settings and saves. rom is nil for our
// own operating system.
func (a *app) newPlayer(ctx context.Context, lib *library.Library, rom []byte) (*play.App, *window.Speaker) {
	return a.newPlayerWith(ctx, lib, rom, func(*settings.Settings) {})
}

// preferredEngine returns the engine that the player has chosen in the window, or "" if that is not installed.
func preferredEngine(lib *library.Library) string {
	chosen, _ := settings.FileIn(lib.Dir).Load() // The window reports a fault in the file.
	if lib.Engine(chosen.Game.Engine) == nil {
		return ""
	}
	return chosen.Game.Engine
}

// newPlayerWith is like newPlayer, but lets override change the settings for this run.
func (a *app) newPlayerWith(
	ctx context.Context, lib *library.Library, rom []byte, override func(*settings.Settings),
) (*play.App, *window.Speaker) {
	file := settings.FileIn(lib.Dir)
	if window.CheckDisplay() == nil {
		file.WriteTemplate()
	}
	chosen, damage := file.Load()
	override(chosen)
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
		Server:      a.server,
		Copy:        clipboard.WriteAll,
		Warn:        a.warn,
		CanQuit:     true,
	})
	player.Complain(damage)
	return player, speaker
}
