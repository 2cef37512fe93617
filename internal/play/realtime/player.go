package realtime

import (
	"errors"
	"sync"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/base/picture"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/history"
	"github.com/revs-emu/revs/internal/game/laps"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/scene/motion"
)

// Slice is how often the machine should be brought up to the host's time.
const Slice = 4 * time.Millisecond

// Speaker plays mono samples at the machine's rate.
type Speaker interface {
	Play(samples []int16)
	// Queued returns the number of samples that have not yet been given to the device.
	Queued() int
	// Working reports whether there is a device to play them.
	Working() bool
}

// Player is a session that is running in real time. Its methods are safe to call from any goroutine.
type Player struct {
	mu      sync.Mutex
	session *game.Session
	history *history.History // nil for a guest
	speaker Speaker
	muted   bool

	clock
	driver

	assistant *aids.Assistant // nil for a guest
	crashes   crashLog

	timer *laps.Timer // nil for a guest
	// These are best laps that have yet to be taken.
	beaten, aidedBeaten *replay.Recording

	follower *motion.Follower // nil for a guest
	field    picture.Still
	fresh    bool // the field has yet to be taken
}

// New takes over a session. inputs has the controls until it ends, and best is the lap to beat. Either may
// be nil.
func New(session *game.Session, speaker Speaker, inputs replay.Source, best *replay.Recording) *Player {
	p := &Player{session: session, speaker: speaker}
	p.target = session.Cycles()
	p.timer = laps.New(session, best, p.keepBestLap)
	record := session.Inputs.OnInput
	session.Inputs.OnInput = func(e replay.Event) {
		p.timer.Input(e)
		if record != nil {
			record(e)
		}
	}
	p.startHistory(inputs)
	p.input = func(in replay.Input) {
		p.byHand = true
		p.history.Input(in)
	}
	p.assistant = aids.New(session, p.assistantInput)
	p.crashes.count = session.Telemetry.Car().Crashes
	if session.Engine.Name != game.Scout {
		session.OnLoop = p.noteLoop
	}
	p.follower = motion.Follow(session)
	p.inherited = session.Cycles() > 0 || inputs != nil
	p.connect()
	return p
}

// noteLoop is called in each driving loop. A lap counts only if the player drives it at its true speed.
func (p *Player) noteLoop() {
	p.crashes.noteLoop(p.session)
	p.timer.Loop()
	if p.motion != Normal || p.watching() {
		p.timer.Discount()
	}
}

// keepBestLap keeps a new best lap until it is taken.
func (p *Player) keepBestLap(lap *replay.Recording) {
	if p.timer.Aided() {
		p.aidedBeaten = lap
	} else {
		p.beaten = lap
	}
}

// connect has the machine make its picture and sound.
func (p *Player) connect() {
	p.session.Machine.OnField(p.Show)
	p.session.Machine.OnSound(func(samples []int16) {
		if p.audible() {
			feed(p.speaker, samples)
		}
	})
}

// disconnect stops it, which makes it much faster.
func (p *Player) disconnect() {
	p.session.Machine.OnField(nil)
	p.session.Machine.OnSound(nil)
}

func (p *Player) audible() bool {
	return p.motion == Normal && p.slowness == 0 && !p.seeking && !p.muted && p.speaker.Working()
}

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
	p.rate = 0
	switch {
	case p.seeking:
		p.pacer.elapsed(now)
		p.seek()
	case (p.motion == Normal || p.motion == Fast) && p.waiting() && !p.offersRewind():
		p.pacer.elapsed(now)
		p.hurryWait()
	case p.motion == Normal:
		p.catchUp(now, p.run)
	case p.motion == Fast:
		p.hurry(p.pacer.elapsed(now))
	case p.motion == Rewinding:
		p.rewind(p.pacer.elapsed(now))
	default:
		p.pacer.elapsed(now)
	}
	if !p.watching() {
		p.slowness = 0
	}
}

// run runs to a cycle, and returns false if a fault comes first.
func (p *Player) run(until uint64) bool {
	for p.session.Cycles() < until && p.session.Fault() == nil {
		p.history.Run(until)
		p.assist()
		p.crashes.noteCrash(p.session)
	}
	return p.session.Fault() == nil
}

