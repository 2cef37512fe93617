package launch

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/autopilot"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Game is a session that has been switched on, or taken to a saved state, and has not yet run.
type Game struct {
	Plan
	Session *game.Session
	// Inputs is what the recording or the autopilot does, or nil. The caller feeds it to the session.
	Inputs replay.Source
	// Recorded says that every input is being written down, so time may not go back.
	Recorded bool
	// Ready is the cycle on which Inputs have reached the plan's Race or At, or 0 if it has neither. The caller
	// runs the session unseen as far as that. Every key is then up, and the game is reading the keyboard.
	Ready uint64
	// Granted is the race that was obtained, which may fall short of the plan's.
	Granted Race
	// Shortfall is a sentence for the player if the plan's Race or At could not be reached, or else empty.
	Shortfall string

	stop context.CancelFunc
}

// Launch plans a game and starts it. It warns of any shortfall.
func (l *Launcher) Launch(ctx context.Context, r Request) (*Game, error) {
	plan, err := l.Plan(r)
	if err != nil {
		return nil, err
	}
	l.NoteScout(plan.Choice)
	g, err := l.Start(ctx, plan)
	if err == nil && g.Shortfall != "" {
		l.Warn(g.Shortfall)
	}
	return g, err
}

// Start switches a machine on. Any autopilot runs until ctx ends or the game is stopped.
//
// For a plan with a Race or an At, Start searches for the inputs, which takes a second or two. It does not
// touch the library, so it may be called from any goroutine.
func (l *Launcher) Start(ctx context.Context, plan Plan) (*Game, error) {
	config := plan.Config()
	if plan.From != nil && plan.Engine.Name != game.Scout {
		moved, err := startingFrom(config.Track, *plan.From)
		if err != nil {
			return nil, err
		}
		config.Track = moved
	}
	session, err := game.Start(config)
	if err != nil {
		return nil, err
	}
	g := &Game{Plan: plan, Session: session}
	switch {
	case plan.Race != nil || plan.At != nil:
		err = l.startOpening(ctx, g)
	case plan.Autopilot:
		err = l.startAutopilot(ctx, g)
	case plan.Tour:
		g.Inputs, err = autopilot.Tour(plan.Config())
	case plan.Recording != nil:
		err = l.startReplay(g)
	case plan.Practice:
		session.Menus.Practice()
	case plan.Compete:
		session.Menus.Compete()
	}
	if err != nil {
		g.Stop()
		return nil, err
	}
	return g, nil
}

func (l *Launcher) startAutopilot(ctx context.Context, g *Game) error {
	ctx, g.stop = context.WithCancel(ctx)
	inputs, err := autopilot.Drive(ctx, g.Config(), l.warnGaveUp)
	if fault, ok := errors.AsType[*game.Fault](err); ok {
		return g.Explain(fault)
	}
	if err != nil {
		return fmt.Errorf("--autopilot: %w", err)
	}
	g.Inputs = inputs
	return nil
}

func (l *Launcher) warnGaveUp(mishap *autopilot.Mishap, at game.Place) {
	l.Warn(fmt.Sprintf("the autopilot has given up at %v: %v", at, mishap))
}

func (l *Launcher) startReplay(g *Game) error {
	r := g.Recording
	if len(r.Events) > 0 {
		g.Inputs = r.Source()
	}
	// A state holds all of memory, so it brings its own engine and operating system.
	if r.State != nil {
		if err := g.Session.Resume(r.Recording); err != nil {
			return fmt.Errorf("%s: %w", r.Name, err)
		}
		return nil
	}
	if g.Practice || r.Practice {
		g.Session.Menus.Practice()
	}
	now := g.Session.Setup()
	changes := r.MachineChanges(now)
	if !r.Track.Fits(now.Track) {
		changes = append(changes, fmt.Sprintf("was made on the track %v, and this is %v", r.Track, now.Track))
	}
	for _, change := range changes {
		l.Warn(r.Name + " " + change + ", so it may go differently")
	}
	return nil
}

// Stop ends the game's autopilot, if it has one.
func (g *Game) Stop() {
	if g.stop != nil {
		g.stop()
	}
}

// Record writes every input from now on as a recording. Call finish when the game is over.
func (g *Game) Record(out io.Writer) (finish func() error) {
	s := g.Session
	writer := replay.NewWriter(out, s.Setup())
	s.Inputs.OnInput = writer.Add
	g.Recorded = true
	return func() error {
		if s.Fault() != nil {
			// A replay must go far enough to come to the faulty instruction.
			return writer.End(s.Cycles() + 1)
		}
		return writer.End(s.Cycles())
	}
}
