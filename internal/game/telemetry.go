package game

import (
	"fmt"
	"math"
	"time"

	"github.com/revs-emu/revs/bbc"
	"github.com/revs-emu/revs/internal/racing"
	"github.com/revs-emu/revs/trackfile"
)

// Cars is the number of cars in a race.
const Cars = 20

// UnitsPerSecond is the speed, by the game's clock, of a car that moves one unit in each driving loop.
const UnitsPerSecond = 1 / racing.LoopSeconds

// The numbers of segments that the engine holds ahead of the car's own segment, and behind it.
const (
	RoadAhead  = 32
	RoadBehind = 7
)

// The engine's measures of speed and angle.
const (
	speedScale = 128 // parts of a unit
	halfTurn   = 1 << 15
)

// noLap is what the engine holds as a best lap until it has timed one.
const noLap = 10 * time.Minute

// Place is a segment of the road.
type Place struct {
	Section int `json:"section"`
	Segment int `json:"segment"` // within the section
}

func (p Place) String() string { return fmt.Sprintf("section %d, segment %d", p.Section, p.Segment) }

// Car is the state of the player's car, as the engine holds it while driving.
type Car struct {
	Running bool // the motor is running
	Gear    int  // -1 is reverse and 0 is neutral
	Revs    byte // the tachometer's reading
	Speed   byte // half the units that the car moves in a loop

	Place
	Position  trackfile.Point
	Heading   float64 // in radians, clockwise from north
	Forward   float64 // in units a loop; negative when the car rolls backwards
	Sideways  float64 // in units a loop; right is positive
	Wheel     float64 // the front wheels' angle in radians; right is positive
	Backwards bool    // the car faces the wrong way round the track
	Airborne  bool
	OnGrass   bool
	AtFence   bool // the engine reckons that the car is as far from the road as it can go
	Joystick  bool // the game is reading the joystick, and not the keys
	Crashes   int  // the number of times that the car has hit the fence
}

// KPH returns the car's speed in kilometres an hour.
func (c Car) KPH() float64 {
	const kphPerMetreASecond = 3.6
	return math.Abs(c.Forward) * UnitsPerSecond * trackfile.MetresPerUnit * kphPerMetreASecond
}

// Rival is a car other than the player's.
type Rival struct {
	Place
	Speed     float64 // in units a loop
	Through   float64 // the share of its segment that is behind it
	Across    float64 // from 0 at the right verge to 1 at the left
	Crossings int     // the number of times that the car has crossed the start line
}

// Telemetry reads the cars, the clock and the road from the engine's memory. It changes nothing.
type Telemetry struct {
	machine  *bbc.Machine
	engine   *Engine
	track    *trackfile.Track
	progress *progress
}

// LoopCycles returns the cycles that the last driving loop took, or 0 in the menus.
func (t Telemetry) LoopCycles() uint64 {
	if t.machine.Teletext() {
		return 0
	}
	return t.progress.loopCycles
}

// Car returns the state of the player's car. Scout's car has only a speed.
func (t Telemetry) Car() Car {
	const fenceDistance = 2
	peek := t.machine.Peek
	if t.engine.Name == Scout {
		return Car{Running: true, Speed: peek(t.engine.speed)}
	}
	forward := float64(t.signed(addrSpeedLow, addrSpeedHigh)) / speedScale
	if t.topBit(addrForwardHigh) {
		forward = -forward
	}
	return Car{
		Running:   peek(addrMotor) != 0,
		Gear:      int(peek(addrGear)) - 1,
		Revs:      peek(addrRevs),
		Speed:     peek(addrSpeedHigh),
		Place:     t.place(t.player()),
		Position:  t.point(addrCarLow, addrCarHigh),
		Heading:   float64(t.signed(addrYawLow, addrYawHigh)) * math.Pi / halfTurn,
		Forward:   forward,
		Sideways:  float64(t.signed(addrSidewaysLow, addrSidewaysHigh)) / speedScale,
		Wheel:     t.wheelAngle(),
		Backwards: t.topBit(addrFacing),
		Airborne:  peek(addrHeight) > 1,
		OnGrass:   peek(addrBumps) != 0,
		AtFence:   peek(addrVergeDistance) >= fenceDistance,
		Joystick:  t.topBit(addrJoystick),
		Crashes:   t.progress.crashes,
	}
}

// Motion returns the velocity of the player's car in units a loop, with north real and east imaginary. It
// also returns the rate at which the car is turning, in radians a loop clockwise.
func (t Telemetry) Motion() (velocity complex128, yawRate float64) {
	east := float64(t.signed(addrVelocityLow, addrVelocityHigh))
	north := float64(t.signed(addrVelocityLow+1, addrVelocityHigh+1))
	yaw := float64(t.signed(addrVelocityLow+2, addrVelocityHigh+2))
	return complex(north/speedScale, east/speedScale), yaw * math.Pi / halfTurn
}

// wheelAngle returns the front wheels' angle in radians. The engine holds it as a 16-bit fraction whose
// lowest bit is the sign.
func (t Telemetry) wheelAngle() float64 {
	const signBit = 1
	low, high := t.machine.Peek(addrWheelLow), t.machine.Peek(addrWheelHigh)
	angle := (float64(high) + float64(low&^signBit)/256) / 256
	if low&signBit != 0 {
		return -angle
	}
	return angle
}

// Rivals returns the other cars. There are none except in a race.
func (t Telemetry) Rivals() []Rival {
	if !t.Racing() {
		return nil
	}
	return t.Traffic()
}

