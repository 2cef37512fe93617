package play

import (
	"errors"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library/settings"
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

	paused       bool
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

// shiftedKeys are the engine's own commands, each of which it reads as a key held with SHIFT.
var shiftedKeys = map[settings.Action]bbc.Key{
	settings.Pits:       bbc.KeyF0,
	settings.Retire:     bbc.KeyF7,
	settings.FirstMenu:  bbc.KeyRight,
	settings.AssistOff:  bbc.KeyF3,
	settings.AssistOn:   bbc.KeyF6,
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

// mayGoBack returns an error if the game cannot be rewound, or taken to a saved state.
func (g *gameScreen) mayGoBack() error {
	if g.Recorded {
		return errors.New("time cannot go back while it is being recorded")
	}
	return nil
}

// isCommand reports whether a key gives its command now. In the engine's menus, some keys are for typing.
func (g *gameScreen) isCommand(k settings.Key) bool {
	typesCharacter := len(k.Name) == 1 && (k.Modifier == "" || k.Modifier == "shift")
	if !g.status.InMenus || !typesCharacter {
		return true
	}
	isDigit := k.Name[0] >= '0' && k.Name[0] <= '9'
	return !isDigit && !g.status.Question.Name
}

// holds reports whether a command's key is down.
func (g *gameScreen) holds(action settings.Action) bool {
	return g.app.controls.DownWith(action, g.isCommand)
}

func (g *gameScreen) react() {
	c := g.app.controls
	if g.guest || len(c.Held) == 0 {
		return
	}
	for _, command := range gameCommands(g) {
		// The engine's own commands last while their keys are held, so drive deals with those.
		if _, isEngines := shiftedKeys[command.action]; !isEngines && c.PressedWith(command.action, g.isCommand) {
			g.app.Complain(command.do())
			return
		}
	}
	if g.status.Watching {
		g.replay.react(g)
	}
}

// run gives the game the motion and the controls that it should have in this frame, whatever is in front.
func (g *gameScreen) run() {
	a := g.app
	if g.endsAt != 0 && g.status.Cycles >= g.endsAt {
		a.running.Store(nil)
		a.game = nil
		a.front = a.picker
		return
	}
	g.replay.drag(g)
	g.motion = g.wantedMotion()
	g.player.SetMotion(g.motion)
	g.keepBestLap()
	if a.front == g {
		g.drive()
	}
}

func (g *gameScreen) wantedMotion() realtime.Motion {
	// While the car is not the player's, the steering keys move time instead.
	watching := g.status.Watching
	switch {
	case g.app.front != g || g.replay.dragging:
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

// keepBestLap stores a lap that has just beaten the best, if there is one.
func (g *gameScreen) keepBestLap() {
	a := g.app
	lap := g.player.TakeBestLap()
	if lap == nil {
		return
	}
	a.ghosts.beaten(g)
	if err := a.archive.addBestLap(g.Track, lap); err != nil {
		a.Complain(err)
		return
	}
	a.tracks.setBest(g.Track, laps.Time(lap))
	a.notices.say("Your best lap here: " + game.LapTime(laps.Time(lap)))
}

// drive passes the player's controls to the car, or to the engine's menus.
func (g *gameScreen) drive() {
	controls := g.app.controls.Driving()
	for action, key := range shiftedKeys {
		if g.holds(action) {
			g.pressShifted(key)
		}
	}
	// Rewinding can take the game to before the press, and then the key must not stay down.
	if now := g.status.Cycles; now < g.shiftedUntil && g.shiftedUntil-now <= shiftedCycles {
		controls.Shifted = []bbc.Key{g.shifted}
	}
	g.player.Drive(controls)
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

// drawPicture puts the game's title and one of its two views in the output, unless the picker hides them.
func (g *gameScreen) drawPicture(out *Output, width, height int) {
	a := g.app
	wasVisible := g.visible
	g.visible = false
	if a.front == a.picker {
		return
	}
	out.Title = g.title()
	g.scene = a.views.draw(g, width, height)
	if g.scene != nil {
		out.Scene = g.scene
		return
	}
	changed := g.player.TakeField(&g.still)
	g.visible = true
	out.Picture = &g.still
	out.Fresh = changed || !wasVisible
	out.Scanlines = a.views.scanlines
}

func (g *gameScreen) draw(page *ui.Page) {
	const belowGameText, besideMap = 62, 450
	notices := g.app.notices
	notices.layout = &noticeLayout{top: belowGameText, width: widestNotice}
	if g.app.showMap {
		notices.layout.width = besideMap
		if g.status.OnTrack && !g.guest {
			g.minimap.draw(page, g.Session.Track, g.status)
		}
	}
	if g.replay.shownFor(g) {
		g.replay.draw(page, g)
		notices.layout.top += replayPanel.Height + 6
	}
	if fault := g.status.Fault; fault != nil {
		notices.pinned = append(notices.pinned, notice{"fault", "The game has stopped: " + fault.Message, true})
	}
	notices.pinned = append(notices.pinned, notice{"build", notices.buildError, true}, notice{"hint", hint(g), false})
}
