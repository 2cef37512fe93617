package game

import (
	"errors"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/trackfile"
)

// The engine keeps the road in a ring of 40 segments. GetTrackSegment adds one
// at the front, calling the track's hook if that has patched it to.
const (
	addrGetTrackSegment = 0x12F7
	addrVectorIndex     = 0x02 // of the vector that leads on from the front segment
	addrFrontIndex      = 0x24 // three times its place in the ring
	frontObject         = 23   // which the engine moves along the road as it does a car

	addrRingLow, addrRingHigh = 0x0900, 0x0A00 // x, y and z of the inner verge
	ringOuter                 = 0x78           // from those to the outer verge's
	addrVectors               = 0x5400         // x; y and z follow, a page apart
)

// ErrNeedsEngine is the error for asking scout to do what only Revs can.
var ErrNeedsEngine = errors.New(`that needs the game's engine; "revs setup --download" installs it`)

// FindRoad gives a track's road, whatever its checksum. It surveys a track that
// has a hook, unless that needs an engine and the track has its own vectors.
func FindRoad(c Config) (trackfile.Road, error) {
	if !c.Track.HasHook() {
		return c.Track.Road(), nil
	}
	var err error
	if c.Track, err = trackfile.Parse(c.Track.Bytes()); err != nil {
		return nil, err
	}
	c.Track.FixChecksum()
	road, err := Survey(c)
	if own := c.Track.Road(); errors.Is(err, ErrNeedsEngine) && own != nil {
		return own, nil
	}
	return road, err
}

// Survey finds a track's road by running it: it starts a practice lap and has
// the engine's own routine fetch segment after segment. An error that is the
// track's fault is a [*Fault].
func Survey(c Config) (trackfile.Road, error) {
	if c.Engine.Name == Scout {
		return nil, ErrNeedsEngine
	}
	s, err := Start(c)
	if err != nil {
		return nil, err
	}
	s.Menus.Practice()
	s.SetBreakpoint(addrDrivingLoop, true)
	for s.Loops() < 2 { // once round, so that the hook's patches have run
		s.Step()
		if err := runToBreakpoint(s, "reach the track", menuSeconds); err != nil {
			return nil, err
		}
	}
	var road trackfile.Road
	// Go on to the start of section 0, and then round to it again.
	for range 2*c.Track.Segments() + 1 {
		if s.Telemetry.place(frontObject) == (Place{}) {
			if road != nil {
				return road, nil
			}
			road = trackfile.Road{}
		}
		if road != nil {
			road = append(road, s.Telemetry.frontSegment())
		}
		if err := callRoutine(s, addrGetTrackSegment); err != nil {
			return nil, err
		}
	}
	return nil, &Fault{FaultHang, addrGetTrackSegment, "hung: following the road never comes round to section 0"}
}

// callRoutine runs a routine, from a breakpoint, as if a JSR had come just before that.
func callRoutine(s *Session, routine uint16) error {
	r := s.Machine.Registers()
	back := r.PC - 1
	for _, b := range []byte{byte(back >> 8), byte(back)} {
		_ = s.Machine.Load(stackPage+uint16(r.S), []byte{b}) // which is in RAM
		r.S--
	}
	r.PC, r.P = routine, emu.FlagI
	s.Machine.SetRegisters(r)
	s.Step()
	return runToBreakpoint(s, "finish making a segment", loopSeconds)
}

func (t Telemetry) frontSegment() trackfile.Segment {
	peek := t.machine.Peek
	along := func(axis uint16) int { return int(int8(peek(addrVectors + axis<<8 + uint16(peek(addrVectorIndex))))) }
	inner, outer := t.verges(uint16(peek(addrFrontIndex)))
	return trackfile.Segment{
		Section: t.place(frontObject).Section, Inner: inner, Outer: outer,
		Along: trackfile.Point{X: along(0), Y: along(1), Z: along(2)},
	}
}
