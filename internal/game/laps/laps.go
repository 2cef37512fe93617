// Package laps follows a player round a track, by the game's own clock, and makes a
// recording of each lap that beats the best.
package laps

import (
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/trackfile"
)

// longest is the longest lap that the game times.
const longest = 10 * time.Minute

// Time gives a recorded lap's, or 0 if it is not one.
func Time(lap *replay.Recording) time.Duration {
	if lap == nil || len(lap.Splits) == 0 {
		return 0
	}
	return lap.Splits[len(lap.Splits)-1]
}

// Index counts the segments from the start of section 0 to a place.
func Index(track *trackfile.Track, at game.Place) int {
	index := at.Segment
	for i := range min(at.Section, track.SectionCount()) {
		index += int(track.Section(i).Length)
	}
	return index
}

// Timer times laps. Call [Timer.Loop] at the head of every driving loop, and [Timer.Input] with every input.
type Timer struct {
	// Best is the lap to beat, or nil.
	Best *replay.Recording
	// Beaten is called with each lap that does.
	Beaten func(*replay.Recording)
	// Gap is how far behind the best this lap is, if HasGap.
	Gap    time.Duration
	HasGap bool

	s       *game.Session
	loops   int // as of the last call
	started time.Duration
	gone    int // segments from the start line
	// The lap so far, if it is to count.
	counts bool
	start  game.Snapshot
	events []replay.Event
	splits []time.Duration
}

// New gives a session's timer.
func New(s *game.Session, best *replay.Recording, beaten func(*replay.Recording)) *Timer {
	return &Timer{s: s, loops: -1, Best: best, Beaten: beaten}
}

// Discount stops the lap that is under way from counting.
func (t *Timer) Discount() { t.counts = false }

// Input notes an input.
func (t *Timer) Input(e replay.Event) {
	const most = 200_000 // more than a lap can have, so the car is in the pits
	if t.counts = t.counts && len(t.events) < most; t.counts {
		t.events = append(t.events, e)
	}
}

// Loop looks at the car.
func (t *Timer) Loop() {
	const never = -1
	track := t.s.Track
	lap := max(track.Segments(), 1)
	started, begun := t.s.Telemetry.LapStart()
	if !begun {
		started, t.counts = never, false
	} else if t.loops == t.s.Loops()-1 && started != t.started {
		if t.counts && started > t.started {
			t.finish(started-t.started, lap)
		}
		t.s.Save(&t.start)
		t.counts, t.events, t.splits = true, t.events[:0], t.splits[:0]
	}
	t.started, t.loops = started, t.s.Loops()

	elapsed := t.s.Telemetry.Clock() - started
	gone := (Index(track, t.s.Telemetry.Car().Place) - track.StartSegment() + lap) % lap
	t.counts = t.counts && elapsed >= 0 && elapsed < longest
	// Reversing over the line is not being nearly home.
	for t.counts && len(t.splits) <= gone && gone-len(t.splits) < lap/2 {
		t.splits = append(t.splits, elapsed)
	}
	if t.HasGap = begun && elapsed >= 0 && t.Best != nil && gone+1 < len(t.Best.Splits); t.HasGap && gone != t.gone {
		t.Gap = elapsed - t.Best.Splits[gone]
	} else if t.HasGap { // it can reach the next segment no sooner than now
		t.Gap = max(t.Gap, elapsed-t.Best.Splits[gone+1])
	}
	t.gone = gone
}

func (t *Timer) finish(took time.Duration, lap int) {
	const skipped = 8 // the most segments that the car passes between two looks, and more
	if t.Best != nil && took >= Time(t.Best) || len(t.splits) < lap-skipped {
		return
	}
	for len(t.splits) <= lap {
		t.splits = append(t.splits, took)
	}
	t.Best = t.s.Recording(&t.start)
	t.Best.Events, t.Best.Splits, t.Best.End = t.events, t.splits, t.s.Cycles()
	t.events, t.splits = nil, nil
	t.Beaten(t.Best)
}