// catchUp calls run for the time that has passed, and returns what that does.
func (p *Player) catchUp(now time.Time, run func(until uint64) bool) bool {
	queued := soundTarget
	if p.audible() {
		queued = p.speaker.Queued()
	}
	p.target += p.pacer.due(now, queued) >> p.slowness
	p.rate = float64(uint64(bbc.ClockRate) >> p.slowness)
	running := run(p.target)
	p.releaseKeys()
	return running
}

// Status is what a window needs to know of the game.
type Status struct {
	Cycles uint64
	Fault  *game.Fault
	// InMenus says that keys should be typed by character, and not held by position.
	InMenus  bool
	Question game.Question
	// Watching says that a recording or the autopilot has the controls. Busy is also set while the session
	// itself is working the menus.
	Watching, Busy bool
	// Slowness is how many times the speed has been halved. Earliest is the first cycle that can be gone back to.
	Slowness int
	Earliest uint64
	// Crashed says that the car has lately hit the fence, and that [Player.RewindCrash] would undo that.
	Crashed bool
	// Waiting says that the game is showing PLEASE WAIT while it finishes a race or qualifying.
	Waiting bool
	// Aided says that the lap under way has had help from an aid or from the Superior engine's assistance.
	// Best and Gap then refer to the best aided lap.
	Aided bool
	// Results is the finishing order while the game shows the tables that follow a race, and otherwise nil.
	Results []game.Result

	// The rest is for a car on the track.
	OnTrack, OnTheGrid bool
	Competing          bool // it is qualifying or racing
	Car                game.Car
	Rivals             []game.Rival
	Best, Gap          time.Duration
	HasGap             bool
}

// Status returns the game's status.
func (p *Player) Status() Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	s := p.session
	status := Status{
		Cycles:   s.Cycles(),
		Fault:    s.Fault(),
		InMenus:  s.Machine.Teletext(),
		Watching: p.watching(),
		Slowness: p.slowness,
	}
	status.Busy = status.Watching || status.InMenus && s.Menus.Busy()
	status.OnTrack = !status.InMenus && s.Loops() > 0 && s.Engine.Name != game.Scout
	if status.InMenus {
		status.Question = s.Menus.Question()
		status.Results, _ = s.Telemetry.Results()
	}
	if status.OnTrack {
		status.Car = s.Telemetry.Car()
		status.Rivals = s.Telemetry.Rivals()
		status.Competing = !s.Telemetry.Practising()
		status.OnTheGrid = s.Telemetry.OnTheGrid()
	}
	if p.history != nil {
		status.Earliest = p.history.Start()
		status.Crashed = p.offersRewind()
		status.Waiting = p.waiting()
		status.Aided = p.timer.Aided()
		status.Best = laps.Time(p.timer.Target())
		status.Gap = p.timer.Gap
		status.HasGap = p.timer.HasGap
	}
	return status
}

// TakeBestLap returns a plain lap that has beaten the best since it was last called, or nil.
func (p *Player) TakeBestLap() *replay.Recording {
	p.mu.Lock()
	defer p.mu.Unlock()
	lap := p.beaten
	p.beaten = nil
	return lap
}

// SetAidedBest sets the lap to beat with aids, which may be nil. It does nothing to a guest.
func (p *Player) SetAidedBest(lap *replay.Recording) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		p.timer.AidedBest = lap
	}
}

// TakeAidedBestLap returns an aided lap that has beaten the best of its kind since it was last called, or nil.
func (p *Player) TakeAidedBestLap() *replay.Recording {
	p.mu.Lock()
	defer p.mu.Unlock()
	lap := p.aidedBeaten
	p.aidedBeaten = nil
	return lap
}

// State returns the game as it is now, as a recording with no inputs.
func (p *Player) State() (*replay.Recording, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.session.Fault() != nil || p.session.Phase() != game.Running {
		return nil, errors.New("the game is not running")
	}
	var now game.Snapshot
	p.session.Save(&now)
	return p.session.Recording(&now), nil
}
