package game

import (
	"fmt"
	"math"
	"time"

	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// The engine's variables, which are the same in both releases.
const (
	addrYawLow, addrYawHigh           = 0x0A, 0x0B
	addrVergeDistance                 = 0x11 // its high byte
	addrCarIndex                      = 0x22 // three times the car's place in the ring of segments
	addrFacing                        = 0x25 // bit 7 for backwards
	addrHeight                        = 0x2D
	addrSpeedLow, addrSpeedHigh       = 0x2E, 0x63
	addrRevs                          = 0x3C
	addrGear                          = 0x40
	addrBumps                         = 0x5D
	addrMotor                         = 0x61
	addrRacing                        = 0x6C // bit 7
	addrLights                        = 0x6D // bit 7 until they are green
	addrPlayer                        = 0x6F
	addrJoystick                      = 0x05F5         // bit 7
	addrCarLow, addrCarHigh           = 0x6280, 0x6283 // x, y and z
	addrWheelLow, addrWheelHigh       = 0x62A2, 0x62A5 // bit 0 is the sign
	addrSidewaysLow, addrSidewaysHigh = 0x62D8, 0x62E8
	addrForwardHigh                   = 0x62E9

	// These have an entry for each car. The times have the clock's after those.
	addrRivalSpeeds                                      = 0x0150
	addrLaps                                             = 0x04B4
	addrBestHundredths, addrBestSeconds, addrBestMinutes = 0x06A0, 0x06B8, 0x06D0
	addrLapHundredths, addrLapSeconds, addrLapMinutes    = 0x0898, 0x08AC, 0x04DC
	addrSections                                         = 0x06E8 // times 8
	addrSegments                                         = 0x0880 // within the section
)

// Cars is the number of cars in a race.
const Cars = 20

// UnitsPerSecond is the speed of a car that moves a unit in each driving loop,
// by the game's clock.
const UnitsPerSecond = 1 / racing.LoopSeconds

// Place is a segment of the road.
type Place struct {
	Section int `json:"section"`
	Segment int `json:"segment"` // within the section
}

func (p Place) String() string { return fmt.Sprintf("section %d, segment %d", p.Section, p.Segment) }

// Car is the state of the player's car, as the engine holds it while driving.
type Car struct {
	Running bool
	Gear    int  // -1 is reverse and 0 neutral
	Revs    byte // the tachometer's reading
	Speed   byte // half the units that it moves in a loop

	Place
	Position          trackfile.Point
	Heading           float64 // in radians, clockwise from north
	Forward, Sideways float64 // in units a loop; right is positive
	Wheel             float64 // the front wheels' angle in radians; right is positive
	Backwards         bool    // it faces the wrong way
	Airborne, OnGrass bool
	AtFence           bool // the engine takes it to be as far from the road as it can go
	Joystick          bool // the game is reading that, and not the keys
	Crashes           int  // into the fence, so far
}

// KPH is the car's speed in kilometres an hour.
func (c Car) KPH() float64 {
	return math.Abs(c.Forward) * UnitsPerSecond * trackfile.MetresPerUnit * 3.6
}

// Car reads the player's car. Scout's has only a speed.
func (s *Session) Car() Car {
	peek := s.Machine.Peek
	if s.Engine.Name == Scout {
		return Car{Running: true, Speed: peek(s.Engine.speed)}
	}
	const speedScale, fence = 128, 2
	c := Car{
		Running: peek(addrMotor) != 0, Gear: int(peek(addrGear)) - 1, Revs: peek(addrRevs), Speed: peek(addrSpeedHigh),
		Place: s.place(s.player()), Position: s.point(addrCarLow, addrCarHigh),
		Heading:   float64(s.signed(addrYawLow, addrYawHigh)) * math.Pi / (1 << 15),
		Forward:   float64(s.signed(addrSpeedLow, addrSpeedHigh)) / speedScale,
		Sideways:  float64(s.signed(addrSidewaysLow, addrSidewaysHigh)) / speedScale,
		Wheel:     (float64(peek(addrWheelHigh)) + float64(peek(addrWheelLow)&^1)/256) / 256,
		Backwards: s.negative(addrFacing), Airborne: peek(addrHeight) > 1, OnGrass: peek(addrBumps) != 0,
		AtFence: peek(addrVergeDistance) >= fence, Joystick: s.negative(addrJoystick), Crashes: s.crashes,
	}
	if s.negative(addrForwardHigh) {
		c.Forward = -c.Forward
	}
	if peek(addrWheelLow)&1 != 0 {
		c.Wheel = -c.Wheel
	}
	return c
}

func (s *Session) negative(addr uint16) bool { return int8(s.Machine.Peek(addr)) < 0 }

func (s *Session) signed(low, high uint16) int {
	return int(int8(s.Machine.Peek(high)))<<8 | int(s.Machine.Peek(low))
}

func (s *Session) point(low, high uint16) trackfile.Point {
	return trackfile.Point{X: s.signed(low, high), Y: s.signed(low+1, high+1), Z: s.signed(low+2, high+2)}
}

func (s *Session) player() uint16 { return uint16(s.Machine.Peek(addrPlayer)) }

func (s *Session) place(car uint16) Place {
	return Place{int(s.Machine.Peek(addrSections+car) / 8), int(s.Machine.Peek(addrSegments + car))}
}

// Rival is another car.
type Rival struct {
	Place
	Speed     float64 // in units a loop
	Crossings int     // of the start line
}

// Rivals reads the other cars. There are none but in a race.
func (s *Session) Rivals() (rivals []Rival) {
	const speedScale = 2.0 * trackfile.SegmentLength / 256
	for car := uint16(0); car < Cars && s.Racing(); car++ {
		if peek := s.Machine.Peek; car != s.player() {
			rivals = append(rivals, Rival{s.place(car), float64(peek(addrRivalSpeeds+car)) * speedScale, int(peek(addrLaps + car))})
		}
	}
	return rivals
}

// Racing says whether this is a race, and not practice or qualifying.
func (s *Session) Racing() bool { return s.negative(addrRacing) }

// OnTheGrid says whether a race's lights have yet to turn green.
func (s *Session) OnTheGrid() bool { return s.negative(addrLights) }

func (s *Session) time(minutes, seconds, hundredths uint16) time.Duration {
	digits := func(addr uint16) time.Duration {
		b := s.Machine.Peek(addr)
		return time.Duration(b>>4*10 + b&0x0F)
	}
	return digits(minutes)*time.Minute + digits(seconds)*time.Second + digits(hundredths)*time.Second/100
}

func (s *Session) timer(index uint16) time.Duration {
	return s.time(addrBestMinutes+index, addrBestSeconds+index, addrBestHundredths+index)
}

// LapStart is what the clock said when the player's car last began a lap, if it has.
func (s *Session) LapStart() (at time.Duration, begun bool) {
	car := s.player()
	return s.time(addrLapMinutes+car, addrLapSeconds+car, addrLapHundredths+car), !s.negative(addrLapMinutes + car)
}

// Clock is the game's time since the car was put on the track.
func (s *Session) Clock() time.Duration { return s.timer(Cars) }

// BestLap is the player's best lap as the game has timed it, or 0 if there is none.
func (s *Session) BestLap() time.Duration {
	const none = 10 * time.Minute
	if s.loops == 0 || s.Engine.Name == Scout {
		return 0
	}
	return s.timer(s.player()) % none
}

// LapTime writes a time as the game does.
func LapTime(t time.Duration) string {
	tenths := int(t / (time.Second / 10))
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}

// Verges gives the right and left verges that the engine holds for the road, a
// number of segments ahead of the car in the direction that it faces.
func (s *Session) Verges(ahead int) (inner, outer trackfile.Point) {
	return s.verges(uint16(int(s.Machine.Peek(addrCarIndex))+3*ahead+ringOuter) % ringOuter)
}

// The segments that the engine holds, other than the car's.
const (
	RoadAhead  = 32
	RoadBehind = 7
)

func (s *Session) verges(index uint16) (inner, outer trackfile.Point) {
	return s.point(addrRingLow+index, addrRingHigh+index), s.point(addrRingLow+ringOuter+index, addrRingHigh+ringOuter+index)
}

// TimerOff is the timer adjustment that does nothing.
const TimerOff = 255

// TimerAdjustment gives the setting that makes the game's clock true, for a
// driving loop that takes some seconds. The clock gains 0.09 s a loop, and twice
// that once in every adjustment-plus-one loops.
func TimerAdjustment(loop float64) byte {
	const tick = 0.09
	if loop <= tick {
		return TimerOff
	}
	return byte(max(0, min(math.Round(tick/(loop-tick)-1), TimerOff)))
}
