package play

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/launch"
	"github.com/revs-emu/revs/internal/library"
	"github.com/revs-emu/revs/internal/library/settings"
	"github.com/revs-emu/revs/internal/play/realtime"
)

// starter starts games, and puts them on the screen.
type starter struct {
	app      *App
	ctx      context.Context
	launcher *launch.Launcher
	chosen   *game.Engine // or nil for the best that is installed
}

func newStarter(ctx context.Context, a *App) *starter {
	warn := func(warnings ...string) {
		for _, warning := range warnings {
			a.Post(func() { a.Complain(errors.New(warning)) })
		}
	}
	return &starter{app: a, ctx: ctx, launcher: &launch.Launcher{Library: a.Library, Warn: warn}}
}

// engine returns the engine in which the next game will be played.
func (s *starter) engine() *game.Engine {
	if s.chosen != nil {
		return s.chosen
	}
	return s.launcher.BestEngine()
}

// nextEngine chooses the next of the installed engines.
func (s *starter) nextEngine() {
	engines := s.app.Library.Engines
	now := slices.IndexFunc(engines, func(e library.Engine) bool { return e.Name == s.engine().Name })
	s.chosen = engines[(now+1)%len(engines)].Engine
}

func (s *starter) choice(t library.Track) launch.Choice {
	return launch.Choice{Track: t, Engine: s.engine(), OS: s.app.OS}
}

func (s *starter) practise(t library.Track) error {
	return s.start(launch.Plan{Choice: s.choice(t), Practice: true})
}

func (s *starter) compete(t library.Track) error {
	return s.start(launch.Plan{Choice: s.choice(t), Compete: true})
}

func (s *starter) watchAutopilot(t library.Track) error {
	scout := s.engine().Name == game.Scout
	return s.start(launch.Plan{Choice: s.choice(t), Autopilot: !scout, Tour: scout})
}

func (s *starter) watchBestLap(t library.Track) error {
	lap := s.app.archive.bestLap(t)
	if lap == nil {
		return fmt.Errorf("you have no timed lap of %s yet", t.Name)
	}
	return s.replay(t, lap)
}

// replay plays a recording, or goes on from a saved state, in the engine that it was made with.
func (s *starter) replay(t library.Track, r *launch.Recording) error {
	plan := launch.Plan{Choice: s.choice(t), Recording: r}
	if engine := s.launcher.RecordedEngine(r); engine != nil && engine.Name != plan.Engine.Name {
		plan.Engine = engine
	}
	if err := s.start(plan); err != nil {
		return err
	}
	if r.Splits != nil {
		s.app.game.endsAt = r.End
	}
	return nil
}

// rebuilt goes to practice on a track that has been built again, or shows why it could not be built.
func (s *starter) rebuilt(t library.Track, err error) {
	notices := s.app.notices
	if err == nil {
		err = s.practise(t)
	}
	if err != nil {
		notices.buildError = err.Error() + "\nThis is still the last good track."
		notices.set("", false)
		s.app.Warn(err.Error())
		return
	}
	notices.buildError = ""
	notices.say(fmt.Sprintf("Rebuilt %s: %.2f km", t.Name, t.Kilometres()))
}

func (s *starter) start(plan launch.Plan) error {
	g, err := s.launcher.Start(s.ctx, plan)
	if err != nil {
		return err
	}
	if fault := s.play(g); fault != nil {
		g.Stop()
		return fmt.Errorf("%s: %w", plan.Track.Name, fault)
	}
	return nil
}

// play runs through what need not be seen of a game's start, and then puts it in place of any other game.
func (s *starter) play(g *launch.Game) *game.Fault {
	const startUpCycles, menuCycles = 2 * bbc.ClockRate, 30 * bbc.ClockRate
	a := s.app
	var best *replay.Recording
	if lap := a.archive.bestLap(g.Track); lap != nil {
		best = lap.Recording
	}
	player := realtime.New(g.Session, a.Speaker, g.Inputs, best)
	var fault *game.Fault
	if g.Practice || g.Autopilot || g.Tour {
		fault = player.Skip(menuCycles, true)
	} else if g.Session.Cycles() == 0 {
		fault = player.Skip(startUpCycles, false)
	}
	if fault != nil {
		return fault
	}

	if a.game != nil {
		a.game.Stop()
	} else {
		key := a.controls.Name
		a.notices.say(fmt.Sprintf("%s for help, %s for the other view, %s for the menu",
			key(settings.Help), key(settings.View), key(settings.Menu)))
	}
	s.chosen = g.Engine
	a.tracks.choose(g.Track)
	player.Mute(a.muted)
	a.game = newGameScreen(a, g, player)
	a.running.Store(player)
	a.show(a.game)
	return nil
}
