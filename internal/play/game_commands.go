package play

import (
	"fmt"
	"image"
	"math"
	"slices"

	"golang.org/x/image/draw"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library/settings"
)

// gameCommands returns all that a key or the menu can do to a game, in the menu's order.
func gameCommands(g *gameScreen) []command {
	a := g.app
	commands := []command{{"Carry on", "", g.resume}, settingsCommand(a), helpCommand(a)}
	commands[1].action = "" // Its key is for the picker. Here it is the throttle.
	if g.isTrial() {
		commands = slices.Insert(commands, 1, trialCommands(g)...)
	} else {
		edit := a.attempt(func() error { return a.editTrack(g.Track) })
		commands = append(commands, command{"Choose a track", "", a.showPicker}, restartCommand(g))
		if !g.status.Competing && !g.Recorded {
			commands = append(commands, command{"Edit this track", "", edit})
		}
	}
	commands = append(commands, watchingCommands(g)...)
	commands = append(commands, engineCommands(g)...)
	if !g.isTrial() {
		commands = append(commands, []command{
			{"Save state", settings.SaveState, a.attempt(g.saveState)},
			{"Saved states and laps…", "", func() { a.show(newSavedScreen(a, g.Track)) }},
			{"", settings.LoadState, g.confirmed("Yes, load the latest state", a.attempt(g.loadState))},
		}...)
	}
	commands = append(commands, []command{
		{"Screenshot", settings.Screenshot, a.attempt(g.takeScreenshot)},
		{"", settings.FullScreen, func() { a.out.ToggleFullScreen = true }},
		{"", settings.Pause, func() { g.paused = !g.paused }},
		{"", settings.Menu, func() { a.show(&menuScreen{app: a}) }},
		{"", settings.Rewind, a.attempt(g.startRewinding)},
		mapOption(a).command(),
		mouseOption(a).command(),
		soundOption(a).command(),
	}...)
	commands = append(commands, viewCommands(a)...)
	if a.CanQuit {
		commands = append(commands, command{"Quit", "", func() { a.out.Quit = true }})
	}
	return commands
}

func restartCommand(g *gameScreen) command {
	starter := g.app.starter
	if g.Race != nil {
		return command{"Start the race again", "", func() { starter.race(g.Track, *g.Race) }}
	}
	label := "Start practice again"
	if g.status.Competing || g.status.InMenus {
		label = "Leave this, and practise"
	}
	return command{label, "", g.app.attempt(func() error { return starter.practise(g.Track) })}
}

// watchingCommands returns what can be done while a recording or the autopilot has the car.
func watchingCommands(g *gameScreen) (commands []command) {
	a := g.app
	if g.status.Watching {
		commands = append(commands, command{"Take over", settings.Starter, g.takeOver})
	}
	if g.replay.shownFor(g) {
		raceAgainst := a.attempt(func() error { return a.ghosts.raceAgainst(g) })
		commands = append(commands, command{"Race against this", "", raceAgainst})
	}
	return commands
}

// engineCommands returns the engine's own commands that are not simply held down.
func engineCommands(g *gameScreen) []command {
	press := func(key bbc.Key) func() {
		return func() {
			g.pressShifted(key)
			if g.app.front != g {
				g.resume()
			}
		}
	}
	firstMenu := command{"", settings.FirstMenu, g.confirmed("Yes, go to the game's first menu", press(bbc.KeyRight))}
	if !g.status.OnTrack || g.status.Watching {
		return []command{firstMenu}
	}
	commands := []command{
		firstMenu,
		{"Return to the pits (stop first)", "", press(heldKeys[settings.Pits])},
		{"Retire, or end qualifying", settings.Retire, g.confirmed("Yes, retire", press(bbc.KeyF7))},
	}
	var cannotAssist string
	switch {
	case g.Engine.Name != game.Superior:
		cannotAssist = "Only the Superior engine has that assistance. Steering help, in Settings, works in both."
	case g.app.Settings.Aids.Steering:
		cannotAssist = "Steering help is on, and it works the game's assistance for you."
	default:
		return append(commands,
			command{"Steering assistance on", settings.AssistOn, press(bbc.KeyF6)},
			command{"Steering assistance off", settings.AssistOff, press(bbc.KeyF3)})
	}
	explain := func() { g.app.notices.say(cannotAssist) }
	return append(commands, command{"", settings.AssistOn, explain}, command{"", settings.AssistOff, explain})
}

// viewCommands returns the keys that change the picture. Whatever they change can be seen at once.
func viewCommands(a *App) []command {
	view, camera, ghost := viewOption(a), cameraOption(a), ghostOption(a).command()
	nextView := func() { view.choose(view.after(1)) }
	nextCamera := func() { camera.choose(camera.after(1)) }
	if !a.views.smooth() {
		nextCamera = nextView
		ghost.do = func() {
			a.notices.say("The ghost is in the smooth view, which " + a.controls.Name(settings.View) + " shows.")
		}
	}
	return []command{{"Change the view", settings.View, nextView}, {"Next camera", settings.Camera, nextCamera}, ghost}
}

// confirmed wraps a command that would end a race or qualifying. If a key gives the command during one of
// those, the player is asked first. Otherwise it is done at once.
func (g *gameScreen) confirmed(answer string, do func()) func() {
	return func() {
		if g.app.front == g && g.status.Competing && !g.status.Watching {
			g.app.show(&confirmScreen{app: g.app, label: answer, do: do})
		} else {
			do()
		}
	}
}

func (g *gameScreen) takeOver() {
	g.player.TakeOver()
	g.Stop()
	g.endsAt = 0
	g.replay = replayBar{}
	g.resume()
}

// startRewinding goes back to before a crash in one step. Otherwise rewinding goes on while its key is held.
func (g *gameScreen) startRewinding() error {
	if err := g.mayGoBack(); err != nil {
		return err
	}
	if g.player.RewindCrash() {
		g.app.controls.IgnoreHeld()
		g.paused = true // This gives the player time to see where they are.
	}
	return nil
}

func (g *gameScreen) saveState() error {
	state, err := g.player.State()
	if err != nil {
		return fmt.Errorf("nothing was saved: %w", err)
	}
	return g.app.archive.addState(g.Track, state)
}

func (g *gameScreen) loadState() error {
	a := g.app
	if err := g.mayGoBack(); err != nil {
		return err
	}
	names := a.archive.states(g.Track)
	if len(names) == 0 {
		return refusal("No state has been saved on " + g.Track.Name + ".")
	}
	state, err := a.archive.read(names[0])
	if err != nil {
		return err
	}
	if err := a.starter.replay(g.Track, state); err != nil {
		return err
	}
	a.notices.say(stateLabel(names[0]) + " is loaded.")
	return nil
}

func (g *gameScreen) takeScreenshot() error {
	if g.scene != nil {
		return g.app.archive.addScreenshot(g.scene.Paint())
	}
	if g.still.Rect.Empty() {
		return refusal("There is no picture yet.")
	}
	// The BBC Micro's pixels are not square. At twice the size, making them so leaves them even enough.
	size := g.still.Rect.Size().Mul(2)
	shot := image.NewRGBA(image.Rect(0, 0, int(math.Round(float64(size.X)*bbc.PixelAspect)), size.Y))
	draw.NearestNeighbor.Scale(shot, shot.Rect, &g.still.Paletted, g.still.Rect, draw.Src, nil)
	return g.app.archive.addScreenshot(shot)
}
