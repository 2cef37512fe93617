package game

import (
	"fmt"
	"math"
	"time"

	"github.com/revs-emu/revs/bbc"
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

// Telemetry reads the cars, the clock and the road from the engine's memory. It changes nothing.
type Telemetry struct {
	machine  *bbc.Machine
	engine   *Engine
	progress *progress
}

// LoopCycles returns the cycles that the last driving loop took, or 0 in the menus.
func (t Telemetry) LoopCycles() uint64 {
	if t.machine.Teletext() {
		return 0
	}
	return t.progress.loopCycles
}

// Car reads the player's car. Scout's has only a speed.
func (t Telemetry) Car() Car {
	peek := t.machine.Peek
	if t.engine.Name == Scout {
		return Car{Running: true, Speed: peek(t.engine.speed)}
	}
	const speedScale, fence = 128, 2
	c := Car{
		Running: peek(addrMotor) != 0, Gear: int(peek(addrGear)) - 1, Revs: peek(addrRevs), Speed: peek(addrSpeedHigh),
		Place: t.place(t.player()), Position: t.point(addrCarLow, addrCarHigh),
		Heading:   float64(t.signed(addrYawLow, addrYawHigh)) * math.Pi / (1 << 15),
		Forward:   float64(t.signed(addrSpeedLow, addrSpeedHigh)) / speedScale,
		Sideways:  float64(t.signed(addrSidewaysLow, addrSidewaysHigh)) / speedScale,
		Wheel:     (float64(peek(addrWheelHigh)) + float64(peek(addrWheelLow)&^1)/256) / 256,
		Backwards: t.negative(addrFacing), Airborne: peek(addrHeight) > 1, OnGrass: peek(addrBumps) != 0,
		AtFence: peek(addrVergeDistance) >= fence, Joystick: t.negative(addrJoystick), Crashes: t.progress.crashes,
	}
	if t.negative(addrForwardHigh) {
		c.Forward = -c.Forward
	}
	if peek(addrWheelLow)&1 != 0 {
		c.Wheel = -c.Wheel
	}
	return c
}

func (t Telemetry) negative(addr uint16) bool { return int8(t.machine.Peek(addr)) < 0 }

func (t Telemetry) signed(low, high uint16) int {
	return int(int8(t.machine.Peek(high)))<<8 | int(t.machine.Peek(low))
}

func (t Telemetry) point(low, high uint16) trackfile.Point {
	return trackfile.Point{X: t.signed(low, high), Y: t.signed(low+1, high+1), Z: t.signed(low+2, high+2)}
}

func (t Telemetry) player() uint16 { return uint16(t.machine.Peek(addrPlayer)) }

func (t Telemetry) place(car uint16) Place {
	return Place{int(t.machine.Peek(addrSections+car) / 8), int(t.machine.Peek(addrSegments + car))}
}

// Rival is another car.
type Rival struct {
	Place
	Speed     float64 // in units a loop
	Crossings int     // of the start line
}

// Rivals reads the other cars. There are none but in a race.
func (t Telemetry) Rivals() (rivals []Rival) {
	const speedScale = 2.0 * trackfile.SegmentLength / 256
	for car := uint16(0); car < Cars && t.Racing(); car++ {
		if peek := t.machine.Peek; car != t.player() {
			rivals = append(rivals, Rival{t.place(car), float64(peek(addrRivalSpeeds+car)) * speedScale, int(peek(addrLaps + car))})
		}
	}
	return rivals
}

// Racing says whether this is a race, and not practice or qualifying.
func (t Telemetry) Racing() bool { return t.negative(addrRacing) }

// OnTheGrid says whether a race's lights have yet to turn green.
func (t Telemetry) OnTheGrid() bool { return t.negative(addrLights) }

func (t Telemetry) time(minutes, seconds, hundredths uint16) time.Duration {
	digits := func(addr uint16) time.Duration {
		b := t.machine.Peek(addr)
		return time.Duration(b>>4*10 + b&0x0F)
	}
	return digits(minutes)*time.Minute + digits(seconds)*time.Second + digits(hundredths)*time.Second/100
}

func (t Telemetry) timer(index uint16) time.Duration {
	return t.time(addrBestMinutes+index, addrBestSeconds+index, addrBestHundredths+index)
}

// LapStart is what the clock said when the player's car last began a lap, if it has.
func (t Telemetry) LapStart() (at time.Duration, begun bool) {
	car := t.player()
	return t.time(addrLapMinutes+car, addrLapSeconds+car, addrLapHundredths+car), !t.negative(addrLapMinutes + car)
}

// Clock is the game's time since the car was put on the track.
func (t Telemetry) Clock() time.Duration { return t.timer(Cars) }

// BestLap is the player's best lap as the game has timed it, or 0 if there is none.
func (t Telemetry) BestLap() time.Duration {
	const none = 10 * time.Minute
	if t.progress.loops == 0 || t.engine.Name == Scout {
		return 0
	}
	return t.timer(t.player()) % none
}

// LapTime writes a time as the game does.
func LapTime(t time.Duration) string {
	tenths := int(t / (time.Second / 10))
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}

// Verges gives the right and left verges that the engine holds for the road, a
// number of segments ahead of the car in the direction that it faces.
func (t Telemetry) Verges(ahead int) (inner, outer trackfile.Point) {
	return t.verges(uint16(int(t.machine.Peek(addrCarIndex))+3*ahead+ringOuter) % ringOuter)
}

// The segments that the engine holds, other than the car't.
const (
	RoadAhead  = 32
	RoadBehind = 7
)

func (t Telemetry) verges(index uint16) (inner, outer trackfile.Point) {
	return t.point(addrRingLow+index, addrRingHigh+index), t.point(addrRingLow+ringOuter+index, addrRingHigh+ringOuter+index)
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
