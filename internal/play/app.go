package play

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/controls"
	"github.com/revs-emu/revs/internal/play/realtime"
	"github.com/revs-emu/revs/internal/play/ui"
	"github.com/revs-emu/revs/internal/scene/flat"
	"github.com/revs-emu/revs/internal/scene/motion"
)

// Host is what the app needs of the place where it runs.
type Host struct {
	Library  *library.Library
	Store    saves.Store
	Speaker  realtime.Speaker
	Settings *settings.Settings
	// SettingsAt tells the player where the settings can be changed.
	SettingsAt string
	// SaveSetting keeps a choice that has been made in the window.
	SaveSetting func(settings.Change) error
	// OS is the operating system ROM, or nil for ours.
	OS []byte
	// Install keeps a game that has been dropped or downloaded, and adds it to the library.
	Install func(*library.Found) error
	// Download fetches the game. It is nil where that cannot be done.
	Download func(context.Context) (*library.Found, error)
	// ChooseFile asks the player for a file, which comes later through [App.Open]. It is nil where files
	// can only be dropped.
	ChooseFile func()
	// AskText asks for some text on a device with no keyboard, and reports whether any was given. It may be nil.
	AskText func(prompt, initial string) (string, bool)
	// Warn is told of every error that the screen shows.
	Warn    func(...string)
	CanQuit bool
}

// Input is what a window has seen in one frame.
type Input struct {
	controls.Input
	// Width and Height are the window's, in pixels.
	Width, Height int
	Dropped       []launch.File
}

// Output is what the window is to show and do in one frame.
type Output struct {
	Title string
	// Scene is the smooth view, or nil. It fills the window, and is good until the next update.
	Scene *flat.List
	// Picture is the game's own picture, or nil. Fresh says that it has changed.
	Picture *picture.Still
	Fresh   bool
	// Scanlines asks for the gaps between the picture's lines to be darkened.
	Scanlines bool
	// Layers go over either, in order.
	Layers                 []ui.Layer
	ToggleFullScreen, Quit bool
}

// screen is something that can be in front, and have the controls.
type screen interface {
	// react does what the controls ask in this frame.
	react()
	// draw adds the screen's layers and regions to the page.
	draw(*ui.Page)
}

// App is the player's side of the game. Only [App.Post], [App.Advance] and [App.Rebuilt] may be called
// from another goroutine.
type App struct {
	Host

	mu      sync.Mutex
	posted  []func()
	running atomic.Pointer[realtime.Player]

	controls *controls.Controls
	notices  *notices
	tracks   *trackList
	archive  *archive
	starter  *starter
	opener   *opener
	views    *views
	ghosts   *ghosts

	front  screen
	picker *pickerScreen
	game   *gameScreen // nil until a game is started
	page   ui.Page     // as it was last drawn
	out    Output      // for the frame under way

	muted, showMap bool
}

// New returns an app that shows the track picker. Whatever it starts ends with ctx.
func New(ctx context.Context, host Host) *App {
	window := host.Settings.Window
	a := &App{Host: host, controls: controls.New(host.Settings), muted: window.Mute, showMap: window.Overlay}
	a.notices = &notices{warn: host.Warn}
	a.tracks = &trackList{library: host.Library}
	a.archive = &archive{store: host.Store, notices: a.notices}
	a.starter = newStarter(ctx, a)
	a.opener = &opener{app: a, ctx: ctx}
	a.views = newViews(a)
	a.ghosts = &ghosts{app: a, ctx: ctx, shown: host.Settings.Picture.Ghost}
	a.picker = &pickerScreen{app: a}
	a.front = a.picker
	a.out.ToggleFullScreen = window.FullScreen
	return a
}

// Post has something done in the next update.
func (a *App) Post(do func()) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.posted = append(a.posted, do)
}

// Advance brings any game up to a time. Call it about once in each [realtime.Slice].
func (a *App) Advance(now time.Time) {
	if player := a.running.Load(); player != nil {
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
func (a *App) ShowsSmoothView() bool { return a.game != nil && a.front != a.picker && a.game.scene != nil }

// Fault returns what has stopped a session, if that is the one being played.
func (a *App) Fault(s *game.Session) *game.Fault {
	if a.game == nil || a.game.Session != s {
		return nil
	}
	return s.Fault()
}

// Complain shows an error, which may be nil.
func (a *App) Complain(err error) { a.notices.complain(err) }

// Open installs any game in some files, and plays any track, source, import or recording.
func (a *App) Open(files ...launch.File) {
	for _, file := range files {
		a.Complain(a.opener.open(file))
	}
}

// Offer plays a track that has come with a page. Until there is a game to play it in, it only puts the
// track first in the picker.
func (a *App) Offer(file launch.File) {
	if len(a.Library.Engines) > 0 {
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
	a.ghosts.shown = true
	a.views.smooth = true
	a.notices.say("A lap of " + game.LapTime(lap.Time) + " will run beside you, from the start line")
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
func (a *App) Rebuilt(t library.Track, err error) { a.Post(func() { a.starter.rebuilt(t, err) }) }

// Update takes a frame's input, and returns what is to be shown.
func (a *App) Update(in Input) Output {
	c := a.controls
	c.Read(in.Input)
	a.runPosted()
	if a.game == nil || !a.game.guest {
		a.Open(in.Dropped...)
	}
	if a.game != nil {
		a.game.status = a.game.player.Status()
	}
	if !a.page.Point(c.Cursor, c.CursorMoved, c.Clicked()) {
		if a.front != a.game && c.Pressed(settings.FullScreen) {
			a.out.ToggleFullScreen = true
		} else {
			a.front.react()
		}
	}
	if a.game != nil {
		a.game.run()
	}
	a.draw(in.Width, in.Height)
	out := a.out
	a.out = Output{}
	return out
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

// draw fills in the frame's output.
func (a *App) draw(width, height int) {
	a.out.Title = "Revs"
	if a.game != nil {
		a.game.drawPicture(&a.out, width, height)
	}
	a.page = ui.Page{}
	a.front.draw(&a.page)
	a.notices.draw(&a.page, a.controls.Now)
	a.out.Layers = a.page.Layers
}

// show brings a screen to the front. Whatever is held now does nothing there until it is pressed again.
func (a *App) show(s screen) {
	a.front = s
	a.controls.IgnoreHeld()
}

// command is something that a key, a button or a row of the menu does.
type command struct {
	label  string          // or "" if it is not to be shown
	action settings.Action // or "" if it has no key
	do     func() error
}

// always wraps something that cannot fail, for a command to do.
func always(do func()) func() error {
	return func() error {
		do()
		return nil
	}
}
