// Package realtime runs a session in real time for a person. It knows nothing of
// any window system.
//
// The machine has a goroutine of its own and follows the host's clock, so its
// speed does not depend on the display's refresh rate, and a slow or blocked
// display does not starve the sound.
package realtime

import (
	"bytes"
	"sync"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/history"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
)

// Slice is how often the machine should be brought up to the host's time.
const Slice = 4 * time.Millisecond

// Speaker plays mono samples at the machine's rate.
type Speaker interface {
	Play(samples []int16)
	// Queued is the number of samples not yet given to the device.
	Queued() int
	// Working says whether there is a device to play them.
	Working() bool
}

// Player is a session running in real time. Its methods are safe to call from
// any goroutine.
type Player struct {
	mu      sync.Mutex
	session *game.Session
	history *history.History // nil for a guest
	speaker Speaker
	input   func(replay.Input)
	muted   bool

	motion  Motion
	pacer   pacer
	target  uint64
	rewound time.Duration // for how long
	shown   uint64        // the last moment that rewinding has shown

	byHand    bool // the player has touched the controls
	inherited bool // a saved state or a recording may have left keys down
	presses   []press
	stick     stick
	lastTyped rune
	repeats   int

	timer  *laps.Timer
	beaten *replay.Recording
	field  picture.Still
	fresh  bool
}

// New takes over a session. Any inputs come first, and best is the lap to beat; either may be nil.
func New(session *game.Session, speaker Speaker, inputs replay.Source, best *replay.Recording) *Player {
	p := &Player{session: session, speaker: speaker, target: session.Cycles()}
	p.timer = laps.New(session, best, func(lap *replay.Recording) { p.beaten = lap })
	record := session.Inputs.OnInput
	session.Inputs.OnInput = func(e replay.Event) {
		if p.timer.Input(e); record != nil {
			record(e)
		}
	}
	p.history = history.New(session, inputs)
	p.input = func(in replay.Input) { p.byHand = true; p.history.Input(in) }
	if session.Engine.Name != game.Scout {
		session.OnLoop = func() {
			if p.timer.Loop(); p.motion != Normal || p.history.Replaying() {
				p.timer.Discount()
			}
		}
	}
	p.inherited = session.Cycles() > 0 || inputs != nil
	p.connect()
	return p
}

func (p *Player) connect() {
	p.session.Machine.OnField(p.Show)
	p.session.Machine.OnSound(func(samples []int16) {
		if p.audible() {
			feed(p.speaker, samples)
		}
	})
}

func (p *Player) audible() bool { return p.motion == Normal && !p.muted && p.speaker.Working() }

// Mute turns the sound off or on.
func (p *Player) Mute(muted bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.muted = muted
}

// Advance brings the machine up to a time.
func (p *Player) Advance(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch p.motion {
	case Normal:
		p.catchUp(now, p.run)
	case Fast:
		// A host that cannot go so fast must still have time for its window.
		const longest = 20 * time.Millisecond
		p.target += uint64(min(p.pacer.elapsed(now), longest).Seconds() * fastSpeed * bbc.ClockRate)
		p.run(p.target)
		p.releaseKeys()
	case Rewinding:
		p.rewind(p.pacer.elapsed(now))
	case Paused:
		p.pacer.elapsed(now)
	}
}

func (p *Player) run(until uint64) bool {
	for p.session.Cycles() < until && p.session.Fault() == nil {
		p.history.Run(until)
	}
	return p.session.Fault() == nil
}

func (p *Player) catchUp(now time.Time, run func(until uint64) bool) bool {
	queued := soundTarget
	if p.audible() {
		queued = p.speaker.Queued()
	}
	p.target += p.pacer.due(now, queued)
	running := run(p.target)
	p.releaseKeys()
	return running
}

// Status is what a window needs to know of the game.
type Status struct {
	Cycles uint64
	Fault  *game.Fault
	// InMenus says that keys should be typed by character, not held by position.
	InMenus  bool
	Question game.Question
	// Busy says that a recording, the autopilot or the session itself has the controls.
	Busy bool

	// The rest is for a car on the track.
	OnTrack, OnTheGrid bool
	Car                game.Car
	Rivals             []game.Rival
	Best, Gap          time.Duration
	HasGap             bool
}

// Status gives the game's status.
func (p *Player) Status() Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.session
	status := Status{Cycles: s.Cycles(), Fault: s.Fault(), InMenus: s.Machine.Teletext(), Busy: p.history != nil && p.history.Replaying()}
	if status.InMenus {
		status.Question, status.Busy = s.Menus.Question(), status.Busy || s.Menus.Busy()
	} else if status.OnTrack = s.Loops() > 0 && s.Engine.Name != game.Scout; status.OnTrack {
		status.Car, status.Rivals, status.OnTheGrid = s.Telemetry.Car(), s.Telemetry.Rivals(), s.Telemetry.OnTheGrid()
	}
	if t := p.timer; t != nil {
		status.Best, status.Gap, status.HasGap = laps.Time(t.Best), t.Gap, t.HasGap
	}
	return status
}

// TakeBestLap gives a lap that has beaten the best since it was last called, or nil.
func (p *Player) TakeBestLap() (lap *replay.Recording) {
	p.mu.Lock()
	defer p.mu.Unlock()
	lap, p.beaten = p.beaten, nil
	return lap
}

// TakeField swaps still for the latest field, if that is new and looks different.
func (p *Player) TakeField(still *picture.Still) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	changed := p.fresh && (still.Rect != p.field.Rect || !bytes.Equal(still.Pix, p.field.Pix))
	if p.fresh = false; changed {
		*still, p.field = p.field, *still
	}
	return changed
}
