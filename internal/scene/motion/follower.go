package motion

import (
	"errors"
	"math"

	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/scene"
)

// NewWorld builds the world for a track. If the track has a hook, it runs the engine to find the road.
func NewWorld(c game.Config) (*scene.World, error) {
	road, err := game.FindRoad(c)
	if errors.Is(err, game.ErrNeedsEngine) {
		// Scout cannot run another author's hook, so its plan is a guess too.
		road, err = c.Track.Sketch(), nil
	}
	if err != nil {
		return nil, err
	}
	return scene.NewWorld(c.Track, road)
}

// Follower follows a session. It must be used only while nothing is running that session.
type Follower struct {
	// Ghost is shown beside the player, unless it is nil.
	Ghost *Ghost

	session *game.Session
	timeline

	future future

	header game.HeaderReader
	board  scene.Board
	// boardCycle is the session's cycle when the board was read, and boardLoop its loop.
	boardCycle uint64
	boardLoop  int
}

// Follow starts to follow a session, by adding to its OnLoop. Until [Follower.Moment] is called, that costs
// only the reading of a frame in each loop.
func Follow(s *game.Session) *Follower {
	f := &Follower{session: s, timeline: newTimeline(s.Config)}
	earlier := s.OnLoop
	s.OnLoop = func() {
		f.add(s.Telemetry.Frame())
		if earlier != nil {
			earlier()
		}
	}
	return f
}

// Moment fills in the moment at a cycle, which should be at or near the session's own. It returns false
// if the game is showing a menu or nothing, and not the track.
func (f *Follower) Moment(w *scene.World, cycle float64, m *scene.Moment) bool {
	if !f.session.Telemetry.OnTrack() {
		return false
	}
	f.forgetAfter(f.session.Cycles())
	ahead := f.future.look(f.session, &f.timeline, cycle)
	if len(ahead) > 0 && ahead[0].cut {
		// The game is about to start, or to start again somewhere else.
		f.fill(w, blendAt(ahead, 0, 0), m)
		return true
	}
	// The samples to come go after the real ones for this call only.
	seen := len(f.samples)
	f.samples = append(f.samples, ahead...)
	all := f.samples
	f.samples = f.samples[:seen]
	if len(all) == 0 {
		return false
	}
	f.fill(w, blendAtCycle(all, cycle), m)
	return true
}

// Recall is like Moment, but for a session that is going backwards. It uses only frames that it has seen.
func (f *Follower) Recall(w *scene.World, cycle float64, m *scene.Moment) bool {
	if len(f.samples) == 0 || !f.session.Telemetry.OnTrack() {
		return false
	}
	f.fill(w, blendAtCycle(f.samples, cycle), m)
	return true
}

func (f *Follower) fill(w *scene.World, b blend, m *scene.Moment) {
	scout := f.session.Engine.Name == game.Scout
	now := b.middle()
	m.Player, m.Along = driverAt(w, &b, scout)
	trailing := b.cyclic(2*math.Pi, func(s *sample) float64 { return s.trailing })
	m.Trailing = w.Stand(m.Player.At, trailing, m.Along)

	m.RivalCount = now.RivalCount
	for n := range now.RivalCount {
		m.Rivals[n] = rivalAt(w, &b, n)
	}
	m.HasGhost = f.Ghost != nil && f.Ghost.at(w, now.lapLoop, b.progress, &m.Ghost)

	latest := b.samples[2]
	m.HasMotor = !scout
	m.RPM = b.number(func(s *sample) float64 { return s.Car.RPM() })
	m.KPH = b.number(func(s *sample) float64 { return s.Car.KPH() })
	m.Gear = latest.Car.Gear
	m.Lights = sceneLights[latest.Lights]
	f.updateBoard(now)
	m.Board = f.board
	if scout {
		m.KPH = scoutKPH(&b)
		m.Board.Message = wayBack(w, m)
	} else if now.atFence && m.Board.Message == "" {
		m.Board.Message = "Into the fence"
	}
}

var sceneLights = [...]scene.Lights{
	game.NoLights:    scene.NoLights,
	game.LightsOff:   scene.LightsOff,
	game.LightsBlue:  scene.LightsBlue,
	game.LightsGreen: scene.LightsGreen,
}

// updateBoard reads the game's text at the start of each loop, when none is being printed, and from time
// to time if the loop has stopped.
func (f *Follower) updateBoard(latest *sample) {
	s := f.session
	if f.boardLoop == s.Loops() && s.Cycles()-f.boardCycle < longestLoop {
		return
	}
	f.boardLoop = s.Loops()
	f.boardCycle = s.Cycles()
	f.board = boardFor(s, &f.header, latest)
}
