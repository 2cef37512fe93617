package motion

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/scene"
)

// Ghost is one lap, to be shown beside the player's. It does not change once it is made.
type Ghost struct {
	// Time is how long the lap took, by the game's clock.
	Time time.Duration
	// samples go from the start line round to it again. first is the index of the one on the line.
	samples []sample
	first   int
}

// at finds the ghost's car at some loops from the start line, and reports whether it is on its lap then.
func (g *Ghost) at(w *scene.World, lapLoop int, progress float64, car *scene.Car) bool {
	i := g.first + lapLoop
	if lapLoop < 0 || i >= len(g.samples) {
		return false
	}
	b := blendAt(g.samples, i, progress)
	*car, _ = driverAt(w, &b, false)
	return true
}

// LastLap returns the latest lap that the session has driven from line to line, or nil if there is none.
func (f *Follower) LastLap() *Ghost {
	onLine := func(i int) bool { return f.samples[i].lapLoop == 0 }
	end := len(f.samples) - 1
	for end >= 0 && !onLine(end) {
		end--
	}
	for start := end - 1; start >= 0 && !f.samples[start+1].cut; start-- {
		if onLine(start) {
			from := max(start-1, 0)
			lap := f.samples[end].LapStart - f.samples[start].LapStart
			return &Ghost{Time: lap, samples: slices.Clone(f.samples[from : end+1]), first: start - from}
		}
	}
	return nil
}

// longestGhostRecording is the most of a recording that is searched for a lap, in emulated minutes.
const longestGhostRecording = 30

// TraceGhost replays a recording in a session that has just been started for it, and returns its fastest
// lap. It calls pause, if that is not nil, after each short stretch, so that a caller can share the processor.
func TraceGhost(ctx context.Context, s *game.Session, r *replay.Recording, pause func()) (*Ghost, error) {
	const stretch = bbc.ClockRate / 10
	end := r.End
	if end == 0 && len(r.Events) > 0 {
		end = r.Events[len(r.Events)-1].Cycle
	}
	if end > s.Cycles()+longestGhostRecording*60*bbc.ClockRate {
		return nil, fmt.Errorf("it is over %d minutes long, which is too long to search for a lap",
			longestGhostRecording)
	}
	var fastest *Ghost
	f := Follow(s)
	if s.Telemetry.OnTrack() && r.Splits != nil {
		f.add(s.Telemetry.Frame()) // A best lap's state was saved at the head of its first loop.
	}
	follow := s.OnLoop
	s.OnLoop = func() {
		follow()
		if f.last().lapLoop != 0 {
			return
		}
		if lap := f.LastLap(); lap != nil && (fastest == nil || lap.Time < fastest.Time) {
			fastest = lap
		}
	}
	s.Inputs.Replay(r.Source())
	// A best lap ends on the very cycle of its last loop's head, and that frame is needed too.
	for s.Cycles() <= end && s.Run(min(end+1, s.Cycles()+stretch)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if pause != nil {
			pause()
		}
	}
	if fastest == nil {
		return nil, errors.New("it has no whole lap, from the start line round to it again")
	}
	return fastest, nil
}
