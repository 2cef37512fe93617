package game

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/game/probe"
	"github.com/revs-emu/revs/trackfile"
)

// Class is the standard of a race, which sets the other drivers' pace.
type Class uint8

// The classes, from the easiest.
const (
	Novice Class = iota
	Amateur
	Professional
)

// String returns the class's name as the game spells it, such as "Novice".
func (c Class) String() string {
	if c > Professional {
		return fmt.Sprintf("class %d", c)
	}
	return trackfile.ClassNames()[c]
}

// ParseClass returns the class with a name, in capitals or not.
func ParseClass(name string) (Class, error) {
	for class := Novice; class <= Professional; class++ {
		if strings.EqualFold(name, class.String()) {
			return class, nil
		}
	}
	return Novice, fmt.Errorf("there is no class %q; choose novice, amateur or professional", name)
}

// RaceLengths returns the numbers of laps that a race can have, in the order of the game's menu.
func RaceLengths() []int { return []int{5, 10, 20} }

// Result is how one driver did in a race.
type Result struct {
	Position int // 1 is the winner
	Name     string
	RaceTime time.Duration // 0 unless the driver finished
	BestLap  time.Duration // 0 if the driver completed no lap
	Finished bool
	Player   bool
}

// Class returns the class of the competition. The game may lower it at the end of qualifying.
func (t Telemetry) Class() Class {
	if t.engine.Name == Scout {
		return Novice
	}
	return min(Class(t.machine.Peek(addrClass)), Professional)
}

// Position returns the player's place in the field, from 1. On the grid, it is the starting position.
func (t Telemetry) Position() int { return slices.Index(t.field(), t.player()) + 1 }

// PleaseWait reports whether the game is running the other cars to the end of a race or of qualifying.
// It shows PLEASE WAIT meanwhile, and the driving loop does not come round.
func (t Telemetry) PleaseWait() bool {
	if t.engine.Name == Scout || t.progress.loops == 0 {
		return false
	}
	// No variable says so, but the driving loop's call to FinishRace is on the stack throughout.
	const lastPair = stackPage + 0xFE
	for addr := stackPage + uint16(t.machine.Registers().S) + 1; addr <= lastPair; addr++ {
		if probe.Word(t.machine, addr) == addrFinishRaceCall+2 { // JSR pushes the address of its last byte.
			return true
		}
	}
	return false
}

// Results returns the drivers in the order in which they finished. It returns false unless the game is
// showing the tables that follow a race.
func (t Telemetry) Results() ([]Result, bool) {
	if t.engine.Name == Scout || t.progress.loops == 0 || !t.machine.Teletext() || !t.Racing() {
		return nil, false
	}
	if !shows(t.machine, "POINTS") && !shows(t.machine, "BEST LAP TIMES") {
		return nil, false
	}
	// The game sorts the field afresh for each table, so its order is good only for breaking ties.
	cars := t.field()
	slices.SortStableFunc(cars, func(a, b uint16) int { return cmp.Compare(t.lastCrossing(a), t.lastCrossing(b)) })
	results := make([]Result, len(cars))
	for i, car := range cars {
		results[i] = Result{
			Position: i + 1,
			Name:     t.DriverName(int(car)),
			BestLap:  t.bestLapEntry(car) % noLap,
			Finished: !t.topBit(addrLapMinutes + car),
			Player:   car == t.player(),
		}
		if results[i].Finished {
			results[i].RaceTime = t.lastCrossing(car)
		}
	}
	return results, true
}

// Qualification is what one player has earned by qualifying. A missing lap counts as ten minutes.
type Qualification struct {
	Class    Class
	Position int
	Lap      time.Duration
	// RivalLaps holds the other drivers' best laps, the fastest first.
	RivalLaps []time.Duration
	// CutOff is the time that the player must beat to keep the class from the back of the grid.
	CutOff time.Duration
}

