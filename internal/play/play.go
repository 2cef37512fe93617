// Package play is all that a player sees round the game: the track picker, the
// menu, help, hints and the map. It takes a window's input and gives pictures for
// it to show, and knows nothing of any window system, so the desktop, the browser
// and the tests all use it alike.
package play

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/saves"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// Host is what the front needs of the place where it runs.
type Host struct {
	Library  *library.Library
	Store    saves.Store
	Speaker  realtime.Speaker
	Settings *settings.Settings
	// SettingsAt says where they can be changed.
	SettingsAt string
	// OS is the operating system ROM, or nil for ours.
	OS []byte
	// Install keeps a game that has been dropped or downloaded, and adds it to the library.
	Install func(*library.Found) error
	// Download fetches the game. It is nil where that cannot be done.
	Download func(context.Context) (*library.Found, error)
	// Warn is told of whatever goes wrong, besides the screen.
	Warn    func(...string)
	CanQuit bool
}

// Front is the player's side of the game. Only [Front.Post] and [Front.Advance]
// may be called from another goroutine.
type Front struct {
	Host
	ctx context.Context

	mu      sync.Mutex
	posted  []func()
	running atomic.Pointer[realtime.Player]

	controls controls
	picker   picker
	playing  *playing // or nil
	screen   screen
	helpOver screen
	menuRow  int
	message  message
	standing string // an error that stays until it is mended
	regions  []region
	out      Output

	muted, overlay bool
}

// screen is what is in front.
type screen int

const (
	pickerScreen screen = iota
	gameScreen
	menuScreen
	helpScreen
)

// Output is what the window is to do.
type Output struct {
	Title string
	// Picture is the game's, or nil. It has been redrawn if Fresh.
	Picture *picture.Still
	Fresh   bool
	// Layers go over that, in order.
	Layers                 []Layer
	ToggleFullScreen, Quit bool
}

// New gives a front that shows the track picker. Whatever it starts ends with ctx.
func New(ctx context.Context, host Host) *Front {
	s := host.Settings
	f := &Front{Host: host, ctx: ctx, muted: s.Window.Mute, overlay: s.Window.Overlay}
	f.controls = controls{settings: s, mouse: s.Steering.Mouse}
	f.out.ToggleFullScreen = s.Window.FullScreen
	return f
}

// Post has something done in the next update.
func (f *Front) Post(do func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.posted = append(f.posted, do)
}

// Advance brings any game up to a time. Call it about once in each [realtime.Slice].
func (f *Front) Advance(now time.Time) {
	if p := f.running.Load(); p != nil {
		p.Advance(now)
	}
}

// Status is that of the game as of the last update.
func (f *Front) Status() (status realtime.Status) {
	if f.playing != nil {
		status = f.playing.status
	}
	return status
}

// Fault is what has stopped a session, if that is the one being played.
func (f *Front) Fault(s *game.Session) *game.Fault {
	if f.playing == nil || f.playing.Session != s {
		return nil
	}
	return s.Fault()
}

// Update takes a frame's input.
func (f *Front) Update(in Input) Output {
	f.controls.read(in)
	f.mu.Lock()
	posted := f.posted
	f.posted = nil
	f.mu.Unlock()
	for _, do := range posted {
		do()
	}
	if len(in.Dropped) > 0 && (f.playing == nil || !f.playing.guest) {
		f.Open(in.Dropped...)
	}
	if f.playing != nil {
		f.playing.status = f.playing.player.Status()
	}
	if !f.point() {
		f.react()
	}
	f.out.Title = "Revs"
	if g := f.playing; g != nil {
		f.drive()
		if f.screen != pickerScreen {
			f.out.Title, f.out.Picture, f.out.Fresh = g.title(), &g.still, g.player.TakeField(&g.still) || !g.shown
		}
		g.shown = f.screen != pickerScreen
	}
	f.draw()
	out := f.out
	f.out = Output{}
	return out
}

// react does what the keys ask on the screen that is in front.
func (f *Front) react() {
	c := &f.controls
	switch f.screen {
	case gameScreen:
		f.reactInGame()
		return
	case pickerScreen:
		f.reactInPicker()
	case menuScreen:
		f.reactInMenu()
	case helpScreen:
		if c.pressed(settings.Help) || c.pressed(settings.Back) || c.pressed(settings.Accept) {
			f.show(f.helpOver)
		}
	}
	if c.pressed(settings.FullScreen) {
		f.out.ToggleFullScreen = true
	}
}

// show changes the screen. Whatever is held now does nothing there until it is pressed again.
func (f *Front) show(s screen) {
	if s == helpScreen {
		if f.helpOver = f.screen; !f.message.bad {
			f.message = message{} // it would hide the heading
		}
	}
	f.screen = s
	f.controls.swallow()
}

// region is a part of the page that can be pointed at.
type region struct {
	box          Box
	hover, click func()
}

// point acts on the mouse, and says whether it was clicked on anything.
func (f *Front) point() bool {
	c := &f.controls
	i := slices.IndexFunc(f.regions, func(r region) bool { return r.box.holds(c.Cursor) })
	if i < 0 {
		return false
	}
	r := f.regions[i]
	if c.moved && r.hover != nil {
		r.hover()
	}
	if !c.fresh["mouse:left"] {
		return false
	}
	r.click()
	return true
}

func (f *Front) draw() {
	f.regions = f.regions[:0]
	switch f.screen {
	case pickerScreen:
		f.drawPicker()
	case gameScreen:
		f.drawOverGame()
	case menuScreen:
		f.drawMenu()
	case helpScreen:
		f.drawHelp()
	}
	f.drawMessages()
}
