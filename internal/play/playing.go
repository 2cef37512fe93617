package play

import (
	"context"
	"fmt"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// Game is a session that is to be played.
type Game struct {
	Track   library.Track
	Session *game.Session
	// Inputs, if set, has the controls until it ends.
	Inputs replay.Source
	// ToTrack says that the menus are being worked, and need not be seen.
	ToTrack bool
	// Recorded says that every input is being written down, so time may not go back.
	Recorded bool
}

type playing struct {
	Game
	player *realtime.Player
	stop   func() // ends any autopilot
	guest  bool   // something else runs it, such as the debugger
	ends   uint64 // the cycle on which a lap that is being watched does

	status  realtime.Status
	still   picture.Still
	shown   bool
	outline *outline

	paused       bool
	motion       realtime.Motion
	shifted      bbc.Key // one of the game's own keys, which is held with SHIFT
	shiftedUntil uint64
	choice, wing int // in the game's menus, from a pad
}

func (g *playing) title() string {
	switch {
	case g.guest:
		return g.Track.Name + " - revs debug"
	case g.Session.Engine.Name == game.Scout:
		return g.Track.Name + " - scout (not Revs)"
	}
	return g.Track.Name + " - Revs"
}

// Play takes over a game. If it fails at once, it gives the fault and goes on with any game that there was.
func (f *Front) Play(g Game) *game.Fault {
	const startUp, menus = 2 * bbc.ClockRate, 30 * bbc.ClockRate
	p := realtime.New(g.Session, f.Speaker, g.Inputs, f.bestLap(g.Track))
	var fault *game.Fault
	if g.ToTrack {
		fault = p.Skip(menus, true)
	} else if g.Session.Cycles() == 0 {
		fault = p.Skip(startUp, false)
	}
	if fault != nil {
		return fault
	}
	if f.playing != nil {
		f.playing.stop()
	} else {
		f.say(fmt.Sprintf("%s for help, %s for the menu", f.controls.key(settings.Help), f.controls.key(settings.Menu)))
	}
	f.playing = &playing{Game: g, player: p, stop: func() {}, wing: game.Wings, status: p.Status()}
	f.picker.note(g.Track, g.Session.Engine)
	p.Mute(f.muted)
	f.running.Store(p)
	f.show(gameScreen)
	return nil
}

// Visit shows a player whose session something else runs. It has the car's controls and no more.
func (f *Front) Visit(s *game.Session, p *realtime.Player) {
	f.playing = &playing{Game: Game{Track: library.Track{Track: s.Track, Name: s.Track.Name()}, Session: s}, player: p, guest: true, wing: game.Wings}
	f.screen = gameScreen
}

// start switches a new machine on, has prepare set it going, and plays it.
func (f *Front) start(t library.Track, engine *game.Engine, prepare func(*Game) error) error {
	s, err := game.Start(game.Config{Engine: engine, Track: t.Track, OS: f.OS})
	g := Game{Track: t, Session: s}
	if err == nil {
		err = prepare(&g)
	}
	if err != nil {
		return err
	} else if fault := f.Play(g); fault != nil {
		return fmt.Errorf("%s: %w", t.Name, fault)
	}
	return nil
}

// Practise goes straight to a track.
func (f *Front) Practise(t library.Track) error {
	return f.start(t, f.engine(), func(g *Game) error {
		g.Session.Menus.Practice()
		g.ToTrack = true
		return nil
	})
}

// Rebuilt takes the result of building the track again. An error stays on the screen until a build succeeds.
func (f *Front) Rebuilt(t library.Track, err error) {
	if err == nil {
		err = f.Practise(t)
	}
	if f.standing = ""; err != nil {
		f.standing, f.message = err.Error()+"\nThis is still the last good track.", message{}
		f.Warn(err.Error())
		return
	}
	f.say(fmt.Sprintf("Rebuilt %s: %.2f km", t.Name, t.Kilometres()))
}

func (f *Front) compete(t library.Track) error {
	if f.engine().Name == game.Scout {
		return errNoGame
	}
	return f.start(t, f.engine(), func(g *Game) error { g.Session.Menus.Compete(); return nil })
}

func (f *Front) demonstrate(t library.Track) error {
	if f.engine().Name == game.Scout {
		return errNoGame
	}
	ctx, stop := context.WithCancel(f.ctx)
	err := f.start(t, f.engine(), func(g *Game) (err error) {
		g.ToTrack = true
		g.Inputs, err = autopilot.Drive(ctx, g.Session.Config, func(m *autopilot.Mishap, _ game.Place) {
			f.Post(func() { f.say("The autopilot has given up: " + m.Error()) })
		})
		return err
	})
	if err != nil {
		stop()
		return err
	}
	f.playing.stop = stop
	return nil
}

// replay plays a recording, or goes on from a saved state, in the engine that it was made with.
func (f *Front) replay(t library.Track, r *replay.Recording) error {
	engine := f.engine()
	if r.Engine.Name == game.Scout {
		engine = game.ScoutEngine()
	} else if installed := f.Library.Engine(r.Engine.Name); installed != nil && r.Engine.Name != engine.Name {
		engine = installed.Engine
	}
	err := f.start(t, engine, func(g *Game) error {
		if len(r.Events) > 0 {
			g.Inputs = r.Source()
		}
		if r.State != nil {
			return g.Session.Resume(r)
		} else if r.Practice {
			g.Session.Menus.Practice()
		}
		return nil
	})
	if err == nil && r.Splits != nil {
		f.playing.ends = r.End
	}
	return err
}
