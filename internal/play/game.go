package play

import (
	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
)

// gameScreen is a game that is being played or watched. It lasts while other screens are in front of it.
type gameScreen struct {
	*launch.Game
	app    *App
	player *realtime.Player
	guest  bool   // something else runs the session, such as the debugger
	endsAt uint64 // the cycle on which a watched lap ends, or 0

	status  realtime.Status
	still   picture.Still
	visible bool       // that picture was shown in the last frame
	scene   *flat.List // the smooth view, if it was shown instead
	sky     ui.Box     // the part of the page beneath the picture's own figures

	paused       bool
	throttleDown bool
	hasDriven    bool // the throttle has been pressed at some time
	motion       realtime.Motion
	shifted      bbc.Key // one of the engine's command keys, which is being held with SHIFT
	shiftedUntil uint64

	answers menuAnswers
	minimap minimap
	replay  replayBar
}

func newGameScreen(a *App, g *launch.Game, player *realtime.Player) *gameScreen {
	screen := &gameScreen{Game: g, app: a, player: player, replay: newReplayBar(g.Recording)}
	screen.answers.wing = game.Wings
	player.WatchUntil(screen.replay.to)
	screen.status = player.Status()
	return screen
}

// heldKeys are those of the engine's own commands that last while they are held. It reads each as a key
// with SHIFT. The others are in [engineCommands].
var heldKeys = map[settings.Action]bbc.Key{
	settings.Pits:       bbc.KeyF0,
	settings.VolumeDown: bbc.KeyF4,
	settings.VolumeUp:   bbc.KeyF5,
}

// shiftedCycles lasts for two driving loops, since the engine looks for some commands only in every other one.
const shiftedCycles = bbc.ClockRate / 4

func (g *gameScreen) pressShifted(key bbc.Key) {
	g.shifted = key
	g.shiftedUntil = g.status.Cycles + shiftedCycles
}

// resume brings the game to the front, and has it carry on.
func (g *gameScreen) resume() {
	g.paused = false
	g.app.show(g)
}

// readStatus takes the game's status for a frame, and tells the player if the car has become theirs.
func (g *gameScreen) readStatus() {
	wasWatching := g.status.Watching
	g.status = g.player.Status()
	if wasWatching && !g.status.Watching && g.status.OnTrack && g.endsAt == 0 {
		g.app.notices.say("The car is yours.")
	}
}

// pauseIfDriving pauses a car that would not be safe if the game carried on by itself.
func (g *gameScreen) pauseIfDriving() {
	if g.status.OnTrack && !g.status.Watching && g.status.Car.Speed > 0 {
		g.paused = true
	}
}

// mayGoBack returns an error if the game cannot be rewound, or taken to a saved state.
func (g *gameScreen) mayGoBack() error {
	if g.Recorded {
		return refusal("Time cannot go back while it is being recorded.")
	}
	return nil
}

// isCommand reports whether a key gives its command now. In the engine's menus, some keys are for typing.
func (g *gameScreen) isCommand(k settings.Key) bool {
	if !g.status.InMenus || !controls.TypesCharacter(k) {
		return true
	}
	isDigit := k.Name[0] >= '0' && k.Name[0] <= '9'
	return !isDigit && !g.status.Question.Name
}

// holds reports whether a command's key is down.
func (g *gameScreen) holds(action settings.Action) bool {
	return g.app.controls.DownWith(action, g.isCommand)
}

func (g *gameScreen) update(page *ui.Page) {
	if !g.guest && g.app.controls.AnyPressed() {
		g.react()
	}
	if g.app.front == g {
		g.draw(page)
	}
}

func (g *gameScreen) react() {
	c := g.app.controls
	pressed := func(action settings.Action) bool { return c.PressedWith(action, g.isCommand) }
	if !doPressed(gameCommands(g), pressed) && g.status.Watching {
		g.replay.react(g)
	}
}

// run gives the game the motion and the controls that it should have in this frame, whatever is in front.
func (g *gameScreen) run() {
	a := g.app
	switch {
	case g.endsAt != 0 && g.status.Cycles >= g.endsAt:
		g.end(a.picker)
		return
	case g.Race != nil && len(g.status.Results) > 0:
		g.end(newResultsScreen(a, g.Game, g.status.Results))
		return
	}
	g.replay.drag(g)
	g.motion = g.wantedMotion()
	g.player.SetMotion(g.motion)
	g.keepBestLap(plainLap, g.player.TakeBestLap())
	g.keepBestLap(aidedLap, g.player.TakeAidedBestLap())
	if a.front == g {
		g.drive()
	}
}

// end stops the game for good, and shows another screen.
func (g *gameScreen) end(next screen) {
	g.Stop()
	g.app.running.Store(nil)
	g.app.game = nil
	g.app.show(next)
}

func (g *gameScreen) wantedMotion() realtime.Motion {
	// While the car is not the player's, the steering keys move time instead.
	watching := g.status.Watching
	switch {
	case g.app.front != g || g.replay.dragging || g.app.attention.away:
		return realtime.Paused
	case (g.holds(settings.Rewind) || watching && g.holds(settings.SteerLeft)) && !g.Recorded:
		return realtime.Rewinding
	case g.holds(settings.FastForward) || watching && g.holds(settings.SteerRight):
		return realtime.Fast
	case g.paused:
		return realtime.Paused
	}
	return realtime.Normal
}

// keepBestLap stores a lap that has just beaten the best of its kind. The lap may be nil.
func (g *gameScreen) keepBestLap(kind lapKind, lap *replay.Recording) {
	a := g.app
	if lap == nil {
		return
	}
	if g.isTrial() {
		a.notices.say("Your best lap of this drive: " + game.LapTime(laps.Time(lap)))
		return
	}
	if kind == a.lapKind() {
		a.ghosts.beaten(g)
	}
	if err := a.archive.addBestLap(g.Track, kind, lap); err != nil {
		a.Complain(err)
		return
	}
	a.tracks.forgetBest(g.Track)
	words := "Your best lap here: "
	if kind == aidedLap {
		words = "Your best lap here with aids: "
	}
	a.notices.say(words + game.LapTime(laps.Time(lap)))
}

// drive passes the player's controls to the car, or to the engine's menus.
func (g *gameScreen) drive() {
	wanted := g.app.controls.Driving()
	// Pressing the throttle ends a pause, but one that was down when the pause began does not.
	const pressed = 0.5
	if wanted.Throttle > pressed && !g.throttleDown && !g.status.Watching {
		g.paused = false
	}
	g.throttleDown = wanted.Throttle > pressed
	g.hasDriven = g.hasDriven || g.throttleDown
	for action, key := range heldKeys {
		if g.holds(action) {
			g.pressShifted(key)
		}
	}
	// Rewinding can take the game to before the press, and then the key must not stay down.
	if now := g.status.Cycles; now < g.shiftedUntil && g.shiftedUntil-now <= shiftedCycles {
		wanted.Shifted = []bbc.Key{g.shifted}
	}
	g.player.Drive(wanted)
	if g.status.InMenus {
		for _, char := range g.answers.read(g.app.controls, g.status) {
			g.player.Type(char)
		}
	}
}

func (g *gameScreen) title() string {
	switch {
	case g.guest:
		return g.Track.Name + " - revs debug"
	case g.Engine.Name == game.Scout:
		return g.Track.Name + " - scout (not Revs)"
	}
	return g.Track.Name + " - Revs"
}