// Qualification returns what the game will decide if the race is started now, with no other players.
func (t Telemetry) Qualification() Qualification {
	q := Qualification{Class: t.Class(), Lap: t.bestLapEntry(t.player()), CutOff: math.MaxInt64}
	cars := t.field()
	slices.SortStableFunc(cars, func(a, b uint16) int { return cmp.Compare(t.bestLapEntry(a), t.bestLapEntry(b)) })
	for i, car := range cars {
		if car == t.player() {
			q.Position = i + 1
		} else {
			q.RivalLaps = append(q.RivalLaps, t.bestLapEntry(car))
		}
	}
	for easier := range t.Class() {
		i := uint16(easier)
		classTime := t.decimal(addrClassMinutes+i)*time.Minute + t.decimal(addrClassSeconds+i)*time.Second
		q.CutOff = min(q.CutOff, classTime)
		if q.Position == Cars && q.Lap >= classTime {
			q.Class = min(q.Class, easier)
		}
	}
	return q
}

// DriverName returns the name of the driver of a car, which is numbered from 0.
func (t Telemetry) DriverName(car int) string {
	const length, namesInAPage, page = 12, 4, 0x100
	addr := uint16(addrDriverNames + car/namesInAPage*page + car%namesInAPage*length)
	name := make([]byte, length)
	for i := range name {
		name[i] = t.machine.Peek(addr + uint16(i))
	}
	return strings.TrimSpace(string(name))
}

// field returns the cars' numbers in the order in which the game last put them.
func (t Telemetry) field() []uint16 {
	cars := make([]uint16, Cars)
	for i := range cars {
		cars[i] = uint16(t.machine.Peek(addrOrder + uint16(i)))
	}
	return cars
}

// lastCrossing returns what the clock said when a car last crossed the start line. It is 80 minutes or
// more if the car has not crossed it, or is out of the race.
func (t Telemetry) lastCrossing(car uint16) time.Duration {
	return t.duration(addrLapMinutes+car, addrLapSeconds+car, addrLapHundredths+car)
}

// SegmentMetres is the length of a segment of road.
const SegmentMetres = trackfile.SegmentLength * trackfile.MetresPerUnit

// MetresFromLine returns how far round the lap a place is, from the start line.
func MetresFromLine(track *trackfile.Track, place Place) float64 {
	lap := track.Segments()
	if lap == 0 {
		return 0
	}
	segments := place.Segment - track.StartSegment()
	for section := range min(place.Section, track.SectionCount()) {
		segments += int(track.Section(section).Length)
	}
	return float64((segments%lap+lap)%lap) * SegmentMetres
}

// RivalLaps returns the other drivers' best laps, the fastest first. It leaves out any driver who has none.
func (t Telemetry) RivalLaps() []time.Duration {
	var laps []time.Duration
	for car := range uint16(Cars) {
		lap := t.bestLapEntry(car) % noLap
		if car != t.player() && lap != 0 {
			laps = append(laps, lap)
		}
	}
	slices.Sort(laps)
	return laps
}

// addrMoveCars is the routine that moves the other cars, once in each driving loop or step of PLEASE WAIT.
const addrMoveCars = 0x27ED

// RetireAndWatch retires the player, and runs until the game has left the track. Meanwhile the game runs
// the other cars without drawing them, and visit is called before each of their moves. The error is a
// [*Fault], or an error from visit.
func RetireAndWatch(s *Session, visit func() error) error {
	s.Inputs.Hold(Controls{Buttons: Retire})
	s.SetBreakpoint(addrControlPoint, false)
	s.SetBreakpoint(addrLeaveTrack, true)
	s.SetBreakpoint(addrMoveCars, true)
	defer s.SetBreakpoint(addrLeaveTrack, false)
	defer s.SetBreakpoint(addrMoveCars, false)

	deadline := s.Cycles() + menuSeconds*bbc.ClockRate
	for !s.Run(deadline) && s.fault == nil && s.Machine.Registers().PC == addrMoveCars {
		if err := visit(); err != nil {
			return err
		}
		s.Step()
	}
	// The game has usually left the track by now. If it has not, this reports the fault or the hang.
	s.SetBreakpoint(addrMoveCars, false)
	return RunToMenus(s)
}
