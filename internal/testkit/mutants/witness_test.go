//go:build mutants

package mutants

import (
	"errors"
	"hash/crc32"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/aids"
	"github.com/revs-emu/revs/internal/game/replay"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// witness plays a track without the autopilot, and notes all that the machine does.
type witness struct {
	// digests has a digest of memory for every half second on the track. It covers the picture and all the
	// engine's code and variables, and leaves out only the track's own bytes.
	digests []uint32
	// broken says how the game crashed or hung, or that no lap could be driven. It is nil otherwise.
	broken error
}

var entrant = game.Entrant{Name: "Witness", RearWing: game.Wings, FrontWing: game.Wings}

var errNoLap = errors.New("no lap could be driven in five minutes")

// watch plays a timed lap of practice, a spell of random driving, some qualifying in each class, and the
// first lap of a race.
func watch(config game.Config) *witness {
	const lapSeconds, wildSeconds, qualifyingSeconds, raceSeconds = 300, 90, 90, 150
	w := new(witness)
	s := w.start(config, (*game.Menus).Practice)
	firstLap := func() bool {
		_, begun := s.Telemetry.LapStart()
		return begun && s.Telemetry.BestLap() != 0
	}
	if !w.drive(s, lapSeconds, followRoad, firstLap) && w.broken == nil {
		w.broken = errNoLap
	}
	w.drive(s, wildSeconds, driveWildly(), never)

	for _, class := range []game.Class{game.Professional, game.Amateur, game.Novice} {
		s = w.start(config, func(m *game.Menus) { m.QualifyAs(entrant, class) })
		w.drive(s, qualifyingSeconds, followRoad, never)
	}
	if w.broken == nil {
		s.Menus.RaceAs(entrant.Name, game.RaceLengths()[0])
		s.Inputs.Hold(game.Controls{Buttons: game.Retire})
		w.broken = game.RunToMenus(s)
		s.Inputs.Hold(game.Controls{})
		w.drive(s, raceSeconds, followRoad, never)
	}
	return w
}

// driver says what is done with the controls in each driving loop.
type driver func(*game.Session) aids.Controls

func never() bool { return false }

func (w *witness) start(config game.Config, menus func(*game.Menus)) *game.Session {
	s, err := game.Start(config)
	if err != nil {
		panic(err) // Only an engine or an operating system can be refused here.
	}
	menus(&s.Menus)
	return s
}

// drive drives with all the aids for some seconds, and reports whether done came true first.
func (w *witness) drive(s *game.Session, seconds uint64, steer driver, done func() bool) bool {
	const digestCycles = bbc.ClockRate / 2
	if w.broken != nil {
		return false
	}
	for _, release := range replay.ReleaseAll() { // An earlier assistant may have left keys down.
		s.Inputs.Apply(release)
	}
	assistant := aids.New(s, s.Inputs.Apply)
	if w.broken = assistant.Use(aids.All); w.broken != nil {
		return false
	}
	for _, addr := range aids.Stops() {
		s.SetBreakpoint(addr, true)
		defer s.SetBreakpoint(addr, false)
	}
	for range 2 * seconds {
		for end := s.Cycles() + digestCycles; !s.Run(end); s.Step() {
			if fault := s.Fault(); fault != nil {
				w.broken = fault
				return false
			}
			assistant.Want(steer(s))
			assistant.Act()
		}
		if s.Loops() > 0 {
			w.digests = append(w.digests, digestMemory(s))
			if done() {
				return true
			}
		}
	}
	return false
}

func digestMemory(s *game.Session) uint32 {
	const trackEnd = trackfile.HookAddress + 3
	ram := s.Machine.RAM()
	return crc32.Update(crc32.ChecksumIEEE(ram[:trackfile.Base]), crc32.IEEETable, ram[trackEnd:])
}

// followRoad steers for the middle of the road, as the engine holds it.
func followRoad(s *game.Session) aids.Controls {
	const gain, nearest, speedPerSegment = 6, 3, 25
	car := s.Telemetry.Car()
	inner, outer := s.Telemetry.Verges(nearest + int(max(car.Forward, 0)/speedPerSegment))
	way := racing.Plan(inner.Sub(car.Position).Wrapped()) + racing.Plan(outer.Sub(car.Position).Wrapped())
	bearing := cmplx.Phase(way * cmplx.Rect(1, -car.Heading))
	return aids.Controls{Analogue: true, Throttle: 1, Steer: max(-1, min(gain*bearing, 1))}
}

// driveWildly returns a driver who spins, reverses, goes the wrong way and crashes.
func driveWildly() driver {
	const loopsPerWhim = 40
	return func(s *game.Session) aids.Controls {
		whim := rand.New(rand.NewPCG(uint64(s.Loops()/loopsPerWhim), 1))
		c := followRoad(s)
		switch whim.IntN(3) {
		case 0:
			c.Steer, c.Harder = math.Copysign(1, whim.NormFloat64()), true
		case 1:
			c.Throttle, c.Brake = 0, 1
		}
		return c
	}
}
