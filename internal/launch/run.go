package launch

import (
	"context"
	"fmt"
	"math"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
)

// These are the emulated seconds for which a run lasts, unless its goal or its recording gives a time.
const (
	DefaultRunSeconds   = 5
	UntilRunSeconds     = 600 // for a run to an address, which may never be reached
	AutopilotRunSeconds = 150 // enough for a flying lap of most tracks
)

// runSlice is how many cycles a run goes on between checks for cancellation.
const runSlice = bbc.ClockRate / 10

// RunGoal says where a run is to stop. A run also stops at any fault.
type RunGoal struct {
	// Until is a symbol or an address to stop before, or empty.
	Until string
	// Hits is the execution of Until to stop before, counting from 1.
	Hits int
	// Seconds is the most emulated time to run for, or 0 for the default.
	Seconds float64
}

// Run is a game or a bare machine that is ready to run to a goal, as fast as it can.
// Before calling [Run.Execute], the caller may attach anything that captures pictures, sound or inputs.
type Run struct {
	Machine *bbc.Machine
	// Game is nil for a bare machine.
	Game *Game

	runner runner
	goal   RunGoal
	end    uint64 // the cycle at which time runs out
	// awaitsWatchdog lets the run go past end while the game seems to be hanging.
	awaitsWatchdog bool
}

// runner is a game's session or a bare machine.
type runner interface {
	Run(until uint64) bool
	Step()
	SetBreakpoint(addr uint16, on bool)
	Fault() *game.Fault
}

// NewRun prepares to run the game as far as a goal.
func (g *Game) NewRun(goal RunGoal) (*Run, error) {
	r := &Run{Machine: g.Session.Machine, Game: g, runner: g.Session, goal: goal}
	lastInput := g.Ready
	if g.Recording != nil && len(g.Recording.Events) > 0 {
		events := g.Recording.Events
		lastInput = events[len(events)-1].Cycle
	}
	if err := r.setEnd(g.Engine.Symbols(), lastInput); err != nil {
		return nil, err
	}
	return r, nil
}

// setEnd sets the goal's breakpoint, and chooses the cycle at which time runs out.
// inputCycles is how long the keys will be busy. The default times are counted after that.
func (r *Run) setEnd(symbols game.Symbols, inputCycles uint64) error {
	if r.goal.Until != "" {
		addr, err := symbols.Resolve(r.goal.Until)
		if err != nil {
			return fmt.Errorf("--until: %w", err)
		}
		r.runner.SetBreakpoint(addr, true)
	}
	g := r.Game
	switch {
	case r.goal.Seconds > 0:
		r.end = r.Machine.Cycles() + uint64(math.Round(r.goal.Seconds*bbc.ClockRate))
	case g != nil && g.Recording != nil && g.Recording.End != 0:
		r.end = g.Recording.End
	case r.goal.Until != "":
		r.end = inputCycles + UntilRunSeconds*bbc.ClockRate
	case g != nil && g.Autopilot:
		r.end = inputCycles + AutopilotRunSeconds*bbc.ClockRate
		r.awaitsWatchdog = true
	default:
		r.end = inputCycles + DefaultRunSeconds*bbc.ClockRate
		r.awaitsWatchdog = g != nil
	}
	return nil
}

// StopReason is why a run ended: [StopTime], [StopUntil], or else the kind of its fault.
type StopReason string

// These are the reasons for which a run ends as it was asked to.
const (
	StopTime  StopReason = "time"
	StopUntil StopReason = "until"
)

// RunResult is how a run ended. The caller can read anything else from the run's machine.
type RunResult struct {
	Stop StopReason
	// Fault is what stopped the game, or nil.
	Fault *game.Fault
	// Loops counts the arrivals at the driving loop.
	Loops int
	// BestLap is the best lap's time as the game shows it, or empty if no lap has been timed.
	BestLap string
}

// Execute starts any recording or autopilot, and runs to the goal or a fault.
// It returns an error only if ctx ends first.
func (r *Run) Execute(ctx context.Context) (RunResult, error) {
	if r.Game != nil && r.Game.Inputs != nil {
		r.Game.Session.Inputs.Replay(r.Game.Inputs)
	}
	stop, err := r.runTo(ctx, r.end)
	for err == nil && stop == StopTime && r.awaitsWatchdog && r.Game.Session.Watchdog.Suspicious() {
		stop, err = r.runTo(ctx, r.Machine.Cycles()+runSlice)
	}
	if err != nil {
		return RunResult{}, err
	}
	result := RunResult{Stop: stop, Fault: r.runner.Fault()}
	if r.Game != nil {
		result.Loops = r.Game.Session.Loops()
		if best := r.Game.Session.Telemetry.BestLap(); best != 0 {
			result.BestLap = game.LapTime(best)
		}
	}
	return result, nil
}

// runTo runs to a cycle, to the breakpoint's last hit or to a fault, and returns which came first.
func (r *Run) runTo(ctx context.Context, end uint64) (StopReason, error) {
	hits := 0
	for r.Machine.Cycles() < end && r.runner.Fault() == nil {
		if err := ctx.Err(); err != nil {
			return "", err
		}
		finished := r.runner.Run(min(end, r.Machine.Cycles()+runSlice))
		if finished || r.runner.Fault() != nil {
			continue
		}
		hits++
		if hits == r.goal.Hits {
			return StopUntil, nil
		}
		r.runner.Step() // This gets past the breakpoint.
	}
	stop := StopTime
	if fault := r.runner.Fault(); fault != nil {
		stop = StopReason(fault.Kind)
	}
	return stop, nil
}
