//go:build js

// Command revs-web is the player for a browser. "make web" builds it, with its page.
//
// page.js loads this program, and does for it whatever needs the browser's own interface. main.go joins
// the player to the page, and storage.go keeps the player's files in the browser's local storage.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"syscall/js"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/download"
	"github.com/revs-emu/revs/internal/play"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/window"
)

// page is the object through which page.js and this program talk.
var page = js.Global().Get("revs")

// These tell the player where the settings' text is.
const (
	showSettings = "add #settings to this page's address"
	settingsAt   = "this browser. To see them as text, " + showSettings
)

func bytesOf(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

func main() {
	var kept storage
	lib := new(library.Library)
	gameDamage := kept.loadGame(lib)
	chosen, settingsDamage := kept.loadSettings()
	if chosen.Share.Page == "" {
		chosen.Share.Page = js.Global().Get("location").Get("href").String()
	}
	speaker := new(window.Speaker)

	var app *play.App
	// The track in a link, or else the author's, is played as soon as there is a game to play it in.
	offer := func() {
		page.Call("ready")
		if _, isEditing := app.Editing(); isEditing {
			return
		}
		if link := page.Get("link"); link.Truthy() {
			app.OfferLink(link.String())
		} else if track := page.Get("track"); track.Truthy() {
			app.Offer(launch.File{Name: "track", Data: bytesOf(track)})
		}
	}
	app = play.New(context.Background(), play.Host{
		Library:     lib,
		Store:       kept,
		Speaker:     speaker,
		Settings:    chosen,
		SettingsAt:  settingsAt,
		SaveSetting: kept.saveSetting,
		Install: func(found *library.Found) error {
			if len(found.Engines) > 0 {
				defer app.Post(offer)
			}
			return kept.install(lib, found)
		},
		Download:    downloadGame,
		Server:      download.GitHub,
		ChooseFile:  func() { page.Call("chooseFile") },
		Designs:     kept,
		GiveFile:    giveFile,
		Copy:        copyText,
		AskText:     askText,
		TouchScreen: js.Global().Call("matchMedia", "(pointer: coarse)").Get("matches").Bool(),
		Warn:        func(text ...string) { fmt.Fprintln(os.Stderr, text) },
	})
	app.Complain(gameDamage)
	if settingsDamage != nil {
		app.Complain(fmt.Errorf("%w; to mend the settings, %s", settingsDamage, showSettings))
	}
	app.Post(offer)

	export("open", func(args []js.Value) {
		file := launch.File{Name: args[0].String(), Data: bytesOf(args[1])}
		app.Post(func() { app.Open(file) })
	})
	export("status", func(args []js.Value) {
		app.Post(func() { report(args[0], app.Status(), app.ShowsSmoothView()) })
	})
	export("editing", func(args []js.Value) {
		app.Post(func() {
			source, inFront := app.Editing()
			args[0].Invoke(map[string]any{"source": string(source), "inFront": inFront})
		})
	})
	export("measure", func(args []js.Value) {
		app.Post(func() { args[0].Invoke(measure(lib)) })
	})
	if err := window.Show(context.Background(), app, speaker, nil); err != nil {
		page.Call("failed", err.Error())
	}
}

// downloadGame fetches the same discs as "revs setup --download".
func downloadGame(ctx context.Context) (*library.Found, error) {
	found := new(library.Found)
	for _, disc := range library.Discs() {
		data, err := disc.Get(ctx, download.GitHub, func(_, _ int64) {})
		if err != nil {
			return nil, err
		}
		if err := found.SearchData(path.Base(disc.Path), data); err != nil {
			return nil, err
		}
	}
	return found, nil
}

// askText shows the browser's own prompt, which brings up a phone's keyboard.
func askText(prompt, initial string) (string, bool) {
	answer := js.Global().Call("prompt", prompt, initial)
	if answer.Type() != js.TypeString {
		return "", false
	}
	return answer.String(), true
}

// giveFile has a file downloaded.
func giveFile(name string, data []byte) {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	page.Call("download", name, array)
}

// copyText puts some text on the clipboard, and waits to hear whether the browser has allowed that.
func copyText(text string) error {
	copied := make(chan bool, 1)
	done := js.FuncOf(func(_ js.Value, args []js.Value) any {
		copied <- args[0].Bool()
		return nil
	})
	defer done.Release()
	page.Call("copy", text, done)
	if !<-copied {
		return errors.New("the browser does not allow the page to use the clipboard")
	}
	return nil
}

// export gives the page a function, which must not block.
func export(name string, call func(args []js.Value)) {
	page.Set(name, js.FuncOf(func(_ js.Value, args []js.Value) any {
		call(args)
		return nil
	}))
}

// report tells a script how the car is.
func report(callback js.Value, s realtime.Status, smooth bool) {
	object := js.Global().Get("Object").New()
	object.Set("smooth", smooth)
	object.Set("seconds", float64(s.Cycles)/bbc.ClockRate)
	object.Set("racing", len(s.Rivals) > 0)
	object.Set("onTrack", s.OnTrack)
	object.Set("running", s.Car.Running)
	object.Set("gear", s.Car.Gear)
	object.Set("kph", s.Car.KPH())
	object.Set("wheel", s.Car.Wheel)
	object.Set("joystick", s.Car.Joystick)
	callback.Invoke(object)
}

// measure returns how many times faster than a real machine the game runs here, with its motor, picture
// and sound.
func measure(lib *library.Library) float64 {
	const settling, timed = 10 * bbc.ClockRate, 20 * bbc.ClockRate
	engine := lib.Engine("")
	if engine == nil {
		return 0
	}
	s, err := game.Start(game.Config{Engine: engine.Engine, Track: lib.DefaultTrack().Track})
	if err != nil {
		return 0
	}
	s.Menus.Practice()
	s.Run(settling)
	s.Inputs.Hold(game.Controls{Buttons: game.Starter})
	s.Machine.OnField(new(picture.Still).Keep)
	s.Machine.OnSound(func([]int16) {})
	s.Run(2 * settling)
	start := time.Now()
	if !s.Run(s.Cycles()+timed) || !s.Telemetry.Car().Running {
		return 0
	}
	return timed / bbc.ClockRate / time.Since(start).Seconds()
}
