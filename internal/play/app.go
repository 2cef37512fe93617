package play

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/revs-emu/revs/internal/editor/document"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/motion"
)

// screen is something that can be in front, and have the controls.
type screen interface {
	// update acts on the page's input and on the controls, and adds the screen's layers to the page.
	update(*ui.Page)
}

// overlay is a screen through which the game can be seen.
type overlay interface {
	screen
	coversGame()
}

// App is the player's side of the game. Only [App.Post], [App.Advance] and [App.Rebuilt] may be called
// from another goroutine.
type App struct {
	Host

	mu      sync.Mutex
	posted  []func()
	running atomic.Pointer[realtime.Player]

	controls  *controls.Controls
	attention attention
	notices   *notices
	tracks    *trackList
	archive   *archive
	starter   *starter
	opener    *opener
	circuits  *circuitFetcher
	views     *views
	ghosts    *ghosts

	front  screen
	picker *pickerScreen
	game   *gameScreen // nil until a game is started
	// editing is the circuit that is open in the editor, or nil. linked is one that came in a link, or nil.
	editing *editing
	linked  *document.Document

	// These are for the frame under way. The page fills the window, with scale pixels to each of its units.
	in    Input
	out   Output
	page  ui.Box
	scale float64
}

// New returns an app that shows the track picker, after a question if this is the first start. Whatever it
// starts ends with ctx.
func New(ctx context.Context, host Host) *App {
	a := &App{Host: host, controls: controls.New(host.Settings)}
	a.controls.Touch = host.TouchScreen
	if a.Designs == nil {
		a.Designs = document.FolderAt(host.Library.Dir)
	}
	a.notices = &notices{warn: host.Warn}
	a.tracks = &trackList{library: host.Library, designs: a.Designs, notices: a.notices}
	a.archive = &archive{store: host.Store, notices: a.notices}
	a.starter = newStarter(ctx, a)
	a.opener = &opener{app: a, ctx: ctx}
	a.circuits = &circuitFetcher{app: a, ctx: ctx}
	a.views = &views{app: a}
	a.ghosts = &ghosts{app: a, ctx: ctx}
	a.picker = newPickerScreen(a)
	a.showFirstScreen()
	a.Post(a.mentionDrafts)
	a.out.ToggleFullScreen = host.Settings.Window.FullScreen
	return a
}

// showFirstScreen shows the picker, or asks the player whether they are new if there is a game to be new to.
func (a *App) showFirstScreen() {
	switch {
	case a.editing != nil:
		a.editing.comeBack()
	case a.Settings.Aids.Asked || len(a.Library.Engines) == 0:
		a.show(a.picker)
	default:
		a.show(&welcomeScreen{app: a, next: func() { a.show(a.picker) }})
	}
}

// Post has something done in the next update.
func (a *App) Post(do func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.posted = append(a.posted, do)
}

// Advance brings any game up to a time. Call it about once in each [realtime.Slice].
func (a *App) Advance(now time.Time) {
	if player := a.running.Load(); player != nil && !a.attention.hidden(now) {
		player.Advance(now)
	}
}

// Status returns the game's status as of the last update.
func (a *App) Status() realtime.Status {
	if a.game == nil {
		return realtime.Status{}
	}
	return a.game.status
}

// ShowsSmoothView reports whether the last update showed the smooth view.
func (a *App) ShowsSmoothView() bool { return a.showsGame() && a.game.scene != nil }

// Fault returns what has stopped a session, if that is the one being played.
func (a *App) Fault(s *game.Session) *game.Fault {
	if a.game == nil || a.game.Session != s {
		return nil
	}
	return s.Fault()
}

// Complain shows an error, which may be nil.
func (a *App) Complain(err error) { a.notices.complain(err) }

// Open installs any game in some files, and plays any track, source, import or recording. While the
// editor is open, the files go to that instead.
func (a *App) Open(files ...launch.File) {
	for _, file := range files {
		if a.editing != nil {
			a.Complain(a.editing.open(file))
		} else {
			a.Complain(a.opener.open(file))
		}
	}
}

