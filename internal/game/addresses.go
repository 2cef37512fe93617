package game

// The addresses in this file are the same in both releases of the engine. Many values are split, with their
// low bytes in one place and their high bytes in another.

// Places in the engine's code.
const (
	addrSwapCode        = 0x790E // swaps the track into place, and checks its checksum
	addrRejected        = 0x795D // jumps to the reset routine after a bad checksum
	addrMoveCode        = 0x7960 // unpacks the engine
	addrMoveCodeEnd     = 0x79AD
	addrDrivingLoop     = 0x1701
	addrFinishRaceCall  = 0x1780 // the driving loop's call to FinishRace
	addrLeaveTrack      = 0x4F23
	addrHitFence        = 0x1138
	addrGetTrackSegment = 0x12F7 // adds a segment at the front of the ring
)

// The player's car.
const (
	addrYawLow        = 0x0A
	addrYawHigh       = 0x0B
	addrVergeDistance = 0x11 // the high byte of the distance from the nearest verge
	addrFacing        = 0x25 // bit 7 is set when the car faces backwards
	addrHeight        = 0x2D // above the road
	addrSpeedLow      = 0x2E // the speed has no sign
	addrSpeedHigh     = 0x63
	addrRevs          = 0x3C
	addrGear          = 0x40   // 0 is reverse and 1 is neutral
	addrBumps         = 0x5D   // not zero on grass
	addrMotor         = 0x61   // not zero while the motor runs
	addrCarLow        = 0x6280 // x, y and z
	addrCarHigh       = 0x6283
	addrWheelLow      = 0x62A2 // bit 0 is set when the wheels point left
	addrWheelHigh     = 0x62A5
	addrSidewaysLow   = 0x62D8
	addrSidewaysHigh  = 0x62E8
	addrForwardHigh   = 0x62E9 // bit 7 is set when the car rolls backwards
	addrVelocityLow   = 0x62D0 // eastwards, northwards, and the rate of yaw
	addrVelocityHigh  = 0x62E0
)

// The state of the game.
const (
	addrRacing      = 0x6C   // bit 7 is set in a race
	addrLights      = 0x6D   // bit 7 is set until the lights turn green
	addrPlayer      = 0x6F   // the number of the player's car
	addrJoystick    = 0x05F5 // bit 7 is set when the joystick is in use
	addrClass       = 0x5F3A
	addrOrder       = 0x013C // the number of the car in each position
	addrDriverNames = 0x4050 // four names of 12 characters, at this offset in each of five pages

	// These hold the time that the slowest player must beat to move up from each class.
	addrClassSeconds = 0x5A00
	addrClassMinutes = 0x5A03
)

// Tables with an entry for each car. Times are in binary-coded decimal.
const (
	addrRivalSpeeds = 0x0150
	addrLaps        = 0x04B4
	addrSections    = 0x06E8 // the car's section, times 8
	addrSegments    = 0x0880 // the car's segment within its section

	// The best lap. The clock is the entry after the last car's.
	addrBestHundredths = 0x06A0
	addrBestSeconds    = 0x06B8
	addrBestMinutes    = 0x06D0

	// The clock's reading at the start of the lap. Bit 7 of the minutes is set until a lap has begun.
	addrLapHundredths = 0x0898
	addrLapSeconds    = 0x08AC
	addrLapMinutes    = 0x04DC
)

// The engine keeps the road near the car in a ring of 40 segments. Each segment has a point on the inner
// (right) verge and one on the outer (left) verge. All the inner points come first.
const (
	ringPointSize = 3 // x, y and z
	ringSize      = 40 * ringPointSize

	addrRingLow     = 0x0900
	addrRingHigh    = 0x0A00
	addrCarIndex    = 0x22   // the offset in the ring of the car's segment
	addrFrontIndex  = 0x24   // the offset in the ring of the front segment
	addrVectorIndex = 0x02   // the number of the vector that leads on from the front segment
	addrVectors     = 0x5400 // a page of the vectors' x, then a page of y and a page of z

	// frontObject is the entry in the cars' tables that holds the place of the ring's front segment.
	frontObject = 23
)
