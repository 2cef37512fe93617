package play

import (
	"errors"
	"fmt"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/settings"
)

// gameCommands returns all that a key or the menu can do to a game, in the menu's order.
func gameCommands(g *gameScreen) []command {
	a := g.app
	onTrack := g.status.OnTrack
	hasAssistance := onTrack && g.Engine.Name == game.Superior
	commands := []command{
		{"Carry on", "", always(g.resume)},
		helpCommand(a),
		{"Choose a track", "", always(func() { a.show(a.picker) })},
		{"Start practice again", "", func() error { return a.starter.practise(g.Track) }},
	}
	if onTrack {
		commands = append(commands,
			engineCommand(g, "Return to the pits (stop first)", settings.Pits),
			engineCommand(g, "Retire, or end qualifying", settings.Retire))
	}
	if hasAssistance {
		commands = append(commands,
			engineCommand(g, "Steering assistance on", settings.AssistOn),
			engineCommand(g, "Steering assistance off", settings.AssistOff))
	}
	if g.replay.shownFor(g) {
		commands = append(commands, command{"Race against this", "", func() error { return a.ghosts.raceAgainst(g) }})
	}
	commands = append(commands, viewCommands(a)...)
	commands = append(commands, []command{
		{"Save state", settings.SaveState, func() error { return saveState(g) }},
		{"Load state", settings.LoadState, func() error { return loadState(g) }},
		{"Screenshot", settings.Screenshot, func() error { return takeScreenshot(g) }},
		toggle(a, "Map and gap", settings.Overlay, a.showMap, func(on bool) { a.showMap = on }),
		toggle(a, "Mouse steering", settings.Mouse, a.controls.MouseSteers, func(on bool) {
			a.controls.MouseSteers = on
		}),
		toggle(a, "Sound", settings.Mute, !a.muted, func(on bool) {
			a.muted = !on
			g.player.Mute(a.muted)
		}),
		{"Full screen", settings.FullScreen, always(func() { a.out.ToggleFullScreen = true })},
		{"", settings.Pause, always(func() { g.paused = !g.paused })},
		{"", settings.Menu, always(func() { a.show(&menuScreen{app: a}) })},
		// Rewinding goes on while its key is held. The press only says why it cannot, if it cannot.
		{"", settings.Rewind, g.mayGoBack},
	}...)
	if a.CanQuit {
		commands = append(commands, command{"Quit", "", always(func() { a.out.Quit = true })})
	}
	return commands
}

// viewCommands returns the commands that change the picture. The menu shows those of the view that is in use.
func viewCommands(a *App) []command {
	v := a.views
	view := command{"View: " + v.name(), settings.View, always(func() { v.setSmooth(!v.smooth) })}
	camera := command{"Camera: " + v.camera.String(), settings.Camera, always(v.nextCamera)}
	ghost := toggle(a, "Ghost", settings.Ghost, a.ghosts.shown, a.ghosts.setShown)
	if v.smooth {
		return []command{view, camera, ghost}
	}
	camera.label = ""
	ghost = command{"", settings.Ghost, always(func() {
		a.notices.say("The ghost is in the smooth view, which " + a.controls.Name(settings.View) + " shows")
	})}
	return []command{view, toggle(a, "Scanlines", "", v.scanlines, v.setScanlines), camera, ghost}
}

// engineCommand returns the menu's way to give one of the engine's own commands.
func engineCommand(g *gameScreen, label string, action settings.Action) command {
	return command{label, action, always(func() {
		g.pressShifted(shiftedKeys[action])
		g.resume()
	})}
}

// toggle returns a command that turns something on or off. Outside the menu, it says what it has done.
func toggle(a *App, name string, action settings.Action, on bool, set func(bool)) command {
	label := func(on bool) string {
		if on {
			return name + ": on"
		}
		return name + ": off"
	}
	return command{label(on), action, always(func() {
		set(!on)
		if a.front == a.game {
			a.notices.say(label(!on))
		}
	})}
}

func saveState(g *gameScreen) error {
	state, err := g.player.State()
	if err != nil {
		return fmt.Errorf("nothing was saved: %w", err)
	}
	return g.app.archive.addState(g.Track, state)
}

func loadState(g *gameScreen) error {
	if err := g.mayGoBack(); err != nil {
		return err
	}
	state, err := g.app.archive.latestState(g.Track)
	if err != nil {
		return err
	}
	if err := g.app.starter.replay(g.Track, state); err != nil {
		return err
	}
	g.app.notices.say("Loaded " + state.Name)
	return nil
}

func takeScreenshot(g *gameScreen) error {
	if g.scene != nil {
		return g.app.archive.addScreenshot(g.scene.Paint())
	}
	if g.still.Rect.Empty() {
		return errors.New("there is no picture yet")
	}
	return g.app.archive.addScreenshot(&g.still.Paletted)
}