// Offer plays a track that has come with a page. Until the player has a game, and has said whether they are
// new to it, it only puts the track first in the picker.
func (a *App) Offer(file launch.File) {
	if len(a.Library.Engines) > 0 && a.Settings.Aids.Asked {
		a.Open(file)
	} else if content, err := launch.Identify(file); err == nil && len(content.Tracks) > 0 {
		a.tracks.choose(content.Tracks[0])
	}
}

// Play takes over a game. If the game fails at once, Play returns the fault and goes on with any game
// that there was before.
func (a *App) Play(g *launch.Game) *game.Fault { return a.starter.play(g) }

// RaceAgainst makes a lap the ghost on a track, in place of the player's best, and shows it.
func (a *App) RaceAgainst(t library.Track, lap *motion.Ghost) {
	a.ghosts.set(t, lap, true)
	a.Settings.Picture.Ghost = true
	a.Settings.Picture.View = settings.SmoothView
	a.notices.say("A lap of " + game.LapTime(lap.Time) + " will run beside you, from the start line.")
}

// Visit shows a session that something else runs, such as the debugger. The player has the car's
// controls and no others.
func (a *App) Visit(s *game.Session, player *realtime.Player) {
	g := &launch.Game{Session: s}
	g.Track = library.Track{Track: s.Track, Name: s.Track.Name()}
	g.Engine = s.Engine
	a.game = newGameScreen(a, g, player)
	a.game.guest = true
	a.front = a.game
}

// Rebuilt takes the result of building a watched track again. An error stays on the screen until a build
// succeeds.
func (a *App) Rebuilt(t library.Track, err error) {
	a.Post(func() {
		if a.editing == nil { // The editor follows its own file, and saving there must not start a game.
			a.starter.rebuilt(t, err)
		}
	})
}

// Update takes a frame's input, and returns what is to be shown.
//
// The screen in front is updated twice. The first time it acts on the input, which may change it or bring
// another screen to the front. The second time there is no input left, and its layers are kept.
func (a *App) Update(in Input) Output {
	a.read(in)
	a.runPosted()
	if a.game == nil || !a.game.guest {
		a.Open(in.Dropped...)
	}
	if a.front != a.game && !a.controls.Capturing && a.controls.Pressed(settings.FullScreen) {
		a.out.ToggleFullScreen = true
		a.controls.Spend()
	}
	a.front.update(a.newPage())
	if a.game != nil {
		a.game.run()
	}
	a.controls.Spend()

	a.out.Title = "Revs"
	if a.game != nil {
		a.game.drawPicture(&a.out)
	}
	if a.editing != nil && a.game == nil {
		a.out.Title = a.editing.title()
	}
	page := a.newPage()
	page.Repeat = true
	a.front.update(page)
	a.out.Layers = page.Layers
	a.out.Scale = a.scale
	out := a.out
	a.out = Output{}
	return out
}

// read takes in a frame's input, and the game's status.
func (a *App) read(in Input) {
	a.in = in
	a.page, a.scale = ui.Fit(in.Width, in.Height, in.Density)
	a.controls.Read(in.Input, a.page, a.scale)
	a.notices.expire(in.Now)
	left := a.attention.update(in)
	if a.game != nil {
		a.game.readStatus()
		if left {
			a.game.pauseIfDriving()
		}
	}
}

func (a *App) runPosted() {
	a.mu.Lock()
	posted := a.posted
	a.posted = nil
	a.mu.Unlock()
	for _, do := range posted {
		do()
	}
}

func (a *App) newPage() *ui.Page {
	return &ui.Page{Box: a.page, Input: a.controls.Widgets(), Touch: a.controls.Touch, OverGame: a.showsGame()}
}

// showsGame reports whether a game can be seen.
func (a *App) showsGame() bool {
	_, isOverlay := a.front.(overlay)
	return a.game != nil && (a.front == a.game || isOverlay)
}

// show brings a screen to the front. Whatever is held now does nothing there until it is pressed again.
func (a *App) show(s screen) {
	a.front = s
	a.notices.dismissSeen()
	a.controls.Typing = false
	a.controls.Capturing = false
	a.controls.Buttons = nil
	a.controls.IgnoreHeld()
}

// comingBack returns a function that brings back the screen that is now in front.
func (a *App) comingBack() func() {
	from := a.front
	return func() { a.show(from) }
}

// attempt returns a function that does something, and shows any error.
func (a *App) attempt(do func() error) func() { return func() { a.Complain(do()) } }
