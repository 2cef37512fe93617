package play

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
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
	chosen   *game.Engine // that of the last game, or nil for the one that the settings name
	// cancel abandons the game that is being made ready, if there is one.
	cancel  context.CancelFunc
	greeted bool // the first game has been shown
}

func newStarter(ctx context.Context, a *App) *starter {
	warn := func(warnings ...string) {
		for _, warning := range warnings {
			a.Post(func() { a.Complain(errors.New(warning)) })
		}
	}
	return &starter{app: a, ctx: ctx, launcher: &launch.Launcher{Library: a.Library, Warn: warn}, cancel: func() {}}
}

// engine returns the engine in which the next game will be played.
func (s *starter) engine() *game.Engine {
	if s.chosen != nil {
		return s.chosen
	}
	for _, installed := range s.app.Library.Engines {
		if installed.Name == s.app.Settings.Game.Engine {
			return installed.Engine
		}
	}
	return s.launcher.BestEngine()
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

// watchBestLap plays the best lap with the aids as they are, or else that of the other kind.
func (s *starter) watchBestLap(t library.Track) error {
	for _, kind := range []lapKind{s.app.lapKind(), plainLap, aidedLap} {
		if lap := s.app.archive.bestLap(t, kind); lap != nil {
			return s.replay(t, lap)
		}
	}
	return refusal("You have no timed lap of " + t.Name + " yet.")
}

// race goes to the grid of a quick race. That takes a moment, in which the player may turn back.
func (s *starter) race(t library.Track, race launch.Race) {
	a := s.app
	back := a.comingBack()
	a.show(&waitingScreen{app: a, title: t.Name, back: func() {
		s.cancel()
		back()
	}})
	s.startSlowly(launch.Plan{Choice: s.choice(t), Race: &race}, func(err error) {
		if err != nil {
			back()
			a.Complain(err)
		}
	})
}

// replay plays a recording, or goes on from a saved state, in the engine that it was made with.
func (s *starter) replay(t library.Track, r *launch.Recording) error {
	if err := s.start(s.launcher.ReplayPlan(s.choice(t), r)); err != nil {
		return err
	}
	if r.Splits != nil {
		s.app.game.endsAt = r.End
	}
	return nil
}

// rebuilt plays a track that has been built again, or shows why it could not be built. In practice the car
// is put back where it was, with its motor running. A quick race starts again.
func (s *starter) rebuilt(t library.Track, err error) {
	notices := s.app.notices
	report := func(err error) {
		if err != nil {
			notices.buildError = err.Error() + "\nThis is still the last good track."
			notices.set("", false)
			s.app.Warn(err.Error())
			return
		}
		notices.buildError = ""
		words := fmt.Sprintf("Rebuilt %s: %.2f km. %s", t.Name, t.Kilometres(), s.app.game.Shortfall)
		notices.say(strings.TrimSpace(words))
		if t.Source != nil && len(t.Source.Warnings) > 0 {
			notices.set("Rebuilt, with a warning. "+forPlayers(t.Source.Warnings[0]), true)
			s.app.Warn(t.Source.Warnings...)
		}
	}
	g := s.app.game
	switch {
	case err != nil:
		report(err)
	case g != nil && g.Race != nil:
		s.startSlowly(launch.Plan{Choice: s.choice(t), Race: g.Race}, report)
	case g == nil || !g.status.OnTrack:
		report(s.practise(t))
	default:
		lap := float64(t.Segments()-1) * game.SegmentMetres
		metres := min(game.MetresFromLine(g.Session.Track, g.status.Car.Place), lap)
		s.startSlowly(launch.Plan{Choice: s.choice(t), Practice: true, At: &metres}, report)
	}
}

// start starts a game that is ready in a moment.
func (s *starter) start(plan launch.Plan) error {
	var best [lapKinds]*replay.Recording
	if plan.From == nil {
		best = s.bestLaps(plan.Track)
	}
	g, player, err := s.prepare(s.ctx, plan, best)
	if err == nil {
		s.show(g, player)
	}
	return err
}

// startSlowly makes a game ready in the background. Unless another game comes first, it then shows it and
// calls done, or calls done with an error.
func (s *starter) startSlowly(plan launch.Plan, done func(error)) {
	s.cancel()
	ctx, cancel := context.WithCancel(s.ctx)
	s.cancel = cancel
	plan.Pause = shareThread()
	best := s.bestLaps(plan.Track)
	go func() {
		g, player, err := s.prepare(ctx, plan, best)
		s.app.Post(func() {
			if ctx.Err() != nil {
				return
			}
			if err == nil {
				s.show(g, player) // This ends ctx, which a game with no autopilot no longer needs.
			}
			done(err)
		})
	}()
}

// shareThread returns a function for long work to call often, or nil if it need call none. A browser has one
// thread, which the work must share with the window.
func shareThread() func() {
	if runtime.GOOS != "js" {
		return nil
	}
	const turn = 30 * time.Millisecond
	since := time.Now()
	return func() {
		if time.Since(since) > turn {
			time.Sleep(time.Millisecond)
			since = time.Now()
		}
	}
}

// bestLaps returns the laps to beat on a track. Either may be nil.
func (s *starter) bestLaps(t library.Track) (best [lapKinds]*replay.Recording) {
	for kind := range best {
		if lap := s.app.archive.bestLap(t, lapKind(kind)); lap != nil {
			best[kind] = lap.Recording
		}
	}
	return best
}

// prepare starts a game, and runs it until it is fit to be seen. Any goroutine may call it.
func (s *starter) prepare(
	ctx context.Context, plan launch.Plan, best [lapKinds]*replay.Recording,
) (*launch.Game, *realtime.Player, error) {
	g, err := s.launcher.Start(ctx, plan)
	if err != nil {
		return nil, nil, err
	}
	player, fault := s.runUnseen(g, best)
	if fault != nil {
		g.Stop()
		return nil, nil, fmt.Errorf("%s: %w", plan.Track.Name, fault)
	}
	return g, player, nil
}

// runUnseen gives a game to a player, and runs through what need not be seen of its start.
func (s *starter) runUnseen(g *launch.Game, best [lapKinds]*replay.Recording) (*realtime.Player, *game.Fault) {
	const startUpCycles, menuCycles = 2 * bbc.ClockRate, 30 * bbc.ClockRate
	player := realtime.New(g.Session, s.app.Speaker, g.Inputs, best[plainLap])
	player.SetAidedBest(best[aidedLap])
	var fault *game.Fault
	switch {
	case g.Ready != 0:
		g.Session.Pause = g.Pause
		fault = player.SkipTo(g.Ready)
		g.Session.Pause = nil
	case g.Practice || g.Autopilot || g.Tour:
		fault = player.Skip(menuCycles, true)
	case g.Session.Cycles() == 0:
		fault = player.Skip(startUpCycles, false)
	}
	return player, fault
}

// play shows a game that something else has started, unless it fails at once.
func (s *starter) play(g *launch.Game) *game.Fault {
	player, fault := s.runUnseen(g, s.bestLaps(g.Track))
	if fault == nil {
		s.show(g, player)
	}
	return fault
}

// show puts a game in place of any other.
func (s *starter) show(g *launch.Game, player *realtime.Player) {
	a := s.app
	s.cancel()
	if a.game != nil {
		a.game.Stop()
	}
	s.chosen = g.Engine
	if g.Engine.Name == game.Scout { // A recording may have needed an earlier build.
		s.chosen = game.ScoutEngine()
	}
	if g.From == nil {
		a.tracks.choose(g.Track)
	}
	a.game = newGameScreen(a, g, player)
	a.applySettings()
	a.running.Store(player)
	a.show(a.game)
	if g.Shortfall != "" {
		a.notices.say(g.Shortfall)
	} else if !s.greeted && !a.controls.Touch && !a.game.status.InMenus {
		s.greeted = true
		a.notices.say(greeting(a))
	}
}

// greeting returns what is said when the first game starts.
func greeting(a *App) string {
	key := a.controls.Name
	if warning := unboundWarning(a.Settings); warning != "" {
		return warning
	}
	if !a.Settings.Aids.Asked && a.aids() == aids.None && a.game.Engine.Name != game.Scout {
		return "New to Revs? Press " + key(settings.Menu) + " and choose Settings, for driving aids."
	}
	return fmt.Sprintf("%s for help, %s to rewind, %s for the menu.",
		key(settings.Help), key(settings.Rewind), key(settings.Menu))
}
