package aids

import (
	"math"
	"slices"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game"
	"github.com/revs-emu/revs/internal/game/replay"
)

// drivingKeys are the keys that a filter takes for the assistant while the car is on the track.
var drivingKeys = []bbc.Key{
	game.KeyFor('l'), game.KeyFor(';'), game.KeyFor(' '), game.KeyFor('s'), game.KeyFor('a'),
	game.KeyFor('t'), game.KeyFor('q'), bbc.KeyTab, bbc.KeyF1, bbc.KeyF2,
}

// Filter runs a session with aids, taking a recording's inputs to be what the driver wants. Inputs that
// have nothing to do with driving, and all keys in the menus, go straight to the machine.
type Filter struct {
	*game.Session
	assistant *Assistant
	from      uint64 // the aids do nothing before this cycle
	breaks    map[uint16]bool

	source replay.Source
	next   replay.Event

	// These are the controls as the recording has left them.
	down         map[bbc.Key]bool
	fire         bool
	steer, pedal float64 // the joystick's travel
	analogue     bool
	// passed holds the driving keys that went to the machine in the menus, and are still down.
	passed []bbc.Key
}

// NewFilter returns a filter whose aids act from a cycle on. source may be nil.
func NewFilter(s *game.Session, set Set, source replay.Source, from uint64) (*Filter, error) {
	f := &Filter{
		Session:   s,
		assistant: New(s, s.Inputs.Apply),
		from:      from,
		breaks:    map[uint16]bool{},
		source:    source,
		down:      map[bbc.Key]bool{},
		analogue:  s.Loops() > 0 && s.Telemetry.Car().Joystick,
	}
	if err := f.assistant.Use(set); err != nil {
		return nil, err
	}
	if s.Loops() > 0 {
		// A saved state may have keys down, which the assistant would never release.
		for _, release := range replay.ReleaseAll() {
			s.Inputs.Apply(release)
		}
	}
	for _, addr := range Stops() {
		s.SetBreakpoint(addr, true)
	}
	f.assistant.Want(f.controls())
	f.fetch()
	return f, nil
}

// SetBreakpoint makes Run stop, or no longer stop, before the instruction at addr.
func (f *Filter) SetBreakpoint(addr uint16, on bool) {
	f.breaks[addr] = on
	f.Session.SetBreakpoint(addr, on || slices.Contains(Stops(), addr))
}

// Run runs until the cycle count is at least until, and returns true. It returns false if it first comes to
// one of the caller's breakpoints or to a fault.
func (f *Filter) Run(until uint64) bool {
	for f.Cycles() < until && f.Fault() == nil {
		f.takeDue()
		if f.Session.Run(min(until, f.next.Cycle)) || f.Fault() != nil {
			continue
		}
		if f.breaks[f.Machine.Registers().PC] {
			return false
		}
		f.Step()
	}
	return f.Fault() == nil
}

// Step runs one instruction, ignoring breakpoints. The aids act first, if this is a place where they do.
func (f *Filter) Step() {
	f.takeDue()
	if f.Cycles() >= f.from && f.onTrack() {
		for _, key := range f.passed {
			f.Inputs.SetKey(key, false)
		}
		f.passed = nil
		f.assistant.Act()
	}
	f.Session.Step()
}

func (f *Filter) onTrack() bool { return f.Loops() > 0 && !f.Machine.Teletext() }

// fetch takes the next event from the source.
func (f *Filter) fetch() {
	f.next = replay.Event{Cycle: math.MaxUint64}
	if f.source == nil {
		return
	}
	if event, more := f.source(); more {
		f.next = event
	}
}

// takeDue takes every event whose cycle has come.
func (f *Filter) takeDue() {
	for f.next.Cycle <= f.Cycles() {
		if !f.intercept(f.next.Input) {
			f.Inputs.Apply(f.next.Input)
		}
		f.assistant.Want(f.controls())
		f.fetch()
	}
}

// intercept notes an input, and reports whether it is for the assistant alone.
func (f *Filter) intercept(in replay.Input) bool {
	const centre = 0x80
	travel := float64(in.Value>>8) - centre
	switch {
	case in.Kind == replay.Key:
		return f.interceptKey(bbc.Key(in.Which), in.Value != 0)
	case in.Kind == replay.Fire && in.Which == 0:
		f.fire = in.Value != 0
	case in.Kind == replay.Axis && in.Which == game.Steer(0).Which:
		f.steer = -1 - travel
	case in.Kind == replay.Axis && in.Which == game.Pedal(0).Which:
		f.pedal = travel
	default:
		return false
	}
	return true
}

// interceptKey notes a key, and reports whether it is for the assistant alone.
func (f *Filter) interceptKey(key bbc.Key, down bool) bool {
	f.down[key] = down
	if f.down[bbc.KeyShift] && f.down[bbc.KeyF1] != f.down[bbc.KeyF2] {
		f.analogue = f.down[bbc.KeyF2]
	}
	switch {
	case !slices.Contains(drivingKeys, key):
		return false
	case down && !f.onTrack():
		f.passed = append(f.passed, key)
		return false
	case !down && slices.Contains(f.passed, key):
		f.passed = slices.DeleteFunc(f.passed, func(k bbc.Key) bool { return k == key })
		return false
	}
	return true
}

// controls returns what the recording's driver is doing, read as the game would read it.
func (f *Filter) controls() Controls {
	held := func(char rune) bool { return f.down[game.KeyFor(char)] }
	travel := func(char rune) float64 {
		if held(char) {
			return 1
		}
		return 0
	}
	if !f.analogue {
		return Controls{
			Steer:    travel(';') - travel('l'),
			Throttle: travel('s'),
			Brake:    travel('a') * (1 - travel('s')),
			Harder:   held(' '),
			Starter:  held('t'),
			GearUp:   held('q'),
			GearDown: f.down[bbc.KeyTab],
		}
	}
	c := Controls{
		Analogue: true,
		Steer:    f.steer / usualTravel,
		Starter:  held('t'),
		GearUp:   f.fire && f.pedal >= upPedal,
		GearDown: f.fire && f.pedal < upPedal,
	}
	if !held(' ') {
		c.Steer /= 2 // Without SPACE, the same travel turns the wheels a quarter as far.
	}
	if math.Abs(f.pedal) >= leastPedal {
		c.Throttle = clamp(f.pedal/fullPedal, 0, 1)
		c.Brake = clamp(-f.pedal/fullPedal, 0, 1)
	}
	return c
}
