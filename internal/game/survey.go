package game

import (
	"errors"

	"github.com/revs-emu/revs/emu"
	"github.com/revs-emu/revs/trackfile"
)

// ErrNeedsEngine is the error for asking scout to do what only Revs can.
var ErrNeedsEngine = errors.New(`that needs the game's engine; "revs setup --download" installs it`)

// FindRoad returns a track's road, even if the track's checksum is wrong.
//
// A track without a hook holds its road as data. A hook may generate the road as the car goes, so a track
// with one is surveyed. Scout cannot survey, so with scout the track's own vectors are used if it has them.
func FindRoad(c Config) (trackfile.Road, error) {
	if !c.Track.HasHook() {
		return c.Track.Road(), nil
	}
	// The engine would reject a bad checksum, so the survey runs a mended copy.
	mended, err := trackfile.Parse(c.Track.Bytes())
	if err != nil {
		return nil, err
	}
	mended.FixChecksum()
	c.Track = mended

	road, err := Survey(c)
	if errors.Is(err, ErrNeedsEngine) {
		if stored := mended.Road(); stored != nil {
			return stored, nil
		}
	}
	return road, err
}

// Survey finds a track's road by running it. It starts a practice lap in a session of its own, and then
// calls the engine's GetTrackSegment again and again. Each call adds a segment at the front of the engine's
// ring, using the track's code if the hook has patched that in. An error that the track causes is a [*Fault].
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
	// Go once round the driving loop, so that the code that the hook has patched in has run.
	for s.Loops() < 2 {
		s.Step()
		if err := runToBreakpoint(s, "reach the track", menuSeconds); err != nil {
			return nil, err
		}
	}

	// It takes up to a lap to come to the start of section 0, and a lap from there to collect the road.
	var road trackfile.Road
	for range 2*c.Track.Segments() + 1 {
		atStart := s.Telemetry.place(frontObject) == Place{}
		collecting := len(road) > 0
		if atStart && collecting {
			return road, nil
		}
		if atStart || collecting {
			road = append(road, s.Telemetry.frontSegment())
		}
		if err := callRoutine(s, addrGetTrackSegment); err != nil {
			return nil, err
		}
	}
	return nil, &Fault{FaultHang, addrGetTrackSegment, "hung: following the road never comes round to section 0"}
}

// callRoutine runs a routine with interrupts off. The session must be at a breakpoint, to which the
// routine returns.
func callRoutine(s *Session, routine uint16) error {
	r := s.Machine.Registers()
	pushed := r.PC - 1 // RTS adds one to the address that it pulls.
	for _, b := range []byte{byte(pushed >> 8), byte(pushed)} {
		_ = s.Machine.Load(stackPage+uint16(r.S), []byte{b}) // The stack is in RAM, so this cannot fail.
		r.S--
	}
	r.PC = routine
	r.P = emu.FlagI
	s.Machine.SetRegisters(r)
	s.Step()
	return runToBreakpoint(s, "finish making a segment", loopSeconds)
}

// frontSegment returns the segment at the front of the engine's ring.
func (t Telemetry) frontSegment() trackfile.Segment {
	const page = 0x100
	peek := t.machine.Peek
	vector := addrVectors + uint16(peek(addrVectorIndex))
	inner, outer := t.vergesAt(uint16(peek(addrFrontIndex)))
	return trackfile.Segment{
		Section: t.place(frontObject).Section,
		Inner:   inner,
		Outer:   outer,
		Along: trackfile.Point{
			X: int(int8(peek(vector))),
			Y: int(int8(peek(vector + page))),
			Z: int(int8(peek(vector + 2*page))),
		},
	}
}
