package console

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/revs-emu/revs/internal/debug"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/launch"
)

// origin is what a console needs to launch its game again.
type origin struct {
	ctx      context.Context // the life of the console, and so of any autopilot
	launcher *launch.Launcher
	request  Request
	stopGame func()
}

// opening runs a new game to the point at which the user's breakpoints take effect.
type opening func(d *debug.Debugger, g *launch.Game) (debug.Stop, error)

// Restart reads or builds the track again, reads the files of symbols again, and runs a new game to the
// first stop, as [Open] does. It is for the caller to report that stop. The console keeps its Debugger,
// and that keeps its breakpoints; see [debug.Debugger.Adopt]. After an error, nothing has changed.
func (c *Console) Restart(ctx context.Context) (debug.Stop, error) {
	return c.restart(ctx, func(d *debug.Debugger, g *launch.Game) (debug.Stop, error) {
		return runToFirstStop(ctx, d, g, c.origin.request.Until)
	})
}

func (c *Console) restart(ctx context.Context, open opening) (debug.Stop, error) {
	if c.origin == nil {
		return debug.Stop{}, errors.New("this game was not launched from a track, so it cannot start again")
	}
	failed := func(err error) (debug.Stop, error) {
		return debug.Stop{}, fmt.Errorf("the game has not started again, and is as it was:\n%w", err)
	}
	g, err := c.launchAgain()
	if err != nil {
		return failed(err)
	}
	fresh := newDebugger(g)
	stop, err := c.prepare(fresh, g, open)
	if err := errors.Join(err, ctx.Err()); err != nil {
		g.Stop()
		return failed(err)
	}
	c.origin.stopGame()
	c.origin.stopGame = g.Stop
	for _, change := range c.Debugger.Adopt(fresh) {
		c.println(change)
	}
	if c.hasLoadedCode {
		c.note(`the new game lacks the code that "load" put in memory.`)
	}
	c.hasLoadedCode = false
	c.listed = nil
	return stop, nil
}

// launchAgain launches a new game. It prints the launcher's warnings where the user is now looking.
func (c *Console) launchAgain() (*launch.Game, error) {
	var mu sync.Mutex // An autopilot may give a warning from its own goroutine.
	warn := func(warnings ...string) {
		for _, warning := range warnings {
			c.println("Warning: " + warning)
		}
	}
	launcher := *c.origin.launcher
	launcher.Note = nil // The notes were shown at the first launch.
	launcher.Warn = func(warnings ...string) {
		mu.Lock()
		defer mu.Unlock()
		warn(warnings...)
	}
	g, err := launcher.Launch(c.origin.ctx, c.origin.request.Game)
	mu.Lock()
	defer mu.Unlock()
	warn = c.origin.launcher.Warn
	return g, err
}

// prepare loads the user's files of symbols into a new debugger, and runs its opening.
func (c *Console) prepare(fresh *debug.Debugger, g *launch.Game, open opening) (debug.Stop, error) {
	for _, path := range c.symbolFiles {
		loaded, err := loadFile(fresh, path)
		if err != nil {
			return debug.Stop{}, err
		}
		printMessages(c, loaded)
		warnIfStale(c, loaded)
	}
	return open(fresh, g)
}

// rememberSymbols puts a file last among those that a restart reads.
func (c *Console) rememberSymbols(path string) {
	c.symbolFiles = slices.DeleteFunc(c.symbolFiles, func(other string) bool { return other == path })
	c.symbolFiles = append(c.symbolFiles, path)
}

// runToBreakpoints returns an opening that goes as far as the hook. It ends sooner at the place of the
// first stop, or at a breakpoint in the code with which the engine starts.
func (c *Console) runToBreakpoints(ctx context.Context) opening {
	return func(d *debug.Debugger, _ *launch.Game) (debug.Stop, error) {
		var places []debug.Place
		if until := c.origin.request.Until; until != "" {
			place, err := d.Eval.Locate(until)
			if err != nil {
				return debug.Stop{}, fmt.Errorf("--until: %w", err)
			}
			places = append(places, place)
		}
		for _, b := range c.Debugger.Breakpoints.All() {
			if !b.Disabled && !b.IsWatchpoint() && b.Last < game.Running {
				places = append(places, b.Place)
			}
		}
		return d.RunToHookOr(ctx, places...), nil
	}
}

func start(c *Console, in call) error {
	if in.args != "" {
		return errUsage
	}
	stop, err := c.Restart(in.ctx)
	if err != nil {
		return err
	}
	c.Report(stop)
	return nil
}

// rerun starts again and runs to a breakpoint. If there is none to run to, it is the same as start. So it is
// with a window too, which takes up the new game only between commands.
func rerun(c *Console, in call) error {
	d := c.Debugger
	if in.args != "" {
		return errUsage
	}
	canStop := func(b *debug.Breakpoint) bool { return !b.Disabled || b.Lost != nil }
	if d.Pace != nil || !slices.ContainsFunc(d.Breakpoints.All(), canStop) {
		if err := start(c, in); err != nil {
			return err
		}
		c.println(`The game has started again; "continue" runs it.`)
		return nil
	}
	stop, err := c.restart(in.ctx, c.runToBreakpoints(in.ctx))
	if err != nil {
		return err
	}
	if stop.Reason == debug.Done {
		stop = d.HitHere()
	}
	isEnabled := func(b *debug.Breakpoint) bool { return !b.Disabled }
	if stop.Reason == debug.Done && slices.ContainsFunc(d.Breakpoints.All(), isEnabled) {
		stop = d.Continue(in.ctx)
	}
	c.Report(stop)
	return nil
}
