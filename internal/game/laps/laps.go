// Package laps times a player's laps by the game's own clock, and makes a recording of each lap that beats
// the best.
//
// Start reading at [Timer.Loop]. When the car crosses the start line, the timer takes a snapshot of the
// session. During the lap it collects the inputs, and the time on reaching each segment (the splits). A
// best lap is that snapshot with those inputs and splits, so it can be replayed, and later laps can be
// compared with it as they are driven.
//
// Laps that are driven with any help have a best of their own, apart from plain laps.
//
// The timer looks at the car once in each driving loop, so a split is only as exact as that.
package laps

import (
	"time"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/trackfile"
)

const (
	// longestLap is the longest lap that the game times.
	longestLap = 10 * time.Minute
	// notStarted is the start time of a lap that has not begun.
	notStarted time.Duration = -1
)

// Time returns the time of a recorded lap. It returns 0 if the recording is nil or is not of a lap.
func Time(lap *replay.Recording) time.Duration {
	if lap == nil || len(lap.Splits) == 0 {
		return 0
	}
	return lap.Splits[len(lap.Splits)-1]
}

// Index returns the number of segments from the start of section 0 to a place.
func Index(track *trackfile.Track, at game.Place) int {
	index := at.Segment
	for i := range min(at.Section, track.SectionCount()) {
		index += int(track.Section(i).Length)
	}
	return index
}

// Timer times laps. Call [Timer.Loop] at the head of every driving loop, and [Timer.Input] with every input.
type Timer struct {
	// Best is the plain lap to beat, and AidedBest the lap to beat with aids. Either may be nil.
	Best, AidedBest *replay.Recording
	// Beaten is called with each new best lap of either kind.
	Beaten func(*replay.Recording)
	// Aids says that the driver is being helped now. The timer sees the engine's own assistance for itself.
	Aids bool
	// Gap is how far the lap under way is behind the best lap. It means nothing unless HasGap is set.
	Gap    time.Duration
	HasGap bool

	session *game.Session

	// What the last call to Loop saw.
	loops   int
	started time.Duration // the clock's reading at the start of the lap
	segment int           // the car's segment, counted from the start line

	// The lap under way. It is collected only while it is valid, and so could become the best.
	valid  bool
	aided  bool // the driver has been helped at some time in the lap
	start  game.Snapshot
	events []replay.Event
	splits []time.Duration
}

// New returns a timer for a session. best may be nil.
func New(s *game.Session, best *replay.Recording, beaten func(*replay.Recording)) *Timer {
	return &Timer{Best: best, Beaten: beaten, session: s, loops: -1}
}

// Discount stops the lap under way from becoming the best lap.
func (t *Timer) Discount() { t.valid = false }

// Aided reports whether the lap under way counts as aided. During a call to Beaten, that is the lap just ended.
func (t *Timer) Aided() bool { return t.aided || t.helped() }

// helped reports whether the driver is being helped now.
func (t *Timer) helped() bool { return t.Aids || t.session.Telemetry.Assisted() }

// Target returns the best lap of the kind that is under way, or nil.
func (t *Timer) Target() *replay.Recording {
	if t.Aided() {
		return t.AidedBest
	}
	return t.Best
}

// Input adds an input to the lap under way.
func (t *Timer) Input(e replay.Event) {
	// No lap has this many inputs. The limit stops them from piling up while the car is in the pits.
	const maxEvents = 200_000
	if len(t.events) >= maxEvents {
		t.valid = false
	}
	if t.valid {
		t.events = append(t.events, e)
	}
}

// Loop looks at the car. It finishes and starts laps, takes splits, and updates the gap.
func (t *Timer) Loop() {
	s := t.session
	started, begun := s.Telemetry.LapStart()
	// If the last call was not in the previous loop, the session has jumped, and the car has crossed no line.
	continuous := t.loops == s.Loops()-1
	switch {
	case !begun:
		started = notStarted
		t.valid = false
		t.aided = false
	case continuous && started != t.started:
		if t.valid && started > t.started {
			t.finishLap(started - t.started)
		}
		t.startLap()
	}
	t.aided = t.Aided()
	t.started = started
	t.loops = s.Loops()

	elapsed := s.Telemetry.Clock() - started
	if elapsed < 0 || elapsed >= longestLap {
		t.valid = false
	}
	segment := t.segmentsFromLine()
	if t.valid {
		t.takeSplits(segment, elapsed)
	}
	best := t.Target()
	t.HasGap = begun && elapsed >= 0 && best != nil && segment+1 < len(best.Splits)
	if t.HasGap {
		t.updateGap(best, segment, elapsed)
	}
	t.segment = segment
}

// lapLength returns the number of segments in a lap. It is at least 1, even for a damaged track.
func (t *Timer) lapLength() int { return max(t.session.Track.Segments(), 1) }

// segmentsFromLine returns the number of segments from the start line to the car.
func (t *Timer) segmentsFromLine() int {
	track := t.session.Track
	index := Index(track, t.session.Telemetry.Car().Place)
	return (index - track.StartSegment() + t.lapLength()) % t.lapLength()
}

// takeSplits notes the time for each segment that the car has newly reached.
func (t *Timer) takeSplits(segment int, elapsed time.Duration) {
	// A car that seems to have leapt half a lap has really reversed over the start line.
	if segment-len(t.splits) >= t.lapLength()/2 {
		return
	}
	for len(t.splits) <= segment {
		t.splits = append(t.splits, elapsed)
	}
}

// updateGap compares the lap under way with the best lap.
func (t *Timer) updateGap(best *replay.Recording, segment int, elapsed time.Duration) {
	if segment != t.segment {
		t.Gap = elapsed - best.Splits[segment]
		return
	}
	// The car can reach the next segment no sooner than now, so the gap grows even while it stands still.
	t.Gap = max(t.Gap, elapsed-best.Splits[segment+1])
}

func (t *Timer) startLap() {
	t.session.Save(&t.start)
	t.valid = true
	t.aided = false
	t.events = t.events[:0]
	t.splits = t.splits[:0]
}

// finishLap makes the lap just driven the best lap, if it is faster and went all the way round.
func (t *Timer) finishLap(lapTime time.Duration) {
	// The last few segments may lack splits, but the car passes fewer than this many in one loop.
	const maxMissingSplits = 8
	faster := t.Target() == nil || lapTime < Time(t.Target())
	complete := len(t.splits) >= t.lapLength()-maxMissingSplits
	if !faster || !complete {
		return
	}
	for len(t.splits) <= t.lapLength() {
		t.splits = append(t.splits, lapTime)
	}
	lap := t.session.Recording(&t.start)
	lap.Events = t.events
	lap.Splits = t.splits
	lap.End = t.session.Cycles()
	if t.Aided() {
		t.AidedBest = lap
	} else {
		t.Best = lap
	}
	// The recording now owns these slices, so the next lap must not reuse them.
	t.events, t.splits = nil, nil
	t.Beaten(lap)
}
