package play

import (
	"context"
	"image"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// Host is what the app needs of the place where it runs.
type Host struct {
	Library  *library.Library
	Store    saves.Store
	Speaker  realtime.Speaker
	Settings *settings.Settings
	// SettingsAt tells the player where the settings are kept.
	SettingsAt string
	// SaveSetting keeps a choice that has been made in the window.
	SaveSetting func(settings.Change) error
	// OS is the operating system ROM, or nil for ours.
	OS []byte
	// Install keeps a game that has been dropped or downloaded, and adds it to the library.
	Install func(*library.Found) error
	// Download fetches the game. It is nil where that cannot be done.
	Download func(context.Context) (*library.Found, error)
	// Server is where real circuits are downloaded from, or "" if they cannot be.
	Server string
	// ChooseFile asks the player for a file, which comes later through [App.Open]. It is nil where files
	// can only be dropped.
	ChooseFile func()
	// AskText asks for some text on a device with no keyboard, and reports whether any was given. It may be nil.
	AskText func(prompt, initial string) (string, bool)
	// Designs keeps the editor's drafts and circuits. If it is nil, they are kept in the library's folder.
	Designs document.Store
	// GiveFile has a file downloaded. It is nil where the player can reach the files in Designs.
	GiveFile func(name string, data []byte)
	// Copy puts some text on the clipboard. It is called from a goroutine of its own, and may be nil.
	Copy func(text string) error
	// Warn is told of every error that the screen shows.
	Warn    func(...string)
	CanQuit bool
	// TouchScreen says that a finger is likely to be used, before any has been.
	TouchScreen bool
}

// Input is what a window has seen in one frame.
type Input struct {
	controls.Input
	// Width and Height are the window's, in pixels.
	Width, Height int
	// Density is the pixels to each of the system's own, which is 2 or more on a dense display.
	Density               float64
	Unfocused, FullScreen bool
	Dropped               []launch.File
}

// Output is what the window is to show and do in one frame.
type Output struct {
	Title string
	// View is the part of the window that the scene or the picture fills.
	View image.Rectangle
	// Scene is the smooth view, or nil. It is good until the next update.
	Scene *flat.List
	// Picture is the game's own picture, or nil. Fresh says that it has changed.
	Picture *picture.Still
	Fresh   bool
	// Scanlines asks for the gaps between the picture's lines to be darkened.
	Scanlines bool
	// Layers go over either, in order. They are painted with Scale pixels to each of their units.
	Layers                 []ui.Layer
	Scale                  float64
	ToggleFullScreen, Quit bool
}