// Traffic is like Rivals, but it also returns the other cars in qualifying. It means nothing in practice.
func (t Telemetry) Traffic() []Rival {
	// The engine holds half of a rival's speed, in 256ths of a segment.
	const rivalSpeedScale = 2.0 * trackfile.SegmentLength / 256
	rivals := make([]Rival, 0, Cars-1)
	player := t.player()
	for car := range uint16(Cars) {
		if car == player {
			continue
		}
		rivals = append(rivals, Rival{
			Place:     t.place(car),
			Speed:     float64(t.machine.Peek(addrRivalSpeeds+car)) * rivalSpeedScale,
			Through:   float64(t.machine.Peek(addrThroughSegment+car)) / 256,
			Across:    float64(t.machine.Peek(addrAcrossRoad+car)) / 256,
			Crossings: int(t.machine.Peek(addrLaps + car)),
		})
	}
	return rivals
}

// Racing reports whether this is a race, and not practice or qualifying.
func (t Telemetry) Racing() bool { return t.topBit(addrRacing) }

// OnTheGrid reports whether a race's lights have yet to turn green.
func (t Telemetry) OnTheGrid() bool { return t.topBit(addrLights) }

// Clock returns the game's time since the car was put on the track.
func (t Telemetry) Clock() time.Duration { return t.bestLapEntry(Cars) }

// LapStart returns what the clock said when the player's car last began a lap, and whether it has begun one.
func (t Telemetry) LapStart() (at time.Duration, begun bool) {
	car := t.player()
	return t.lastCrossing(car), !t.topBit(addrLapMinutes + car)
}

// BestLap returns the player's best lap as the game has timed it, or 0 if there is none.
func (t Telemetry) BestLap() time.Duration {
	if t.progress.loops == 0 || t.engine.Name == Scout {
		return 0
	}
	return t.bestLapEntry(t.player()) % noLap
}

// Verges returns points on the right (inner) and left (outer) verges, as the engine holds them. The points
// are a number of segments ahead of the car in the direction that it faces, from -RoadBehind to RoadAhead.
func (t Telemetry) Verges(ahead int) (inner, outer trackfile.Point) {
	offset := int(t.machine.Peek(addrCarIndex)) + ringPointSize*ahead
	return t.vergesAt(uint16(offset+ringSize) % ringSize)
}

// vergesAt returns the verges of the segment at an offset in the engine's ring.
func (t Telemetry) vergesAt(offset uint16) (inner, outer trackfile.Point) {
	inner = t.point(addrRingLow+offset, addrRingHigh+offset)
	outer = t.point(addrRingLow+ringSize+offset, addrRingHigh+ringSize+offset)
	return inner, outer
}

// player returns the number of the player's car.
func (t Telemetry) player() uint16 { return uint16(t.machine.Peek(addrPlayer)) }

// place returns the segment that a car is in.
func (t Telemetry) place(car uint16) Place {
	const sectionSize = 8 // The engine holds a section as its offset in the track's tables.
	return Place{
		Section: int(t.machine.Peek(addrSections+car) / sectionSize),
		Segment: int(t.machine.Peek(addrSegments + car)),
	}
}

// bestLapEntry returns an entry in the table of best laps.
func (t Telemetry) bestLapEntry(index uint16) time.Duration {
	return t.duration(addrBestMinutes+index, addrBestSeconds+index, addrBestHundredths+index)
}

// duration reads a time from the addresses of its three binary-coded decimal bytes.
func (t Telemetry) duration(minutes, seconds, hundredths uint16) time.Duration {
	return t.decimal(minutes)*time.Minute + t.decimal(seconds)*time.Second + t.decimal(hundredths)*time.Second/100
}

// decimal reads one binary-coded decimal byte of a time. The caller multiplies it by its unit.
func (t Telemetry) decimal(addr uint16) time.Duration {
	b := t.machine.Peek(addr)
	return time.Duration((b>>4)*10 + b&0x0F)
}

// topBit reports whether bit 7 of the byte at addr is set.
func (t Telemetry) topBit(addr uint16) bool { return int8(t.machine.Peek(addr)) < 0 }

// signed reads a signed 16-bit number from the addresses of its two bytes.
func (t Telemetry) signed(low, high uint16) int {
	return int(int8(t.machine.Peek(high)))<<8 | int(t.machine.Peek(low))
}

// point reads a point from the addresses of its three low bytes and its three high bytes.
func (t Telemetry) point(low, high uint16) trackfile.Point {
	return trackfile.Point{X: t.signed(low, high), Y: t.signed(low+1, high+1), Z: t.signed(low+2, high+2)}
}

// LapTime formats a time as the game does, as in 1:33.5.
func LapTime(t time.Duration) string {
	tenths := int(t / (time.Second / 10))
	return fmt.Sprintf("%d:%02d.%d", tenths/600, tenths/10%60, tenths%10)
}

// TimerOff is the timer adjustment that does nothing.
const TimerOff = 255

// TimerAdjustment returns the track setting that makes the game's clock keep real time, given the seconds
// that a driving loop takes. The clock gains 0.09 s in each loop. With an adjustment of n, it gains twice
// that in one loop out of every n+1.
func TimerAdjustment(loop float64) byte {
	const tick = 0.09
	if loop <= tick {
		return TimerOff
	}
	adjustment := math.Round(tick/(loop-tick) - 1)
	return byte(max(0, min(adjustment, TimerOff)))
}
